// SPDX-License-Identifier: GPL-2.0
/*
 * Glyphs that a font lacks, made from those that it has, or from lines and
 * blocks. They suit any size of cell.
 */
#include <linux/bsearch.h>
#include <linux/string.h>

#include "font.h"

enum method {
	ALIKE,		/* the first looks near enough */
	OVERLAID,	/* both in one place */
	DIAGONAL,	/* both small, upper left and lower right */
	JOINED,		/* both narrow, side by side */
	RAISED,		/* the first as a superscript */
	ACCENT,		/* the first is a combining mark, on a space */
};

/* Sorted by code */
static const struct recipe {
	u16 code, method, first, second;
} recipes[] = {
	{ 0x00a0, ALIKE, ' ' },			/* no-break space */
	{ 0x00a4, OVERLAID, 'o', 'x' },		/* ¤ */
	{ 0x00a6, ALIKE, '|' },			/* ¦ */
	{ 0x00a8, ACCENT, 0x308 },		/* ¨ */
	{ 0x00a9, RAISED, 'C' },		/* © */
	{ 0x00ad, ALIKE, '-' },			/* soft hyphen */
	{ 0x00ae, RAISED, 'R' },		/* ® */
	{ 0x00af, ACCENT, 0x304 },		/* ¯ */
	{ 0x00b3, RAISED, '3' },		/* ³ */
	{ 0x00b4, ACCENT, 0x301 },		/* ´ */
	{ 0x00b8, ACCENT, 0x327 },		/* ¸ */
	{ 0x00b9, RAISED, '1' },		/* ¹ */
	{ 0x00be, DIAGONAL, '3', '4' },		/* ¾ */
	{ 0x00d0, OVERLAID, 'D', '-' },		/* Ð */
	{ 0x00d7, ALIKE, 'x' },			/* × */
	{ 0x00d8, OVERLAID, 'O', '/' },		/* Ø */
	{ 0x00de, OVERLAID, 'p', 'b' },		/* Þ */
	{ 0x00f0, ALIKE, 0x03b4 },		/* ð */
	{ 0x00f8, OVERLAID, 'o', '/' },		/* ø */
	{ 0x00fe, OVERLAID, 'p', 'b' },		/* þ */
	{ 0x0110, OVERLAID, 'D', '-' },		/* Đ */
	{ 0x0131, ALIKE, 'i' },			/* ı */
	{ 0x0132, JOINED, 'I', 'J' },		/* Ĳ */
	{ 0x0133, JOINED, 'i', 'j' },		/* ĳ */
	{ 0x0141, OVERLAID, 'L', '/' },		/* Ł */
	{ 0x0142, OVERLAID, 'l', '/' },		/* ł */
	{ 0x0152, JOINED, 'O', 'E' },		/* Œ */
	{ 0x0153, JOINED, 'o', 'e' },		/* œ */
	{ 0x03b2, ALIKE, 0x00df },		/* β */
	{ 0x03bc, ALIKE, 0x00b5 },		/* μ */
	{ 0x2010, ALIKE, '-' },			/* ‐ */
	{ 0x2011, ALIKE, '-' },			/* ‑ */
	{ 0x2013, ALIKE, '-' },			/* – */
	{ 0x2014, ALIKE, 0x2500 },		/* — */
	{ 0x2018, ALIKE, '\'' },		/* ‘ */
	{ 0x2019, ALIKE, '\'' },		/* ’ */
	{ 0x201a, ALIKE, ',' },			/* ‚ */
	{ 0x201c, ALIKE, '"' },			/* “ */
	{ 0x201d, ALIKE, '"' },			/* ” */
	{ 0x201e, JOINED, ',', ',' },		/* „ */
	{ 0x2026, JOINED, '.', '.' },		/* … */
	{ 0x2039, ALIKE, '<' },			/* ‹ */
	{ 0x203a, ALIKE, '>' },			/* › */
	{ 0x203e, ACCENT, 0x304 },		/* ‾ */
	{ 0x20ac, OVERLAID, 'C', '=' },		/* € */
	{ 0x2122, DIAGONAL, 'T', 'M' },		/* ™ */
	{ 0x2212, ALIKE, '-' },			/* − */
	{ 0x2260, OVERLAID, '=', '/' },		/* ≠ */
	{ 0x2409, DIAGONAL, 'H', 'T' },		/* ␉ */
	{ 0x240a, DIAGONAL, 'L', 'F' },		/* ␊ */
	{ 0x240b, DIAGONAL, 'V', 'T' },		/* ␋ */
	{ 0x240c, DIAGONAL, 'F', 'F' },		/* ␌ */
	{ 0x240d, DIAGONAL, 'C', 'R' },		/* ␍ */
	{ 0x2424, DIAGONAL, 'N', 'L' },		/* ␤ */
	{ 0x2501, ALIKE, 0x2500 },		/* ━ */
	{ 0x2503, ALIKE, 0x2502 },		/* ┃ */
	{ 0x250f, ALIKE, 0x250c },		/* ┏ */
	{ 0x2513, ALIKE, 0x2510 },		/* ┓ */
	{ 0x2517, ALIKE, 0x2514 },		/* ┗ */
	{ 0x251b, ALIKE, 0x2518 },		/* ┛ */
	{ 0x2523, ALIKE, 0x251c },		/* ┣ */
	{ 0x252b, ALIKE, 0x2524 },		/* ┫ */
	{ 0x2533, ALIKE, 0x252c },		/* ┳ */
	{ 0x253b, ALIKE, 0x2534 },		/* ┻ */
	{ 0x254b, ALIKE, 0x253c },		/* ╋ */
	{ 0x256d, ALIKE, 0x250c },		/* ╭ */
	{ 0x256e, ALIKE, 0x2510 },		/* ╮ */
	{ 0x256f, ALIKE, 0x2518 },		/* ╯ */
	{ 0x2570, ALIKE, 0x2514 },		/* ╰ */
	{ 0x25b3, ALIKE, 0x25b2 },		/* △ */
	{ 0x25b6, ALIKE, 0x25ba },		/* ▶ */
	{ 0x25bd, ALIKE, 0x25bc },		/* ▽ */
	{ 0x25c0, ALIKE, 0x25c4 },		/* ◀ */
	{ 0x25c6, ALIKE, 0x2666 },		/* ◆ */
	{ 0x25cf, ALIKE, 0x2022 },		/* ● */
	{ 0x2713, ALIKE, 0x221a },		/* ✓ */
};

