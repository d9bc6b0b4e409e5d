// SPDX-License-Identifier: GPL-2.0
/*
 * The requests of Linux's console for fonts and colours, which setfont and
 * setvtrgb send. The terminal has its own, so they are answered here.
 */
#include <linux/compat.h>
#include <linux/kd.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "ioctl.h"

/* A glyph has room for 32 slices, unless the request is one for tall fonts. */
#define VPITCH		32
#define FONT_BYTES	(AM8052_MAX_GLYPHS * VPITCH * DIV_ROUND_UP(AM8052_MAX_GLYPH_WIDTH, 8))

/* console_font_op and unimapdesc end in a user pointer, which is 32 bits for a compat caller. */
static int read_pointer(const void __user *field, void __user **pointer)
{
	compat_uptr_t small;

	if (!in_compat_syscall())
		return get_user(*pointer, (void __user * __user *)field);
	if (get_user(small, (const compat_uptr_t __user *)field))
		return -EFAULT;
	*pointer = compat_ptr(small);
	return 0;
}

static int read_font_op(struct am8052_request *r)
{
	struct console_font_op *op = &r->arg.font_op;
	size_t numbers = offsetofend(struct console_font_op, charcount);

	if (copy_from_user(op, r->user, numbers))
		return -EFAULT;
	return read_pointer(r->user + (in_compat_syscall() ? numbers : offsetof(typeof(*op), data)),
			    (void __user **)&op->data);
}

static bool is_tall(const struct console_font_op *op)
{
	return op->op == KD_FONT_OP_SET_TALL || op->op == KD_FONT_OP_GET_TALL;
}

/* KDFONTOP both sets and gets, and only setting needs permission. */
bool am8052_font_op_sets(const void __user *user)
{
	unsigned int op;

	return !get_user(op, (const unsigned int __user *)user) && op != KD_FONT_OP_GET &&
	       op != KD_FONT_OP_GET_TALL;
}

static struct am8052_typeface *face_from_user(const struct console_font_op *op)
{
	struct console_font font = { op->width, op->height, op->charcount };
	unsigned int vpitch = is_tall(op) ? op->height : VPITCH;
	size_t size = op->charcount * vpitch * DIV_ROUND_UP(op->width, 8);
	struct am8052_typeface *face;

	if (op->op == KD_FONT_OP_SET_DEFAULT)
		return op->data ? ERR_PTR(-ENOENT) : am8052_typeface_builtin();
	if ((op->op != KD_FONT_OP_SET && op->op != KD_FONT_OP_SET_TALL) || !op->charcount ||
	    op->charcount > AM8052_MAX_GLYPHS || op->width > AM8052_MAX_GLYPH_WIDTH ||
	    op->height > VPITCH)
		return ERR_PTR(am8052_refuse(-EINVAL, "unknown operation, or too large a font"));

	font.data = kvmalloc(size, AM8052_GFP_CHARGED);
	if (!font.data)
		return ERR_PTR(-ENOMEM);
	face = copy_from_user(font.data, op->data, size) ? ERR_PTR(-EFAULT) :
							   am8052_face_from_console(&font, vpitch);
	kvfree(font.data);
	return face;
}

/* As on a virtual terminal, the Unicode map stays until it is replaced too. */
int am8052_console_font_from_user(struct am8052_request *r)
{
	const struct am8052_typeface *old;
	struct am8052_typeface *face;
	int ret = read_font_op(r);

	if (ret)
		return ret;
	face = face_from_user(&r->arg.font_op);
	if (IS_ERR(face) || r->arg.font_op.op == KD_FONT_OP_SET_DEFAULT) {
		r->face = face;
	} else {
		old = am8052_take_basis(r);
		r->face = am8052_face_remap(face, old->mappings, old->mapping_count);
		am8052_typeface_put(face);
	}
	return am8052_prepare_font(r);
}

int am8052_set_console_font(struct am8052_request *r)
{
	int ret = am8052_set_font(r);

	/* The VT ioctls return EINVAL for a font that does not suit the screen. */
	return ret == -ERANGE ? -EINVAL : ret;
}

int am8052_console_font_to_user(struct am8052_request *r)
{
	const struct am8052_typeface *face = r->face;
	struct console_font_op *op = &r->arg.font_op;
	struct console_font font = { };
	unsigned int vpitch;
	int ret = read_font_op(r);

	if (ret)
		return ret;
	if (op->data && (face->count > op->charcount || face->width > op->width ||
			 face->height > op->height))
		return -ENOSPC;
	vpitch = is_tall(op) ? op->height : VPITCH;
	if (op->data && vpitch > 4 * VPITCH)
		return -EINVAL;
	font.data = op->data ? kvmalloc(4 * FONT_BYTES, AM8052_GFP_CHARGED) : NULL;
	if (op->data && !font.data)
		return -ENOMEM;

	ret = am8052_face_to_console(face, &font, vpitch);
	op->width = font.width;
	op->height = font.height;
	op->charcount = font.charcount;
	if (!ret && (copy_to_user(r->user, op, offsetofend(struct console_font_op, charcount)) ||
		     (op->data && copy_to_user(op->data, font.data, font.charcount * vpitch *
					       DIV_ROUND_UP(font.width, 8)))))
		ret = -EFAULT;
	kvfree(font.data);
	return ret;
}

