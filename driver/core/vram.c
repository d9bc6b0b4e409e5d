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

struct am8052_memory am8052_second_vram(const struct am8052_core *core)
{
	return core->second_vram;
}

struct am8052_memory am8052_second_pixels(const struct am8052_core *core)
{
	return core->second_pixels;
}

static void write_words(struct am8052_core *core, u32 offset, const u32 *words, int count)
{
	am8052_assert_locked(core);
	for (int i = 0; i < count && !core->gone; i++)
		writel(words[i], core->vram + offset + 4 * i);
}

/* QEMU's curses display shows @text_code for the glyph, or the glyph's own code if that is 0. */
void am8052_write_glyph(struct am8052_core *core, int index, const u32 *slices, int width,
			u8 text_code)
{
	if (core->gone)
		return;
	write_words(core, VRAM_SLICES(index), slices, AM8052_MAX_GLYPH_HEIGHT);
	writeb(width, core->vram + VRAM_WIDTH(index));
	writeb(text_code, core->vram + VRAM_TEXT_CODE(index));
}

/* Records which character the glyph shows, for a host that displays the screen as text. */
void am8052_name_glyph(struct am8052_core *core, int index, const u32 name[NAME_WORDS])
{
	write_words(core, VRAM_NAME(index), name, NAME_WORDS);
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
	u32 words[] = { foreground | FIELD_PREP(ENTRY_BANK, bank), background };

	write_words(core, VRAM_ENTRY(table, pins), words, ARRAY_SIZE(words));
}

void am8052_write_strip(struct am8052_core *core, int table, int pins,
			const struct am8052_strip *strip)
{
	u32 words[] = {
		STRIP_PIXELS | (strip->inverted ? STRIP_INVERT : 0) |
		FIELD_PREP(STRIP_DEPTH, strip->depth == 32 ? 3 : strip->depth / 8) |
		FIELD_PREP(STRIP_ADDRESS, strip->address),
		FIELD_PREP(STRIP_PALETTE, strip->palette) |
		FIELD_PREP(STRIP_WIDTH, strip->cell_width - 1) |
		FIELD_PREP(STRIP_PITCH, strip->pitch),
	};

	write_words(core, VRAM_ENTRY(table, pins), words, ARRAY_SIZE(words));
}

void am8052_write_palette(struct am8052_core *core, int palette, int first, const u32 *colours,
			  int count)
{
	write_words(core, VRAM_PALETTE(palette) + 4 * first, colours, count);
}
