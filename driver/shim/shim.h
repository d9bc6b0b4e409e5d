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
#include <linux/kd.h>
#include <linux/mm.h>
#include <linux/selection.h>
#include <linux/tty.h>
#include <linux/vt_kern.h>

#include "compat.h"

/* Linux exports this for APM, but has no header for it. */
extern int (*console_blank_hook)(int blank);

/* guard(console)() holds the console lock until the end of the scope. */
DEFINE_LOCK_GUARD_0(console, console_lock(), console_unlock())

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
int am8052_vt_of_caller(void);

/* am8052_vt_of_caller(), if the caller's controlling terminal is no VT */
#define AM8052_ON_NO_CONSOLE	(-1)
#define AM8052_ON_A_TERMINAL	(-2)	/* another kind of console, such as ttyCRT0 */

/* The caller holds the console lock. Only am8052_vt_fit() may sleep. */
bool am8052_vt_is_guarded(const struct vc_data *vc);
bool am8052_vt_is_pasting(struct vc_data *vc);
void am8052_vt_swap_blank_hook(int (*old)(int blank), int (*new)(int blank));
void am8052_vt_fit(struct vc_data *vc, int *cols, int *rows, bool resize);
bool am8052_vt_session_is(struct vc_data *vc, const struct pid *session);

/* NULL before Linux has made its first VT. The caller holds the console lock. */
static inline struct vc_data *am8052_vt_in_front(void)
{
	return vc_cons[fg_console].d;
}

/* The rest need no lock. */
static inline int am8052_vt_foreground(void)
{
	return READ_ONCE(fg_console);
}

/* The number of the VT that is blanked plus 1, or 0. A VT in graphics mode counts as blanked. */
static inline int am8052_vt_blanked(void)
{
	return READ_ONCE(console_blanked);
}

static inline int am8052_vt_number(const struct vc_data *vc)
{
	return vc->vc_num;
}

static inline bool am8052_vt_is_graphics(const struct vc_data *vc)
{
	return READ_ONCE(vc->vc_mode) == KD_GRAPHICS;
}

/* The VT's own tty with a reference, or NULL if nobody has it open */
static inline struct tty_struct *am8052_vt_get_tty(struct vc_data *vc)
{
	return tty_port_tty_get(&vc->port);
}

static inline bool am8052_vt_may_be_guarded(const struct vc_data *vc)
{
	return READ_ONCE(vc->vt_mode.mode) == VT_PROCESS;
}

/* vt-keys.c: taking the keys that Linux has translated for a VT */
#define AM8052_FIRST_MARK	0x10	/* flags from here up are the caller's own */

struct am8052_key_tap {
	/* In a worker, in order, and never twice at once. @flag is TTY_NORMAL or a mark. */
	void (*receive)(struct am8052_key_tap *tap, u8 byte, u8 flag);
	/* In a worker, in place of all that Linux does for the secure attention key */
	void (*attention)(struct am8052_key_tap *tap);

	struct vc_data *vc;
	work_func_t linux_attention;
};

void am8052_tap_add(struct am8052_key_tap *tap, struct vc_data *vc);
void am8052_tap_remove(struct am8052_key_tap *tap);
void am8052_tap_mark(struct am8052_key_tap *tap, u8 byte, u8 flag);
void am8052_tap_pass_on(struct am8052_key_tap *tap, u8 byte);

/* For variables that hold a reference until the end of their scope */
DEFINE_FREE(tty_ref, struct tty_struct *, tty_kref_put(_T))
DEFINE_FREE(pid_ref, struct pid *, put_pid(_T))

/* tty-state.c: what the tty layer tells no driver */
struct pid *am8052_tty_get_session(struct tty_struct *tty);
bool am8052_tty_has_reader(struct tty_struct *tty);
void am8052_tty_yield_to_writers(struct tty_struct *tty);
bool am8052_tty_pause_is_wanted(struct tty_struct *tty);
void am8052_tty_wait_for_pause(struct tty_struct *tty);
void am8052_tty_reset(struct tty_struct *tty);
void am8052_tty_attention(struct tty_struct *tty);

static inline bool am8052_tty_is_hanging_up(struct tty_struct *tty)
{
	return test_bit(TTY_HUPPING, &tty->flags);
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

/* Whether @command, as a reboot notifier gets it, is that of a kexec */
static inline bool am8052_is_kexec(const char *command)
{
	return command && !strcmp(command, "kexec reboot");
}

/* lockup.c */
bool am8052_begins_lockup_report(const char *text, size_t len);

#endif
