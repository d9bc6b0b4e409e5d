/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What Linux sees of a board: ttys, printk, the keyboard, virtual terminals,
 * fbdev, ioctls and debugfs.
 *
 * The entry points of this layer take the board's lock for the layers below.
 * A function that needs a lock held says so, here or where it is defined.
 */
#ifndef AM8052_BOARD_H
#define AM8052_BOARD_H

#include <linux/console.h>
#include <linux/fb.h>
#include <linux/input.h>
#include <linux/irq_work.h>
#include <linux/kfifo.h>
#include <linux/kref.h>
#include <linux/notifier.h>
#include <linux/tty.h>

#include "display/display.h"

#define AM8052_TTY_NAME	"ttyCRT"

/* The virtual terminal (VT) reserved for the terminal. VTs count from 0 here. */
struct am8052_seat {
	struct vc_data *vc;
	int number;
	struct tty_struct *handle;	/* a dummy to pass to the VT driver's operations */
	bool only_display;		/* no display shows Linux's ordinary VTs */
	bool mode_set_on_terminal;	/* the last KDSETMODE came by the terminal's own tty */
	const struct task_struct *writer;	/* who is in am8052_seat_write(); only compared */

	/* Written under the console lock */
	int foreground;
	int last_linux_vt;
	unsigned int switches;		/* how often the foreground has changed */
	bool spoilt;			/* somebody else may have written to the VT */
	bool listening;			/* the notifier is registered */
	struct notifier_block vt_notifier;
	wait_queue_head_t switched;
};

/* A key for which the terminal may have a code of its own */
struct am8052_key {
	u16 keysym;
	u8 keycode;
	u8 mods;			/* TERM_MOD_* */
	bool num_lock;
	u8 len, bytes[8];		/* what Linux has made of it */
};

struct am8052_keyboard {
	struct notifier_block notifier;
	struct tty_port_client_operations client_ops;
	work_func_t vt_attention;	/* Linux's own handler of the secure attention key */
	bool marking;			/* under Linux's keyboard lock: a key has begun */
	unsigned int keycode;		/* likewise: the last pressed or released */

	/* These belong to the work that empties the VT's port. */
	bool holding;			/* bytes are being collected in @key */
	struct am8052_key key;
	u8 utf8_lead;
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

struct am8052_mouse {
	int x, y;			/* the screen's cell */
	u8 buttons;
	int slot;			/* of the pane that it acts on */
	bool for_program;
	unsigned long click_time;
	u8 *text;			/* what was last selected */
	size_t len;
};

struct am8052_mirror {
	struct delayed_work work;

	/* Under the board's lock */
	bool on, waiting, changed;
	unsigned long since;

	/* These belong to the worker. */
	unsigned long rested;
	unsigned int top;		/* the row at the top, counted as in am8052_place */
	int cols, rows;
	u32 hashes[AM8052_MAX_ROWS];	/* of the VT's rows; 0 if unknown */
	size_t len;
	u8 bytes[4096];
};

/* A font on its way from the VTs to the terminal, under the console lock */
struct am8052_vt_font {
	struct delayed_work work;
	struct am8052_typeface *face;
	bool privileged;
	u32 map_hash;
	unsigned long watch_ends;
};

struct am8052_session {
	bool used;			/* there may be something on it to wipe */

	/* Under config_lock */
	struct pid *leader;
	bool configured;		/* an ordinary user has changed settings */
};

struct am8052 {
	struct kref ref;
	struct am8052_chip chip;
	struct am8052_scene scene;
	struct am8052_display display;

	/*
	 * Orders changes of settings, fonts, windows and sessions. It is taken before
	 * the board's lock, and is never held while user memory is touched.
	 */
	struct mutex config_lock;
	struct am8052_mode first_mode;
	bool unimap_cleared;		/* the next PIO_UNIMAP replaces the whole map */

	struct am8052_seat seat;
	struct am8052_keyboard keyboard;
	struct am8052_pointer pointer;
	struct am8052_mouse mouse;
	struct am8052_mirror mirror;
	struct am8052_vt_font vt_font;
	struct am8052_session session;

	struct console console;
	struct notifier_block panic_notifier;
	bool crash_shown;
	/* Kernel messages that came while their own CPU held the board's lock */
	DECLARE_KFIFO(nested_printk, u8, 2048);
	struct irq_work nested_work;

