// SPDX-License-Identifier: GPL-2.0
/* Keeping the terminal at the size that fills the host's display */
#include "internal.h"

/* This and the next two are under the board's lock. */
bool am8052_terminal_follows(const struct am8052_terminal *terminal)
{
	return terminal->port->terminal == terminal && !terminal->port->size_by_hand &&
	       am8052_screen_follows(&terminal->scene->terminal);
}

/* Rewrapping the text takes memory and time, so a worker does it. */
void am8052_terminal_refit(struct am8052_terminal *terminal)
{
	if (am8052_terminal_follows(terminal))
		queue_work(system_dfl_wq, &terminal->fitting);
}

bool am8052_terminal_zoom(struct am8052_screen *screen, int direction)
{
	struct am8052_port *port = screen->panes[0]->port;
	struct am8052_scene *scene = screen->scene;
	struct am8052_follow follow = scene->follow;

	if (!port || !am8052_terminal_follows(port->terminal))
		return false;
	follow.zoom = direction ? am8052_next_zoom(scene, direction > 0) :
				  scene->machine.follow.zoom;
	am8052_session_used(port->terminal);
	am8052_settings_set_follow(scene, follow, false);
	return true;
}

/* Under the board's lock. Returns whether the terminal needs a new size, which is @mode. */
static bool needs_resize(struct am8052_terminal *terminal, struct am8052_mode *mode)
{
	struct am8052_screen *screen = &terminal->scene->terminal;
	const struct am8052_pane *pane = screen->panes[0];

	/* A crash report has been given a size that it can be read at. */
	if (!am8052_terminal_follows(terminal) || am8052_crash_is_shown(terminal->scene->core))
		return false;
	*mode = am8052_screen_fit(screen, screen->face);

	/* A width that a program has chosen by DECCOLM stays until another one fits. */
	if (mode->cols != pane->term.setup.cols || mode->rows != pane->term.rows ||
	    pane->rect.cols != pane->term.cols || pane->rect.rows != pane->term.rows)
		return true;
	am8052_screen_fill_display(screen);
	return false;
}

static void fit(struct work_struct *work)
{
	struct am8052_terminal *terminal = container_of(work, struct am8052_terminal, fitting);
	struct am8052_scene *scene = terminal->scene;
	struct am8052_resize resize = { };
	struct am8052_mode mode;

	scoped_guard(am8052, scene->core)
		if (!needs_resize(terminal, &mode))
			return;

	if (am8052_resize_prepare_mode(&resize, &scene->terminal, &mode)) {
		am8052_resize_finish(&resize);
		return;
	}
	guard(mutex)(&terminal->config_lock);
	/* Whatever has made another size the right one meanwhile has also queued this again. */
	scoped_guard(am8052, scene->core)
		if (needs_resize(terminal, &mode) && am8052_resize_is_for(&resize, &mode))
			am8052_screen_set_mode(&scene->terminal, &mode, &resize);
	am8052_resize_finish(&resize);
}

/* Returns when the terminal has the size that it should have. */
void am8052_terminal_fit_now(struct am8052_terminal *terminal)
{
	scoped_guard(am8052, terminal->scene->core)
		am8052_terminal_refit(terminal);
	flush_work(&terminal->fitting);
}

void am8052_follow_init(struct am8052_terminal *terminal)
{
	INIT_WORK(&terminal->fitting, fit);
}
