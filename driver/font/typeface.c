// SPDX-License-Identifier: GPL-2.0
/* Fonts, and their maps from Unicode to glyphs */
#include <linux/bitrev.h>
#include <linux/bsearch.h>
#include <linux/font.h>
#include <linux/rcupdate.h>
#include <linux/slab.h>
#include <linux/sort.h>

#include "../alloc.h"
#include "../refuse.h"
#include "font.h"

#define LAST_CODE_POINT	0x10ffff

/* The kernel's fonts are in the order of code page 437. These are its glyphs outside ASCII. */
static const u16 cp437_controls[] = {
	0x0020, 0x263a, 0x263b, 0x2665, 0x2666, 0x2663, 0x2660, 0x2022,	//  ☺☻♥♦♣♠•
	0x25d8, 0x25cb, 0x25d9, 0x2642, 0x2640, 0x266a, 0x266b, 0x263c,	// ◘○◙♂♀♪♫☼
	0x25ba, 0x25c4, 0x2195, 0x203c, 0x00b6, 0x00a7, 0x25ac, 0x21a8,	// ►◄↕‼¶§▬↨
	0x2191, 0x2193, 0x2192, 0x2190, 0x221f, 0x2194, 0x25b2, 0x25bc,	// ↑↓→←∟↔▲▼
};

static const u16 cp437_upper[] = {
	0x2302, 0x00c7, 0x00fc, 0x00e9, 0x00e2, 0x00e4, 0x00e0, 0x00e5,	// ⌂Çüéâäàå
	0x00e7, 0x00ea, 0x00eb, 0x00e8, 0x00ef, 0x00ee, 0x00ec, 0x00c4,	// çêëèïîìÄ
	0x00c5, 0x00c9, 0x00e6, 0x00c6, 0x00f4, 0x00f6, 0x00f2, 0x00fb,	// ÅÉæÆôöòû
	0x00f9, 0x00ff, 0x00d6, 0x00dc, 0x00a2, 0x00a3, 0x00a5, 0x20a7,	// ùÿÖÜ¢£¥₧
	0x0192, 0x00e1, 0x00ed, 0x00f3, 0x00fa, 0x00f1, 0x00d1, 0x00aa,	// ƒáíóúñÑª
	0x00ba, 0x00bf, 0x2310, 0x00ac, 0x00bd, 0x00bc, 0x00a1, 0x00ab,	// º¿⌐¬½¼¡«
	0x00bb, 0x2591, 0x2592, 0x2593, 0x2502, 0x2524, 0x2561, 0x2562,	// »░▒▓│┤╡╢
	0x2556, 0x2555, 0x2563, 0x2551, 0x2557, 0x255d, 0x255c, 0x255b,	// ╖╕╣║╗╝╜╛
	0x2510, 0x2514, 0x2534, 0x252c, 0x251c, 0x2500, 0x253c, 0x255e,	// ┐└┴┬├─┼╞
	0x255f, 0x255a, 0x2554, 0x2569, 0x2566, 0x2560, 0x2550, 0x256c,	// ╟╚╔╩╦╠═╬
	0x2567, 0x2568, 0x2564, 0x2565, 0x2559, 0x2558, 0x2552, 0x2553,	// ╧╨╤╥╙╘╒╓
	0x256b, 0x256a, 0x2518, 0x250c, 0x2588, 0x2584, 0x258c, 0x2590,	// ╫╪┘┌█▄▌▐
	0x2580, 0x03b1, 0x00df, 0x0393, 0x03c0, 0x03a3, 0x03c3, 0x00b5,	// ▀αßΓπΣσµ
	0x03c4, 0x03a6, 0x0398, 0x03a9, 0x03b4, 0x221e, 0x03c6, 0x03b5,	// τΦΘΩδ∞φε
	0x2229, 0x2261, 0x00b1, 0x2265, 0x2264, 0x2320, 0x2321, 0x00f7,	// ∩≡±≥≤⌠⌡÷
	0x2248, 0x00b0, 0x2219, 0x00b7, 0x221a, 0x207f, 0x00b2, 0x25a0,	// ≈°∙·√ⁿ²■
};

#define CP437_MAPPINGS	255U

