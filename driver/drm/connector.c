// SPDX-License-Identifier: GPL-2.0
/* The connector. Its EDID describes a monitor of the size of the host's display. */
#include <drm/drm_edid.h>
#include <drm/drm_encoder.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "kms.h"

#define DEFAULT_WIDTH	1024
#define DEFAULT_HEIGHT	768
#define MIN_WIDTH	640
#define MIN_HEIGHT	400
#define RATE		60
#define DOTS_PER_INCH	96

struct am8052_connector {
	struct drm_connector base;
	struct am8052_source listener;	/* never offered: it only gets the core's news */
	struct work_struct resized;
};

static const struct edid edid_template = {
	.header = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 },
	.mfg_id = { 0x31, 0xd8 },	/* LNX */
	.prod_code = { 0x52, 0x80 },
	.mfg_week = 0xff,		/* the year is the model's */
	.mfg_year = 2006 - 1990,	/* the first of EDID 1.4 */
	.version = 1,
	.revision = 4,
	.input = DRM_EDID_INPUT_DIGITAL | DRM_EDID_DIGITAL_DEPTH_8,
	.gamma = 220 - 100,
	.features = DRM_EDID_FEATURE_PREFERRED_TIMING | DRM_EDID_FEATURE_STANDARD_COLOR,
	/* sRGB */
	.red_green_lo = 0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54,
	.standard_timings = { [0 ... 7] = { 1, 1 } },	/* unused */
	.detailed_timings = {
		[1].data.other_data = { .type = EDID_DETAIL_MONITOR_NAME,
					.data.str.str = { 'A', 'm', '8', '0', '5', '2', '\n',
							  ' ', ' ', ' ', ' ', ' ', ' ' } },
		[2 ... 3].data.other_data.type = 0x10,	/* unused */
	},
};

/* A mode of that size, with margins that the chip's registers can hold */
static struct drm_display_mode *mode_for(struct drm_device *drm, struct am8052_size display)
{
	/* An odd width would make a clock of each dot, and a line too long for the chip. */
	int width = clamp_t(int, display.width, MIN_WIDTH, AM8052_FB_MAX_WIDTH) & ~1;
	int height = clamp_t(int, display.height, MIN_HEIGHT, AM8052_FB_MAX_HEIGHT);
	int htotal = width + 80, vtotal = height + 32;
	struct drm_display_mode own = {
		DRM_MODE("", 0, htotal * vtotal * RATE / 1000, width, width + 8, width + 40, htotal,
			 0, height, height + 8, height + 16, vtotal, 0, DRM_MODE_FLAG_PHSYNC)
	};

	return drm_mode_duplicate(drm, &own);
}

/* The syncs of our preferred modes are short, and need only the low bits of their fields. */
static void describe(struct edid *edid, const struct drm_display_mode *mode)
{
	int width = mode->hdisplay, hblank = mode->htotal - width;
	int height = mode->vdisplay, vblank = mode->vtotal - height;
	int width_mm = DRM_MODE_RES_MM(width, DOTS_PER_INCH);
	int height_mm = DRM_MODE_RES_MM(height, DOTS_PER_INCH);
	int lower = mode->vsync_start - height, vsync = mode->vsync_end - mode->vsync_start;

	*edid = edid_template;
	edid->width_cm = DIV_ROUND_CLOSEST(width_mm, 10);
	edid->height_cm = DIV_ROUND_CLOSEST(height_mm, 10);
	edid->detailed_timings[0].pixel_clock = cpu_to_le16(DIV_ROUND_UP(mode->clock, 10));
	edid->detailed_timings[0].data.pixel_data = (struct detailed_pixel_timing) {
		.hactive_lo = width,
		.hblank_lo = hblank,
		.hactive_hblank_hi = width >> 8 << 4 | hblank >> 8,
		.vactive_lo = height,
		.vblank_lo = vblank,
		.vactive_vblank_hi = height >> 8 << 4 | vblank >> 8,
		.hsync_offset_lo = mode->hsync_start - width,
		.hsync_pulse_width_lo = mode->hsync_end - mode->hsync_start,
		.vsync_offset_pulse_width_lo = lower << 4 | vsync,
		.width_mm_lo = width_mm,
		.height_mm_lo = height_mm,
		.width_height_mm_hi = width_mm >> 8 << 4 | height_mm >> 8,
		.misc = DRM_EDID_PT_SEPARATE_SYNC |
			(mode->flags & DRM_MODE_FLAG_PHSYNC ? DRM_EDID_PT_HSYNC_POSITIVE : 0) |
			(mode->flags & DRM_MODE_FLAG_PVSYNC ? DRM_EDID_PT_VSYNC_POSITIVE : 0),
	};
	for (int i = 0; i < offsetof(struct edid, checksum); i++)
		edid->checksum -= ((u8 *)edid)[i];
}

