// SPDX-License-Identifier: GPL-2.0
/*
 * Sixel pictures: DCS P1 ; P2 q data ST
 *
 * A sixel is a column of six dots, and a line of them is a band. Nothing is buffered: the dots
 * go straight into tiles. A row's tiles enter its cells only when the bands have left that row,
 * so a film does not flicker. The cursor goes down with those rows, and scrolls the text.
 *
 * As in libsixel, dots are square, whatever P1 and the raster attributes say.
 */
#include "internal.h"

#define P_BACKGROUND	1
#define TRANSPARENT	1

#define NO_TILE		(~0ULL)

/* A picture this large starts a new strip, or one that just fits would overwrite its own top. */
#define LARGE_PICTURE	(4 * TERM_STRIP_TILES)

/* Writing so many dots takes about as long as a cell of the budget. */
#define DOTS_A_CELL	8

enum { COLOUR_HLS = 1, COLOUR_RGB };

static u32 from_percent(int red, int green, int blue)
{
	return (min(red, 100) * 255 + 50) / 100 << 16 | (min(green, 100) * 255 + 50) / 100 << 8 |
	       (min(blue, 100) * 255 + 50) / 100;
}

/* In per cent, of the primary colour that lies at @primary degrees */
static int hls_channel(int primary, int hue, int lightness, int saturation)
{
	int chroma = saturation * (100 - abs(2 * lightness - 100));
	int angle = abs((hue + 540 - primary) % 360 - 180);

	return (6000 * lightness + chroma * (clamp(120 - angle, 0, 60) - 30)) / 6000;
}

/* DEC's circle of hues begins with blue. */
static u32 from_hls(int hue, int lightness, int saturation)
{
	hue = min(hue, 360);
	lightness = min(lightness, 100);
	saturation = min(saturation, 100);
	return from_percent(hls_channel(120, hue, lightness, saturation),
			    hls_channel(240, hue, lightness, saturation),
			    hls_channel(0, hue, lightness, saturation));
}

/* A VT340's sixteen, and then libsixel's cube and greys */
static u32 default_colour(int index)
{
	static const u8 vt340[16][3] = {
		{ 0, 0, 0 }, { 20, 20, 80 }, { 80, 13, 13 }, { 20, 80, 20 },
		{ 80, 20, 80 }, { 20, 80, 80 }, { 80, 80, 20 }, { 53, 53, 53 },
		{ 26, 26, 26 }, { 33, 33, 60 }, { 60, 26, 26 }, { 33, 60, 33 },
		{ 60, 33, 60 }, { 33, 60, 60 }, { 60, 60, 33 }, { 80, 80, 80 },
	};
	int cube = index - 16;

	if (index < 16)
		return from_percent(vt340[index][0], vt340[index][1], vt340[index][2]);
	if (index < 232)
		return 51 * (cube / 36 << 16 | cube / 6 % 6 << 8 | cube % 6);
	return 0x0b0b0b * (index - 232);
}

enum term_state term_sixel_begin(struct term *t)
{
	struct term_sixel *s = &t->parser.sixel;
	bool fixed = t->modes & TERM_SIXEL_FIXED;

	if (!term_has_sixel(t))
		return STATE_STRING;
	memset(s, 0, sizeof(*s));
	s->cell_width = t->setup.tiles->width;
	s->cell_height = t->setup.tiles->height;
	s->left = fixed ? 0 : t->cursor.x;
	s->cols = (fixed ? t->cols : term_line_end(t, term_cursor_row(t))) - s->left;
	s->transparent = term_param(t, P_BACKGROUND, 0) == TRANSPARENT;
	s->repeat = 1;
	for (int i = 0; i < TERM_SIXEL_COLOURS; i++)
		s->colours[i] = default_colour(i);
	s->colour = s->colours[15];
	memset(s->tiles, 0xff, sizeof(s->tiles));
	t->budget -= TERM_SIXEL_COLOURS;
	return STATE_SIXEL;
}

/* Where the row of tiles[@n] will be, or -1 if that is beyond the screen or the margin */
static int screen_row(const struct term *t, int n)
{
	const struct term_sixel *s = &t->parser.sixel;
	int y = t->cursor.y + !!s->row + n;

	if (t->modes & TERM_SIXEL_FIXED)
		return s->row + n < t->rows ? s->row + n : -1;
	return y <= (t->cursor.y <= t->bottom ? t->bottom : t->rows - 1) ? y : -1;
}

/* What shows where the picture has no dots, in column @col of the row of tiles[@n] */
static struct term_cell cell_behind(const struct term *t, int n, int col)
{
	const struct term_sixel *s = &t->parser.sixel;
	int y = screen_row(t, n);

	return s->transparent && y >= 0 ? term_row_cell(term_row(t, y), s->left + col) :
					  term_erased_cell(t);
}

