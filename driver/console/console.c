// SPDX-License-Identifier: GPL-2.0
/* The printk console */
#include <linux/console.h>
#include <linux/irq_work.h>
#include <linux/kfifo.h>
#include <linux/timer.h>
#include <linux/tty_driver.h>

#include "../display/display.h"
#include "../shim/shim.h"
#include "console.h"

/* Of one message, or of those that wait. More would take too long to print with interrupts off. */
#define MOST_LINES	160

/* Linux switches to this VT while the machine goes to sleep. */
#define SLEEP_VT	(MAX_NR_CONSOLES - 1)

struct am8052_console {
	struct am8052_scene *scene;
	struct console console;
	struct console listener;	/* gets the messages if console= does not name the other */
	struct tty_driver *driver;
	bool vts_get_messages;		/* console= names them */

	bool locked_up;			/* the report of a lockup has begun, and is not shown yet */
	bool crash_shown;		/* under the board's lock */

	/* Kernel messages that found the board's lock busy. A warning takes about 4 KiB. */
	DECLARE_KFIFO(waiting, u8, 8192);
	atomic_t waiting_lines, lost_lines;
	struct irq_work arm_retry;
	struct timer_list retry;
};

struct message {
	struct am8052_console *console;
	const u8 *text;
	size_t len;
};

/* Whether a crash or a lockup has begun since the last call */
static bool report_is_new(struct am8052_console *c)
{
	bool crashing = am8052_crashing(c->scene->core);
	bool new = (crashing && !c->crash_shown) || READ_ONCE(c->locked_up);

	c->crash_shown = crashing;
	WRITE_ONCE(c->locked_up, false);
	return new;
}

static void bring_to_front(struct am8052_screen *screen)
{
	struct am8052_scene *scene = screen->scene;

	if (screen == &scene->terminal) {
		am8052_queue_flush(scene->display);
		am8052_settings_for_crash(scene);
		am8052_view_reset(screen->panes[0]);
	}
	am8052_source_report_crash(am8052_screen_source(screen));
}

/* The rows reach the chip before the thread is woken, which in a deadlock may never return. */
static void show(struct am8052_screen *screen)
{
	if (!screen->panes[0]->back)
		am8052_display_show_now(screen);
	am8052_changed(screen, AM8052_CHANGED_TEXT);
}

/* Messages that came while the lock was held go first, to keep the order. */
static void print_waiting(struct am8052_console *c, struct am8052_pane *pane)
{
	u8 text[64];
	int lost;

	while (!kfifo_is_empty(&c->waiting))
		am8052_display_print(pane, text, kfifo_out(&c->waiting, text, sizeof(text)));
	atomic_set(&c->waiting_lines, 0);
	lost = atomic_xchg(&c->lost_lines, 0);
	if (lost)
		am8052_display_print(pane, text,
				     scnprintf(text, sizeof(text),
					       "** %d lines of messages dropped; see dmesg **\n",
					       lost));
}

static bool any_waiting(struct am8052_console *c)
{
	return !kfifo_is_empty(&c->waiting) || atomic_read(&c->lost_lines);
}

static int count_lines(const u8 *text, size_t len)
{
	int lines = 0;

	while (len--)
		lines += *text++ == '\n';
	return lines;
}

/* Keeps the end of a message that has too many lines. */
static void shorten(struct message *message)
{
	int surplus = count_lines(message->text, message->len) - MOST_LINES;

	if (surplus > 0)
		atomic_add(surplus, &message->console->lost_lines);
	for (; surplus > 0; message->len--)
		surplus -= *message->text++ == '\n';
}

static void print(struct am8052_core *core, const void *arg)
{
	struct message message = *(const struct message *)arg;
	struct am8052_console *c = message.console;
	struct am8052_screen *terminal = &c->scene->terminal;

	if (report_is_new(c))
		bring_to_front(terminal);
	/* With no_console_suspend, messages would be behind Linux's empty VT. */
	if (!console_suspend_enabled && am8052_foreground(core)->vt == SLEEP_VT &&
	    !c->vts_get_messages)
		am8052_source_report_crash(am8052_screen_source(terminal));

	if (message.len > MOST_LINES)
		shorten(&message);
	if (any_waiting(c))
		print_waiting(c, terminal->panes[0]);
	am8052_display_print(terminal->panes[0], message.text, message.len);
	show(terminal);
}

/* This waits for no holder, or a deadlock would take away the processor that reports it. */
static void retry(struct timer_list *timer)
{
	struct am8052_console *c = container_of(timer, struct am8052_console, retry);
	struct am8052_core *core = c->scene->core;

	if (am8052_lock_is_held(core)) {
		mod_timer(timer, jiffies + 1);
		return;
	}
	guard(am8052)(core);
	if (any_waiting(c))
		print(core, &(struct message) { c });
	am8052_wake(core);
}

/* The message may have come from inside the timers' own code. */
static void arm_retry(struct irq_work *work)
{
	mod_timer(&container_of(work, struct am8052_console, arm_retry)->retry, jiffies);
}

/* Once a message is lost, so are all until the loss has been marked. */
static void keep_for_later(struct am8052_console *c, const u8 *text, size_t len)
{
	int lines = count_lines(text, len);

	if (atomic_read(&c->lost_lines) || kfifo_avail(&c->waiting) < len ||
	    atomic_add_return(lines, &c->waiting_lines) > MOST_LINES)
		atomic_add(max(lines, 1), &c->lost_lines);
	else
		kfifo_in(&c->waiting, text, len);
}

