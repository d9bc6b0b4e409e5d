// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/ttyCRT*: one line for each board's terminal, and one for each window.
 *
 * Output goes straight into the engine. Only while the smooth policy holds the
 * writer back is there a buffer, for the few bytes that write_room() has
 * already promised to take.
 */
#include <linux/compat.h>
#include <linux/cred.h>
#include <linux/slab.h>
#include <linux/tty_flip.h>
#include <linux/vt_kern.h>
#include <linux/xarray.h>

#include "am8052.h"

#define TTY_NAME	"ttyCRT"
#define TTY_LINES	64

#define BELL_HZ		750
#define BELL_LENGTH	(HZ / 8)

static struct tty_driver *driver;

/* A line stays taken until its last user is gone, so no file finds a new owner. */
static DEFINE_XARRAY_ALLOC(ports);

static struct am8052_port *port_of(struct tty_struct *tty)
{
	return container_of(tty->port, struct am8052_port, port);
}

bool am8052_tty_is_ours(const struct tty_struct *tty)
{
	return tty && tty->driver == driver;
}

struct tty_driver *am8052_tty_driver(void)
{
	return driver;
}

/* Keys and replies. The board's lock keeps them to one producer at a time. */
void am8052_port_input(struct am8052_port *port, const u8 *bytes, size_t len)
{
	if (!tty_port_initialized(&port->port))
		return;
	tty_insert_flip_string(&port->port, bytes, len);
	tty_flip_buffer_push(&port->port);
}

static bool blocked(struct am8052_port *port)
{
	port->held |= am8052_queue_holds_writer(port->pane);
	return port->held || port->stopped;
}

/* Gives the engine as much as it takes in one go. */
static size_t feed(struct am8052_pane *pane, const u8 *bytes, size_t len)
{
	len = term_write(&pane->term, bytes, len);
	am8052_view_track(pane);
	am8052_display_touch(pane->screen);
	return len;
}

/* Local echo, under the lock */
void am8052_port_echo(struct am8052_port *port, const u8 *bytes, size_t len)
{
	kfifo_in(&port->output, bytes, len);
	schedule_work(&port->work);
}

/* Lets writers go on whom the scroll queue no longer holds. Under the lock. */
void am8052_ports_resume(struct am8052 *am)
{
	struct am8052_pane *pane;

	am8052_for_each_pane(&am->terminal, pane) {
		struct am8052_port *port = pane->port;

		if (port && port->held && !am8052_queue_holds_writer(pane)) {
			port->held = false;
			schedule_work(&port->work);
		}
	}
}

/* Returns whether there may be more to do. */
static bool drain_some(struct am8052_port *port)
{
	unsigned long flags = am8052_lock(port->am);
	bool ready = port->pane && !blocked(port) && !kfifo_is_empty(&port->output);
	u8 bytes[64];
	size_t len;

	if (ready) {
		len = feed(port->pane, bytes, kfifo_out_peek(&port->output, bytes, sizeof(bytes)));
		if (len)
			ready = kfifo_out(&port->output, bytes, len);
	}
	am8052_unlock(port->am, flags);
	return ready;
}

/* Returns false if the pane has gone. */
static bool get_size(struct am8052_port *port, struct winsize *size)
{
	unsigned long flags = am8052_lock(port->am);
	const struct am8052_pane *pane = port->pane;

	if (pane) {
		size->ws_col = pane->term.cols;
		size->ws_row = pane->term.rows;
		size->ws_xpixel = size->ws_col * pane->screen->face->width;
		size->ws_ypixel = size->ws_row * pane->screen->face->height;
	}
	am8052_unlock(port->am, flags);
	return pane;
}

