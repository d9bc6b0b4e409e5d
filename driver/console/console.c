// SPDX-License-Identifier: GPL-2.0
/* The printk console */
#include <linux/panic_notifier.h>

#include "../board.h"

struct message {
	const u8 *text;
	size_t len;
};

/* Puts the terminal's own text in sight, whatever was covering it. */
static void uncover_terminal(struct am8052 *am)
{
	struct am8052_screen *screen = &am->scene.terminal;
	struct am8052_pane *pane;

	am8052_queue_flush(&am->display);
	am8052_for_each_pane(screen, pane)
		pane->hidden = am8052_is_window(pane);
	screen->focus = screen->panes[0];
	am8052_front_crash(screen);

	/* A crash is no time to lose text to a dark palette. */
	if (memcmp(screen->palette.rgb, term_palette, sizeof(term_palette))) {
		memcpy(screen->palette.rgb, term_palette, sizeof(term_palette));
		am8052_changed(screen, AM8052_CHANGED_PALETTE);
	}
}

/* Kernel messages always jump: one that waits in the queue is lost in a hang. */
static void print(struct am8052 *am, const u8 *text, size_t len)
{
	struct am8052_pane *pane = am->scene.terminal.panes[0];
	bool crashing = am8052_crashing(&am->chip);

	if (crashing && !am->crash_shown) {
		uncover_terminal(am);
		term_prepare_emergency(&pane->term);
	}
	am->crash_shown = crashing;

	am->display.scroller.printing = true;
	term_print(&pane->term, text, len);
	am->display.scroller.printing = false;
	am8052_view_track(pane);
	am8052_mirror_touch(am);

	if (crashing)
		am8052_view_reset(pane);
	if (am8052_emergency(&am->chip))
		am8052_display_force(&am->display);
	else
		am8052_display_touch(&am->scene.terminal);
}

/* Messages that came while the lock was held go first, to keep the order. */
static void print_message(struct am8052_chip *chip, const void *arg)
{
	struct am8052 *am = am8052_of_chip(chip);
	const struct message *message = arg;
	u8 text[64];

	while (!kfifo_is_empty(&am->nested_printk))
		print(am, text, kfifo_out(&am->nested_printk, text, sizeof(text)));
	if (message)
		print(am, message->text, message->len);
}

static void print_nested(struct irq_work *work)
{
	struct am8052 *am = container_of(work, struct am8052, nested_work);

	if (!am8052_run_for_printk(&am->chip, print_message, NULL))
		irq_work_queue(work);
}

static void console_write(struct console *console, const char *text, unsigned int len)
{
	struct am8052 *am = container_of(console, struct am8052, console);

	if (!am8052_run_for_printk(&am->chip, print_message, &(struct message) { text, len })) {
		kfifo_in(&am->nested_printk, text, len);
		irq_work_queue(&am->nested_work);
	}
}

static struct tty_driver *console_tty(struct console *console, int *index)
{
	*index = console->index;
	return am8052_tty_driver();
}

/* The last words of a panic come after oops_in_progress has been cleared. */
static int note_panic(struct notifier_block *notifier, unsigned long event, void *data)
{
	container_of(notifier, struct am8052, panic_notifier)->chip.panicked = true;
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
	INIT_KFIFO(am->nested_printk);
	init_irq_work(&am->nested_work, print_nested);
	am->console = (struct console) {
		.name = AM8052_TTY_NAME,
		.index = am->scene.terminal.panes[0]->port->line,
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
	irq_work_sync(&am->nested_work);
}
