// SPDX-License-Identifier: GPL-2.0-or-later
/* Lesson 6: justified proportional text, and the manual's two ways to show a picture (5.3). */
#include "machine.h"

#define MARGIN		16	/* dots; the width of code 0, which begins each row */
#define MEASURE		(640 - 2 * MARGIN)
#define CELLS		132

#define BITMAP_LINES	48
#define PICTURE_WIDTH	256
#define PICTURE_ROWS	8
#define PICTURE_CELL	16

/* Attributes with entries of their own */
#define TRAILING(dots)	(OWN_ENTRY | (dots))
#define STRIP(row)	(OWN_ENTRY | 0x10 | (row))

static const char paragraph[] =
	"Here each glyph has a width of its own, so an i takes less room than an M. That would leave the right edge ragged, but the board can add up to three blank dots after any glyph. The dots that a row lacks are shared out among all its characters, and so the row is stretched evenly, with no wide gaps between the words.";

/* One scan line high, with row pin AP0: each code is eight dots. */
static const uint16_t bitmap_format[5] = { TSLC(1), 0, 1 << 10 };

static struct main_block main_block;
static struct row rows[ROWS + BITMAP_LINES];
static uint8_t codes[ROWS + BITMAP_LINES][CELLS] EVEN;
static uint16_t attributes[ROWS + BITMAP_LINES][CELLS];
static int row_count;
static uint8_t widths[128];

/* Moves each glyph to its left edge, and gives it the width of its dots and one more. */
static void make_font_proportional(void)
{
	for (int code = 0; code < 128; code++) {
		volatile uint32_t *slices = video_ram + 32 * code;
		uint32_t dots = 0;

		for (int i = 0; i < HEIGHT; i++)
			dots |= slices[i];
		for (int i = 0; dots && i < HEIGHT; i++)
			slices[i] >>= __builtin_ctz(dots);
		widths[code] = dots ? 33 - __builtin_clz(dots) - __builtin_ctz(dots) :
			       code ? 5 : MARGIN;
		((volatile uint8_t *)video_ram)[0xa0000 + code] = widths[code];
	}
}

static void new_row(const uint16_t *format)
{
	int y = row_count++;

	if (y)
		rows[y - 1].next = pointer_to(&rows[y], LNK);
	rows[y] = (struct row){
		.next = pointer_to(&rows[y], LNK),
		.segment.codes = pointer_to(codes[y], 0),
		.segment.attributes = pointer_to(attributes[y], 0),
		.format = pointer_to(format, 0),
	};
}

static void put(uint8_t code, uint16_t attribute)
{
	int y = row_count - 1, x = rows[y].segment.visible++;

	codes[y][x] = code;
	attributes[y][x] = attribute;
}

static void put_text(const char *text, uint16_t attribute)
{
	put(0, 0);
	while (*text)
		put(*text++, attribute);
}

static void add_heading(const char *text)
{
	new_row(text_format);
	new_row(text_format);
	put_text(text, YELLOW);
}

/* Adds as many words as fit in a row, and returns the rest. */
static const char *add_justified_row(const char *text)
{
	int count = 0, lacking = 0;

	for (int i = 0, width = 0; width <= MEASURE; width += widths[(int)text[i++]]) {
		if (text[i] == ' ' || !text[i]) {
			count = i;
			lacking = text[i] ? MEASURE - width : 0;
		}
		if (!text[i])
			break;
	}
	new_row(text_format);
	put(0, 0);
	for (int i = 0, gaps = count - 1; i < count; i++) {
		int blanks = i < gaps ? lacking * (i + 1) / gaps - lacking * i / gaps : 0;

		put(text[i], TRAILING(blanks < 3 ? blanks : 3));
	}
	return text + count + !!text[count];
}

/* The lists carry the dots: a row for each scan line. This draws a zigzag. */
static void add_bitmap(void)
{
	for (int y = 0; y < BITMAP_LINES; y++) {
		new_row(bitmap_format);
		for (int cell = 0; cell < COLUMNS; cell++) {
			uint8_t dots = 0;

			for (int dot = 0; dot < 8; dot++)
				dots |= (__builtin_abs((8 * cell + dot) % 80 - 40) + 4 < y) << dot;
			put(dots, CYAN);
		}
	}
}

/* The lists carry only addresses: the entry finds a strip of the picture, and the code a cell. */
static void add_picture(void)
{
	const uint32_t pitch = 4 * PICTURE_WIDTH, from_pixel_memory = 1u << 31, bpp_32 = 3 << 28;

	for (int y = 0; y < PICTURE_ROWS * HEIGHT; y++)
		for (int x = 0; x < PICTURE_WIDTH; x++)
			pixel_memory[y * PICTURE_WIDTH + x] = x << 16 | 2 * y << 8 | (255 - x);
	board[0x34 / 4] = 1;

	for (int row = 0; row < PICTURE_ROWS; row++) {
		set_entry(STRIP(row), from_pixel_memory | bpp_32 | row * HEIGHT * pitch,
			  (PICTURE_CELL - 1) << 16 | pitch);
		new_row(text_format);
		put(0, 0);
		for (int cell = 0; cell < PICTURE_WIDTH / PICTURE_CELL; cell++)
			put(cell, STRIP(row));
		if (row == 3)
			put_text("A picture is cells, so text can stand beside it.", 0);
	}
}

void lesson(void)
{
	make_font_proportional();
	for (int dots = 0; dots < 4; dots++)
		set_entry(TRAILING(dots), dots << 28 | 0xaaaaaa, 0);

	add_heading("Proportional text");
	for (const char *text = paragraph; *text;)
		text = add_justified_row(text);
	add_heading("Bit-mapped rows");
	add_bitmap();
	add_heading("Pixel memory");
	add_picture();
	new_row(text_format);

	main_block.first_row = pointer_to(rows, 0);
	chip_write_pointer(TOP_HARD, &main_block);
	chip_write(ATTRIBUTE_FLAG, 0);
	chip_write(REDEFINITION, 0x1f);		/* AP4-AP0 are plain pins */
	board[0x20 / 4] = 8;			/* CLK1 will time the raster: 8 dots each */
	chip_write(MODE1, CLK1 | LINEAR | DE);
}