/* What cannot be done under the board's lock */
static void port_work(struct work_struct *work)
{
	struct am8052_port *port = container_of(work, struct am8052_port, work);
	struct tty_struct *tty = tty_port_tty_get(&port->port);
	struct winsize size;

	while (drain_some(port))
		cond_resched();
	if (atomic_xchg(&port->bell, 0))
		kd_mksound(BELL_HZ, BELL_LENGTH);
	if (!tty)
		return;

	/* A size that stty has set stays until the real one changes. */
	if (get_size(port, &size) && memcmp(&size, &port->size, sizeof(size))) {
		port->size = size;
		tty_do_resize(tty, &size);
	}
	tty_wakeup(tty);
	tty_kref_put(tty);
}

static AM8052_TTY_WRITE(port_write, tty, bytes, count)
{
	struct am8052_port *port = port_of(tty);
	size_t done = 0;
	bool flowing = true;

	while (flowing && done < count) {
		unsigned long flags = am8052_lock(port->am);

		if (!port->pane) {
			am8052_unlock(port->am, flags);
			return -EIO;
		}
		flowing = !blocked(port) && kfifo_is_empty(&port->output);
		if (flowing)
			done += feed(port->pane, bytes + done, count - done);
		else
			done += kfifo_in(&port->output, bytes + done, count - done);
		/* write_room() must know at once. */
		blocked(port);
		am8052_unlock(port->am, flags);

		/* Other line disciplines can write from where nothing may sleep. */
		if (tty->ldisc && tty->ldisc->ops->num == N_TTY)
			cond_resched();
	}
	return done;
}

/* Takes no lock: it is called for every line, and write() copes with any answer. */
static unsigned int port_write_room(struct tty_struct *tty)
{
	struct am8052_port *port = port_of(tty);

	if (READ_ONCE(port->held) || READ_ONCE(port->stopped))
		return 0;
	return kfifo_avail(&port->output);
}

static unsigned int port_chars_in_buffer(struct tty_struct *tty)
{
	return kfifo_len(&port_of(tty)->output);
}

/* Ctrl-C comes here too, so the rows that are still to scroll go at once. */
static void port_flush_buffer(struct tty_struct *tty)
{
	struct am8052_port *port = port_of(tty);
	unsigned long flags = am8052_lock(port->am);

	kfifo_reset(&port->output);
	if (port->pane && !tty->closing) {
		am8052_queue_flush_pane(port->pane);
		am8052_display_touch(port->pane->screen);
	}
	am8052_unlock(port->am, flags);
	tty_wakeup(tty);
}

/* As on a DEC terminal, smooth output has been sent when it has scrolled in. */
static void port_wait_until_sent(struct tty_struct *tty, int timeout)
{
	am8052_wait_scrolled(port_of(tty), timeout ?: MAX_SCHEDULE_TIMEOUT);
}

static void set_stopped(struct am8052_port *port, bool stopped)
{
	unsigned long flags = am8052_lock(port->am);

	port->stopped = stopped;
	if (port->pane && !stopped)
		schedule_work(&port->work);
	am8052_unlock(port->am, flags);
}

static void port_stop(struct tty_struct *tty)
{
	set_stopped(port_of(tty), true);
}

static void port_start(struct tty_struct *tty)
{
	set_stopped(port_of(tty), false);
}

static int port_install(struct tty_driver *tty_driver, struct tty_struct *tty)
{
	struct am8052_port *port;
	int ret;

	xa_lock(&ports);
	port = xa_load(&ports, tty->index);
	if (port && !tty_port_get(&port->port))
		port = NULL;
	xa_unlock(&ports);
	if (!port)
		return -ENODEV;

	ret = !get_size(port, &tty->winsize) ? -ENODEV :
	      tty_port_install(&port->port, tty_driver, tty);
	if (ret) {
		tty_port_put(&port->port);
		return ret;
	}
	/* A new window does not inherit the settings of the line's last one. */
	if (!port->opened_before) {
		tty->termios = tty_driver->init_termios;
		port->opened_before = true;
	}
	port->size = tty->winsize;
	port_start(tty);
	return 0;
}

static void port_cleanup(struct tty_struct *tty)
{
	tty_port_put(tty->port);
}

