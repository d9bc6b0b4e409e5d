/* SPDX-License-Identifier: GPL-2.0 */
/* What the seat's files share. Each of the structures belongs to the file of its name. */
#ifndef AM8052_SEAT_INTERNAL_H
#define AM8052_SEAT_INTERNAL_H

#include <linux/input.h>
#include <linux/kfifo.h>
#include <linux/kthread.h>
#include <linux/notifier.h>

#include "../display/display.h"
#include "../refuse.h"
#include "../shim/shim.h"
#include "seat.h"
#include "turn.h"

/* A key for which the terminal may have a code of its own */
struct am8052_key {
	u16 keysym;
	u8 keycode;
	u8 mods;			/* TERM_MOD_* */
	bool num_lock;
	u8 len, bytes[8];		/* what Linux's keymap sends for it */
};

struct am8052_keyboard {
	struct notifier_block notifier;
	struct am8052_key_tap tap;
	bool confined;
	bool translated;		/* as far as is known, the VT is in K_UNICODE or K_XLATE */
	unsigned long last_read;	/* when the VT's own tty was last seen to have a reader */

	/* Under Linux's keyboard lock */
	unsigned int keycode;		/* the last pressed or released */
	bool awaits_translation;
	bool picture_reads;		/* the last key was for the job whose picture is shown */

	/* These belong to the tap's worker. */
	bool holding;			/* a marked key's bytes are being collected in @key */
	bool between_keys;
	bool scan_codes;		/* bytes came between keys, so the VT is in a raw mode */
	struct am8052_key key;
};

/* The state of all pointing devices together. Positions go from 0 to U16_MAX. */
struct am8052_pointer_report {
	u16 x, y;
	u8 buttons;			/* a bit for each enum term_button */
	u8 mods;			/* TERM_MOD_* */
	s8 wheel;			/* steps upward */
	unsigned long time;
};

struct am8052_pointer {
	struct input_handler handler;
	struct work_struct work;

	spinlock_t lock;		/* for the rest, but the worker alone empties @reports */
	struct am8052_pointer_report now, last;
	DECLARE_KFIFO(reports, struct am8052_pointer_report, 128);
};

/* Belongs to the pointer's worker */
struct am8052_mouse {
	int x, y;			/* the screen's cell */
	u8 buttons;
	int slot;			/* of the pane that it acts on */
	bool for_program;
	unsigned long click_time;
};

/* Under the board's lock */
struct am8052_clipboard {
	struct am8052_clip *texts[AM8052_TEXT_COPIED + 1];
	unsigned int serial;		/* goes up at each logout */
	bool removed;

	/* The text that OSC 52 is sending, and the last that it has sent, which @work takes */
	struct am8052_pieces {
		struct list_head list;
		size_t len;
		bool lost;
	} coming, whole;
	const struct am8052_pane *sender;	/* only compared */
	bool whole_for_host;
	struct work_struct work;
};

/* Under the board's lock. clipboard.c adds the news that agent.c's file gives out. */
struct am8052_agent {
	bool is_open, removed;
	unsigned long changed;		/* a bit for each text whose change is unread */
	DECLARE_KFIFO(pastes, struct am8052_clipboard_event, 64);
	u32 ticket;			/* the last that was given out */
	wait_queue_head_t readers;
};

struct am8052_relay {
	struct notifier_block notifier;

	/* Under the console lock */
	bool in_write;			/* Linux is parsing a write to some VT */
	bool printed;			/* printk has just written to some VT */
	bool is_message;		/* @text is from printk */
	size_t len;
	u8 text[256];

	/* Also under that lock: output that has taken too long for the notifier */
	int piece_work;			/* cells touched since Linux could last schedule */
	const struct task_struct *writer;	/* only compared */
	struct am8052_turn turn;
	DECLARE_KFIFO(later, u8, 4096);
	struct task_struct *stopped;	/* a reference to the writer that waits for @work */
	struct work_struct work;

	/* Under the board's lock too */
	bool answering;
	DECLARE_KFIFO(replies, u8, 1024);
};

struct am8052_mirror {
	struct kthread_worker *worker;
	struct kthread_delayed_work work;

	/* Under the board's lock */
	bool on, waiting, changed;
	unsigned long since;
	int blank_minutes;		/* root's request, which is yet to go to Linux, or -1 */

	bool spoilt;			/* under the console lock: printk has written to the VT */

	struct mutex lock;		/* for the rest, and all writing to the VT */
	const struct task_struct *writer;	/* only compared */
	unsigned long rested;
	unsigned int top;		/* the row at the top, counted as in am8052_place */
	int cols, rows;
	u32 hashes[AM8052_MAX_ROWS];	/* of the VT's rows; 0 if unknown */
	struct am8052_full_cell cells[AM8052_MAX_COLS];
	size_t len;
	u8 bytes[4096];
};

struct am8052_blank {
	struct delayed_work work;
	int minutes;			/* the session's own time; 0 for never, or -1 for Linux's */
	unsigned long poked;		/* when the user last did something, in jiffies */
	bool forced;			/* the terminal has asked for a blank since then */
};

/* Under the board's lock */
struct am8052_zoom {
	u8 keymap[KEY_102ND + 1][2][2];	/* what is known of it, by key, Ctrl and Shift */
};

/* What requests on the terminal's own tty have done to the VT */
struct am8052_vt_requests {
	bool graphics;
	bool users_leds;		/* an ordinary user has set the defaults of the lock keys */
	u8 default_leds;
};

