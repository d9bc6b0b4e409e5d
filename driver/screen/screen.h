/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: Screens
 *
 * This layer knows what should be shown, but not how the chip shows it. A board's
 * scene has two screens of text: the terminal's and the virtual terminals'. A screen
 * has panes: the main one, which fills it, and windows. Each pane is a terminal engine.
 *
 * A window's storage follows its size. A main pane has room for the largest size, since
 * DECCOLM, a logout and a panic change its size where nothing may be allocated.
 *
 * The board's lock covers all of it, and callers hold that lock unless a comment says
 * otherwise. Changes reach the layers above through &struct am8052_events.
 */
#ifndef AM8052_SCREEN_H
#define AM8052_SCREEN_H

#include <linux/kref.h>
#include <linux/mutex.h>

#include "../core/core.h"
#include "../font/font.h"

/* Other parts may read the fields under this, but the compiler lets only screen/ write them. */
#ifndef AM8052_SCREEN_WRITES
#define AM8052_SCREEN_WRITES	const
#endif

#define AM8052_PANES		(1 + AM8052_MAX_WINDOWS)
#define AM8052_HISTORY		1024	/* rows of scrollback: a window's, and the default */
#define AM8052_MAX_HISTORY	100000
#define AM8052_HISTORY_PART	64	/* rows that are exported at a time */
#define AM8052_TILE_DOTS	((PIXELS_SIZE - AM8052_PIXELS_TILES) / 4)

/*
 * A position in a pane's text. @row is the screen row plus the engine's history_serial,
 * so a position stays with its text as that scrolls.
 */
struct am8052_place {
	unsigned int row;
	int col;
};

enum am8052_select_unit {
	AM8052_SELECT_CELLS,
	AM8052_SELECT_WORDS,
	AM8052_SELECT_LINES,
	AM8052_SELECT_UNITS
};

struct am8052_selection {
	struct am8052_place anchor;	/* where the button went down */
	enum am8052_select_unit unit;
	bool lit;
	struct am8052_place first, last;
	struct term_row *pointer_row;
};

struct am8052_pane {
	AM8052_SCREEN_WRITES struct {
		struct am8052_screen *screen;
		struct am8052_port *port;	/* its tty; NULL for the virtual terminals */
		unsigned int tty_number;
		kuid_t owner;			/* who opened the window */
		int slot;
		struct am8052_rect rect;
		bool put_away;			/* its owner has hidden the window */
		bool hidden;			/* by its owner, or by a screen lock */
		bool outlasts_sessions;		/* a daemon of root's has opened the window */

		/* The page's cell at the top left, and dots that it is shifted left by */
		int view_x, view_y, view_dots;
		struct am8052_pan pan;		/* the target that the view is moving to */
		int pan_frames;			/* frames since the last step, at slow rates */
		int back;			/* rows of history that are in view */
		unsigned int history_serial;

		/* The policy is JUMP or AUTO; the engine's TERM_SMOOTH overrides it. */
		struct am8052_scroll scroll;

		struct am8052_selection selection;
	};
	struct term term;		/* changed only by the engine's functions */
};

/*
 * A change of size that keeps a pane's text. It is prepared, passed to the function that
 * makes the change, and finished; it starts zeroed. Given NULL in its place, that function
 * needs no memory, but cuts the rows as DECCOLM does.
 */
struct am8052_resize {
	struct term_storage storage;	/* what is new before the change, and what is old after */
	int cols, rows;			/* the size that it is prepared for */
	bool grows;			/* @storage has memory of its own, besides the ring */
	struct am8052_pane *pane;	/* NULL until the change */
	struct mutex *turn;		/* the scene's @resizing, if this holds it */
};

