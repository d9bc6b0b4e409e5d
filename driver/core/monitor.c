// SPDX-License-Identifier: GPL-2.0
/* The size of the host's display, and the board's interrupt for a change of it */
#include "internal.h"

struct am8052_size am8052_display_size(const struct am8052_core *core)
{
	return core->display_size;
}
EXPORT_SYMBOL_GPL(am8052_display_size);

/* What the display is given, with the zoom. A program that has the chip may make another size. */
struct am8052_picture_size am8052_picture_size(const struct am8052_core *core)
{
	const struct am8052_timing *t = &core->timing;
	u32 halves = t->zoom ?: BOARD_NO_ZOOM;

	return (struct am8052_picture_size) {
		t->width * t->clock_dots * halves / 2, t->height * halves / 2
	};
}

static bool dots_valid(u16 dots)
{
	return dots && dots <= BOARD_MAX_DISPLAY_DOTS;
}

/*
 * Turns the interrupt on or off, and clears it. Returns whether there is a new size to announce.
 * The last one stays if the board has none: it has no display, or is older than these registers.
 */
bool am8052_monitor_watch(struct am8052_core *core, bool on)
{
	struct am8052_size size;
	u32 value;

	if (core->gone)
		return false;
	writel(BOARD_DISPLAY_CHANGED | (on ? BOARD_DISPLAY_ENABLE : 0),
	       core->regs + BOARD_DISPLAY_STATUS);
	if (!on) {
		/* Whatever has the board next may not know of the zoom. */
		writel(BOARD_NO_ZOOM, core->regs + BOARD_ZOOM);
		return false;
	}

	value = readl(core->regs + BOARD_DISPLAY_SIZE);
	size = (struct am8052_size) { lower_16_bits(value), upper_16_bits(value) };
	if (!dots_valid(size.width) || !dots_valid(size.height) ||
	    !memcmp(&size, &core->display_size, sizeof(size)))
		return false;
	core->display_size = size;
	return true;
}

bool am8052_monitor_is_interrupting(struct am8052_core *core)
{
	return readl(core->regs + BOARD_DISPLAY_STATUS) ==
	       (BOARD_DISPLAY_ENABLE | BOARD_DISPLAY_CHANGED);
}