/* Two scan lines of eight dots, bit 0 leftmost */
static const struct {
	u16 mark;
	u8 dots[2];
	bool below;
} accents[] = {
	{ 0x300, { 0x0c, 0x18 } },	/* grave */
	{ 0x301, { 0x30, 0x18 } },	/* acute */
	{ 0x302, { 0x1c, 0x36 } },	/* circumflex */
	{ 0x303, { 0x6e, 0x3b } },	/* tilde */
	{ 0x304, { 0x00, 0x7f } },	/* macron */
	{ 0x306, { 0x63, 0x3e } },	/* breve */
	{ 0x307, { 0x18, 0x18 } },	/* dot */
	{ 0x308, { 0x00, 0x66 } },	/* diaeresis */
	{ 0x30a, { 0x1c, 0x14 } },	/* ring */
	{ 0x30b, { 0x6c, 0x36 } },	/* double acute */
	{ 0x30c, { 0x36, 0x1c } },	/* caron */
	{ 0x327, { 0x18, 0x0e }, true },	/* cedilla */
	{ 0x328, { 0x30, 0x60 }, true },	/* ogonek */
};

#define SOFT_HYPHEN	0x00ad
#define SCAN_LINE_1	0x23ba
#define FIRST_BLOCK	0x2580
#define FIRST_QUADRANT	0x2596
#define FIRST_BRAILLE	0x2800

static int compare_recipe(const void *code, const void *recipe)
{
	return *(const u32 *)code - ((const struct recipe *)recipe)->code;
}

static const struct recipe *find_recipe(u32 code)
{
	return __inline_bsearch(&code, recipes, ARRAY_SIZE(recipes), sizeof(recipes[0]),
				compare_recipe);
}

/* An ASCII character that is something like @code */
u32 am8052_lookalike(u32 code)
{
	const struct recipe *recipe = find_recipe(code);
	u32 mark;

	if (recipe)
		code = recipe->first;
	else if (code - SCAN_LINE_1 < 4)
		code = '-';
	else
		term_decompose(code, &code, &mark);
	return code < 0x7f ? code : '?';
}

static void fill(struct am8052_glyph *glyph, struct am8052_rect r)
{
	for (int y = r.y; y < r.y + r.rows; y++)
		glyph->slice[y] |= (BIT(r.cols) - 1) << r.x;
}

