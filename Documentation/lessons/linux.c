// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Lessons 2 to 6 as Linux programs. The driver keeps the chip's ports and its interrupt to itself.
 * So here a write is a request, and an event stands for each interrupt.
 */
#include <err.h>
#include <stdlib.h>

#include <libam8052.h>

#include "machine.h"

const unsigned int look_ahead = 7;

static struct am8052_registers registers;
static struct am8052_main_block *page;
static void (*interrupt_handler)(void);
static uint16_t vector;

static int check(int result)
{
	if (result < 0)
		errx(1, "%s", am8052_error());
	return result;
}

void chip_write(int reg, uint16_t value)
{
	bool running = registers.chip[AM8052_MODE1] & AM8052_DE;

	if (reg == AM8052_MODE2) {
		check(am8052_set_events(AM8052_EVENT_KEY | (value & AM8052_IEV ? AM8052_EVENT_FRAME : 0) |
					(value & AM8052_IES ? AM8052_EVENT_SCROLL | AM8052_EVENT_RELINK : 0)));
		value &= ~(AM8052_SIP | 0xff);
	}
	if (registers.chip[reg] == value)
		return;
	registers.chip[reg] = value;
	/* The library's flip also starts the chip, so Top of Page has waited for DE. */
	if (reg == AM8052_MODE1 && (value & AM8052_DE) && !running) {
		check(am8052_set_register(reg, value & ~AM8052_DE));
		check(am8052_flip_page(page));
	}
	check(am8052_set_registers(&registers));
}

void chip_write_pointer(int reg, const void *target)
{
	if (reg == AM8052_TOP_HARD)
		page = (void *)target;
	if (reg == AM8052_TOP_HARD && (registers.chip[AM8052_MODE1] & AM8052_DE))
		check(am8052_flip_page(page));
	else if (reg == AM8052_TOW_HARD)
		check(am8052_flip_windows((void *)target));
	else if (reg == AM8052_TOP_SOFT)
		check(am8052_queue(AM8052_TOP_OF_PAGE, target));
	else if (reg == AM8052_TOW_SOFT)
		check(am8052_queue(AM8052_TOP_OF_WINDOW, target));
}

uint16_t chip_acknowledge(void)
{
	return vector;
}

void board_write(int reg, uint32_t value)
{
	*(reg == BOARD_CLK1_DOTS ? &registers.clk1_dots : &registers.control) = value;
	check(am8052_set_registers(&registers));
}

void set_interrupt_handler(void (*handler)(void))
{
	interrupt_handler = handler;
}

static void scroll_interrupt(void)
{
	struct am8052_status status;

	/* Bit 1 of this vector is SIP. */
	check(am8052_get_status(&status));
	vector = (page->scroll_vector & ~2) | (status.flags & AM8052_STATUS_SCROLLING ? 2 : 0);
	interrupt_handler();
}

/* Calls the handler for each interrupt that the chip has raised, until a key comes. */
static int next_key(void)
{
	static bool scrolling;
	struct am8052_event event;

	for (;;) {
		switch (check(am8052_next_event(&event, -1))) {
		case AM8052_EVENT_KEY:
			return event.value;
		case AM8052_EVENT_FRAME:
			vector = page->vertical_vector;
			while (event.value--)
				interrupt_handler();
			break;
		case AM8052_EVENT_SCROLL:
			/* A picture that was hidden begins its row again, and that is no new row. */
			if (event.value && !scrolling)
				scroll_interrupt();
			scrolling = event.value;
			break;
		case AM8052_EVENT_RELINK:
			scroll_interrupt();
			break;
		}
	}
}

void wait_for_key(void)
{
	if (next_key() != '\t')
		exit(0);
}

int main(void)
{
	check(am8052_open(NULL, AM8052_EVENT_KEY));
	check(am8052_get_registers(&registers));
	registers.dot_khz = 25175;	/* as after a reset */
	start_lesson();
	next_key();
	return 0;
}
