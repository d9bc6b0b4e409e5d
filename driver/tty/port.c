// SPDX-License-Identifier: GPL-2.0
/* The lines of /dev/ttyCRT*: one for each board's terminal, and one for each window */
#include <linux/slab.h>
#include <linux/tty_flip.h>
#include <linux/vt_kern.h>
#include <linux/xarray.h>

#include "../board.h"

#define TTY_LINES	64

#define BELL_HZ		750
#define BELL_LENGTH	(HZ / 8)
#define FLASH_LENGTH	(HZ / 10)

static struct tty_driver *driver;

/* A line stays taken until its last user is gone, so an old file never reaches a new pane. */
static DEFINE_XARRAY_ALLOC(ports);

bool am8052_tty_is_ours(const struct tty_struct *tty)
{
	return tty && tty->driver == driver;
}

struct tty_driver *am8052_tty_driver(void)
{
	return driver;
}

/* NULL if the line is free. Give it back with tty_port_put(). */
struct am8052_port *am8052_port_get(unsigned int line)
{
	struct am8052_port *port;

	xa_lock(&ports);
	port = xa_load(&ports, line);
	if (port && !tty_port_get(&port->port))
		port = NULL;
	xa_unlock(&ports);
	return port;
}

/* Under the board's lock. NULL if nobody has it open. Give it back with tty_kref_put(). */
struct tty_struct *am8052_pane_tty(struct am8052_pane *pane)
{
	return pane->port ? tty_port_tty_get(&pane->port->port) : NULL;
}

/* Keys and replies. The board's lock keeps them to one producer at a time. */
void am8052_port_input(struct am8052_pane *pane, const u8 *bytes, size_t len)
{
	struct am8052_port *port = pane->port;

	am8052_assert_locked(pane->screen->scene->chip);
	if (!port || !tty_port_initialized(&port->port))
		return;
	tty_insert_flip_string(&port->port, bytes, len);
	tty_flip_buffer_push(&port->port);
}

/* This and the next two are under the lock. */
void am8052_port_bell(struct am8052_pane *pane)
{
	atomic_set(&pane->port->bell, 1);
	schedule_work(&pane->port->work);
}

void am8052_port_flash(struct am8052_pane *pane)
{
	schedule_delayed_work(&pane->port->flash_end, FLASH_LENGTH);
}

void am8052_port_resized(struct am8052_pane *pane)
{
	if (pane->port)
		schedule_work(&pane->port->work);
}

/* Returns false if the pane has gone. */
bool am8052_port_size(struct am8052_port *port, struct winsize *size)
{
	unsigned long flags = am8052_lock(&port->am->chip);
	const struct am8052_pane *pane = port->pane;

	if (pane) {
		size->ws_col = pane->term.cols;
		size->ws_row = pane->term.rows;
		size->ws_xpixel = size->ws_col * pane->screen->face->width;
		size->ws_ypixel = size->ws_row * pane->screen->face->height;
	}
	am8052_unlock(&port->am->chip, flags);
	return pane;
}

/* What cannot be done under the board's lock */
static void port_work(struct work_struct *work)
{
	struct am8052_port *port = container_of(work, struct am8052_port, work);
	struct tty_struct *tty = tty_port_tty_get(&port->port);
	struct winsize size;

	am8052_port_drain(port);
	if (atomic_xchg(&port->bell, 0))
		kd_mksound(BELL_HZ, BELL_LENGTH);
	if (!tty)
		return;

	/* A size that stty has set stays until the real one changes. */
	if (am8052_port_size(port, &size) && memcmp(&size, &port->size, sizeof(size))) {
		port->size = size;
		tty_do_resize(tty, &size);
	}
	tty_wakeup(tty);
	tty_kref_put(tty);
}

/* Undoes any size that stty has set. */
void am8052_port_forget_size(struct am8052_port *port)
{
	struct tty_struct *tty = tty_port_tty_get(&port->port);
	struct winsize size;

	if (tty && am8052_port_size(port, &size))
		tty_do_resize(tty, &size);
	tty_kref_put(tty);
}

static void end_flash(struct work_struct *work)
{
	struct am8052_port *port = container_of(work, struct am8052_port, flash_end.work);
	unsigned long flags = am8052_lock(&port->am->chip);

	if (port->pane) {
		term_end_flash(&port->pane->term);
		am8052_display_touch(port->pane->screen);
	}
	am8052_unlock(&port->am->chip, flags);
}

static int port_activate(struct tty_port *tty_port, struct tty_struct *tty)
{
	return READ_ONCE(container_of(tty_port, struct am8052_port, port)->pane) ? 0 : -ENODEV;
}

static void port_destruct(struct tty_port *tty_port)
{
	struct am8052_port *port = container_of(tty_port, struct am8052_port, port);

	if (xa_load(&ports, port->line) == port)
		xa_erase(&ports, port->line);
	am8052_put(port->am);
	kfree(port);
}

