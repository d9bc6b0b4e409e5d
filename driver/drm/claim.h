/* SPDX-License-Identifier: GPL-2.0 */
/* When DRM's picture is offered to the core. The functions take the board's lock. */
#ifndef AM8052_CLAIM_H
#define AM8052_CLAIM_H

#include "../core/source.h"

/* Belongs to claim.c */
struct am8052_claim {
	struct am8052_picture picture;
	bool let_go;		/* the picture's owner is master no more */
};

void am8052_claim_add(struct am8052_claim *claim, struct am8052_core *core);
void am8052_claim_remove(struct am8052_claim *claim);
void am8052_claim_set_crtc(struct am8052_claim *claim, bool enabled, bool active);
void am8052_claim_take(struct am8052_claim *claim);
void am8052_claim_let_go(struct am8052_claim *claim);
void am8052_claim_end(struct am8052_claim *claim);

#endif
