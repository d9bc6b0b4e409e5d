// SPDX-License-Identifier: GPL-2.0
/* The DMA window: its allocator, and the chip's pointers into it */
#include <string.h>

#include "internal.h"

#define UNIT	16
#define UNITS	(AM8052_WINDOW_SIZE / UNIT)

/*
 * The first 64 KiB are kept for Main and Window Definition Blocks. Their addresses then have the
 * same upper word, so a flip writes one word, and no frame can begin in the middle of it.
 */
#define LOW_UNITS	(0x10000 / UNIT)

struct arena {
	unsigned int start, end;
	/* The search goes on from here, so that what the chip may still be reading is reused last. */
	unsigned int next;
};

/* Unit 0 stays unused, since the chip takes address 0 for "none". */
static struct arena low = { 1, LOW_UNITS, 1 }, high = { LOW_UNITS, UNITS, LOW_UNITS };

/* For the first unit of each allocation, its length in units. All others have 0. */
static uint32_t lengths[UNITS];

static void *search(struct arena *arena, unsigned int from, size_t units)
{
	for (unsigned int at = from; at < arena->end;) {
		if (lengths[at]) {
			at += lengths[at];
			from = at;
		} else if (++at - from == units) {
			lengths[from] = units;
			arena->next = at;
			return memset(am8052_chip_window() + from * UNIT, 0, units * UNIT);
		}
	}
	return NULL;
}

static void *take(struct arena *arena, size_t size)
{
	size_t units = size ? (size - 1) / UNIT + 1 : 1;
	void *memory;

	if (!am8052_chip_window())
		return NULL;
	memory = search(arena, arena->next, units);
	return memory ?: search(arena, arena->start, units);
}

void *am8052_alloc(size_t size)
{
	void *memory = take(&high, size);

	if (!am8052_chip_window())
		am8052_fail_with(EBADF);
	else if (!memory)
		am8052_fail(ENOMEM, "the DMA window has no room for %zu more bytes", size);
	return memory;
}

void *am8052_alloc_definition(size_t size)
{
	return take(&low, size) ?: am8052_alloc(size);
}

static bool is_inside(const void *block, size_t size)
{
	uintptr_t window = (uintptr_t)am8052_chip_window();

	return window && (uintptr_t)block - window <= AM8052_WINDOW_SIZE - size;
}

uint32_t am8052_address_of(const void *block)
{
	return block ? (const uint8_t *)block - am8052_chip_window() : 0;
}

void am8052_free(void *memory)
{
	if (!memory)
		return;
	if (is_inside(memory, 1) && !(am8052_address_of(memory) % UNIT) &&
	    lengths[am8052_address_of(memory) / UNIT])
		lengths[am8052_address_of(memory) / UNIT] = 0;
	else
		am8052_note_mistake("%s() was given %p, which is not allocated", __func__, memory);
}

void am8052_forget_allocations(void)
{
	memset(lengths, 0, sizeof(lengths));
	low.next = low.start;
	high.next = high.start;
}

bool am8052_check_block(const void *block, size_t size, const char *what)
{
	if (!block)
		am8052_note_mistake("%s is NULL; the last failure was: %s", what,
				    *am8052_error() ? am8052_error() : "none");
	else if (!is_inside(block, size))
		am8052_note_mistake("%s at %p is outside the DMA window: the chip reads only what the library has allocated",
				    what, block);
	else if ((uintptr_t)block % 2)
		am8052_note_mistake("%s at %p has an odd address: the chip reads words", what, block);
	else
		return true;
	return false;
}

struct am8052_pointer am8052_pointer_to(const void *target, uint16_t flag)
{
	uint32_t address = 0;

	if (target && am8052_check_block(target, 2, "a pointer's target"))
		address = am8052_address_of(target);
	return (struct am8052_pointer){ address >> 16 | flag, address };
}

void *am8052_target(struct am8052_pointer pointer)
{
	uint32_t address = (pointer.upper & 0xff) << 16 | (pointer.lower & ~1);

	return address && address < AM8052_WINDOW_SIZE ? am8052_chip_window() + address : NULL;
}
