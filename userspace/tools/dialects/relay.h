/* SPDX-License-Identifier: GPL-2.0 */
/* Between the emulator and the host's side */
#ifndef AM8052_RELAY_H
#define AM8052_RELAY_H

#include "emulator/emulator.h"

/* Runs the command on the pty, and returns its status. */
int relay(struct emulator *em, const char *term, char **command);
void wait_for_key(void);

#endif
