// SPDX-License-Identifier: GPL-2.0
/* The plane, the CRTC and the connector */
#include <drm/drm_damage_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_encoder.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_probe_helper.h>

#include "kms.h"
#include "../shim/drm-compat.h"

#define MIN_RATE	20
#define MAX_RATE	240

/*
 * The chip counts in clocks, so a clock is the largest of 8, 4, 2 and 1 dots to divide the width.
 */
static int clock_dots(const struct drm_display_mode *mode)
{
	return BIT(__ffs(mode->hdisplay | 8));
}

enum drm_mode_status am8052_mode_valid(struct drm_device *drm, const struct drm_display_mode *mode)
{
	if (mode->flags & DRM_MODE_FLAG_INTERLACE)
		return MODE_NO_INTERLACE;
	if (mode->flags & DRM_MODE_FLAG_DBLSCAN || mode->vscan > 1)
		return MODE_NO_DBLESCAN;
	if (mode->hdisplay > AM8052_FB_MAX_WIDTH ||
	    mode->htotal >= CRTC_MAX_HTOTAL * clock_dots(mode))
		return MODE_BAD_HVALUE;
	if (mode->vdisplay > AM8052_FB_MAX_HEIGHT || mode->vtotal > CRTC_MAX_VTOTAL)
		return MODE_BAD_VVALUE;
	if (drm_mode_vrefresh(mode) < MIN_RATE || drm_mode_vrefresh(mode) > MAX_RATE)
		return MODE_VSYNC;
	return MODE_OK;
}

/* Cuts the margins to what the registers hold, and adjusts the dot clock to keep the frame rate. */
static struct am8052_timing timing_of(const struct drm_display_mode *mode)
{
	int dots = clock_dots(mode);
	struct am8052_timing t = {
		.clock_dots = dots,
		.width = mode->hdisplay / dots,
		.hsync = clamp((mode->hsync_end - mode->hsync_start) / dots, 1, CRTC_MAX_HSYNC),
		.left = min((mode->htotal - mode->hsync_end) / dots, CRTC_MAX_LEFT),
		.height = mode->vdisplay,
		.vsync = clamp(mode->vsync_end - mode->vsync_start, 1, CRTC_MAX_VSYNC),
		.upper = clamp(mode->vtotal - mode->vsync_end, 1, CRTC_MAX_UPPER),
	};

	t.right = max(mode->htotal / dots - t.width - t.hsync - t.left, 0);
	t.lower = max(mode->vtotal - t.height - t.vsync - t.upper, 0);
	t.dot_khz = DIV_ROUND_CLOSEST_ULL(mode->clock * am8052_frame_dots(&t),
					  mode->htotal * mode->vtotal);
	return t;
}

/* Both pages as one picture. The pitch is that of 32 bpp, so a new format does not move them. */
static struct am8052_layout pages_for(const struct drm_display_mode *mode,
				       const struct drm_framebuffer *fb)
{
	return (struct am8052_layout) {
		.offset = AM8052_PIXELS_DRM,
		.pitch = 4 * mode->hdisplay,
		.width = mode->hdisplay,
		.lines = 2 * mode->vdisplay,
		.depth = 8 * fb->format->cpp[0],
	};
}

static int plane_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc = NULL;
	int ret;

	if (new->crtc)
		crtc = drm_atomic_get_new_crtc_state(state, new->crtc);
	ret = drm_atomic_helper_check_plane_state(new, crtc, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, false, false);
	/* The helper lets a plane pass that is wholly off the screen. */
	return !ret && new->fb && !new->visible ? -EINVAL : ret;
}

/* Copies @part of the screen from the plane's framebuffer to the page at @first_line. */
static void copy_to_page(struct am8052_pipe *pipe, struct drm_plane_state *from,
			 unsigned int pitch, int first_line, struct drm_rect part)
{
	struct iosys_map to = IOSYS_MAP_INIT_VADDR(am8052_pixel_memory(pipe->core));
	int unplug_lock;

	if (!drm_dev_enter(pipe->plane.dev, &unplug_lock))
		return;
	iosys_map_incr(&to, AM8052_PIXELS_DRM + first_line * pitch);
	if (drm_gem_fb_begin_cpu_access(from->fb, DMA_FROM_DEVICE)) {
		/* The old dots may be another user's. */
		iosys_map_memset(&to, part.y1 * pitch, 0, drm_rect_height(&part) * pitch);
	} else {
		iosys_map_incr(&to, drm_fb_clip_offset(pitch, from->fb->format, &part));
		drm_rect_translate(&part, from->src.x1 >> 16, from->src.y1 >> 16);
		drm_fb_memcpy(&to, &pitch, to_drm_shadow_plane_state(from)->data, from->fb, &part);
		drm_gem_fb_end_cpu_access(from->fb, DMA_FROM_DEVICE);
	}
	drm_dev_exit(unplug_lock);
}

static struct drm_rect bounds_of(const struct drm_rect *a, const struct drm_rect *b)
{
	return (struct drm_rect) {
		min(a->x1, b->x1), min(a->y1, b->y1), max(a->x2, b->x2), max(a->y2, b->y2)
	};
}

