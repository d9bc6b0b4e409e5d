// SPDX-License-Identifier: GPL-2.0
/* The terminal's settings, and the defaults that they return to: the machine's settings */
#include <linux/sched/signal.h>

#include "../refuse.h"
#include "internal.h"

/* A smaller screen is enlarged to this size for a crash report. */
#define CRASH_COLS	80
#define CRASH_ROWS	25

void am8052_settings_set_scroll(struct am8052_pane *pane, struct am8052_scroll scroll,
				bool for_machine)
{
	bool smooth = scroll.policy == AM8052_SCROLL_SMOOTH;

	if (for_machine)
		pane->screen->scene->machine.scroll = scroll;
	if (scroll.policy == AM8052_SCROLL_JUMP)
		pane->screen->scene->events->jumped(pane);
	/* SMOOTH is kept as DECSCLM, so that resetting that mode restores the old policy. */
	if (smooth)
		scroll.policy = pane->scroll.policy;
	pane->scroll = scroll;
	term_set_default_mode(&pane->term, TERM_SMOOTH, smooth);
	am8052_changed(pane->screen, AM8052_CHANGED_TEXT);
}

void am8052_settings_set_cursor(struct am8052_pane *pane, struct am8052_cursor cursor,
				bool for_machine)
{
	static_assert(AM8052_CURSOR_BLOCK == TERM_CURSOR_BLOCK);
	static_assert(AM8052_CURSOR_BAR == TERM_CURSOR_BAR);
	if (for_machine)
		pane->screen->scene->machine.cursor = cursor;
	term_set_default_cursor(&pane->term, cursor.shape, cursor.flags & AM8052_CURSOR_BLINKS);
	am8052_changed(pane->screen, AM8052_CHANGED_TEXT);
}

void am8052_settings_set_blink(struct am8052_scene *scene, struct am8052_blink blink,
			       bool for_machine)
{
	scene->terminal.blink = blink;
	if (for_machine)
		scene->machine.blink = blink;
	am8052_changed(&scene->terminal, AM8052_CHANGED_TEXT);
}

void am8052_settings_set_palette(struct am8052_scene *scene, const struct am8052_palette *palette,
				 bool for_machine)
{
	am8052_screen_set_palette(&scene->terminal, palette);
	if (for_machine)
		scene->machine.palette = *palette;
}

/* A worker changes the size later. */
void am8052_settings_set_follow(struct am8052_scene *scene, struct am8052_follow follow,
				bool for_machine)
{
	scene->follow = follow;
	if (for_machine)
		scene->machine.follow = follow;
	am8052_screen_fill_display(&scene->terminal);
	am8052_scene_refit(scene);
}

/* A size that is set by hand stays, whatever the display does. */
int am8052_settings_set_mode(struct am8052_scene *scene, const struct am8052_mode *mode,
			     struct am8052_resize *resize, bool for_machine)
{
	int ret = am8052_screen_set_mode(&scene->terminal, mode, resize);

	if (ret)
		return ret;
	if (for_machine)
		scene->machine.mode = *mode;
	am8052_settings_set_follow(scene, (struct am8052_follow) { }, for_machine);
	return 0;
}

static void keep_face(struct am8052_typeface **kept, struct am8052_typeface *face)
{
	am8052_typeface_get(face);
	am8052_typeface_put(*kept);
	*kept = face;
}

/* The rows and the font must change together, since each limits the other. */
static int set_mode_and_face(struct am8052_screen *screen, struct am8052_mode mode,
			     struct am8052_typeface *face, struct am8052_resize *resize)
{
	bool new_face = face != screen->face;
	int ret;

	if (resize && !am8052_resize_is_for(resize, &mode))
		return restart_syscall();
	if (!am8052_windows_fit(screen, mode.cols, mode.rows))
		return am8052_refuse(-EBUSY, "a window would not fit");

	am8052_screen_pick_glyphs(screen, NULL);
	keep_face(&screen->face, face);
	if (new_face)
		am8052_changed(screen, AM8052_CHANGED_GLYPHS);
	ret = am8052_screen_set_mode(screen, &mode, resize);
	if (new_face)
		am8052_changed(screen, AM8052_CHANGED_FONT);
	return ret;
}

