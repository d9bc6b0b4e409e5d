// SPDX-License-Identifier: GPL-2.0
/* The board's memories, and in video RAM the glyphs, attribute tables and palettes */
#include "internal.h"

struct pci_dev *am8052_pci_dev(const struct am8052_core *core)
{
	return core->pdev;
}

void *am8052_dma_window(const struct am8052_core *core)
{
	return core->dma;
}

void *am8052_pixel_memory(const struct am8052_core *core)
{
	return core->pixels;
}
EXPORT_SYMBOL_GPL(am8052_pixel_memory);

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
void am8052_name_glyph(struct am8052_core *core, int index, const u32 name[NAME_WORDS])
{
	am8052_assert_locked(core);
	for (int i = 0; i < NAME_WORDS && !core->gone; i++)
		writel(name[i], core->vram + VRAM_NAME(index) + 4 * i);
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

void am8052_write_colour(struct am8052_core *core, int palette, int index, u32 rgb)
{
	am8052_assert_locked(core);
	if (!core->gone)
		writel(rgb, core->vram + VRAM_PALETTE(palette) + 4 * index);
}
