// SPDX-License-Identifier: GPL-2.0
/*
 * What is in front. Only this file changes struct am8052_front, by the
 * transitions that Documentation/design.rst tabulates.
 *
 * Linux decides which virtual terminal (VT) is in the foreground, and the keys go
 * there. The terminal has a VT reserved for it (linux/seat.c), so this file only
 * follows Linux's switches. A picture or a crash report can cover the foreground, but
 * the next key takes that cover away, so that nobody types on what they cannot see.
 */
#include "screen.h"

/* What would show if nothing were blanked */
static enum am8052_shown unblanked(const struct am8052_front *f)
{
	if (f->cover == AM8052_COVER_CRASH_TERMINAL)
		return AM8052_SHOWN_TERMINAL;
	if (f->cover == AM8052_COVER_CRASH_VT)
		return AM8052_SHOWN_VT;
	if (f->cover != AM8052_COVER_NONE || (f->has_vts && f->graphics))
		return AM8052_SHOWN_PICTURE;
	if (f->has_vts && f->foreground == AM8052_FOREGROUND_LINUX)
		return AM8052_SHOWN_VT;
	return AM8052_SHOWN_TERMINAL;
}

enum am8052_shown am8052_shown(const struct am8052_scene *scene)
{
	const struct am8052_front *f = &scene->front;
	enum am8052_shown shown = unblanked(f);

	if (f->console_blanked || (f->fb_blanked && shown != AM8052_SHOWN_TERMINAL))
		return AM8052_SHOWN_BLANK;
	return shown;
}

/* NULL if the front is not text */
struct am8052_screen *am8052_front_screen(struct am8052_scene *scene)
{
	switch (am8052_shown(scene)) {
	case AM8052_SHOWN_TERMINAL:
		return &scene->terminal;
	case AM8052_SHOWN_VT:
		return &scene->vt;
	default:
		return NULL;
	}
}

unsigned int am8052_front_page(const struct am8052_scene *scene)
{
	return unblanked(&scene->front) == AM8052_SHOWN_TERMINAL ? AM8052_PAGE_TTY : AM8052_PAGE_FB;
}

/* Whether the foreground VT is shown on this board, and not on another display */
static bool foreground_is_here(const struct am8052_front *f)
{
	return f->foreground == AM8052_FOREGROUND_OWN ||
	       (f->has_vts && f->foreground == AM8052_FOREGROUND_LINUX);
}

/* Every transition ends here. */
static void become(struct am8052_scene *scene, struct am8052_front next)
{
	enum am8052_shown before = am8052_shown(scene);

	am8052_assert_locked(scene->chip);
	scene->front = next;
	if (am8052_shown(scene) != before)
		am8052_changed(&scene->terminal, AM8052_CHANGED_LAYOUT);
}

void am8052_front_take_vts(struct am8052_scene *scene, bool taken)
{
	struct am8052_front f = scene->front;

	f.has_vts = taken;
	become(scene, f);
}

void am8052_front_switched(struct am8052_scene *scene, enum am8052_foreground to, bool graphics)
{
	struct am8052_front f = scene->front;

	f.foreground = to;
	f.graphics = graphics;
	if (foreground_is_here(&f)) {
		f.cover = AM8052_COVER_NONE;
		f.fb_blanked = false;
		f.picture_waits &= to == AM8052_FOREGROUND_OWN;
	} else if (f.cover == AM8052_COVER_PROGRAM) {
		f.cover = AM8052_COVER_PICTURE;
	}
	become(scene, f);
	am8052_panes_tell_focus(&scene->terminal);
}

/* The foreground VT has gone into KD_GRAPHICS, or back to text. */
void am8052_front_graphics(struct am8052_scene *scene, bool graphics)
{
	struct am8052_front f = scene->front;

	f.graphics = graphics;
	if (!graphics && foreground_is_here(&f)) {
		f.cover = AM8052_COVER_NONE;
		f.picture_waits = false;
	}
	become(scene, f);
}

/*
 * A program has drawn on the framebuffer, or asked to show it. @job is its process
 * group on the terminal that has the keys, or NULL if it is not on that terminal.
 */
void am8052_front_draw(struct am8052_scene *scene, const struct pid *job)
{
	struct am8052_front f = scene->front;

	f.console_blanked = false;
	/* A VT in graphics mode shows the picture anyway, until Linux switches away. */
	if (!(f.has_vts && f.graphics && f.foreground == AM8052_FOREGROUND_LINUX)) {
		f.cover = job && f.picture_open ? AM8052_COVER_PROGRAM : AM8052_COVER_PICTURE;
		f.job = job;
		f.picture_waits = true;
	}
	become(scene, f);
}

void am8052_front_picture_open(struct am8052_scene *scene, bool open)
{
	struct am8052_front f = scene->front;

	f.picture_open = open;
	if (!open && f.cover == AM8052_COVER_PROGRAM)
		f.cover = AM8052_COVER_PICTURE;
	become(scene, f);
}

/* A key is on its way to the foreground VT, where process group @job will read it. */
void am8052_front_key(struct am8052_scene *scene, const struct pid *job)
{
	struct am8052_front f = scene->front;

	if (foreground_is_here(&f) && (f.cover != AM8052_COVER_PROGRAM || f.job != job)) {
		f.cover = AM8052_COVER_NONE;
		f.fb_blanked &= f.graphics;
		f.picture_waits &= f.foreground == AM8052_FOREGROUND_OWN;
	}
	become(scene, f);
}

void am8052_front_uncover(struct am8052_scene *scene)
{
	struct am8052_front f = scene->front;

	f.cover = AM8052_COVER_NONE;
	become(scene, f);
}

void am8052_front_blank_console(struct am8052_scene *scene, bool blanked)
{
	struct am8052_front f = scene->front;

	f.console_blanked = blanked;
	become(scene, f);
}

void am8052_front_blank_fb(struct am8052_scene *scene, bool blanked)
{
	struct am8052_front f = scene->front;

	f.fb_blanked = blanked;
	f.console_blanked &= blanked;
	become(scene, f);
}

/* An oops or a panic is being printed on @screen. Shows it at once, with no VT switch. */
void am8052_front_crash(struct am8052_screen *screen)
{
	struct am8052_scene *scene = screen->scene;
	struct am8052_front f = scene->front;

	f.cover = screen == &scene->vt ? AM8052_COVER_CRASH_VT : AM8052_COVER_CRASH_TERMINAL;
	f.console_blanked = false;
	f.fb_blanked = false;
	become(scene, f);
}
