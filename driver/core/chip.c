// SPDX-License-Identifier: GPL-2.0
/* The chip's registers: its raster, its pointers to lists, and the count of its frames */
#include <linux/math64.h>

#include "internal.h"
#include "trace.h"

/* After an unbind, reads give all ones and writes do nothing, as if the board were unplugged. */
u16 am8052_read(struct am8052_core *core, u8 reg)
{
	am8052_assert_locked(core);
	if (core->gone)
		return U16_MAX;
	writew(reg, core->regs + BOARD_POINTER);
	return readw(core->regs + BOARD_DATA);
}

void am8052_write(struct am8052_core *core, u8 reg, u16 value)
{
	am8052_assert_locked(core);
	if (core->gone)
		return;
	writew(reg, core->regs + BOARD_POINTER);
	writew(value, core->regs + BOARD_DATA);
}

static u32 chip_address(const struct am8052_core *core, const void *target)
{
	return target ? target - core->dma : 0;
}

/* Writes only the lower word: every target is in the first 64 KiB of the DMA window. */
void am8052_write_pointer(struct am8052_core *core, u8 reg, const void *target)
{
	am8052_write(core, reg + 1, chip_address(core, target));
}

void am8052_point(struct am8052_core *core, struct crtc_pointer *pointer, const void *target,
		  u16 flag)
{
	u32 address = chip_address(core, target);

	WRITE_ONCE(pointer->upper, cpu_to_le16(upper_16_bits(address) | flag));
	WRITE_ONCE(pointer->lower, cpu_to_le16(lower_16_bits(address)));
}

/* If @codes is NULL, the chip fills the segment with the list's fill code. */
void am8052_set_segment(struct am8052_core *core, struct crtc_segment *segment, const u8 *codes,
			const __le16 *attrs, int count, bool more)
{
	segment->count = cpu_to_le16(count);
	am8052_point(core, &segment->chars, codes, more ? POINTER_CONTINUE : 0);
	am8052_point(core, &segment->attrs, attrs, 0);
}

/* Returns how many frames have passed since the last call. */
u32 am8052_count_frames(struct am8052_core *core)
{
	u32 frames = readl(core->regs + BOARD_FRAMES) - core->frame;

	core->frame += frames;
	/* A reset of the board sets the counter back. */
	if (frames <= S32_MAX)
		core->counters.frames += frames;
	if (frames || !core->awake)
		core->frame_jiffies = jiffies;
	return frames;
}

/* Calling am8052_count_frames() here would hide the newest frames from the handler. */
u64 am8052_frames_so_far(struct am8052_core *core)
{
	s32 uncounted = am8052_powered(core) ? readl(core->regs + BOARD_FRAMES) - core->frame : 0;

	return core->counters.frames + max(uncounted, 0);
}

/* The board's frame counter, as it was when the source was last served or last flipped */
u32 am8052_frame(const struct am8052_core *core)
{
	return core->frame;
}

/* The board's frame counter as it is now, also if nothing has been served for long */
u32 am8052_frame_now(struct am8052_core *core)
{
	return core->frame + (am8052_frames_so_far(core) - core->counters.frames);
}

/* The chip has just been given a new list. */
void am8052_note_flip(struct am8052_core *core, const char *what)
{
	am8052_count_frames(core);
	core->flip_frame = core->frame;
	core->counters.flips++;
	trace_am8052_flip(core, what, core->frame);
}

/*
 * A program has pointed the chip at other rows. It may do so in every frame, so unlike a flip,
 * this does not keep the screen from being at rest for good.
 */
void am8052_note_pan(struct am8052_core *core)
{
	core->last_pan = am8052_frames_so_far(core);
}

/*
 * Whether the chip has taken the last flip, and so left the old lists. The frame
 * counter goes up at vertical blank, just before the chip reads its pointers.
 */
bool am8052_settled(const struct am8052_core *core)
{
	return core->stopped || core->frame != core->flip_frame;
}

/* Whether a source that is being served with @flip may give the chip new lists */
bool am8052_may_flip(const struct am8052_core *core, bool flip)
{
	return core->stopped || (flip && am8052_settled(core));
}

void am8052_set_window(struct am8052_core *core, dma_addr_t start, u32 size)
{
	writel(lower_32_bits(start), core->regs + BOARD_WINDOW_LOW);
	writel(upper_32_bits(start), core->regs + BOARD_WINDOW_HIGH);
	writel(size, core->regs + BOARD_WINDOW_SIZE);
}

/*
 * A stopped chip still remembers its last latched attribute, row format and window row. This
 * keeps those from passing between a program's picture and any other.
 */
