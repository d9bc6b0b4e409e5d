// SPDX-License-Identifier: GPL-2.0
/* Any file as a fallback font. What is accepted must suit the driver, and survive packing. */
#undef NDEBUG
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "../../userspace/tools/fallback/fallback.h"

/* One square of a glyph for 'A'. Few random inputs would get this far into an OpenType file. */
static const uint8_t opentype[] = {
	'O', 'T', 'T', 'O', 0, 5, 0, 0, 0, 0, 0, 0,
	'h', 'e', 'a', 'd', 0, 0, 0, 0, 0, 0, 0, 74, 0, 0, 0, 0,
	'h', 'h', 'e', 'a', 0, 0, 0, 0, 0, 0, 0, 90, 0, 0, 0, 0,
	'h', 'm', 't', 'x', 0, 0, 0, 0, 0, 0, 0, 96, 0, 0, 0, 0,
	'c', 'm', 'a', 'p', 0, 0, 0, 0, 0, 0, 0, 126, 0, 0, 0, 0,
	'C', 'F', 'F', ' ', 0, 0, 0, 0, 0, 0, 0, 166, 0, 0, 0, 0,
	0, 64, 0, 56, 0, 32,				/* the em, the ascent, the width */
	[124] = 0, 1,					/* one width */
	0, 0, 0, 1, 0, 3, 0, 10, 0, 0, 0, 12,		/* one map */
	0, 12, [153] = 1, 0, 0, 0, 'A', 0, 0, 0, 'A', 0, 0, 0, 0,
	1, 0, 4, 1, 0, 0,				/* CFF: no names */
	0, 1, 1, 1, 3, 139 + 13, 17,			/* the top DICT */
	0, 1, 1, 1, 9, 143, 143, 21, 147, 147, 131, 6, 14,
};

static bool try(const uint8_t *data, size_t size)
{
	static struct fallback font, again;
	bool accepted = !fallback_read(&font, data, size);
	char *packed;
	FILE *file;

	if (accepted) {
		fallback_sort(&font);
		for (uint32_t i = 0; i < font.count; i++) {
			const struct am8052_fallback_char *c = &font.chars[i];

			assert(c->code <= 0x10ffff && (!i || c->code > c[-1].code));
			assert(c->width && c->width <= 64 && c->height && c->height <= 64);
			assert(c->offset + (c->width + 7) / 8 * c->height <= font.size);
		}
		file = open_memstream(&packed, &size);
		fallback_write(&font, file);
		fclose(file);
		assert(!fallback_read(&again, (uint8_t *)packed, size));
		assert(font.count == again.count && font.size == again.size);
		assert(!memcmp(font.chars, again.chars, font.count * sizeof(*font.chars)));
		assert(!memcmp(font.dots, again.dots, font.size));
		fallback_free(&again);
		free(packed);
	}
	fallback_free(&font);
	return accepted;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	uint8_t edited[sizeof(opentype)];

	try(data, size);

	/* The input's first bytes are also edits: each pair is a place and a value. */
	memcpy(edited, opentype, sizeof(edited));
	for (size_t i = 0; i + 1 < size && i < 16; i += 2)
		edited[data[i] % sizeof(edited)] = data[i + 1];
	assert(try(edited, sizeof(edited)) || size > 1);
	return 0;
}
