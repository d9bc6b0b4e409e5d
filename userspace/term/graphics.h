/* SPDX-License-Identifier: GPL-2.0 */
/* The VIDEO I's graphics modes: what their commands draw with */
#ifndef AM8052_GRAPHICS_H
#define AM8052_GRAPHICS_H

#include "emulator.h"

/* picture.c. Outside the picture nothing is drawn, and nothing is lit. */
bool dot_is_lit(const struct graphics *g, int x, int y);
void draw_dot(struct graphics *g, int x, int y, enum ink ink);
void draw_vector(struct graphics *g, int x0, int y0, int x1, int y1);

/* lettering.c */
void load_text_fonts(struct emulator *em, int first);
void select_text_font(struct emulator *em, int index);
void put_text(struct graphics *g, uint8_t byte);

/* For select_text_font(): the font in ROM that suits the mode */
#define PRESET_FONT	(-1)
#define FIRST_ROM_FONT	4

#endif
