// SPDX-License-Identifier: GPL-2.0
/* The printk console */
#include <linux/console.h>
#include <linux/irq_work.h>
#include <linux/kfifo.h>
#include <linux/tty_driver.h>

#include "../display/display.h"
#include "console.h"

struct am8052_console {
	struct am8052_scene *scene;
	struct console console;
	struct tty_driver *driver;

	bool crash_shown;		/* under the board's lock */
	/* Kernel messages that found the board's lock busy. A warning takes about 4 KiB. */
	DECLARE_KFIFO(nested, u8, 8192);
	struct irq_work nested_work;
};

struct message {
	struct am8052_console *console;
	const u8 *text;
	size_t len;
};

static void print(struct am8052_console *c, const u8 *text, size_t len)
{
	struct am8052_screen *screen = &c->scene->terminal;
	bool crashing = am8052_crashing(c->scene->core);

	if (crashing && !c->crash_shown) {
		am8052_queue_flush(c->scene->display);
		am8052_settings_for_crash(c->scene);
		am8052_source_report_crash(am8052_screen_source(screen));
	}
	c->crash_shown = crashing;

	am8052_display_print(screen->panes[0], text, len);
	if (crashing)
		am8052_view_reset(screen->panes[0]);
	am8052_changed(screen, AM8052_CHANGED_TEXT);
	if (am8052_emergency(c->scene->core))
		am8052_display_force(c->scene->display);
}

/* Messages that came while the lock was held go first, to keep the order. */
static void print_message(struct am8052_core *core, const void *arg)
{
	const struct message *message = arg;
	struct am8052_console *c = message->console;
	u8 text[64];

	while (!kfifo_is_empty(&c->nested))
		print(c, text, kfifo_out(&c->nested, text, sizeof(text)));
	if (message->len)
		print(c, message->text, message->len);
}

static void print_nested(struct irq_work *work)
{
	struct am8052_console *c = container_of(work, struct am8052_console, nested_work);

	if (!am8052_run_for_printk(c->scene->core, print_message, &(struct message) { c }))
		irq_work_queue(work);
}

void am8052_console_print(struct am8052_console *c, const u8 *text, size_t len)
{
	struct message message = { c, text, len };

	if (!am8052_run_for_printk(c->scene->core, print_message, &message)) {
		kfifo_in(&c->nested, text, len);
		irq_work_queue(&c->nested_work);
	}
}

static void console_write(struct console *console, const char *text, unsigned int len)
{
	am8052_console_print(container_of(console, struct am8052_console, console), text, len);
}

static struct tty_driver *console_tty(struct console *console, int *index)
{
	*index = console->index;
	return container_of(console, struct am8052_console, console)->driver;
}

bool am8052_console_is_enabled(const struct am8052_console *c)
{
	return READ_ONCE(c->console.flags) & CON_ENABLED;
}

bool am8052_console_is_preferred(const struct am8052_console *c)
{
	return READ_ONCE(c->console.flags) & CON_CONSDEV;
}

bool am8052_vt_is_console(void)
{
	struct console *console;
	bool found = false;

	console_list_lock();
	for_each_console(console)
		found |= (console->flags & CON_CONSDEV) && !strcmp(console->name, "tty");
	console_list_unlock();
	return found;
}

static void unregister(void *data)
{
	struct am8052_console *c = data;

	if (am8052_console_is_enabled(c))
		unregister_console(&c->console);
}

int am8052_console_register(struct am8052_console *c, struct tty_driver *driver, int number)
{
	c->driver = driver;
	c->console = (struct console) {
		.index = number,
		.flags = CON_PRINTBUFFER,
		.write = console_write,
		.device = console_tty,
	};
	strscpy(c->console.name, driver->name, sizeof(c->console.name));
	register_console(&c->console);
	return am8052_on_unbind(c->scene->core, unregister, c);
}

static void finish_printing(void *work)
{
	irq_work_sync(work);
}

struct am8052_console *am8052_console_create(struct am8052_scene *scene)
{
	struct device *dev = &am8052_pci_dev(scene->core)->dev;
	struct am8052_console *c = devm_kzalloc(dev, sizeof(*c), GFP_KERNEL);
	int ret;

	if (!c)
		return ERR_PTR(-ENOMEM);
	c->scene = scene;
	INIT_KFIFO(c->nested);
	init_irq_work(&c->nested_work, print_nested);

	ret = am8052_on_unbind(scene->core, finish_printing, &c->nested_work);
	return ret ? ERR_PTR(ret) : c;
}
