// SPDX-License-Identifier: GPL-2.0
/* Fonts, and their maps from Unicode to glyphs */
#include <linux/bitrev.h>
#include <linux/bsearch.h>
#include <linux/font.h>
#include <linux/slab.h>
#include <linux/sort.h>

#include "am8052.h"

#define LAST_CODE_POINT	0x10ffff

/* Code page 437, the order of the kernel's fonts, but for ASCII */
static const u16 cp437_controls[] = u" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
static const u16 cp437_upper[] =
	u"⌂ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧"
	u"ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛"
	u"┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐"
	u"▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■";

#define CP437_MAPPINGS	255

static u32 cp437_code(unsigned int glyph)
{
	if (glyph < ' ')
		return cp437_controls[glyph];
	return glyph < 0x7f ? glyph : glyph < 0xff ? cp437_upper[glyph - 0x7f] : 0xa0;
}

/* With no mappings, there is room for those of code page 437. Free with kvfree(). */
struct am8052_typeface *am8052_typeface_alloc(unsigned int mapping_count)
{
	struct am8052_typeface *face;

	face = kvzalloc(struct_size(face, mappings, mapping_count ?: CP437_MAPPINGS),
			GFP_KERNEL_ACCOUNT);
	if (face)
		face->mapping_count = mapping_count;
	return face;
}

struct am8052_typeface *am8052_typeface_builtin(void)
{
	const struct font_desc *font = find_font("VGA8x16");
	struct am8052_typeface *face;

	if (!font)
		return ERR_PTR(-ENOENT);
	face = am8052_typeface_alloc(0);
	if (!face)
		return ERR_PTR(-ENOMEM);

	face->width = font->width;
	face->height = font->height;
	face->count = font->charcount;
	for (int i = 0; i < face->count * face->height; i++)
		face->glyphs[i / face->height].slice[i % face->height] =
			bitrev8(((const u8 *)font->data)[i]);
	am8052_typeface_finish(face);
	return face;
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

/* Returns the glyph, or -1. */
int am8052_typeface_find(const struct am8052_typeface *face, u32 code)
{
	const struct am8052_mapping key = { .code = code }, *found;

	if (code - AM8052_GLYPH_CODE < face->count)
		return code - AM8052_GLYPH_CODE;
	found = bsearch(&key, face->mappings, face->mapping_count, sizeof(key), compare_mappings);
	return found ? found->glyph : -1;
}

static bool width_valid(u32 width)
{
	return width >= AM8052_MIN_GLYPH_WIDTH && width <= AM8052_MAX_GLYPH_WIDTH;
}

/* A glyph may have no dots outside its own width and the font's height. */
int am8052_glyph_check(const struct am8052_typeface *face, const struct am8052_glyph *glyph)
{
	u32 width = glyph->width ?: face->width;

	if (!width_valid(width))
		return -ERANGE;
	for (int y = 0; y < AM8052_MAX_GLYPH_HEIGHT; y++)
		if (glyph->slice[y] >> (y < face->height ? width : 0))
			return -EINVAL;
	return 0;
}

/* Checks a font that has been filled in, and makes it ready for use. */
int am8052_typeface_finish(struct am8052_typeface *face)
{
	if (!width_valid(face->width) || !face->height || face->height > AM8052_MAX_GLYPH_HEIGHT)
		return -ERANGE;

	for (unsigned int i = 0; i < face->count; i++) {
		int ret = am8052_glyph_check(face, &face->glyphs[i]);

		if (ret)
			return ret;
		face->proportional |= (face->glyphs[i].width ?: face->width) != face->width;
	}
	for (unsigned int i = 0; i < face->mapping_count; i++)
		if (face->mappings[i].glyph >= face->count ||
		    face->mappings[i].code > LAST_CODE_POINT)
			return -EINVAL;

	if (!face->mapping_count)
		for (unsigned int i = 1; i <= CP437_MAPPINGS && i < face->count; i++)
			face->mappings[face->mapping_count++] =
				(struct am8052_mapping) { cp437_code(i), i };
	sort_mappings(face);

	for (int code = 0; code < ARRAY_SIZE(face->latin1); code++)
		face->latin1[code] = am8052_typeface_find(face, code);
	return 0;
}
