// SPDX-License-Identifier: GPL-2.0
/* Any file as a fallback font. What is accepted must suit the driver, and survive packing. */
#undef NDEBUG
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "../../userspace/tools/fallback/fallback.h"

/* Few random inputs would get as far as a glyph of a font that FreeType reads. */
static const char bdf[] =
	"STARTFONT 2.1\nFONT f\nSIZE 4 75 75\nFONTBOUNDINGBOX 8 4 0 -1\nSTARTPROPERTIES 4\n"
	"FONT_ASCENT 3\nFONT_DESCENT 1\nCHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\n"
	"ENDPROPERTIES\nCHARS 1\nSTARTCHAR A\nENCODING 65\nDWIDTH 8 0\nBBX 8 2 0 0\n"
	"BITMAP\nFF\n81\nENDCHAR\nENDFONT\n";

static bool try(const uint8_t *data, size_t size)
{
	static struct fallback font, again;
	bool accepted = !fallback_read(&font, data, size, UNIFONT_CELL);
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
		assert(!fallback_read(&again, (uint8_t *)packed, size, UNIFONT_CELL));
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
	uint8_t edited[sizeof(bdf) - 1];

	try(data, size);

	/* The input's first bytes are also edits: each pair is a place and a value. */
	memcpy(edited, bdf, sizeof(edited));
	for (size_t i = 0; i + 1 < size && i < 16; i += 2)
		edited[data[i] * sizeof(edited) / 256] = data[i + 1];
	assert(try(edited, sizeof(edited)) || size > 1);
	return 0;
}