/* Part @x, @y of the cell, when that is cut into @across by @down parts */
static struct am8052_rect part(const struct am8052_typeface *face, int x, int across, int y,
			       int down)
{
	int left = face->width * x / across, top = face->height * y / down;

	return (struct am8052_rect) {
		left, top,
		face->width * (x + 1) / across - left, face->height * (y + 1) / down - top
	};
}

/* Adds a bitmap of @width by @height to @r. Shrinking keeps thin strokes. */
static void scale(struct am8052_glyph *glyph, struct am8052_rect r, const u32 *slices, int width,
		  int height)
{
	for (int y = 0; y < r.rows; y++) {
		int first = y * height / r.rows;
		u32 dots = slices[first];

		for (int i = first + 1; i < (y + 1) * height / r.rows; i++)
			dots |= slices[i];
		for (int x = 0; x < r.cols; x++)
			glyph->slice[r.y + y] |= (dots >> (x * width / r.cols) & 1) << (r.x + x);
	}
}

/* Adds a bitmap of @width by @height, scaled to the cell. */
void am8052_draw_scaled(const struct am8052_typeface *face, const u32 *slices, int width,
			int height, struct am8052_glyph *glyph)
{
	scale(glyph, part(face, 0, 1, 0, 1), slices, width, height);
}

static bool add(const struct am8052_typeface *face, u32 code, struct am8052_rect r,
		struct am8052_glyph *glyph)
{
	int index = am8052_typeface_find(face, code);

	if (index >= 0)
		scale(glyph, r, face->glyphs[index].slice, face->glyphs[index].width ?: face->width,
		      face->height);
	return index >= 0;
}

static int find_accent(u32 mark)
{
	for (int i = 0; i < ARRAY_SIZE(accents); i++)
		if (accents[i].mark == mark)
			return i;
	return -1;
}

/* Adds a common accent next to the dots that @glyph has. @base may be 0 if unknown. */
bool am8052_draw_mark(const struct am8052_typeface *face, u32 base, u32 mark,
		      struct am8052_glyph *glyph)
{
	struct am8052_rect r = { 0, 0, glyph->width ?: face->width, DIV_ROUND_UP(face->height, 8) };
	int height = face->height, top = 0, bottom = height;
	int i = find_accent(mark);

	if (i < 0)
		return false;

	/* An accent takes the place of the dot. */
	if ((base == 'i' || base == 'j') && !accents[i].below)
		memset(glyph->slice, 0, height * 5 / 16 * sizeof(glyph->slice[0]));

	while (top < height && !glyph->slice[top])
		top++;
	while (bottom && !glyph->slice[bottom - 1])
		bottom--;
	if (top == height) {
		top = 0;
		bottom = height * 3 / 4;
	}
	r.y = accents[i].below ? min(bottom, height - r.rows) : max(top - r.rows - 1, 0);
	scale(glyph, r, (const u32 []) { accents[i].dots[0], accents[i].dots[1] }, 8, 2);
	return true;
}

static bool add_accent(const struct am8052_typeface *face, u32 base, u32 mark,
		       struct am8052_glyph *glyph)
{
	return add(face, base, part(face, 0, 1, 0, 1), glyph) &&
	       am8052_draw_mark(face, base, mark, glyph);
}

/* Draws something like the character, from others that the font has. */
bool am8052_draw_imitation(const struct am8052_typeface *face, u32 code, struct am8052_glyph *glyph)
{
	struct am8052_rect first = part(face, 0, 1, 0, 1), second = first;
	const struct recipe *recipe = find_recipe(code);

	if (!recipe)
		return false;
	switch (recipe->method) {
	case ACCENT:
		return add_accent(face, ' ', recipe->first, glyph);
	case RAISED:
		first.rows = DIV_ROUND_UP(face->height * 5, 8);
		break;
	case DIAGONAL:
		first = part(face, 0, 2, 0, 2);
		second = part(face, 1, 2, 1, 2);
		break;
	case JOINED:
		first = part(face, 0, 2, 0, 1);
		second = part(face, 1, 2, 0, 1);
		break;
	}
	return add(face, recipe->first, first, glyph) &&
	       (!recipe->second || add(face, recipe->second, second, glyph));
}

