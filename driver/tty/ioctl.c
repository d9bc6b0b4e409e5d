// SPDX-License-Identifier: GPL-2.0
/* Dispatching ioctls. The table here gives each one's handlers, and who may use it. */
#include <linux/capability.h>
#include <linux/compat.h>
#include <linux/file.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "ioctl.h"

static int get_front_page(struct am8052_request *r)
{
	r->arg.value = am8052_seat_is_on_page_tty(r->terminal->seat) ? AM8052_PAGE_TTY :
								       AM8052_PAGE_FB;
	return 0;
}

/* AM8052_PAGE_FB is the framebuffer's picture or an ordinary VT, whichever was seen last. */
static int show_picture(struct am8052_request *r)
{
	if (r->arg.value > AM8052_PAGE_FB)
		return am8052_refuse(-EINVAL, "the page is unknown");
	r->shown = r->arg.value == AM8052_PAGE_FB &&
		   (am8052_fb_is_latest(r->terminal->fb) ||
		    !am8052_seat_shows_vts(r->terminal->seat));
	if (r->shown)
		am8052_fb_show(r->terminal->fb);
	return 0;
}

/* This may wait for the program in front to answer, so it runs under no lock. */
static int switch_page(struct am8052_request *r)
{
	if (r->arg.value == AM8052_PAGE_TTY)
		return am8052_seat_show_terminal(r->terminal->seat);
	return r->shown ? 0 : am8052_seat_show_last_vt(r->terminal->seat);
}

static int wait(struct am8052_request *r)
{
	u32 ms = r->arg.wait.timeout_ms;
	long timeout = ms ? msecs_to_jiffies(min_t(u32, ms, INT_MAX)) : MAX_SCHEDULE_TIMEOUT;

	switch (r->arg.wait.event) {
	case AM8052_WAIT_FRAME:
		return am8052_wait_frame(r->scene->core, timeout);
	case AM8052_WAIT_REST:
		return am8052_output_wait_rest(r->terminal, r->port, timeout);
	default:
		return am8052_refuse(-EINVAL, "the event is unknown");
	}
}

static int get_counters(struct am8052_request *r)
{
	am8052_display_read_counters(r->scene->display, &r->arg.counters);
	return 0;
}

static int get_bus_load(struct am8052_request *r)
{
	r->arg.value = am8052_read_bus_load(r->scene->core);
	return 0;
}

/* What a daemon of root's opens belongs to no session. */
static bool outlasts_sessions(const struct am8052_request *r)
{
	return r->privileged && !current->signal->tty;
}

static int prepare_chip(struct am8052_request *r)
{
	struct file *file;

	if (r->arg.value)
		return am8052_refuse(-EINVAL, "a flag is unknown");
	file = am8052_program_open(r->terminal->programs);
	if (IS_ERR(file))
		return PTR_ERR(file);
	r->chip = file;
	return 0;
}

static int give_chip(struct am8052_request *r)
{
	/* The logout of a session that has left no trace is not announced. */
	if (!outlasts_sessions(r))
		am8052_session_used(r->terminal);
	am8052_program_start(r->chip, am8052_seat_vt(r->terminal->seat), outlasts_sessions(r));
	return 0;
}

static int chip_to_user(struct am8052_request *r)
{
	int fd = get_unused_fd_flags(O_CLOEXEC);

	if (fd >= 0)
		fd_install(fd, get_file(r->chip));
	return fd;
}

static int open_clipboard(struct am8052_request *r)
{
	if (r->arg.value)
		return am8052_refuse(-EINVAL, "a flag is unknown");
	return am8052_seat_open_clipboard(r->terminal->seat);
}

static int prepare_window(struct am8052_request *r)
{
	return am8052_window_prepare(r->terminal, &r->window, &r->arg.window, outlasts_sessions(r));
}

static int open_window(struct am8052_request *r)
{
	return am8052_window_open(r->terminal, &r->window, &r->arg.window);
}

static int get_window(struct am8052_request *r)
{
	return am8052_window_get(&r->scene->terminal, &r->arg.window);
}

