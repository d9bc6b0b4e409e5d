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

void am8052_claim_set_master(struct am8052_claim *claim, const struct drm_file *file)
{
	guard(am8052)(claim->picture.source.core);
	claim->newcomer = file;
}

void am8052_claim_drop_master(struct am8052_claim *claim, const struct drm_file *file)
{
	guard(am8052)(claim->picture.source.core);
	claim->newcomer = NULL;
	claim->expected = NULL;
	am8052_owner_clear(&claim->claimant);
	claim->let_go |= file == claim->owner;
}

void am8052_claim_close(struct am8052_claim *claim, const struct drm_file *file)
{
	guard(am8052)(claim->picture.source.core);
	if (file == claim->owner) {
		claim->owner = NULL;
		am8052_source_disown(&claim->picture.source);
	}
}

/*
 * The calling task asks for @fb to be shown, in place of @old. Returns whether that will make the
 * picture its own. A new master that keeps the last one's buffer must not bring that into view.
 */
bool am8052_claim_expect(struct am8052_claim *claim, const struct drm_framebuffer *fb,
			 const struct drm_framebuffer *old)
{
	guard(am8052)(claim->picture.source.core);
	if (!claim->newcomer || (fb == old && claim->newcomer != claim->owner))
		return false;
	claim->expected = fb;
	am8052_owner_set_to_caller(&claim->claimant);
	return true;
}

/* @fb is in the picture now. Any earlier, the last user's dots could show on the new VT. */
void am8052_claim_take(struct am8052_claim *claim, const struct drm_framebuffer *fb)
{
	guard(am8052)(claim->picture.source.core);
	if (fb != claim->expected)
		return;
	claim->owner = claim->newcomer;
	claim->newcomer = NULL;
	claim->expected = NULL;
	claim->let_go = false;
	am8052_source_offer_as(&claim->picture.source, &claim->claimant, am8052_vt_foreground());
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
