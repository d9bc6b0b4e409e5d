// SPDX-License-Identifier: GPL-2.0-or-later
/* Lesson 2: attributes and a cursor. A key switches between two ways to fetch attributes. */
#include "machine.h"

#define FLAG_CODE 0x10

/* Each row is a plain label, and then a sample in one attribute. */
static const struct {
	const char *label, *sample;
	uint16_t attribute;
} page[ROWS] = {
	[1] = { "  Lesson 2: ", "attributes", HIGHLIGHT },
	[3] = { "  The chip raises a pin:      ", "highlight", HIGHLIGHT },
	[4] = { "                              ", "reverse", REVERSE },
	[5] = { "  on one scan line only:      ", "underline", UNDERLINE },
	[6] = { "                              ", "shifted underline", STRIKE },
	[7] = { "  in some frames only:        ", "blink", BLINK },
	[8] = { "  It moves a glyph down:      CO", "2", SUBSCRIPT },
	[10] = { "  The board adds colour:      ", "green", GREEN },
	[11] = { "  They can be combined:       ", "red and underlined", RED | UNDERLINE },
	[14] = { "  Press a key, and watch the bus load: ", "", 0 },
};

static struct main_block main_block = {
	.cursor_x = 39,
	.cursor_y = 14,
	.control = CXYBE | 2 << 8,	/* the cursor blinks every 64 frames */
};

static struct row rows[ROWS];
static char codes[ROWS][COLUMNS + 4] EVEN;
static uint16_t attributes[ROWS][COLUMNS];

/* Appends text to a row, and returns how many attribute words the row then has. */
static int append(int y, const char *text, uint16_t attribute, int words, bool on_demand)
{
	struct segment *segment = &rows[y].segment;
	char *code = codes[y] + segment->visible + segment->hidden;

	if (on_demand) {
		/* The flag takes no cell. Its attribute holds until the next flag. */
		*code++ = FLAG_CODE;
		segment->hidden++;
		attributes[y][words++] = attribute | LATCHED;
	}
	for (; text && *text && segment->visible < COLUMNS; segment->visible++) {
		*code++ = *text++;
		if (!on_demand)
			attributes[y][words++] = attribute;
	}
	return words;
}

static void show(bool on_demand)
{
	static char spaces[COLUMNS + 1];

	/* The Attribute Flag and the lists must change together, so stop the chip. */
	chip_write(MODE1, LINEAR);
	print(spaces, COLUMNS, "", 0);

	for (int y = 0; y < ROWS; y++) {
		int words;

		rows[y] = (struct row){
			.next = pointer_to(&rows[y < ROWS - 1 ? y + 1 : y], y ? 0 : LNK),
			.segment.codes = pointer_to(codes[y], 0),
			.segment.attributes = pointer_to(attributes[y], 0),
			.format = pointer_to(text_format, 0),
		};
		words = append(y, page[y].label, 0, 0, on_demand);
		words = append(y, page[y].sample, page[y].attribute, words, on_demand);
		append(y, spaces, 0, words, on_demand);
	}
	main_block.first_row = pointer_to(rows, 0);
	chip_write_pointer(TOP_HARD, &main_block);

	/* A code fetches an attribute if (code & upper byte) == lower byte. */
	chip_write(ATTRIBUTE_FLAG, on_demand ? 0xff00 | FLAG_CODE : 0);
	chip_write(MODE1, LINEAR | DE | (on_demand ? IAF : 0));
}

void lesson(void)
{
	/* Shape 1: the cursor pin is high on the format's cursor lines. */
	chip_write(MODE2, CUE | 1 << 9);

	for (bool on_demand = false;; on_demand = !on_demand) {
		show(on_demand);
		wait_for_key();
	}
}
