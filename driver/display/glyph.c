// SPDX-License-Identifier: GPL-2.0
/*
 * Font RAM. Each screen has a bank for its font's first 256 glyphs. Thirteen
 * more are a cache of all the rest: the font's others, the fallback font's, and
 * any that is underlined, italic or otherwise drawn.
 */
#include <linux/hash.h>

#include "internal.h"

/* A slot's key is its text and its shape: these bits, with AM8052_SHAPE_STYLE above them. */
#define SHAPE_USED	BIT(0)
#define SHAPE_SCREEN	BIT(1)
#define SHAPE_PANE	GENMASK(5, 2)	/* each pane has its own soft font */
#define SHAPE_SHIFT	44

#define BAR_DOTS	0x3

/* @cell says which character @glyph shows. */
static void store(struct am8052_screen *screen, int slot, const struct am8052_glyph *glyph,
		  struct term_cell cell, u8 text_code)
{
	struct term_cell name = am8052_cell_name(screen->face, cell);
	u32 words[NAME_WORDS] = {
		term_cell_code(name), term_cell_mark(name, 0), term_cell_mark(name, 1),
		(name.style & TERM_WIDE ? NAME_LEFT_HALF : 0) |
		(name.style & TERM_WIDE_TAIL ? NAME_RIGHT_HALF : 0) |
		(name.style & TERM_ITALIC ? NAME_ITALIC : 0) |
		(name.style & TERM_UNDERLINE ? NAME_UNDERLINE : 0) |
		(name.style & TERM_STRIKE ? NAME_STRIKE : 0) |
		(name.style & TERM_BOLD ? NAME_BOLD : 0),
	};

	am8052_write_glyph(screen->scene->core, slot, glyph->slice,
			   glyph->width ?: screen->face->width, text_code);
	am8052_name_glyph(screen->scene->core, slot, words);
}

static u16 *hash_chain(struct am8052_glyph_cache *c, u64 text, u32 shape)
{
	return &c->hash[hash_64(text + ((u64)shape << 40), GLYPH_HASH_BITS)];
}

static void link_slot(struct am8052_glyph_cache *c, int slot)
{
	u16 *chain = hash_chain(c, c->slots[slot].text, c->slots[slot].shape);

	c->slots[slot].next = *chain;
	*chain = slot;
}

/* Frees all slots of the cache but those in @keep. */
void am8052_glyphs_keep(struct am8052_display *d, const unsigned long *keep)
{
	struct am8052_glyph_cache *c = &d->glyphs;

	bitmap_and(c->taken, c->taken, keep, GLYPH_SLOTS);
	bitmap_set(c->taken, 0, FIRST_CACHE_BANK * VRAM_BANK_GLYPHS);
	for (int slot = BLANK_CODE; slot < GLYPH_SLOTS; slot += VRAM_BANK_GLYPHS)
		__set_bit(slot, c->taken);
	c->free = GLYPH_SLOTS - bitmap_weight(c->taken, GLYPH_SLOTS);

	memset(c->hash, 0, sizeof(c->hash));
	for (int slot = 0; slot < GLYPH_SLOTS; slot++) {
		if (!test_bit(slot, c->taken))
			c->slots[slot].shape = 0;
		else if (c->slots[slot].shape)
			link_slot(c, slot);
	}
}

/* After a change of font. Old glyphs are not found again, but stay while any line uses them. */
void am8052_glyphs_forget(struct am8052_display *d)
{
	struct am8052_glyph_cache *c = &d->glyphs;

	for (int slot = 0; slot < GLYPH_SLOTS; slot++)
		c->slots[slot].shape = 0;
	memset(c->hash, 0, sizeof(c->hash));
	c->blanks_of = NULL;
	am8052_lines_forget(d);
}

static void store_own(struct am8052_screen *screen, int index)
{
	if (index < VRAM_BANK_GLYPHS && index != BLANK_CODE)
		store(screen, am8052_own_bank(screen) * VRAM_BANK_GLYPHS + index,
		      &screen->face->glyphs[index], TERM_CELL(screen->face->codes[index], 0), 0);
}

void am8052_glyphs_load(struct am8052_screen *screen)
{
	for (int i = 0; i < VRAM_BANK_GLYPHS; i++)
		store_own(screen, i);
	am8052_glyphs_forget(am8052_display_of(screen));
}

