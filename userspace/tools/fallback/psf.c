// SPDX-License-Identifier: GPL-2.0
/* PC Screen Font files with any number of glyphs. Their dots are used as they are. */
#include "fallback.h"

#define PSF1_HEADER	4
#define PSF1_512	0x01
#define PSF1_TABLE	0x06
#define PSF1_SEQUENCE	0xfffe

#define PSF2_HEADER	32
#define PSF2_TABLE	0x01
#define PSF2_SEQUENCE	0xfe

/* Beyond Unicode, so that both versions' marks can be told from characters */
#define SEQUENCE	0x200000
#define END_OF_GLYPH	(SEQUENCE + 1)

struct header {
	bool version_2, has_table;
	uint32_t length, count, glyph_size, width, height;
};

static const char *read_header(struct header *h, const uint8_t *data, size_t len)
{
	bool version_2 = data[0] == 0x72;

	if (len < (version_2 ? PSF2_HEADER : PSF1_HEADER))
		return "it ends within its header";
	if (!version_2) {
		*h = (struct header) {
			.has_table = data[2] & PSF1_TABLE, .length = PSF1_HEADER,
			.count = data[2] & PSF1_512 ? 512 : 256,
			.glyph_size = data[3], .width = 8, .height = data[3],
		};
		return NULL;
	}
	*h = (struct header) {
		.version_2 = true, .has_table = read_le(data + 12, 4) & PSF2_TABLE,
		.length = read_le(data + 8, 4), .count = read_le(data + 16, 4),
		.glyph_size = read_le(data + 20, 4),
		.height = read_le(data + 24, 4), .width = read_le(data + 28, 4),
	};
	if (read_le(data + 4, 4))
		return "it is of a later version than PSF 2";
	if (h->length < PSF2_HEADER)
		return "its header has a wrong length";
	if (h->glyph_size != (h->width + 7ULL) / 8 * h->height)
		return "the bytes for each glyph do not match its width and height";
	return NULL;
}

/* Returns how many bytes the table's next entry has, or 0 if it is broken. */
static int read_entry(const struct header *h, const uint8_t *at, size_t left, uint32_t *code)
{
	if (left < (h->version_2 ? 1 : 2))
		return 0;
	if (!h->version_2) {
		*code = read_le(at, 2);
		if (*code >= PSF1_SEQUENCE)
			*code += SEQUENCE - PSF1_SEQUENCE;
		return 2;
	}
	if (*at < PSF2_SEQUENCE)
		return decode_utf8(at, left, code);
	*code = *at + SEQUENCE - PSF2_SEQUENCE;
	return 1;
}

const char *fallback_read_psf(struct fallback *font, const uint8_t *data, size_t len)
{
	uint64_t base = font->size, at;
	bool in_sequence = false;
	struct header h;
	const char *problem = read_header(&h, data, len);

	if (problem)
		return problem;
	at = h.length + (uint64_t)h.count * h.glyph_size;
	if (at > len)
		return "it ends within its glyphs";
	if (!h.has_table)
		return "it has no Unicode table, so nothing says which characters it has";
	problem = fallback_add_dots(font, data + h.length, at - h.length);

	for (uint64_t glyph = 0; glyph < h.count && !problem;) {
		uint32_t code;
		int used = read_entry(&h, data + at, len - at, &code);

		if (!used)
			return trouble("its Unicode table is cut or damaged at glyph %u",
				       (uint32_t)glyph);
		at += used;
		/* Sequences of a letter and its marks are left out: the driver composes them. */
		if (code >= SEQUENCE)
			in_sequence = code == SEQUENCE;
		else if (!in_sequence)
			problem = fallback_add_char(font, code, base + glyph * h.glyph_size, h.width,
						    h.height);
		glyph += code == END_OF_GLYPH;
	}
	return problem;
}
