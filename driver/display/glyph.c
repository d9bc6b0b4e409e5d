// SPDX-License-Identifier: GPL-2.0
/*
 * Font RAM. One attribute pin chooses between two banks. The first holds the
 * font's first 256 glyphs. The second is filled on demand, with the rest of
 * the font and with glyphs that draw.c makes up.
 */
#include <linux/hash.h>

#include "internal.h"

/* A cache key is a code point and these. */
#define KEY_SUBSCRIPT	BIT(21)
#define KEY_SUPERSCRIPT	BIT(22)
#define KEY_WIDE	BIT(23)
#define KEY_WIDE_TAIL	BIT(24)
#define KEY_PANE	GENMASK(28, 25)	/* each has a soft font of its own */
#define KEY_USED	BIT(31)

/* What of a cell decides its glyph. The pane's slot goes where its colour was. */
#define MEMO_CHARACTER	(TERM_CODE_MASK | TERM_CODE_MASK << TERM_CODE_BITS)
#define MEMO_SHAPE	(TERM_SUBSCRIPT | TERM_SUPERSCRIPT | TERM_WIDE | TERM_WIDE_TAIL)
#define MEMO_PANE	GENMASK_ULL(46, 42)
#define MEMO_USED	BIT_ULL(63)
#define MEMO_PROBES	8

#define BAR_BANKS	2
#define BAR_DOTS	0x3

/* The cursor pin can choose a copy with a bar in it, which no cursor shape gives. */
static void store(struct am8052_screen *screen, int index, const struct am8052_glyph *glyph)
{
	int width = glyph->width ?: screen->face->width;
	struct am8052_chip *chip = screen->scene->chip;
	u32 barred[AM8052_MAX_GLYPH_HEIGHT];

	index += screen->video->first_bank * VRAM_BANK_GLYPHS;
	am8052_write_glyph(chip, index, glyph->slice, width);

	for (int y = 0; y < ARRAY_SIZE(barred); y++)
		barred[y] = glyph->slice[y] | BAR_DOTS;
	am8052_write_glyph(chip, index + BAR_BANKS * VRAM_BANK_GLYPHS, barred, width);
}

/* Lines that have cached glyphs are made again when they are next shown. */
void am8052_glyphs_flush(struct am8052_screen *screen)
{
	int blank = screen->face->latin1[' '];

	memset(&screen->video->cache, 0, sizeof(screen->video->cache));
	screen->video->generation++;

	/* The fill after narrow glyphs has the bank of the row's last cell. */
	if (screen->face->proportional && blank >= 0 && blank < VRAM_BANK_GLYPHS) {
		screen->video->cache.key[blank] = KEY_USED;
		store(screen, VRAM_BANK_GLYPHS + blank, &screen->face->glyphs[blank]);
	}
}

void am8052_glyphs_load(struct am8052_screen *screen)
{
	for (int i = 0; i < VRAM_BANK_GLYPHS; i++)
		store(screen, i, &screen->face->glyphs[i]);
	am8052_glyphs_flush(screen);
}

void am8052_glyph_reload(struct am8052_screen *screen, int index)
{
	if (index < VRAM_BANK_GLYPHS)
		store(screen, index, &screen->face->glyphs[index]);
	am8052_glyphs_flush(screen);
}

/*
 * The search starts at the code of a similar letter, because QEMU's curses
 * display shows codes and knows nothing of banks. Returns -1 if all is taken.
 */
static int find_slot(const struct am8052_glyph_cache *cache, u32 key, u8 start)
{
	for (int i = 0; i < VRAM_BANK_GLYPHS; i++) {
		u8 slot = start + i;

		if (!cache->key[slot] || cache->key[slot] == key)
			return slot;
	}
	return -1;
}

static bool is_soft(u32 code)
{
	return code - TERM_SOFT_BASE < TERM_SOFT_GLYPHS;
}

static void draw(struct am8052_pane *pane, u32 code, u64 cell, struct am8052_glyph *glyph)
{
	const struct am8052_typeface *face = pane->screen->face;

	if (is_soft(code) && pane->term.soft.loaded[code - TERM_SOFT_BASE])
		am8052_draw_soft(face, &pane->term.soft, code - TERM_SOFT_BASE, glyph);
	else if (code == TERM_REPLACEMENT || !am8052_draw_char(face, code, glyph))
		am8052_draw_missing(face, cell, glyph);

	if (cell & (TERM_SUBSCRIPT | TERM_SUPERSCRIPT))
		am8052_draw_script(face, cell & TERM_SUPERSCRIPT, glyph);
}