static const struct tty_port_operations port_ops = {
	.activate = port_activate,
	.destruct = port_destruct,
};

static char *window_devnode(AM8052_DEVNODE_CONST struct device *dev, umode_t *mode, kuid_t *uid,
			    kgid_t *gid)
{
	const struct am8052_port *port = dev_get_drvdata(dev);

	if (uid)
		*uid = port->owner;
	return NULL;
}

static void window_device_release(struct device *dev)
{
	kfree(dev);
}

static const struct device_type window_type = {
	.name = "window",
	.devnode = window_devnode,
	.release = window_device_release,
};

static struct class window_class = {
	.name = KBUILD_MODNAME,
};

/* The tty class cannot give a node an owner, so windows have a class of their own. */
static struct device *add_window_device(struct am8052_port *port)
{
	struct device *dev = kzalloc_obj(*dev);
	int ret;

	if (!dev)
		return ERR_PTR(-ENOMEM);
	device_initialize(dev);
	dev->class = &window_class;
	dev->type = &window_type;
	dev->parent = &port->am->chip.pdev->dev;
	dev->devt = MKDEV(driver->major, driver->minor_start + port->line);
	dev_set_drvdata(dev, port);

	ret = dev_set_name(dev, AM8052_TTY_NAME "%u", port->line) ?: device_add(dev);
	if (ret) {
		put_device(dev);
		return ERR_PTR(ret);
	}
	return dev;
}

/* The tty can be opened once the pane has been attached. */
struct am8052_port *am8052_port_add(struct am8052_pane *pane, bool window)
{
	struct am8052_port *port = kzalloc_obj(*port, GFP_KERNEL_ACCOUNT);
	struct am8052 *am = am8052_of_chip(pane->screen->scene->chip);
	int ret;

	if (!port)
		return ERR_PTR(-ENOMEM);
	tty_port_init(&port->port);
	port->port.ops = &port_ops;
	port->owner = pane->owner;
	port->is_window = window;
	port->am = am;
	am8052_get(am);
	INIT_WORK(&port->work, port_work);
	INIT_DELAYED_WORK(&port->flash_end, end_flash);
	INIT_KFIFO(port->output);
	am8052_write_watch_init(&port->watch, &am->chip, &port->pane);
	if (!window)
		port->pane = pane;

	ret = xa_alloc(&ports, &port->line, port, XA_LIMIT(0, TTY_LINES - 1), GFP_KERNEL);
	if (ret) {
		tty_port_put(&port->port);
		return ERR_PTR(ret == -EBUSY ? -ENOSPC : ret);
	}
	pane->port = port;
	pane->line = port->line;
	port->dev = window ? add_window_device(port)
			   : tty_register_device(driver, port->line, &am->chip.pdev->dev);
	if (IS_ERR(port->dev)) {
		ret = PTR_ERR(port->dev);
		am8052_port_remove(port);
		return ERR_PTR(ret);
	}
	return port;
}

/* Hangs the tty up. Its pane may be freed afterwards. */
void am8052_port_remove(struct am8052_port *port)
{
	struct am8052_pane *pane = port->pane;
	unsigned long flags = am8052_lock(&port->am->chip);
	struct tty_struct *tty;

	port->pane = NULL;
	if (pane)
		pane->port = NULL;
	am8052_unlock(&port->am->chip, flags);

	if (!IS_ERR(port->dev))
		device_unregister(port->dev);
	tty = tty_port_tty_get(&port->port);
	if (tty) {
		tty_hangup(tty);
		tty_kref_put(tty);
	}
	cancel_work_sync(&port->work);
	cancel_delayed_work_sync(&port->flash_end);
	tty_port_put(&port->port);
}

int am8052_ports_init(const struct tty_operations *ops)
{
	int ret;

	/*
	 * Windows make their own nodes, and DYNAMIC_ALLOC lets every line be opened without
	 * tty_register_device(). It also leaves out the table of ports, which the tty
	 * layer would need to give them a work queue of their own.
	 */
	driver = tty_alloc_driver(TTY_LINES, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV |
					     TTY_DRIVER_DYNAMIC_ALLOC | TTY_DRIVER_NO_WORKQUEUE);
	if (IS_ERR(driver))
		return PTR_ERR(driver);
	driver->driver_name = KBUILD_MODNAME;
	driver->name = AM8052_TTY_NAME;
	driver->type = TTY_DRIVER_TYPE_CONSOLE;
	driver->init_termios = tty_std_termios;
	driver->init_termios.c_iflag |= IUTF8;
	tty_set_operations(driver, ops);

	ret = class_register(&window_class);
	if (!ret) {
		ret = tty_register_driver(driver);
		if (ret)
			class_unregister(&window_class);
	}
	if (ret)
		tty_driver_kref_put(driver);
	return ret;
}

void am8052_ports_exit(void)
{
	tty_unregister_driver(driver);
	tty_driver_kref_put(driver);
	class_unregister(&window_class);
}
