// SPDX-License-Identifier: GPL-2.0
/*
 * Replies to the host. None of them repeats text that the host sent, since a
 * reply is input to whatever reads the terminal next.
 */
#include "internal.h"

#define CSI	"\033["
#define DCS	"\033P"
#define ST	"\033\\"

/* After 132 columns (1) and sixel (4): selective erase, a soft set, national sets and colour */
#define VT220_FEATURES	";6;7;9;22"
/* Also user-defined keys, and at level 4 horizontal scrolling and rectangles */
#define VT320_FEATURES	";6;7;8;9;22"
#define VT420_FEATURES	";6;7;8;9;21;22;28"

/* What DA and DA2 say at each level. Level 1 answers as a DECmate II. */
static const struct {
	const char *features, *model;
} levels[] = {
	[1] = { "", "3" },
	[2] = { VT220_FEATURES, "1;10;0" },
	[3] = { VT320_FEATURES, "24;10;0" },
	[4] = { VT420_FEATURES, "41;10;0" },
};

void term_report_identity(struct term *t)
{
	if (t->modes & TERM_ANSI)
		term_reply(t, CSI "?6%d;1%s%sc", term_level(t), term_has_sixel(t) ? ";4" : "",
			   levels[term_level(t)].features);
	else
		term_reply(t, "\033/Z");
}

/* The primary, secondary and tertiary DA */
void term_report_attributes(struct term *t, int which)
{
	if (term_param(t, 0, 0))
		return;
	if (which == 1)
		term_report_identity(t);
	else if (which == 2)
		term_reply(t, CSI ">%sc", levels[term_level(t)].model);
	else
		term_reply(t, DCS "!|00000000" ST);
}

void term_report_name(struct term *t)
{
	if (!term_param(t, 0, 0))
		term_reply(t, DCS ">|am8052" ST);
}

/* XTQMODKEYS. Cursor keys (1) and function keys (2) always get xterm's default, 2. */
void term_report_other_keys(struct term *t)
{
	for (int i = 0; i < t->parser.count; i++) {
		const u8 settings[] = { 0, 2, 2, 0, [TERM_OTHER_KEYS] = t->other_keys };
		int which = term_param(t, i, 0);

		if (which <= TERM_OTHER_KEYS)
			term_reply(t, CSI ">%d;%dm", which, settings[which]);
	}
}

void term_report_status(struct term *t, int request)
{
	if (request == 5)
		term_reply(t, CSI "0n");
	else if (request == 6)
		term_reply(t, CSI "%d;%dR", term_relative_y(t) + 1, term_relative_x(t) + 1);
}

void term_report_dec_status(struct term *t, int request)
{
	static const struct {
		u8 request, level;
		const char *answer;
	} answers[] = {
		{ 15, 1, "?13n" },	/* no printer */
		{ 25, 1, "?20n" },	/* user-defined keys are not locked */
		{ 53, 3, "?53n" },	/* no locator */
		{ 55, 3, "?53n" },
		{ 56, 3, "?57;0n" },	/* and so no type of locator */
		{ 62, 4, "0000*{" },	/* no room for macros */
		{ 75, 4, "?70n" },	/* no errors on the line */
		{ 85, 4, "?83n" },	/* one session only */
	};
	int level = term_level(t);

	if (request == 6)		/* level 3 adds the page */
		term_reply(t, CSI "?%d;%d%sR", term_relative_y(t) + 1, term_relative_x(t) + 1,
			   level >= 3 ? ";1" : "");
	else if (request == 26)		/* the keyboard: language unknown, ready, an LK201 */
		term_reply(t, CSI "?27;0%sn", level == 4 ? ";0;0" : level == 3 ? ";0" : "");
	else if (request == 63 && term_has_level(t, 4))	/* the checksum of no macros */
		term_reply(t, DCS "%d!~0000" ST, term_param(t, 1, 0));

	for (size_t i = 0; i < ARRAY_SIZE(answers); i++)
		if (answers[i].request == request && term_has_level(t, answers[i].level))
			term_reply(t, CSI "%s", answers[i].answer);
}

/* DECRQUPSS: DEC Supplemental */
void term_report_supplemental_set(struct term *t)
{
	term_reply(t, DCS "0!u%%5" ST);
}

/* DECRQDE: the whole of the one page shows. */
void term_report_extent(struct term *t)
{
	term_reply(t, CSI "%d;%d;1;1;1\"w", t->rows, t->cols);
}

/* No parity, eight bits, 38400 baud both ways */
void term_report_parameters(struct term *t)
{
	int request = term_param(t, 0, 0);

	if (request <= 1)
		term_reply(t, CSI "%d;1;1;128;128;1;0x", request + 2);
}

void term_report_mode(struct term *t, bool dec)
{
	int number = term_param(t, 0, 0);

	term_reply(t, CSI "%s%d;%d$y", dec ? "?" : "", number,
		   term_query_mode(t, dec ? DEC(number) : number));
}

