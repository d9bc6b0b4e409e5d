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

static struct am8052_video_ram *video_ram;
static struct am8052_row *rows;
static int row_count;

/* The strings of the newest row */
static uint8_t *codes;
static uint16_t *attributes;

/* Moves each glyph to its left edge, and gives it the width of its dots and one more. */
static void make_font_proportional(void)
{
	for (int code = 0; code < 128; code++) {
		uint32_t *slices = video_ram->glyphs[0][code];
		uint32_t dots = 0;

		for (int i = 0; i < HEIGHT; i++)
			dots |= slices[i];
		for (int i = 0; dots && i < HEIGHT; i++)
			slices[i] >>= __builtin_ctz(dots);
		video_ram->widths[0][code] = dots ? 33 - __builtin_clz(dots) - __builtin_ctz(dots) :
					     code ? 5 : MARGIN;
	}
}

static void new_row(const struct am8052_format *format)
{
	int y = row_count++;

	codes = NEW(uint8_t, CELLS);
	attributes = NEW(uint16_t, CELLS);
	if (y)
		rows[y - 1].next = am8052_pointer_to(&rows[y], AM8052_LNK);
	rows[y] = (struct am8052_row){
		.next = am8052_pointer_to(&rows[y], AM8052_LNK),
		.segment.codes = am8052_pointer_to(codes, 0),
		.segment.attributes = am8052_pointer_to(attributes, 0),
		.format = am8052_pointer_to(format, 0),
	};
}

static void put(uint8_t code, uint16_t attribute)
{
	int x = rows[row_count - 1].segment.visible++;

	codes[x] = code;
	attributes[x] = attribute;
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
	put_text(text, AM8052_YELLOW);
}

/* Adds as many words as fit in a row, and returns the rest. */
static const char *add_justified_row(const char *text)
{
	const uint8_t *widths = video_ram->widths[0];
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
	struct am8052_format *format = NEW(struct am8052_format, 1);

	/* One scan line high, with row pin AP0: each code is eight dots. */
	*format = (struct am8052_format){ .last_line = 0, .bitmap = 1 };
	for (int y = 0; y < BITMAP_LINES; y++) {
		new_row(format);
		for (int cell = 0; cell < COLUMNS; cell++) {
			uint8_t dots = 0;

			for (int dot = 0; dot < 8; dot++)
				dots |= (__builtin_abs((8 * cell + dot) % 80 - 40) + 4 < y) << dot;
			put(dots, AM8052_CYAN);
		}
	}
}

/* The lists carry only addresses: the entry finds a strip of the picture, and the code a cell. */
static void add_picture(void)
{
	const uint32_t pitch = 4 * PICTURE_WIDTH;
	uint32_t *pixel_memory = am8052_get_pixels();

	for (int y = 0; y < PICTURE_ROWS * HEIGHT; y++)
		for (int x = 0; x < PICTURE_WIDTH; x++)
			pixel_memory[y * PICTURE_WIDTH + x] = x << 16 | 2 * y << 8 | (255 - x);
	board_write(BOARD_CONTROL, 1);

	for (int row = 0; row < PICTURE_ROWS; row++) {
		video_ram->tables[0][STRIP(row)] =
			am8052_picture_entry(row * HEIGHT * pitch, pitch, 32, PICTURE_CELL, 0);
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
	struct am8052_main_block *main_block = NEW(struct am8052_main_block, 1);

	rows = NEW(struct am8052_row, ROWS + BITMAP_LINES);
	video_ram = am8052_get_video_ram();
	make_font_proportional();
	for (int dots = 0; dots < 4; dots++)
		video_ram->tables[0][TRAILING(dots)] =
			(struct am8052_entry){ AM8052_TRAILING(dots) | 0xaaaaaa, 0 };

	add_heading("Proportional text");
	for (const char *text = paragraph; *text;)
		text = add_justified_row(text);
	add_heading("Bit-mapped rows");
	add_bitmap();
	add_heading("Pixel memory");
	add_picture();
	new_row(text_format);

	main_block->first_row = am8052_pointer_to(rows, 0);
	chip_write_pointer(AM8052_TOP_HARD, main_block);
	chip_write(AM8052_ATTRIBUTE_FLAG, 0);
	chip_write(AM8052_REDEFINITION, 0x1f);	/* AP4-AP0 are plain pins */
	board_write(BOARD_CLK1_DOTS, 8);	/* CLK1 will time the raster: 8 dots each */
	chip_write(AM8052_MODE1, AM8052_CLK1 | AM8052_LINEAR | AM8052_DE);
}
