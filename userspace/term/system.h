/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of am8052-term that deal with devices and processes */
#ifndef AM8052_SYSTEM_H
#define AM8052_SYSTEM_H

#include <signal.h>

#include "emulator.h"

/* As env(1) has it, apart from the command's own statuses */
#define EXIT_TROUBLE	125

/* terminal.c */
void open_terminal(const char *device);
/* Saves the settings, which come back at exit. Returns the driver's own font. */
const struct font *take_terminal(void);
/* Or -1 if the pane is closed */
int pane_fd(enum pane_id pane);

/* relay.c: the signal that asks us to end, or 0 */
extern volatile sig_atomic_t ending_signal;
void catch_signals(void);
/* Returns the command's status. */
int relay(struct emulator *em, char **command);
void wait_for_key(void);

/* messages.c */
void hold_messages(void);
void release_messages(void);
_Noreturn void fail(const char *what);

#endif
