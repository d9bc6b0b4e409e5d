// SPDX-License-Identifier: GPL-2.0
/* A screen of text: its geometry, font and colours */
#include <linux/slab.h>

#include "../refuse.h"
#include "internal.h"

/* On Linux's console, these private codes name the font's glyphs by number. */
#define DIRECT_TO_FONT	0xf000

int am8052_screen_check_size(unsigned int font_height, int cols, int rows)
{
	if (cols < AM8052_MIN_COLS || cols > AM8052_MAX_COLS || rows < 1 || rows > AM8052_MAX_ROWS)
		return am8052_refuse(-EINVAL, "%dx%d is not from %dx1 to %dx%d", cols, rows,
				     AM8052_MIN_COLS, AM8052_MAX_COLS, AM8052_MAX_ROWS);
	static_assert(AM8052_MAX_COLS * AM8052_MAX_GLYPH_WIDTH <= BOARD_MAX_DOTS);
	if (rows * font_height > BOARD_MAX_LINES)
		return am8052_refuse(-ERANGE, "%d rows of %u scan lines make over %d", rows,
				     font_height, BOARD_MAX_LINES);
	return 0;
}

bool am8052_windows_fit(const struct am8052_screen *screen, int cols, int rows)
{
	const struct am8052_pane *pane;

	am8052_for_each_pane(screen, pane)
		if (am8052_is_window(pane) && (pane->rect.x + pane->rect.cols > cols ||
					       pane->rect.y + pane->rect.rows > rows))
			return false;
	return true;
}

int am8052_screen_check_mode(const struct am8052_screen *screen, const struct am8052_mode *mode)
{
	int page_cols = mode->page_cols ?: mode->cols, page_rows = mode->page_rows ?: mode->rows;
	int ret = am8052_screen_check_size(screen->face->height, mode->cols, mode->rows);

	if (ret)
		return ret;
	if (page_cols < mode->cols || page_cols > AM8052_MAX_COLS ||
	    page_rows < mode->rows || page_rows > AM8052_MAX_ROWS)
		return am8052_refuse(-EINVAL,
				     "a page of %dx%d is too large, or less than the screen",
				     page_cols, page_rows);
	if (!am8052_windows_fit(screen, mode->cols, mode->rows))
		return am8052_refuse(-EBUSY, "a window would not fit");
	return 0;
}

int am8052_screen_set_mode(struct am8052_screen *screen, const struct am8052_mode *mode,
			   struct am8052_resize *resize)
{
	struct am8052_pane *pane = screen->panes[0];
	int ret = am8052_screen_check_mode(screen, mode) ?:
		  am8052_pane_resize(pane, mode->page_cols ?: mode->cols,
				     mode->page_rows ?: mode->rows, resize);

	if (ret)
		return ret;
	pane->rect.cols = mode->cols;
	pane->rect.rows = mode->rows;
	am8052_view_reset(pane);
	am8052_panes_adjust(screen);
	am8052_changed(screen, AM8052_CHANGED_LAYOUT);
	return 0;
}

static u32 pick_glyph(struct term *t, u32 code)
{
	const struct am8052_screen *screen = container_of(t, struct am8052_pane, term)->screen;
	int glyph = code - DIRECT_TO_FONT < screen->face->count ? code - DIRECT_TO_FONT :
		    am8052_typeface_find(screen->picker, code);

	return glyph < 0 ? code : AM8052_GLYPH_CODE + glyph;
}

/*
 * Linux's console looks a character's glyph up when it is written, but we do so when it is
 * drawn. showconsolefont changes the map for each row, so all rows would be drawn with the
 * last map. While @picker is set, the main pane therefore looks glyphs up in it at once, and
 * stores their numbers. Pass NULL to end that.
 */
void am8052_screen_pick_glyphs(struct am8052_screen *screen, struct am8052_typeface *picker)
{
	am8052_assert_locked(screen->scene->core);
	am8052_typeface_put(screen->picker);
	screen->picker = picker ? am8052_typeface_get(picker) : NULL;
	screen->panes[0]->term.setup.substitute = picker ? pick_glyph : NULL;
}

/* The screen takes a reference of its own. */
int am8052_screen_set_face(struct am8052_screen *screen, struct am8052_typeface *face)
{
	const struct am8052_rect *rect = &screen->panes[0]->rect;
	int ret = am8052_screen_check_size(face->height, rect->cols, rect->rows);
	struct am8052_typeface *old = screen->face;

	if (ret)
		return ret;
	am8052_screen_pick_glyphs(screen, NULL);
	screen->face = am8052_typeface_get(face);
	screen->panes[0]->view_dots = 0;
	am8052_panes_adjust(screen);
	am8052_changed(screen, AM8052_CHANGED_FONT);
	am8052_typeface_put(old);
	return 0;
}

void am8052_screen_set_palette(struct am8052_screen *screen, const struct am8052_palette *palette)
{
	struct am8052_pane *pane;

	/* Colours that a program has set by OSC would override the new palette. */
	am8052_for_each_pane(screen, pane)
		term_reset_palette(&pane->term, ARRAY_SIZE(palette->rgb));
	am8052_changed(screen, AM8052_CHANGED_TEXT);
	if (memcmp(palette, &screen->palette, sizeof(*palette))) {
		screen->palette = *palette;
		am8052_changed(screen, AM8052_CHANGED_PALETTE);
	}
}

/* Takes the lock. A failure changes nothing. */
int am8052_screen_init(struct am8052_screen *screen, int cols, int rows, int history)
{
	const struct am8052_settings *first = &screen->scene->first;
	struct term_storage storage = { AM8052_MAX_COLS, AM8052_MAX_ROWS, history };
	struct am8052_pane *pane;
	int ret = am8052_screen_check_size(first->face->height, cols, rows);

	if (ret)
		return ret;
	pane = am8052_pane_alloc(screen, storage, cols, rows, AM8052_GFP);
	if (!pane)
		return -ENOMEM;
	screen->face = am8052_typeface_get(first->face);
	screen->blink = first->blink;
	screen->palette = first->palette;

	guard(am8052)(screen->scene->core);
	am8052_pane_attach(pane, 0);
	screen->focus = pane;
	screen->chosen = pane;
	return 0;
}

void am8052_screen_free(struct am8052_screen *screen)
{
	if (screen->panes[0])
		am8052_pane_free(screen->panes[0]);
	am8052_typeface_put(screen->face);
	am8052_typeface_put(screen->picker);
}
