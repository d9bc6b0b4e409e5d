// SPDX-License-Identifier: GPL-2.0
/* The terminal's settings, and the defaults ("the machine's") that they return to */
#include <linux/slab.h>

#include "screen.h"

/* Sets a mode both now and for after a reset. */
static void set_up_mode(struct term *t, u64 mode, bool on)
{
	t->modes = on ? t->modes | mode : t->modes & ~mode;
	t->setup.modes = on ? t->setup.modes | mode : t->setup.modes & ~mode;
}

void am8052_pane_set_scroll(struct am8052_pane *pane, struct am8052_scroll scroll)
{
	bool smooth = scroll.policy == AM8052_SCROLL_SMOOTH;

	am8052_assert_locked(pane->screen->scene->chip);
	if (scroll.policy == AM8052_SCROLL_JUMP)
		pane->screen->scene->events->jumped(pane);
	/* SMOOTH is kept as DECSCLM, so that resetting that mode restores the old policy. */
	if (smooth)
		scroll.policy = pane->scroll.policy;
	pane->scroll = scroll;
	set_up_mode(&pane->term, TERM_SMOOTH, smooth);
	am8052_changed(pane->screen, AM8052_CHANGED_TEXT);
}

void am8052_pane_set_cursor(struct am8052_pane *pane, struct am8052_cursor cursor)
{
	struct term *t = &pane->term;

	static_assert(AM8052_CURSOR_BLOCK == TERM_CURSOR_BLOCK);
	static_assert(AM8052_CURSOR_BAR == TERM_CURSOR_BAR);
	am8052_assert_locked(pane->screen->scene->chip);
	t->cursor_shape = cursor.shape;
	t->setup.cursor_shape = cursor.shape;
	set_up_mode(t, TERM_CURSOR_BLINKS, cursor.flags & AM8052_CURSOR_BLINKS);
	am8052_changed(pane->screen, AM8052_CHANGED_TEXT);
}

/* What a terminal of @mode starts with, when nobody has set anything */
void am8052_settings_init(struct am8052_settings *settings, const struct am8052_mode *mode,
			  struct am8052_typeface *face)
{
	*settings = (struct am8052_settings) {
		.mode = *mode,
		.scroll = AM8052_DEFAULT_SCROLL,
		.cursor = { AM8052_CURSOR_BLOCK, AM8052_CURSOR_BLINKS },
		.blink = AM8052_DEFAULT_BLINK,
		.face = face,
	};
	memcpy(settings->palette.rgb, term_palette, sizeof(settings->palette.rgb));
}

/*
 * Gives the terminal all of @settings, or none if a window would not fit. The
 * typeface that it had before is the caller's to free.
 */
int am8052_settings_apply(struct am8052_screen *screen, const struct am8052_settings *settings)
{
	struct am8052_typeface *old_face = screen->face;
	struct am8052_mode mode = settings->mode;
	struct am8052_pane *pane = screen->panes[0];
	int ret;

	/* Root may have chosen the rows while a user's font of fewer scan lines was loaded. */
	mode.rows = min_t(unsigned int, mode.rows, BOARD_MAX_LINES / settings->face->height);
	if (!am8052_windows_fit(screen, mode.cols, mode.rows))
		return -EBUSY;

	screen->face = settings->face;
	if (screen->face != old_face)
		am8052_changed(screen, AM8052_CHANGED_GLYPHS);
	ret = am8052_screen_set_mode(screen, &mode);
	if (screen->face != old_face)
		am8052_changed(screen, AM8052_CHANGED_FONT);

	screen->blink = settings->blink;
	am8052_screen_set_palette(screen, &settings->palette);
	am8052_pane_set_scroll(pane, settings->scroll);
	am8052_pane_set_cursor(pane, settings->cursor);
	return ret;
}

/* Frees a typeface unless the terminal or the machine still has it. Not under the lock. */
void am8052_face_drop(struct am8052_scene *scene, struct am8052_typeface *face)
{
	if (face != scene->terminal.face && face != scene->machine.face)
		kvfree(face);
}
