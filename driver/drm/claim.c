// SPDX-License-Identifier: GPL-2.0
/*
 * The picture belongs to the VT that is in the foreground when a new master first shows a buffer.
 * A master that lets go leaves it there until the user does something, so that a boot splash can
 * hand over to a desktop with no text between them.
 */
#include "../shim/shim.h"
#include "claim.h"

static void notice(struct am8052_source *source, const struct am8052_news *news)
{
	struct am8052_claim *claim = container_of(source, struct am8052_claim, picture.source);
	const struct am8052_foreground *fg = am8052_foreground(source->core);
	bool over = false;

	if (news->kind == AM8052_NEWS_KEY)
		over = claim->let_go;
	else if (news->kind == AM8052_NEWS_LOGOUT)
		over = am8052_logout_covers(news, source);
	else if (news->kind == AM8052_NEWS_FOREGROUND && fg->vt != news->was->vt)
		over = claim->let_go;
	/* A program asks for the text by leaving graphics mode, as plymouth does. */
	else if (news->kind == AM8052_NEWS_FOREGROUND)
		over = fg->vt == source->owner.vt && news->was->graphics && !fg->graphics;
	if (over)
		am8052_source_disown(source);
}

/* A CRTC that has a mode but is not active shows black. */
void am8052_claim_set_crtc(struct am8052_claim *claim, bool enabled, bool active)
{
	struct am8052_source *source = &claim->picture.source;

	guard(am8052)(source->core);
	if (!enabled)
		am8052_source_withdraw(source);
	am8052_source_darken(source, !active);
	if (enabled && uid_valid(source->owner.uid) && !source->offered)
		am8052_source_offer(source, source->owner.vt);
}

/* The caller is a new master, and its buffer is on the plane. */
void am8052_claim_take(struct am8052_claim *claim)
{
	struct am8052_source *source = &claim->picture.source;

	guard(am8052)(source->core);
	claim->let_go = false;
	am8052_source_own(source, am8052_vt_foreground());
	am8052_source_offer(source, am8052_vt_foreground());
}

void am8052_claim_let_go(struct am8052_claim *claim)
{
	guard(am8052)(claim->picture.source.core);
	claim->let_go = true;
}

void am8052_claim_end(struct am8052_claim *claim)
{
	guard(am8052)(claim->picture.source.core);
	am8052_source_disown(&claim->picture.source);
}

void am8052_claim_add(struct am8052_claim *claim, struct am8052_core *core)
{
	claim->picture.source.name = "drm";
	claim->picture.source.notice = notice;
	am8052_picture_add(&claim->picture, core);
}

void am8052_claim_remove(struct am8052_claim *claim)
{
	guard(am8052)(claim->picture.source.core);
	am8052_source_disown(&claim->picture.source);
	am8052_source_remove(&claim->picture.source);
}