struct am8052_screen {
	AM8052_SCREEN_WRITES struct {
		struct am8052_scene *scene;
		struct am8052_typeface *face;
		struct am8052_typeface *picker;	/* see am8052_screen_pick_glyphs() */
		struct am8052_palette palette;
		struct am8052_blink blink;
		int zoom;			/* for &struct am8052_timing */

		struct am8052_pane *panes[AM8052_PANES];	/* [0] fills the screen */
		struct am8052_pane *focus;	/* has the keys */
		struct am8052_pane *chosen;	/* gets the keys when no screen lock runs */
		bool locked;			/* a screen lock hides windows and history */
		bool has_keys;			/* its VT is in the foreground */
	};
};

/* All that the ioctls can set for the terminal as a whole */
struct am8052_settings {
	struct am8052_mode mode;
	struct am8052_follow follow;
	struct am8052_scroll scroll;
	struct am8052_cursor cursor;
	struct am8052_blink blink;
	struct am8052_palette palette;
	struct am8052_typeface *face;
};

enum am8052_change {
	AM8052_CHANGED_TEXT,		/* cells, the cursor or the view */
	AM8052_CHANGED_LAYOUT,		/* the size or the windows */
	AM8052_CHANGED_GLYPHS,		/* the look of some cells: a soft font, lost tiles */
	AM8052_CHANGED_FONT,
	AM8052_CHANGED_FALLBACK,
	AM8052_CHANGED_PALETTE,
};

/* The calls that go up from this layer. All but the last come under the board's lock. */
struct am8052_events {
	/* To the display */
	void (*changed)(struct am8052_screen *screen, enum am8052_change change);
	/* The pane's engine has taken @len bytes of a program's output. */
	void (*written)(struct am8052_pane *pane, size_t len);
	/* Rows @top to @bottom of the pane's view are about to scroll by one. */
	void (*scrolling)(struct am8052_pane *pane, int top, int bottom, bool up);
	/* Likewise only the cells of @part of the view, by @count rows */
	void (*part_scrolling)(struct am8052_pane *pane, struct am8052_rect part, int count,
			       bool up);
	/* The pane's rows have moved in a way that cannot be shown smoothly. */
	void (*jumped)(struct am8052_pane *pane);

	/* To the seat: a piece of the text that OSC 52 copies, as in &struct term_ops */
	void (*copy)(struct am8052_pane *pane, const u8 *bytes, size_t len, bool first, bool last);

	/* To the pane's tty */
	void (*reply)(struct am8052_pane *pane, const u8 *bytes, size_t len);
	void (*bell)(struct am8052_pane *pane);
	void (*flash)(struct am8052_pane *pane);
	void (*resized)(struct am8052_pane *pane);
	void (*writable)(struct am8052_pane *pane);

	/* Screens that follow the display may need another size. */
	void (*refit)(struct am8052_scene *scene);

	/* The last reference has gone. This is to call am8052_scene_free(). */
	void (*release)(struct am8052_scene *scene);
};

/* Open files refer to a scene, so it can outlive its board. */
struct am8052_scene {
	AM8052_SCREEN_WRITES struct {
		struct kref ref;
		struct am8052_core *core;
		const struct am8052_events *events;
		struct am8052_display *display;
		struct am8052_fallback *fallback;	/* for the whole board; may be NULL */
		struct term_tiles tiles;		/* for all panes of the terminal */
		struct am8052_follow follow;		/* but for the display's size */
		int least_scale;			/* of cells that the driver chooses */
		/* The machine's settings: root's defaults, which return when a session ends */
		struct am8052_settings machine;
		struct am8052_settings first;		/* the built-in ones */
		struct mutex resizing;		/* see am8052_resize_prepare_mode() */
	};
	struct am8052_screen terminal, vt;
};

static inline void am8052_changed(struct am8052_screen *screen, enum am8052_change change)
{
	am8052_assert_locked(screen->scene->core);
	screen->scene->events->changed(screen, change);
}

/* Sends the pane's program input that was not typed, such as the answer to a query. */
static inline void am8052_reply(struct am8052_pane *pane, const u8 *bytes, size_t len)
{
	pane->screen->scene->events->reply(pane, bytes, len);
}

/* scene.c. These need no lock, and the last two may sleep. */
void am8052_scene_init(struct am8052_scene *scene, struct am8052_core *core,
		       struct am8052_display *display, const struct am8052_events *events);
