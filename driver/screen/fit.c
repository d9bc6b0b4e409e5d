// SPDX-License-Identifier: GPL-2.0
/*
 * Fitting a screen to the host's display. The cells grow by the board's zoom, so the font, the
 * lists and all that programs see of a cell stay as they are.
 */
#include "internal.h"

/* In halves, as the board counts. Only the whole multiples, the even ones, are quite sharp. */
static const u8 zooms[] = { BOARD_NO_ZOOM, 3, 4, 5, 6, 8, 10, 12, 14, 16 };

#define LAST_STEP	((int)ARRAY_SIZE(zooms) - 1)

/* What programs expect at least */
#define USUAL_COLS	80
#define USUAL_ROWS	24

/* A display that is too small for these shows them shrunk. */
#define FEWEST_COLS	20
#define FEWEST_ROWS	5

static struct am8052_mode cells_in(struct am8052_size size, const struct am8052_typeface *face,
				   int zoom)
{
	return (struct am8052_mode) {
		2 * size.width / (zoom * face->width), 2 * size.height / (zoom * face->height)
	};
}

/*
 * The smallest whole multiple at which the chip has enough columns to fill the display. If that
 * leaves too few cells, the half step before it is better.
 */
static int natural_step(const struct am8052_scene *scene, const struct am8052_typeface *face)
{
	struct am8052_size display = am8052_display_size(scene->core);
	int half_step = 0;

	for (int step = 0; step < LAST_STEP; step++) {
		struct am8052_mode cells = cells_in(display, face, zooms[step]);

		if (cells.cols > AM8052_MAX_COLS || zooms[step] < 2 * scene->least_scale)
			continue;
		if (zooms[step] & 1)
			half_step = step;
		else if (half_step && (cells.cols < USUAL_COLS || cells.rows < USUAL_ROWS))
			return half_step;
		else
			return step;
	}
	return LAST_STEP;
}

static struct am8052_mode fit(const struct am8052_screen *screen,
			      const struct am8052_typeface *face, int steps)
{
	int zoom = zooms[clamp(natural_step(screen->scene, face) + steps, 0, LAST_STEP)];
	struct am8052_size room = am8052_display_size(screen->scene->core);
	int cols = FEWEST_COLS, rows = FEWEST_ROWS;
	const struct am8052_pane *pane;
	struct am8052_mode cells;

	/* Past the board's largest picture a display can enlarge, but only by whole multiples. */
	if (zoom & 1) {
		room.width = min_t(int, room.width, BOARD_MAX_DOTS);
		room.height = min_t(int, room.height, BOARD_MAX_LINES);
	}
	cells = cells_in(room, face, zoom);

	am8052_for_each_pane(screen, pane) {
		if (am8052_is_window(pane)) {
			cols = max(cols, pane->rect.x + pane->rect.cols);
			rows = max(rows, pane->rect.y + pane->rect.rows);
		}
	}
	return (struct am8052_mode) {
		clamp_t(int, cells.cols, cols, AM8052_MAX_COLS),
		min_t(int, clamp_t(int, cells.rows, rows, AM8052_MAX_ROWS),
		      BOARD_MAX_LINES / face->height),
	};
}

static bool follows(const struct am8052_scene *scene, const struct am8052_follow *follow)
{
	return (follow->flags & AM8052_FOLLOW_DISPLAY) && am8052_display_size(scene->core).width;
}

/* Whether there is a display, and the screen's size is to follow it */
bool am8052_screen_follows(const struct am8052_screen *screen)
{
	const struct am8052_scene *scene = screen->scene;

	/* Only the module's parameter sets the size of the VTs too. */
	return follows(scene, screen == &scene->vt ? &scene->first.follow : &scene->follow);
}

/* The size for a screen that follows the display, if it had the font @face */
struct am8052_mode am8052_screen_fit(const struct am8052_screen *screen,
				     const struct am8052_typeface *face)
{
	return fit(screen, face, screen->scene->follow.zoom);
}

/* The size that @settings give the terminal */
struct am8052_mode am8052_settings_mode(const struct am8052_scene *scene,
					const struct am8052_settings *settings)
{
	struct am8052_mode mode = settings->mode;

	if (follows(scene, &settings->follow))
		return fit(&scene->terminal, settings->face, settings->follow.zoom);
	/* Root may have set the rows under a shorter font, so they may not fit this one. */
	mode.rows = min_t(unsigned int, mode.rows, BOARD_MAX_LINES / settings->face->height);
	return mode;
}

/* The zoom setting that makes the cells a step larger or smaller, if they can be */
int am8052_next_zoom(const struct am8052_scene *scene, bool larger)
{
	const struct am8052_typeface *face = scene->terminal.face;
	int natural = natural_step(scene, face);
	int now = clamp(natural + scene->follow.zoom, 0, LAST_STEP);
	int next = clamp(now + (larger ? 1 : -1), 0, LAST_STEP);
	struct am8052_mode cells = cells_in(am8052_display_size(scene->core), face, zooms[next]);

	static_assert(AM8052_MAX_ZOOM == LAST_STEP);
	if (larger && (cells.cols < FEWEST_COLS || cells.rows < FEWEST_ROWS))
		next = now;
	return next - natural;
}

static bool fits_zoomed(const struct am8052_screen *screen, int zoom, struct am8052_size room)
{
	struct am8052_mode cells = cells_in(room, screen->face, zoom);
	const struct am8052_rect *rect = &screen->panes[0]->rect;

	return rect->cols <= cells.cols && rect->rows <= cells.rows;
}

/*
 * The largest zoom at which the screen fits the display. If the board cannot make so large a
 * picture, it takes a factor of that zoom, and leaves the rest to the display.
 */
static int board_zoom(const struct am8052_screen *screen)
{
	const struct am8052_size largest = { BOARD_MAX_DOTS, BOARD_MAX_LINES };
	int wanted = 0;

	for (int step = LAST_STEP; step > 0; step--) {
		int zoom = zooms[step];

		if (!wanted && fits_zoomed(screen, zoom, am8052_display_size(screen->scene->core)))
			wanted = zoom;
		if (wanted && wanted % zoom == 0 && (zoom == wanted || zoom % 2 == 0) &&
		    fits_zoomed(screen, zoom, largest))
			return zoom;
	}
	return 0;
}

/* The screen's size or font has changed. The caller announces that. */
void am8052_screen_choose_zoom(struct am8052_screen *screen)
{
	bool following = am8052_screen_follows(screen);

	screen->zoom = following ? board_zoom(screen) : 0;
	screen->panes[0]->term.setup.fills_display = following;
}

/* The screen keeps its size, but may need another zoom. */
void am8052_screen_fill_display(struct am8052_screen *screen)
{
	int old_zoom = screen->zoom;

	am8052_screen_choose_zoom(screen);
	if (screen->zoom != old_zoom)
		am8052_changed(screen, AM8052_CHANGED_LAYOUT);
}

/* Something has changed that the sizes of the screens may depend on. */
void am8052_scene_refit(struct am8052_scene *scene)
{
	if (am8052_display_size(scene->core).width)
		scene->events->refit(scene);
}