	struct fb_info *fb;
	struct dentry *debugfs;
};

static inline struct am8052 *am8052_of_chip(struct am8052_chip *chip)
{
	return container_of(chip, struct am8052, chip);
}

/* Tells a pane when a write() to its tty begins and ends */
struct am8052_write_watch {
	struct am8052_chip *chip;
	struct am8052_pane **pane;
	struct wait_queue_entry entry;

	/* Both are NULL between writes. */
	struct tty_struct *tty;
	const struct task_struct *writer;	/* only compared, never followed */
};

/* Pieces of one write(), which are to go to the engine together. Only the writer touches it. */
struct am8052_gather {
	const struct task_struct *writer;	/* only compared, never followed */
	size_t len;
	u8 bytes[2048];
};

/* A pane's tty */
struct am8052_port {
	struct tty_port port;
	struct am8052 *am;
	unsigned int line;
	bool is_window;
	struct work_struct work;

	/* Under the board's lock */
	struct am8052_pane *pane;	/* NULL once it has been removed */
	DECLARE_KFIFO(output, u8, 4096);	/* taken from the tty, but held back */
	bool held;
	bool stopped;			/* by Ctrl-S */

	struct am8052_write_watch watch;
	struct am8052_gather gather;
	atomic_t bell;
	struct delayed_work flash_end;
	struct winsize size;		/* as the tty was last told */
	bool opened_before;

	/* A window's node belongs to the user who opened the window. */
	struct device *dev;
	kuid_t owner;
};

static inline struct am8052_port *am8052_port_of(struct tty_struct *tty)
{
	return container_of(tty->port, struct am8052_port, port);
}

/* From now on, the end of the terminal's session wipes it. Needs no lock. */
static inline void am8052_session_used(struct am8052 *am)
{
	WRITE_ONCE(am->session.used, true);
}

/* board.c */
struct am8052 *am8052_alloc(struct pci_dev *pdev, const struct am8052_events *events);
void am8052_get(struct am8052 *am);
void am8052_put(struct am8052 *am);
int am8052_screen_add(struct am8052_screen *screen, int cols, int rows, int history);
int am8052_install_face(struct am8052 *am, struct am8052_typeface *face, bool for_machine);

/* output.c */
ssize_t am8052_port_write(struct tty_struct *tty, const u8 *bytes, size_t count, bool promised);
void am8052_port_flush(struct tty_struct *tty);
unsigned int am8052_port_room(struct tty_struct *tty);
void am8052_port_echo(struct am8052_port *port, const u8 *bytes, size_t len);
void am8052_port_writable(struct am8052_pane *pane);
void am8052_port_drain(struct am8052_port *port);
void am8052_port_discard(struct am8052_port *port, bool jump);
void am8052_port_set_stopped(struct am8052_port *port, bool stopped);
int am8052_wait_scrolled(struct am8052_port *port, long timeout);
int am8052_wait_rest(struct am8052_port *port, long timeout);

/* write-watch.c */
void am8052_write_watch_init(struct am8052_write_watch *watch, struct am8052_chip *chip,
			     struct am8052_pane **pane);
void am8052_write_watch(struct am8052_write_watch *watch, struct tty_struct *tty);
void am8052_write_watch_cancel(struct am8052_write_watch *watch);

/* port.c */
int am8052_ports_init(const struct tty_operations *ops);
void am8052_ports_exit(void);
struct tty_driver *am8052_tty_driver(void);
bool am8052_tty_is_ours(const struct tty_struct *tty);
struct am8052_port *am8052_port_add(struct am8052_pane *pane, bool window);
void am8052_port_remove(struct am8052_port *port);
struct am8052_port *am8052_port_get(unsigned int line);
bool am8052_port_size(struct am8052_port *port, struct winsize *size);
void am8052_port_forget_size(struct am8052_port *port);
struct tty_struct *am8052_pane_tty(struct am8052_pane *pane);
void am8052_port_input(struct am8052_pane *pane, const u8 *bytes, size_t len);
void am8052_port_bell(struct am8052_pane *pane);
void am8052_port_flash(struct am8052_pane *pane);
void am8052_port_resized(struct am8052_pane *pane);

/* tty.c */
extern const struct tty_operations am8052_tty_ops;

/* window-file.c */
struct file *am8052_window_open(struct am8052 *am, struct am8052_window *window, bool machines);
void am8052_windows_remove(struct am8052 *am, bool all);

/* ioctl.c */
int am8052_ioctl(struct tty_struct *tty, unsigned int cmd, void __user *user);

/* ioctl-text.c */
void am8052_copy_text(const struct am8052_pane *pane, struct am8052_text *text,
		      struct am8052_full_cell *cells, bool privileged);
void am8052_simplify_row(struct am8052_cell *simple, const struct am8052_full_cell *full, int cols);

/* permission.c */
bool am8052_may_open_node(struct tty_struct *tty);

/* session.c */
void am8052_session_check(struct tty_struct *tty);
void am8052_session_hangup(struct tty_struct *tty);
void am8052_session_kill(struct am8052 *am);
int am8052_reset_settings(struct am8052 *am, struct am8052_typeface *builtin);

/* console.c */
bool am8052_vt_is_console(void);
void am8052_console_add(struct am8052 *am);
void am8052_console_remove(struct am8052 *am);

/* seat.c */
int am8052_seat_add(struct am8052 *am);
void am8052_seat_remove(struct am8052 *am);
void am8052_seat_listen(struct am8052 *am);
void am8052_seat_stop_listening(struct am8052 *am);
void am8052_seat_update(struct am8052 *am);
struct am8052 *am8052_seated_on(int vt);
bool am8052_seat_has_keys(struct am8052 *am);
const struct pid *am8052_callers_job(struct am8052 *am);
int am8052_show_page(struct am8052 *am, unsigned int page);

/* seat-tty.c */
int am8052_seat_open(struct am8052 *am);
void am8052_seat_write(struct am8052 *am, const u8 *bytes, size_t len);
int am8052_seat_activate(struct am8052 *am, int vt);
long am8052_seat_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg);
void am8052_seat_reset(struct am8052 *am, struct tty_struct *tty);