void am8052_scene_get(struct am8052_scene *scene);
void am8052_scene_put(struct am8052_scene *scene);
void am8052_scene_free(struct am8052_scene *scene);

/* This returns the old font, for the caller to free. */
struct am8052_fallback *am8052_scene_set_fallback(struct am8052_scene *scene,
						  struct am8052_fallback *font);

/* settings.c. With @for_machine, a setting also becomes the default. */
int am8052_settings_init(struct am8052_scene *scene, int cols, int rows, bool follow, int scale);
void am8052_settings_set_follow(struct am8052_scene *scene, struct am8052_follow follow,
				bool for_machine);
int am8052_settings_set_mode(struct am8052_scene *scene, const struct am8052_mode *mode,
			     struct am8052_resize *resize, bool for_machine);
int am8052_settings_set_face(struct am8052_scene *scene, struct am8052_typeface *face,
			     struct am8052_resize *resize, bool for_machine);
void am8052_settings_set_glyph(struct am8052_scene *scene, struct am8052_typeface *copy,
			       const struct am8052_one_glyph *one, bool for_machine);
void am8052_settings_set_palette(struct am8052_scene *scene, const struct am8052_palette *palette,
				 bool for_machine);
void am8052_settings_set_blink(struct am8052_scene *scene, struct am8052_blink blink,
			       bool for_machine);
void am8052_settings_set_scroll(struct am8052_pane *pane, struct am8052_scroll scroll,
				bool for_machine);
void am8052_settings_set_cursor(struct am8052_pane *pane, struct am8052_cursor cursor,
				bool for_machine);
int am8052_settings_restore(struct am8052_scene *scene, bool first, struct am8052_resize *resize);
int am8052_settings_end_session(struct am8052_scene *scene);
void am8052_settings_for_crash(struct am8052_scene *scene);

/* fit.c */
bool am8052_screen_follows(const struct am8052_screen *screen);
struct am8052_mode am8052_screen_fit(const struct am8052_screen *screen,
				     const struct am8052_typeface *face);
void am8052_screen_fill_display(struct am8052_screen *screen);
struct am8052_mode am8052_settings_mode(const struct am8052_scene *scene,
					const struct am8052_settings *settings);
int am8052_next_zoom(const struct am8052_scene *scene, bool larger);
void am8052_scene_refit(struct am8052_scene *scene);

/* export.c. The last needs no lock. */
void am8052_export_size(const struct am8052_pane *pane, struct am8052_text *text);
void am8052_export_row(const struct am8052_pane *pane, int y, struct am8052_full_cell *cells,
		       bool privileged);
void am8052_export_history(const struct am8052_pane *pane, struct am8052_history *history,
			   struct am8052_full_cell *cells);
void am8052_simplify_row(struct am8052_cell *simple, const struct am8052_full_cell *full, int cols);

/* screen.c */
int am8052_screen_init(struct am8052_screen *screen, int cols, int rows, int history);
int am8052_screen_check_size(unsigned int font_height, int cols, int rows);
int am8052_screen_check_mode(const struct am8052_screen *screen, const struct am8052_mode *mode);
int am8052_screen_set_mode(struct am8052_screen *screen, const struct am8052_mode *mode,
			   struct am8052_resize *resize);
int am8052_screen_set_face(struct am8052_screen *screen, struct am8052_typeface *face);
void am8052_screen_pick_glyphs(struct am8052_screen *screen, struct am8052_typeface *picker);
void am8052_screen_set_palette(struct am8052_screen *screen, const struct am8052_palette *palette);

/* resize.c, with no lock held. The caller has checked @mode. The change itself checks again. */
int am8052_resize_prepare_mode(struct am8052_resize *resize, struct am8052_screen *screen,
			       const struct am8052_mode *mode);
int am8052_resize_prepare_window(struct am8052_resize *resize, struct am8052_screen *screen,
				 const struct am8052_window *window, bool privileged);
bool am8052_resize_is_for(const struct am8052_resize *resize, const struct am8052_mode *mode);

