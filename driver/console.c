// SPDX-License-Identifier: GPL-2.0
/*
 * The printk console, and the board's lock, which has to allow for it: printk
 * can come from any context, even from code that holds the lock.
 */
#include <linux/delay.h>
#include <linux/panic_notifier.h>
#include <linux/reboot.h>

#include "am8052.h"

#define NO_CPU		(-1)

/* How long an oops or an NMI waits for a CPU that may never let go */
#define PATIENCE_US	100000

struct message {
	const u8 *text;
	size_t len;
};

/* Whether there may be no more interrupts to finish an update */
bool am8052_emergency(const struct am8052 *am)
{
	return oops_in_progress || am->panicked || system_state > SYSTEM_RUNNING;
}

/* Puts the terminal's own text in sight, whatever was covering it. */
static void uncover_terminal(struct am8052 *am)
{
	struct am8052_screen *screen = &am->terminal;
	struct am8052_pane *pane;

	am8052_queue_flush(am);
	am8052_for_each_pane(screen, pane)
		pane->hidden = am8052_is_window(pane);
	screen->focus = screen->panes[0];
	am->display.page = AM8052_PAGE_TTY;

	/* A crash is no time to lose text to a dark palette. */
	if (memcmp(screen->palette.rgb, term_palette, sizeof(term_palette))) {
		memcpy(screen->palette.rgb, term_palette, sizeof(term_palette));
		am8052_screen_load_palette(screen);
	}
}

/* Kernel messages always jump: one that waits in the queue is lost in a hang. */
static void print(struct am8052 *am, const void *arg)
{
	struct am8052_pane *pane = am->terminal.panes[0];
	bool crashing = oops_in_progress || am->panicked;
	const struct message *message = arg;

	if (crashing && !am->crash_shown) {
		uncover_terminal(am);
		term_prepare_emergency(&pane->term);
	}
	am->crash_shown = crashing;

	am->scroller.printing = true;
	term_print(&pane->term, message->text, message->len);
	am->scroller.printing = false;
	am8052_view_track(pane);

	if (crashing)
		am8052_view_reset(pane);
	if (am8052_emergency(am))
		am8052_display_force(am);
	else
		am8052_display_touch(&am->terminal);
}

unsigned long am8052_lock(struct am8052 *am)
	__acquires(&am->lock)
{
	unsigned long flags;

	spin_lock_irqsave(&am->lock, flags);
	WRITE_ONCE(am->lock_cpu, smp_processor_id());
	return flags;
}

static void print_nested(struct am8052 *am)
{
	u8 text[64];
	struct message message = { text };

	while ((message.len = kfifo_out(&am->nested_printk, text, sizeof(text))))
		print(am, &message);
}

void am8052_unlock(struct am8052 *am, unsigned long flags)
	__releases(&am->lock)
{
	if (unlikely(!kfifo_is_empty(&am->nested_printk)))
		print_nested(am);
	WRITE_ONCE(am->lock_cpu, NO_CPU);
	spin_unlock_irqrestore(&am->lock, flags);
}

static bool held_by_this_cpu(struct am8052 *am)
{
	return READ_ONCE(am->lock_cpu) == raw_smp_processor_id();
}

static bool wait_for_lock(struct am8052 *am)
{
	for (int us = 0; us < PATIENCE_US && !am->lock_lost && !held_by_this_cpu(am); us += 10) {
		if (READ_ONCE(am->lock_cpu) == NO_CPU)
			return true;
		udelay(10);
	}
	return false;
}

/*
 * Runs @action under the lock. Returns false, having done nothing, if that
 * would deadlock. In a crash, the holder is not coming back, so it goes ahead.
 */
bool am8052_run_for_printk(struct am8052 *am, void (*action)(struct am8052 *, const void *),
			   const void *arg)
{
	bool crashing = oops_in_progress || am->panicked;
	unsigned long flags;
	bool free;

	local_irq_save(flags);
	free = crashing || in_nmi() ? wait_for_lock(am) : !held_by_this_cpu(am);
	if (free) {
		unsigned long inner = am8052_lock(am);

		action(am, arg);
		am8052_unlock(am, inner);
	} else if (crashing) {
		am->lock_lost = am->panicked;
		action(am, arg);
	}
	local_irq_restore(flags);
	return free || crashing;
}

static void console_write(struct console *console, const char *text, unsigned int len)
{
	struct am8052 *am = container_of(console, struct am8052, console);
	struct message message = { text, len };

	/* The holder of the lock prints these when it lets go. */
	if (!am8052_run_for_printk(am, print, &message))
		kfifo_in(&am->nested_printk, text, len);
}

static struct tty_driver *console_tty(struct console *console, int *index)
{
	*index = console->index;
	return am8052_tty_driver();
}

/* The last words of a panic come after oops_in_progress has been cleared. */
static int note_panic(struct notifier_block *notifier, unsigned long event, void *data)
{
	container_of(notifier, struct am8052, panic_notifier)->panicked = true;
	return NOTIFY_DONE;
}

/* Whether /dev/console is Linux's virtual terminal */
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

/* It is enabled only if the command line asks for it. */
void am8052_console_add(struct am8052 *am)
{
	am->console = (struct console) {
		.name = "ttyCRT",
		.index = am->terminal.panes[0]->port->line,
		.flags = CON_PRINTBUFFER,
		.write = console_write,
		.device = console_tty,
	};
	register_console(&am->console);

	am->panic_notifier.notifier_call = note_panic;
	atomic_notifier_chain_register(&panic_notifier_list, &am->panic_notifier);
}

void am8052_console_remove(struct am8052 *am)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, &am->panic_notifier);
	if (am->console.flags & CON_ENABLED)
		unregister_console(&am->console);
}

void am8052_lock_init(struct am8052 *am)
{
	spin_lock_init(&am->lock);
	am->lock_cpu = NO_CPU;
	INIT_KFIFO(am->nested_printk);
}
