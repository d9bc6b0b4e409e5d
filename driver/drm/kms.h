/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The DRM driver
 *
 * am8052-drm.ko gives a board one CRTC with one plane. Programs draw in ordinary memory. A
 * commit copies what they have changed to one of two pages in the board's pixel memory, and
 * links the chip's list to that page. Vertical blank is the chip's interrupt.
 *
 * am8052.ko keeps the board. This module offers its picture to the core there, as a source.
 */
#ifndef AM8052_KMS_H
#define AM8052_KMS_H

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_crtc.h>
#include <drm/drm_drv.h>
#include <drm/drm_vblank.h>

#include "claim.h"

/* Only pipe.c writes this, in commits, which DRM runs one at a time. */
struct am8052_pipe {
	struct am8052_core *core;
	struct am8052_claim *claim;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_connector connector;

	int page;			/* 0 or 1: the one that was last flipped to */
	struct drm_rect stale;		/* where the other page differs from it */
};

int am8052_pipe_init(struct am8052_pipe *pipe, struct drm_device *drm, struct am8052_claim *claim);
enum drm_mode_status am8052_mode_valid(struct drm_device *drm, const struct drm_display_mode *mode);

#endif
