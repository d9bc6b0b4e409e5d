// SPDX-License-Identifier: GPL-2.0
/* The ioctls for the font, and for the fallback font, which outlasts sessions */
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "ioctl.h"

/* The present font, to make a new one from. If it changes meanwhile, the request starts again. */
const struct am8052_typeface *am8052_take_basis(struct am8052_request *r)
{
	guard(am8052)(r->scene->core);
	r->basis = am8052_typeface_get(r->scene->terminal.face);
	return r->basis;
}

int am8052_get_font(struct am8052_request *r)
{
	r->face = am8052_typeface_get(r->scene->terminal.face);
	return 0;
}

static int copy_array_out(u64 address, u32 room, const void *array, u32 count, size_t size)
{
	if (!address)
		return 0;
	if (room < count)
		return am8052_refuse(-ENOSPC, "an array has room for %u of %u", room, count);
	return copy_to_user(u64_to_user_ptr(address), array, count * size) ? -EFAULT : 0;
}

int am8052_font_to_user(struct am8052_request *r)
{
	const struct am8052_typeface *face = r->face;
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

static int check_font(struct am8052_request *r, const struct am8052_font *font)
{
	const struct am8052_rect *rect = &r->scene->terminal.panes[0]->rect;

	if (font->glyph_count > AM8052_MAX_GLYPHS || font->mapping_count > AM8052_MAX_MAPPINGS)
		return am8052_refuse(-E2BIG, "a font has at most %d glyphs and %d mappings",
				     AM8052_MAX_GLYPHS, AM8052_MAX_MAPPINGS);
	guard(am8052)(r->scene->core);
	return am8052_typeface_check_size(font->width, font->height) ?:
	       am8052_screen_check_size(font->height, rect->cols,
					am8052_terminal_follows(r->terminal) ? 1 : rect->rows);
}

/* A terminal that follows the display changes its size along with its font. */
int am8052_prepare_font(struct am8052_request *r)
{
	struct am8052_screen *screen = &r->scene->terminal;
	struct am8052_mode mode;

	if (IS_ERR(r->face))
		return PTR_ERR(r->face);
	scoped_guard(am8052, r->scene->core) {
		if (!am8052_terminal_follows(r->terminal) ||
		    (r->face->width == screen->face->width &&
		     r->face->height == screen->face->height))
			return 0;
		mode = am8052_screen_fit(screen, r->face);
	}
	return am8052_resize_prepare_mode(&r->resize, screen, &mode);
}

static struct am8052_typeface *face_from_user(const struct am8052_font *font)
{
	struct am8052_typeface *face = am8052_typeface_alloc(font->mapping_count);
	int ret = -EFAULT;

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
		am8052_typeface_put(face);
		return ERR_PTR(ret);
	}
	return face;
}

int am8052_font_from_user(struct am8052_request *r)
{
	const struct am8052_font *font = &r->arg.font;
	int ret = font->glyph_count ? check_font(r, font) : 0;

	if (ret)
		return ret;
	if (!font->glyph_count && memchr_inv(font, 0, sizeof(*font)))
		return am8052_refuse(-EINVAL, "a font with no glyphs must be all zeros");
	r->face = font->glyph_count ? face_from_user(font) : am8052_typeface_builtin();
	return am8052_prepare_font(r);
}

int am8052_set_font(struct am8052_request *r)
{
	bool resizes = r->resize.turn && am8052_terminal_follows(r->terminal);

	return am8052_settings_set_face(r->scene, r->face, resizes ? &r->resize : NULL,
					r->privileged);
}

int am8052_prepare_glyph(struct am8052_request *r)
{
	const struct am8052_typeface *face = am8052_take_basis(r);
	const struct am8052_one_glyph *one = &r->arg.glyph;
	int ret;

	if (one->index >= face->count)
		return am8052_refuse(-EINVAL, "the font has only %u glyphs", face->count);
	ret = am8052_glyph_check(face, &one->glyph);
	if (ret)
		return ret;
	r->face = am8052_face_remap(face, face->mappings, face->mapping_count);
	return PTR_ERR_OR_ZERO(r->face);
}

int am8052_set_glyph(struct am8052_request *r)
{
	const struct am8052_one_glyph *one = &r->arg.glyph;

	am8052_settings_set_glyph(r->scene, r->face, one, r->privileged);
	am8052_glyph_reload(&r->scene->terminal, one->index);
	am8052_display_touch(&r->scene->terminal);
	return 0;
}

int am8052_get_fallback(struct am8052_request *r)
{
	const struct am8052_fallback *font = r->scene->fallback;

	if (font) {
		r->arg.fallback.count = font->count;
		r->arg.fallback.size = font->size;
	}
	return 0;
}

int am8052_fallback_from_user(struct am8052_request *r)
{
	const struct am8052_fallback_font *user = &r->arg.fallback;
	struct am8052_fallback *font;

	if (!user->count)
		return user->size ? am8052_refuse(-EINVAL, "there are dots but no characters") : 0;
	if (user->count > AM8052_MAX_FALLBACK_CHARS || user->size > AM8052_MAX_FALLBACK_SIZE)
		return am8052_refuse(-E2BIG, "the font has too many characters or dots");
	font = am8052_fallback_alloc(user->count, user->size);
	if (!font)
		return -ENOMEM;
	r->buffer = font;

	if (copy_from_user(font->chars, u64_to_user_ptr(user->chars),
			   flex_array_size(font, chars, font->count)) ||
	    copy_from_user(font->dots, u64_to_user_ptr(user->dots), font->size))
		return -EFAULT;
	return am8052_fallback_check(font);
}

/* The old font is freed with the request. */
int am8052_set_fallback(struct am8052_request *r)
{
	r->buffer = am8052_scene_set_fallback(r->scene, r->buffer);
	return 0;
}
