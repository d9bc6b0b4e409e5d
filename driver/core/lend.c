// SPDX-License-Identifier: GPL-2.0
/*
 * The chip as a program has set it. While it is lent, it reads only the program's DMA window, and
 * the board only its second memories. am8052_chip_stop() takes it back.
 */
#include <linux/math64.h>

#include "internal.h"

/* The chip takes these together as a field begins, so it must not see only some of a change. */
static const u8 raster_registers[] = {
	CRTC_VSYNC, CRTC_VAL, CRTC_VTOT, CRTC_HSD, CRTC_HTC, CRTC_HTD,
};

/* These may change while the chip runs. So may the Mode Registers, which are written apart. */
static const u8 other_registers[] = {
	CRTC_PORT_ENABLE, CRTC_REDEFINITION, CRTC_ATTRIBUTE_FLAG, CRTC_BURST, CRTC_HSYNC,
	CRTC_HDRIVE,
};

/* Dots in the clock that times the raster */
u32 am8052_clock_dots(const struct am8052_registers *r)
{
	return r->chip[CRTC_MODE1] & MODE1_CLK1 ? r->clk1_dots : r->clk2_dots;
}

static u64 frame_ns(const struct am8052_registers *r)
{
	u64 lines = FIELD_GET(VSYNC_VSW, r->chip[CRTC_VSYNC]) + 1 + r->chip[CRTC_VTOT] + 1;

	return div_u64(lines * (r->chip[CRTC_HTC] + 1) * am8052_clock_dots(r) * NSEC_PER_MSEC,
		       r->dot_khz);
}

/* The dot clock must not be 0. */
u64 am8052_field_ns(const struct am8052_registers *r)
{
	return r->chip[CRTC_MODE1] & MODE1_INTERLACED ? frame_ns(r) / 2 : frame_ns(r);
}

static bool same_raster(const struct am8052_registers *a, const struct am8052_registers *b)
{
	for (int i = 0; i < ARRAY_SIZE(raster_registers); i++)
		if (a->chip[raster_registers[i]] != b->chip[raster_registers[i]])
			return false;
	return !((a->chip[CRTC_MODE1] ^ b->chip[CRTC_MODE1]) & (MODE1_CLK1 | MODE1_INTERLACE)) &&
	       a->dot_khz == b->dot_khz && a->clk1_dots == b->clk1_dots &&
	       a->clk2_dots == b->clk2_dots;
}

static void write_raster(struct am8052_core *core, const struct am8052_registers *r)
{
	writel(r->dot_khz, core->regs + BOARD_DOT_KHZ);
	writel(r->clk1_dots, core->regs + BOARD_CLK1_DOTS);
	writel(r->clk2_dots, core->regs + BOARD_CLK2_DOTS);
	writel(BOARD_NO_ZOOM, core->regs + BOARD_ZOOM);
	for (int i = 0; i < ARRAY_SIZE(raster_registers); i++)
		am8052_write(core, raster_registers[i], r->chip[raster_registers[i]]);
	core->frame_ns = frame_ns(r);
}

/* Mode Register 2 is written after each source has been served. */
static void write_the_rest(struct am8052_core *core, const struct am8052_registers *r, bool all)
{
	const struct am8052_registers *old = &core->lent_registers;

	/* Each of these two makes the host draw the whole picture again. */
	if (all || r->blank_delay != old->blank_delay)
		writel(r->blank_delay, core->regs + BOARD_BLANK_DELAY);
	if (all || r->control != old->control)
		writel(r->control | BOARD_SECOND_MEMORIES, core->regs + BOARD_CONTROL);
	for (int i = 0; i < ARRAY_SIZE(other_registers); i++) {
		u8 reg = other_registers[i];

		if (all || r->chip[reg] != old->chip[reg])
			am8052_write(core, reg, r->chip[reg]);
	}
	if (!all && r->chip[CRTC_MODE1] != old->chip[CRTC_MODE1])
		am8052_write(core, CRTC_MODE1, r->chip[CRTC_MODE1]);
	core->lent_registers = *r;
}

/*
 * For a source that is being served. Gives the chip the registers @r, which must have been checked,
 * and must have DE. If the chip was not lent yet or gets a new raster, it starts from a reset with
 * the other arguments, and this returns true.
 */
bool am8052_lend_chip(struct am8052_core *core, const struct am8052_registers *r,
		      dma_addr_t window, u32 top_of_page, u32 top_of_window)
{
	if (core->lent && same_raster(r, &core->lent_registers)) {
		write_the_rest(core, r, false);
		return false;
	}
	am8052_chip_stop(core);
	am8052_chip_reset(core);
	core->lent = true;
	am8052_set_window(core, window, AM8052_WINDOW_SIZE);
	write_raster(core, r);
	write_the_rest(core, r, true);
	am8052_write_address(core, CRTC_TOP_HARD, top_of_page);
	am8052_write_address(core, CRTC_TOW_HARD, top_of_window);
	am8052_note_flip(core, "program");
	am8052_chip_start(core, r->chip[CRTC_MODE1]);
	return true;
}

bool am8052_is_lent(const struct am8052_core *core)
{
	return core->lent;
}

/* The upper address goes where linear addressing reads it, and also where segmented does. */
void am8052_write_address(struct am8052_core *core, u8 reg, u32 address)
{
	am8052_write(core, reg, upper_16_bits(address) << 8 | upper_16_bits(address));
	am8052_write(core, reg + 1, lower_16_bits(address));
}

bool am8052_scroll_interrupt_is_pending(struct am8052_core *core)
{
	return am8052_read(core, CRTC_MODE2) & MODE2_IPS;
}

void am8052_count_relink(struct am8052_core *core, bool late)
{
	if (late)
		core->counters.late_relinks++;
	else
		core->counters.relinks++;
}

/* The bus time of the last frame. The chip must be running. */
u32 am8052_bus_ticks(struct am8052_core *core)
{
	return readl(core->regs + BOARD_BUS_TICKS);
}
