// SPDX-License-Identifier: GPL-2.0
/*
 * The attribute table as a cache of colour pairs, each with a font bank.
 *
 * When it is full, a cell gets the nearest entry in which its text can still be read. There
 * always is one: each bank has two entries that are never freed, grey on black and black on grey.
 */
#include <linux/hash.h>

#include "internal.h"

#define FIXED_ENTRIES	(2 * BAR_BANK)
#define GREY		0xaaaaaa

/* More contrast than this does not make text easier to read. */
#define AMPLE_CONTRAST	128

static u8 *banks(struct am8052_entry_cache *c)
{
	return c->bank[c->table];
}

static s16 *hash_chain(struct am8052_entry_cache *c, struct am8052_pair pair, int bank)
{
	return &c->hash[hash_64((u64)pair.fg << 28 | (u64)pair.bg << 4 | bank, ENTRY_HASH_BITS)];
}

static int channel_sum(u32 rgb)
{
	return (u8)(rgb >> 16) + (u8)(rgb >> 8) + (u8)rgb;
}

static int brightness_step(struct am8052_pair pair, enum am8052_filing filing)
{
	return (channel_sum(pair.bg) + (filing == FILED_BY_BOTH ? channel_sum(pair.fg) : 0)) /
	       BRIGHTNESS_STEP;
}

static void link_entry(struct am8052_entry_cache *c, int index)
{
	struct am8052_entry *entry = &c->entries[index];
	s16 *chain = hash_chain(c, entry->pair, banks(c)[index]);

	entry->next = *chain;
	*chain = index;
	for (int filing = 0; filing < FILINGS && banks(c)[index] != STRIP_BANK; filing++) {
		chain = &c->filed[filing][brightness_step(entry->pair, filing)];
		entry->next_filed[filing] = *chain;
		*chain = index;
	}
}

/* A strip's entry is looked up by the strip's number, which is stored in place of the colours. */
static struct am8052_pair strip_key(struct term_cell cell)
{
	u64 key = term_cell_tile(cell) / TERM_STRIP_TILES * 2 + !!(cell.style & TERM_REVERSE);

	return (struct am8052_pair) { lower_32_bits(key), upper_32_bits(key) };
}

/* If the strip's memory has been reused, the entry points past the end, where all is black. */
static void write_strip_entry(struct am8052_display *d, int pins, struct am8052_pair pair)
{
	const struct term_tiles *tiles = &d->scene->tiles;
	u64 key = (u64)pair.bg << 32 | pair.fg;
	int offset = term_tile_offset(tiles, (key >> 1) * TERM_STRIP_TILES);
	struct am8052_strip strip = {
		.address = offset < 0 ? PIXELS_SIZE : AM8052_PIXELS_TILES + 4 * offset,
		.pitch = 4 * term_tiles_pitch(tiles),
		.depth = 32,
		.cell_width = tiles->width,
		.inverted = key & 1,
	};

	am8052_write_strip(d->core, d->entries.table, pins, &strip);
	strip.inverted = !strip.inverted;
	am8052_write_strip(d->core, d->entries.table, pins | PIN_CURSOR, &strip);
}

/* Fills the table for each state of the blink pin and the cursor pin. */
static void write_entry(struct am8052_display *d, int index)
{
	struct am8052_entry_cache *c = &d->entries;
	struct am8052_pair pair = c->entries[index].pair;
	int pins = FIELD_PREP(ATTR_ENTRY, index), bank = banks(c)[index];
	u32 cursor = c->cursor_colour ? c->cursor_colour & ~TERM_IS_RGB : pair.fg;

	if (bank == STRIP_BANK) {
		write_strip_entry(d, pins, pair);
		return;
	}
	am8052_write_entry(d->core, c->table, pins, pair.fg, pair.bg, bank);
	am8052_write_entry(d->core, c->table, pins | ATTR_BLINK, pair.bg, pair.bg, bank);

	if (cursor == pair.bg)
		cursor ^= 0xffffff;
	pins |= PIN_CURSOR;
	if (c->cursor_bar) {
		am8052_write_entry(d->core, c->table, pins, cursor, pair.bg, BAR_BANK);
		am8052_write_entry(d->core, c->table, pins | ATTR_BLINK, cursor, pair.bg, BAR_BANK);
	} else {
		am8052_write_entry(d->core, c->table, pins, pair.bg, cursor, bank);
		am8052_write_entry(d->core, c->table, pins | ATTR_BLINK, cursor, cursor, bank);
	}
}

static int add_entry(struct am8052_display *d, struct am8052_pair pair, int bank)
{
	struct am8052_entry_cache *c = &d->entries;
	int index = find_first_zero_bit(c->taken, ENTRIES);

	__set_bit(index, c->taken);
	c->free--;
	c->entries[index].pair = pair;
	banks(c)[index] = bank;
	link_entry(c, index);
	write_entry(d, index);
	return index;
}

/* Frees all entries but those in @keep, and the fixed ones. */
void am8052_entries_keep(struct am8052_display *d, const unsigned long *keep)
{
	struct am8052_entry_cache *c = &d->entries;
	int index;

	bitmap_and(c->taken, c->taken, keep, ENTRIES);
	bitmap_set(c->taken, 0, FIXED_ENTRIES);
	c->free = ENTRIES - bitmap_weight(c->taken, ENTRIES);
	memset(c->hash, 0xff, sizeof(c->hash));
	memset(c->filed, 0xff, sizeof(c->filed));
	for_each_set_bit(index, c->taken, ENTRIES)
		link_entry(c, index);
}

