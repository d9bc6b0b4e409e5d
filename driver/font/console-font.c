// SPDX-License-Identifier: GPL-2.0
/* Fonts in the form that Linux's console has them */
#include <linux/bitrev.h>
#include <linux/err.h>
#include <linux/kd.h>

#include "font.h"

struct am8052_typeface *am8052_face_from_console(const struct console_font *font,
						 unsigned int vpitch)
{
	return am8052_typeface_from_bits(font->data, font->width, font->height, font->charcount,
					 vpitch);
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
	am8052_typeface_finish(new);
	return new;
}
