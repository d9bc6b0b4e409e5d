// SPDX-License-Identifier: GPL-2.0
/*
 * Unifont's .otf files, the only form in which Debian has the planes above the
 * first, and so the emoji.
 *
 * This is no reader for OpenType at large. Unifont's outlines go round its dots
 * in level and upright lines, on a grid of 16 to the em, so they give the dots
 * back exactly. A font with anything else is refused. The formats are those of
 * the OpenType specification, and Adobe's notes 5176 (CFF) and 5177 (Type 2).
 */
#include <string.h>

#include "fallback.h"

#define HEIGHT		16
#define MAX_WIDTH	32
#define LEFT_ROOM	16	/* a combining mark lies to the left of its origin */
#define CANVAS		(LEFT_ROOM + MAX_WIDTH)

#define MAX_OPERANDS	513

/* Bytes of outline that one file may make us read; Unifont has 5 million. */
#define MAX_WORK	(2 * MAX_FALLBACK_FILE)

#define NOT_UNIFONT	"it is not drawn in dots; of OpenType fonts, only Unifont's can be read"
#define DAMAGED		"it is cut or damaged"

enum operator {
	VMOVETO = 4, RLINETO, HLINETO, VLINETO, ESCAPE = 12, ENDCHAR = 14, CHARSTRINGS = 17,
	RMOVETO = 21, HMOVETO, SHORT_NUMBER = 28, LONG_NUMBER, REAL_NUMBER, FIRST_NUMBER = 32,
};

struct file {
	const uint8_t *data;
	size_t len;
	bool overrun;		/* something was sought beyond the end */
	uint64_t work;

	uint64_t outlines, metrics;
	uint32_t metric_count;
	int unit, ascent;	/* of the grid, and the top edge in those */
};

/* An outline as it is followed, in dots from the canvas's top left */
struct pen {
	int x, y, start_x, start_y;
	int winding[HEIGHT][CANVAS + 1];	/* how it changes at the left edge of each dot */
};

static uint32_t read_be(struct file *f, uint64_t at, int count)
{
	uint32_t value = 0;

	if (at + count > f->len) {
		f->overrun = true;
		return 0;
	}
	while (count--)
		value = value << 8 | f->data[at++];
	return value;
}

static uint64_t find_table(struct file *f, const char *tag)
{
	for (uint32_t i = 0, count = read_be(f, 4, 2); i < count; i++) {
		uint64_t at = 12 + 16 * i;

		if (at + 16 <= f->len && !memcmp(f->data + at, tag, 4))
			return read_be(f, at + 8, 4);
	}
	f->overrun = true;
	return 0;
}

/* Where item @n of a CFF INDEX begins. Item "count" is what follows the INDEX. */
static uint64_t index_item(struct file *f, uint64_t index, uint32_t n)
{
	uint32_t count = read_be(f, index, 2), size = count ? read_be(f, index + 2, 1) : 1;

	if (n > count || !size || size > 4) {
		f->overrun = true;
		return 0;
	}
	return index + 2 + (count ? (count + 1) * size + (uint64_t)read_be(f, index + 3 + n * size, size)
				  : 0);
}

/* Reads the number that begins with @first, in the forms that DICTs and outlines share. */
static int read_number(struct file *f, uint64_t *at, int first)
{
	if (first == SHORT_NUMBER)
		return (int16_t)read_be(f, (*at += 2) - 2, 2);
	if (first < 247)
		return first - 139;
	if (first < 251)
		return (first - 247) * 256 + read_be(f, (*at)++, 1) + 108;
	return -((first - 251) * 256 + (int)read_be(f, (*at)++, 1) + 108);
}

/* The INDEX of outlines, which the font's top DICT names */
static uint64_t find_outlines(struct file *f, uint64_t cff)
{
	uint64_t names = cff + read_be(f, cff + 2, 1);
	uint64_t dicts = index_item(f, names, read_be(f, names, 2));
	uint64_t at = index_item(f, dicts, 0), end = index_item(f, dicts, 1);
	uint32_t operand = 0;

	while (at < end && !f->overrun) {
		int byte = read_be(f, at++, 1);

		if (byte == CHARSTRINGS)
			return cff + operand;
		if (byte == ESCAPE)
			at++;
		else if (byte == LONG_NUMBER)
			operand = read_be(f, (at += 4) - 4, 4);
		else if (byte == REAL_NUMBER)
			while (!f->overrun && (read_be(f, at++, 1) & 0xf) != 0xf)
				;
		else if (byte >= SHORT_NUMBER)
			operand = read_number(f, &at, byte);
	}
	f->overrun = true;
	return 0;
}

/* These return false for a line that is not along the edges of the canvas's dots. */
static bool step(struct pen *pen, int dx, int dy, bool draws)
{
	int x = pen->x + dx, y = pen->y + dy;

	if (x < 0 || x > CANVAS || y < 0 || y > HEIGHT || (draws && dx && dy))
		return false;
	for (int line = dy < 0 ? y : pen->y; draws && line < (dy < 0 ? pen->y : y); line++)
		pen->winding[line][x] += dy < 0 ? -1 : 1;
	pen->x = x;
	pen->y = y;
	return true;
}

static bool go(const struct file *f, struct pen *pen, int right, int up, bool draws)
{
	return !(right % f->unit) && !(up % f->unit) &&
	       step(pen, right / f->unit, -up / f->unit, draws);
}

/* A move goes on from where the last line ended, not from where its path closed. */
static bool close_path(struct pen *pen)
{
	int dx = pen->start_x - pen->x, dy = pen->start_y - pen->y;

	return step(pen, dx, dy, true) && step(pen, -dx, -dy, false);
}

