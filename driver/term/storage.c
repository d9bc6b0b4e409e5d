// SPDX-License-Identifier: GPL-2.0
/*
 * How an engine's memory is divided into rows.
 *
 * A buffer takes rows of the storage's full width from its pool, in rising order, and
 * reuses the oldest once the pool is empty. A reflow can need many more rows than
 * that, so it packs the old history into the unused end of the pool, each row at the
 * length of its text. Scrolling then overwrites those rows, the oldest first.
 */
#include "internal.h"

static size_t pool_bytes(const struct term_storage *s, int history)
{
	return (s->rows + history) * term_row_bytes(s->cols);
}

/* The ring has one slot to spare, so that a row can come in before the oldest leaves. */
static size_t ring_slots(const struct term_storage *s, int history)
{
	size_t slots = s->rows + history + 1;

	if (s->flow_cols)
		slots += history * term_row_bytes(s->cols) / term_row_bytes(s->flow_cols);
	return slots;
}

static size_t buffer_bytes(const struct term_storage *s, int history)
{
	return ring_slots(s, history) * sizeof(struct term_row *) + pool_bytes(s, history);
}

size_t term_storage_size(const struct term_storage *storage)
{
	return buffer_bytes(storage, 0) + buffer_bytes(storage, storage->history);
}

static struct term_row *take_unused(const struct term *t, struct term_buffer *b)
{
	struct term_row *row = (struct term_row *)b->unused;

	b->unused += term_row_bytes(t->storage.cols);
	return row;
}

static void init_buffer(struct term *t, struct term_buffer *b, u8 *memory, int history)
{
	const struct term_storage *s = &t->storage;

	*b = (struct term_buffer) {
		.ring = (struct term_row **)(memory + pool_bytes(s, history)),
		.size = ring_slots(s, history),
		.unused = memory,
		.end = memory + pool_bytes(s, history),
	};
	for (int y = 0; y < s->rows; y++) {
		b->ring[y] = take_unused(t, b);
		*b->ring[y] = (struct term_row) { };
	}
}

/* Gives the engine two empty buffers in @storage. Their rows have no cells yet. */
void term_init_buffers(struct term *t, const struct term_storage *storage)
{
	u8 *memory = storage->memory;

	t->storage = *storage;
	init_buffer(t, &t->alt, memory, 0);
	init_buffer(t, &t->main, memory + buffer_bytes(storage, 0), storage->history);
	t->buffer = t->modes & TERM_ALT_SCREEN ? &t->alt : &t->main;
}

static struct term_row *oldest(const struct term_buffer *b)
{
	return *term_slot(b, -b->kept);
}

/* Slots that hold no row, less the one to spare */
static int free_slots(const struct term *t, const struct term_buffer *b)
{
	return b->size - 1 - t->storage.rows - b->kept;
}

static noinline struct term_row *take_from_pool(struct term *t, struct term_buffer *b)
{
	struct term_row *row = take_unused(t, b);

	while (b->packed && ((u8 *)oldest(b) < b->unused || free_slots(t, b) < 0)) {
		b->packed--;
		b->kept--;
		b->packing = NULL;
		t->budget--;
	}
	return row;
}

/* The top row goes to the history, and a row with old cells comes in at the bottom. */
void term_turn_ring(struct term *t, struct term_buffer *b)
{
	struct term_row *row;

	b->top = b->top + 1 < b->size ? b->top + 1 : 0;
	b->kept++;
	if (unlikely(b->unused < b->end)) {
		row = take_from_pool(t, b);
	} else {
		row = oldest(b);
		b->kept--;
	}
	*term_slot(b, t->storage.rows - 1) = row;
	b->history = min(b->history + 1, b->kept);
	t->history_serial += b == &t->main;
}

/* Whether @rows more rows, of @bytes in all, still fit before the oldest row of the history */
bool term_can_pack(const struct term *t, int rows, size_t bytes)
{
	const struct term_buffer *b = &t->main;

	return b->packing && rows <= free_slots(t, b) && (long)bytes <= b->packing - b->unused;
}

/*
 * Lengthens the history at its old end. Returns the memory for the new rows, which the
 * caller lays out in order and enters into the first @rows slots of the history.
 */
u8 *term_pack(struct term *t, int rows, size_t bytes)
{
	struct term_buffer *b = &t->main;

	b->packed += rows;
	b->kept += rows;
	b->history += rows;
	b->packing -= bytes;
	return b->packing;
}

/* The rows stay in the ring, to be reused. A reflow must not bring older ones back. */
void term_clear_history(struct term *t)
{
	t->main.history = 0;
	t->main.packing = NULL;
	t->ops->rearranged(t);
}