static u32 cp437_code(unsigned int glyph)
{
	if (glyph < ' ')
		return cp437_controls[glyph];
	return glyph < 0x7f ? glyph : glyph < 0xff ? cp437_upper[glyph - 0x7f] : 0xa0;
}

/* There is always room for code page 437, which am8052_typeface_finish() puts in an empty map. */
struct am8052_typeface *am8052_typeface_alloc(unsigned int mapping_count)
{
	struct am8052_typeface *face;

	face = kvzalloc(struct_size(face, mappings, max(mapping_count, CP437_MAPPINGS)),
			AM8052_GFP_CHARGED);
	if (face) {
		kref_init(&face->ref);
		face->mapping_count = mapping_count;
	}
	return face;
}

struct am8052_typeface *am8052_typeface_get(struct am8052_typeface *face)
{
	kref_get(&face->ref);
	return face;
}

/* kvfree() may sleep, and the caller may hold the board's lock. */
static void release(struct kref *ref)
{
	struct am8052_typeface *face = container_of(ref, struct am8052_typeface, ref);

	kvfree_rcu(face, rcu);
}

/* May be called in any context, and with NULL or an error pointer. */
void am8052_typeface_put(struct am8052_typeface *face)
{
	if (!IS_ERR_OR_NULL(face))
		kref_put(&face->ref, release);
}

/*
 * From a font as Linux keeps it: each glyph has @vpitch scan lines of whole bytes, with the
 * leftmost dot in bit 7. The glyphs are taken to be in the order of code page 437.
 */
struct am8052_typeface *am8052_face_from_console(const struct console_font *font,
						 unsigned int vpitch)
{
	unsigned int pitch = DIV_ROUND_UP(font->width, 8);
	struct am8052_typeface *face;

	if (font->width > AM8052_MAX_GLYPH_WIDTH || font->height > AM8052_MAX_GLYPH_HEIGHT ||
	    font->charcount > AM8052_MAX_GLYPHS)
		return ERR_PTR(-EINVAL);
	face = am8052_typeface_alloc(0);
	if (!face)
		return ERR_PTR(-ENOMEM);

	face->width = font->width;
	face->height = font->height;
	face->count = font->charcount;
	for (unsigned int i = 0; i < face->count; i++) {
		for (unsigned int y = 0; y < face->height; y++) {
			const u8 *bytes = &font->data[(i * vpitch + y) * pitch];
			u32 *slice = &face->glyphs[i].slice[y];

			for (unsigned int n = 0; n < pitch; n++)
				*slice |= bitrev8(bytes[n]) << 8 * n;
			*slice &= BIT(face->width) - 1;
		}
	}
	if (am8052_typeface_finish(face)) {
		am8052_typeface_put(face);
		return ERR_PTR(-EINVAL);
	}
	return face;
}

int am8052_face_to_console(const struct am8052_typeface *face, struct console_font *font,
			   unsigned int vpitch)
{
	unsigned int pitch = DIV_ROUND_UP(face->width, 8);

	font->width = face->width;
	font->height = face->height;
	font->charcount = face->count;
	if (!font->data)
		return 0;
	if (face->height > vpitch)
		return -ENOSPC;

	memset(font->data, 0, face->count * vpitch * pitch);
	for (unsigned int i = 0; i < face->count; i++)
		for (unsigned int n = 0; n < face->height * pitch; n++)
			font->data[i * vpitch * pitch + n] =
				bitrev8((u8)(face->glyphs[i].slice[n / pitch] >> 8 * (n % pitch)));
	return 0;
}

/* The glyphs of @face with another map, less its entries for glyphs that @face lacks */
struct am8052_typeface *am8052_face_remap(const struct am8052_typeface *face,
					  const struct am8052_mapping *map, unsigned int count)
{
	struct am8052_typeface *new = am8052_typeface_alloc(count);

	if (!new)
		return ERR_PTR(-ENOMEM);
	*new = *face;
	kref_init(&new->ref);
	new->mapping_count = 0;
	for (unsigned int i = 0; i < count; i++)
		if (map[i].glyph < face->count)
			new->mappings[new->mapping_count++] = map[i];
	/* Its own map needs no sorting, and the rest was made from that. */
	if (map != face->mappings)
		am8052_typeface_finish(new);
	return new;
}

struct am8052_typeface *am8052_typeface_builtin(void)
{
	const struct font_desc *font = find_font("VGA8x16");

