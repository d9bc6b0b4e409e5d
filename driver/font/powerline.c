// SPDX-License-Identifier: GPL-2.0
/*
 * Powerline's characters. They are of private use, so few fonts have them, and
 * its separators have to fill the cell exactly to join their neighbours.
 */
#include <linux/math.h>

#include "font.h"

#define FIRST_SYMBOL	0xe0a0
#define FIRST_SEPARATOR	0xe0b0

/* Eight dots wide, bit 0 leftmost */
static const u32 symbols[][16] = {
	/* a branch, a line number, a padlock and a column number */
	{ 0x02, 0x02, 0x22, 0x72, 0x22, 0x22, 0x22, 0x12, 0x0a, 0x06, 2, 2, 2, 2, 2, 2 },
	{ 0, 0x02, 0x02, 0x02, 0x02, 0x02, 0x1e, 0, 0x48, 0x58, 0x58, 0x68, 0x68, 0x48 },
	{ 0, 0, 0x1c, 0x22, 0x22, 0x22, 0x7f, 0x7f, 0x77, 0x63, 0x77, 0x77, 0x7f, 0x7f },
	{ 0, 0x1c, 0x02, 0x02, 0x02, 0x02, 0x1c, 0, 0x48, 0x58, 0x58, 0x68, 0x68, 0x48 },
};

/* Each shape has four code points: solid and thin at the cell's left edge, then at its right. */
enum separator { ARROW, ROUND, LOWER_CORNER, UPPER_CORNER, SEPARATORS };

/* How many dots of scan line @y the solid form covers */
static int reach(const struct am8052_typeface *face, enum separator separator, int y)
{
	int width = face->width, height = face->height;
	int from_edge = 2 * min(y, height - 1 - y) + 1, from_middle = height - from_edge;

	switch (separator) {
	case ARROW:
		return DIV_ROUND_UP(width * (from_edge + 1), height + height % 2);
	case ROUND:
		return DIV_ROUND_UP(int_sqrt(width * width *
					     (height * height - from_middle * from_middle)),
					     height);
	case LOWER_CORNER:
		return DIV_ROUND_UP(width * (y + 1), height);
	default:
		return DIV_ROUND_UP(width * (height - y), height);
	}
}

static void draw_separator(const struct am8052_typeface *face, int n, struct am8052_glyph *glyph)
{
	bool thin = n & 1, on_right = n & 2;
	int last = face->height - 1;

	for (int y = 0; y <= last; y++) {
		int end = clamp_t(int, reach(face, n / 4, y), 1, face->width), start = 0;

		/* The thin form reaches back to the shorter neighbour, to leave no gap. */
		if (thin)
			start = min3(y ? reach(face, n / 4, y - 1) : end,
				     y < last ? reach(face, n / 4, y + 1) : end, end - 1);
		if (thin && n / 4 <= ROUND && (!y || y == last))
			start = 0;
		glyph->slice[y] = on_right ? GENMASK(face->width - 1 - start, face->width - end) :
					     GENMASK(end - 1, start);
	}
}

bool am8052_is_powerline(u32 code)
{
	return code - FIRST_SYMBOL < ARRAY_SIZE(symbols) || code - FIRST_SEPARATOR < 4 * SEPARATORS;
}

void am8052_draw_powerline(const struct am8052_typeface *face, u32 code, struct am8052_glyph *glyph)
{
	if (code >= FIRST_SEPARATOR)
		draw_separator(face, code - FIRST_SEPARATOR, glyph);
	else
		am8052_draw_scaled(face, symbols[code - FIRST_SYMBOL], 8, ARRAY_SIZE(symbols[0]),
				   glyph);
}
