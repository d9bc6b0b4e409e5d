/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The shim
 *
 * All that depends on the kernel's version (compat.h) or on its private state is in this
 * folder, and knows nothing of the rest of the driver. Documentation/design.rst says why
 * each function is needed, and which test fails if a new kernel breaks it.
 *
 * Virtual terminals (VTs) count from 0 here.
 */
#ifndef AM8052_SHIM_H
#define AM8052_SHIM_H

#include <linux/fb.h>
#include <linux/mm.h>
#include <linux/tty.h>
#include <linux/vt_kern.h>

#include "compat.h"

/* Linux exports this for APM, but has no header for it. */
extern int (*console_blank_hook)(int blank);

/* vt-driver.c: using a VT that nobody has open. These sleep, and take the console lock. */
struct am8052_vt_handle {
	struct vc_data *vc;
	const struct cred *root;
	struct tty_struct tty;
};

struct am8052_vt_handle *am8052_vt_reserve(int number);
void am8052_vt_release(struct am8052_vt_handle *vt);
void am8052_vt_write(struct am8052_vt_handle *vt, const void *bytes, size_t len);
int am8052_vt_command(struct am8052_vt_handle *vt, unsigned int cmd, unsigned long value);
void am8052_vt_reset_modes(struct am8052_vt_handle *vt, struct tty_struct *tty);
long am8052_vt_pass_ioctl(struct am8052_vt_handle *vt, struct tty_struct *tty, unsigned int cmd,
			  unsigned long arg);
bool am8052_vt_switch_is_pending(int number);
unsigned int am8052_vt_blank_minutes(void);

/* These do not sleep. The caller holds the console lock. */
bool am8052_vt_is_guarded(const struct vc_data *vc);
bool am8052_vt_is_pasting(struct vc_data *vc);
void am8052_vt_swap_blank_hook(int (*old)(int blank), int (*new)(int blank));

/* A quick test that needs no lock */
static inline bool am8052_vt_may_be_guarded(const struct vc_data *vc)
{
	return READ_ONCE(vc->vt_mode.mode) == VT_PROCESS;
}

/* vt-keys.c: taking the keys that Linux has translated for a VT */
#define AM8052_FIRST_MARK	0x10	/* flags from here up are the caller's own */

struct am8052_key_tap {
	/* In a worker, in order, and never twice at once. @flag is TTY_NORMAL or a mark. */
	void (*receive)(struct am8052_key_tap *tap, u8 byte, u8 flag);
	/* In a worker, after Linux has acted on the secure attention key */
	void (*attention)(struct am8052_key_tap *tap);

	struct vc_data *vc;
	work_func_t linux_attention;
};

void am8052_tap_add(struct am8052_key_tap *tap, struct vc_data *vc);
void am8052_tap_remove(struct am8052_key_tap *tap);
void am8052_tap_mark(struct am8052_key_tap *tap, u8 byte, u8 flag);
void am8052_tap_pass_on(struct am8052_key_tap *tap, u8 byte);

/* tty-state.c: what the tty layer tells no driver */
struct pid *am8052_tty_get_session(struct tty_struct *tty);
bool am8052_tty_has_reader(struct tty_struct *tty);
void am8052_tty_reset(struct tty_struct *tty);
void am8052_tty_attention(struct tty_struct *tty);

static inline bool am8052_tty_is_hanging_up(struct tty_struct *tty)
{
	return test_bit(TTY_HUPPING, &tty->flags);
}

/* It takes no lock, so that printk can call it. The result may only be compared. */
static inline const struct pid *am8052_tty_peek_session(struct tty_struct *tty)
{
	return READ_ONCE(tty->ctrl.session);
}

/* write-watch.c: finding where a write() to another driver's tty ends */
struct am8052_write_watch {
	/* Called with interrupts off, once with true and then once with false */
	void (*writing)(struct am8052_write_watch *watch, bool on);

	spinlock_t lock;		/* for @tty, which is NULL between writes */
	struct tty_struct *tty;
	struct wait_queue_entry entry;
	struct delayed_work limit;
};

void am8052_write_watch_init(struct am8052_write_watch *watch);
void am8052_write_watch_begin(struct am8052_write_watch *watch, struct tty_struct *tty);
void am8052_write_watch_exit(struct am8052_write_watch *watch);

/* fbdev.c */
int am8052_fbdev_register(struct fb_info *info, bool leave_fb0);

#endif
