// SPDX-License-Identifier: GPL-2.0
/* The private ioctls: one table says what each needs and who may use it. */
#include <linux/capability.h>
#include <linux/file.h>
#include <linux/nospec.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include "board.h"

struct request {
	struct am8052 *am;
	struct am8052_port *port;
	struct am8052_pane *pane;
	struct am8052_screen *screen;
	bool privileged;
	struct file *new_file;

	union {
		u32 value;
		struct am8052_mode mode;
		struct am8052_scroll scroll;
		struct am8052_pan pan;
		struct am8052_cursor cursor;
		struct am8052_blink blink;
		struct am8052_palette palette;
		struct am8052_font font;
		struct am8052_one_glyph glyph;
		struct am8052_text text;
		struct am8052_wait wait;
		struct am8052_window window;
		struct am8052_counters counters;
	} arg;
};

static int get_mode(struct request *r)
{
	r->arg.mode = (struct am8052_mode) {
		r->pane->rect.cols, r->pane->rect.rows, r->pane->term.cols, r->pane->term.rows
	};
	return 0;
}

static int set_mode(struct request *r)
{
	return am8052_screen_set_mode(r->screen, &r->arg.mode);
}

static int get_scroll(struct request *r)
{
	r->arg.scroll = r->pane->scroll;
	if (r->pane->term.modes & TERM_SMOOTH)
		r->arg.scroll.policy = AM8052_SCROLL_SMOOTH;
	return 0;
}

/* Sets a mode both now and for after a reset. */
static void set_up_mode(struct term *t, u32 mode, bool on)
{
	t->modes = on ? t->modes | mode : t->modes & ~mode;
	t->setup.modes = on ? t->setup.modes | mode : t->setup.modes & ~mode;
}

static int set_scroll(struct request *r)
{
	struct am8052_scroll scroll = r->arg.scroll;
	bool smooth = scroll.policy == AM8052_SCROLL_SMOOTH;

	if (scroll.policy > AM8052_SCROLL_AUTO || scroll.reserved ||
	    min(scroll.lines, scroll.frames) != 1 || max(scroll.lines, scroll.frames) > 8)
		return -EINVAL;

	/* Resetting DECSCLM goes back to the policy of before. */
	if (smooth)
		scroll.policy = r->pane->scroll.policy;
	r->pane->scroll = scroll;
	set_up_mode(&r->pane->term, TERM_SMOOTH, smooth);
	if (r->arg.scroll.policy == AM8052_SCROLL_JUMP)
		am8052_queue_flush_pane(r->pane);
	am8052_display_touch(r->screen);
	return 0;
}

static int get_front_page(struct request *r)
{
	r->arg.value = r->am->scene.front.page;
	return 0;
}

static int set_front_page(struct request *r)
{
	unsigned long flags;

	if (r->arg.value > AM8052_PAGE_FB)
		return -EINVAL;
	if (r->arg.value == AM8052_PAGE_TTY && r->privileged)
		am8052_keyboard_take(r->am, true);

	flags = am8052_lock(&r->am->chip);
	am8052_show(&r->am->scene, r->arg.value);
	am8052_unlock(&r->am->chip, flags);
	return 0;
}

static int read_text(struct request *r)
{
	return am8052_read_text(r->pane, &r->arg.text, r->privileged);
}

static int wait(struct request *r)
{
	u32 ms = r->arg.wait.timeout_ms;
	long timeout = ms ? msecs_to_jiffies(min_t(u32, ms, INT_MAX)) : MAX_SCHEDULE_TIMEOUT;

	switch (r->arg.wait.event) {
	case AM8052_WAIT_FRAME:
		return am8052_wait_frame(&r->am->display, timeout);
	case AM8052_WAIT_REST:
		return am8052_wait_rest(r->port, timeout);
	default:
		return -EINVAL;
	}
}

static int get_counters(struct request *r)
{
	am8052_read_counters(&r->am->display, &r->arg.counters);
	return 0;
}

static int allow_checksum(struct request *r)
{
	if (r->arg.value > 1)
		return -EINVAL;
	r->pane->term.setup.allow_checksum = r->arg.value;
	return 0;
}

static int get_pan(struct request *r)
{
	r->arg.pan = (struct am8052_pan) { r->pane->view_x, r->pane->view_y, r->pane->pan.flags };
	return 0;
}

