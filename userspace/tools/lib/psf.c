// SPDX-License-Identifier: GPL-2.0
/* PC Screen Font files, versions 1 and 2 */
#include <string.h>

#include "font.h"

#define PSF1_MAGIC	0x0436
#define PSF1_HEADER	4
#define PSF1_512	0x01
#define PSF1_TABLE	0x06
#define PSF1_SEQUENCE	0xfffe
#define PSF1_END	0xffff

#define PSF2_MAGIC	0x864ab572
#define PSF2_HEADER	32
#define PSF2_TABLE	0x01
#define PSF2_SEQUENCE	0xfe
#define PSF2_END	0xff

struct reader {
	const uint8_t *next, *end;
	bool version_2;
	bool has_table;
};

static size_t slice_bytes(const struct font *font)
{
	return (font->width + 7) / 8;
}

static const char *check_size(const struct font *font)
{
	if (font->width < AM8052_MIN_GLYPH_WIDTH || font->width > AM8052_MAX_GLYPH_WIDTH)
		return trouble("it is %u dots wide, and the board shows %d to %d", font->width,
			       AM8052_MIN_GLYPH_WIDTH, AM8052_MAX_GLYPH_WIDTH);
	if (!font->height || font->height > AM8052_MAX_GLYPH_HEIGHT)
		return trouble("it is %u lines high, and the chip shows 1 to %d", font->height,
			       AM8052_MAX_GLYPH_HEIGHT);
	if (!font->glyph_count || font->glyph_count > AM8052_MAX_GLYPHS)
		return trouble("it has %u glyphs, and the driver takes 1 to %d", font->glyph_count,
			       AM8052_MAX_GLYPHS);
	return NULL;
}

static const char *read_header(struct reader *r, struct font *font)
{
	size_t len = r->end - r->next, size;
	const uint8_t *h = r->next;

	if (len >= PSF1_HEADER && read_le(h, 2) == PSF1_MAGIC) {
		font->width = 8;
		font->height = h[3];
		font->glyph_count = h[2] & PSF1_512 ? 512 : 256;
		r->has_table = h[2] & PSF1_TABLE;
		r->next += PSF1_HEADER;
		return check_size(font);
	}
	if (len < 4 || read_le(h, 4) != PSF2_MAGIC)
		return "it is not a PSF font";
	if (len < PSF2_HEADER)
		return "it ends within its header";

	size = read_le(h + 8, 4);
	r->version_2 = true;
	r->has_table = read_le(h + 12, 4) & PSF2_TABLE;
	font->glyph_count = read_le(h + 16, 4);
	font->height = read_le(h + 24, 4);
	font->width = read_le(h + 28, 4);
	if (read_le(h + 4, 4))
		return "it is of a later version than PSF 2";
	if (size < PSF2_HEADER || size > len)
		return "its header has a wrong length";
	r->next += size;
	return check_size(font) ?: read_le(h + 20, 4) != slice_bytes(font) * font->height ?
	       "the bytes for each glyph do not match its width and height" : NULL;
}

static const char *read_glyphs(struct reader *r, struct font *font)
{
	size_t size = slice_bytes(font) * font->height;

	for (unsigned int i = 0; i < font->glyph_count; i++) {
		if ((size_t)(r->end - r->next) < size)
			return trouble("it ends within glyph %u of %u", i, font->glyph_count);
		for (unsigned int y = 0; y < font->height; y++, r->next += slice_bytes(font))
			for (unsigned int x = 0; x < font->width; x++)
				font->glyphs[i].slice[y] |= (r->next[x / 8] >> (7 - x % 8) & 1) << x;
	}
	return NULL;
}

enum entry { CHARACTER, SEQUENCE, END_OF_GLYPH, BROKEN };

static enum entry read_entry(struct reader *r, uint32_t *code)
{
	size_t left = r->end - r->next;
	int len;

	if (left < (r->version_2 ? 1 : 2))
		return BROKEN;
	if (!r->version_2) {
		*code = read_le(r->next, 2);
		r->next += 2;
		return *code == PSF1_END ? END_OF_GLYPH : *code == PSF1_SEQUENCE ? SEQUENCE : CHARACTER;
	}
	if (*r->next >= PSF2_SEQUENCE)
		return *r->next++ == PSF2_END ? END_OF_GLYPH : SEQUENCE;
	len = decode_utf8(r->next, left, code);
	r->next += len;
	return len ? CHARACTER : BROKEN;
}

/* Sequences of a letter and its marks are left out: the driver composes them. */
static const char *read_table(struct reader *r, struct font *font)
{
	for (unsigned int i = 0; i < font->glyph_count; i++) {
		bool in_sequence = false;
		enum entry entry;
		uint32_t code;

		while ((entry = read_entry(r, &code)) != END_OF_GLYPH) {
			if (entry == BROKEN)
				return trouble("its Unicode table is cut or damaged at glyph %u", i);
			in_sequence |= entry == SEQUENCE;
			if (in_sequence)
				continue;
			if (font->mapping_count == AM8052_MAX_MAPPINGS)
				return trouble("its Unicode table has over %d entries",
					       AM8052_MAX_MAPPINGS);
			font->mappings[font->mapping_count++] = (struct am8052_mapping) { code, i };
		}
	}
	return NULL;
}

bool psf_has_magic(const uint8_t *data, size_t len)
{
	return (len >= 2 && read_le(data, 2) == PSF1_MAGIC) ||
	       (len >= 4 && read_le(data, 4) == PSF2_MAGIC);
}

const char *psf_parse(const uint8_t *data, size_t len, struct font *font)
{
	struct reader r = { .next = data, .end = data + len };

	memset(font, 0, sizeof(*font));
	return read_header(&r, font) ?: read_glyphs(&r, font) ?:
	       r.has_table ? read_table(&r, font) : NULL;
}

void psf_write(const struct font *font, FILE *file)
{
	const uint32_t header[] = {
		PSF2_MAGIC, 0, PSF2_HEADER, PSF2_TABLE, font->glyph_count,
		slice_bytes(font) * font->height, font->height, font->width,
	};
	char utf8[4];

	for (int i = 0; i < PSF2_HEADER; i++)
		putc(header[i / 4] >> 8 * (i % 4), file);

	for (unsigned int i = 0; i < font->glyph_count * font->height; i++) {
		uint32_t slice = font->glyphs[i / font->height].slice[i % font->height];

		for (size_t n = 0; n < slice_bytes(font); n++) {
			int byte = 0;

			for (int bit = 0; bit < 8; bit++, slice >>= 1)
				byte = byte << 1 | (slice & 1);
			putc(byte, file);
		}
	}
	for (unsigned int i = 0; i < font->glyph_count; i++) {
		for (unsigned int n = 0; n < font->mapping_count; n++)
			if (font->mappings[n].glyph == i)
				fwrite(utf8, 1, encode_utf8(font->mappings[n].code, utf8), file);
		putc(PSF2_END, file);
	}
}
