/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The printk console
 *
 * Kernel messages go straight to the terminal's main pane, from any context, and are in the chip's
 * lists when the call returns. An oops, a panic or a lockup also brings that pane into sight, with
 * a size, font and palette that can be read.
 *
 * If console= does not name the terminal, a listener watches the messages for such a report. It
 * brings the VT that has the report to the front, or prints it on the terminal if none has.
 */
#ifndef AM8052_CONSOLE_H
#define AM8052_CONSOLE_H

#include "../screen/screen.h"

struct am8052_console;
struct tty_driver;

/* These two last until the board is unbound. */
struct am8052_console *am8052_console_create(struct am8052_scene *scene);
int am8052_console_register(struct am8052_console *console, struct tty_driver *driver, int number);

/* Whether console= has named this console, and whether it is also /dev/console */
bool am8052_console_is_enabled(const struct am8052_console *console);
bool am8052_console_is_preferred(const struct am8052_console *console);

/* Whether /dev/console is Linux's virtual terminal */
bool am8052_vt_is_console(void);

/* For a kernel message that was sent to the seat's VT. In any context, under the console lock. */
void am8052_console_print(struct am8052_console *console, const u8 *text, size_t len);

/* Linux has printed a kernel message on one of its VTs. In any context, under the console lock. */
void am8052_console_vt_printed(struct am8052_console *console);

/* Call when the board has been suspended or resumed. With no_console_suspend, the text stays. */
void am8052_console_stay_awake(struct am8052_console *console);

#endif
