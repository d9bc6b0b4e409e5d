// SPDX-License-Identifier: GPL-2.0
/*
 * What the mouse does on the terminal: it selects, pastes and scrolls back, unless a
 * program has asked for mouse reports.
 */
#include "internal.h"

#define DOUBLE_CLICK	msecs_to_jiffies(400)
#define WHEEL_ROWS	3

/* One report, while it is being acted on */
struct gesture {
	struct am8052_mouse *mouse;
	const struct am8052_pointer_report *report;
	struct am8052_pane *pane;
	int x, y;			/* from the pane's top left; a drag can leave the pane */
	struct am8052_place place;
	bool copies, pastes;
};

static struct am8052_pane *pane_under(struct am8052_screen *screen, int x, int y)
{
	struct am8052_pane *pane, *found = screen->panes[0];

	am8052_for_each_pane(screen, pane)
		if (!pane->hidden && am8052_rect_has(&pane->rect, x, y))
			found = pane;
	return found;
}

static void find_place(struct gesture *g)
{
	g->place = am8052_place_at(g->pane, clamp(g->x, 0, g->pane->rect.cols - 1),
				   clamp(g->y, 0, g->pane->rect.rows - 1));
}

/* Returns whether the program wanted it. */
static bool tell_program(struct gesture *g, enum term_mouse_action action, enum term_button button)
{
	struct term *t = &g->pane->term;
	struct term_mouse event = {
		action, button, g->report->mods, g->place.col,
		clamp_t(int, g->place.row - t->history_serial, 0, t->rows - 1),
	};
	u8 bytes[TERM_KEY_BYTES];
	int len = term_encode_mouse(t, &event, bytes);

	if (len)
		am8052_reply(g->pane, bytes, len);
	return len;
}

static void begin_selection(struct gesture *g)
{
	am8052_select_begin(g->pane, g->place,
			    time_before(g->report->time, g->mouse->click_time + DOUBLE_CLICK));
	g->mouse->click_time = g->report->time;
}

static void press(struct gesture *g, enum term_button button)
{
	if (g->pane != g->pane->screen->focus)
		am8052_window_focus(g->pane);

	if (g->mouse->for_program)
		tell_program(g, TERM_MOUSE_PRESS, button);
	else if (button == TERM_BUTTON_LEFT)
		begin_selection(g);
	else if (button == TERM_BUTTON_RIGHT && g->pane->selection.lit)
		am8052_select_to(g->pane, g->place);
	else
		g->pastes = true;
}

static void release(struct gesture *g, enum term_button button)
{
	if (g->mouse->for_program)
		tell_program(g, TERM_MOUSE_RELEASE, button);
	else if (button != TERM_BUTTON_MIDDLE)
		g->copies = g->pane->selection.lit;
}

static void drag(struct gesture *g)
{
	u8 held = g->mouse->buttons;

	if (g->mouse->for_program)
		tell_program(g, TERM_MOUSE_MOTION, held ? __ffs(held) : TERM_BUTTON_NONE);
	else if ((held & BIT(TERM_BUTTON_LEFT)) ||
		 ((held & BIT(TERM_BUTTON_RIGHT)) && g->pane->selection.lit))
		am8052_select_to(g->pane, g->place);
}

/* Mode 1007 lets the wheel scroll a pager, which knows nothing of the mouse. */
static bool send_arrows(struct am8052_pane *pane, bool up)
{
	const struct term *t = &pane->term;
	u8 bytes[TERM_KEY_BYTES];

	if (!(t->modes & TERM_WHEEL_KEYS) || !(t->modes & TERM_ALT_SCREEN))
		return false;
	for (int n = 0; n < WHEEL_ROWS; n++)
		am8052_reply(pane, bytes,
			     term_encode_key(t, up ? TERM_KEY_UP : TERM_KEY_DOWN, 0, bytes));
	return true;
}

static void turn_wheel(struct gesture *g, bool up)
{
	if (!(g->report->mods & TERM_MOD_SHIFT) && !g->pane->back &&
	    (tell_program(g, TERM_MOUSE_PRESS, up ? TERM_WHEEL_UP : TERM_WHEEL_DOWN) ||
	     send_arrows(g->pane, up)))
		return;
	am8052_view_scroll_back(g->pane, up ? WHEEL_ROWS : -WHEEL_ROWS);
	find_place(g);
	if (!g->mouse->for_program)
		drag(g);
}

/*
 * Under the board's lock. While a button is held, events stay with the same pane, and
 * keep going either to its program or to the selection.
 */
static void act(struct gesture *g, struct am8052_screen *screen)
{
	const struct am8052_pointer_report *report = g->report;
	int x = report->x * screen->panes[0]->rect.cols >> 16;
	int y = report->y * screen->panes[0]->rect.rows >> 16;
	struct am8052_mouse *m = g->mouse;

	g->pane = screen->panes[m->slot];
	if (g->pane)
		am8052_pointer_hide(g->pane);
	if (!g->pane || !m->buttons) {
		g->pane = pane_under(screen, x, y);
		m->slot = g->pane->slot;
		m->for_program = (g->pane->term.modes & TERM_MOUSE_TRACKING) && !g->pane->back &&
				 !(report->mods & TERM_MOD_SHIFT);
	}
	/* Under a screen lock the mouse does nothing, unless the lock has asked for reports. */
	if (screen->locked && !m->for_program) {
		m->buttons = 0;
		return;
	}
	g->x = x - g->pane->rect.x;
	g->y = y - g->pane->rect.y;
	find_place(g);

	if (x != m->x || y != m->y)
		drag(g);
	m->x = x;
	m->y = y;
	for (int button = TERM_BUTTON_LEFT; button <= TERM_BUTTON_RIGHT; button++) {
		if (report->buttons & ~m->buttons & BIT(button))
			press(g, button);
		else if (m->buttons & ~report->buttons & BIT(button))
			release(g, button);
	}
	m->buttons = report->buttons;
	for (int steps = abs(report->wheel); steps; steps--)
		turn_wheel(g, report->wheel > 0);

	if (!m->buttons && !g->copies)
		am8052_pointer_show(g->pane, g->place);
	am8052_changed(screen, AM8052_CHANGED_TEXT);
}

/* Takes its own locks. */
void am8052_mouse_act(struct am8052_seat *seat, const struct am8052_pointer_report *report)
{
	struct gesture g = { .mouse = &seat->mouse, .report = report };
	struct am8052_scene *scene = seat->scene;

	am8052_seat_check_lock(seat);
	scoped_guard(am8052, scene->core) {
		if (am8052_seat_is_in_front(seat) && am8052_display_shows(&scene->terminal))
			act(&g, &scene->terminal);
		else
			seat->mouse.buttons = 0;
	}
	if (g.copies)
		am8052_clipboard_select(seat, seat->mouse.slot);
	/* Do not paste while a program on the VT's own tty has the keys. */
	if (g.pastes && !am8052_vt_has_keys(seat))
		am8052_clipboard_paste(seat);
}