void term_report_size(struct term *t)
{
	int width = t->setup.cell_width, height = t->setup.cell_height;
	int request = term_param(t, 0, 0);

	if (request == 11)
		term_reply(t, CSI "1t");	/* not an icon */
	else if (request == 13)
		term_reply(t, CSI "3;0;0t");
	else if (request == 14 || request == 15)
		term_reply(t, CSI "%d;%d;%dt", request - 10, t->rows * height, t->cols * width);
	else if (request == 16)
		term_reply(t, CSI "6;%d;%dt", height, width);
	else if (request == 18 || request == 19)
		term_reply(t, CSI "%d;%d;%dt", request - 10, t->rows, t->cols);
}

/* XTSMGRAPHICS. Nothing can be set, so the answer to a setting is the value in force. */
void term_report_graphics(struct term *t)
{
	enum { REGISTERS = 1, GEOMETRY, READ_MOST = 4 };
	enum { BAD_ITEM = 1, BAD_ACTION, FAILURE };
	int item = term_param(t, 0, 0), action = term_param(t, 1, 0);

	if (item != REGISTERS && item != GEOMETRY)
		term_reply(t, CSI "?%d;%dS", item, BAD_ITEM);
	else if (!action || action > READ_MOST)
		term_reply(t, CSI "?%d;%dS", item, BAD_ACTION);
	else if (!term_has_sixel(t))
		term_reply(t, CSI "?%d;%dS", item, FAILURE);
	else if (item == REGISTERS)
		term_reply(t, CSI "?1;0;%dS", TERM_SIXEL_COLOURS);
	else
		term_reply(t, CSI "?2;0;%d;%dS", t->cols * t->setup.cell_width,
			   action == READ_MOST ? TERM_SIXEL_MAX_HEIGHT :
						 t->rows * t->setup.cell_height);
}

/* DECRQSS */
void term_report_setting(struct term *t, u32 name)
{
	char rendition[TERM_RENDITION_BYTES];

	switch (name) {
	case 'm':
		term_describe_rendition(t, rendition, sizeof(rendition));
		term_reply(t, DCS "1$r%sm" ST, rendition);
		break;
	case 'r':
		term_reply(t, DCS "1$r%d;%dr" ST, t->top + 1, t->bottom + 1);
		break;
	case SEQ2(' ', 'q'):
		term_reply(t, DCS "1$r%d q" ST,
			   2 * t->cursor_shape + (t->modes & TERM_CURSOR_BLINKS ? 1 : 2));
		break;
	case SEQ2('"', 'q'):
		term_reply(t, DCS "1$r%d\"q" ST,
			   (t->cursor.pen & TERM_PROTECTED) && !(t->modes & TERM_GUARDED));
		break;
	case SEQ2('"', 'p'):
		term_reply(t, DCS "1$r6%d%s\"p" ST, term_level(t),
			   t->level == 1 ? "" : t->modes & TERM_8_BIT_CONTROLS ? ";0" : ";1");
		break;
	case 's':
		term_reply(t, DCS "1$r%d;%ds" ST, t->left + 1, t->right + 1);
		break;
	case 't':
		term_reply(t, DCS "1$r%dt" ST, t->rows);
		break;
	case SEQ2('*', '|'):
		term_reply(t, DCS "1$r%d*|" ST, t->rows);
		break;
	case SEQ2('$', '|'):
		term_reply(t, DCS "1$r%d$|" ST, t->cols);
		break;
	case SEQ2('*', 'x'):
		term_reply(t, DCS "1$r%d*x" ST, t->modes & TERM_RECTANGULAR ? 2 : 0);
		break;
	case SEQ2('$', '}'):	/* There is no status line to write to, or to show. */
		term_reply(t, DCS "1$r0$}" ST);
		break;
	case SEQ2('$', '~'):
		term_reply(t, DCS "1$r0$~" ST);
		break;
	default:
		term_reply(t, DCS "0$r" ST);
	}
}

/* What a cell adds to the checksum, as on a VT420 */
static u16 cell_checksum(struct term_cell cell)
{
	return term_cell_code(cell) + (cell.style & TERM_UNDERLINE ? 0x10 : 0) +
	       (cell.style & TERM_REVERSE ? 0x20 : 0) + (cell.style & TERM_BLINK ? 0x40 : 0) +
	       (cell.style & TERM_BOLD ? 0x80 : 0);
}

/* DECRQCRA: CSI id ; page ; top ; left ; bottom ; right * y */
void term_report_checksum(struct term *t)
{
	struct term_rect r = term_read_rectangle(t, 2);
	u16 sum = 0;

	if (!t->setup.allow_checksum)
		return;
	for (int y = r.top; y <= r.bottom; y++) {
		for (int x = r.left; x <= r.right; x++)
			sum -= cell_checksum(term_row(t, y)->cell[x]);
		t->budget -= t->cols;
	}
	term_reply(t, DCS "%d!~%04X" ST, term_param(t, 0, 0), sum);
}
