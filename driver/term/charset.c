// SPDX-License-Identifier: GPL-2.0
/* The graphic sets G0 to G3 (DECmate II specification, 4.2.5.21), as Unicode */
#include "internal.h"

/* DEC Special Graphics, from 0x5f on */
static const u16 graphics[] = {
	0x00a0, 0x25c6, 0x2592, 0x2409, 0x240c, 0x240d, 0x240a, 0x00b0,
	0x00b1, 0x2424, 0x240b, 0x2518, 0x2510, 0x250c, 0x2514, 0x253c,
	0x23ba, 0x23bb, 0x2500, 0x23bc, 0x23bd, 0x251c, 0x2524, 0x2534,
	0x252c, 0x2502, 0x2264, 0x2265, 0x03c0, 0x2260, 0x00a3, 0x00b7,
};

/* A national set replaces some of these twelve. */
static const char replaceable[] = "#@[\\]^_`{|}~";

static const struct {
	char finals[4];
	u16 code[sizeof(replaceable) - 1];
} national[] = {
	/* United Kingdom: £@[\]^_`{|}~ */
	{ "A", { 0xa3, '@', '[', '\\', ']', '^', '_', '`', '{', '|', '}', '~' } },
	/* Dutch: £¾ĳ½|^_`¨ƒ¼´ */
	{ "4", { 0xa3, 0xbe, 0x133, 0xbd, '|', '^', '_', '`', 0xa8, 0x192, 0xbc, 0xb4 } },
	/* Finnish: #@ÄÖÅÜ_éäöåü */
	{ "C5", { '#', '@', 0xc4, 0xd6, 0xc5, 0xdc, '_', 0xe9, 0xe4, 0xf6, 0xe5, 0xfc } },
	/* French: £à°ç§^_`éùè¨ */
	{ "Rf", { 0xa3, 0xe0, 0xb0, 0xe7, 0xa7, '^', '_', '`', 0xe9, 0xf9, 0xe8, 0xa8 } },
	/* French Canadian: #àâçêî_ôéùèû */
	{ "Q39", { '#', 0xe0, 0xe2, 0xe7, 0xea, 0xee, '_', 0xf4, 0xe9, 0xf9, 0xe8, 0xfb } },
	/* German: #§ÄÖÜ^_`äöüß */
	{ "K", { '#', 0xa7, 0xc4, 0xd6, 0xdc, '^', '_', '`', 0xe4, 0xf6, 0xfc, 0xdf } },
	/* Italian: £§°çé^_ùàòèì */
	{ "Y", { 0xa3, 0xa7, 0xb0, 0xe7, 0xe9, '^', '_', 0xf9, 0xe0, 0xf2, 0xe8, 0xec } },
	/* JIS Roman: #@[¥]^_`{|}‾ */
	{ "J", { '#', '@', '[', 0xa5, ']', '^', '_', '`', '{', '|', '}', 0x203e } },
	/* Norwegian and Danish: #ÄÆØÅÜ_äæøåü */
	{ "E6`", { '#', 0xc4, 0xc6, 0xd8, 0xc5, 0xdc, '_', 0xe4, 0xe6, 0xf8, 0xe5, 0xfc } },
	/* Spanish: £§¡Ñ¿^_`°ñç~ */
	{ "Z", { 0xa3, 0xa7, 0xa1, 0xd1, 0xbf, '^', '_', '`', 0xb0, 0xf1, 0xe7, '~' } },
	/* Swedish: #ÉÄÖÅÜ_éäöåü */
	{ "H7", { '#', 0xc9, 0xc4, 0xd6, 0xc5, 0xdc, '_', 0xe9, 0xe4, 0xf6, 0xe5, 0xfc } },
	/* Swiss: ùàéçêîèôäöüû */
	{ "=", { 0xf9, 0xe0, 0xe9, 0xe7, 0xea, 0xee, 0xe8, 0xf4, 0xe4, 0xf6, 0xfc, 0xfb } },
};

static int find_set_of_94(u32 name)
{
	switch (name) {
	case 'B':
	case '1':	/* the alternate ROM, which is not fitted */
		return CHARSET_ASCII;
	case '0':
	case '2':
		return CHARSET_GRAPHICS;
	case '<':
	case SEQ2('%', '5'):
		return CHARSET_SUPPLEMENTAL;
	case 'I':
		return CHARSET_KATAKANA;
	}
	for (size_t i = 0; i < ARRAY_SIZE(national) && name && name < 0x80; i++)
		if (strchr(national[i].finals, name))
			return CHARSET_NATIONAL + i;
	return -1;
}

/* An unknown set changes nothing. A soft set hides a built-in one of its name. */
void term_designate(struct term *t, int g, u32 name, bool set_of_96)
{
	int set;

	if (name == t->soft.name)
		set = CHARSET_SOFT;
	else if (set_of_96)
		set = name == 'A' ? CHARSET_LATIN1 : -1;
	else
		set = find_set_of_94(name);

	/* Without DECNRCM xterm has only the VT100's British set. Linux means ASCII by "K". */
	if (set > CHARSET_NATIONAL && !(t->modes & TERM_NATIONAL))
		set = CHARSET_ASCII;
	if (set >= 0)
		t->cursor.charset[g] = set;
}

/* Puts one or two bytes and a NUL in @name, and returns the length. */
int term_name_charset(enum term_charset set, char *name)
{
	static const char * const names[] = {
		[CHARSET_ASCII] = "B", [CHARSET_GRAPHICS] = "0", [CHARSET_SUPPLEMENTAL] = "%5",
		[CHARSET_LATIN1] = "A", [CHARSET_KATAKANA] = "I", [CHARSET_SOFT] = " @",
	};

	if (set >= CHARSET_NATIONAL)
		return scnprintf(name, 3, "%c", national[set - CHARSET_NATIONAL].finals[0]);
	return scnprintf(name, 3, "%s", names[set]);
}

/* DEC Supplemental is Latin-1 but for five places. Its unassigned codes stay Latin-1 here. */
static u32 supplemental(u32 latin1)
{
	switch (latin1) {
	case 0xa8:
		return 0xa4;
	case 0xd7:
		return 0x152;
	case 0xdd:
		return 0x178;
	case 0xf7:
		return 0x153;
	case 0xfd:
		return 0xff;
	default:
		return latin1;
	}
}

static u32 look_up(int set, u32 code)
{
	const char *place;

	switch (set) {
	case CHARSET_ASCII:
		return code == 0x7f ? ' ' : code;
	case CHARSET_GRAPHICS:
		return code == 0x7f ? ' ' : code >= 0x5f ? graphics[code - 0x5f] : code;
	case CHARSET_SUPPLEMENTAL:
		return supplemental(code | 0x80);
	case CHARSET_LATIN1:
		return code | 0x80;
	case CHARSET_KATAKANA:
		return code > ' ' && code < 0x60 ? 0xff40 + code : ' ';
	case CHARSET_SOFT:
		return TERM_SOFT_BASE + code - ' ';
	default:
		place = strchr(replaceable, code);
		return place ? national[set - CHARSET_NATIONAL].code[place - replaceable]
			     : look_up(CHARSET_ASCII, code);
	}
}

/* GR exists only while UTF-8 is off. */
u32 term_translate(struct term *t, u32 code)
{
	struct term_cursor *cursor = &t->cursor;
	int g = cursor->single_shift ?: code < 0x80 ? cursor->gl : cursor->gr;

	cursor->single_shift = 0;
	if (code == ' ' || (code >= 0x80 && (t->modes & TERM_UTF8)))
		return code;
	return look_up(cursor->charset[g], code & 0x7f);
}
