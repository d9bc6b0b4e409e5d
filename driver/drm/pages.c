// SPDX-License-Identifier: GPL-2.0
/*
 * From a program's buffer to the screen.
 *
 * An update is copied to the page that the chip is not showing, and the picture then pans to that
 * page. So even a single buffer does not tear. But after a pan, the chip needs both pages until the
 * next vertical blank. A commit waits for that. DIRTYFB must not, and its caller may draw again as
 * soon as it returns. So it copies to a draft in ordinary memory, which a worker then shows.
 */
#include <drm/drm_damage_helper.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank_work.h>

#include "kms.h"
#include "../alloc.h"

/* The core takes a chip for failed after two seconds without a frame. */
#define PAN_TIMEOUT	(3 * HZ)

enum { PAGE_0, PAGE_1, DRAFT, COPIES };

/* Parts of the screen. They are kept apart for as long as that saves copying. */
struct damage {
	struct drm_rect bounds;
	unsigned int count;
	unsigned int area;	/* of all @parts; UINT_MAX if there was no room for some */
	struct drm_rect parts[DRM_MODE_FB_DIRTY_MAX_CLIPS];
};

struct am8052_pages {
	struct drm_crtc *crtc;
	struct am8052_picture *picture;
	struct drm_vblank_work show_draft;

	struct mutex lock;		/* for the rest; taken after DRM's modeset locks */
	struct drm_framebuffer *fb;	/* on the plane; NULL while off, or while a commit waits */
	/* A mapping of @fb for DIRTYFB. The plane's own is only for the time of a commit. */
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];
	bool missed;			/* a DIRTYFB was for another, which a commit may bring */
	struct drm_rect view;		/* the part of @fb that is on the screen */
	const struct drm_format_info *format;
	int front;			/* the page that was last panned to */
	void *draft;			/* NULL until it is needed */
	bool drafted;			/* it is newer than both pages */
	struct damage stale[COPIES];	/* what each copy lacks */
};

static unsigned int area_of(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect);
}

static void merge(struct damage *damage, const struct drm_rect *part)
{
	const struct drm_rect *old = damage->count ? &damage->bounds : part;

	damage->bounds = (struct drm_rect) { min(old->x1, part->x1), min(old->y1, part->y1),
					     max(old->x2, part->x2), max(old->y2, part->y2) };
	if (damage->count == ARRAY_SIZE(damage->parts)) {
		damage->area = UINT_MAX;
		return;
	}
	damage->parts[damage->count++] = *part;
	damage->area += area_of(part);
}

static void clear(struct damage *damage)
{
	damage->count = 0;
	damage->area = 0;
}

/* @part is in the framebuffer's coordinates. */
static void add_damage(struct am8052_pages *pages, struct drm_rect part)
{
	if (!drm_rect_intersect(&part, &pages->view))
		return;
	drm_rect_translate(&part, -pages->view.x1, -pages->view.y1);
	for (int copy = 0; copy < COPIES; copy++)
		merge(&pages->stale[copy], &part);
}

/* It is that of 32 bpp, so that a new format does not move the pages. */
static unsigned int pitch_of(const struct am8052_pages *pages)
{
	return 4 * drm_rect_width(&pages->view);
}

static size_t copy_bytes(const struct am8052_pages *pages)
{
	return pitch_of(pages) * drm_rect_height(&pages->view);
}

static void *dots_of(const struct am8052_pages *pages, int copy)
{
	if (copy == DRAFT)
		return pages->draft;
	return am8052_pixel_memory(pages->picture->source.core) + AM8052_PIXELS_DRM +
	       copy * copy_bytes(pages);
}

/* Brings @copy up to date. The screen's top left dot is at @x, @y in @fb, whose data is @from. */
static void refresh(struct am8052_pages *pages, int copy, const struct drm_framebuffer *fb,
		    const struct iosys_map *from, int x, int y)
{
	struct damage *stale = &pages->stale[copy];
	bool whole = stale->count && stale->area >= area_of(&stale->bounds);
	unsigned int pitch = pitch_of(pages);
	void *dots = dots_of(pages, copy);

	for (int i = 0; i < (whole ? 1 : stale->count); i++) {
		struct drm_rect part = whole ? stale->bounds : stale->parts[i];
		struct iosys_map to = IOSYS_MAP_INIT_VADDR(dots);

		iosys_map_incr(&to, drm_fb_clip_offset(pitch, fb->format, &part));
		drm_rect_translate(&part, x, y);
		drm_fb_memcpy(&to, &pitch, from, fb, &part);
	}
	clear(stale);
}

static int refresh_from_fb(struct am8052_pages *pages, int copy)
{
	int ret = drm_gem_fb_begin_cpu_access(pages->fb, DMA_FROM_DEVICE);

	if (ret)
		return ret;
	refresh(pages, copy, pages->fb, pages->data, pages->view.x1, pages->view.y1);
	drm_gem_fb_end_cpu_access(pages->fb, DMA_FROM_DEVICE);
	return 0;
}

static void set_drafted(struct am8052_pages *pages, bool drafted)
{
	pages->drafted = drafted;
	am8052_picture_promise_pan(pages->picture, drafted);
}

/* Shows the other page, in a new mode if there is a @timing. */
static void turn(struct am8052_pages *pages, const struct am8052_timing *timing)
{
	int height = drm_rect_height(&pages->view);
	struct am8052_layout both = {
		.offset = AM8052_PIXELS_DRM,
		.pitch = pitch_of(pages),
		.width = drm_rect_width(&pages->view),
		.lines = 2 * height,
		.depth = 8 * pages->format->cpp[0],
	};

	pages->front = !pages->front;
	if (timing)
		am8052_picture_set_mode(pages->picture, timing, &both, pages->front * height);
	else
		am8052_picture_pan(pages->picture, pages->front * height);
	if (pages->drafted)
		set_drafted(pages, false);
}

