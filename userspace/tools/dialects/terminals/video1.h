/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of the jk82 VIDEO I */
#ifndef AM8052_VIDEO1_H
#define AM8052_VIDEO1_H

#include "terminals.h"

/* For the messages about binary data that the pty has changed */
#define PROCESSED_OUTPUT	"the pty put a CR before each LF; use stty -opost"

/* video1-codes.c */
extern const struct code_table viewpoint_codes, visa_codes, adm3a_codes, video1_keys;

/* video1-table.c */
operation_fn select_terminal, receive_table;

/* video1-keys.c */
operation_fn lock_keys, buffer_keys, discard_keys, remap_key, load_string, clear_strings;

/* video1-graphics.c */
operation_fn enter_graphics;

/* video1-picture.c. Outside the picture nothing is drawn, and nothing is lit. */
bool dot_is_lit(const struct graphics *g, int x, int y);
void draw_dot(struct graphics *g, int x, int y, enum ink ink);
void draw_vector(struct graphics *g, int x0, int y0, int x1, int y1);

/* video1-lettering.c */
void load_text_fonts(struct emulator *em, int first);
void select_text_font(struct emulator *em, int index);
void put_text(struct graphics *g, uint8_t byte);

/* For select_text_font(): the font in ROM that suits the mode */
#define PRESET_FONT	(-1)
#define FIRST_ROM_FONT	4

#endif
