// SPDX-License-Identifier: GPL-2.0
/* Dispatching ioctls. The tables here say what locks each needs, and who may use it. */
#include <linux/capability.h>
#include <linux/file.h>
#include <linux/nospec.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "ioctl.h"

static int get_front_page(struct am8052_request *r)
{
	r->arg.value = am8052_front_page(&r->am->scene);
	return 0;
}

static int check_page(struct am8052_request *r)
{
	return r->arg.value > AM8052_PAGE_FB ? -EINVAL : 0;
}

/* This may wait for the program in front to answer, so it runs under no lock. */
static int set_front_page(struct am8052_request *r)
{
	return am8052_show_page(r->am, r->arg.value);
}

static int wait(struct am8052_request *r)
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

static int get_counters(struct am8052_request *r)
{
	am8052_read_counters(&r->am->display, &r->arg.counters);
	return 0;
}

/* A window that a daemon of root's opens belongs to no session. */
static int open_window(struct am8052_request *r)
{
	bool machines = r->privileged && !current->signal->tty;
	struct file *owner = am8052_window_open(r->am, &r->arg.window, machines);

	if (IS_ERR(owner))
		return PTR_ERR(owner);
	r->new_file = owner;
	return 0;
}

static int get_window(struct am8052_request *r)
{
	return am8052_window_get(r->screen, &r->arg.window);
}

static int set_window(struct am8052_request *r)
{
	return am8052_window_set(r->screen, &r->arg.window, r->privileged);
}

#define USER		BIT(0)	/* for the terminal's user; see check_permission() */
#define NODE		BIT(1)	/* only for those who could open the tty's node */
#define BOARD		BIT(2)	/* acts on the whole screen, so not from a window */
#define ADMIN		BIT(3)
#define RESIZES		BIT(4)	/* the tty has its new size on return */
#define SLEEPS		BIT(5)	/* @run holds config_lock, but not the board's lock */

/* The handlers run in the order @before, @run, @after. Only @run has locks and a pane. */
static const struct command {
	unsigned int cmd;
	unsigned int flags;
	int (*run)(struct am8052_request *r);
	int (*before)(struct am8052_request *r);
	int (*after)(struct am8052_request *r);
} commands[] = {
	{ AM8052_GET_MODE,	 0,				am8052_get_mode },
	{ AM8052_SET_MODE,	 USER | BOARD | RESIZES,	am8052_set_mode },
	{ AM8052_GET_SCROLL,	 0,				am8052_get_scroll },
	{ AM8052_SET_SCROLL,	 USER,				am8052_set_scroll },
	{ AM8052_GET_PAGE,	 0,				get_front_page },
	{ AM8052_SET_PAGE,	 USER | BOARD,			check_page,
	  .after = set_front_page },
	{ AM8052_READ_TEXT,	 NODE | SLEEPS,			am8052_read_text,
	  .after = am8052_text_to_user },
	{ AM8052_WAIT,		 .after = wait },
	{ AM8052_GET_COUNTERS,	 .after = get_counters },
	{ AM8052_ALLOW_CHECKSUM, ADMIN,				am8052_allow_checksum },
	{ AM8052_GET_PAN,	 0,				am8052_get_pan },
	{ AM8052_SET_PAN,	 USER | BOARD,			am8052_set_pan },
	{ AM8052_GET_CURSOR,	 0,				am8052_get_cursor },
	{ AM8052_SET_CURSOR,	 USER,				am8052_set_cursor },
	{ AM8052_GET_BLINK,	 0,				am8052_get_blink },
	{ AM8052_SET_BLINK,	 USER | BOARD,			am8052_set_blink },
	{ AM8052_GET_PALETTE,	 0,				am8052_get_palette },
	{ AM8052_SET_PALETTE,	 USER | BOARD,			am8052_set_palette },
	{ AM8052_GET_FONT,	 SLEEPS,			am8052_get_font,
	  .after = am8052_font_to_user },
	{ AM8052_SET_FONT,	 USER | BOARD | SLEEPS | RESIZES, am8052_set_font,
	  .before = am8052_font_from_user },
	{ AM8052_SET_GLYPH,	 USER | BOARD | SLEEPS,		am8052_set_glyph },
	{ AM8052_OPEN_WINDOW,	 NODE | BOARD | SLEEPS,		open_window },
	{ AM8052_GET_WINDOW,	 BOARD,				get_window },
	{ AM8052_SET_WINDOW,	 USER | BOARD | RESIZES,	set_window },
	{ AM8052_RESET,		 USER | BOARD | SLEEPS | RESIZES, am8052_reset },
	{ AM8052_READ_CELLS,	 NODE | SLEEPS,			am8052_read_text,
	  .after = am8052_cells_to_user },
	{ AM8052_GET_FALLBACK,	 0,				am8052_get_fallback },
	{ AM8052_SET_FALLBACK,	 ADMIN | BOARD,			am8052_set_fallback,
	  .before = am8052_fallback_from_user },
};