static void wait_for_pan(struct am8052_pages *pages)
{
	if (!am8052_picture_is_panning(pages->picture) || drm_crtc_vblank_get(pages->crtc))
		return;
	wait_event_timeout(*drm_crtc_vblank_waitqueue(pages->crtc),
			   !am8052_picture_is_panning(pages->picture), PAN_TIMEOUT);
	drm_crtc_vblank_put(pages->crtc);
}

static void show_draft_after_blank(struct am8052_pages *pages)
{
	drm_vblank_work_schedule(&pages->show_draft, drm_crtc_vblank_count(pages->crtc), true);
}

static void show_draft(struct kthread_work *work)
{
	struct am8052_pages *pages = container_of(work, struct am8052_pages, show_draft.base);

	guard(mutex)(&pages->lock);
	if (!pages->drafted || !pages->fb)
		return;
	if (am8052_picture_is_panning(pages->picture)) {
		show_draft_after_blank(pages);
	} else {
		struct drm_framebuffer layout = { .format = pages->format };
		struct iosys_map data = IOSYS_MAP_INIT_VADDR(pages->draft);

		layout.pitches[0] = pitch_of(pages);
		refresh(pages, !pages->front, &layout, &data, 0, 0);
		turn(pages, NULL);
	}
}

/* Returns which copy a DIRTYFB is to go to. It waits only if there is no memory for a draft. */
static int free_copy(struct am8052_pages *pages)
{
	if (!pages->drafted && !am8052_picture_is_panning(pages->picture))
		return !pages->front;
	if (!pages->draft && am8052_can_spare(copy_bytes(pages)))
		pages->draft = kvmalloc(copy_bytes(pages), AM8052_GFP);
	if (pages->draft)
		return DRAFT;
	wait_for_pan(pages);
	return !pages->front;
}

/* With no @clips, all of @fb has changed. Returns whether it is on the plane, or an error. */
int am8052_pages_dirty(struct am8052_pages *pages, struct drm_framebuffer *fb,
		       const struct drm_clip_rect *clips, unsigned int count)
{
	int copy, ret;

	guard(mutex)(&pages->lock);
	if (fb != pages->fb) {
		pages->missed = true;
		return 0;
	}
	if (!count)
		add_damage(pages, pages->view);
	for (const struct drm_clip_rect *clip = clips; count--; clip++)
		add_damage(pages, (struct drm_rect) { clip->x1, clip->y1, clip->x2, clip->y2 });

	copy = free_copy(pages);
	ret = refresh_from_fb(pages, copy);
	if (ret)
		return ret;

	if (copy != DRAFT) {
		turn(pages, NULL);
	} else if (!pages->drafted) {
		set_drafted(pages, true);
		show_draft_after_blank(pages);
	}
	return 1;
}

static void hold_fb(struct am8052_pages *pages, struct drm_framebuffer *fb)
{
	if (drm_gem_fb_vmap(fb, pages->map, pages->data))
		return;
	drm_framebuffer_get(fb);
	pages->fb = fb;
}

static void forget_fb(struct am8052_pages *pages)
{
	if (!pages->fb)
		return;
	drm_gem_fb_vunmap(pages->fb, pages->map);
	drm_framebuffer_put(pages->fb);
	pages->fb = NULL;
}

/* For a commit, which gives a @timing if the mode or the format is new */
void am8052_pages_update(struct am8052_pages *pages, struct drm_plane_state *old,
			 struct drm_plane_state *new, const struct am8052_timing *timing)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect part;

	/* Or else DIRTYFBs could take the free page first, in one frame after another. */
	scoped_guard(mutex, &pages->lock)
		forget_fb(pages);
	wait_for_pan(pages);

	guard(mutex)(&pages->lock);
	hold_fb(pages, new->fb);
	pages->format = new->fb->format;
	pages->view = DRM_RECT_INIT(new->src.x1 >> 16, new->src.y1 >> 16,
				    drm_rect_width(&new->dst), drm_rect_height(&new->dst));
	if (timing || pages->missed) {
		for (int copy = 0; copy < COPIES; copy++)
			clear(&pages->stale[copy]);
		add_damage(pages, pages->view);
		pages->missed = false;
	}
	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &part)
		add_damage(pages, part);

	if (!pages->fb || refresh_from_fb(pages, !pages->front)) {
		/* The old dots may be another user's. */
		memset(dots_of(pages, !pages->front), 0, copy_bytes(pages));
		add_damage(pages, pages->view);
	}
	turn(pages, timing);
}

/* Call this before vertical blanks are turned off. Only a commit touches the pages again. */
void am8052_pages_stop(struct am8052_pages *pages)
{
	scoped_guard(mutex, &pages->lock) {
		forget_fb(pages);
		set_drafted(pages, false);
		kvfree(pages->draft);
		pages->draft = NULL;
	}
	drm_vblank_work_cancel_sync(&pages->show_draft);
}

/* The device must have its vertical blanks already. */
struct am8052_pages *am8052_pages_create(struct drm_crtc *crtc, struct am8052_picture *picture)
{
	struct am8052_pages *pages = drmm_kzalloc(crtc->dev, sizeof(*pages), GFP_KERNEL);

	if (pages) {
		pages->crtc = crtc;
		pages->picture = picture;
		mutex_init(&pages->lock);
		drm_vblank_work_init(&pages->show_draft, crtc, show_draft);
	}
	return pages;
}
