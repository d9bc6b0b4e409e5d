// SPDX-License-Identifier: GPL-2.0
/* Select Graphic Rendition */
#include "internal.h"

#define SCRIPTS	(TERM_SUBSCRIPT | TERM_SUPERSCRIPT)

/* The colours of a VGA in text mode, in the order of ECMA-48 */
const u32 term_palette[16] = {
	0x000000, 0xaa0000, 0x00aa00, 0xaa5500, 0x0000aa, 0xaa00aa, 0x00aaaa, 0xaaaaaa,
	0x555555, 0xff5555, 0x55ff55, 0xffff55, 0x5555ff, 0xff55ff, 0x55ffff, 0xffffff,
};

static const struct {
	u64 clear, set;
} flags[] = {
	[0]  = { TERM_RENDITION, 0 },
	[1]  = { 0, TERM_BOLD },
	[2]  = { 0, TERM_DIM },
	[4]  = { 0, TERM_UNDERLINE },
	[5]  = { 0, TERM_BLINK },
	[6]  = { 0, TERM_BLINK },
	[7]  = { 0, TERM_REVERSE },
	[8]  = { 0, TERM_CONCEAL },
	[9]  = { 0, TERM_STRIKE },
	[21] = { 0, TERM_UNDERLINE },
	[22] = { TERM_BOLD | TERM_DIM, 0 },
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

static void set_colour(struct term *t, bool background, int colour)
{
	u64 *pen = &t->cursor.pen;

	if (background)
		*pen = (*pen & ~TERM_BG_MASK) | (u64)(colour % 8 + 1) << TERM_BG_SHIFT;
	else
		*pen = (*pen & ~TERM_FG_MASK) | (u64)(colour + 1) << TERM_FG_SHIFT;
}

static void set_nearest_colour(struct term *t, bool background, int red, int green, int blue)
{
	int best = 0, best_distance = INT_MAX;

	for (int i = 0; i < (background ? 8 : 16); i++) {
		int r = red - (term_palette[i] >> 16);
		int g = green - (term_palette[i] >> 8 & 0xff);
		int b = blue - (term_palette[i] & 0xff);
		int distance = r * r + g * g + b * b;

		if (distance < best_distance) {
			best_distance = distance;
			best = i;
		}
	}
	set_colour(t, background, best);
}

static int cube_level(int step)
{
	return step ? 55 + 40 * step : 0;
}

/* xterm's 256 colours: the sixteen, a cube of 6 x 6 x 6, and 24 greys */
static void set_indexed_colour(struct term *t, bool background, int index)
{
	int cube = index - 16, grey = 8 + 10 * (index - 232);

	if (index < 16)
		set_colour(t, background, index);
	else if (index < 232)
		set_nearest_colour(t, background, cube_level(cube / 36), cube_level(cube / 6 % 6),
				   cube_level(cube % 6));
	else if (index < 256)
		set_nearest_colour(t, background, grey, grey, grey);
}

/*
 * 38, 48 and 58, with @count parameters from @p on. With colons there may be
 * a colour space before the red. Returns how many parameters belong to it.
 */
static int extended_colour(struct term *t, const u16 *p, int count, bool colons)
{
	bool background = p[0] == 48, wanted = p[0] != 58;

	if (count >= 3 && p[1] == 5) {
		if (wanted)
			set_indexed_colour(t, background, p[2]);
		return 3;
	}
	if (count >= 5 && p[1] == 2) {
		const u16 *rgb = p + (colons && count > 5 ? 3 : 2);

		if (wanted && (rgb[0] | rgb[1] | rgb[2]) < 256)
			set_nearest_colour(t, background, rgb[0], rgb[1], rgb[2]);
		return 5;
	}
	return count;
}

static void plain_rendition(struct term *t, unsigned int n)
{
	if (n >= 30 && n <= 37)
		set_colour(t, false, n - 30);
	else if (n >= 90 && n <= 97)
		set_colour(t, false, n - 90 + 8);
	else if ((n >= 40 && n <= 47) || (n >= 100 && n <= 107))
		set_colour(t, true, n % 10);
	else if (n < ARRAY_SIZE(flags))
		t->cursor.pen = (t->cursor.pen & ~flags[n].clear) | flags[n].set;
}

void term_select_rendition(struct term *t)
{
	const struct term_parser *p = &t->parser;
	int taken;

	if (!p->count)
		plain_rendition(t, 0);

	for (int i = 0; i < p->count; i += taken) {
		const u16 *param = &p->param[i];
		bool extended = *param == 38 || *param == 48 || *param == 58;

		taken = 1;
		while (i + taken < p->count && (p->subparams & BIT(i + taken)))
			taken++;

		if (extended && taken > 1)
			extended_colour(t, param, taken, true);
		else if (extended)
			taken = extended_colour(t, param, p->count - i, false);
		else if (taken == 1)
			plain_rendition(t, *param);
		else if (*param == 4)	/* 4:0 is no underline, 4:n some style of it */
			plain_rendition(t, param[1] ? 4 : 24);
	}
}

/* The parameters that would select the present rendition, for DECRQSS */
int term_describe_rendition(const struct term *t, char *buf, size_t size)
{
	u64 pen = t->cursor.pen, left = pen;
	int fg = term_cell_fg(pen), bg = term_cell_bg(pen);
	int len = scnprintf(buf, size, "0");

	for (unsigned int n = 0; n < ARRAY_SIZE(flags); n++) {
		if (left & flags[n].set)
			len += scnprintf(buf + len, size - len, ";%u", n);
		left &= ~flags[n].set;
	}
	if (fg >= 0)
		len += scnprintf(buf + len, size - len, ";%d", fg < 8 ? 30 + fg : 90 + fg - 8);
	if (bg >= 0)
		len += scnprintf(buf + len, size - len, ";%d", 40 + bg);
	return len;
}
