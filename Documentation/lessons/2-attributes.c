// SPDX-License-Identifier: GPL-2.0-or-later
/* Lesson 2: attributes and a cursor. Tab switches between two ways to fetch attributes. */
#include "machine.h"

#define FLAG_CODE 0x10

/* Each row is a plain label, and then a sample in one attribute. */
static const struct {
	const char *label, *sample;
	uint16_t attribute;
} page[ROWS] = {
	[1] = { "  Lesson 2: ", "attributes", AM8052_HIGHLIGHT },
	[3] = { "  The chip raises a pin:      ", "highlight", AM8052_HIGHLIGHT },
	[4] = { "                              ", "reverse", AM8052_REVERSE },
	[5] = { "  on one scan line only:      ", "underline", AM8052_UNDERLINE },
	[6] = { "                              ", "shifted underline", AM8052_STRIKE },
	[7] = { "  in some frames only:        ", "blink", AM8052_BLINK },
	[8] = { "  It moves a glyph down:      CO", "2", AM8052_SUBSCRIPT },
	[10] = { "  The board adds colour:      ", "green", AM8052_GREEN },
	[11] = { "  They can be combined:       ", "red and underlined", AM8052_RED | AM8052_UNDERLINE },
	[14] = { "  Press Tab, and watch the bus load: ", "", 0 },
};

static struct am8052_main_block *main_block;
static struct am8052_row *rows;
static char *codes[ROWS];
static uint16_t *attributes[ROWS];

/* Appends text to a row, and returns how many attribute words the row then has. */
static int append(int y, const char *text, uint16_t attribute, int words, bool on_demand)
{
	struct am8052_segment *segment = &rows[y].segment;
	char *code = codes[y] + segment->visible + segment->hidden;

	if (on_demand) {
		/* The flag takes no cell. Its attribute holds until the next flag. */
		*code++ = FLAG_CODE;
		segment->hidden++;
		attributes[y][words++] = attribute | AM8052_LATCHED;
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
	chip_write(AM8052_MODE1, AM8052_LINEAR);
	print(spaces, COLUMNS, "", 0);

	for (int y = 0; y < ROWS; y++) {
		int words;

		rows[y] = (struct am8052_row){
			.next = am8052_pointer_to(&rows[y < ROWS - 1 ? y + 1 : y], y ? 0 : AM8052_LNK),
			.segment.codes = am8052_pointer_to(codes[y], 0),
			.segment.attributes = am8052_pointer_to(attributes[y], 0),
			.format = am8052_pointer_to(text_format, 0),
		};
		words = append(y, page[y].label, 0, 0, on_demand);
		words = append(y, page[y].sample, page[y].attribute, words, on_demand);
		append(y, spaces, 0, words, on_demand);
	}
	chip_write_pointer(AM8052_TOP_HARD, main_block);

	/* A code fetches an attribute if (code & upper byte) == lower byte. */
	chip_write(AM8052_ATTRIBUTE_FLAG, on_demand ? 0xff00 | FLAG_CODE : 0);
	chip_write(AM8052_MODE1, AM8052_LINEAR | AM8052_DE | (on_demand ? AM8052_IAF : 0));
}

void lesson(void)
{
	rows = NEW(struct am8052_row, ROWS);
	for (int y = 0; y < ROWS; y++) {
		codes[y] = NEW(char, COLUMNS + 4);
		attributes[y] = NEW(uint16_t, COLUMNS);
	}
	main_block = NEW(struct am8052_main_block, 1);
	*main_block = (struct am8052_main_block){
		.first_row = am8052_pointer_to(rows, 0),
		.cursor_x = 37,
		.cursor_y = 14,
		.control = AM8052_CXYBE | AM8052_CUB(2),	/* the cursor blinks every 64 frames */
	};

	/* Shape 1: the cursor pin is high on the format's cursor lines. */
	chip_write(AM8052_MODE2, AM8052_CUE | AM8052_XYCM(1));

	for (bool on_demand = false;; on_demand = !on_demand) {
		show(on_demand);
		wait_for_key();
	}
}
