/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The seat
 *
 * Screen locks, X and logind all rely on Linux's switch between virtual terminals (VTs) to
 * hand over screen and keyboard. So each board's terminal stands on a VT of its own, its
 * seat. Showing the terminal is a switch to that VT, which can be refused.
 *
 * The seat tells the core which VT is in the foreground. It gives the VT's keys and the
 * mouse to the terminal, shows there what others write to the VT, and keeps a copy of the
 * terminal's screen on the VT for /dev/vcs.
 *
 * VTs count from 0 here. The functions take their own locks, unless a comment says otherwise.
 */
#ifndef AM8052_SEAT_H
#define AM8052_SEAT_H

#include <linux/tty.h>

#include "../console/console.h"

struct am8052_seat;

/* A selected or pasted text, in UTF-8 if it is well-formed. Once it is shared, it never changes. */
struct am8052_clip {
	struct kref ref;
	size_t len;
	u8 bytes[];
};

/* clipboard.c. Both take NULL too. Putting may sleep. */
struct am8052_clip *am8052_clip_get(struct am8052_clip *clip);
void am8052_clip_put(struct am8052_clip *clip);

/* The seat's way up to the ttys. All but the last are called under the board's lock. */
struct am8052_seat_ops {
	void (*typed)(struct am8052_pane *pane, const u8 *bytes, size_t len);
	/* With no @text, keeps the paste's place in the input for @fill_paste and that @ticket. */
	int (*paste)(struct am8052_pane *pane, struct am8052_clip *text, u32 ticket);
	int (*fill_paste)(struct am8052_screen *screen, u32 ticket, struct am8052_clip *text);
	void (*give_up_pastes)(struct am8052_screen *screen);
	/* Returns the pane's tty with a reference, or NULL. */
	struct tty_struct *(*tty)(struct am8052_pane *pane);
	/* Larger (1), smaller (-1) or the usual cells (0). False if the size is not to change. */
	bool (*zoom)(struct am8052_screen *screen, int direction);
	/* The secure attention key. May sleep. */
	void (*attention)(struct am8052_screen *screen);
};

/* seat.c. A seat stops when the board is unbound, but is freed later: open files may call it. */
struct am8052_seat *am8052_seat_create(struct am8052_scene *scene, struct am8052_console *console,
				       const struct am8052_seat_ops *ops);
void am8052_seat_free(struct am8052_seat *seat);
int am8052_seat_vt(const struct am8052_seat *seat);
bool am8052_vt_is_a_seat(int vt);
void am8052_seat_reset(struct am8052_seat *seat, struct tty_struct *tty);

/* foreground.c. Under the console lock; the first in any context. */
void am8052_seat_follow(struct am8052_seat *seat);
void am8052_seat_show_vts(struct am8052_seat *seat, bool shown);

/* Under the board's lock */
bool am8052_seat_shows_vts(const struct am8052_seat *seat);
bool am8052_seat_is_on_page_tty(const struct am8052_seat *seat);

/* page.c. These give -EBUSY if a screen lock, or the program in front, refuses. */
int am8052_seat_show_terminal(struct am8052_seat *seat);
int am8052_seat_show_last_vt(struct am8052_seat *seat);

/* ioctl.c. @trusted: the caller may read the screen. */
long am8052_seat_ioctl(struct am8052_seat *seat, struct tty_struct *tty, unsigned int cmd,
		       unsigned long arg, bool trusted);
bool am8052_seat_knows_ioctl(unsigned int cmd);

/* keyboard.c. Disables the keys that switch to other VTs, for when no display shows those. */
void am8052_seat_confine(struct am8052_seat *seat);

/* clipboard.c. A piece of the text that OSC 52 copies. Under the board's lock. */
void am8052_seat_take_copy(struct am8052_seat *seat, const struct am8052_pane *pane,
			   const u8 *bytes, size_t len, bool first, bool last);

/* agent.c */
int am8052_seat_open_clipboard(struct am8052_seat *seat);

/* relay.c. The first is under the console lock, and the second under the board's. */
bool am8052_seat_program_is_writing(const struct am8052_seat *seat);
bool am8052_seat_take_reply(struct am8052_seat *seat, const u8 *bytes, size_t len);

/* mirror.c. The terminal's screen has changed. Under the board's lock. */
void am8052_seat_touch(struct am8052_seat *seat);

/* blank.c. A program has written to the terminal. Under the board's lock. */
void am8052_seat_written(struct am8052_seat *seat);

#endif
