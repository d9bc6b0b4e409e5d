// SPDX-License-Identifier: GPL-2.0
/* The size of the host's display, and the board's interrupt for a change of it */
#include "internal.h"

struct am8052_size am8052_display_size(const struct am8052_core *core)
{
	return core->display_size;
}
EXPORT_SYMBOL_GPL(am8052_display_size);

static bool dots_valid(u16 dots)
{
	return dots && dots <= BOARD_MAX_DISPLAY_DOTS;
}

/*
 * Turns the interrupt on or off, and clears it. Linux goes on with the last size if the board has
 * none: that is, it has no display, or is too old to have these registers.
 */
void am8052_monitor_watch(struct am8052_core *core, bool on)
{
	struct am8052_size size;
	u32 value;

	if (core->gone)
		return;
	writel(BOARD_DISPLAY_CHANGED | (on ? BOARD_DISPLAY_ENABLE : 0),
	       core->regs + BOARD_DISPLAY_STATUS);
	if (!on) {
		/* Whatever has the board next may not know of the zoom. */
		writel(BOARD_NO_ZOOM, core->regs + BOARD_ZOOM);
		return;
	}

	value = readl(core->regs + BOARD_DISPLAY_SIZE);
	size = (struct am8052_size) { lower_16_bits(value), upper_16_bits(value) };
	if (!dots_valid(size.width) || !dots_valid(size.height) ||
	    !memcmp(&size, &core->display_size, sizeof(size)))
		return;
	core->display_size = size;
	am8052_announce(core, &(struct am8052_news) { AM8052_NEWS_DISPLAY });
}

/* Serves the interrupt if the display has caused it, and returns whether it has. */
bool am8052_monitor_interrupt(struct am8052_core *core)
{
	if (readl(core->regs + BOARD_DISPLAY_STATUS) !=
	    (BOARD_DISPLAY_ENABLE | BOARD_DISPLAY_CHANGED))
		return false;
	am8052_monitor_watch(core, true);
	return true;
}