static int get_modes(struct drm_connector *base)
{
	struct am8052_core *core = container_of(base, struct am8052_connector, base)->listener.core;
	struct drm_display_mode *preferred;
	struct am8052_size display;
	struct edid edid;

	scoped_guard(am8052, core)
		display = am8052_display_size(core);
	if (display.width)
		preferred = mode_for(base->dev, display);
	else
		preferred = drm_mode_find_dmt(base->dev, DEFAULT_WIDTH, DEFAULT_HEIGHT, RATE,
					      false);
	if (!preferred)
		return 0;
	describe(&edid, preferred);
	drm_mode_destroy(base->dev, preferred);

	drm_connector_update_edid_property(base, &edid);
	return drm_add_edid_modes(base, &edid) +
	       drm_add_modes_noedid(base, AM8052_FB_MAX_WIDTH, AM8052_FB_MAX_HEIGHT);
}

static const struct drm_connector_helper_funcs helper_funcs = {
	.get_modes = get_modes,
};

static const struct drm_connector_funcs funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* Neither plymouth nor a reader of sysfs probes, since fbdev emulation does in other drivers. */
static void probe(struct drm_connector *base)
{
	guard(mutex)(&base->dev->mode_config.mutex);
	drm_helper_probe_single_connector_modes(base, 0, 0);
}

static void resized(struct work_struct *work)
{
	struct drm_connector *base = &container_of(work, struct am8052_connector, resized)->base;

	probe(base);
	if (base->dev->registered)
		drm_kms_helper_hotplug_event(base->dev);
}

static void notice(struct am8052_source *source, const struct am8052_news *news)
{
	if (news->kind == AM8052_NEWS_DISPLAY)
		queue_work(system_freezable_wq,
			   &container_of(source, struct am8052_connector, listener)->resized);
}

void am8052_connector_start(struct am8052_connector *connector, struct am8052_core *core)
{
	scoped_guard(am8052, core)
		am8052_source_add(&connector->listener, core);
	probe(&connector->base);
}

void am8052_connector_stop(struct am8052_connector *connector)
{
	scoped_guard(am8052, connector->listener.core)
		am8052_source_remove(&connector->listener);
	cancel_work_sync(&connector->resized);
}

struct am8052_connector *am8052_connector_create(struct drm_crtc *crtc)
{
	struct drm_device *drm = crtc->dev;
	struct am8052_connector *connector = drmm_kzalloc(drm, sizeof(*connector), GFP_KERNEL);
	struct drm_encoder *encoder;
	int ret;

	if (!connector)
		return ERR_PTR(-ENOMEM);
	connector->listener.notice = notice;
	INIT_WORK(&connector->resized, resized);

	encoder = drmm_plain_encoder_alloc(drm, NULL, DRM_MODE_ENCODER_VIRTUAL, NULL);
	if (IS_ERR(encoder))
		return ERR_CAST(encoder);
	encoder->possible_crtcs = drm_crtc_mask(crtc);

	ret = drmm_connector_init(drm, &connector->base, &funcs, DRM_MODE_CONNECTOR_VIRTUAL, NULL);
	if (ret)
		return ERR_PTR(ret);
	drm_connector_helper_add(&connector->base, &helper_funcs);
	drm_connector_attach_edid_property(&connector->base);
	ret = drm_connector_attach_encoder(&connector->base, encoder);
	return ret ? ERR_PTR(ret) : connector;
}
