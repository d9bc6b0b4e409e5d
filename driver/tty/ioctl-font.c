// SPDX-License-Identifier: GPL-2.0
/* The ioctls for fonts. config_lock keeps a screen's font in place. */
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "ioctl.h"

static struct am8052_typeface *copy_face(const struct am8052_typeface *face)
{
	struct am8052_typeface *copy = am8052_typeface_alloc(face->mapping_count);

	if (copy)
		memcpy(copy, face, struct_size(face, mappings, face->mapping_count));
	return copy;
}

int am8052_get_font(struct am8052_request *r)
{
	r->buffer = copy_face(r->screen->face);
	return r->buffer ? 0 : -ENOMEM;
}

static int copy_array_out(u64 address, u32 room, const void *array, u32 count, size_t size)
{
	if (!address)
		return 0;
	if (room < count)
		return -ENOSPC;
	return copy_to_user(u64_to_user_ptr(address), array, count * size) ? -EFAULT : 0;
}

int am8052_font_to_user(struct am8052_request *r)
{
	const struct am8052_typeface *face = r->buffer;
	struct am8052_font *font = &r->arg.font;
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

int am8052_font_from_user(struct am8052_request *r)
{
	const struct am8052_font *font = &r->arg.font;
	struct am8052_typeface *face;

	if (!font->glyph_count && memchr_inv(font, 0, sizeof(*font)))
		return -EINVAL;
	face = font->glyph_count ? face_from_user(font) : am8052_typeface_builtin();
	if (IS_ERR(face))
		return PTR_ERR(face);
	r->buffer = face;
	return 0;
}

int am8052_set_font(struct am8052_request *r)
{
	struct am8052_typeface *face = r->buffer;

	r->buffer = NULL;
	return am8052_install_face(r->am, face, r->privileged);
}

int am8052_set_glyph(struct am8052_request *r)
{
	const struct am8052_one_glyph *one = &r->arg.glyph;
	struct am8052_screen *screen = r->screen;
	struct am8052_typeface *face = screen->face;
	int ret = one->index < face->count ? am8052_glyph_check(face, &one->glyph) : -EINVAL;
	unsigned long flags;

	if (ret)
		return ret;
	/* A user's change must not alter the default font, so it goes to a copy. */
	if (face == r->am->scene.machine.face && !r->privileged)
		face = copy_face(face);
	if (!face)
		return -ENOMEM;

	flags = am8052_lock(&r->am->chip);
	screen->face = face;
	face->glyphs[one->index] = one->glyph;
	am8052_glyph_reload(screen, one->index);
	am8052_display_touch(screen);
	am8052_unlock(&r->am->chip, flags);
	return 0;
}
