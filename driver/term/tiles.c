// SPDX-License-Identifier: GPL-2.0
/*
 * The memory for pictures among text, as a ring of strips.
 *
 * Tiles are numbered in the order in which they are taken, and no number is used twice. So
 * cells can be copied, scrolled and erased with no accounting. When the ring is full, its oldest
 * strip is used again, and the cells that name a tile of that become blanks.
 */
#include "internal.h"

/* A strip on the screen uses up an attribute entry, so allow only enough for two full screens. */
#define MAX_STRIPS	(2 * TERM_MAX_COLS * TERM_MAX_ROWS / TERM_STRIP_TILES)

/* The next tile will be the first of a strip. */
void term_tiles_end_strip(struct term_tiles *tiles)
{
	tiles->next += -tiles->next % TERM_STRIP_TILES;
}

void term_tiles_fit(struct term_tiles *tiles, u32 *memory, int dots, int width, int height)
{
	if (tiles->width == width && tiles->height == height)
		return;
	term_tiles_end_strip(tiles);
	*tiles = (struct term_tiles) {
		.memory = memory,
		.width = width,
		.height = height,
		.strips = min(dots / (TERM_STRIP_TILES * width * height), MAX_STRIPS),
		.oldest = tiles->next,
		.next = tiles->next,
	};
}

int term_tile_offset(const struct term_tiles *tiles, u64 tile)
{
	unsigned int n = tile - tiles->oldest, strip;

	if (tile < tiles->oldest || tile >= tiles->next)
		return -1;
	strip = (tiles->oldest_strip + n / TERM_STRIP_TILES) % tiles->strips;
	return (strip * TERM_STRIP_TILES * tiles->height + n % TERM_STRIP_TILES) * tiles->width;
}

/* The tile has old dots in it, so the caller must write them all. */
u64 term_take_tile(struct term *t)
{
	struct term_tiles *tiles = t->setup.tiles;

	if (tiles->next - tiles->oldest == tiles->strips * TERM_STRIP_TILES) {
		tiles->oldest += TERM_STRIP_TILES;
		tiles->oldest_strip = (tiles->oldest_strip + 1) % tiles->strips;
		term_restyle(t);
	}
	return tiles->next++;
}
