/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The DRM driver
 *
 * am8052-drm.ko gives a board one CRTC with one plane. Programs draw in ordinary memory. What they
 * have changed is copied to one of two pages in the board's pixel memory, and the chip's list is
 * linked to that page. Vertical blank is the chip's interrupt.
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

struct am8052_connector;
struct am8052_pages;

struct am8052_pipe {
	struct am8052_core *core;
	struct am8052_claim claim;
	struct am8052_pages *pages;
	struct drm_plane plane;
	struct drm_crtc crtc;
};

static inline struct am8052_pipe *am8052_pipe_of(struct drm_device *drm)
{
	return container_of(drm_crtc_from_index(drm, 0), struct am8052_pipe, crtc);
}

/* DRM frees all that these files make, when its device is released. */

/* pipe.c */
int am8052_pipe_init(struct am8052_pipe *pipe, struct drm_device *drm);

/* pages.c */
struct am8052_pages *am8052_pages_create(struct drm_crtc *crtc, struct am8052_picture *picture);
void am8052_pages_update(struct am8052_pages *pages, struct drm_plane_state *old,
			 struct drm_plane_state *new, const struct am8052_timing *timing);
int am8052_pages_dirty(struct am8052_pages *pages, struct drm_framebuffer *fb,
		       const struct drm_clip_rect *clips, unsigned int count);
void am8052_pages_stop(struct am8052_pages *pages);

/* connector.c */
struct am8052_connector *am8052_connector_create(struct drm_crtc *crtc);
void am8052_connector_start(struct am8052_connector *connector, struct am8052_core *core);
void am8052_connector_stop(struct am8052_connector *connector);

#endif
