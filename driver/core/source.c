// SPDX-License-Identifier: GPL-2.0
/*
 * Choosing what the board shows. Documentation/design.rst has a table of the transitions.
 *
 * Linux decides which virtual terminal (VT) is in the foreground, and the keys go there.
 * This file only follows. A picture or a crash report can cover the foreground, but the
 * next key takes that cover away, so that nobody types on what they cannot see.
 *
 * On Linux's own console, text overwrites a picture. Here it stays in memory, so it must not
 * be shown again to any user but the one who drew it. DRM's picture belongs to the VT that
 * was in the foreground when its program took the display.
 */
#include <linux/cred.h>
#include <linux/sched/signal.h>
#include <linux/workqueue.h>

#include "screen.h"

void am8052_painter_init(struct am8052_painter *painter)
{
	int count = 0;

	*painter = (struct am8052_painter) { current_uid() };
	guard(rcu)();
	for (struct task_struct *task = current;
	     task->pid && pid_alive(task) && count < ARRAY_SIZE(painter->jobs);
	     task = rcu_dereference(task->real_parent)) {
		if (am8052_painter_is_in(painter, task_session(task)))
			continue;
		painter->jobs[count].session = task_session(task);
		painter->jobs[count++].group = task_pgrp(task);
	}
}

bool am8052_painter_is_in(const struct am8052_painter *painter, const struct pid *session)
{
	for (int i = 0; session && i < ARRAY_SIZE(painter->jobs); i++)
		if (painter->jobs[i].session == session)
			return true;
	return false;
}

bool am8052_painter_equal(const struct am8052_painter *a, const struct am8052_painter *b)
{
	return uid_eq(a->uid, b->uid) && !memcmp(a->jobs, b->jobs, sizeof(a->jobs));
}

static bool painter_reads_keys(const struct am8052_front *f, const struct pid *group)
{
	for (int i = 0; group && i < ARRAY_SIZE(f->painter.jobs); i++)
		if (f->painter.jobs[i].group == group)
			return f->cover == AM8052_COVER_PROGRAM;
	return false;
}

static bool picture_covers(const struct am8052_front *f)
{
	return f->cover == AM8052_COVER_PICTURE || f->cover == AM8052_COVER_PROGRAM;
}

/* Whether the foreground VT is shown on this board, and not on another display */
static bool foreground_is_here(const struct am8052_front *f)
{
	return f->vt.owner == AM8052_VT_OWN || (f->has_vts && f->vt.owner == AM8052_VT_LINUX);
}

/* DRM's picture shows while its VT is in the foreground, or while another display's VT is. */
static bool drm_in_front(const struct am8052_front *f)
{
	if (f->cover == AM8052_COVER_CRASH_TERMINAL || f->cover == AM8052_COVER_CRASH_VT)
		return false;
	return f->drm_crtc != AM8052_DRM_OFF && f->drm_vt >= 0 &&
	       (f->drm_vt == f->vt.number || !foreground_is_here(f));
}

/* What would show if nothing were blanked */
static enum am8052_shown unblanked(const struct am8052_front *f)
{
	if (drm_in_front(f))
		return AM8052_SHOWN_DRM;
	switch (f->cover) {
	case AM8052_COVER_CRASH_TERMINAL:
		return AM8052_SHOWN_TERMINAL;
	case AM8052_COVER_CRASH_VT:
		return AM8052_SHOWN_VT;
	case AM8052_COVER_PICTURE:
	case AM8052_COVER_PROGRAM:
		return AM8052_SHOWN_PICTURE;
	case AM8052_COVER_BLACK:
		return AM8052_SHOWN_BLANK;
	case AM8052_COVER_NONE:
		break;
	}
	if (f->has_vts && f->vt.graphics)
		return f->picture_vt == f->vt.number ? AM8052_SHOWN_PICTURE : AM8052_SHOWN_BLANK;
	if (f->has_vts && f->vt.owner == AM8052_VT_LINUX)
		return AM8052_SHOWN_VT;
	return AM8052_SHOWN_TERMINAL;
}

enum am8052_shown am8052_shown(const struct am8052_scene *scene)
{
	const struct am8052_front *f = &scene->front;
	enum am8052_shown shown = unblanked(f);