/* The first move may have the glyph's width before its own operands. */
static bool operate(const struct file *f, struct pen *pen, int operator, const int *operand,
		    int count)
{
	bool fine = true;

	switch (operator) {
	case RMOVETO:
	case HMOVETO:
	case VMOVETO:
		if (count < (operator == RMOVETO ? 2 : 1) || !close_path(pen))
			return false;
		fine = go(f, pen, operator == VMOVETO ? 0 : operand[count - 1 - (operator == RMOVETO)],
			  operator == HMOVETO ? 0 : operand[count - 1], false);
		pen->start_x = pen->x;
		pen->start_y = pen->y;
		return fine;
	case HLINETO:
	case VLINETO:
		for (int i = 0; i < count && fine; i++) {
			bool level = (operator == HLINETO) == !(i & 1);

			fine = go(f, pen, level ? operand[i] : 0, level ? 0 : operand[i], true);
		}
		return fine;
	case RLINETO:
		for (int i = 0; i + 1 < count && fine; i += 2)
			fine = go(f, pen, operand[i], operand[i + 1], true);
		return fine;
	case ENDCHAR:
		return close_path(pen);
	default:
		return false;
	}
}

/* Gives the canvas's lines, with the leftmost dot highest. */
static const char *draw(struct file *f, uint32_t glyph, uint64_t *lines)
{
	struct pen pen = { .x = LEFT_ROOM, .y = f->ascent, .start_x = LEFT_ROOM, .start_y = f->ascent };
	uint64_t at = index_item(f, f->outlines, glyph), end = index_item(f, f->outlines, glyph + 1);
	int operand[MAX_OPERANDS], count = 0;

	while (at < end && !f->overrun) {
		int byte = read_be(f, at++, 1);

		if (++f->work > MAX_WORK)
			return DAMAGED;
		if (byte >= FIRST_NUMBER || byte == SHORT_NUMBER) {
			if (byte == 255 || count == MAX_OPERANDS)
				return NOT_UNIFONT;
			operand[count++] = read_number(f, &at, byte);
		} else if (operate(f, &pen, byte, operand, count)) {
			count = 0;
		} else {
			return NOT_UNIFONT;
		}
	}
	for (int y = 0; y < HEIGHT; y++) {
		lines[y] = 0;
		for (int x = 0, winding = 0; x < CANVAS; x++) {
			winding += pen.winding[y][x];
			lines[y] = lines[y] << 1 | (winding != 0);
		}
	}
	return f->overrun ? DAMAGED : NULL;
}

static const char *add_char(struct fallback *font, struct file *f, uint32_t code, uint32_t glyph)
{
	uint32_t metric = glyph < f->metric_count ? glyph : f->metric_count - 1;
	int width = read_be(f, f->metrics + 4ULL * metric, 2) / f->unit, left = LEFT_ROOM, size = 0;
	uint8_t dots[MAX_WIDTH / 8 * HEIGHT];
	uint64_t lines[HEIGHT], ink = 0;
	const char *problem = draw(f, glyph, lines);

	if (problem)
		return problem;
	if (width % 8 || width > MAX_WIDTH)
		return NOT_UNIFONT;

	/* A mark has no width. It gets the one or two cells that its dots are in. */
	for (int y = 0; y < HEIGHT; y++)
		ink |= lines[y];
	if (!width && ink >> MAX_WIDTH) {
		left -= ink >> (MAX_WIDTH + 8) ? 16 : 8;
		width = (uint32_t)ink ? 16 : LEFT_ROOM - left;
	} else if (!width) {
		width = ink << (64 - MAX_WIDTH + 8) ? 16 : 8;
	}

	for (int y = 0; y < HEIGHT; y++)
		for (int x = left; x < left + width; x += 8)
			dots[size++] = lines[y] >> (CANVAS - 8 - x);
	return fallback_add_dots(font, dots, size) ?:
	       fallback_add_char(font, code, font->size - size, width, HEIGHT);
}

/* The character map of format 12, which covers all of Unicode, or 0 */
static uint64_t find_map(struct file *f, uint64_t cmap)
{
	for (uint32_t i = 0, count = read_be(f, cmap + 2, 2); i < count && !f->overrun; i++) {
		uint64_t map = cmap + read_be(f, cmap + 8 + 8 * i, 4);

		if (read_be(f, map, 2) == 12)
			return map;
	}
	return 0;
}

const char *fallback_read_opentype(struct fallback *font, const uint8_t *data, size_t len)
{
	struct file file = { .data = data, .len = len }, *f = &file;
	uint64_t hhea = find_table(f, "hhea"), map = find_map(f, find_table(f, "cmap"));
	int em = read_be(f, find_table(f, "head") + 18, 2), ascent = read_be(f, hhea + 4, 2);
	const char *problem = NULL;

	f->outlines = find_outlines(f, find_table(f, "CFF "));
	f->metrics = find_table(f, "hmtx");
	f->metric_count = read_be(f, hhea + 34, 2);
	if (f->overrun || !f->metric_count)
		return DAMAGED;
	if (!map || !em || em % HEIGHT || ascent > em)
		return NOT_UNIFONT;
	f->unit = em / HEIGHT;
	f->ascent = ascent / f->unit;

	/* Each group maps a range of codes to a range of glyphs. */
	for (uint64_t i = 0, groups = read_be(f, map + 12, 4); i < groups && !problem; i++) {
		uint64_t group = map + 16 + 12 * i;
		uint32_t first = read_be(f, group, 4), last = read_be(f, group + 4, 4);
		uint32_t glyph = read_be(f, group + 8, 4);

		if (f->overrun)
			return DAMAGED;
		for (uint32_t code = first; code <= last && !problem; code++)
			problem = add_char(font, f, code, glyph++);
	}
	return problem;
}
