// SPDX-License-Identifier: GPL-2.0
/* The plane, the CRTC and their commits */
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "kms.h"
#include "../shim/drm-compat.h"

#define MAX_FRAMEBUFFER_DOTS	8192
#define TIMESTAMP_TRIES		3
#define MIN_RATE		20
#define MAX_RATE		240

/*
 * The chip counts in clocks, so a clock is the largest of 8, 4, 2 and 1 dots to divide the width.
 */
static int clock_dots(const struct drm_display_mode *mode)
{
	return BIT(__ffs(mode->hdisplay | 8));
}

static enum drm_mode_status mode_valid(struct drm_device *drm, const struct drm_display_mode *mode)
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

static struct am8052_pipe *pipe_of(struct drm_crtc *crtc)
{
	return container_of(crtc, struct am8052_pipe, crtc);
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

static void plane_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct am8052_pipe *pipe = container_of(plane, struct am8052_pipe, plane);
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc = drm_atomic_get_new_crtc_state(state, &pipe->crtc);
	struct am8052_timing timing;
	int unplug_lock;
	bool afresh;

	if (!new->fb || !crtc->active || !drm_dev_enter(plane->dev, &unplug_lock))
		return;
	afresh = drm_atomic_crtc_needs_modeset(crtc) || old->fb->format != new->fb->format;
	timing = timing_of(&crtc->mode);
	am8052_pages_update(pipe->pages, old, new, afresh ? &timing : NULL);
	drm_dev_exit(unplug_lock);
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

/*
 * Refuses an enabled CRTC that has no plane. When a program ends and its framebuffer is
 * removed, DRM then has to turn the CRTC off, and text returns.
 */
static int crtc_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	new->no_vblank = !new->active || !am8052_try_board(pipe_of(crtc)->core);
	if (!new->enable)
		return 0;
	/*
	 * An ioctl that began before the unplug must not turn it on again. That is checked last:
	 * DRM warns of any error but EINVAL when it removes a framebuffer.
	 */
	return drm_atomic_helper_check_crtc_primary_plane(new) ?:
	       drm_dev_is_unplugged(crtc->dev) ? -ENODEV : 0;
}

/* Go dark, or the next mode's pages would be drawn over the one that is being shown. */
static void crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	am8052_claim_set_crtc(&pipe_of(crtc)->claim, true, false);
	am8052_pages_stop(pipe_of(crtc)->pages);
	drm_crtc_vblank_off(crtc);
}

/* This comes last in a commit, also in one that turns the CRTC off. */
static void crtc_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct am8052_pipe *pipe = pipe_of(crtc);

	/* With the CRTC off the chip shows text, so there are vertical blanks even then. */
	if (drm_atomic_crtc_needs_modeset(new))
		drm_crtc_vblank_on(crtc);
	am8052_claim_set_crtc(&pipe->claim, new->enable, new->active);
	if (new->enable)
		am8052_claim_take(&pipe->claim, pipe->plane.state->fb);
	if (!new->no_vblank)
		drm_crtc_vblank_atomic_flush(crtc, state);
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

/* Tries again if the host took the processor away between the board's clock and ours. */
static bool get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	int tries = TIMESTAMP_TRIES;
	ktime_t before, after;
	u32 since;

	do {
		before = ktime_get();
		since = am8052_ns_since_blank(pipe_of(crtc)->core);
		after = ktime_get();
	} while (after - before > *max_error && --tries);
	*max_error = after - before;
	*time = ktime_sub_ns(after, since);
	return true;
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
	.get_vblank_timestamp = get_vblank_timestamp,
};

/* The helper's DIRTYFB is a commit that waits for a frame, and X may send hundreds in a row. */
static int fb_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
		    unsigned int colour, struct drm_clip_rect *clips, unsigned int count)
{
	struct am8052_pipe *pipe = am8052_pipe_of(fb->dev);
	int ret = am8052_pages_dirty(pipe->pages, fb, clips, count);

	if (ret > 0 && am8052_claim_expect(&pipe->claim, fb, fb))
		am8052_claim_take(&pipe->claim, fb);
	return min(ret, 0);
}

static const struct drm_framebuffer_funcs fb_funcs = {
	.destroy = drm_gem_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = fb_dirty,
};

static struct drm_framebuffer *fb_create(struct drm_device *drm, struct drm_file *file,
					 AM8052_INFO_ARG(const struct drm_format_info *info)
					 const struct drm_mode_fb_cmd2 *cmd)
{
	return drm_gem_fb_create_with_funcs(drm, file, AM8052_INFO_ARG(info) cmd, &fb_funcs);
}

/*
 * Unlike the rest of a commit, this always runs in the task that asked for it. A new master's
 * first commit ignores damage clips, or a part of the last user's picture could stay.
 */
static int commit_setup(struct drm_atomic_commit *state)
{
	struct am8052_pipe *pipe = am8052_pipe_of(state->dev);
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, &pipe->plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, &pipe->plane);

	if (new && new->fb && state != state->dev->mode_config.suspend_state &&
	    am8052_claim_expect(&pipe->claim, new->fb, old->fb))
		drm_property_replace_blob(&new->fb_damage_clips, NULL);
	return 0;
}

/* The default waits for a vertical blank, and warns if a busy host delays that by 100 ms. */
static void commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_fake_vblank(state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = fb_create,
	.mode_valid = mode_valid,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static const struct drm_mode_config_helper_funcs mode_config_helper_funcs = {
	.atomic_commit_setup = commit_setup,
	.atomic_commit_tail = commit_tail,
};

/* @pipe has its core and its claim. */
int am8052_pipe_init(struct am8052_pipe *pipe, struct drm_device *drm)
{
	int ret = drmm_mode_config_init(drm);

	if (ret)
		return ret;
	drm->mode_config.max_width = MAX_FRAMEBUFFER_DOTS;
	drm->mode_config.max_height = MAX_FRAMEBUFFER_DOTS;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &mode_config_funcs;
	drm->mode_config.helper_private = &mode_config_helper_funcs;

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

	/* The board counts and times its frames, so the interrupt can go off once nobody waits. */
	drm->max_vblank_count = U32_MAX;
	drm->vblank_disable_immediate = true;
	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	pipe->pages = am8052_pages_create(&pipe->crtc, &pipe->claim.picture);
	return pipe->pages ? 0 : -ENOMEM;
}
