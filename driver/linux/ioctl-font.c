// SPDX-License-Identifier: GPL-2.0
/* The ioctls for fonts. config_lock keeps a screen's font in place. */
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "board.h"

static int copy_array_out(u64 address, u32 room, const void *array, u32 count, size_t size)
{
	if (!address)
		return 0;
	if (room < count)
		return -ENOSPC;
	return copy_to_user(u64_to_user_ptr(address), array, count * size) ? -EFAULT : 0;
}

int am8052_get_font(struct am8052_screen *screen, struct am8052_font *font)
{
	const struct am8052_typeface *face = screen->face;
	int ret;

	ret = copy_array_out(font->glyphs, font->glyph_count, face->glyphs, face->count,
			     sizeof(face->glyphs[0])) ?:
	      copy_array_out(font->mappings, font->mapping_count, face->mappings,
			     face->mapping_count, sizeof(face->mappings[0]));
	font->width = face->width;
	font->height = face->height;
	font->glyph_count = face->count;
	font->mapping_count = face->mapping_count;
	return ret;
}

static struct am8052_typeface *face_from_user(const struct am8052_font *font)
{
	struct am8052_typeface *face;
	int ret = -EFAULT;

	if (font->glyph_count > AM8052_MAX_GLYPHS || font->mapping_count > AM8052_MAX_MAPPINGS)
		return ERR_PTR(-E2BIG);
	face = am8052_typeface_alloc(font->mapping_count);
	if (!face)
		return ERR_PTR(-ENOMEM);
	face->width = font->width;
	face->height = font->height;
	face->count = font->glyph_count;

	if (!copy_from_user(face->glyphs, u64_to_user_ptr(font->glyphs),
			    font->glyph_count * sizeof(face->glyphs[0])) &&
	    !copy_from_user(face->mappings, u64_to_user_ptr(font->mappings),
			    font->mapping_count * sizeof(face->mappings[0])))
		ret = am8052_typeface_finish(face);
	if (ret) {
		kvfree(face);
		return ERR_PTR(ret);
	}
	return face;
}

int am8052_set_font(struct am8052_screen *screen, const struct am8052_font *font)
{
	struct am8052_typeface *face;

	if (!font->glyph_count && memchr_inv(font, 0, sizeof(*font)))
		return -EINVAL;
	face = font->glyph_count ? face_from_user(font) : am8052_typeface_builtin();
	return IS_ERR(face) ? PTR_ERR(face) : am8052_screen_set_face(screen, face);
}

/* Under the lock */
int am8052_set_glyph(struct am8052_screen *screen, const struct am8052_one_glyph *one)
{
	struct am8052_typeface *face = screen->face;
	int ret = one->index < face->count ? am8052_glyph_check(face, &one->glyph) : -EINVAL;

	if (ret)
		return ret;
	face->glyphs[one->index] = one->glyph;
	face->proportional |= (one->glyph.width ?: face->width) != face->width;
	am8052_glyph_reload(screen, one->index);
	am8052_display_touch(screen);
	return 0;
}
