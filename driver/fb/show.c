// SPDX-License-Identifier: GPL-2.0
/*
 * Whose the picture is, and when it is offered to the core.
 *
 * On Linux's own console, text overwrites a picture. Here the picture stays in memory, so it has
 * an owner. Only that user and root can read it or bring it back, and it is cleared before
 * another user draws. In a VT's text mode a key puts it away, so that nobody types unseen.
 */
#include <linux/cred.h>
#include <linux/sched/signal.h>

#include "internal.h"

static void set_darkness(struct am8052_fb *fb)
{
	am8052_source_darken(&fb->picture.source,
			     fb->showing.fb_blanked || fb->showing.console_dark);
}

/* Whether a source of another part, such as DRM's picture, has the foreground VT */
static bool vt_is_taken(struct am8052_fb *fb)
{
	struct am8052_source *newest = am8052_newest_source(fb->core, am8052_vt_foreground());

	return newest && newest != &fb->picture.source && newest != &fb->curtain;
}

static void offer(struct am8052_fb *fb)
{
	const struct am8052_foreground *fg = am8052_foreground(fb->core);
	struct am8052_showing *s = &fb->showing;

	if (vt_is_taken(fb))
		return;
	s->console_dark = false;
	set_darkness(fb);
	am8052_source_offer(&fb->picture.source, am8052_vt_foreground());
	am8052_source_withdraw(&fb->curtain);
	s->in_graphics = fg->graphics && fg->vt == fb->picture.source.owner.vt;
	s->latest = !(s->in_graphics && fg->kind == AM8052_VT_ORDINARY);
}

/* The user has turned to the foreground VT. Only a VT in graphics mode keeps its picture. */
static void put_away(struct am8052_fb *fb)
{
	am8052_source_withdraw(&fb->curtain);
	if (!fb->showing.in_graphics)
		am8052_source_withdraw(&fb->picture.source);
	if (am8052_foreground(fb->core)->kind == AM8052_VT_ORDINARY)
		fb->showing.latest = false;
}

static void abandon(struct am8052_fb *fb)
{
	am8052_source_disown(&fb->picture.source);
	fb->showing.abandoned = true;
	fb->showing.latest = false;
}

static void foreground_changed(struct am8052_fb *fb, const struct am8052_foreground *was)
{
	const struct am8052_foreground *fg = am8052_foreground(fb->core);
	struct am8052_showing *s = &fb->showing;

	if (fg->vt == fb->picture.source.owner.vt) {
		if (s->in_graphics && !fg->graphics) {
			am8052_source_withdraw(&fb->picture.source);
			s->latest = false;
		}
		s->in_graphics = fg->graphics;
	} else if (fg->vt != was->vt && fg->kind != AM8052_VT_ELSEWHERE) {
		put_away(fb);
	}
	if (fg->vt != was->vt && fg->kind != AM8052_VT_ELSEWHERE) {
		am8052_source_withdraw(&fb->curtain);
		s->switched = true;
		s->fb_blanked = false;
	}
	if (fg->blanked != was->blanked)
		s->console_dark = fg->blanked;

	/* A program that draws through a mapping must fault again to get its picture back. */
	if ((fg->vt != was->vt || fg->graphics != was->graphics) && !am8052_crashing(fb->core))
		queue_work(system_highpri_wq, &fb->unmap_work);
}

static void logged_out(struct am8052_fb *fb, const struct am8052_news *logout)
{
	const struct am8052_source *source = &fb->picture.source;

	if (logout->vt == am8052_foreground(fb->core)->vt) {
		am8052_source_withdraw(&fb->curtain);
		fb->showing.fb_blanked = false;
	}
	if (am8052_logout_covers(logout, source) ||
	    (logout->ended && logout->ended == source->owner.session)) {
		abandon(fb);
		schedule_work(&fb->logout_work);
	}
}

/* Whether @reader is the job that drew the picture in sight, and still has it open */
static bool is_for_owner(const struct am8052_fb *fb, const struct pid *reader)
{
	const struct am8052_source *source = &fb->picture.source;

	return reader && reader == source->owner.job && am8052_chosen_source(fb->core) == source;
}

static void notice(struct am8052_source *source, const struct am8052_news *news)
{
	struct am8052_fb *fb = container_of(source, struct am8052_fb, picture.source);

	if (news->kind == AM8052_NEWS_FOREGROUND) {
		foreground_changed(fb, news->was);
	} else if (news->kind == AM8052_NEWS_LOGOUT) {
		logged_out(fb, news);
	} else if (news->kind == AM8052_NEWS_KEY && !is_for_owner(fb, news->reader)) {
		put_away(fb);
		if (!am8052_foreground(fb->core)->graphics)
			fb->showing.fb_blanked = false;
	}
	set_darkness(fb);
}

static bool is_anothers(const struct am8052_fb *fb)
{
	kuid_t owner = fb->picture.source.owner.uid;

	return uid_valid(owner) && !uid_eq(owner, current_uid());
}

