/* SPDX-License-Identifier: GPL-2.0 */
/*
 * am8052-agent: connects the terminal's selection to the host's clipboard. Calls go only down:
 *
 *   main.c       waits for the port and the board, and then for their news
 *   clipboard.c  whose text is the newest, and the pastes that wait for the host's
 *   tablet.c     SPICE's mouse
 *   text.c       the driver's texts, and messages to the user
 *   vt.c         pasting on Linux's own virtual terminals
 *   channel.c    the messages on the port
 */
#ifndef AM8052_AGENT_H
#define AM8052_AGENT_H

#include "channel.h"
#include "util.h"

#define MAX_WAITING	64

struct agent {
	struct channel host;
	int driver;			/* the clipboard's file */

	bool host_is_spice;
	bool host_has_text;
	bool owns[2];			/* for each SELECTION_*: the newest text is ours */

	/* The host has been asked for the first of these. */
	struct am8052_clipboard_event waiting[MAX_WAITING];
	int waiting_count;
};

struct text {
	uint8_t *bytes;
	size_t len;
};

/* clipboard.c */
void clipboard_start(struct agent *agent);
void clipboard_take_message(struct agent *agent, const struct message *message);
void clipboard_take_event(struct agent *agent, struct am8052_clipboard_event event);
void clipboard_give_up(struct agent *agent);

/* tablet.c */
void tablet_move(int driver, const struct message *message);

/* text.c. Those that return an int give 0 or an errno. */
void tell_user(const char *what);
size_t text_length(int driver, uint32_t which);
struct text text_get(int driver, uint32_t which);
int text_paste(int driver, struct am8052_clipboard_event where, struct text text);

/* vt.c. Number 0 is the one in front. */
int vt_paste(unsigned int number, struct text text);

#endif
