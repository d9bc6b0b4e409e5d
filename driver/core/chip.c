// SPDX-License-Identifier: GPL-2.0
/* Register and video RAM access, under the board's lock; pointers in lists */
#include <linux/io.h>
#include <linux/math64.h>

#include "core.h"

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
	return target ? target - (void *)core->dma : 0;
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

u32 am8052_read_frames(struct am8052_core *core)
{
	am8052_assert_locked(core);
	return readl(core->regs + BOARD_FRAMES);
}

/* The share of the bus that the last frame would take at 8 MHz, in hundredths of a per cent */
u32 am8052_read_bus_load(struct am8052_core *core, const struct am8052_timing *t)
{
	am8052_assert_locked(core);
	return div64_u64(10000ULL * readl(core->regs + BOARD_BUS_TICKS) * t->dot_khz,
			 am8052_frame_dots(t) * CRTC_FASTEST_KHZ);
}

/* This is also the only way to end a smooth scroll in the middle of a row (2.3). */
void am8052_chip_stop(struct am8052_core *core)
{
	am8052_write(core, CRTC_MODE1, 0);
	am8052_write(core, CRTC_MODE2, 0);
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
void am8052_chip_setup(struct am8052_core *core, const struct am8052_timing *t)
{
	u16 hsd = t->hsync + t->left - 1;
	u16 vsd = t->upper - 1;

	writel(lower_32_bits(core->dma_handle), core->regs + BOARD_WINDOW_LOW);
	writel(upper_32_bits(core->dma_handle), core->regs + BOARD_WINDOW_HIGH);
	writel(sizeof(*core->dma), core->regs + BOARD_WINDOW_SIZE);
	writel(t->dot_khz, core->regs + BOARD_DOT_KHZ);
	writel(t->clock_dots, core->regs + BOARD_CLK1_DOTS);
	writel(AM8052_DUMMY_DOTS, core->regs + BOARD_BLANK_DELAY);
	if (core->pixels)
		writel(BOARD_PIXELS_ON, core->regs + BOARD_CONTROL);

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

/* With CLK1 timing the raster, the character clock is free to follow each glyph's own width. */
void am8052_chip_start(struct am8052_core *core)
{
	am8052_write(core, CRTC_MODE1, MODE1_CLK1 | MODE1_LINEAR | MODE1_DE);
}

/* QEMU's curses display shows @text_code for the glyph, or the glyph's own code if that is 0. */
void am8052_write_glyph(struct am8052_core *core, int index, const u32 *slices, int width,
			u8 text_code)
{
	am8052_assert_locked(core);
	if (core->gone)
		return;
	for (int i = 0; i < AM8052_MAX_GLYPH_HEIGHT; i++)
		writel(slices[i], core->vram + VRAM_SLICES(index) + 4 * i);
	writeb(width, core->vram + VRAM_WIDTH(index));
	writeb(text_code, core->vram + VRAM_TEXT_CODE(index));
}

/* Records which character the glyph shows, for a host that displays the screen as text. */
void am8052_name_glyph(struct am8052_core *core, int index, struct term_cell name)
{
	u32 words[] = {
		term_cell_code(name), term_cell_mark(name, 0), term_cell_mark(name, 1),
		(name.style & TERM_WIDE ? NAME_LEFT_HALF : 0) |
		(name.style & TERM_WIDE_TAIL ? NAME_RIGHT_HALF : 0) |
		(name.style & TERM_ITALIC ? NAME_ITALIC : 0) |
		(name.style & TERM_UNDERLINE ? NAME_UNDERLINE : 0) |
		(name.style & TERM_STRIKE ? NAME_STRIKE : 0) |
		(name.style & TERM_BOLD ? NAME_BOLD : 0),
	};

	am8052_assert_locked(core);
	for (int i = 0; i < ARRAY_SIZE(words) && !core->gone; i++)
		writel(words[i], core->vram + VRAM_NAME(index) + 4 * i);
}

void am8052_read_glyph(struct am8052_core *core, int index, struct am8052_glyph *glyph)
{
	am8052_assert_locked(core);
	*glyph = (struct am8052_glyph) {};
	if (core->gone)
		return;
	for (int i = 0; i < AM8052_MAX_GLYPH_HEIGHT; i++)
		glyph->slice[i] = readl(core->vram + VRAM_SLICES(index) + 4 * i);
	glyph->width = readb(core->vram + VRAM_WIDTH(index));
}

void am8052_write_entry(struct am8052_core *core, int table, int pins, u32 foreground,
			u32 background, int bank)
{
	am8052_assert_locked(core);
	if (core->gone)
		return;
	writel(foreground | FIELD_PREP(ENTRY_BANK, bank), core->vram + VRAM_ENTRY(table, pins));
	writel(background, core->vram + VRAM_ENTRY(table, pins) + 4);
}

void am8052_write_strip(struct am8052_core *core, int table, int pins,
			const struct am8052_strip *strip)
{
	void __iomem *entry = core->vram + VRAM_ENTRY(table, pins);

	am8052_assert_locked(core);
	if (core->gone)
		return;
	writel(STRIP_PIXELS | (strip->inverted ? STRIP_INVERT : 0) |
	       FIELD_PREP(STRIP_DEPTH, strip->depth == 32 ? 3 : strip->depth / 8) |
	       FIELD_PREP(STRIP_ADDRESS, strip->address), entry);
	writel(FIELD_PREP(STRIP_PALETTE, strip->palette) |
	       FIELD_PREP(STRIP_WIDTH, strip->cell_width - 1) |
	       FIELD_PREP(STRIP_PITCH, strip->pitch), entry + 4);
}

void am8052_write_palette(struct am8052_core *core, int palette, const u32 *colours, int count)
{
	am8052_assert_locked(core);
	for (int i = 0; i < count && !core->gone; i++)
		writel(colours[i], core->vram + VRAM_PALETTE(palette) + 4 * i);
}