/* The character to show. All that cannot be shown share one, to spare the cache. */
static u32 shown_code(const struct am8052_typeface *face, u64 cell)
{
	u32 code = cell & TERM_CODE_MASK;
	struct am8052_glyph glyph;

	if (cell & (TERM_WIDE | TERM_WIDE_TAIL))
		return TERM_REPLACEMENT;
	if (term_cell_mark(TERM_CELL(cell, 0), 0))
		code = term_compose(code, term_cell_mark(TERM_CELL(cell, 0), 0)) ?: code;
	if (is_soft(code) || am8052_typeface_find(face, code) >= 0 ||
	    am8052_draw_char(face, code, &glyph))
		return code;
	return TERM_REPLACEMENT;
}

/* Returns -1 if the cache is full. */
static int look_up(struct am8052_pane *pane, u64 cell)
{
	struct am8052_screen *screen = pane->screen;
	u32 code = shown_code(screen->face, cell);
	int index = am8052_typeface_find(screen->face, code);
	struct am8052_glyph glyph;
	int slot;
	u32 key;

	key = (cell & TERM_SUBSCRIPT ? KEY_SUBSCRIPT : 0) |
	      (cell & TERM_SUPERSCRIPT ? KEY_SUPERSCRIPT : 0) |
	      (cell & TERM_WIDE ? KEY_WIDE : 0) | (cell & TERM_WIDE_TAIL ? KEY_WIDE_TAIL : 0);
	if (!key && index >= 0 && index < VRAM_BANK_GLYPHS)
		return index;

	key |= KEY_USED | (index >= 0 ? AM8052_GLYPH_CODE + index : code);
	if (is_soft(code))
		key |= FIELD_PREP(KEY_PANE, pane->slot);

	slot = find_slot(&screen->video->cache, key, index >= 0 ? index : am8052_lookalike(code));
	if (slot < 0)
		return -1;
	if (!screen->video->cache.key[slot]) {
		screen->video->cache.key[slot] = key;
		draw(pane, code, cell, &glyph);
		store(screen, VRAM_BANK_GLYPHS + slot, &glyph);
	}
	return VRAM_BANK_GLYPHS + slot;
}

static u64 memo_key(const struct am8052_pane *pane, u64 cell)
{
	if (cell & TERM_CONCEAL)
		cell = ' ';
	else if (cell & (TERM_WIDE | TERM_WIDE_TAIL))
		cell &= MEMO_SHAPE;
	return (cell & (MEMO_CHARACTER | MEMO_SHAPE)) | MEMO_USED |
	       FIELD_PREP(MEMO_PANE, pane->slot);
}

/* Where @key is, or where to put it */
static int memo_place(const struct am8052_glyph_cache *cache, u64 key)
{
	int place = hash_64(key, AM8052_MEMO_BITS);

	for (int i = 1; i < MEMO_PROBES; i++) {
		if (!cache->memo_cell[place] || cache->memo_cell[place] == key)
			break;
		place = (place + 1) % ARRAY_SIZE(cache->memo_cell);
	}
	return place;
}

/*
 * Returns 0 to 255 for the first bank, and 256 to 511 for the cache, or -EAGAIN
 * if this frame has had its share of lookups.
 */
int am8052_glyph_for_cell(struct am8052_pane *pane, struct term_cell cell)
{
	struct am8052_screen *screen = pane->screen;
	struct am8052_glyph_cache *cache = &screen->video->cache;
	u64 key = memo_key(pane, (cell.text & MEMO_CHARACTER) |
				 (cell.style & (MEMO_SHAPE | TERM_CONCEAL)));
	int place = memo_place(cache, key);

	if (cache->memo_cell[place] != key) {
		if (screen->video->lookups <= 0) {
			screen->video->lookups = -1;
			return -EAGAIN;
		}
		screen->video->lookups--;
		cache->memo_cell[place] = key;
		cache->memo_glyph[place] = look_up(pane, key);
	}
	if (cache->memo_glyph[place] >= 0)
		return cache->memo_glyph[place];
	cache->overflowed = true;
	return (u8)screen->face->latin1['?'];
}