	/* As on any DRM display, console blanking and FBIOBLANK leave DRM's picture alone. */
	if (shown == AM8052_SHOWN_DRM)
		return f->drm_crtc == AM8052_DRM_LIT ? shown : AM8052_SHOWN_BLANK;
	if (f->vt.blanked && (f->has_vts || foreground_is_here(f)) &&
	    !(f->cover && f->cover_is_lit))
		return AM8052_SHOWN_BLANK;
	return f->fb_blanked && shown != AM8052_SHOWN_TERMINAL ? AM8052_SHOWN_BLANK : shown;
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

/* Whether another user than the caller has drawn the picture, and it is out of sight */
bool am8052_picture_is_others(const struct am8052_scene *scene)
{
	const struct am8052_front *f = &scene->front;

	return uid_valid(f->painter.uid) && !uid_eq(f->painter.uid, current_uid()) &&
	       unblanked(f) != AM8052_SHOWN_PICTURE;
}

void am8052_front_init(struct am8052_scene *scene)
{
	scene->front = (struct am8052_front) {
		.vt.number = -1,
		.painter.uid = INVALID_UID,
		.picture_vt = -1,
		.drm_vt = -1,
	};
}

/* Every transition ends here. */
static void become(struct am8052_scene *scene, const struct am8052_front *next)
{
	const struct am8052_foreground *vt = &scene->front.vt;
	enum am8052_shown before = am8052_shown(scene);

	am8052_assert_locked(scene->core);
	if (next->watcher && !am8052_crashing(scene->core) &&
	    (next->vt.number != vt->number || next->vt.graphics != vt->graphics))
		queue_work(system_highpri_wq, next->watcher);
	scene->front = *next;
	if (am8052_shown(scene) != before)
		am8052_changed(&scene->terminal, AM8052_CHANGED_LAYOUT);
}

/* Has @watcher run whenever the foreground VT or its mode changes. NULL ends that. */
void am8052_front_watch(struct am8052_scene *scene, struct work_struct *watcher)
{
	am8052_assert_locked(scene->core);
	scene->front.watcher = watcher;
}

void am8052_front_take_vts(struct am8052_scene *scene, bool taken)
{
	struct am8052_front f = scene->front;

	f.has_vts = taken;
	become(scene, &f);
}

static void switched(struct am8052_front *f)
{
	f->switches++;
	if (f->drm_let_go)
		f->drm_vt = -1;
	if (foreground_is_here(f)) {
		f->cover = AM8052_COVER_NONE;
		f->fb_blanked = false;
		f->picture_waits &= f->vt.owner == AM8052_VT_OWN;
	} else if (f->cover == AM8052_COVER_PROGRAM) {
		f->cover = AM8052_COVER_PICTURE;
	}
}

/* The foreground VT has gone into KD_GRAPHICS, or back to text. */
static void mode_changed(struct am8052_front *f)
{
	if (f->vt.graphics && picture_covers(f)) {
		f->picture_vt = f->vt.number;
	} else if (!f->vt.graphics && foreground_is_here(f)) {
		f->cover = AM8052_COVER_NONE;
		f->picture_waits = false;
	}
}

static void follow(struct am8052_front *f, const struct am8052_foreground *vt)
{
	struct am8052_foreground old = f->vt;

	f->vt = *vt;
	if (vt->number != old.number)
		switched(f);
	else if (vt->graphics != old.graphics)
		mode_changed(f);
	/* The VT's login has ended. A DRM program that outlives it must not hide the next one. */
	else if (old.session && vt->session != old.session && !vt->graphics &&
		 f->drm_vt == vt->number)
		f->drm_vt = -1;
	if (!vt->graphics && f->picture_vt == vt->number)
		f->picture_vt = -1;
	if (vt->blanked && !old.blanked)
		f->cover_is_lit = false;
}

void am8052_front_follow(struct am8052_scene *scene, const struct am8052_foreground *vt)
{
	struct am8052_front f = scene->front;

	follow(&f, vt);
	become(scene, &f);
	am8052_panes_tell_focus(&scene->terminal);
}

static void cover_with_picture(struct am8052_front *f)
{
	if (f->vt.graphics)
		f->picture_vt = f->vt.number;
	/* A VT in graphics mode shows the picture by itself, so it needs no cover. */
	if (f->has_vts && f->vt.graphics && f->vt.owner == AM8052_VT_LINUX) {
		f->cover = AM8052_COVER_NONE;
		return;
	}
	f->cover = f->picture_open ? AM8052_COVER_PROGRAM : AM8052_COVER_PICTURE;
	f->cover_is_lit = true;
	f->picture_waits = true;
}

/* A program has drawn on the framebuffer. With @raise, the picture comes to the front. */
void am8052_front_draw(struct am8052_scene *scene, const struct am8052_painter *painter,
		       bool raise)
{
	struct am8052_front f = scene->front;

	if (f.vt.graphics)
		f.picture_vt = f.vt.number;
	else if (!uid_eq(f.painter.uid, painter->uid))
		f.picture_vt = -1;
	f.painter = *painter;
	if (raise)
		cover_with_picture(&f);
	become(scene, &f);
}

/* For "show fb". The caller may have no right to /dev/fb0, so another's picture shows as black. */
void am8052_front_show_picture(struct am8052_scene *scene, bool privileged)
{
	struct am8052_front f = scene->front;

	if (privileged || !am8052_picture_is_others(scene))
		cover_with_picture(&f);
	else
		f.cover = AM8052_COVER_BLACK;
	become(scene, &f);
}

void am8052_front_picture_open(struct am8052_scene *scene, bool open)
{
	struct am8052_front f = scene->front;

	f.picture_open = open;
	if (!open && f.cover == AM8052_COVER_PROGRAM)
		f.cover = AM8052_COVER_PICTURE;
	become(scene, &f);
}

/* The framebuffer has been cleared, so it has no painter. */
void am8052_front_picture_wiped(struct am8052_scene *scene)
{
	struct am8052_front f = scene->front;

	f.painter = (struct am8052_painter) { INVALID_UID };
	f.picture_waits = false;
	become(scene, &f);
}

/*
 * A key is on its way to the foreground VT, where process group @group will read it. Linux
 * tells nobody when a blanked VT goes into graphics mode, so the caller passes the VT's
 * present mode in @graphics.
 */
void am8052_front_key(struct am8052_scene *scene, bool graphics, const struct pid *group)
{
	struct am8052_front f = scene->front;
	struct am8052_foreground vt = f.vt;

	vt.graphics = graphics;
	vt.blanked &= !graphics;
	follow(&f, &vt);
	if (foreground_is_here(&f) && f.drm_let_go)
		f.drm_vt = -1;
	if (foreground_is_here(&f) && !painter_reads_keys(&f, group)) {
		f.cover = AM8052_COVER_NONE;
		f.fb_blanked &= graphics;
		f.picture_waits &= f.vt.owner == AM8052_VT_OWN;
	}
	become(scene, &f);
}

void am8052_front_uncover(struct am8052_scene *scene)
{
	struct am8052_front f = scene->front;

	f.cover = AM8052_COVER_NONE;
	become(scene, &f);
}

/* A login has ended on the terminal, whose VT is @vt. */
void am8052_front_end_session(struct am8052_scene *scene, int vt)
{
	struct am8052_front f = scene->front;

	f.cover = AM8052_COVER_NONE;
	if (f.drm_vt == vt)
		f.drm_vt = -1;
	become(scene, &f);
}

/* am8052-drm reports a change. @vt is in the foreground, or about to be. */
void am8052_front_drm(struct am8052_scene *scene, enum am8052_drm_news news, int vt)
{
	struct am8052_front f = scene->front;

	switch (news) {
	case AM8052_DRM_CLAIMED:
		f.drm_vt = vt;
		f.drm_let_go = false;
		f.cover = AM8052_COVER_NONE;
		break;
	case AM8052_DRM_LET_GO:
		f.drm_let_go = true;
		break;
	case AM8052_DRM_RELEASED:
		f.drm_vt = -1;
		break;
	default:
		f.drm_crtc = news;
	}
	become(scene, &f);
}

void am8052_front_blank_fb(struct am8052_scene *scene, bool blanked)
{
	struct am8052_front f = scene->front;

	f.fb_blanked = blanked;
	become(scene, &f);
}

/* An oops or a panic is being printed on @screen. Shows it at once, with no VT switch. */
void am8052_front_crash(struct am8052_screen *screen)
{
	struct am8052_scene *scene = screen->scene;
	struct am8052_front f = scene->front;

	f.cover = screen == &scene->vt ? AM8052_COVER_CRASH_VT : AM8052_COVER_CRASH_TERMINAL;
	f.cover_is_lit = true;
	f.fb_blanked = false;
	become(scene, &f);
}