/* mirror.c */
void am8052_mirror_add(struct am8052 *am);
void am8052_mirror_remove(struct am8052 *am);
void am8052_mirror_touch(struct am8052 *am);

/* console-font.c */
struct am8052_typeface *am8052_face_from_console(const struct console_font *font,
						 unsigned int vpitch);
int am8052_face_to_console(const struct am8052_typeface *face, struct console_font *font,
			   unsigned int vpitch);
struct am8052_typeface *am8052_face_remap(const struct am8052_typeface *face,
					  const struct am8052_mapping *map, unsigned int count);
void am8052_pass_font_on(const struct vc_data *vc, const struct am8052_typeface *face);
void am8052_vt_font_init(struct am8052 *am);
void am8052_vt_font_exit(struct am8052 *am);

/* pointer.c and mouse.c */
int am8052_pointer_add(struct am8052 *am);
void am8052_pointer_remove(struct am8052 *am);
void am8052_mouse_act(struct am8052 *am, const struct am8052_pointer_report *report);

/* keyboard.c */
void am8052_keyboard_add(struct am8052 *am);
void am8052_keyboard_remove(struct am8052 *am);

/* keys.c */
bool am8052_key_is_terminals(u16 keysym);
bool am8052_key_has_own_code(u16 keysym);
u16 am8052_key_legend(unsigned int keycode);
void am8052_type_key(struct am8052 *am, const struct am8052_key *key);
void am8052_type_text(struct am8052 *am, const u8 *bytes, size_t len);

/* displays.c */
bool am8052_other_display_present(const struct am8052 *am);
struct device *am8052_fb_parent(struct am8052 *am);
struct fb_info *am8052_hold_fb0(struct am8052 *am);

/* vt.c */
int am8052_vt_add(struct am8052 *am);
void am8052_vt_remove(struct am8052 *am);

/* fb.c */
int am8052_fb_add(struct am8052 *am);
void am8052_fb_remove(struct am8052 *am);

/* fb-mode.c */
void am8052_fb_first_mode(struct fb_var_screeninfo *var, struct device *dev);
int am8052_fb_check_mode(struct fb_var_screeninfo *var, struct fb_info *info);
void am8052_fb_timing(const struct fb_var_screeninfo *var, struct am8052_timing *timing);

/* debugfs.c */
void am8052_debugfs_add(struct am8052 *am, struct dentry *parent);

#endif
