// SPDX-License-Identifier: GPL-2.0
/*
 * How an engine's memory is divided into rows.
 *
 * A buffer's pool is made of blocks, each large enough for a row of the storage's full width.
 * Such a row has a block to itself, and scrolling reuses the oldest. A reflow can need many more
 * rows than there are blocks, so it packs them, each at the length of its text, into the blocks
 * that the old rows leave. A block counts the rows in it, and is free when the last has gone.
 */
#include "internal.h"

/* A ring of this size is allowed even if it is large beside the pool. */
#define SMALL_RING_BYTES	(1 << 20)

static size_t block_bytes(const struct term_storage *s)
{
	return term_row_bytes(s->cols);
}

/* A reflow makes the new screen before it frees the old one, and then needs a start. */
static int spare_blocks(const struct term_storage *s)
{
	return s->rows + 2;
}

static int main_blocks(const struct term_storage *s)
{
	return s->rows + s->history + spare_blocks(s);
}

/* A ring has one slot to spare, so that a row can come in before the oldest leaves. */
static size_t ring_bytes(const struct term_storage *s, size_t history)
{
	return (s->rows + history + 1) * sizeof(struct term_row *);
}

static size_t map_words(int blocks)
{
	return DIV_ROUND_UP(blocks, 64);
}

/* A pool, its ring, its map, and a count for each bit of that */
static size_t buffer_bytes(const struct term_storage *s, int blocks)
{
	return blocks * block_bytes(s) + ring_bytes(s, blocks) +
	       map_words(blocks) * (sizeof(u64) + 64);
}

size_t term_storage_size(const struct term_storage *storage)
{
	return buffer_bytes(storage, storage->rows) + buffer_bytes(storage, main_blocks(storage));
}

/* The ring is all that a reflow adds, so it is kept to an eleventh of the pool. */
size_t term_ring_size(const struct term_storage *s)
{
	size_t pool = s->history * block_bytes(s);

	return min(ring_bytes(s, s->history + pool / term_row_bytes(s->flow_cols)),
		   max(ring_bytes(s, 0) + pool / 11, (size_t)SMALL_RING_BYTES));
}

static u32 block_at(const struct term *t, const void *address)
{
	return (u32)((const u8 *)address - t->pool.memory) / (u32)block_bytes(&t->storage);
}

static bool is_free(const struct term_pool *pool, u32 block)
{
	return block < pool->blocks && (pool->map[block / 64] & BIT_ULL(block % 64));
}

/*
 * Takes the next free block after the last that was taken, so that rows which follow each other
 * tend to be neighbours. There must be one. It comes with one use.
 */
static u8 *take_block(const struct term *t, struct term_pool *pool)
{
	u32 word = pool->last / 64, words = map_words(pool->blocks);
	u64 bits = pool->map[word] & ~0ULL << pool->last % 64;

	while (!bits) {
		word = word + 1 < words ? word + 1 : 0;
		bits = pool->map[word];
	}
	pool->last = word * 64 + __ffs64(bits);
	pool->map[word] &= ~BIT_ULL(pool->last % 64);
	pool->uses[pool->last] = 1;
	pool->free--;
	return pool->memory + pool->last * block_bytes(&t->storage);
}

static void put_block(struct term_pool *pool, u32 block)
{
	if (--pool->uses[block])
		return;
	pool->map[block / 64] |= BIT_ULL(block % 64);
	pool->free++;
}

static struct term_row *take_row(const struct term *t, struct term_pool *pool)
{
	struct term_row *row = (struct term_row *)take_block(t, pool);

	*row = (struct term_row) { };
	return row;
}

void term_free_row(struct term *t, struct term_row *row)
{
	u32 block = block_at(t, row);

	put_block(&t->pool, block);
	if (row->straddles)
		put_block(&t->pool, block + 1);
	t->budget -= 2;
}

/* Returns the memory for the pool's ring. */
static void *init_pool(const struct term *t, struct term_pool *pool, u8 *memory, int blocks)
{
	u8 *ring = memory + blocks * block_bytes(&t->storage);
	u64 *map = (u64 *)(ring + ring_bytes(&t->storage, blocks));
	size_t words = map_words(blocks);

	*pool = (struct term_pool) {
		.memory = memory, .blocks = blocks, .free = blocks,
		.map = map, .uses = (u8 *)(map + words),
	};
	memset(map, 0xff, words * sizeof(*map));
	map[words - 1] >>= words * 64 - blocks;
	return ring;
}

static void init_buffer(struct term *t, struct term_buffer *b, struct term_pool *pool, void *ring,
			size_t ring_size)
{
	*b = (struct term_buffer) { .ring = ring, .size = ring_size / sizeof(*b->ring) };
	for (int y = 0; y < t->storage.rows; y++)
		b->ring[y] = take_row(t, pool);
}

/*
 * Gives the engine an empty main buffer in @storage, and an empty alternate one unless the
 * memory is the one that it has. The new rows have no cells yet.
 */