static int prepare_move(struct am8052_request *r)
{
	return am8052_resize_prepare_window(&r->resize, &r->scene->terminal, &r->arg.window,
					    r->privileged);
}

static int set_window(struct am8052_request *r)
{
	return am8052_window_set(&r->scene->terminal, &r->arg.window, r->privileged, &r->resize);
}

#define USER		BIT(0)	/* for the terminal's user; see check_permission() */
#define NODE		BIT(1)	/* only for those who could open the tty's node */
#define BOARD		BIT(2)	/* acts on the whole screen, so not from a window */
#define ADMIN		BIT(3)
#define RESIZES		BIT(4)	/* the tty has its new size on return */

#define REQUEST(cmd, ...)	{ #cmd, cmd, __VA_ARGS__ }

/* The handlers run in the order @before, @run, @after. Only @run has locks and a pane. */
static const struct command {
	const char *name;
	unsigned int cmd;
	unsigned int flags;
	int (*run)(struct am8052_request *r);
	int (*before)(struct am8052_request *r);
	int (*after)(struct am8052_request *r);
} commands[] = {
	REQUEST(AM8052_GET_MODE,	0,		am8052_get_mode),
	REQUEST(AM8052_SET_MODE,	USER | BOARD | RESIZES, am8052_set_mode,
		.before = am8052_prepare_mode),
	REQUEST(AM8052_GET_SCROLL,	0,		am8052_get_scroll),
	REQUEST(AM8052_SET_SCROLL,	USER,		am8052_set_scroll),
	REQUEST(AM8052_GET_PAGE,	0,		get_front_page),
	REQUEST(AM8052_SET_PAGE,	USER | BOARD,	show_picture, .after = switch_page),
	REQUEST(AM8052_READ_TEXT,	NODE,		am8052_read_text,
		.before = am8052_prepare_text, .after = am8052_text_to_user),
	REQUEST(AM8052_WAIT,		0,		.after = wait),
	REQUEST(AM8052_GET_COUNTERS,	0,		.after = get_counters),
	REQUEST(AM8052_ALLOW_CHECKSUM,	ADMIN,		am8052_allow_checksum),
	REQUEST(AM8052_GET_PAN,		0,		am8052_get_pan),
	REQUEST(AM8052_SET_PAN,		USER | BOARD,	am8052_set_pan),
	REQUEST(AM8052_GET_CURSOR,	0,		am8052_get_cursor),
	REQUEST(AM8052_SET_CURSOR,	USER,		am8052_set_cursor),
	REQUEST(AM8052_GET_BLINK,	0,		am8052_get_blink),
	REQUEST(AM8052_SET_BLINK,	USER | BOARD,	am8052_set_blink),
	REQUEST(AM8052_GET_PALETTE,	0,		am8052_get_palette),
	REQUEST(AM8052_SET_PALETTE,	USER | BOARD,	am8052_set_palette),
	REQUEST(AM8052_GET_FONT,	0,		am8052_get_font,
		.after = am8052_font_to_user),
	REQUEST(AM8052_SET_FONT,	USER | BOARD | RESIZES, am8052_set_font,
		.before = am8052_font_from_user),
	REQUEST(AM8052_SET_GLYPH,	USER | BOARD,	am8052_set_glyph,
		.before = am8052_prepare_glyph),
	REQUEST(AM8052_OPEN_WINDOW,	NODE | BOARD,	open_window, .before = prepare_window),
	REQUEST(AM8052_GET_WINDOW,	BOARD,		get_window),
	REQUEST(AM8052_SET_WINDOW,	USER | BOARD | RESIZES, set_window, .before = prepare_move),
	REQUEST(AM8052_RESET,		USER | BOARD | RESIZES, am8052_reset,
		.before = am8052_prepare_reset),
	REQUEST(AM8052_READ_CELLS,	NODE,		am8052_read_text,
		.before = am8052_prepare_text, .after = am8052_cells_to_user),
	REQUEST(AM8052_GET_FALLBACK,	0,		am8052_get_fallback),
	REQUEST(AM8052_SET_FALLBACK,	ADMIN | BOARD,	am8052_set_fallback,
		.before = am8052_fallback_from_user),
	REQUEST(AM8052_READ_HISTORY,	NODE,		am8052_read_history,
		.before = am8052_prepare_history, .after = am8052_history_to_user),
	REQUEST(AM8052_GET_BUS_LOAD,	0,		.after = get_bus_load),
	REQUEST(AM8052_OPEN_CHIP,	USER | BOARD,	give_chip,
		.before = prepare_chip, .after = chip_to_user),
	REQUEST(AM8052_GET_FOLLOW,	0,		am8052_get_follow),
	REQUEST(AM8052_SET_FOLLOW,	USER | BOARD | RESIZES, am8052_set_follow),
	REQUEST(AM8052_OPEN_CLIPBOARD,	ADMIN | BOARD,	.after = open_clipboard),

	/* The requests of Linux's console that are about the terminal's own font and colours */
	REQUEST(KDFONTOP,	0,		am8052_get_font,
		.after = am8052_console_font_to_user),
	REQUEST(GIO_UNIMAP,	0,		am8052_get_unimap, .after = am8052_unimap_to_user),
	REQUEST(GIO_CMAP,	0,		am8052_get_palette,
		.after = am8052_colour_map_to_user),
	REQUEST(PIO_UNIMAPCLR,	USER | BOARD,	am8052_clear_unimap),
	REQUEST(PIO_UNIMAP,	USER | BOARD,	am8052_set_unimap,
		.before = am8052_unimap_from_user),
	REQUEST(PIO_CMAP,	USER | BOARD,	am8052_set_palette,
		.before = am8052_colour_map_from_user),
};

