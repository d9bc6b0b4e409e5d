// SPDX-License-Identifier: GPL-2.0
/* Any bytes for the terminal engine, with resizes, fonts and kernel messages between */
#undef NDEBUG
#include <assert.h>

#include "term.h"

#define HISTORY	8

/* Bytes that UTF-8 never has */
#define RESIZE	0xff
#define PRINT	0xfe
#define REFLOW	0xfd
#define STEP	0xfc
#define FONT	0xfb

/* Little enough that the oldest pictures go */
#define DOTS	(TERM_STRIP_TILES * 4 * 8)

static void reply(struct term *t, const u8 *bytes, size_t len)
{
	assert(len >= 2 && (bytes[0] == '\033' || (bytes[0] & 0xe0) == 0x80));
	/* A reply must not be able to type a command. */
	for (size_t i = 0; i < len; i++)
		assert(bytes[i] == '\033' || (bytes[i] == '\a' && i == len - 1) ||
		       (bytes[i] >= ' ' && bytes[i] < 0xa0));
}

static void scroll(struct term *t, int top, int bottom, bool up)
{
	assert(top >= 0 && top <= bottom && bottom < t->rows);
}

static void nothing(struct term *t)
{
}

/* What is copied can be pasted. Whatever it is, that must not end a bracket or send a signal. */
static void copy(struct term *t, const u8 *bytes, size_t len, bool first, bool last)
{
	u8 pasted[TERM_PASTE_BYTES];

	for (size_t done = 0; done < len;)
		for (int i = term_encode_pasted_text(t, bytes, len, &done, pasted); i--;)
			assert(pasted[i] >= ' ' || pasted[i] == '\t' || pasted[i] == '\r');
}

static const struct term_ops ops = { reply, nothing, scroll, nothing, nothing, .copy = copy };

static void check(const struct term *t)
{
	const struct term_row *row = term_row(t, t->cursor.y);

	assert(t->cursor.y >= 0 && t->cursor.y < t->rows);
	assert(t->cursor.x >= 0 && t->cursor.x < (row->size ? t->cols / 2 : t->cols));
	assert(t->top >= 0 && t->top <= t->bottom && t->bottom < t->rows);
	assert(t->left >= 0 && t->left < t->right && t->right < t->cols);

	for (int y = -min(term_history(t), 16); y < t->rows; y++) {
		row = term_row(t, y);
		assert(y < 0 || row->length == t->cols);
		assert(row->wrap <= row->length);
		for (int x = 0; x < row->length; x++) {
			assert(term_cell_code(row->cell[x]) <= 0x10ffff);
			/* No input may make a cell name a tile that another terminal is yet to get. */
			assert(!(row->cell[x].style & TERM_PICTURE) ||
			       term_cell_tile(row->cell[x]) < t->setup.tiles->next);
			assert(term_colour_index(term_style_fg(row->cell[x].style)) < 256);
			assert(term_colour_index(term_style_bg(row->cell[x].style)) < 256);
			/* The halves of a wide character stay together. */
			assert(!!(row->cell[x].style & TERM_WIDE) ==
			       !!(term_row_cell(row, x + 1).style & TERM_WIDE_TAIL));
		}
		assert(!(term_row_cell(row, 0).style & TERM_WIDE_TAIL));
	}
}

/* Mostly small, which is quick to check */
static int pick_size(uint8_t byte)
{
	return byte == 200 ? byte : byte % 12;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct term *t = calloc(1, sizeof(*t));
	struct term_storage storage = { TERM_MAX_COLS, 6, HISTORY };
	struct term_tiles tiles = { };
	u32 *dots = malloc(DOTS * sizeof(*dots));
	struct term_storage old = { };

	storage.memory = malloc(term_storage_size(&storage));
	term_init(t, &ops, &storage, 12, 6);
	t->setup.allow_checksum = true;
	term_tiles_fit(&tiles, dots, DOTS, 2, 7);
	t->setup.tiles = &tiles;

	for (size_t i = 0, len; i < size; i += len) {
		if (data[i] == RESIZE && i + 3 <= size) {
			term_resize(t, pick_size(data[i + 1]), pick_size(data[i + 2]));
			len = 3;
		} else if (data[i] == REFLOW && i + 3 <= size) {
			int cols = clamp(pick_size(data[i + 1]), TERM_MIN_COLS, TERM_MAX_COLS);
			int rows = clamp(pick_size(data[i + 2]), 1, TERM_MAX_ROWS);

			while (t->reflow.cols && term_reflow_step(t))
				;
			free(old.memory);
			free(old.ring);
			old = storage;
			storage = (struct term_storage) { max(cols, old.cols), max(rows, old.rows), HISTORY, cols };
			storage.ring = malloc(term_ring_size(&storage));
			if (storage.cols > old.cols || storage.rows > old.rows) {
				storage.memory = malloc(term_storage_size(&storage));
			} else {
				storage.memory = old.memory;
				old.memory = NULL;
			}
			term_reflow_begin(t, &storage, cols, rows);
			len = 3;
		} else if (data[i] == FONT && i + 2 <= size) {
			term_tiles_fit(&tiles, dots, DOTS, 1 + data[i + 1] % 4, 5 + data[i + 1] / 4 % 4);
			len = 2;
		} else if (data[i] == STEP && t->reflow.cols) {
			term_reflow_step(t);
			len = 1;
		} else if (data[i] == PRINT && i + 5 <= size) {
			if (!data[i + 1])
				term_prepare_emergency(t);
			term_print(t, data + i + 1, 4);
			len = 5;
		} else {
			for (len = 1; i + len < size && len < 16 && data[i + len] < FONT; len++)
				;
			len = term_write(t, data + i, len);
		}
		check(t);
	}
	free(old.memory);
	free(old.ring);
	free(storage.memory);
	free(storage.ring);
	free(dots);
	free(t);
	return 0;
}
