// SPDX-License-Identifier: GPL-2.0
/* Collecting glyphs, within the driver's limits */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "fallback.h"

static size_t room_for(size_t size)
{
	return size <= 4096 ? 4096 : 1UL << (64 - __builtin_clzll(size - 1));
}

/* Makes an array of @size bytes, or none yet, @more bytes longer. */
static void *grow(void *array, size_t size, size_t more)
{
	if (!array || room_for(size + more) > room_for(size))
		array = realloc(array, room_for(size + more));
	if (!array)
		err(1, "out of memory");
	return array;
}

const char *fallback_add_dots(struct fallback *font, const uint8_t *dots, size_t size)
{
	if (size > AM8052_MAX_FALLBACK_SIZE - font->size)
		return trouble("the glyphs take over %d MiB", AM8052_MAX_FALLBACK_SIZE >> 20);
	font->dots = grow(font->dots, font->size, size);
	memcpy(font->dots + font->size, dots, size);
	font->size += size;
	return NULL;
}

const char *fallback_add_char(struct fallback *font, uint32_t code, uint64_t offset, uint32_t width,
			      uint32_t height)
{
	if (code >= AM8052_MAX_FALLBACK_CHARS)
		return trouble("U+%X is beyond Unicode", code);
	if (!width || width > AM8052_MAX_FALLBACK_DOTS || !height || height > AM8052_MAX_FALLBACK_DOTS)
		return trouble("U+%04X is %ux%u dots, and the driver takes 1x1 to %dx%d", code,
			       width, height, AM8052_MAX_FALLBACK_DOTS,
			       AM8052_MAX_FALLBACK_DOTS);
	if (offset + (width + 7) / 8 * height > font->size)
		return trouble("the glyph of U+%04X is missing", code);

	if (fallback_has(font, code))
		return NULL;
	font->chars = grow(font->chars, font->count * sizeof(*font->chars), sizeof(*font->chars));
	font->chars[font->count++] = (struct am8052_fallback_char) {
		.code = code, .offset = offset, .width = width, .height = height
	};
	font->has[code / 8] |= 1 << code % 8;
	return NULL;
}

static int compare_chars(const void *a, const void *b)
{
	const struct am8052_fallback_char *left = a, *right = b;

	return (int)left->code - (int)right->code;
}

void fallback_sort(struct fallback *font)
{
	for (uint32_t i = 1; i < font->count; i++) {
		if (font->chars[i].code < font->chars[i - 1].code) {
			qsort(font->chars, font->count, sizeof(*font->chars), compare_chars);
			return;
		}
	}
}

void fallback_free(struct fallback *font)
{
	free(font->chars);
	free(font->dots);
	memset(font, 0, sizeof(*font));
}