static int port_open(struct tty_struct *tty, struct file *file)
{
	return tty_port_open(tty->port, tty, file);
}

static void port_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static void port_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
}

static int port_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	return am8052_ioctl(port_of(tty), tty, cmd, (void __user *)arg);
}

static long port_compat_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	return am8052_ioctl(port_of(tty), tty, cmd, compat_ptr(arg));
}

static const struct tty_operations tty_ops = {
	.install = port_install,
	.cleanup = port_cleanup,
	.open = port_open,
	.close = port_close,
	.hangup = port_hangup,
	.write = port_write,
	.write_room = port_write_room,
	.chars_in_buffer = port_chars_in_buffer,
	.flush_buffer = port_flush_buffer,
	.wait_until_sent = port_wait_until_sent,
	.stop = port_stop,
	.start = port_start,
	.ioctl = port_ioctl,
	.compat_ioctl = port_compat_ioctl,
};

static int port_activate(struct tty_port *tty_port, struct tty_struct *tty)
{
	return READ_ONCE(port_of(tty)->pane) ? 0 : -ENODEV;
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
	struct device *dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	int ret;

	if (!dev)
		return ERR_PTR(-ENOMEM);
	device_initialize(dev);
	dev->class = &window_class;
	dev->type = &window_type;
	dev->parent = &port->am->pdev->dev;
	dev->devt = MKDEV(driver->major, driver->minor_start + port->line);
	dev_set_drvdata(dev, port);

	ret = dev_set_name(dev, TTY_NAME "%u", port->line) ?: device_add(dev);
	if (ret) {
		put_device(dev);
		return ERR_PTR(ret);
	}
	return dev;
}

/* The tty can be opened once the pane has been attached. */
struct am8052_port *am8052_port_add(struct am8052_pane *pane, bool window)
{
	struct am8052_port *port = kzalloc(sizeof(*port), GFP_KERNEL_ACCOUNT);
	struct am8052 *am = pane->screen->am;
	int ret;

	if (!port)
		return ERR_PTR(-ENOMEM);
	tty_port_init(&port->port);
	port->port.ops = &port_ops;
	port->owner = current_fsuid();
	port->am = am;
	am8052_get(am);
	INIT_WORK(&port->work, port_work);
	INIT_KFIFO(port->output);
	if (!window)
		port->pane = pane;

	ret = xa_alloc(&ports, &port->line, port, XA_LIMIT(0, TTY_LINES - 1), GFP_KERNEL);
	if (ret) {
		tty_port_put(&port->port);
		return ERR_PTR(ret == -EBUSY ? -ENOSPC : ret);
	}
	pane->port = port;
	port->dev = window ? add_window_device(port)
			   : tty_register_device(driver, port->line, &am->pdev->dev);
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
	unsigned long flags = am8052_lock(port->am);
	struct tty_struct *tty;

	port->pane = NULL;
	if (pane)
		pane->port = NULL;
	am8052_unlock(port->am, flags);

	if (!IS_ERR(port->dev))
		device_unregister(port->dev);
	tty = tty_port_tty_get(&port->port);
	if (tty) {
		tty_hangup(tty);
		tty_kref_put(tty);
	}
	cancel_work_sync(&port->work);
	tty_port_put(&port->port);
}

int am8052_tty_init(void)
{
	int ret;

	driver = tty_alloc_driver(TTY_LINES, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV |
					     TTY_DRIVER_DYNAMIC_ALLOC);
	if (IS_ERR(driver))
		return PTR_ERR(driver);
	driver->driver_name = KBUILD_MODNAME;
	driver->name = TTY_NAME;
	driver->type = TTY_DRIVER_TYPE_CONSOLE;
	driver->init_termios = tty_std_termios;
	driver->init_termios.c_iflag |= IUTF8;
	tty_set_operations(driver, &tty_ops);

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

void am8052_tty_exit(void)
{
	tty_unregister_driver(driver);
	tty_driver_kref_put(driver);
	class_unregister(&window_class);
}
