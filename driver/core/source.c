// SPDX-License-Identifier: GPL-2.0
/* Which source the board shows, and whom each belongs to */
#include <linux/cred.h>
#include <linux/sched/signal.h>

#include "internal.h"
#include "trace.h"

const struct am8052_foreground *am8052_foreground(const struct am8052_core *core)
{
	return &core->foreground;
}
EXPORT_SYMBOL_GPL(am8052_foreground);

/* NULL if none is offered for @vt */
struct am8052_source *am8052_newest_source(const struct am8052_core *core, int vt)
{
	struct am8052_source *source;

	list_for_each_entry(source, &core->sources, node)
		if (source->offered && source->owner.vt == vt)
			return source;
	return NULL;
}

/* The rule. The source may be dark. */
struct am8052_source *am8052_chosen_source(const struct am8052_core *core)
{
	return core->crash ?: am8052_newest_source(core, core->vt) ?: core->foreground.ground;
}

static bool is_dark(const struct am8052_core *core, const struct am8052_source *source)
{
	const struct am8052_foreground *fg = &core->foreground;

	if (source == core->crash)
		return false;
	if (source == fg->ground)
		return fg->blanked || (fg->graphics && fg->kind != AM8052_VT_ELSEWHERE);
	return source->dark;
}

/* @source may be the one that has the chip already. It then starts afresh. */
void am8052_hand_over(struct am8052_core *core, struct am8052_source *source)
{
	if (core->shown->ops->hidden)
		core->shown->ops->hidden(core->shown);
	core->shown = source;
	core->unlisted = true;
	if (source->ops->shown)
		source->ops->shown(source);
}

/* Every change ends here. */
static void update(struct am8052_core *core)
{
	const struct am8052_foreground *fg = &core->foreground;
	struct am8052_source *source;

	am8052_assert_locked(core);
	if (core->announcing || core->health == AM8052_HEALTH_OFF)
		return;
	if (fg->kind != AM8052_VT_ELSEWHERE || am8052_newest_source(core, fg->vt))
		core->vt = fg->vt;
	source = am8052_chosen_source(core);
	if (is_dark(core, source))
		source = &core->black.source;
	if (source == core->shown)
		return;

	trace_am8052_front(core, core->shown->name, source->name);
	am8052_hand_over(core, source);
	am8052_serve_now(core, false);
}

/* A source may withdraw or darken itself in answer. Only the final result is shown. */
void am8052_announce(struct am8052_core *core, const struct am8052_news *news)
{
	struct am8052_source *source;

	core->announcing = true;
	list_for_each_entry(source, &core->sources, node)
		if (source->notice)
			source->notice(source, news);
	core->announcing = false;
	update(core);
}

void am8052_tell_foreground(struct am8052_core *core, const struct am8052_foreground *foreground)
{
	struct am8052_foreground was = core->foreground;

	core->foreground = *foreground;
	if (foreground->vt != was.vt)
		core->crash = NULL;
	am8052_announce(core, &(struct am8052_news) { AM8052_NEWS_FOREGROUND, .was = &was });
}

/*
 * A key is on its way to the foreground VT, where the process group @reader will read it, or
 * nobody if that is NULL. Returns whether that group is the job that owns what is shown.
 */
bool am8052_tell_key(struct am8052_core *core, const struct pid *reader)
{
	if (core->foreground.kind == AM8052_VT_ELSEWHERE)
		return false;
	core->crash = NULL;
	am8052_announce(core, &(struct am8052_news) { AM8052_NEWS_KEY, .reader = reader });
	return reader && reader == am8052_chosen_source(core)->owner.job;
}

void am8052_tell_logout(struct am8052_core *core, int vt, const struct pid *ended,
			const struct pid *next)
{
	am8052_announce(core, &(struct am8052_news) {
		AM8052_NEWS_LOGOUT, .vt = vt, .ended = ended, .next = next
	});
}

/* A logout can be noticed after the VT's next session has drawn, and must spare that picture. */
bool am8052_logout_covers(const struct am8052_news *logout, const struct am8052_source *source)
{
	return source->owner.vt == logout->vt &&
	       (!logout->next || source->owner.session != logout->next);
}
EXPORT_SYMBOL_GPL(am8052_logout_covers);