/* The caller keeps its own reference. With @resize, the size changes to fit the display. */
int am8052_settings_set_face(struct am8052_scene *scene, struct am8052_typeface *face,
			     struct am8052_resize *resize, bool for_machine)
{
	struct am8052_screen *screen = &scene->terminal;
	int ret;

	if (resize)
		ret = set_mode_and_face(screen, am8052_screen_fit(screen, face), face, resize);
	else
		ret = am8052_screen_set_face(screen, face);
	if (!ret && for_machine)
		keep_face(&scene->machine.face, face);
	return ret;
}

/* Replaces one glyph, which is valid. A typeface in use never changes, so @copy takes its place. */
void am8052_settings_set_glyph(struct am8052_scene *scene, struct am8052_typeface *copy,
			       const struct am8052_one_glyph *one, bool for_machine)
{
	bool is_default = scene->terminal.face == scene->machine.face;

	copy->glyphs[one->index] = one->glyph;
	keep_face(&scene->terminal.face, copy);
	if (is_default && for_machine)
		keep_face(&scene->machine.face, copy);
}

/* With no lock held, before the scene gets its screens */
int am8052_settings_init(struct am8052_scene *scene, int cols, int rows, bool follow, int scale)
{
	struct am8052_typeface *face = am8052_typeface_builtin();

	if (IS_ERR(face))
		return PTR_ERR(face);
	/* The scroll rate is the DECmate II's. */
	scene->first = (struct am8052_settings) {
		.mode = { cols, rows },
		.follow = { follow ? AM8052_FOLLOW_DISPLAY : 0 },
		.scroll = { AM8052_SCROLL_AUTO, .lines = 2, .frames = 1 },
		.cursor = { AM8052_CURSOR_BLOCK, AM8052_CURSOR_BLINKS },
		.blink = { .cursor_frames = 64, .cursor_percent = 50,
			   .text_frames = 64, .text_percent = 75 },
		.face = am8052_typeface_get(face),
	};
	memcpy(scene->first.palette.rgb, term_palette, sizeof(term_palette));
	scene->machine = scene->first;
	scene->follow = scene->first.follow;
	scene->least_scale = scale;
	return 0;
}

/*
 * Gives the terminal the machine's settings, or none if a window would not fit. With @first, the
 * built-in settings replace those too.
 */
int am8052_settings_restore(struct am8052_scene *scene, bool first, struct am8052_resize *resize)
{
	const struct am8052_settings *settings = first ? &scene->first : &scene->machine;
	int ret = set_mode_and_face(&scene->terminal, am8052_settings_mode(scene, settings),
				    settings->face, resize);

	if (ret)
		return ret;
	am8052_settings_set_follow(scene, settings->follow, false);
	am8052_settings_set_blink(scene, settings->blink, false);
	am8052_settings_set_palette(scene, &settings->palette, false);
	am8052_settings_set_scroll(scene->terminal.panes[0], settings->scroll, false);
	am8052_settings_set_cursor(scene->terminal.panes[0], settings->cursor, false);
	keep_face(&scene->machine.face, settings->face);
	scene->machine = *settings;
	return 0;
}

/* Leaves nothing of a session in the main pane. Fails only if a window would not fit. */
int am8052_settings_end_session(struct am8052_scene *scene)
{
	am8052_pane_wipe(scene->terminal.panes[0]);
	return am8052_settings_restore(scene, false, NULL);
}

/*
 * Makes sure that a crash report can be read: nothing covers it, all of the page is in
 * view, and neither the font nor the palette hides it. This allocates nothing.
 */
void am8052_settings_for_crash(struct am8052_scene *scene)
{
	struct am8052_typeface *face = scene->first.face;
	struct am8052_screen *screen = &scene->terminal;
	struct am8052_pane *pane = screen->panes[0];
	struct am8052_mode mode = {
		max(pane->term.cols, CRASH_COLS),
		clamp_t(int, pane->term.rows, CRASH_ROWS, BOARD_MAX_LINES / face->height),
	};

	am8052_windows_put_away(screen);
	if (mode.cols != pane->rect.cols || mode.rows != pane->rect.rows || face != screen->face)
		set_mode_and_face(screen, mode, face, NULL);
	am8052_screen_set_palette(screen, &scene->first.palette);
	term_prepare_emergency(&pane->term);
}