static void fill_cells(struct term *t, struct term_row *row)
{
	const struct term_sixel *s = &t->parser.sixel;
	int cols = min(DIV_ROUND_UP(s->width, s->cell_width), s->cols);

	for (int col = 0; col < min(cols, term_row_cols(t, row) - s->left); col++) {
		struct term_cell *cell = &row->cell[s->left + col];
		u64 tile = s->tiles[0][col];

		if (tile == NO_TILE && s->transparent)
			continue;
		term_split_wide(row, s->left + col);
		term_split_wide(row, s->left + col + 1);
		if (!s->transparent)
			*cell = term_erased_cell(t);
		if (tile != NO_TILE)
			*cell = term_picture_cell(tile, cell->style & TERM_BG_MASK);
	}
	row->dirty = true;
}

/* Puts the rows before @end on the screen. Returns false if the budget ends first. */
static bool place_rows(struct term *t, int end)
{
	struct term_sixel *s = &t->parser.sixel;

	for (; s->row < end && t->budget > 0; s->row++) {
		int y = screen_row(t, 0);

		if (s->row && !(t->modes & TERM_SIXEL_FIXED)) {
			if (t->cursor.y == t->bottom && term_between_sides(t))
				y = t->bottom;
			term_index(t);
		}
		if (y >= 0)
			fill_cells(t, term_row(t, y));
		memcpy(s->tiles[0], s->tiles[1], sizeof(s->tiles[0]));
		memset(s->tiles[1], 0xff, sizeof(s->tiles[1]));
		t->budget -= TERM_MAX_COLS;
	}
	return s->row >= end;
}

/* Returns a tile that looks like the background of @cell, or like its picture. */
static u64 new_tile(struct term *t, struct term_cell cell)
{
	const struct term_tiles *tiles = t->setup.tiles;
	u32 background = term_colour_rgb(t, term_style_bg(cell.style),
					 t->modes & TERM_WANTS_REVERSE ? TERM_PALETTE_FOREGROUND :
									 TERM_PALETTE_BACKGROUND);
	u64 tile = term_take_tile(t);
	int old = cell.style & TERM_PICTURE ? term_tile_offset(tiles, term_cell_tile(cell)) : -1;
	u32 *dots = tiles->memory + term_tile_offset(tiles, tile);
	int pitch = term_tiles_pitch(tiles);

	for (int at = 0; at < tiles->height * pitch; at += pitch)
		for (int i = at; i < at + tiles->width; i++)
			dots[i] = old < 0 ? background : tiles->memory[old + i];
	t->budget -= tiles->width * tiles->height / DOTS_A_CELL;
	return tile;
}

/* Paints @count sixels from s->x on, within one tile of tiles[@n]. Bit 0 is its top scan line. */
static void paint_tile(struct term *t, int n, int x, int count, u64 bits)
{
	struct term_sixel *s = &t->parser.sixel;
	const struct term_tiles *tiles = t->setup.tiles;
	int col = x / s->cell_width, offset;
	u32 colour = s->colour;

	if (s->tiles[n][col] == NO_TILE)
		s->tiles[n][col] = new_tile(t, cell_behind(t, n, col));
	/* Other engines share the memory, and may have reused the tile meanwhile. */
	offset = term_tile_offset(tiles, s->tiles[n][col]);
	for (; bits && offset >= 0; bits &= bits - 1) {
		u32 *dots = tiles->memory + offset + __ffs64(bits) * term_tiles_pitch(tiles) +
			    x % s->cell_width;

		for (int i = 0; i < count; i++)
			dots[i] = colour;
	}
	t->budget -= 1 + count * TERM_SIXEL_DOTS / DOTS_A_CELL;
}

/* The band begins in the row of tiles[0], and may reach into the next. */
static void paint(struct term *t, u32 sixel)
{
	struct term_sixel *s = &t->parser.sixel;
	int end = min(s->x + s->repeat, s->cols * s->cell_width);
	u64 bits = (u64)sixel << s->y % s->cell_height;
	u64 upper = bits & (BIT_ULL(s->cell_height) - 1), lower = bits >> s->cell_height;

	for (int x = s->x, count; x < end; x += count) {
		count = min(end - x, s->cell_width - x % s->cell_width);
		if (upper)
			paint_tile(t, 0, x, count, upper);
		if (lower)
			paint_tile(t, 1, x, count, lower);
	}
	s->width = max(s->width, end);
	s->height = max(s->height, s->y + fls64(sixel));
}

/* Returns false if the budget has run out, and the sixel has to be passed again. */
static bool put_sixel(struct term *t, u32 sixel)
{
	struct term_sixel *s = &t->parser.sixel;

	if (sixel && s->y < TERM_SIXEL_MAX_HEIGHT) {
		if (!place_rows(t, s->y / s->cell_height))
			return false;
		paint(t, sixel);
	}
	s->x = min_t(int, s->x + s->repeat, U16_MAX);
	s->repeat = 1;
	return true;
}

