/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: Linux's virtual terminals
 *
 * One board can show tty1 and the rest on its character rows. This is a console driver of
 * its own, like vgacon: fbcon would draw every dot itself, and it scrolls by redrawing.
 * Linux does the parsing, so the scene's second screen only stores the cells.
 */
#ifndef AM8052_VT_H
#define AM8052_VT_H

#include "../seat/seat.h"

/* Does nothing if another board has them. They go back when this one is unbound. */
int am8052_vts_take(struct am8052_scene *scene, struct am8052_seat *seat);

/* Under the board's lock. Those that follow the display may need another size. */
void am8052_vts_refit(struct am8052_scene *scene);

#endif