/* Shows a message on @screen, if that is in front, although the board's lock cannot be had. */
static void scribble(struct am8052_console *c, struct am8052_screen *screen, const u8 *text,
		     size_t len)
{
	if (screen->panes[0])
		am8052_display_scribble(screen, text, len);
	irq_work_queue(&c->arm_retry);
}

void am8052_console_print(struct am8052_console *c, const u8 *text, size_t len)
{
	if (am8052_run_for_printk(c->scene->core, print, &(struct message) { c, text, len }))
		return;
	keep_for_later(c, text, len);
	scribble(c, &c->scene->terminal, text, len);
	if (c->vts_get_messages)
		scribble(c, &c->scene->vt, text, len);
}

static void show_vts(struct am8052_core *core, const void *scene)
{
	am8052_display_show_now(&((struct am8052_scene *)scene)->vt);
}

void am8052_console_vt_printed(struct am8052_console *c)
{
	am8052_run_for_printk(c->scene->core, show_vts, c->scene);
}

void am8052_console_stay_awake(struct am8052_console *c)
{
	if (console_suspend_enabled)
		return;
	guard(am8052)(c->scene->core);
	am8052_display_show_now(&c->scene->terminal);
	am8052_display_show_now(&c->scene->vt);
}

static void console_write(struct console *console, const char *text, unsigned int len)
{
	struct am8052_console *c = container_of(console, struct am8052_console, console);

	if (am8052_begins_lockup_report(text, len))
		WRITE_ONCE(c->locked_up, true);
	am8052_console_print(c, text, len);
}

/* Whether Linux itself prints messages on the VT in front, and this board has that VT */
static bool vt_prints(const struct am8052_console *c)
{
	const struct vc_data *vc = am8052_vt_in_front();

	return c->vts_get_messages && vc && !am8052_vt_is_graphics(vc) &&
	       am8052_foreground(c->scene->core)->kind != AM8052_VT_ELSEWHERE;
}

/* Brings a report to the front. If no VT gets it, as in graphics mode, the terminal prints it. */
static void overhear(struct am8052_core *core, const void *arg)
{
	const struct am8052_foreground *fg = am8052_foreground(core);
	const struct message *message = arg;
	struct am8052_console *c = message->console;
	struct am8052_scene *scene = c->scene;
	bool new = report_is_new(c);

	if (fg->kind == AM8052_VT_ELSEWHERE && !am8052_newest_source(core, fg->vt))
		return;
	if (!vt_prints(c)) {
		if (new)
			bring_to_front(&scene->terminal);
		if (am8052_crash_is_shown(core))
			print(core, message);
	} else if (new) {
		struct am8052_screen *screen = fg->kind == AM8052_VT_OWN ? &scene->terminal :
									   &scene->vt;

		bring_to_front(screen);
		show(screen);
	}
}

static void listener_write(struct console *console, const char *text, unsigned int len)
{
	struct am8052_console *c = container_of(console, struct am8052_console, listener);

	if (am8052_begins_lockup_report(text, len))
		WRITE_ONCE(c->locked_up, true);
	if (!am8052_run_for_printk(c->scene->core, overhear, &(struct message) { c, text, len }) &&
	    vt_prints(c))
		scribble(c, &c->scene->vt, text, len);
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

static bool vt_console_has(short flag)
{
	struct console *console;
	bool found = false;

	console_list_lock();
	for_each_console(console)
		found |= (console->flags & flag) && !strcmp(console->name, "tty");
	console_list_unlock();
	return found;
}

bool am8052_vt_is_console(void)
{
	return vt_console_has(CON_CONSDEV);
}

static void unregister(void *data)
{
	struct am8052_console *c = data;

	unregister_console(am8052_console_is_enabled(c) ? &c->console : &c->listener);
}

int am8052_console_register(struct am8052_console *c, struct tty_driver *driver, int number)
{
	c->driver = driver;
	c->vts_get_messages = vt_console_has(CON_ENABLED);
	c->console = (struct console) {
		.index = number,
		.flags = CON_PRINTBUFFER,
		.write = console_write,
		.device = console_tty,
	};
	strscpy(c->console.name, driver->name, sizeof(c->console.name));
	register_console(&c->console);

	/* Like netconsole, this one is enabled unasked. It has no tty, so is never /dev/console. */
	if (!am8052_console_is_enabled(c)) {
		c->listener = (struct console) {
			.name = "crtcrash",
			.index = number,
			.flags = CON_ENABLED,
			.write = listener_write,
		};
		register_console(&c->listener);
	}
	return am8052_on_unbind(c->scene->core, unregister, c);
}

static void finish_printing(void *data)
{
	struct am8052_console *c = data;

	irq_work_sync(&c->arm_retry);
	timer_delete_sync(&c->retry);
}

struct am8052_console *am8052_console_create(struct am8052_scene *scene)
{
	struct device *dev = &am8052_pci_dev(scene->core)->dev;
	struct am8052_console *c = devm_kzalloc(dev, sizeof(*c), GFP_KERNEL);
	int ret;

	if (!c)
		return ERR_PTR(-ENOMEM);
	c->scene = scene;
	INIT_KFIFO(c->waiting);
	init_irq_work(&c->arm_retry, arm_retry);
	timer_setup(&c->retry, retry, 0);

	ret = am8052_on_unbind(scene->core, finish_printing, c);
	return ret ? ERR_PTR(ret) : c;
}