static const struct command set_console_font =
	REQUEST(KDFONTOP, USER | BOARD | RESIZES, am8052_set_console_font,
		.before = am8052_console_font_from_user);

static const struct command *find_command(unsigned int cmd, const void __user *user)
{
	if (cmd == KDFONTOP && am8052_font_op_sets(user))
		return &set_console_font;
	for (int i = 0; i < ARRAY_SIZE(commands); i++)
		if (commands[i].cmd == cmd)
			return &commands[i];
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
		return am8052_refuse(-EPERM, "it needs CAP_SYS_ADMIN");
	if ((command->flags & BOARD) && r->port->is_window)
		return am8052_refuse(-EPERM, "it acts on the whole screen, and this is a window");
	if (!(command->flags & (USER | NODE)) || r->privileged ||
	    ((command->flags & USER) && current->signal->tty == tty) || am8052_may_open_node(tty))
		return 0;
	return am8052_refuse(-EPERM, "the caller may not open the tty's node");
}

/* Under config_lock */
static int run_on_pane(const struct command *command, struct am8052_request *r)
{
	CLASS(am8052_bound, bound)(r->port);

	if (!bound.pane || r->port->terminal != r->terminal)
		return am8052_refuse(-EIO, "the window or the board has gone");
	if (r->basis && r->basis != r->scene->terminal.face)
		return restart_syscall();
	if ((command->flags & (USER | NODE)) && !r->privileged && !r->port->is_window)
		am8052_session_configured(r->terminal);
	r->pane = bound.pane;
	return command->run(r);
}

/* Under config_lock. A port outlives its pane, so the list stays good afterwards. */
static int list_ports(struct am8052_screen *screen, struct am8052_port *ports[AM8052_PANES])
{
	struct am8052_pane *pane;
	int count = 0;

	am8052_for_each_pane(screen, pane)
		ports[count++] = pane->port;
	return count;
}

static int run_locked(const struct command *command, struct am8052_request *r,
		      struct tty_struct *tty)
{
	struct am8052_port *resized[AM8052_PANES];
	int ret, count = 0;

	if (mutex_lock_interruptible(&r->terminal->config_lock))
		return -ERESTARTSYS;
	/* Check again: a caller can stall in a page fault until the next user logs in. */
	ret = check_permission(command, r, tty) ?: run_on_pane(command, r);
	am8052_resize_finish(&r->resize);
	if (!ret && (command->flags & RESIZES))
		count = list_ports(&r->scene->terminal, resized);
	mutex_unlock(&r->terminal->config_lock);