static int set_pan(struct request *r)
{
	struct am8052_pane *pane = r->pane;

	if (r->arg.pan.flags & ~AM8052_PAN_FOLLOW)
		return -EINVAL;
	if (r->arg.pan.col + pane->rect.cols > pane->term.cols ||
	    r->arg.pan.row + pane->rect.rows > pane->term.rows)
		return -ERANGE;
	pane->pan = r->arg.pan;
	am8052_display_touch(r->screen);
	return 0;
}

static int get_cursor(struct request *r)
{
	r->arg.cursor.shape = r->pane->term.cursor_shape;
	r->arg.cursor.flags = r->pane->term.modes & TERM_CURSOR_BLINKS ? AM8052_CURSOR_BLINKS : 0;
	return 0;
}

static int set_cursor(struct request *r)
{
	struct term *t = &r->pane->term;

	static_assert(AM8052_CURSOR_BLOCK == TERM_CURSOR_BLOCK);
	static_assert(AM8052_CURSOR_BAR == TERM_CURSOR_BAR);
	if (r->arg.cursor.shape > AM8052_CURSOR_BAR ||
	    (r->arg.cursor.flags & ~AM8052_CURSOR_BLINKS))
		return -EINVAL;
	t->cursor_shape = r->arg.cursor.shape;
	t->setup.cursor_shape = t->cursor_shape;
	set_up_mode(t, TERM_CURSOR_BLINKS, r->arg.cursor.flags);
	am8052_display_touch(r->screen);
	return 0;
}

static int get_blink(struct request *r)
{
	r->arg.blink = r->screen->blink;
	return 0;
}

static bool blink_valid(u8 frames, u8 percent)
{
	return frames >= 16 && is_power_of_2(frames) && (percent == 50 || percent == 75);
}

static int set_blink(struct request *r)
{
	const struct am8052_blink *blink = &r->arg.blink;

	if (!blink_valid(blink->cursor_frames, blink->cursor_percent) ||
	    !blink_valid(blink->text_frames, blink->text_percent))
		return -EINVAL;
	r->screen->blink = *blink;
	am8052_display_touch(r->screen);
	return 0;
}

static int get_palette(struct request *r)
{
	r->arg.palette = r->screen->palette;
	return 0;
}

static int set_palette(struct request *r)
{
	for (int i = 0; i < ARRAY_SIZE(r->arg.palette.rgb); i++)
		if (r->arg.palette.rgb[i] > 0xffffff)
			return -EINVAL;
	am8052_screen_set_palette(r->screen, &r->arg.palette);
	return 0;
}

static int get_font(struct request *r)
{
	return am8052_get_font(r->screen, &r->arg.font);
}

static int set_font(struct request *r)
{
	return am8052_set_font(r->screen, &r->arg.font);
}

static int set_glyph(struct request *r)
{
	return am8052_set_glyph(r->screen, &r->arg.glyph);
}

static int open_window(struct request *r)
{
	struct file *owner = am8052_window_open(r->am, &r->arg.window);

	if (IS_ERR(owner))
		return PTR_ERR(owner);
	r->new_file = owner;
	return 0;
}

static int get_window(struct request *r)
{
	return am8052_window_get(r->screen, &r->arg.window);
}

static int set_window(struct request *r)
{
	return am8052_window_set(r->screen, &r->arg.window, r->privileged);
}

#define OWNER		BIT(0)	/* for those whose controlling terminal it is */
#define BOARD		BIT(1)	/* acts on the whole screen, so not from a window */
#define ADMIN		BIT(2)
#define RESIZES		BIT(3)	/* the tty has its new size on return */
#define SLEEPS		BIT(4)	/* runs under config_lock alone */
#define NO_LOCKS	BIT(5)	/* and so must not use the pane */