/* The requests of Linux's console that are about the terminal's own font and colours */
static const struct command console_commands[] = {
	{ KDFONTOP,	  SLEEPS, am8052_get_font, .after = am8052_console_font_to_user },
	{ GIO_UNIMAP,	  SLEEPS, am8052_get_font, .after = am8052_unimap_to_user },
	{ GIO_CMAP,	  0, am8052_get_palette, .after = am8052_colour_map_to_user },
	{ PIO_UNIMAPCLR,  USER | BOARD, am8052_clear_unimap },
	{ PIO_UNIMAP,	  USER | BOARD | SLEEPS, am8052_set_unimap, am8052_unimap_from_user },
	{ PIO_CMAP,	  USER | BOARD, am8052_set_palette, am8052_colour_map_from_user },
}, set_console_font = {
	KDFONTOP, USER | BOARD | SLEEPS | RESIZES, am8052_set_console_font,
	am8052_console_font_from_user,
};

static const struct command *find_command(unsigned int cmd, const void __user *user)
{
	const struct command *command;

	if (_IOC_TYPE(cmd) == AM8052_IOC_MAGIC && _IOC_NR(cmd) < ARRAY_SIZE(commands)) {
		command = &commands[array_index_nospec(_IOC_NR(cmd), ARRAY_SIZE(commands))];
		return command->cmd == cmd ? command : NULL;
	}
	if (cmd == KDFONTOP && am8052_font_op_sets(user))
		return &set_console_font;
	for (int i = 0; i < ARRAY_SIZE(console_commands); i++)
		if (console_commands[i].cmd == cmd)
			return &console_commands[i];
	return NULL;
}

/*
 * USER allows whoever has the tty as controlling terminal, as on a virtual terminal, or
 * could open its device node. NODE allows only the latter. It guards the requests that
 * read the screen or take the keys, because a program run through su keeps the
 * controlling terminal of the user who ran su.
 */
static int check_permission(const struct command *command, struct am8052_request *r,
			    struct tty_struct *tty)
{
	if ((command->flags & ADMIN) && !capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!(command->flags & (USER | NODE)))
		return 0;
	r->privileged = ns_capable_noaudit(&init_user_ns, CAP_SYS_TTY_CONFIG);
	if (r->privileged || ((command->flags & USER) && current->signal->tty == tty))
		return 0;
	return am8052_may_open_node(tty) ? 0 : -EPERM;
}

static void flush_sizes(struct am8052_screen *screen)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(screen, pane)
		flush_work(&pane->port->work);
}

static int run_on_pane(const struct command *command, struct am8052_request *r)
{
	unsigned long flags;
	int ret;

	r->pane = r->port->pane;
	if (!r->pane)
		return -EIO;
	r->screen = r->pane->screen;
	if ((command->flags & BOARD) && am8052_is_window(r->pane))
		return -EPERM;
	if ((command->flags & (USER | NODE)) && !r->privileged && !am8052_is_window(r->pane))
		r->am->session.configured = true;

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

static int run(const struct command *command, struct am8052_request *r, struct tty_struct *tty)
{
	int ret = command->before ? command->before(r) : 0;

	if (!ret && command->run) {
		if (mutex_lock_interruptible(&r->am->config_lock))
			return -ERESTARTSYS;
		/* Check again: a caller can stall in a page fault until the next user logs in. */
		ret = check_permission(command, r, tty) ?: run_on_pane(command, r);
		mutex_unlock(&r->am->config_lock);
	}
	return ret || !command->after ? ret : command->after(r);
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

int am8052_ioctl(struct tty_struct *tty, unsigned int cmd, void __user *user)
{
	struct am8052_port *port = am8052_port_of(tty);
	struct am8052_request r = { .am = port->am, .port = port, .user = user };
	const struct command *command = find_command(cmd, user);
	int ret;

	am8052_session_check(tty);
	if (!command)
		return -ENOIOCTLCMD;
	ret = check_permission(command, &r, tty);
	if (ret)
		return ret;

	memset(&r.arg, 0, sizeof(r.arg));
	if ((cmd & IOC_IN) && copy_from_user(&r.arg, user, _IOC_SIZE(cmd)))
		return -EFAULT;
	ret = run(command, &r, tty);
	kvfree(r.buffer);
	/* With ENOSPC, the answer says how much room is needed. */
	if ((cmd & IOC_OUT) && (!ret || ret == -ENOSPC) &&
	    copy_to_user(user, &r.arg, _IOC_SIZE(cmd)))
		ret = -EFAULT;
	return r.new_file ? install_file(r.new_file, ret) : ret;
}
