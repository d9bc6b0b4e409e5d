// SPDX-License-Identifier: GPL-2.0
/* PC Screen Font files, versions 1 and 2 */
#include <string.h>

#include "font.h"
#include "psf.h"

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

static size_t slice_bytes(const struct font *font)
{
	return (font->width + 7) / 8;
}

bool psf_has_magic(const uint8_t *data, size_t len)
{
	return (len >= 2 && read_le(data, 2) == PSF1_MAGIC) ||
	       (len >= 4 && read_le(data, 4) == PSF2_MAGIC);
}

const char *psf_open(struct psf *psf, const uint8_t *data, size_t len)
{
	size_t header = PSF1_HEADER;
	bool has_table;

	if (!psf_has_magic(data, len))
		return "it is not a PSF font";
	*psf = (struct psf) { .end = data + len, .version_2 = read_le(data, 2) != PSF1_MAGIC };
	if (len < (psf->version_2 ? PSF2_HEADER : PSF1_HEADER))
		return "it ends within its header";

	if (psf->version_2) {
		header = read_le(data + 8, 4);
		has_table = read_le(data + 12, 4) & PSF2_TABLE;
		psf->count = read_le(data + 16, 4);
		psf->glyph_size = read_le(data + 20, 4);
		psf->height = read_le(data + 24, 4);
		psf->width = read_le(data + 28, 4);
		if (read_le(data + 4, 4))
			return "it is of a later version than PSF 2";
		if (header < PSF2_HEADER || header > len)
			return "its header has a wrong length";
	} else {
		has_table = data[2] & PSF1_TABLE;
		psf->count = data[2] & PSF1_512 ? 512 : 256;
		psf->glyph_size = data[3];
		psf->height = data[3];
		psf->width = 8;
	}

	if (psf->glyph_size != (psf->width + 7ULL) / 8 * psf->height)
		return "the bytes for each glyph do not match its width and height";
	if ((uint64_t)psf->count * psf->glyph_size > len - header)
		return trouble("it ends within its glyphs, at glyph %zu of %u",
			       (len - header) / psf->glyph_size, psf->count);
	psf->dots = data + header;
	psf->table = has_table ? psf->dots + (size_t)psf->count * psf->glyph_size : NULL;
	return NULL;
}

enum entry { CHARACTER, SEQUENCE, END_OF_GLYPH, BROKEN };

static enum entry read_entry(const struct psf *psf, const uint8_t **next, uint32_t *code)
{
	size_t left = psf->end - *next;
	int len;

	if (left < (psf->version_2 ? 1 : 2))
		return BROKEN;
	if (!psf->version_2) {
		*code = read_le(*next, 2);
		*next += 2;
		return *code == PSF1_END ? END_OF_GLYPH : *code == PSF1_SEQUENCE ? SEQUENCE : CHARACTER;
	}
	if (**next >= PSF2_SEQUENCE)
		return *(*next)++ == PSF2_END ? END_OF_GLYPH : SEQUENCE;
	len = decode_utf8(*next, left, code);
	*next += len;
	return len ? CHARACTER : BROKEN;
}

/* Sequences of a letter and its marks are left out: the driver composes them. */
const char *psf_read_table(const struct psf *psf,
			   const char *(*take)(void *context, uint32_t code, uint32_t glyph),
			   void *context)
{
	const uint8_t *next = psf->table;
	const char *problem = NULL;
	bool in_sequence = false;

	for (uint32_t glyph = 0, code; next && glyph < psf->count && !problem;) {
		enum entry entry = read_entry(psf, &next, &code);

		if (entry == BROKEN)
			return trouble("its Unicode table is cut or damaged at glyph %u", glyph);
		if (entry != CHARACTER)
			in_sequence = entry == SEQUENCE;
		else if (!in_sequence)
			problem = take(context, code, glyph);
		glyph += entry == END_OF_GLYPH;
	}
	return problem;
}

static const char *add_mapping(void *context, uint32_t code, uint32_t glyph)
{
	struct font *font = context;

	if (font->mapping_count == AM8052_MAX_MAPPINGS)
		return trouble("its Unicode table has over %d entries", AM8052_MAX_MAPPINGS);
	font->mappings[font->mapping_count++] = (struct am8052_mapping) { code, glyph };
	return NULL;
}

const char *psf_parse(const uint8_t *data, size_t len, struct font *font)
{
	struct psf psf;
	const char *problem = psf_open(&psf, data, len);

	if (problem)
		return problem;
	memset(font, 0, sizeof(*font));
	font->width = psf.width;
	font->height = psf.height;
	font->glyph_count = psf.count;
	problem = font_check_cell(font);
	if (problem)
		return problem;
	if (!psf.count || psf.count > AM8052_MAX_GLYPHS)
		return trouble("it has %u glyphs, and the driver takes 1 to %d", psf.count,
			       AM8052_MAX_GLYPHS);

	for (uint32_t i = 0; i < psf.count; i++)
		font_read_glyph(&font->glyphs[i], psf.dots + i * psf.glyph_size, psf.width, psf.height);
	return psf_read_table(&psf, add_mapping, font);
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