	if (!font)
		return ERR_PTR(-ENOENT);
	return am8052_face_from_console(&(struct console_font) {
		font->width, font->height, font->charcount, (u8 *)font->data
	}, font->height);
}

static int compare_mappings(const void *a, const void *b)
{
	const struct am8052_mapping *left = a, *right = b;

	return (int)left->code - (int)right->code;
}

/* Of several glyphs for one character, the first wins. */
static int order_mappings(const void *a, const void *b)
{
	const struct am8052_mapping *left = a, *right = b;

	return compare_mappings(a, b) ?: (int)left->glyph - (int)right->glyph;
}

static void sort_mappings(struct am8052_typeface *face)
{
	unsigned int kept = 0;

	sort(face->mappings, face->mapping_count, sizeof(face->mappings[0]), order_mappings, NULL);
	for (unsigned int i = 0; i < face->mapping_count; i++)
		if (!kept || face->mappings[i].code != face->mappings[kept - 1].code)
			face->mappings[kept++] = face->mappings[i];
	face->mapping_count = kept;
}

/* Names each glyph by its lowest code point that is no control character. */
static void name_glyphs(struct am8052_typeface *face)
{
	memset(face->codes, 0, sizeof(face->codes));
	for (int i = face->mapping_count - 1; i >= 0; i--) {
		u32 code = face->mappings[i].code;

		if (code >= 0xa0 || (code >= ' ' && code < 0x7f))
			face->codes[face->mappings[i].glyph] = code;
	}
}

/* Returns the glyph, or -1. */
int am8052_typeface_find(const struct am8052_typeface *face, u32 code)
{
	const struct am8052_mapping key = { .code = code }, *found;

	if (code - AM8052_GLYPH_CODE < face->count)
		return code - AM8052_GLYPH_CODE;
	found = bsearch(&key, face->mappings, face->mapping_count, sizeof(key), compare_mappings);
	return found ? found->glyph : -1;
}

bool am8052_face_is_proportional(const struct am8052_typeface *face)
{
	for (unsigned int i = 0; i < face->count; i++)
		if (face->glyphs[i].width && face->glyphs[i].width != face->width)
			return true;
	return false;
}

static bool width_valid(u32 width)
{
	return width >= AM8052_MIN_GLYPH_WIDTH && width <= AM8052_MAX_GLYPH_WIDTH;
}

int am8052_typeface_check_size(u32 width, u32 height)
{
	if (!width_valid(width) || !height || height > AM8052_MAX_GLYPH_HEIGHT)
		return am8052_refuse(-ERANGE, "a font cannot be %ux%u", width, height);
	return 0;
}

/* A glyph may have no dots outside its own width and the font's height. */
int am8052_glyph_check(const struct am8052_typeface *face, const struct am8052_glyph *glyph)
{
	u32 width = glyph->width ?: face->width;

	if (!width_valid(width))
		return am8052_refuse(-ERANGE, "a glyph cannot be %u dots wide", width);
	for (int y = 0; y < AM8052_MAX_GLYPH_HEIGHT; y++)
		if (glyph->slice[y] >> (y < face->height ? width : 0))
			return am8052_refuse(-EINVAL, "slice %d has dots outside its glyph", y);
	return 0;
}

/* Checks a font that has been filled in, and makes it ready for use. */
int am8052_typeface_finish(struct am8052_typeface *face)
{
	int ret = am8052_typeface_check_size(face->width, face->height);

	for (unsigned int i = 0; i < face->count && !ret; i++)
		ret = am8052_glyph_check(face, &face->glyphs[i]);
	if (ret)
		return ret;
	for (unsigned int i = 0; i < face->mapping_count; i++)
		if (face->mappings[i].glyph >= face->count ||
		    face->mappings[i].code > LAST_CODE_POINT)
			return am8052_refuse(-EINVAL, "mapping %u has no such glyph or code", i);

	if (!face->mapping_count)
		for (unsigned int i = 1; i <= CP437_MAPPINGS && i < face->count; i++)
			face->mappings[face->mapping_count++] =
				(struct am8052_mapping) { cp437_code(i), i };
	sort_mappings(face);
	name_glyphs(face);

	for (int code = 0; code < ARRAY_SIZE(face->latin1); code++)
		face->latin1[code] = am8052_typeface_find(face, code);
	return 0;
}
