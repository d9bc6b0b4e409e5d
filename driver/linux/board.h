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
#include <linux/irq_work.h>
#include <linux/kfifo.h>
#include <linux/kref.h>
#include <linux/notifier.h>
#include <linux/tty.h>

#include "../display/display.h"

#define AM8052_TTY_NAME	"ttyCRT"

struct am8052 {
	struct kref ref;
	struct am8052_chip chip;
	struct am8052_scene scene;
	struct am8052_display display;

	/* Orders changes of geometry, fonts and windows. Taken before the board's lock. */
	struct mutex config_lock;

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

/* A pane's tty */
struct am8052_port {
	struct tty_port port;
	struct am8052 *am;
	unsigned int line;
	struct work_struct work;

	/* Under the board's lock */
	struct am8052_pane *pane;	/* NULL once it has been removed */
	DECLARE_KFIFO(output, u8, 256);	/* taken from the writer, but held back */
	bool held;
	bool stopped;			/* by Ctrl-S */

	atomic_t bell;
	struct winsize size;		/* as the tty was last told */
	bool opened_before;

	/* A window's node belongs to the user who opened the window. */
	struct device *dev;
	kuid_t owner;
};

/* board.c */
struct am8052 *am8052_alloc(struct pci_dev *pdev, const struct am8052_events *events);
void am8052_get(struct am8052 *am);
void am8052_put(struct am8052 *am);
int am8052_screen_add(struct am8052_screen *screen, int cols, int rows, int history);
int am8052_screen_set_face(struct am8052_screen *screen, struct am8052_typeface *face);

/* output.c */
ssize_t am8052_port_write(struct am8052_port *port, const u8 *bytes, size_t count, bool may_sleep);
unsigned int am8052_port_room(struct am8052_port *port);
void am8052_port_echo(struct am8052_port *port, const u8 *bytes, size_t len);
void am8052_port_writable(struct am8052_pane *pane);
void am8052_port_drain(struct am8052_port *port);
void am8052_port_discard(struct am8052_port *port, bool jump);
void am8052_port_set_stopped(struct am8052_port *port, bool stopped);
int am8052_wait_scrolled(struct am8052_port *port, long timeout);
int am8052_wait_rest(struct am8052_port *port, long timeout);

/* port.c */
int am8052_ports_init(const struct tty_operations *ops);
void am8052_ports_exit(void);
struct tty_driver *am8052_tty_driver(void);
bool am8052_tty_is_ours(const struct tty_struct *tty);
struct am8052_port *am8052_port_add(struct am8052_pane *pane, bool window);
void am8052_port_remove(struct am8052_port *port);
struct am8052_port *am8052_port_get(unsigned int line);
bool am8052_port_size(struct am8052_port *port, struct winsize *size);
void am8052_port_input(struct am8052_pane *pane, const u8 *bytes, size_t len);
void am8052_port_bell(struct am8052_pane *pane);
void am8052_port_resized(struct am8052_pane *pane);

/* tty.c */
extern const struct tty_operations am8052_tty_ops;

/* window-file.c */
struct file *am8052_window_open(struct am8052 *am, struct am8052_window *window);
void am8052_windows_remove(struct am8052 *am);

/* ioctl.c */
int am8052_ioctl(struct am8052_port *port, struct tty_struct *tty, unsigned int cmd,
		 void __user *user);

/* ioctl-font.c */
int am8052_get_font(struct am8052_screen *screen, struct am8052_font *font);
int am8052_set_font(struct am8052_screen *screen, const struct am8052_font *font);
int am8052_set_glyph(struct am8052_screen *screen, const struct am8052_one_glyph *one);

/* ioctl-text.c */
int am8052_read_text(struct am8052_pane *pane, struct am8052_text *text, bool privileged);

/* console.c */
bool am8052_vt_is_console(void);
void am8052_console_add(struct am8052 *am);
void am8052_console_remove(struct am8052 *am);

/* keyboard.c */
int am8052_keyboard_init(void);
void am8052_keyboard_exit(void);
void am8052_keyboard_stand_by(struct am8052 *am);
void am8052_keyboard_take(struct am8052 *am, bool asked);
void am8052_keyboard_release(struct am8052 *am);

/* vt.c */
void am8052_vt_show(struct am8052 *am, int console);
int am8052_vt_add(struct am8052 *am);
void am8052_vt_remove(struct am8052 *am);

/* fb.c */
int am8052_fb_add(struct am8052 *am);
void am8052_fb_remove(struct am8052 *am);

/* fb-mode.c */
extern const struct fb_var_screeninfo am8052_fb_default_mode;
int am8052_fb_check_mode(struct fb_var_screeninfo *var, struct fb_info *info);
void am8052_fb_timing(const struct fb_var_screeninfo *var, struct am8052_timing *timing);

/* debugfs.c */
void am8052_debugfs_add(struct am8052 *am, struct dentry *parent);

#endif