/*
 * Makes @source the newest of @vt. For the foreground VT, ask am8052_vt_foreground(): in the middle
 * of a switch, a program can act before the core has been told. Never call this in answer to news.
 */
void am8052_source_offer(struct am8052_source *source, int vt)
{
	if (list_empty(&source->node))
		return;
	source->owner.vt = vt;
	source->offered = true;
	list_move(&source->node, &source->core->sources);
	update(source->core);
}
EXPORT_SYMBOL_GPL(am8052_source_offer);

void am8052_source_withdraw(struct am8052_source *source)
{
	source->offered = false;
	update(source->core);
}
EXPORT_SYMBOL_GPL(am8052_source_withdraw);

void am8052_source_darken(struct am8052_source *source, bool dark)
{
	source->dark = dark;
	update(source->core);
}
EXPORT_SYMBOL_GPL(am8052_source_darken);

/* @source has the report of a crash or a lockup. It is shown until a key or a VT switch. */
void am8052_source_report_crash(struct am8052_source *source)
{
	source->core->crash = source;
	update(source->core);
}

bool am8052_crash_is_shown(const struct am8052_core *core)
{
	return core->crash;
}

static bool replace_pid(struct pid **kept, struct pid *pid)
{
	if (*kept == pid)
		return false;
	put_pid(*kept);
	*kept = get_pid(pid);
	return true;
}

/* Returns whether that has changed the user, session or job. */
bool am8052_owner_set_to_caller(struct am8052_owner *owner)
{
	bool changed = !uid_eq(owner->uid, current_uid());

	owner->uid = current_uid();
	guard(rcu)();
	changed |= replace_pid(&owner->session, task_session(current));
	changed |= replace_pid(&owner->job, task_pgrp(current));
	return changed;
}
EXPORT_SYMBOL_GPL(am8052_owner_set_to_caller);

void am8052_owner_clear(struct am8052_owner *owner)
{
	put_pid(owner->session);
	put_pid(owner->job);
	*owner = (struct am8052_owner) { .vt = -1, .uid = INVALID_UID };
}
EXPORT_SYMBOL_GPL(am8052_owner_clear);

/*
 * Gives @source to the calling task. Returns whether that has changed its user, session or job.
 * An offer does not pass to another user: for a new one, @source is on @vt until it is offered.
 */
bool am8052_source_own(struct am8052_source *source, int vt)
{
	if (!uid_eq(source->owner.uid, current_uid())) {
		am8052_source_withdraw(source);
		source->owner.vt = vt;
	}
	return am8052_owner_set_to_caller(&source->owner);
}

/* For a worker, which acts for another task. @owner moves to @source, and is left clear. */
void am8052_source_offer_as(struct am8052_source *source, struct am8052_owner *owner, int vt)
{
	swap(source->owner, *owner);
	am8052_owner_clear(owner);
	am8052_source_offer(source, vt);
}
EXPORT_SYMBOL_GPL(am8052_source_offer_as);

/* The owner's job has finished with @source, so the keys that it reads are not meant for it. */
void am8052_source_end_job(struct am8052_source *source)
{
	replace_pid(&source->owner.job, NULL);
}

/* Also withdraws it. */
void am8052_source_disown(struct am8052_source *source)
{
	am8052_owner_clear(&source->owner);
	am8052_source_withdraw(source);
}
EXPORT_SYMBOL_GPL(am8052_source_disown);

/* The caller must keep a reference to @core for as long as it uses @source. */
void am8052_source_add(struct am8052_source *source, struct am8052_core *core)
{
	source->core = core;
	list_add_tail(&source->node, &core->sources);
	am8052_source_disown(source);
}
EXPORT_SYMBOL_GPL(am8052_source_add);

/* A ground may be removed only after the core has stopped. */
void am8052_source_remove(struct am8052_source *source)
{
	list_del_init(&source->node);
	am8052_source_withdraw(source);
	if (source->core->linked == source)
		source->core->linked = NULL;
}
EXPORT_SYMBOL_GPL(am8052_source_remove);
