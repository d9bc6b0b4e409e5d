// SPDX-License-Identifier: GPL-2.0
/* Select Graphic Rendition */
#include "internal.h"

#define SCRIPTS	(TERM_SUBSCRIPT | TERM_SUPERSCRIPT)

static const struct {
	u64 clear, set;
} flags[] = {
	[0]  = { TERM_RENDITION, 0 },
	[1]  = { 0, TERM_BOLD },
	[2]  = { 0, TERM_DIM },
	[3]  = { 0, TERM_ITALIC },
	[4]  = { 0, TERM_UNDERLINE },
	[5]  = { 0, TERM_BLINK },
	[6]  = { 0, TERM_BLINK },
	[7]  = { 0, TERM_REVERSE },
	[8]  = { 0, TERM_CONCEAL },
	[9]  = { 0, TERM_STRIKE },
	[21] = { 0, TERM_UNDERLINE },
	[22] = { TERM_BOLD | TERM_DIM, 0 },
	[23] = { TERM_ITALIC, 0 },
	[24] = { TERM_UNDERLINE, 0 },
	[25] = { TERM_BLINK, 0 },
	[27] = { TERM_REVERSE, 0 },
	[28] = { TERM_CONCEAL, 0 },
	[29] = { TERM_STRIKE, 0 },
	[39] = { TERM_FG_MASK, 0 },
	[49] = { TERM_BG_MASK, 0 },
	[73] = { SCRIPTS, TERM_SUPERSCRIPT },
	[74] = { SCRIPTS, TERM_SUBSCRIPT },
	[75] = { SCRIPTS, 0 },
};

static u64 with_colour(u64 pen, bool background, u32 colour)
{
	return background ? (pen & ~TERM_BG_MASK) | term_style(0, colour) :
			    (pen & ~TERM_FG_MASK) | term_style(colour, 0);
}

/*
 * 38, 48 and 58, with @count parameters from @p on. With colons there may be
 * a colour space before the red. Returns how many parameters belong to it.
 */
static int extended_colour(u64 *pen, const u16 *p, int count, bool colons)
{
	bool background = p[0] == 48, wanted = p[0] != 58;

	if (count >= 3 && p[1] == 5) {
		if (wanted && p[2] < 256)
			*pen = with_colour(*pen, background, TERM_INDEXED(p[2]));
		return 3;
	}
	if (count >= 5 && p[1] == 2) {
		const u16 *rgb = p + (colons && count > 5 ? 3 : 2);

		if (wanted && (rgb[0] | rgb[1] | rgb[2]) < 256)
			*pen = with_colour(*pen, background,
					   TERM_RGB(rgb[0] << 16 | rgb[1] << 8 | rgb[2]));
		return 5;
	}
	return count;
}

static u64 with_rendition(u64 pen, unsigned int n)
{
	if (n >= 30 && n <= 37)
		return with_colour(pen, false, TERM_INDEXED(n - 30));
	if (n >= 40 && n <= 47)
		return with_colour(pen, true, TERM_INDEXED(n - 40));
	if ((n >= 90 && n <= 97) || (n >= 100 && n <= 107))
		return with_colour(pen, n >= 100, TERM_INDEXED(8 + n % 10));
	return n < ARRAY_SIZE(flags) ? (pen & ~flags[n].clear) | flags[n].set : pen;
}

void term_select_rendition(struct term *t)
{
	const struct term_parser *p = &t->parser;
	u64 pen = p->count ? t->cursor.pen : t->cursor.pen & ~TERM_RENDITION;
	int taken;

	for (int i = 0; i < p->count; i += taken) {
		const u16 *param = &p->param[i];
		bool extended = *param == 38 || *param == 48 || *param == 58;

		taken = 1;
		while (unlikely(p->subparams) && i + taken < p->count &&
		       (p->subparams & BIT(i + taken)))
			taken++;

		if (extended && taken > 1)
			extended_colour(&pen, param, taken, true);
		else if (extended)
			taken = extended_colour(&pen, param, p->count - i, false);
		else if (taken == 1)
			pen = with_rendition(pen, *param);
		else if (*param == 4)	/* 4:0 is no underline, and 4:n some style of it. */
			pen = param[1] ? pen | TERM_UNDERLINE : pen & ~TERM_UNDERLINE;
	}
	t->cursor.pen = pen;
}

/* The flag that DECCARA turns on or off for a parameter, or 0. It has fewer than SGR. */
u64 term_rectangle_flag(unsigned int n)
{
	if (n == 6 || n == 21 || n >= ARRAY_SIZE(flags))
		return 0;
	return (flags[n].clear | flags[n].set) &
	       (TERM_BOLD | TERM_UNDERLINE | TERM_BLINK | TERM_REVERSE | (n ? TERM_CONCEAL : 0));
}

/* @base is 30 for the foreground and 40 for the background. */
static int describe_colour(u32 colour, int base, char *buf, size_t size)
{
	int index = term_colour_index(colour);

	if (colour & TERM_IS_RGB)
		return scnprintf(buf, size, ";%d:2::%d:%d:%d", base + 8, (u8)(colour >> 16),
				 (u8)(colour >> 8), (u8)colour);
	if (index >= 16)
		return scnprintf(buf, size, ";%d:5:%d", base + 8, index);
	if (index >= 0)
		return scnprintf(buf, size, ";%d", base + index % 8 + (index < 8 ? 0 : 60));
	return 0;
}

/* The parameters that would select the present rendition, for DECRQSS */
int term_describe_rendition(const struct term *t, char *buf, size_t size)
{
	u64 pen = t->cursor.pen, left = pen;
	int len = scnprintf(buf, size, "0");

	for (unsigned int n = 0; n < ARRAY_SIZE(flags); n++) {
		if (left & flags[n].set)
			len += scnprintf(buf + len, size - len, ";%u", n);
		left &= ~flags[n].set;
	}
	len += describe_colour(term_style_fg(pen), 30, buf + len, size - len);
	return len + describe_colour(term_style_bg(pen), 40, buf + len, size - len);
}
