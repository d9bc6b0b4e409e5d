/* SPDX-License-Identifier: GPL-2.0 */
/* When DRM's picture is offered to the core. The functions take the board's lock. */
#ifndef AM8052_CLAIM_H
#define AM8052_CLAIM_H

#include "../core/source.h"

struct drm_file;
struct drm_framebuffer;

/* Belongs to claim.c, which only compares the files and the framebuffer */
struct am8052_claim {
	struct am8052_picture picture;
	const struct drm_file *owner;		/* whose buffer the picture has */
	bool let_go;				/* it is master no more */
	const struct drm_file *newcomer;	/* a master that has yet to show something */
	const struct drm_framebuffer *expected;	/* what it has asked to show, or NULL */
	struct am8052_owner claimant;		/* the task that asked */
};

void am8052_claim_add(struct am8052_claim *claim, struct am8052_core *core);
void am8052_claim_remove(struct am8052_claim *claim);
void am8052_claim_set_crtc(struct am8052_claim *claim, bool enabled, bool active);
void am8052_claim_set_master(struct am8052_claim *claim, const struct drm_file *file);
void am8052_claim_drop_master(struct am8052_claim *claim, const struct drm_file *file);
void am8052_claim_close(struct am8052_claim *claim, const struct drm_file *file);
bool am8052_claim_expect(struct am8052_claim *claim, const struct drm_framebuffer *fb,
			 const struct drm_framebuffer *old);
void am8052_claim_take(struct am8052_claim *claim, const struct drm_framebuffer *fb);

#endif
