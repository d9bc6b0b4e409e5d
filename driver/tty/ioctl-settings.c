// SPDX-License-Identifier: GPL-2.0
/* The ioctls that get and set the terminal's settings */
#include "ioctl.h"

/* What root sets on the terminal also becomes the default that returns after a session. */
static bool for_machine(const struct am8052_request *r)
{
	return r->privileged && !am8052_is_window(r->pane);
}

int am8052_get_mode(struct am8052_request *r)
{
	r->arg.mode = (struct am8052_mode) {
		r->pane->rect.cols, r->pane->rect.rows, r->pane->term.cols, r->pane->term.rows
	};
	return 0;
}

int am8052_set_mode(struct am8052_request *r)
{
	int ret = am8052_screen_set_mode(r->screen, &r->arg.mode);

	if (!ret && for_machine(r))
		r->am->scene.machine.mode = r->arg.mode;
	return ret;
}

int am8052_get_scroll(struct am8052_request *r)
{
	r->arg.scroll = r->pane->scroll;
	if (r->pane->term.modes & TERM_SMOOTH)
		r->arg.scroll.policy = AM8052_SCROLL_SMOOTH;
	return 0;
}

int am8052_set_scroll(struct am8052_request *r)
{
	struct am8052_scroll scroll = r->arg.scroll;

	if (scroll.policy > AM8052_SCROLL_AUTO || scroll.reserved ||
	    min(scroll.lines, scroll.frames) != 1 || max(scroll.lines, scroll.frames) > 8)
		return -EINVAL;
	am8052_pane_set_scroll(r->pane, scroll);
	if (for_machine(r))
		r->am->scene.machine.scroll = scroll;
	return 0;
}

int am8052_get_pan(struct am8052_request *r)
{
	r->arg.pan = (struct am8052_pan) { r->pane->view_x, r->pane->view_y, r->pane->pan.flags };
	return 0;
}

int am8052_set_pan(struct am8052_request *r)
{
	struct am8052_pane *pane = r->pane;

	if (r->arg.pan.flags & ~AM8052_PAN_FOLLOW)
		return -EINVAL;
	if (r->arg.pan.col + pane->rect.cols > pane->term.cols ||
	    r->arg.pan.row + pane->rect.rows > pane->term.rows)
		return -ERANGE;
	pane->pan = r->arg.pan;
	am8052_display_touch(r->screen);
	return 0;
}

int am8052_get_cursor(struct am8052_request *r)
{
	r->arg.cursor.shape = r->pane->term.cursor_shape;
	r->arg.cursor.flags = r->pane->term.modes & TERM_CURSOR_BLINKS ? AM8052_CURSOR_BLINKS : 0;
	return 0;
}

int am8052_set_cursor(struct am8052_request *r)
{
	if (r->arg.cursor.shape > AM8052_CURSOR_BAR ||
	    (r->arg.cursor.flags & ~AM8052_CURSOR_BLINKS))
		return -EINVAL;
	am8052_pane_set_cursor(r->pane, r->arg.cursor);
	if (for_machine(r))
		r->am->scene.machine.cursor = r->arg.cursor;
	return 0;
}

int am8052_get_blink(struct am8052_request *r)
{
	r->arg.blink = r->screen->blink;
	return 0;
}

static bool blink_valid(u8 frames, u8 percent)
{
	return frames >= 16 && is_power_of_2(frames) && (percent == 50 || percent == 75);
}

int am8052_set_blink(struct am8052_request *r)
{
	const struct am8052_blink *blink = &r->arg.blink;

	if (!blink_valid(blink->cursor_frames, blink->cursor_percent) ||
	    !blink_valid(blink->text_frames, blink->text_percent))
		return -EINVAL;
	r->screen->blink = *blink;
	if (for_machine(r))
		r->am->scene.machine.blink = *blink;
	am8052_display_touch(r->screen);
	return 0;
}

int am8052_get_palette(struct am8052_request *r)
{
	r->arg.palette = r->screen->palette;
	return 0;
}

int am8052_set_palette(struct am8052_request *r)
{
	for (int i = 0; i < ARRAY_SIZE(r->arg.palette.rgb); i++)
		if (r->arg.palette.rgb[i] > 0xffffff)
			return -EINVAL;
	am8052_screen_set_palette(r->screen, &r->arg.palette);
	if (for_machine(r))
		r->am->scene.machine.palette = r->arg.palette;
	return 0;
}

int am8052_allow_checksum(struct am8052_request *r)
{
	if (r->arg.value > 1)
		return -EINVAL;
	r->pane->term.setup.allow_checksum = r->arg.value;
	return 0;
}

int am8052_reset(struct am8052_request *r)
{
	struct am8052_typeface *builtin = NULL;

	if (r->arg.value & ~AM8052_RESET_MACHINE)
		return -EINVAL;
	if (r->arg.value)
		builtin = r->privileged ? am8052_typeface_builtin() : ERR_PTR(-EPERM);
	return PTR_ERR_OR_ZERO(builtin) ?: am8052_reset_settings(r->am, builtin);
}