/* The screen keeps its map until the new one comes, and so shows no boxes meanwhile. */
int am8052_clear_unimap(struct am8052_request *r)
{
	WRITE_ONCE(r->terminal->unimap_cleared, true);
	return 0;
}

static int read_unimapdesc(struct am8052_request *r)
{
	struct unimapdesc *map = &r->arg.unimap;
	size_t offset = in_compat_syscall() ? sizeof(compat_uptr_t) :
					      offsetof(typeof(*map), entries);

	return get_user(map->entry_ct, (const u16 __user *)r->user) ?:
	       read_pointer(r->user + offset, (void __user **)&map->entries);
}

/* Adds the present map to the @count entries of @map, for the characters that those lack. */
static int add_old_map(struct am8052_mapping *map, unsigned int count,
		       const struct am8052_typeface *face)
{
	unsigned long *replaced = bitmap_zalloc(U16_MAX + 1, AM8052_GFP_CHARGED);

	if (!replaced)
		return -ENOMEM;
	for (unsigned int i = 0; i < count; i++)
		__set_bit(map[i].code, replaced);
	for (unsigned int i = 0; i < face->mapping_count; i++)
		if (face->mappings[i].code > U16_MAX || !test_bit(face->mappings[i].code, replaced))
			map[count++] = face->mappings[i];
	bitmap_free(replaced);
	return count;
}

int am8052_unimap_from_user(struct am8052_request *r)
{
	const struct unimapdesc *desc = &r->arg.unimap;
	const struct am8052_typeface *face;
	struct am8052_mapping *map;
	int count, ret = read_unimapdesc(r);

	if (ret)
		return ret;
	if (desc->entry_ct > AM8052_MAX_MAPPINGS)
		return am8052_refuse(-E2BIG, "a font has at most %d mappings", AM8052_MAX_MAPPINGS);
	map = kvmalloc_array(desc->entry_ct + AM8052_MAX_MAPPINGS, sizeof(*map),
			     AM8052_GFP_CHARGED);
	if (!map)
		return -ENOMEM;
	r->buffer = map;

	for (int i = 0; i < desc->entry_ct; i++) {
		struct unipair pair;

		if (copy_from_user(&pair, &desc->entries[i], sizeof(pair)))
			return -EFAULT;
		map[i] = (struct am8052_mapping) { pair.unicode, pair.fontpos };
	}

	face = am8052_take_basis(r);
	count = READ_ONCE(r->terminal->unimap_cleared) ? desc->entry_ct :
							 add_old_map(map, desc->entry_ct, face);
	if (count < 0)
		return count;
	if (count > AM8052_MAX_MAPPINGS)
		return am8052_refuse(-E2BIG, "a font has at most %d mappings", AM8052_MAX_MAPPINGS);
	r->face = am8052_face_remap(face, map, count);
	return PTR_ERR_OR_ZERO(r->face);
}

/* A map without the space character is not meant for text; see am8052_screen_pick_glyphs(). */
int am8052_set_unimap(struct am8052_request *r)
{
	WRITE_ONCE(r->terminal->unimap_cleared, false);
	if (am8052_typeface_find(r->face, ' ') >= 0)
		return am8052_set_console_font(r);
	am8052_screen_pick_glyphs(&r->scene->terminal, r->face);
	return 0;
}

int am8052_get_unimap(struct am8052_request *r)
{
	r->face = am8052_typeface_get(r->scene->terminal.picker ?: r->scene->terminal.face);
	return 0;
}

/* As on a VT, too little room gives ENOMEM, and the count says how much is needed. */
int am8052_unimap_to_user(struct am8052_request *r)
{
	const struct am8052_typeface *face = r->face;
	const struct unimapdesc *desc = &r->arg.unimap;
	int ret = read_unimapdesc(r);
	u16 count;

	for (count = 0; !ret && count < face->mapping_count; count++) {
		const struct am8052_mapping *from = &face->mappings[count];
		struct unipair pair = { from->code, from->glyph };

		if (from->code > U16_MAX)
			break;
		if (count < desc->entry_ct &&
		    copy_to_user(&desc->entries[count], &pair, sizeof(pair)))
			ret = -EFAULT;
	}
	return ret ?: put_user(count, (u16 __user *)r->user) ?:
	       count > desc->entry_ct ? -ENOMEM : 0;
}

int am8052_colour_map_from_user(struct am8052_request *r)
{
	u8 bytes[ARRAY_SIZE(r->arg.palette.rgb)][3];

	if (copy_from_user(bytes, r->user, sizeof(bytes)))
		return -EFAULT;
	for (int i = 0; i < ARRAY_SIZE(bytes); i++)
		r->arg.palette.rgb[i] = bytes[i][0] << 16 | bytes[i][1] << 8 | bytes[i][2];
	return 0;
}

int am8052_colour_map_to_user(struct am8052_request *r)
{
	u8 bytes[ARRAY_SIZE(r->arg.palette.rgb)][3];

	for (int i = 0; i < ARRAY_SIZE(bytes); i++)
		for (int n = 0; n < 3; n++)
			bytes[i][n] = r->arg.palette.rgb[i] >> 8 * (2 - n);
	return copy_to_user(r->user, bytes, sizeof(bytes)) ? -EFAULT : 0;
}
