// SPDX-License-Identifier: GPL-2.0
/* The tables in the VIDEO I's EPROM, from codes and keys to its functions */
#include "video1.h"

/* VIDEO I handbook, appendix E: terminals 1 to 3 */
#define COMMON_CONTROLS									\
	['\a'] = OP_BELL, ['\b'] = OP_BACKSPACE, ['\n'] = OP_LINE_FEED,			\
	['\r'] = OP_RETURN, [ESC] = OP_ESCAPE

#define COMMON_EXTENSIONS								\
	['7'] = OP_132X24, ['8'] = OP_80X24, ['9'] = OP_96X24,				\
	['L'] = OP_ERASE_SCREEN_START, ['X'] = OP_EXTEND,				\
	['a'] = OP_LOAD_STRING, ['b'] = OP_CLEAR_STRINGS,				\
	['q'] = OP_TERMINAL_1, ['r'] = OP_TERMINAL_2, ['s'] = OP_TERMINAL_3,		\
	['t'] = OP_TERMINAL_4, ['u'] = OP_TERMINAL_5, ['v'] = OP_LOAD_TABLE

const struct code_table viewpoint_codes = { .numbered = true, .operation = {
	[FIRST_BYTE] = {
		COMMON_CONTROLS,
		[CONTROL('A')] = OP_HOME, [CONTROL('F')] = OP_FORWARD,
		[CONTROL('K')] = OP_ADDRESS_ROW, [CONTROL('L')] = OP_FORM_FEED,
		[CONTROL('N')] = OP_DIM_REVERSE, [CONTROL('O')] = OP_NORMAL,
		[CONTROL('P')] = OP_ADDRESS_COLUMN, [CONTROL('R')] = OP_ERASE_SCREEN,
		[CONTROL('S')] = OP_CLEAR, [CONTROL('U')] = OP_LEFT,
		[CONTROL('W')] = OP_CURSOR_OFF, [CONTROL('X')] = OP_CURSOR_STEADY,
		[CONTROL('Z')] = OP_UP,
	},
	[AFTER_ESCAPE] = {
		COMMON_EXTENSIONS,
		['0'] = OP_SKIP_BYTE, ['5'] = OP_LOCK_KEYS, ['6'] = OP_UNLOCK_KEYS,
		['C'] = OP_CURSOR_STEADY, ['D'] = OP_CURSOR_OFF, ['c'] = OP_CURSOR_BLINKING,
		['E'] = OP_PAGE_FORWARD, ['F'] = OP_PAGE_BACK, ['G'] = OP_PRESENT_PAGE,
		['K'] = OP_ERASE_LINE_END, ['k'] = OP_ERASE_SCREEN_END,
		['Y'] = OP_ADDRESS_YX_OFFSET, [0xff] = OP_IDENTIFY,
	},
} };

const struct code_table visa_codes = { .numbered = true, .operation = {
	[FIRST_BYTE] = { COMMON_CONTROLS, [CONTROL('P')] = OP_RIGHT },
	[AFTER_ESCAPE] = {
		COMMON_EXTENSIONS,
		[CONTROL('E')] = OP_REPORT_XY, [CONTROL('F')] = OP_UNLOCK_KEYS,
		[CONTROL('K')] = OP_DOWN, [CONTROL('L')] = OP_UP, ['\r'] = OP_RETURN,
		[CONTROL('O')] = OP_ERASE_LINE_END, [CONTROL('Q')] = OP_ADDRESS_XY,
		[CONTROL('R')] = OP_HOME, [CONTROL('S')] = OP_DELETE_LINE,
		[CONTROL('U')] = OP_LOCK_KEYS, [CONTROL('X')] = OP_ERASE_SCREEN_END,
		[CONTROL('Y')] = OP_DIM_ONLY, [CONTROL('Z')] = OP_INSERT_LINE,
		[CONTROL('\\')] = OP_CLEAR, [CONTROL('_')] = OP_NORMAL,
		['!'] = OP_REPORT_CHARACTER, ['"'] = OP_TEST_PATTERN,
	},
} };