void am8052_glyph_reload(struct am8052_screen *screen, int index)
{
	store_own(screen, index);
	am8052_glyphs_forget(am8052_display_of(screen));
}

/* Loads the space of the font in front into every bank. */
void am8052_glyphs_prepare(struct am8052_display *d)
{
	static const struct am8052_glyph empty;
	int index = d->screen->face->latin1[' '];

	if (d->glyphs.blanks_of == d->screen)
		return;
	d->glyphs.blanks_of = d->screen;
	for (int slot = BLANK_CODE; slot < GLYPH_SLOTS; slot += VRAM_BANK_GLYPHS)
		store(d->screen, slot, index < 0 ? &empty : &d->screen->face->glyphs[index],
		      TERM_BLANK, 0);
}

/*
 * The chip has no bar cursor. So this copies the glyph under the cursor to BAR_BANK and
 * adds a bar; the attribute table selects that bank while the cursor pin is high.
 */
void am8052_glyph_add_bar(struct am8052_display *d, int slot)
{
	struct am8052_glyph glyph;

	am8052_read_glyph(d->core, slot, &glyph);
	for (int y = 0; y < AM8052_MAX_GLYPH_HEIGHT; y++)
		glyph.slice[y] |= BAR_DOTS;
	am8052_write_glyph(d->core, BAR_BANK * VRAM_BANK_GLYPHS + slot % VRAM_BANK_GLYPHS,
			   glyph.slice, glyph.width, 0);
}

/* Returns the slot, or 0. */
static int find(struct am8052_glyph_cache *c, u64 text, u32 shape)
{
	int slot = *hash_chain(c, text, shape);

	while (slot && (c->slots[slot].text != text || c->slots[slot].shape != shape))
		slot = c->slots[slot].next;
	return slot;
}

/* Takes the lowest free slot. Entries are per bank, so fewer banks need fewer entries. */
static int take_slot(struct am8052_glyph_cache *c, u64 text, u32 shape)
{
	int slot = find_first_zero_bit(c->taken, GLYPH_SLOTS);

	__set_bit(slot, c->taken);
	c->free--;
	c->slots[slot].text = text;
	c->slots[slot].shape = shape;
	link_slot(c, slot);
	return slot;
}

/*
 * The slot for a cell, or -1 if the cache is full. The right half of a wide character must
 * come with the text of the left.
 */
int am8052_glyph_for(struct am8052_pane *pane, struct term_cell cell)
{
	struct am8052_screen *screen = pane->screen;
	struct am8052_fonts fonts = { screen->face, screen->scene->fallback, &pane->term.soft };
	struct am8052_glyph_cache *c = &am8052_display_of(screen)->glyphs;
	int slot, source, own_slots = am8052_own_bank(screen) * VRAM_BANK_GLYPHS;
	u64 style = cell.style & AM8052_SHAPE_STYLE, text = cell.text;
	u32 code = term_cell_code(cell), shape;
	struct am8052_glyph glyph;

	if (cell.style & TERM_CONCEAL || (text == ' ' && !(style & (TERM_UNDERLINE | TERM_STRIKE))))
		return own_slots + BLANK_CODE;

	shape = style >> SHAPE_SHIFT | SHAPE_USED |
		FIELD_PREP(SHAPE_SCREEN, am8052_own_bank(screen));
	if (code - TERM_SOFT_BASE < TERM_SOFT_GLYPHS) {
		text = code | (u64)c->soft_serial << TERM_CODE_BITS;
		shape |= FIELD_PREP(SHAPE_PANE, pane->slot);
	}
	slot = find(c, text, shape);
	if (slot)
		return slot;

	source = am8052_char_source(&fonts, code);
	if (source < VRAM_BANK_GLYPHS && source != BLANK_CODE && !style && text == code)
		return own_slots + source;
	if (source == AM8052_SOURCE_NONE) {
		/* All that cannot be shown share one box. */
		text = AM8052_MISSING;
		cell.text = text;
		slot = find(c, text, shape);
		if (slot)
			return slot;
	}
	if (!c->free)
		return -1;

	am8052_draw_cell(&fonts, cell, &glyph);
	slot = take_slot(c, text, shape);
	store(screen, slot, &glyph, cell,
	      source < VRAM_BANK_GLYPHS ? source : am8052_lookalike(term_cell_code(cell)));
	return slot;
}