/* Never draws on the page that the chip is showing, so even a single buffer does not tear. */
static void plane_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct am8052_pipe *pipe = container_of(plane, struct am8052_pipe, plane);
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc = drm_atomic_get_new_crtc_state(state, &pipe->crtc);
	struct drm_rect damage = new->dst;
	struct am8052_layout pages;
	struct am8052_timing timing;
	int first_line;
	bool afresh;

	if (!new->fb || !crtc->active)
		return;
	afresh = drm_atomic_crtc_needs_modeset(crtc) || old->fb->format != new->fb->format;
	if (afresh) {
		pipe->stale = damage;
	} else {
		if (!drm_atomic_helper_damage_merged(old, new, &damage))
			return;
		drm_rect_translate(&damage, -(new->src.x1 >> 16), -(new->src.y1 >> 16));
		if (!drm_rect_intersect(&damage, &new->dst))
			return;
	}

	pages = pages_for(&crtc->mode, new->fb);
	pipe->page = !pipe->page;
	first_line = pipe->page * crtc->mode.vdisplay;
	copy_to_page(pipe, new, pages.pitch, first_line, bounds_of(&damage, &pipe->stale));
	pipe->stale = damage;

	if (afresh) {
		timing = timing_of(&crtc->mode);
		am8052_picture_set_mode(&pipe->claim->picture, &timing, &pages, first_line);
	} else {
		am8052_picture_pan(&pipe->claim->picture, first_line);
	}
}

static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };

static const struct drm_plane_helper_funcs plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = plane_check,
	.atomic_update = plane_update,
};

static const struct drm_plane_funcs plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static struct am8052_pipe *pipe_of(struct drm_crtc *crtc)
{
	return container_of(crtc, struct am8052_pipe, crtc);
}

/*
 * Refuses an enabled CRTC that has no plane. When a program ends and its framebuffer is
 * removed, DRM then has to turn the CRTC off, and text returns.
 */
static int crtc_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	/* This comes first: DRM warns of any other error when it removes a framebuffer. */
	if (new->enable && !new->plane_mask)
		return -EINVAL;
	/* An ioctl that began before the unplug must not turn it on again. */
	return new->enable && drm_dev_is_unplugged(crtc->dev) ? -ENODEV : 0;
}

/* Go dark, or the next mode's pages would be drawn over the one that is being shown. */
static void crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	am8052_claim_set_crtc(pipe_of(crtc)->claim, true, false);
	drm_crtc_vblank_off(crtc);
}

/* This comes last in a commit, also in one that turns the CRTC off. */
static void crtc_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct am8052_pipe *pipe = pipe_of(crtc);

	am8052_claim_set_crtc(pipe->claim, new->enable, new->active);
	/* With the CRTC off the chip shows text, so there are vertical blanks even then. */
	if (drm_atomic_crtc_needs_modeset(new))
		drm_crtc_vblank_on(crtc);
	if (!new->event)
		return;

	spin_lock_irq(&crtc->dev->event_lock);
	if (new->active && am8052_try_board(pipe->core) && !drm_crtc_vblank_get(crtc))
		drm_crtc_arm_vblank_event(crtc, new->event);
	else
		drm_crtc_send_vblank_event(crtc, new->event);
	spin_unlock_irq(&crtc->dev->event_lock);
	new->event = NULL;
}

static int enable_vblank(struct drm_crtc *crtc)
{
	am8052_count_waiter(pipe_of(crtc)->core, 1);
	return 0;
}

static void disable_vblank(struct drm_crtc *crtc)
{
	am8052_count_waiter(pipe_of(crtc)->core, -1);
}

static u32 get_vblank_counter(struct drm_crtc *crtc)
{
	struct am8052_counters counters;

	am8052_read_counters(pipe_of(crtc)->core, &counters);
	return counters.frames;
}

static const struct drm_crtc_helper_funcs crtc_helper_funcs = {
	.atomic_check = crtc_check,
	.atomic_disable = crtc_disable,
	.atomic_flush = crtc_flush,
};

static const struct drm_crtc_funcs crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = enable_vblank,
	.disable_vblank = disable_vblank,
	.get_vblank_counter = get_vblank_counter,
};

static int get_modes(struct drm_connector *connector)
{
	int count = drm_add_modes_noedid(connector, AM8052_FB_MAX_WIDTH, AM8052_FB_MAX_HEIGHT);

	drm_set_preferred_mode(connector, 1024, 768);
	return count;
}

static const struct drm_connector_helper_funcs connector_helper_funcs = {
	.get_modes = get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.destroy = drm_connector_cleanup,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* DRM undoes all of this when @drm is released. */
int am8052_pipe_init(struct am8052_pipe *pipe, struct drm_device *drm, struct am8052_claim *claim)
{
	struct drm_encoder *encoder;
	int ret;

	pipe->core = claim->picture.source.core;
	pipe->claim = claim;
	ret = drm_universal_plane_init(drm, &pipe->plane, 0, &plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&pipe->plane, &plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&pipe->plane);

	ret = drm_crtc_init_with_planes(drm, &pipe->crtc, &pipe->plane, NULL, &crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&pipe->crtc, &crtc_helper_funcs);

	encoder = drmm_plain_encoder_alloc(drm, NULL, DRM_MODE_ENCODER_VIRTUAL, NULL);
	if (IS_ERR(encoder))
		return PTR_ERR(encoder);
	encoder->possible_crtcs = drm_crtc_mask(&pipe->crtc);

	ret = drm_connector_init(drm, &pipe->connector, &connector_funcs,
				 DRM_MODE_CONNECTOR_VIRTUAL);
	if (ret)
		return ret;
	drm_connector_helper_add(&pipe->connector, &connector_helper_funcs);
	return drm_connector_attach_encoder(&pipe->connector, encoder);
}
