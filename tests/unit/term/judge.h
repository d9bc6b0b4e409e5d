/* SPDX-License-Identifier: GPL-2.0 */
#ifndef AM8052_JUDGE_H
#define AM8052_JUDGE_H

#include "bench.h"

#define COLS	12
#define ROWS	6

/* Brings the two to one state, including what xterm's RIS leaves alone. */
#define PREAMBLE CSI "64;1\"p\033c" CSI "?18;19;40;41;1007;1034l" CSI "?1036h" CSI "?47h" CSI "2J\0337" \
	CSI "?47l" CSI "?6;7;45;1000;1006;2004s"

/* A new engine, as a login sets it up, with that xterm's steady cursor and smooth scroll */
void open_as_xterm(void);

/*
 * Gives both the same output. They must agree on every reply, and then on the text,
 * the renditions and the cursor. Returns NULL, or says how they do not.
 */
char *compare_with_xterm(const char *story);

/* The same, and logs any difference */
bool agrees_with_xterm(const char *story);

/* Gives xterm output, and has xdotool press keys. Returns what they send, and then F12 twice. */
char *press_in_xterm(const char *story, const char *chords);

#endif