/*
 * Call this after preparing, whatever has failed. It takes the board's lock. From the
 * change until it returns, the caller must keep others from resizing or freeing the pane.
 */
void am8052_resize_finish(struct am8052_resize *resize);

/* pane.c. Freeing is done with no lock held. */
size_t am8052_pane_write(struct am8052_pane *pane, const u8 *bytes, size_t len);
void am8052_pane_set_port(struct am8052_pane *pane, struct am8052_port *port, unsigned int number);
void am8052_pane_free(struct am8052_pane *pane);

/* The first pane in slot @slot or a later one, or NULL */
static inline struct am8052_pane *am8052_pane_from(const struct am8052_screen *screen, int slot)
{
	while (slot < AM8052_PANES && !screen->panes[slot])
		slot++;
	return slot < AM8052_PANES ? screen->panes[slot] : NULL;
}

#define am8052_for_each_pane(screen, pane) \
	for (pane = am8052_pane_from(screen, 0); pane; \
	     pane = am8052_pane_from(screen, pane->slot + 1))

static inline bool am8052_is_window(const struct am8052_pane *pane)
{
	return pane->slot;
}

/* selection.c */
struct am8052_place am8052_place_at(const struct am8052_pane *pane, int x, int y);
void am8052_select_begin(struct am8052_pane *pane, struct am8052_place anchor, bool soon);
void am8052_select_to(struct am8052_pane *pane, struct am8052_place extent);
void am8052_select_none(struct am8052_pane *pane);
size_t am8052_selection_copy(struct am8052_screen *screen, int slot, u8 *text, size_t size);
void am8052_pointer_show(struct am8052_pane *pane, struct am8052_place place);
void am8052_pointer_hide(struct am8052_pane *pane);

/* A cell as it is shown: reversed where it is selected, and under the pointer */
static inline struct term_cell am8052_shown_cell(const struct term_row *row, int x)
{
	struct term_cell cell = term_row_cell(row, x);

	if (unlikely(row->lit.to | row->lit.pointer) &&
	    (x >= row->lit.from && x < row->lit.to) != (x + 1 == row->lit.pointer))
		cell.style ^= TERM_REVERSE;
	return cell;
}

/* view.c */
int am8052_view_top(const struct am8052_pane *pane);
void am8052_view_follow_cursor(struct am8052_pane *pane);
void am8052_view_jump(struct am8052_pane *pane);
void am8052_view_step(struct am8052_pane *pane, bool up);
void am8052_view_slide(struct am8052_pane *pane);
void am8052_view_pan(struct am8052_pane *pane, struct am8052_pan pan);
void am8052_view_reset(struct am8052_pane *pane);
void am8052_view_scroll_back(struct am8052_pane *pane, int rows);
void am8052_view_track(struct am8052_pane *pane);

/* window.c */
bool am8052_window_near(const struct am8052_screen *screen, const struct am8052_pane *except,
			int top, int bottom);
bool am8052_window_permitted(const struct am8052_pane *pane, bool privileged);
int am8052_window_find_room(const struct am8052_screen *screen, const struct am8052_window *window);
struct am8052_pane *am8052_window_alloc(struct am8052_screen *screen,
					const struct am8052_window *window, bool outlasts_sessions);
struct am8052_pane *am8052_window_find(struct am8052_screen *screen, unsigned int number);
int am8052_window_attach(struct am8052_pane *pane, const struct am8052_window *window);
void am8052_window_detach(struct am8052_pane *pane);
int am8052_window_get(struct am8052_screen *screen, struct am8052_window *window);
int am8052_window_set(struct am8052_screen *screen, const struct am8052_window *window,
		      bool privileged, struct am8052_resize *resize);
void am8052_window_focus(struct am8052_pane *pane);
void am8052_window_focus_next(struct am8052_screen *screen);
void am8052_screen_give_keys(struct am8052_screen *screen, bool has_keys);
void am8052_screen_lock(struct am8052_screen *screen, bool locked);

#endif