/* Empties the cache and moves it to @table, which the chip must not be showing. */
void am8052_entries_start(struct am8052_display *d, int table)
{
	struct am8052_entry_cache *c = &d->entries;

	c->table = table;
	for (int i = 0; i < FIXED_ENTRIES; i++) {
		c->entries[i].pair = (struct am8052_pair) { i & 1 ? 0 : GREY, i & 1 ? GREY : 0 };
		banks(c)[i] = i / 2;
		write_entry(d, i);
	}
	bitmap_zero(c->taken, ENTRIES);
	am8052_entries_keep(d, c->taken);
}

void am8052_entries_reload(struct am8052_display *d)
{
	int index;

	for_each_set_bit(index, d->entries.taken, ENTRIES)
		write_entry(d, index);
}

/* When a strip's memory is reused, old lines that are still shown must not get the new dots. */
void am8052_entries_follow_tiles(struct am8052_display *d)
{
	struct am8052_entry_cache *c = &d->entries;
	int index;

	if (c->oldest_tile == d->scene->tiles.oldest)
		return;
	c->oldest_tile = d->scene->tiles.oldest;
	for_each_set_bit(index, c->taken, ENTRIES)
		if (banks(c)[index] == STRIP_BANK)
			write_entry(d, index);
}

void am8052_entries_set_cursor(struct am8052_display *d, u32 colour, bool bar)
{
	struct am8052_entry_cache *c = &d->entries;

	if (c->cursor_colour != colour || c->cursor_bar != bar) {
		c->cursor_colour = colour;
		c->cursor_bar = bar;
		am8052_entries_reload(d);
	}
}

/* By the weights of ITU-R BT.601 */
static int luma(u32 rgb)
{
	return (77 * (u8)(rgb >> 16) + 150 * (u8)(rgb >> 8) + 29 * (u8)rgb) >> 8;
}

struct search {
	struct am8052_pair wanted;
	int bank;		/* -1 for a space, which any bank has */
	int contrast;		/* the least that will do, in luma */
	int separation;		/* likewise, as term_rgb_distance() */
	int best, distance;
};

static void consider(struct am8052_entry_cache *c, struct search *s, int index)
{
	struct am8052_pair pair = c->entries[index].pair;
	int distance;

	if (s->bank >= 0 && banks(c)[index] != s->bank)
		return;
	distance = term_rgb_distance(pair.bg, s->wanted.bg);
	if (distance >= s->distance)
		return;
	if (s->bank >= 0) {
		distance += term_rgb_distance(pair.fg, s->wanted.fg);
		if (distance >= s->distance || abs(luma(pair.fg) - luma(pair.bg)) < s->contrast ||
		    term_rgb_distance(pair.fg, pair.bg) < s->separation)
			return;
	}
	s->best = index;
	s->distance = distance;
}

/* Looks at the entries of about the same brightness first, and then further off. */
static int nearest(struct am8052_entry_cache *c, struct am8052_pair pair, int bank)
{
	enum am8052_filing filing = bank < 0 ? FILED_BY_BACKGROUND : FILED_BY_BOTH;
	int start = brightness_step(pair, filing);
	/* Text keeps three quarters of its contrast. */
	struct search s = {
		.wanted = pair,
		.bank = bank,
		.contrast = min(abs(luma(pair.fg) - luma(pair.bg)), AMPLE_CONTRAST) * 3 / 4,
		.separation = min(term_rgb_distance(pair.fg, pair.bg),
				  AMPLE_CONTRAST * AMPLE_CONTRAST) * 9 / 16,
		.distance = INT_MAX,
	};

	consider(c, &s, AM8052_GREY_ENTRY(max(bank, 0)));
	consider(c, &s, AM8052_GREY_ENTRY(max(bank, 0)) + 1);
	for (int n = 0; n < 2 * BRIGHTNESS_STEPS; n++) {
		int offset = (n + 1) / 2, step = start + (n & 1 ? offset : -offset);
		int gap = max(offset - 1, 0) * BRIGHTNESS_STEP;

		/* Six channels whose sums differ by @gap are at least this far apart. */
		if (gap * gap / 6 >= s.distance)
			break;
		if (step < 0 || step >= BRIGHTNESS_STEPS)
			continue;
		for (int i = c->filed[filing][step]; i >= 0; i = c->entries[i].next_filed[filing])
			consider(c, &s, i);
	}
	return s.best;
}

/* Returns -1 if the entry is new, and the table is full. */
int am8052_exact_entry(struct am8052_display *d, struct am8052_pair pair, int bank)
{
	struct am8052_entry_cache *c = &d->entries;

	for (int i = *hash_chain(c, pair, bank); i >= 0; i = c->entries[i].next)
		if (c->entries[i].pair.fg == pair.fg && c->entries[i].pair.bg == pair.bg &&
		    banks(c)[i] == bank)
			return i;
	return c->free ? add_entry(d, pair, bank) : -1;
}

static int exact_entry(struct am8052_display *d, struct am8052_pair pair, int bank, u8 *flaws)
{
	int index = am8052_exact_entry(d, pair, bank);

	*flaws |= index < 0 ? LINE_APPROXIMATE : 0;
	return index;
}

/* The entry for a cell. If the table is full, returns the nearest and adds that to @flaws. */
int am8052_entry_for(struct am8052_display *d, struct am8052_pair pair, int bank, bool blank,
		     u8 *flaws)
{
	int index = exact_entry(d, pair, bank, flaws);

	return index >= 0 ? index : nearest(&d->entries, pair, blank ? -1 : bank);
}

/* The entry for a cell of a picture, or -1 if its tile has gone or the table is full */
int am8052_entry_for_tile(struct am8052_display *d, struct term_cell cell, u8 *flaws)
{
	if (term_tile_offset(&d->scene->tiles, term_cell_tile(cell)) < 0)
		return -1;
	return exact_entry(d, strip_key(cell), STRIP_BANK, flaws);
}
