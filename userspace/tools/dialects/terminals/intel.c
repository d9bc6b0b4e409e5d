// SPDX-License-Identifier: GPL-2.0
/* The 8051 terminal of Intel's application note AP-223 */
#include "terminals.h"

/* AP-223: DECIPHER */
static const struct code_table intel_codes = { .operation = {
	[FIRST_BYTE] = {
		['\b'] = OP_LEFT, ['\n'] = OP_LINE_FEED, ['\f'] = OP_CLEAR, ['\r'] = OP_RETURN,
		[ESC] = OP_ESCAPE,
	},
	[AFTER_ESCAPE] = {
		['A'] = OP_UP, ['B'] = OP_DOWN, ['C'] = OP_RIGHT, ['D'] = OP_LEFT,
		['E'] = OP_CLEAR, ['F'] = OP_ADDRESS_YX, ['H'] = OP_HOME,
		['J'] = OP_ERASE_SCREEN_END, ['K'] = OP_ERASE_LINE_END,
	},
} };

static void intel_print(struct emulator *em, uint8_t byte)
{
	if (byte >= ' ' && byte < DEL)
		put_character(em, byte, em->page->pen);
}

const struct dialect intel_dialect = {
	"intel", "the 8051 terminal of Intel's AP-223",
	.cols = 80, .rows = 25, .stored_rows = 25,
	.codes = &intel_codes, .print = intel_print,
	.ignored_bits = 0x80, .ignored_escape_bits = 0x20,
	.cursor = { AM8052_CURSOR_UNDERLINE, AM8052_CURSOR_BLINKS },
	.keys = { "\033A", "\033B", "\033C", "\033D", "\033H" },
};
