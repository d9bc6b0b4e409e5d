/* SPDX-License-Identifier: GPL-2.0 */
/* The rest of the host's side: devices and processes. It knows nothing of the emulator. */
#ifndef AM8052_SYSTEM_H
#define AM8052_SYSTEM_H

#include <poll.h>
#include <signal.h>

#include "host.h"

/* Our own failures exit with the same status as env(1), to tell them from the command's. */
#define EXIT_TROUBLE	125

/* screen.c. Exits with the reason, and changes nothing, if it cannot be used. */
void open_screen(const char *device);
/* Saves the settings, which come back at exit. Returns the driver's own font. */
const struct font *take_screen(void);
/* Or -1 if the pane is closed */
int pane_fd(enum pane_id pane);

/* pty.c. The arrow keys and Home send the bytes of @key_codes. */
void pty_open(const char *key_codes, size_t len);
pid_t pty_spawn(const char *term, char **command);
/* What to poll for, to learn when the next two functions have work */
struct pollfd pty_watch(bool for_output);
size_t pty_read(void *bytes, size_t room);
void pty_pass_input(void);
/* This hangs up on whatever still has the pty. */
void pty_close(void);

/* environment.c */
void suit_environment(void);
/* The path of a file that was installed with us, or NULL */
char *find_data_file(const char *name);

/* signals.c: the signal that asks us to end, or 0 */
extern volatile sig_atomic_t ending_signal;
void catch_signals(void);

/* messages.c */
void hold_messages(void);
void release_messages(void);
_Noreturn void fail(const char *what);

#endif