void term_init_buffers(struct term *t, const struct term_storage *storage)
{
	const struct term_storage *s = &t->storage;
	bool is_new = storage->memory != s->memory;
	void *ring = NULL;

	t->storage = *storage;
	if (is_new) {
		struct term_pool alt;

		ring = init_pool(t, &alt, s->memory, s->rows);
		init_buffer(t, &t->alt, &alt, ring, ring_bytes(s, 0));
		t->alt.recycles = true;
		ring = init_pool(t, &t->pool, (u8 *)s->memory + buffer_bytes(s, s->rows),
				 main_blocks(s));
	}
	init_buffer(t, &t->main, &t->pool, s->ring ?: ring,
		    s->ring ? term_ring_size(s) : ring_bytes(s, s->history));
	t->buffer = t->modes & TERM_ALT_SCREEN ? &t->alt : &t->main;
}

/* Frees the old rows of a reflow from @from up to @to. */
void term_free_old_rows(struct term *t, int from, int to)
{
	for (int y = from; y < to && t->reflow.in_place; y++)
		term_free_row(t, *term_slot(&t->reflow.old, y));
}

/* Forgets the oldest row that a reflow has yet to move. False if that would free nothing. */
bool term_drop_old_row(struct term *t)
{
	struct term_buffer *old = &t->reflow.old;

	if (!t->reflow.in_place || t->reflow.end == -old->kept)
		return false;
	term_free_row(t, *term_slot(old, -old->kept--));
	old->history = min(old->history, old->kept);
	return true;
}

/* A reflow must not add older rows after this, or the history would have a gap. */
static void drop_oldest(struct term *t)
{
	struct term_buffer *b = &t->main;

	term_free_row(t, *term_slot(b, -b->kept--));
	b->history = min(b->history, b->kept);
	b->packed = max(b->packed - 1, 0);
	t->reflow.closed = true;
}

/* Slots of the main ring that hold no row, less the one to spare */
int term_free_slots(const struct term *t)
{
	return t->main.size - 1 - t->storage.rows - t->main.kept;
}

static void free_blocks(struct term *t, int wanted)
{
	while (t->pool.free < wanted)
		if (!term_drop_old_row(t))
			drop_oldest(t);
}

/* For the main buffer, while its history is not full, or has packed rows */
static noinline struct term_row *take_from_pool(struct term *t)
{
	int spare = spare_blocks(&t->storage);
	struct term_row *row;

	free_blocks(t, min(t->pool.free, spare) + 1);
	if (term_free_slots(t) < 0)
		drop_oldest(t);
	row = take_row(t, &t->pool);
	t->main.recycles = t->pool.free == spare && !t->main.packed && !t->reflow.cols;
	return row;
}

/* The top row goes to the history, and a row with old cells comes in at the bottom. */
void term_turn_ring(struct term *t, struct term_buffer *b)
{
	struct term_row *row;

	b->top = b->top + 1 < b->size ? b->top + 1 : 0;
	if (unlikely(!b->recycles)) {
		b->kept++;
		b->history++;
		row = take_from_pool(t);
	} else {
		row = *term_slot(b, -b->kept - 1);
		b->history = min(b->history + 1, b->kept);
	}
	*term_slot(b, t->storage.rows - 1) = row;
	t->history_serial += b == &t->main;
}

/* Lets go of the block that is being packed. */
static void stop_packing(struct term *t)
{
	if (t->pool.packing)
		put_block(&t->pool, block_at(t, t->pool.packing - 1));
	t->pool.packing = NULL;
	t->pool.room = 0;
}

/* Returns a copy of a reflow's new row, or NULL if no block is free. */
struct term_row *term_pack_row(struct term *t, const struct term_row *made)
{
	size_t bytes = term_row_bytes(made->length);
	struct term_pool *pool = &t->pool;
	bool straddles = false;
	struct term_row *row;

	if (bytes > pool->room) {
		if (!pool->free)
			return NULL;
		straddles = pool->room && is_free(pool, block_at(t, pool->packing) + 1);
		if (straddles) {
			/* The row takes over the extra use of the block that it begins in. */
			pool->last = block_at(t, pool->packing) + 1;
			take_block(t, pool);
		} else {
			stop_packing(t);
			pool->packing = take_block(t, pool);
		}
		pool->room += block_bytes(&t->storage);
	}
	row = (struct term_row *)pool->packing;
	*row = *made;
	row->straddles = straddles;
	term_copy_cells(row->cell, made->cell, made->length);
	pool->packing += bytes;
	pool->room -= bytes;
	pool->uses[block_at(t, pool->packing - 1)]++;
	return row;
}

/* A reflow has moved or freed all of the old rows. The next one needs the spare blocks again. */
void term_end_packing(struct term *t)
{
	stop_packing(t);
	free_blocks(t, spare_blocks(&t->storage));
}

/* The rows stay in the ring, to be reused. A reflow must not bring older ones back. */
void term_clear_history(struct term *t)
{
	t->main.history = 0;
	t->reflow.closed = true;
	t->ops->rearranged(t);
}
