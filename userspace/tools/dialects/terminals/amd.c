// SPDX-License-Identifier: GPL-2.0
/* The smart terminal of AMD's Am8052 manual */
#include "amd.h"

/* Am8052 manual, appendix D: C_Tables */
static const struct code_table amd_codes = { .operation = {
	[FIRST_BYTE] = {
		['\b'] = OP_LEFT, ['\n'] = OP_NEW_LINE, ['\r'] = OP_RETURN,
		[ESC] = OP_ESCAPE, [0x9b] = OP_CSI,
	},
	[AFTER_ESCAPE] = {
		[' ' ... '/'] = OP_ESCAPE_INTERMEDIATE, ['['] = OP_CSI, ['c'] = OP_RESET,
	},
	[CSI_FINAL] = {
		['A'] = OP_CUU, ['B'] = OP_CUD, ['C'] = OP_CUF, ['D'] = OP_CUB, ['H'] = OP_CUP,
		['J'] = OP_ED, ['K'] = OP_EL, ['L'] = OP_IL, ['M'] = OP_DL,
		['S'] = OP_SU, ['T'] = OP_SD, ['b'] = OP_REP,
		['h'] = OP_SM, ['l'] = OP_RM, ['m'] = OP_SGR,
		['p'] = OP_ACTIVE_DISPLAY, ['q'] = OP_SHOW_MESSAGE, ['r'] = OP_SHOW_WINDOW,
		['t'] = OP_SCROLL_RATE, ['u'] = OP_BLINK_RATE, ['v'] = OP_CURSOR_LOOK,
		['~'] = OP_LOAD_CELL,
	},
	[CSI_SPACE_FINAL] = { ['@'] = OP_SL, ['A'] = OP_SR },
} };

static const struct action amd_actions[OPERATIONS] = {
	[OP_CSI]		= { begin_csi, 0, 0 },
	[OP_ESCAPE_INTERMEDIATE] = { skip_intermediates, 0, 0 },
	[OP_REP]		= { repeat, 0, 0 },
	[OP_CUU]		= { move_down, -1, 0 },
	[OP_CUD]		= { move_down, 1, 0 },
	[OP_CUF]		= { move_across, 1, 0 },
	[OP_CUB]		= { move_across, -1, 0 },
	[OP_CUP]		= { position_cursor, 0, 0 },
	[OP_ED]			= { erase_in_display, 0, 0 },
	[OP_EL]			= { erase_in_line, 0, 0 },
	[OP_IL]			= { insert_lines, 0, 0 },
	[OP_DL]			= { delete_lines, 0, 0 },
	[OP_SU]			= { pan_down, 1, 0 },
	[OP_SD]			= { pan_down, -1, 0 },
	[OP_SL]			= { pan_across, 1, 0 },
	[OP_SR]			= { pan_across, -1, 0 },
	[OP_SM]			= { set_modes, true, 0 },
	[OP_RM]			= { set_modes, false, 0 },
	[OP_SGR]		= { select_rendition, 0, 0 },
	[OP_ACTIVE_DISPLAY]	= { select_display, 0, 0 },
	[OP_SHOW_MESSAGE]	= { show_display, PANE_MESSAGE, 0 },
	[OP_SHOW_WINDOW]	= { show_display, PANE_WINDOW, 0 },
	[OP_SCROLL_RATE]	= { select_scroll_rate, 0, 0 },
	[OP_BLINK_RATE]		= { select_blink, 0, 0 },
	[OP_CURSOR_LOOK]	= { select_cursor, 0, 0 },
	[OP_LOAD_CELL]		= { load_cell, 0, 0 },
};

const struct dialect amd_dialect = {
	"amd", "AMD's smart terminal of the Am8052 manual",
	.cols = 128, .rows = 30, .stored_rows = 30,
	.codes = &amd_codes, .actions = amd_actions, .print = amd_print, .reset = amd_reset,
	.keys = { "\033[A", "\033[B", "\033[C", "\033[D", "\033[H" },
};
