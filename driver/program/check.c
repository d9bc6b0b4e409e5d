// SPDX-License-Identifier: GPL-2.0
/* Which values a program may give the chip */
#include "internal.h"

/*
 * A faster raster would keep the host drawing and the guest in its interrupt handler. A slower
 * one would look to the core like a board that has failed.
 */
#define MAX_DOT_KHZ	400000
#define MAX_FIELD_RATE	250
#define MIN_FIELD_RATE	10

/* The bits of each register that a program may set */
static const u16 allowed[AM8052_CHIP_REGISTERS] = {
	[CRTC_MODE1]		= U16_MAX,
	[CRTC_MODE2]		= MODE2_CURSORS | MODE2_DLC,
	[CRTC_PORT_ENABLE]	= PORT_ENABLE_ALL,
	[CRTC_REDEFINITION]	= ATTR_REDEFINABLE,
	[CRTC_ATTRIBUTE_FLAG]	= U16_MAX,
	[CRTC_BURST]		= U16_MAX,
	[CRTC_VSYNC]		= VSYNC_VSD | VSYNC_VSW,
	[CRTC_VAL]		= CRTC_MAX_VTOTAL - 1,
	[CRTC_VTOT]		= CRTC_MAX_VTOTAL - 1,
	[CRTC_HSYNC]		= U16_MAX,
	[CRTC_HDRIVE]		= GENMASK(8, 0),
	[CRTC_HSD]		= GENMASK(8, 0),
	[CRTC_HTC]		= CRTC_MAX_HTOTAL - 1,
	[CRTC_HTD]		= CRTC_MAX_HTOTAL - 1,
};

int am8052_invalid(struct am8052_reason *why, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(why->text, sizeof(why->text), format, args);
	va_end(args);
	return am8052_refuse(-EINVAL, "%s", why->text);
}

static int check_raster(const struct am8052_registers *r, struct am8052_reason *why)
{
	int clocks = r->chip[CRTC_HTD] - r->chip[CRTC_HSD];
	int lines = r->chip[CRTC_VAL] - (int)FIELD_GET(VSYNC_VSD, r->chip[CRTC_VSYNC]);
	u64 ns;

	if (clocks <= 0 || r->chip[CRTC_HTD] > r->chip[CRTC_HTC])
		return am8052_invalid(why, "a raster needs HSD < HTD <= HTC");
	if (lines <= 0 || r->chip[CRTC_VAL] > r->chip[CRTC_VTOT])
		return am8052_invalid(why, "a raster needs VSD < VAL <= VTOT");
	if (lines == 1 && (r->chip[CRTC_MODE1] & MODE1_INTERLACED))
		return am8052_invalid(why, "interlace needs at least two lines");
	if (clocks * am8052_clock_dots(r) > BOARD_MAX_DOTS || lines > BOARD_MAX_LINES)
		return am8052_invalid(why, "a picture of %ux%d is larger than %dx%d",
				      clocks * am8052_clock_dots(r), lines, BOARD_MAX_DOTS,
				      BOARD_MAX_LINES);
	if (!r->dot_khz || r->dot_khz > MAX_DOT_KHZ)
		return am8052_invalid(why, "the dot clock must be 1 to %d kHz", MAX_DOT_KHZ);

	ns = am8052_field_ns(r);
	if (ns < NSEC_PER_SEC / MAX_FIELD_RATE || ns > NSEC_PER_SEC / MIN_FIELD_RATE)
		return am8052_invalid(why, "a field of %llu ns is not %d to %d in a second", ns,
				      MIN_FIELD_RATE, MAX_FIELD_RATE);
	return 0;
}

int am8052_check_registers(const struct am8052_registers *r, struct am8052_reason *why)
{
	for (int reg = 0; reg < AM8052_CHIP_REGISTERS; reg++)
		if (r->chip[reg] & ~allowed[reg])
			return am8052_invalid(why, "bits %04xh of register %02xh must be 0",
					      r->chip[reg] & ~allowed[reg], reg);
	if (!r->clk1_dots || r->clk1_dots > BOARD_MAX_CLOCK_DOTS ||
	    !r->clk2_dots || r->clk2_dots > BOARD_MAX_CLOCK_DOTS)
		return am8052_invalid(why, "CLK1 and CLK2 must each be 1 to %d dots",
				      BOARD_MAX_CLOCK_DOTS);
	if (r->blank_delay > BOARD_MAX_BLANK_DELAY)
		return am8052_invalid(why, "the blank delay is over %d", BOARD_MAX_BLANK_DELAY);
	if ((r->control & ~BOARD_PIXELS_ON) || r->reserved)
		return am8052_invalid(why, "control must be 0 or 1, and reserved 0");
	return r->chip[CRTC_MODE1] & MODE1_DE ? check_raster(r, why) : 0;
}

static int check_address(u32 address, struct am8052_reason *why)
{
	if (address % 2 || address >= AM8052_WINDOW_SIZE)
		return am8052_invalid(why, "address %#x is odd, or outside the window", address);
	return 0;
}

int am8052_check_flip(const struct am8052_flip *flip, struct am8052_reason *why)
{
	if (flip->flags & ~(AM8052_TOP_OF_PAGE | AM8052_TOP_OF_WINDOW | AM8052_DROP_QUEUE))
		return am8052_invalid(why, "a flag is unknown");
	return check_address(flip->flags & AM8052_TOP_OF_PAGE ? flip->page : 0, why) ?:
	       check_address(flip->flags & AM8052_TOP_OF_WINDOW ? flip->window : 0, why);
}

int am8052_check_soft_pointer(const struct am8052_soft_pointer *pointer,
			      struct am8052_reason *why)
{
	if (pointer->which != AM8052_TOP_OF_PAGE && pointer->which != AM8052_TOP_OF_WINDOW)
		return am8052_invalid(why, "the pointer must be Top of Page or of Window");
	return check_address(pointer->address, why);
}