const struct code_table adm3a_codes = { .operation = {
	[FIRST_BYTE] = {
		COMMON_CONTROLS,
		['\t'] = OP_FORWARD, [CONTROL('K')] = OP_UP, [CONTROL('L')] = OP_CLEAR,
		[CONTROL('W')] = OP_ERASE_LINE_END, [CONTROL('X')] = OP_ERASE_SCREEN_END,
		[CONTROL('Y')] = OP_INSERT_LINE, [CONTROL('Z')] = OP_DELETE_LINE,
		[CONTROL('\\')] = OP_HOME, [CONTROL('^')] = OP_ERASE_LINE,
	},
	[AFTER_ESCAPE] = {
		['!'] = OP_ESCAPE, ['?'] = OP_EXTEND, ['='] = OP_ADDRESS_YX_OFFSET,
		['2'] = OP_DIM_ON, ['3'] = OP_BLINK_ON,
		['4'] = OP_REVERSE_ON, ['5'] = OP_UNDERLINE_ON,
		['C'] = OP_REPORT_YX_OFFSET, ['a'] = OP_REPORT_CHARACTER,
		['H'] = OP_NORMAL_SCREEN, ['I'] = OP_REVERSE_SCREEN,
		['M'] = OP_CURSOR_BLINKING, ['O'] = OP_CURSOR_STEADY, ['P'] = OP_CURSOR_OFF,
		['S'] = OP_80X24, ['T'] = OP_40X24, ['U'] = OP_40X12,
		['X'] = OP_US_SET, ['Y'] = OP_GERMAN_SET,
		['g'] = OP_UNLOCK_KEYS, ['y'] = OP_LOCK_KEYS, ['p'] = OP_CLEAR_STRINGS,
		['i'] = OP_PUSH_CURSOR, ['j'] = OP_POP_CURSOR,
	},
	[AFTER_EXTEND] = {
		['2'] = OP_DIM_OFF, ['3'] = OP_BLINK_OFF,
		['4'] = OP_REVERSE_OFF, ['5'] = OP_UNDERLINE_OFF,
		[44] = OP_LOAD_TABLE, [45] = OP_TERMINAL_5, [46] = OP_TERMINAL_4,
		[47] = OP_TERMINAL_3, [48] = OP_TERMINAL_2, [49] = OP_TERMINAL_1,
	},
} };

/* Appendix D. F1 has the code 80h. */
#define F(n)	(0x7f + (n))

const struct code_table video1_keys = { .operation = {
	[FIRST_BYTE] = {
		[F(1)] = OP_ESCAPE, [F(2)] = OP_BROWSE_PAGE_FORWARD, [F(3)] = OP_BROWSE_PAGE_BACK,
		[F(4)] = OP_PRESENT_PAGE, [F(5)] = OP_DISCARD_KEYS,
		[F(6)] = OP_BROWSE_ROW_FORWARD, [F(7)] = OP_BROWSE_ROW_BACK,
	},
	[AFTER_ESCAPE] = {
		[F(1)] = OP_EXTEND, [F(2)] = OP_TERMINAL_1, [F(3)] = OP_TERMINAL_2,
		[F(4)] = OP_TERMINAL_3, [F(5)] = OP_TERMINAL_4, [F(6)] = OP_GERMAN_SET,
		[F(7)] = OP_BUFFER_KEYS, [F(8)] = OP_NORMAL_SCREEN, [F(9)] = OP_CURSOR_BLINKING,
	},
	[AFTER_EXTEND] = {
		[F(2)] = OP_80X24, [F(3)] = OP_96X24, [F(4)] = OP_132X24, [F(5)] = OP_TEST_PATTERN,
		[F(6)] = OP_US_SET, [F(7)] = OP_UNBUFFER_KEYS, [F(8)] = OP_REVERSE_SCREEN,
		[F(9)] = OP_CURSOR_STEADY, [F(10)] = OP_80X25, [F(11)] = OP_96X25,
		[F(12)] = OP_132X25, [F(13)] = OP_COLD_START,
	},
} };
