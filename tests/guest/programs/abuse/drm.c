// SPDX-License-Identifier: GPL-2.0
/* The DRM devices. Two workers do this, and so take the display from each other. */
#include "abuse.h"
#include "../kms.h"

static struct card card = { -1 };
static struct buffer buffers[3];

static uint32_t any_buffer(void)
{
	return buffers[below(ARRAY_SIZE(buffers))].id;
}

/* A mapping keeps its file open. */
static void drop_buffer(struct buffer *buffer)
{
	munmap(buffer->map, buffer->size);
	ioctl(card.fd, DRM_IOCTL_MODE_RMFB, &buffer->id);
	*buffer = (struct buffer) { };
}

static int new_buffer(struct buffer *buffer)
{
	drop_buffer(buffer);
	return error_of(make_buffer(card.fd, buffer, 100, 100, below(4) ? 32 : 16));
}

/* A board that comes back while its old device is open gets a higher number. */
static int open_card(void)
{
	char path[32];
	int ret;

	if (card.mode_count && below(4) && !learn_card(&card, card.fd))
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(buffers); i++)
		drop_buffer(&buffers[i]);
	close(card.fd);
	card = (struct card) { -1 };
	for (int tries = 0; tries < 20 && card.fd < 0; tries++) {
		snprintf(path, sizeof(path), "/dev/dri/card%u", below(4));
		card.fd = open(path, O_RDWR | O_NONBLOCK);
	}
	ret = error_of(learn_card(&card, card.fd));
	for (size_t i = 0; i < ARRAY_SIZE(buffers) && !ret; i++)
		ret = new_buffer(&buffers[i]);
	return ret;
}

static int replace_buffer(void)
{
	return new_buffer(&buffers[below(ARRAY_SIZE(buffers))]);
}

static int change_master(void)
{
	return error_of(ioctl(card.fd, below(3) ? DRM_IOCTL_SET_MASTER : DRM_IOCTL_DROP_MASTER, 0));
}

static int set_drm_mode(void)
{
	struct drm_mode_modeinfo mode = { .hdisplay = 1 + usually_below(90), .vdisplay = 1 + usually_below(90) };

	mode.hsync_start = mode.hdisplay + usually_below(100);
	mode.hsync_end = mode.hsync_start + usually_below(300);
	mode.htotal = mode.hsync_end + usually_below(300);
	mode.vsync_start = mode.vdisplay + usually_below(100);
	mode.vsync_end = mode.vsync_start + usually_below(100);
	mode.vtotal = mode.vsync_end + usually_below(100);
	mode.clock = 1ULL * mode.htotal * mode.vtotal * usually_below(240) / 1000;
	return error_of(set_crtc(&card, any_buffer(), &mode, usually_below(10), usually_below(10)));
}

static int flip_page(void)
{
	char events[1000];

	while (read(card.fd, events, sizeof(events)) > 0)
		;
	return error_of(start_flip(&card, any_buffer()));
}

static int damage(void)
{
	struct drm_clip_rect part = { usually_below(50), usually_below(50), 50 + usually_below(60), 50 + below(60) };

	return error_of(report_damage(&card, any_buffer(), part));
}

static int dpms(void)
{
	return error_of(set_dpms(&card, below(2) * usually_below(4)));
}

static int wait_for_vblank(void)
{
	return try_ioctl(card.fd, DRM_IOCTL_WAIT_VBLANK, &(union drm_wait_vblank) {
		.request = { _DRM_VBLANK_RELATIVE | ONE_OF(0, _DRM_VBLANK_EVENT), usually_below(3) }
	});
}

const struct action drm_actions[] = {
	ACTION(open_card), ACTION(change_master), ACTION(set_drm_mode), ACTION(flip_page), ACTION(damage),
	ACTION(dpms), ACTION(wait_for_vblank), ACTION(replace_buffer), { }
};
