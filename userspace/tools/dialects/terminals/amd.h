/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of AMD's terminal */
#ifndef AM8052_AMD_H
#define AM8052_AMD_H

#include "terminals.h"

/* amd-csi.c */
operation_fn begin_csi, skip_intermediates, repeat;

/* amd-controls.c */
void amd_print(struct emulator *em, uint8_t byte);
void amd_reset(struct emulator *em);
operation_fn move_across, move_down, position_cursor, erase_in_display, erase_in_line;
operation_fn insert_lines, delete_lines, pan_down, pan_across, set_modes, select_rendition;
operation_fn select_display, show_display, select_scroll_rate, select_blink, select_cursor;
operation_fn load_cell;

#endif
