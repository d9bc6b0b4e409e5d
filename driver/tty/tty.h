/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The ttys
 *
 * Each pane of the terminal's screen has a tty, /dev/ttyCRT*: one for the main pane, and one
 * for each window. This part takes their output to the panes, answers their ioctls, and
 * wipes what a login session leaves behind.
 *
 * A board's ttys together are its terminal. The functions take their own locks, unless a
 * comment says otherwise.
 */
#ifndef AM8052_TTY_H
#define AM8052_TTY_H

#include "../fb/fb.h"
#include "../program/program.h"
#include "../seat/seat.h"

struct am8052_terminal;

/* terminal.c. It stops when the board is unbound. Open files may call it, so kfree() it later. */
struct am8052_terminal *am8052_terminal_create(struct am8052_scene *scene, struct am8052_seat *seat,
					       struct am8052_fb *fb,
					       struct am8052_programs *programs);
int am8052_terminal_number(const struct am8052_terminal *terminal);

extern const struct am8052_seat_ops am8052_tty_seat_ops;

/* follow.c. The first is under the board's lock. */
void am8052_terminal_refit(struct am8052_terminal *terminal);
void am8052_terminal_fit_now(struct am8052_terminal *terminal);

/* ops.c */
extern const struct tty_operations am8052_tty_ops;

/* port.c */
int am8052_ttys_init(const struct tty_operations *ops);
void am8052_ttys_exit(void);
struct tty_driver *am8052_tty_driver(void);

/* The scene's events, under the board's lock. The pane may have no tty. */
void am8052_port_input(struct am8052_pane *pane, const u8 *bytes, size_t len);
void am8052_port_bell(struct am8052_pane *pane);
void am8052_port_flash(struct am8052_pane *pane);
void am8052_port_resized(struct am8052_pane *pane);
void am8052_port_writable(struct am8052_pane *pane);

#endif
