// SPDX-License-Identifier: GPL-2.0
/* From a code to its operation, and what the operations do that any terminal can have */
#include "emulator.h"

int look_up(const struct code_table *table, enum table_level level, uint8_t byte)
{
	if (level == AFTER_EXTEND && table->numbered)
		return byte >= OP_BACKSPACE && byte <= OP_LAST_NUMBERED ? byte : OP_NONE;
	return table->operation[level][byte];
}

static void select_level(struct emulator *em, int level)
{
	em->decoder.level = level;
}

static void print_byte(struct emulator *em, int arg)
{
	em->dialect->print(em, em->decoder.command.parameter[0]);
}

static void ignore(struct emulator *em, int arg)
{
}

static const struct action shared_actions[OPERATIONS] = {
	[OP_ESCAPE]		= { select_level, AFTER_ESCAPE, 0 },
	[OP_EXTEND]		= { select_level, AFTER_EXTEND, 0 },
	[OP_BACKSPACE]		= { backspace, 0, 0 },
	[OP_LINE_FEED]		= { line_feed, 0, 0 },
	[OP_REVERSE_FEED]	= { reverse_feed, 0, 0 },
	[OP_RETURN]		= { carriage_return, 0, 0 },
	[OP_NEW_LINE]		= { new_line, 0, 0 },
	[OP_ERASE_AND_RETURN]	= { erase_and_return, 0, 0 },
	[OP_ADDRESS_YX_OFFSET]	= { address_cursor, WITH_OFFSET, 2 },
	[OP_ADDRESS_YX]		= { address_cursor, 0, 2 },
	[OP_ADDRESS_XY_OFFSET]	= { address_cursor, COLUMN_FIRST | WITH_OFFSET, 2 },
	[OP_ADDRESS_XY]		= { address_cursor, COLUMN_FIRST, 2 },
	[OP_ADDRESS_COLUMN]	= { address_column, 0, 1 },
	[OP_ADDRESS_ROW]	= { address_row, 0, 1 },
	[OP_DOWN]		= { step_down, 1, 0 },
	[OP_UP]			= { step_down, -1, 0 },
	[OP_LEFT]		= { step_across, -1, 0 },
	[OP_RIGHT]		= { step_across, 1, 0 },
	[OP_FORWARD]		= { forward, 0, 0 },
	[OP_REPORT_YX_OFFSET]	= { report_cursor, WITH_OFFSET, 0 },
	[OP_REPORT_YX]		= { report_cursor, 0, 0 },
	[OP_REPORT_XY_OFFSET]	= { report_cursor, COLUMN_FIRST | WITH_OFFSET, 0 },
	[OP_REPORT_XY]		= { report_cursor, COLUMN_FIRST, 0 },
	[OP_INSERT_LINE]	= { shift_lines, false, 0 },
	[OP_DELETE_LINE]	= { shift_lines, true, 0 },
	[OP_SCROLL_DOWN]	= { scroll_text, false, 0 },
	[OP_SCROLL_UP]		= { scroll_text, true, 0 },
	[OP_PRESENT_PAGE]	= { present_page, 0, 0 },
	[OP_PAGE_BACK]		= { flip_page, -1, 0 },
	[OP_PAGE_FORWARD]	= { flip_page, 1, 0 },
	[OP_ERASE_LINE]		= { erase_line, WHOLE, 0 },
	[OP_ERASE_LINE_END]	= { erase_line, TO_END, 0 },
	[OP_HOME]		= { home, 0, 0 },
	[OP_CLEAR]		= { clear, 0, 0 },
	[OP_ERASE_SCREEN]	= { erase_screen, WHOLE, 0 },
	[OP_ERASE_SCREEN_START]	= { erase_screen, BEFORE_CURSOR, 0 },
	[OP_ERASE_SCREEN_END]	= { erase_screen, TO_END, 0 },
	[OP_FORM_FEED]		= { form_feed, 0, 0 },
	[OP_DIM_BLINK_UNDERLINE] = { set_pen, DIM | BLINK | UNDERLINE, 0 },
	[OP_BLINK_UNDERLINE]	= { set_pen, BLINK | UNDERLINE, 0 },
	[OP_DIM_UNDERLINE]	= { set_pen, DIM | UNDERLINE, 0 },
	[OP_DIM_BLINK_REVERSE]	= { set_pen, DIM | BLINK | REVERSE, 0 },
	[OP_BLINK_REVERSE]	= { set_pen, BLINK | REVERSE, 0 },
	[OP_DIM_REVERSE]	= { set_pen, DIM | REVERSE, 0 },
	[OP_DIM_BLINK]		= { set_pen, DIM | BLINK, 0 },
	[OP_DIM_ONLY]		= { set_pen, DIM, 0 },
	[OP_UNDERLINE_ONLY]	= { set_pen, UNDERLINE, 0 },
	[OP_BLINK_ONLY]		= { set_pen, BLINK, 0 },
	[OP_REVERSE_ONLY]	= { set_pen, REVERSE, 0 },
	[OP_NORMAL]		= { set_pen, 0, 0 },
	[OP_DIM_OFF]		= { take_from_pen, DIM, 0 },
	[OP_DIM_ON]		= { add_to_pen, DIM, 0 },
	[OP_UNDERLINE_OFF]	= { take_from_pen, UNDERLINE, 0 },
	[OP_UNDERLINE_ON]	= { add_to_pen, UNDERLINE, 0 },
	[OP_BLINK_OFF]		= { take_from_pen, BLINK, 0 },
	[OP_BLINK_ON]		= { add_to_pen, BLINK, 0 },
	[OP_REVERSE_OFF]	= { take_from_pen, REVERSE, 0 },
	[OP_REVERSE_ON]		= { add_to_pen, REVERSE, 0 },
	[OP_NORMAL_SCREEN]	= { reverse_screen, false, 0 },
	[OP_REVERSE_SCREEN]	= { reverse_screen, true, 0 },
	[OP_CURSOR_OFF]		= { show_cursor, CURSOR_OFF, 0 },
	[OP_CURSOR_BLINKING]	= { show_cursor, CURSOR_BLINKING, 0 },
	[OP_CURSOR_STEADY]	= { show_cursor, CURSOR_STEADY, 0 },
	[OP_BELL]		= { ring_bell, 0, 0 },
	[OP_TEST_PATTERN]	= { test_pattern, 0, 0 },
	[OP_SKIP_BYTE]		= { ignore, 0, 1 },
	[OP_LOAD_6845]		= { ignore, 0, 2 },
	[OP_RECTANGLE_DOWN]	= { shift_rectangle, false, 4 },
	[OP_RECTANGLE_UP]	= { shift_rectangle, true, 4 },
	[OP_RECTANGLE_CLEAR]	= { clear_rectangle, 0, 4 },
	[OP_LIGHT]		= { darken, false, 0 },
	[OP_DARK]		= { darken, true, 0 },
	[OP_PUSH_CURSOR]	= { push_cursor, 0, 0 },
	[OP_POP_CURSOR]		= { pop_cursor, 0, 0 },
	[OP_SWAP_CURSOR]	= { swap_cursor, 0, 0 },
	[OP_EMPTY_STACK]	= { empty_stack, 0, 0 },

	[OP_BROWSE_ROW_BACK]	= { browse_row, -1, 0 },
	[OP_BROWSE_ROW_FORWARD]	= { browse_row, 1, 0 },
	[OP_BROWSE_PAGE_BACK]	= { browse_page, -1, 0 },
	[OP_BROWSE_PAGE_FORWARD] = { browse_page, 1, 0 },

	[OP_PRINT]		= { print_byte, 0, 0 },
	[OP_IGNORE]		= { ignore, 0, 0 },
	[OP_RESET]		= { reset, 0, 0 },
};

const struct action *action_of(const struct emulator *em, enum operation operation)
{
	const struct action *own = em->dialect->actions;

	return own && own[operation].run ? &own[operation] : &shared_actions[operation];
}

void run_operation(struct emulator *em, enum operation operation)
{
	const struct action *action = action_of(em, operation);

	if (action->run)
		action->run(em, action->arg);
}
