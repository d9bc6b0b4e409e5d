// SPDX-License-Identifier: GPL-2.0
/* The ioctls for the fallback font, which is for the whole board and outlasts sessions */
#include <linux/uaccess.h>

#include "ioctl.h"

/* Under the board's lock */
int am8052_get_fallback(struct am8052_request *r)
{
	const struct am8052_fallback *font = r->am->scene.fallback;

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
		return user->size ? -EINVAL : 0;
	if (user->count > AM8052_MAX_FALLBACK_CHARS || user->size > AM8052_MAX_FALLBACK_SIZE)
		return -E2BIG;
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

/* Under the board's lock. The old font is freed with the request. */
int am8052_set_fallback(struct am8052_request *r)
{
	struct am8052_fallback *font = r->buffer;

	r->buffer = r->am->scene.fallback;
	r->am->scene.fallback = font;
	am8052_changed(r->screen, AM8052_CHANGED_FALLBACK);
	return 0;
}
