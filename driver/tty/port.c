// SPDX-License-Identifier: GPL-2.0
/* The tty numbers, their binding to panes, and what a pane tells its tty */
#include "internal.h"

#define TTY_NUMBERS	64

#define BELL_HZ		750
#define BELL_LENGTH	(HZ / 8)
#define FLASH_LENGTH	(HZ / 10)

static struct tty_driver *driver;

/* Whoever has set a number's bit may make its port, and bind it. */
static DECLARE_BITMAP(taken, TTY_NUMBERS);
static struct am8052_port *ports[TTY_NUMBERS];

struct tty_driver *am8052_tty_driver(void)
{
	return driver;
}

/* NULL if the number has never been used */
struct am8052_port *am8052_port_by_number(unsigned int number)
{
	/* Pairs with the release in make_port(). */
	return smp_load_acquire(&ports[number]);
}

/* The port may go to another board at any time, until the lock of its present one is held. */
struct am8052_bound am8052_port_lock(struct am8052_port *port)
{
	struct am8052_terminal *terminal;
	unsigned long flags;

	guard(rcu)();
	terminal = READ_ONCE(port->terminal);
	if (!terminal)
		return (struct am8052_bound) { };
	flags = am8052_lock(terminal->scene->core);
	if (READ_ONCE(port->terminal) == terminal)
		return (struct am8052_bound) { port->pane, flags };
	am8052_unlock(terminal->scene->core, flags);
	return (struct am8052_bound) { };
}

/* NULL if the port is not bound. Give it back with am8052_terminal_put(). */
struct am8052_terminal *am8052_port_get_terminal(struct am8052_port *port)
{
	CLASS(am8052_bound, bound)(port);

	if (!bound.pane)
		return NULL;
	am8052_scene_get(port->terminal->scene);
	return port->terminal;
}

void am8052_port_bell(struct am8052_pane *pane)
{
	if (pane->port) {
		pane->port->bell = true;
		am8052_port_queue_work(pane->port);
	}
}

void am8052_port_flash(struct am8052_pane *pane)
{
	if (pane->port)
		schedule_delayed_work(&pane->port->flash_end, FLASH_LENGTH);
}

/* Under the board's lock. Has the worker give the tty its pane's size. */
void am8052_port_restore_size(struct am8052_port *port)
{
	port->size_changed = true;
	port->size_by_hand = false;
	am8052_port_queue_work(port);
}

/* TIOCSWINSZ. While the tty has a size that is not its pane's, the display changes neither. */
int am8052_port_resize(struct tty_struct *tty, struct winsize *size)
{
	struct am8052_port *port = am8052_port_of(tty);
	int ret = tty_do_resize(tty, size);

	CLASS(am8052_bound, bound)(port);
	if (bound.pane) {
		port->size_by_hand = size->ws_col != port->size.ws_col ||
				     size->ws_row != port->size.ws_row;
		am8052_scene_refit(bound.pane->screen->scene);
	}
	return ret;
}

/* A size that stty has set stays until the real one changes. */
void am8052_port_resized(struct am8052_pane *pane)
{
	struct am8052_port *port = pane->port;
	struct winsize size = {
		.ws_row = pane->term.rows,
		.ws_col = pane->term.cols,
		.ws_xpixel = pane->term.cols * pane->screen->face->width,
		.ws_ypixel = pane->term.rows * pane->screen->face->height,
	};

	if (port && memcmp(&size, &port->size, sizeof(size))) {
		port->size = size;
		am8052_port_restore_size(port);
	}
}

static void forget_size(struct am8052_port *port)
{
	CLASS(am8052_bound, bound)(port);

	if (bound.pane) {
		am8052_port_restore_size(port);
		am8052_scene_refit(bound.pane->screen->scene);
	}
}

/* Undoes any size that stty has set. */
void am8052_port_forget_size(struct am8052_port *port)
{
	forget_size(port);
	flush_work(&port->work);
}

struct errands {
	bool bell, resize;
	struct winsize size;
};

static struct errands take_errands(struct am8052_port *port)
{
	struct errands errands = { };

	CLASS(am8052_bound, bound)(port);
	if (bound.pane) {
		errands = (struct errands) { port->bell, port->size_changed, port->size };
		port->bell = false;
		port->size_changed = false;
	}
	return errands;
}

/* Does what cannot be done under the board's lock: long output, the bell and resizing the tty. */
static void port_work(struct work_struct *work)
{
	struct am8052_port *port = container_of(work, struct am8052_port, work);
	struct tty_struct *tty __free(tty_ref) = NULL;
	struct errands errands;

	am8052_output_drain(port);
	errands = take_errands(port);
	if (errands.bell)
		kd_mksound(BELL_HZ, BELL_LENGTH);

	tty = tty_port_tty_get(&port->port);
	if (!tty)
		return;
	if (errands.resize)
		tty_do_resize(tty, &errands.size);
	tty_wakeup(tty);
}

static void end_flash(struct work_struct *work)
{
	CLASS(am8052_bound, bound)(container_of(work, struct am8052_port, flash_end.work));

	if (bound.pane) {
		term_end_flash(&bound.pane->term);
		am8052_display_touch(bound.pane->screen);
	}
}

static void hang_up(struct work_struct *work)
{
	struct am8052_port *port = container_of(work, struct am8052_port, hangup);
	struct tty_struct *tty __free(tty_ref) = tty_port_tty_get(&port->port);

	if (tty)
		tty_vhangup(tty);
}

