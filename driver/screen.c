// SPDX-License-Identifier: GPL-2.0
/* A screen of text: its geometry, font and colours */
#include <linux/slab.h>

#include "am8052.h"

#define FRAME_RATE	60

static const struct am8052_blink default_blink = {
	.cursor_frames = 64, .cursor_percent = 50,
	.text_frames = 64, .text_percent = 75,
};

void am8052_screen_timing(const struct am8052_screen *screen, struct am8052_timing *timing)
{
	const struct am8052_rect *rect = &screen->panes[0]->rect;
	u32 clocks, lines;

	/* At 80 x 25 these are the margins of a VGA's 400-line raster. */
	*timing = (struct am8052_timing) {
		.clock_dots = screen->face->width,
		.width = rect->cols, .right = 2, .hsync = 12, .left = 6,
		.height = rect->rows * screen->face->height, .lower = 12, .vsync = 2, .upper = 35,
	};
	clocks = timing->width + timing->right + timing->hsync + timing->left;
	lines = timing->height + timing->lower + timing->vsync + timing->upper;
	timing->dot_khz = DIV_ROUND_CLOSEST(FRAME_RATE * clocks * timing->clock_dots * lines, 1000);
}

static void load_entry(struct am8052_screen *screen, int pins)
{
	u32 fg = screen->palette.rgb[FIELD_GET(TEXT_FOREGROUND, pins)];
	u32 bg = screen->palette.rgb[FIELD_GET(TEXT_BACKGROUND, pins)];
	int bank = screen->first_bank + !!(pins & TEXT_CACHED);
	bool cursor = pins & PIN_CURSOR;
	u32 dots = fg, rest = bg;

	if (pins & ATTR_BLINK)
		dots = bg;
	else if (pins & (ATTR_UNDERLINE | ATTR_STRIKE))
		rest = fg;

	am8052_write_entry(screen->am, screen->table, pins, cursor ? dots ^ fg ^ bg : dots,
			   cursor ? rest ^ fg ^ bg : rest, bank);
	if (screen->table == AM8052_TABLE_TERMINAL)
		am8052_write_entry(screen->am, AM8052_TABLE_BAR, pins, cursor ? fg : dots, rest,
				   cursor ? bank + 2 : bank);
}

void am8052_screen_load_palette(struct am8052_screen *screen)
{
	for (int pins = 0; pins < VRAM_ENTRIES; pins++)
		load_entry(screen, pins);
}

/* Fills the screen's part of video RAM. */
void am8052_screen_load(struct am8052_screen *screen)
{
	am8052_glyphs_load(screen);
	am8052_screen_load_palette(screen);
}

int am8052_screen_check_size(const struct am8052_typeface *face, int cols, int rows)
{
	if (cols < AM8052_MIN_COLS || cols > AM8052_MAX_COLS || rows < 1 || rows > AM8052_MAX_ROWS)
		return -EINVAL;
	static_assert(AM8052_MAX_COLS * AM8052_MAX_GLYPH_WIDTH <= BOARD_MAX_DOTS);
	return rows * face->height > BOARD_MAX_LINES ? -ERANGE : 0;
}

/* Tells the engines what they have to know about the screen. */
void am8052_screen_adjust_panes(struct am8052_screen *screen)
{
	struct am8052_pane *main = screen->panes[0], *pane;
	bool fixed = main->rect.cols != main->term.cols || main->rect.rows != main->term.rows;

	am8052_for_each_pane(screen, pane) {
		pane->term.setup.cell_width = screen->face->width;
		pane->term.setup.cell_height = screen->face->height;
		pane->term.setup.fixed_width = true;
		fixed |= am8052_is_window(pane);
		if (pane->port)
			schedule_work(&pane->port->work);
	}
	main->term.setup.fixed_width = fixed;
}

static bool windows_fit(const struct am8052_screen *screen, int cols, int rows)
{
	const struct am8052_pane *pane;

	am8052_for_each_pane(screen, pane)
		if (am8052_is_window(pane) && (pane->rect.x + pane->rect.cols > cols ||
					       pane->rect.y + pane->rect.rows > rows))
			return false;
	return true;
}

/* Under the lock */
int am8052_screen_set_mode(struct am8052_screen *screen, const struct am8052_mode *mode)
{
	int page_cols = mode->page_cols ?: mode->cols, page_rows = mode->page_rows ?: mode->rows;
	int ret = am8052_screen_check_size(screen->face, mode->cols, mode->rows);
	struct am8052_pane *pane = screen->panes[0];

	if (ret)
		return ret;
	if (page_cols < mode->cols || page_cols > AM8052_MAX_COLS ||
	    page_rows < mode->rows || page_rows > AM8052_MAX_ROWS)
		return -EINVAL;
	if (!windows_fit(screen, mode->cols, mode->rows))
		return -EBUSY;

	am8052_pane_resize(pane, page_cols, page_rows);
	pane->rect.cols = mode->cols;
	pane->rect.rows = mode->rows;
	am8052_view_reset(pane);
	am8052_screen_adjust_panes(screen);
	am8052_display_rebuild(screen->am);
	return 0;
}

/* Takes @face over, and frees it if it fails. */
int am8052_screen_set_face(struct am8052_screen *screen, struct am8052_typeface *face)
{
	unsigned long flags = am8052_lock(screen->am);
	const struct am8052_rect *rect = &screen->panes[0]->rect;
	int ret = am8052_screen_check_size(face, rect->cols, rect->rows);

	if (!ret) {
		swap(screen->face, face);
		screen->panes[0]->view_dots = 0;
		am8052_glyphs_load(screen);
		am8052_screen_adjust_panes(screen);
		am8052_display_rebuild(screen->am);
	}
	am8052_unlock(screen->am, flags);
	kvfree(face);
	return ret;
}

/* Even after a failure, am8052_screen_free() has to follow. */
int am8052_screen_init(struct am8052 *am, struct am8052_screen *screen, int cols, int rows)
{
	bool terminal = screen == &am->terminal;
	struct am8052_typeface *face = am8052_typeface_builtin();
	struct am8052_pane *pane;
	unsigned long flags;
	int ret;

	if (IS_ERR(face))
		return PTR_ERR(face);
	screen->am = am;
	screen->face = face;
	screen->table = terminal ? AM8052_TABLE_TERMINAL : AM8052_TABLE_VT;
	screen->first_bank = terminal ? 0 : 4;
	screen->blink = default_blink;
	memcpy(screen->palette.rgb, term_palette, sizeof(screen->palette.rgb));

	ret = am8052_screen_check_size(face, cols, rows);
	if (ret)
		return ret;
	pane = am8052_pane_alloc(screen, cols, rows, terminal ? AM8052_HISTORY : 0);
	if (!pane)
		return -ENOMEM;

	flags = am8052_lock(am);
	am8052_pane_attach(pane, 0);
	screen->focus = pane;
	am8052_screen_load(screen);
	am8052_unlock(am, flags);
	return 0;
}

void am8052_screen_free(struct am8052_screen *screen)
{
	if (screen->panes[0])
		am8052_pane_free(screen->panes[0]);
	kvfree(screen->face);
}