	if (count)
		am8052_terminal_fit_now(r->terminal);
	/* Resizing a tty takes winsize_mutex, which TIOCGWINSZ holds through a page fault. */
	for (int i = 0; i < count; i++)
		flush_work(&resized[i]->work);
	return ret;
}

static int run(const struct command *command, struct am8052_request *r, struct tty_struct *tty)
{
	unsigned int cmd = command->cmd;
	int ret = check_permission(command, r, tty);

	if (ret)
		return ret;
	if ((cmd & IOC_IN) && copy_from_user(&r->arg, r->user, _IOC_SIZE(cmd)))
		return -EFAULT;
	if (command->before)
		ret = command->before(r);
	if (!ret && command->run)
		ret = run_locked(command, r, tty);
	if (!ret && command->after)
		ret = command->after(r);
	/* With ENOSPC, the answer says how much room is needed. */
	if ((cmd & IOC_OUT) && (!ret || ret == -ENOSPC) &&
	    copy_to_user(r->user, &r->arg, _IOC_SIZE(cmd)))
		return -EFAULT;
	return ret;
}

static int own_ioctl(const struct command *command, struct am8052_request *r,
		     struct tty_struct *tty)
{
	int ret;

	/* An initializer may leave part of a union unset, which would leak stack to user space. */
	memset(&r->arg, 0, sizeof(r->arg));
	ret = run(command, r, tty);
	am8052_resize_finish(&r->resize);
	am8052_typeface_put(r->face);
	am8052_typeface_put(r->basis);
	kvfree(r->buffer);
	if (r->chip)
		fput(r->chip);
	return command->cmd == AM8052_OPEN_WINDOW ? am8052_window_finish(&r->window, ret) : ret;
}

/* What an ordinary user does to the terminal's VT is undone when the session ends. */
static long vt_ioctl_on_seat(struct am8052_request *r, struct tty_struct *tty, unsigned int cmd,
			     unsigned long arg)
{
	long ret;

	if (!r->privileged && current->signal->tty == tty) {
		guard(am8052)(r->scene->core);
		am8052_session_used(r->terminal);
	}
	ret = am8052_seat_ioctl(r->terminal->seat, tty, cmd, arg,
				r->privileged || am8052_may_open_node(tty));
	if (cmd == VT_SETMODE && !ret && READ_ONCE(r->scene->terminal.locked))
		am8052_input_discard(tty);
	return ret;
}

/* For programs of either word size */
long am8052_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct am8052_port *port = am8052_port_of(tty);
	struct am8052_terminal *terminal __free(am8052_terminal) = am8052_port_get_terminal(port);
	void __user *user = in_compat_syscall() ? compat_ptr(arg) : (void __user *)arg;
	struct am8052_request r = { .terminal = terminal, .port = port, .user = user };
	const struct command *command = find_command(cmd, user);
	long ret;

	if (terminal && !port->is_window)
		am8052_session_check(terminal, tty);
	if (!command && (port->is_window || !am8052_seat_knows_ioctl(cmd))) {
		if (_IOC_TYPE(cmd) == AM8052_IOC_MAGIC)
			return am8052_refuse(-ENOIOCTLCMD, "request %#x is unknown", cmd);
		return -ENOIOCTLCMD;
	}
	if (!terminal)
		return am8052_refuse(-EIO, "the window or the board has gone");

	r.scene = terminal->scene;
	r.privileged = ns_capable_noaudit(&init_user_ns, CAP_SYS_TTY_CONFIG);
	ret = command ? own_ioctl(command, &r, tty) : vt_ioctl_on_seat(&r, tty, cmd, arg);
	if (ret < 0)
		return am8052_refuse(ret, "%s on %s, by %s: %pe",
				     command ? command->name : "a VT's request", tty_name(tty),
				     current->comm, ERR_PTR(ret));
	return ret;
}