/* DECGRA: " aspect ; ratio ; width ; height. The picture is at least that large. */
static void declare_size(struct term *t)
{
	struct term_sixel *s = &t->parser.sixel;
	bool first = !s->height;
	int cells;

	s->width = max(s->width, min_t(int, s->param[2], s->cols * s->cell_width));
	s->height = max(s->height, min_t(int, s->param[3], TERM_SIXEL_MAX_HEIGHT));
	cells = DIV_ROUND_UP(s->width, s->cell_width) * DIV_ROUND_UP(s->height, s->cell_height);
	if (first && cells >= LARGE_PICTURE)
		term_tiles_end_strip(t->setup.tiles);
}

/* DECGCI: # register, or # register ; system ; three values. Dots keep the colour they got. */
static void choose_colour(struct term_sixel *s)
{
	u32 *colour = &s->colours[s->param[0] % TERM_SIXEL_COLOURS];

	if (s->index >= 4 && s->param[1] == COLOUR_HLS)
		*colour = from_hls(s->param[2], s->param[3], s->param[4]);
	else if (s->index >= 4 && s->param[1] == COLOUR_RGB)
		*colour = from_percent(s->param[2], s->param[3], s->param[4]);
	s->colour = *colour;
}

static void end_command(struct term *t)
{
	struct term_sixel *s = &t->parser.sixel;

	if (s->command == '!')
		s->repeat = s->param[0] ?: 1;
	else if (s->command == '#')
		choose_colour(s);
	else if (s->command == '"')
		declare_size(t);
	s->command = 0;
}

/*
 * Returns false if the byte is not part of the command's parameters. As in xterm, white space
 * is skipped even within a number, so the data can be broken into lines anywhere.
 */
static bool take_param(struct term_sixel *s, u8 byte)
{
	u16 *param = &s->param[s->index];

	if (byte >= '0' && byte <= '9')
		term_add_digit(param, byte);
	else if (byte == ';')
		s->index = min_t(int, s->index + 1, ARRAY_SIZE(s->param) - 1);
	else
		return byte == ' ' || (byte >= '\t' && byte <= '\r');
	return true;
}

/* Returns false if the budget has run out, and the byte has to be passed again. */
static bool take_byte(struct term *t, u8 byte)
{
	struct term_sixel *s = &t->parser.sixel;

	if (s->command) {
		if (take_param(s, byte))
			return true;
		end_command(t);
	}
	if (byte >= '?' && byte <= '~')
		return put_sixel(t, byte - '?');

	if (byte == '!' || byte == '#' || byte == '"') {
		s->command = byte;
		s->index = 0;
		memset(s->param, 0, sizeof(s->param));
	} else if (byte == '$') {
		s->x = 0;
	} else if (byte == '-') {
		s->x = 0;
		s->y = min(s->y + TERM_SIXEL_DOTS, TERM_SIXEL_MAX_HEIGHT);
	}
	return true;
}

/* As in xterm, the cursor stays in the picture's last row: in its first column, or after it. */
static void finish(struct term *t)
{
	struct term_sixel *s = &t->parser.sixel;
	int cols;

	end_command(t);
	t->parser.unfinished = !place_rows(t, DIV_ROUND_UP(s->height, s->cell_height));
	if (t->parser.unfinished)
		return;
	t->parser.state = STATE_GROUND;
	if (!s->height || (t->modes & TERM_SIXEL_FIXED))
		return;

	cols = t->modes & TERM_SIXEL_TO_RIGHT ? DIV_ROUND_UP(s->width, s->cell_width) : 0;
	if (cols < s->cols) {
		term_move_to(t, s->left + cols, t->cursor.y);
	} else {
		term_index(t);
		term_carriage_return(t);
	}
}

/*
 * Returns how many bytes it took, which may be none. ESC, CAN, SUB and any byte that is not
 * ASCII end the picture, and are left for the parser.
 */
size_t term_sixel_write(struct term *t, const u8 *bytes, size_t len)
{
	const struct term_sixel *s = &t->parser.sixel;
	size_t done;

	/* A change of font has taken the picture's tiles away. */
	if (s->cell_width != t->setup.tiles->width || s->cell_height != t->setup.tiles->height) {
		t->parser.state = STATE_STRING;
		return 0;
	}
	for (done = 0; done < len && t->budget > 0; done++, t->budget--) {
		if (bytes[done] == ESC || bytes[done] == CAN || bytes[done] == SUB ||
		    bytes[done] > DEL) {
			finish(t);
			break;
		}
		if (!take_byte(t, bytes[done]))
			break;
	}
	return done;
}