/* A new pane's tty gets the default termios. The tty layer would restore the last pane's. */
int am8052_port_install(struct am8052_port *port, struct tty_struct *tty)
{
	int ret = tty_port_install(&port->port, driver, tty);

	if (ret)
		return ret;
	if (!READ_ONCE(port->opened_before))
		tty->termios = driver->init_termios;
	/* Otherwise a write would come in chunks of 2 KiB, with frames between them. */
	set_bit(TTY_NO_WRITE_SPLIT, &tty->flags);
	am8052_output_set_stopped(port, false);
	WRITE_ONCE(port->has_tty, true);
	return 0;
}

void am8052_port_uninstall(struct tty_struct *tty)
{
	WRITE_ONCE(am8052_port_of(tty)->has_tty, false);
}

/* The first open, or the first after a hangup */
static int activate(struct tty_port *tty_port, struct tty_struct *tty)
{
	struct am8052_port *port = am8052_port_of(tty);

	if (!READ_ONCE(port->terminal))
		return -ENODEV;
	WRITE_ONCE(port->opened_before, true);
	am8052_output_expect_echo(port, false);
	am8052_port_forget_size(port);
	return 0;
}

static const struct tty_port_operations port_ops = {
	.activate = activate,
};

static struct am8052_port *make_port(unsigned int number)
{
	struct am8052_port *port = kzalloc_obj(*port);

	if (!port)
		return NULL;
	tty_port_init(&port->port);
	port->port.ops = &port_ops;
	port->number = number;
	INIT_WORK(&port->work, port_work);
	INIT_WORK(&port->hangup, hang_up);
	INIT_DELAYED_WORK(&port->flash_end, end_flash);
	am8052_input_init(&port->input);
	am8052_output_init(&port->output);
	am8052_node_init(&port->node);
	/* An open may look the port up at any time. */
	smp_store_release(&ports[number], port);
	return port;
}

/* NULL if no number is free. A window never gets 0, which in ioctls means no window. */
static struct am8052_port *take_lowest(bool window, bool even_if_open)
{
	for (unsigned int number = window; number < TTY_NUMBERS; number++) {
		struct am8052_port *port = am8052_port_by_number(number);

		if (window && port && port->was_terminal)
			continue;
		if (!even_if_open && port && READ_ONCE(port->has_tty))
			continue;
		if (test_and_set_bit_lock(number, taken))
			continue;
		port = ports[number] ?: make_port(number);
		if (!port) {
			clear_bit_unlock(number, taken);
			return ERR_PTR(-ENOMEM);
		}
		/* Finish the hangup, or a file open on the last pane could use the next. */
		flush_work(&port->hangup);
		port->is_window = window;
		port->was_terminal |= !window;
		WRITE_ONCE(port->opened_before, false);
		return port;
	}
	return NULL;
}

/*
 * A window prefers a number that no hung-up file has open. If there is none it takes any, or a
 * user could keep files open on them all and leave the next user no windows. A terminal takes
 * the lowest number either way, so that it keeps its name when the board is plugged in again.
 */
struct am8052_port *am8052_port_take(bool window)
{
	return take_lowest(window, !window) ?: take_lowest(window, true) ?:
	       ERR_PTR(am8052_refuse(-ENOSPC, "all %d tty numbers are taken", TTY_NUMBERS));
}

/* This and the next are under the board's lock. */
void am8052_port_bind(struct am8052_port *port, struct am8052_terminal *terminal,
		      struct am8052_pane *pane)
{
	port->pane = pane;
	port->size = (struct winsize) { };
	am8052_output_start(port);
	WRITE_ONCE(port->terminal, terminal);
	am8052_pane_set_port(pane, port, port->number);
	am8052_port_resized(pane);
}

void am8052_port_unbind(struct am8052_port *port)
{
	am8052_pane_set_port(port->pane, NULL, 0);
	WRITE_ONCE(port->terminal, NULL);
	port->pane = NULL;
}

/*
 * Frees the number of a port that is not bound. A worker hangs the tty up, because the caller
 * may be in the hangup of another tty, and two of their locks cannot be held at once.
 */
void am8052_port_give_back(struct am8052_port *port)
{
	am8052_node_remove(port);
	cancel_delayed_work_sync(&port->flash_end);
	am8052_input_free(&port->input);
	schedule_work(&port->hangup);
	clear_bit_unlock(port->number, taken);
}

int am8052_ttys_init(const struct tty_operations *ops)
{
	int ret;

	/*
	 * Windows make their own nodes, and DYNAMIC_ALLOC lets every number be opened without
	 * tty_register_device(). It also leaves out the table of ports, which the tty
	 * layer would need to give them a work queue of their own.
	 */
	driver = tty_alloc_driver(TTY_NUMBERS, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV |
					       TTY_DRIVER_DYNAMIC_ALLOC | TTY_DRIVER_NO_WORKQUEUE);
	if (IS_ERR(driver))
		return PTR_ERR(driver);
	driver->driver_name = KBUILD_MODNAME;
	driver->name = "ttyCRT";
	driver->type = TTY_DRIVER_TYPE_CONSOLE;
	driver->init_termios = tty_std_termios;
	driver->init_termios.c_iflag |= IUTF8;
	tty_set_operations(driver, ops);

	ret = am8052_nodes_init(driver);
	if (ret)
		tty_driver_kref_put(driver);
	return ret;
}

void am8052_ttys_exit(void)
{
	am8052_nodes_exit(driver);
	for (int number = 0; number < TTY_NUMBERS; number++) {
		struct am8052_port *port = ports[number];

		if (!port)
			continue;
		cancel_work_sync(&port->hangup);
		cancel_work_sync(&port->work);
		tty_port_destroy(&port->port);
		kfree(port);
	}
	tty_driver_kref_put(driver);
}