struct am8052_seat {
	struct am8052_scene *scene;
	struct am8052_console *console;
	const struct am8052_seat_ops *ops;
	struct am8052_vt_handle *vt;
	struct vc_data *vc;
	int number;			/* of that VT */

	/* Under the console lock */
	bool shows_vts;			/* this board shows the ordinary VTs */
	struct pid *logins[MAX_NR_CONSOLES];	/* each VT's session, when it last had text */

	int last_linux_vt;		/* written under the board's lock */
	wait_queue_head_t switched;

	struct am8052_vt_requests requests;
	struct am8052_keyboard keyboard;
	struct am8052_pointer pointer;
	struct am8052_mouse mouse;
	struct am8052_clipboard clipboard;
	struct am8052_agent agent;
	struct am8052_relay relay;
	struct am8052_mirror mirror;
	struct am8052_blank blank;
	struct am8052_zoom zoom;
};

static inline int am8052_foreground_vt(const struct am8052_seat *seat)
{
	return READ_ONCE(am8052_foreground(seat->scene->core)->vt);
}

static inline bool am8052_seat_is_in_front(const struct am8052_seat *seat)
{
	return am8052_foreground_vt(seat) == seat->number;
}

/* foreground.c */
int am8052_seats_add(struct am8052_seat *seat);
void am8052_seats_remove(struct am8052_seat *seat);
void am8052_seat_check_lock(struct am8052_seat *seat);
void am8052_seat_check_login(struct am8052_seat *seat, struct vc_data *vc);

/* page.c */
int am8052_seat_switch(struct am8052_seat *seat, int vt);

/* ioctl.c */
void am8052_requests_init(struct am8052_seat *seat);
void am8052_requests_undo(struct am8052_seat *seat, struct tty_struct *tty);

/* keyboard.c */
void am8052_keyboard_add(struct am8052_seat *seat);
void am8052_keyboard_remove(struct am8052_seat *seat);
void am8052_keyboard_mode_set(struct am8052_seat *seat, unsigned long mode);
bool am8052_vt_has_keys(struct am8052_seat *seat);
void am8052_keyboard_reply(struct am8052_seat *seat, u8 byte);

/* keys.c */
bool am8052_key_is_terminals(u16 keysym);
bool am8052_key_has_own_code(u16 keysym);
u16 am8052_key_legend(unsigned int keycode);
void am8052_type_key(struct am8052_seat *seat, const struct am8052_key *key);
void am8052_type_text(struct am8052_seat *seat, const u8 *bytes, size_t len);

/* zoom.c */
void am8052_zoom_note_entry(struct am8052_seat *seat, const struct kbentry *kbentry);
void am8052_zoom_note_key(struct am8052_seat *seat, unsigned int table, unsigned int keycode,
			  u16 keysym);
bool am8052_zoom_by_key(struct am8052_seat *seat, const struct am8052_key *key);

/* pointer.c and mouse.c */
int am8052_pointer_add(struct am8052_seat *seat);
void am8052_pointer_remove(struct am8052_seat *seat);
void am8052_mouse_act(struct am8052_seat *seat, const struct am8052_pointer_report *report);

/* clipboard.c */
enum am8052_clipboard_key { AM8052_KEY_OTHER, AM8052_KEY_COPY, AM8052_KEY_PASTE };

struct am8052_clip *am8052_clip_alloc(size_t len);
DEFINE_FREE(am8052_clip, struct am8052_clip *, am8052_clip_put(_T))
void am8052_clipboard_init(struct am8052_seat *seat);
void am8052_clipboard_remove(struct am8052_seat *seat);
void am8052_clipboard_select(struct am8052_seat *seat, int slot);
int am8052_clipboard_queue(struct am8052_seat *seat, struct am8052_clip *text, u32 ticket);
bool am8052_clipboard_paste(struct am8052_seat *seat);
enum am8052_clipboard_key am8052_clipboard_key_for(u16 keysym, unsigned int keycode, int shift);
void am8052_clipboard_press(struct am8052_seat *seat, enum am8052_clipboard_key key);
void am8052_clipboard_clear(struct am8052_seat *seat);
bool am8052_agent_is_there(const struct am8052_seat *seat);
void am8052_agent_ask_for_vt_paste(struct am8052_seat *seat);

/* agent.c */
void am8052_agent_init(struct am8052_seat *seat);
void am8052_agent_remove(struct am8052_seat *seat);

/* relay.c */
void am8052_relay_add(struct am8052_seat *seat);
void am8052_relay_discard(struct am8052_seat *seat);
void am8052_relay_remove(struct am8052_seat *seat);

/* mirror.c */
int am8052_mirror_init(struct am8052_seat *seat);
void am8052_mirror_turn(struct am8052_seat *seat, bool on);
void am8052_mirror_reset(struct am8052_seat *seat);
void am8052_mirror_pass_blank_time(struct am8052_seat *seat, int minutes);
void am8052_mirror_spoil(struct am8052_seat *seat);
bool am8052_mirror_is_caller(const struct am8052_seat *seat);

/* blank.c */
void am8052_blank_init(struct am8052_seat *seat);
void am8052_blank_reset(struct am8052_seat *seat);
void am8052_blank_force(struct am8052_seat *seat);
void am8052_blank_poke(struct am8052_seat *seat);
bool am8052_blank_applies(const struct am8052_seat *seat, enum am8052_vt_kind kind);

#endif