/* U+2580 to U+2590: halves and eighths */
static void draw_block(const struct am8052_typeface *face, int n, struct am8052_glyph *glyph)
{
	for (int eighth = 0; eighth < 8; eighth++) {
		if (n ? n <= 8 && eighth >= 8 - n : eighth < 4)
			fill(glyph, part(face, 0, 1, eighth, 8));
		if (n == 16 ? eighth >= 4 : n > 8 && eighth < 16 - n)
			fill(glyph, part(face, eighth, 8, 0, 1));
	}
}

static void draw_quadrants(const struct am8052_typeface *face, int n, struct am8052_glyph *glyph)
{
	/* Upper left, upper right, lower left and lower right, from bit 0 */
	static const u8 lit[] = { 0x4, 0x8, 0x1, 0xd, 0x9, 0x7, 0xb, 0x2, 0x6, 0xe };

	for (int i = 0; i < 4; i++)
		if (lit[n] & BIT(i))
			fill(glyph, part(face, i % 2, 2, i / 2, 2));
}

static void draw_braille(const struct am8052_typeface *face, int dots, struct am8052_glyph *glyph)
{
	for (int i = 0; i < 8; i++) {
		int x = i < 6 ? i / 3 : i - 6, y = i < 6 ? i % 3 : 3;

		if (dots & BIT(i))
			fill(glyph, part(face, 2 * x + 1, 4, 2 * y + 1, 8));
	}
}

/* Draws the characters that come out as well as from a font: shapes, and letters with accents. */
bool am8052_draw_exact(const struct am8052_typeface *face, u32 code, struct am8052_glyph *glyph)
{
	/* Unicode's "horizontal scan lines" 1, 3, 7 and 9, in eighths of the cell's height */
	static const u8 scan_lines[] = { 0, 2, 6, 8 };
	u32 base, mark;

	if (term_decompose(code, &base, &mark))
		return add_accent(face, base, mark, glyph);
	if (code == SOFT_HYPHEN)	/* Unifont's glyph is a label, not a hyphen */
		return am8052_draw_imitation(face, code, glyph);

	if (code - SCAN_LINE_1 < ARRAY_SIZE(scan_lines))
		glyph->slice[(face->height - 1) * scan_lines[code - SCAN_LINE_1] / 8] =
			BIT(face->width) - 1;
	else if (code - FIRST_BLOCK <= 16)
		draw_block(face, code - FIRST_BLOCK, glyph);
	else if (code - FIRST_QUADRANT < 10)
		draw_quadrants(face, code - FIRST_QUADRANT, glyph);
	else if (code - FIRST_BRAILLE < 256)
		draw_braille(face, code - FIRST_BRAILLE, glyph);
	else if (am8052_is_powerline(code))
		am8052_draw_powerline(face, code, glyph);
	else
		return code == ' ';
	return true;
}

/* The font's U+FFFD, or a box. For a wide character, half a box in each cell. */
void am8052_draw_missing(const struct am8052_typeface *face, u64 style, struct am8052_glyph *glyph)
{
	int left = style & TERM_WIDE_TAIL ? 0 : 1;
	int right = max((int)face->width - (style & TERM_WIDE ? 1 : 2), left);
	int top = face->height / 8, bottom = (face->height - 1) * 7 / 8;
	int index = am8052_typeface_find(face, TERM_REPLACEMENT);

	if (!(style & (TERM_WIDE | TERM_WIDE_TAIL)) && index >= 0) {
		*glyph = face->glyphs[index];
		return;
	}

	memset(glyph, 0, sizeof(*glyph));
	for (int y = top; y <= bottom; y++) {
		if (y == top || y == bottom)
			glyph->slice[y] = GENMASK(right, left);
		else
			glyph->slice[y] = (style & TERM_WIDE_TAIL ? 0 : BIT(left)) |
					  (style & TERM_WIDE ? 0 : BIT(right));
	}
}

/*
 * Shrinks @glyph to a superscript or subscript. The chip could shift it instead, but
 * the font fills the cell and leaves no room for that, and the two attribute pins for
 * it are needed for colour.
 */
void am8052_draw_script(const struct am8052_typeface *face, bool super, struct am8052_glyph *glyph)
{
	struct am8052_glyph full = *glyph;
	int width = full.width ?: face->width, rows = DIV_ROUND_UP(face->height * 5, 8);

	memset(glyph->slice, 0, sizeof(glyph->slice));
	scale(glyph, (struct am8052_rect) { 0, super ? 0 : face->height - rows, width, rows },
	      full.slice, width, face->height);
}