static const struct command {
	unsigned int cmd;
	unsigned int flags;
	int (*run)(struct request *r);
} commands[] = {
	{ AM8052_GET_MODE,	 0,				get_mode },
	{ AM8052_SET_MODE,	 OWNER | BOARD | RESIZES,	set_mode },
	{ AM8052_GET_SCROLL,	 0,				get_scroll },
	{ AM8052_SET_SCROLL,	 OWNER,				set_scroll },
	{ AM8052_GET_PAGE,	 0,				get_front_page },
	{ AM8052_SET_PAGE,	 OWNER | BOARD | SLEEPS,	set_front_page },
	{ AM8052_READ_TEXT,	 OWNER | SLEEPS,		read_text },
	{ AM8052_WAIT,		 NO_LOCKS,			wait },
	{ AM8052_GET_COUNTERS,	 NO_LOCKS,			get_counters },
	{ AM8052_ALLOW_CHECKSUM, ADMIN,				allow_checksum },
	{ AM8052_GET_PAN,	 0,				get_pan },
	{ AM8052_SET_PAN,	 OWNER | BOARD,			set_pan },
	{ AM8052_GET_CURSOR,	 0,				get_cursor },
	{ AM8052_SET_CURSOR,	 OWNER,				set_cursor },
	{ AM8052_GET_BLINK,	 0,				get_blink },
	{ AM8052_SET_BLINK,	 OWNER | BOARD,			set_blink },
	{ AM8052_GET_PALETTE,	 0,				get_palette },
	{ AM8052_SET_PALETTE,	 OWNER | BOARD,			set_palette },
	{ AM8052_GET_FONT,	 SLEEPS,			get_font },
	{ AM8052_SET_FONT,	 OWNER | BOARD | SLEEPS | RESIZES, set_font },
	{ AM8052_SET_GLYPH,	 OWNER | BOARD,			set_glyph },
	{ AM8052_OPEN_WINDOW,	 OWNER | BOARD | SLEEPS,	open_window },
	{ AM8052_GET_WINDOW,	 BOARD,				get_window },
	{ AM8052_SET_WINDOW,	 OWNER | BOARD | RESIZES,	set_window },
};

static void flush_sizes(struct am8052_screen *screen)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(screen, pane)
		flush_work(&pane->port->work);
}

static int run_on_pane(const struct command *command, struct request *r)
{
	unsigned long flags;
	int ret;

	r->pane = r->port->pane;
	if (!r->pane)
		return -EIO;
	r->screen = r->pane->screen;
	if ((command->flags & BOARD) && am8052_is_window(r->pane))
		return -EPERM;

	if (command->flags & SLEEPS) {
		ret = command->run(r);
	} else {
		flags = am8052_lock(&r->am->chip);
		ret = command->run(r);
		am8052_unlock(&r->am->chip, flags);
	}
	if (command->flags & RESIZES)
		flush_sizes(r->screen);
	return ret;
}

static int run(const struct command *command, struct request *r)
{
	int ret;

	if (command->flags & NO_LOCKS)
		return command->run(r);
	if (mutex_lock_interruptible(&r->am->config_lock))
		return -ERESTARTSYS;
	ret = run_on_pane(command, r);
	mutex_unlock(&r->am->config_lock);
	return ret;
}

/* As on a virtual terminal. Write access alone cannot make it a controlling one. */
static int check_permission(const struct command *command, struct request *r,
			    struct tty_struct *tty)
{
	if ((command->flags & ADMIN) && !capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!(command->flags & OWNER))
		return 0;
	r->privileged = ns_capable_noaudit(&init_user_ns, CAP_SYS_TTY_CONFIG);
	return r->privileged || current->signal->tty == tty ? 0 : -EPERM;
}

static int install_file(struct file *file, int ret)
{
	int fd = ret ?: get_unused_fd_flags(O_CLOEXEC);

	if (fd < 0)
		fput(file);
	else
		fd_install(fd, file);
	return fd;
}

int am8052_ioctl(struct am8052_port *port, struct tty_struct *tty, unsigned int cmd,
		 void __user *user)
{
	struct request r = { .am = port->am, .port = port };
	const struct command *command;
	int ret;

	if (_IOC_TYPE(cmd) != AM8052_IOC_MAGIC || _IOC_NR(cmd) >= ARRAY_SIZE(commands))
		return -ENOIOCTLCMD;
	command = &commands[array_index_nospec(_IOC_NR(cmd), ARRAY_SIZE(commands))];
	if (command->cmd != cmd)
		return -ENOIOCTLCMD;
	ret = check_permission(command, &r, tty);
	if (ret)
		return ret;

	memset(&r.arg, 0, sizeof(r.arg));
	if ((cmd & IOC_IN) && copy_from_user(&r.arg, user, _IOC_SIZE(cmd)))
		return -EFAULT;
	ret = run(command, &r);
	/* With ENOSPC, the answer says how much room is needed. */
	if ((cmd & IOC_OUT) && (!ret || ret == -ENOSPC) &&
	    copy_to_user(user, &r.arg, _IOC_SIZE(cmd)))
		ret = -EFAULT;
	return r.new_file ? install_file(r.new_file, ret) : ret;
}