void am8052_chip_reset(struct am8052_core *core)
{
	writel(BOARD_RESET_CHIP | BOARD_PIXELS_ON, core->regs + BOARD_CONTROL);
	/* When this read returns the write has arrived, and the old DMA window may be freed. */
	readl(core->regs + BOARD_CONTROL);
}

/* This is also the only way to end a smooth scroll in the middle of a row (2.3). */
void am8052_chip_stop(struct am8052_core *core)
{
	if (core->lent)
		am8052_chip_reset(core);
	core->lent = false;
	am8052_write(core, CRTC_MODE1, 0);
	am8052_write(core, CRTC_MODE2, 0);
	core->stopped = true;
	core->unlisted = true;
}

/* A new raster stops the chip, which then needs new lists. Returns whether it has done so. */
bool am8052_set_raster(struct am8052_core *core, const struct am8052_timing *timing)
{
	if (!memcmp(timing, &core->timing, sizeof(*timing)))
		return false;
	core->timing = *timing;
	am8052_chip_stop(core);
	return true;
}

/* Masks the interrupt in configuration space, which works even if the registers do not answer. */
void am8052_mask_pin(struct am8052_core *core, bool masked)
{
	u16 command;

	if (core->gone || core->pin_masked == masked)
		return;
	core->pin_masked = masked;

	/* Not pci_intx(), which can sleep. */
	pci_read_config_word(core->pdev, PCI_COMMAND, &command);
	command &= ~PCI_COMMAND_INTX_DISABLE;
	pci_write_config_word(core->pdev, PCI_COMMAND,
			      command | (masked ? PCI_COMMAND_INTX_DISABLE : 0));
}

/* Programs the board and the raster, but gives the chip no lists. It must be stopped. */
static void set_up(struct am8052_core *core, const struct am8052_timing *t)
{
	u16 hsd = t->hsync + t->left - 1;
	u16 vsd = t->upper - 1;

	core->frame_ns = div_u64(am8052_frame_dots(t) * NSEC_PER_MSEC, t->dot_khz);
	am8052_set_window(core, core->dma_handle, AM8052_DMA_BYTES);
	writel(t->dot_khz, core->regs + BOARD_DOT_KHZ);
	writel(t->clock_dots, core->regs + BOARD_CLK1_DOTS);
	writel(t->blank_delay, core->regs + BOARD_BLANK_DELAY);
	writel(BOARD_PIXELS_ON, core->regs + BOARD_CONTROL);
	writel(t->zoom ?: BOARD_NO_ZOOM, core->regs + BOARD_ZOOM);

	am8052_write(core, CRTC_PORT_ENABLE, PORT_ENABLE_ALL);
	am8052_write(core, CRTC_ATTRIBUTE_FLAG, t->attribute_flag);
	am8052_write(core, CRTC_BURST, BURST_WHOLE_ROWS);
	am8052_write(core, CRTC_TOP_HARD, 0);
	am8052_write(core, CRTC_TOW_HARD, 0);
	am8052_write_pointer(core, CRTC_TOW_HARD, NULL);

	am8052_write(core, CRTC_VSYNC,
		     FIELD_PREP(VSYNC_VSD, vsd) | FIELD_PREP(VSYNC_VSW, t->vsync - 1));
	am8052_write(core, CRTC_VAL, vsd + t->height);
	am8052_write(core, CRTC_VTOT, vsd + t->height + t->lower);
	am8052_write(core, CRTC_HSD, hsd);
	am8052_write(core, CRTC_HTD, hsd + t->width);
	am8052_write(core, CRTC_HTC, hsd + t->width + t->right);

	/*
	 * VERTINT = 1: the first row is loaded right after the Main Definition Block, so the
	 * vertical and scroll interrupts come together. The handler then has a whole frame to
	 * rewrite Mode Register 2 before the chip can set another bit in it.
	 */
	am8052_write(core, CRTC_HSYNC, FIELD_PREP(HSYNC_VERTINT, 1) | (t->hsync - 1));
}

/* Call before a flip. The chip passes the attribute bits in @redefinition on, unprocessed. */
void am8052_chip_prepare(struct am8052_core *core, u16 redefinition)
{
	if (core->stopped)
		set_up(core, &core->timing);
	am8052_write(core, CRTC_REDEFINITION, redefinition);
}

void am8052_chip_start(struct am8052_core *core, u16 mode1)
{
	if (core->stopped) {
		am8052_write(core, CRTC_MODE1, mode1);
		core->frame_jiffies = jiffies;
	}
	core->stopped = false;
	core->unlisted = false;
}

/* Call after a flip. Starts the chip, if it is stopped. */
void am8052_chip_run(struct am8052_core *core)
{
	/* With CLK1 timing the raster, the character clock follows each glyph's width. */
	am8052_chip_start(core, MODE1_CLK1 | MODE1_LINEAR | MODE1_DE);
}