static bool is_readable(const struct am8052_fb *fb)
{
	return !fb->showing.abandoned && (!is_anothers(fb) || am8052_fb_caller_is_root());
}

bool am8052_fb_may_read(struct am8052_fb *fb)
{
	guard(am8052)(fb->core);
	return is_readable(fb);
}

void am8052_fb_clear_abandoned(struct am8052_fb *fb)
{
	scoped_guard(am8052, fb->core)
		if (!fb->showing.abandoned)
			return;
	am8052_fb_clear(fb);
	guard(am8052)(fb->core);
	fb->showing.abandoned = false;
}

/* The caller is about to draw or to change a setting, and so becomes the owner. */
void am8052_fb_claim(struct am8052_fb *fb)
{
	scoped_guard(am8052, fb->core)
		if (is_anothers(fb))
			abandon(fb);
	am8052_fb_clear_abandoned(fb);
	scoped_guard(am8052, fb->core)
		if (!am8052_source_own(&fb->picture.source, am8052_vt_foreground()))
			return;
	/* Others must fault again, or they could read this picture, or draw on it unnoticed. */
	am8052_fb_unmap(fb);
}

/*
 * Whether a program whose controlling terminal is @vt is drawing for the foreground VT. In text
 * mode that counts only after a switch back to it: fbterm, for one, leaves its VT in text mode.
 */
static bool draws_for_foreground(struct am8052_fb *fb, int vt)
{
	const struct am8052_foreground *fg = am8052_foreground(fb->core);

	if (!fg->graphics)
		return fb->showing.switched && vt == fg->vt && fg->kind == AM8052_VT_ORDINARY;
	return vt == fg->vt || vt == AM8052_ON_NO_CONSOLE ||
	       (vt == AM8052_ON_A_TERMINAL && fg->kind == AM8052_VT_OWN);
}

/*
 * The owner has drawn. With @may_appear the picture is offered wherever the program runs, but
 * only once for each open, or the user could never leave a program that keeps drawing.
 */
void am8052_fb_drawn(struct am8052_fb *fb, bool may_appear)
{
	struct am8052_showing *s = &fb->showing;
	int vt = am8052_vt_of_caller();

	guard(am8052)(fb->core);
	if (s->abandoned)
		return;
	if ((may_appear && s->may_appear) || draws_for_foreground(fb, vt))
		offer(fb);
	if (may_appear)
		s->may_appear = false;
	s->switched = false;
}

/* Whether the picture, and not an ordinary VT, is what the user last saw besides the terminal */
bool am8052_fb_is_latest(const struct am8052_fb *fb)
{
	return fb->showing.latest;
}

/* Another user's picture shows as black, unless it is in sight already. */
void am8052_fb_show(struct am8052_fb *fb)
{
	if (is_readable(fb))
		offer(fb);
	else if (!am8052_newest_source(fb->core, am8052_vt_foreground()))
		am8052_source_offer(&fb->curtain, am8052_vt_foreground());
}

/* FBIOBLANK darkens the picture, and an ordinary VT's text as it would under fbcon. */
void am8052_fb_blank(struct am8052_fb *fb, bool blanked)
{
	const struct am8052_foreground *fg = am8052_foreground(fb->core);

	guard(am8052)(fb->core);
	fb->showing.fb_blanked = blanked;
	set_darkness(fb);
	if (!blanked)
		am8052_source_withdraw(&fb->curtain);
	else if (fg->kind == AM8052_VT_ORDINARY && !am8052_newest_source(fb->core, fg->vt))
		am8052_source_offer(&fb->curtain, am8052_vt_foreground());
}

void am8052_fb_opened(struct am8052_fb *fb)
{
	guard(am8052)(fb->core);
	fb->showing.open_count++;
	fb->showing.may_appear = true;
}

/* fbdev does not say which file has been closed, so any close by the owner's job counts. */
void am8052_fb_closed(struct am8052_fb *fb)
{
	guard(am8052)(fb->core);
	if (!--fb->showing.open_count || task_pgrp(current) == fb->picture.source.owner.job)
		am8052_source_end_job(&fb->picture.source);
	/* If the job still has a mapping, its next drawing then gives it the picture again. */
	if (fb->showing.open_count)
		queue_work(system_highpri_wq, &fb->unmap_work);
}

void am8052_fb_add_sources(struct am8052_fb *fb)
{
	fb->picture.source.name = "picture";
	fb->picture.source.notice = notice;
	scoped_guard(am8052, fb->core) {
		am8052_source_add(&fb->curtain, fb->core);
		am8052_source_darken(&fb->curtain, true);
	}
	am8052_picture_add(&fb->picture, fb->core);
}

/* The picture keeps its owner, since mappings outlive the board. */
void am8052_fb_remove_sources(struct am8052_fb *fb)
{
	guard(am8052)(fb->core);
	am8052_source_remove(&fb->picture.source);
	am8052_source_remove(&fb->curtain);
}
