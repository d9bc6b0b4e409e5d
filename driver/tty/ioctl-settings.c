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

/* A caller may raise the size from GET_MODE and leave the page's as it was. The page grows then. */
int am8052_prepare_mode(struct am8052_request *r)
{
	const struct term *t = &r->scene->terminal.panes[0]->term;
	struct am8052_mode *mode = &r->arg.mode;
	int ret = 0;

	scoped_guard(am8052, r->scene->core) {
		if (mode->page_cols == t->cols)
			mode->page_cols = max(mode->page_cols, mode->cols);
		if (mode->page_rows == t->rows)
			mode->page_rows = max(mode->page_rows, mode->rows);
		ret = am8052_screen_check_mode(&r->scene->terminal, mode);
	}
	return ret ?: am8052_resize_prepare_mode(&r->resize, &r->scene->terminal, mode);
}

int am8052_set_mode(struct am8052_request *r)
{
	return am8052_settings_set_mode(r->scene, &r->arg.mode, &r->resize, for_machine(r));
}

int am8052_get_follow(struct am8052_request *r)
{
	struct am8052_size display = am8052_display_size(r->scene->core);

	r->arg.follow = (struct am8052_follow) {
		r->scene->follow.flags, r->scene->follow.zoom, display.width, display.height
	};
	return 0;
}

int am8052_set_follow(struct am8052_request *r)
{
	struct am8052_follow follow = { r->arg.follow.flags, r->arg.follow.zoom };

	if (follow.flags & ~AM8052_FOLLOW_DISPLAY)
		return am8052_refuse(-EINVAL, "a flag is unknown");
	if (abs(follow.zoom) > AM8052_MAX_ZOOM)
		return am8052_refuse(-EINVAL, "the zoom is not from -%d to %d", AM8052_MAX_ZOOM,
				     AM8052_MAX_ZOOM);
	if (follow.flags)
		am8052_port_restore_size(r->port);
	am8052_settings_set_follow(r->scene, follow, for_machine(r));
	return 0;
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

	if (scroll.policy > AM8052_SCROLL_AUTO || scroll.reserved)
		return am8052_refuse(-EINVAL, "the policy is unknown, or a reserved field is set");
	if (!scroll.lines && !scroll.frames) {
		scroll.lines = r->pane->scroll.lines;
		scroll.frames = r->pane->scroll.frames;
	}
	if (min(scroll.lines, scroll.frames) != 1 || max(scroll.lines, scroll.frames) > 8)
		return am8052_refuse(-EINVAL, "a rate of %u/%u is not from 1/8 to 8/1",
				     scroll.lines, scroll.frames);
	am8052_settings_set_scroll(r->pane, scroll, for_machine(r));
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
		return am8052_refuse(-EINVAL, "a flag is unknown");
	if (r->arg.pan.col + pane->rect.cols > pane->term.cols ||
	    r->arg.pan.row + pane->rect.rows > pane->term.rows)
		return am8052_refuse(-ERANGE, "the view would reach past the page");
	am8052_view_pan(pane, r->arg.pan);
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
		return am8052_refuse(-EINVAL, "the shape or a flag is unknown");
	am8052_settings_set_cursor(r->pane, r->arg.cursor, for_machine(r));
	return 0;
}

int am8052_get_blink(struct am8052_request *r)
{
	r->arg.blink = r->scene->terminal.blink;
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
		return am8052_refuse(-EINVAL,
				     "blinking takes 16, 32, 64 or 128 frames, at 50 or 75%%");
	am8052_settings_set_blink(r->scene, *blink, for_machine(r));
	return 0;
}

int am8052_get_palette(struct am8052_request *r)
{
	r->arg.palette = r->scene->terminal.palette;
	return 0;
}

int am8052_set_palette(struct am8052_request *r)
{
	for (int i = 0; i < ARRAY_SIZE(r->arg.palette.rgb); i++)
		if (r->arg.palette.rgb[i] > 0xffffff)
			return am8052_refuse(-EINVAL, "colour %d has over 24 bits", i);
	am8052_settings_set_palette(r->scene, &r->arg.palette, for_machine(r));
	return 0;
}

int am8052_allow_checksum(struct am8052_request *r)
{
	if (r->arg.value > 1)
		return am8052_refuse(-EINVAL, "the value is neither 0 nor 1");
	r->pane->term.setup.allow_checksum = r->arg.value;
	return 0;
}

int am8052_prepare_reset(struct am8052_request *r)
{
	struct am8052_mode mode;

	if (r->arg.value & ~AM8052_RESET_MACHINE)
		return am8052_refuse(-EINVAL, "a flag is unknown");
	if (r->arg.value && !r->privileged)
		return am8052_refuse(-EPERM, "the machine's settings need CAP_SYS_TTY_CONFIG");

	scoped_guard(am8052, r->scene->core)
		mode = am8052_settings_mode(r->scene,
					    r->arg.value ? &r->scene->first : &r->scene->machine);
	return am8052_resize_prepare_mode(&r->resize, &r->scene->terminal, &mode);
}

int am8052_reset(struct am8052_request *r)
{
	return am8052_settings_restore(r->scene, r->arg.value, &r->resize);
}
