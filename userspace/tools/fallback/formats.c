// SPDX-License-Identifier: GPL-2.0
/*
 * Telling the formats apart, and our own packed one. That has the magic, the
 * count and the size of struct am8052_fallback_font, and then its two arrays,
 * all little-endian.
 */
#include <ctype.h>
#include <string.h>

#include "fallback.h"
#include "psf.h"

#define PACKED_MAGIC	"AM8052FB"
#define PACKED_HEADER	16
#define PACKED_CHAR	12

static const char *read_packed(struct fallback *font, const uint8_t *data, size_t len)
{
	uint64_t base = font->size, count, size;
	const char *problem;

	if (len < PACKED_HEADER)
		return "it ends within its header";
	count = read_le(data + 8, 4);
	size = read_le(data + 12, 4);
	if (PACKED_HEADER + count * PACKED_CHAR + size != len)
		return "it is not as long as its header says";

	problem = fallback_add_dots(font, data + len - size, size);
	for (data += PACKED_HEADER; count-- && !problem; data += PACKED_CHAR)
		problem = fallback_add_char(font, read_le(data, 4), base + read_le(data + 4, 4), data[8],
					    data[9]);
	return problem;
}

static void write_le32(uint32_t value, FILE *file)
{
	for (int i = 0; i < 4; i++)
		putc(value >> 8 * i & 0xff, file);
}

void fallback_write(const struct fallback *font, FILE *file)
{
	fputs(PACKED_MAGIC, file);
	write_le32(font->count, file);
	write_le32(font->size, file);
	for (uint32_t i = 0; i < font->count; i++) {
		write_le32(font->chars[i].code, file);
		write_le32(font->chars[i].offset, file);
		write_le32(font->chars[i].width | font->chars[i].height << 8, file);
	}
	fwrite(font->dots, 1, font->size, file);
}

static bool begins(const uint8_t *data, size_t len, const char *magic)
{
	return len >= strlen(magic) && !memcmp(data, magic, strlen(magic));
}

bool fallback_is_packed(const uint8_t *data, size_t len, uint32_t count, uint32_t size)
{
	return len == PACKED_HEADER + (uint64_t)count * PACKED_CHAR + size &&
	       begins(data, len, PACKED_MAGIC) && read_le(data + 8, 4) == count;
}

struct psf_source {
	struct fallback *font;
	struct psf psf;
	uint64_t base;
};

static const char *add_psf_char(void *context, uint32_t code, uint32_t glyph)
{
	const struct psf_source *s = context;

	return fallback_add_char(s->font, code, s->base + (uint64_t)glyph * s->psf.glyph_size,
				 s->psf.width, s->psf.height);
}

static const char *read_psf(struct fallback *font, const uint8_t *data, size_t len)
{
	struct psf_source s = { .font = font, .base = font->size };
	const char *problem = psf_open(&s.psf, data, len);

	if (problem)
		return problem;
	if (!s.psf.table)
		return "it has no Unicode table, so nothing says which characters it has";
	return fallback_add_dots(font, s.psf.dots, s.psf.table - s.psf.dots) ?:
	       psf_read_table(&s.psf, add_psf_char, &s);
}

/* Whether the first word is a comment, or a code and a colon */
static bool looks_like_hex(const uint8_t *data, size_t len)
{
	size_t start = 0, end;

	skip_byte_order_mark(&data, &len);
	while (start < len && isspace(data[start]))
		start++;
	for (end = start; end < len && isxdigit(data[end]);)
		end++;
	return end < len && data[end] == (end > start ? ':' : '#');
}

const char *fallback_read(struct fallback *font, const uint8_t *data, size_t len,
			  struct cell_size cell)
{
	uint32_t size = font->size;
	const char *problem;

	if (begins(data, len, PACKED_MAGIC))
		problem = read_packed(font, data, len);
	else if (psf_has_magic(data, len))
		problem = read_psf(font, data, len);
	else if (fallback_is_for_freetype(data, len))
		problem = fallback_read_freetype(font, data, len, &cell);
	else if (looks_like_hex(data, len))
		problem = fallback_read_hex(font, data, len);
	else if (begins(data, len, "\xff\xfe") || begins(data, len, "\xfe\xff"))
		problem = "it is text in UTF-16; save it as ASCII or UTF-8";
	else
		problem = "it is neither a TrueType, OpenType, BDF, PCF or PSF font, nor a .hex file";
	return problem ?: font->size == size || !font->count ? "it has no characters" : NULL;
}
