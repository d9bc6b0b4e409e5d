/* SPDX-License-Identifier: GPL-2.0 */
/* The DRM requests that drm-helper and abuse share. Each returns -1 and sets errno if it fails. */
#ifndef KMS_H
#define KMS_H

#include <errno.h>
#include <libdrm/drm.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

struct card {
	int fd;
	uint32_t crtc, connector, mode_count;
	struct drm_mode_modeinfo modes[64];
};

struct buffer {
	uint32_t id, pitch;
	size_t size;
	char *map;
};

static inline int learn_card(struct card *card, int fd)
{
	struct drm_mode_card_res parts = {
		.crtc_id_ptr = (uintptr_t)&card->crtc, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&card->connector, .count_connectors = 1,
	};
	struct drm_mode_get_connector connector = { };

	card->fd = fd;
	if (ioctl(fd, DRM_IOCTL_MODE_GETRESOURCES, &parts))
		return -1;
	/* Asking for no modes makes the connector look for them. */
	connector.connector_id = card->connector;
	if (ioctl(fd, DRM_IOCTL_MODE_GETCONNECTOR, &connector))
		return -1;
	connector = (struct drm_mode_get_connector) {
		.connector_id = card->connector, .modes_ptr = (uintptr_t)card->modes, .count_modes = 64,
	};
	if (ioctl(fd, DRM_IOCTL_MODE_GETCONNECTOR, &connector))
		return -1;
	card->mode_count = connector.count_modes;
	return 0;
}

static inline int make_buffer(int fd, struct buffer *buffer, int width, int height, int bpp)
{
	struct drm_mode_create_dumb dumb = { .width = width, .height = height, .bpp = bpp };
	struct drm_mode_map_dumb place = { };
	struct drm_mode_fb_cmd fb;
	char *map;

	if (ioctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		return -1;
	place.handle = dumb.handle;
	fb = (struct drm_mode_fb_cmd) { 0, width, height, dumb.pitch, bpp, bpp == 32 ? 24 : 16, dumb.handle };
	if (ioctl(fd, DRM_IOCTL_MODE_ADDFB, &fb) || ioctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &place))
		return -1;
	map = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, place.offset);
	if (map == MAP_FAILED)
		return -1;
	*buffer = (struct buffer) { fb.fb_id, dumb.pitch, dumb.size, map };
	return ioctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB, &dumb.handle);
}

static inline int set_crtc(struct card *card, uint32_t fb, const struct drm_mode_modeinfo *mode, int x, int y)
{
	return ioctl(card->fd, DRM_IOCTL_MODE_SETCRTC, &(struct drm_mode_crtc) {
		.set_connectors_ptr = (uintptr_t)&card->connector, .count_connectors = 1, .crtc_id = card->crtc,
		.fb_id = fb, .x = x, .y = y, .mode_valid = 1, .mode = *mode,
	});
}

static inline int start_flip(struct card *card, uint32_t fb)
{
	return ioctl(card->fd, DRM_IOCTL_MODE_PAGE_FLIP,
		     &(struct drm_mode_crtc_page_flip) { card->crtc, fb, DRM_MODE_PAGE_FLIP_EVENT });
}

static inline int report_damage(struct card *card, uint32_t fb, struct drm_clip_rect part)
{
	return ioctl(card->fd, DRM_IOCTL_MODE_DIRTYFB, &(struct drm_mode_fb_dirty_cmd) {
		.fb_id = fb, .num_clips = 1, .clips_ptr = (uintptr_t)&part,
	});
}

/* DPMS is the second property that DRM makes. */
static inline int set_dpms(struct card *card, int level)
{
	return ioctl(card->fd, DRM_IOCTL_MODE_SETPROPERTY,
		     &(struct drm_mode_connector_set_property) { level, 2, card->connector });
}

#endif
