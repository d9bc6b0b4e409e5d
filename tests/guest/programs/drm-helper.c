// SPDX-License-Identifier: GPL-2.0
/*
 * usage: drm-helper ORDERS ANSWERS
 *
 * A DRM program that takes one order at a time from a FIFO, and answers each with a number, which
 * is -errno for a failure. N is one of its buffers, which begin with the bytes of /share/grain.
 *
 *   make N WIDTH HEIGHT BPP      fill N BYTE X Y WIDTH HEIGHT     damage N X Y WIDTH HEIGHT
 *   show N WIDTH HEIGHT X Y      invent N WIDTH HEIGHT RATE       flip N (gives the frame's number)
 *   dpms LEVEL    drop    take    blink COUNT BUFFERS             speckle COUNT
 *   hasty N (gives 1 if the flip was over when its request returned)
 *   listen        hotplug (waits for one since "listen")
 *
 * These add lines to /tmp/blanks, with the number of a vertical blank, its time and the time now:
 *
 *   last          watch COUNT
 */
#include <err.h>
#include <fcntl.h>
#include <linux/netlink.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "kms.h"

static struct card card;
static struct buffer buffers[4];
static int uevents;

static int make(struct buffer *buffer, int width, int height, int bpp)
{
	int grain = open("/share/grain", O_RDONLY);

	if (make_buffer(card.fd, buffer, width, height, bpp))
		return -1;
	for (ssize_t at = 0, got = 1; got > 0; at += got)
		got = pread(grain, buffer->map + at, buffer->size - at, 0);
	return close(grain);
}

static int fill(struct buffer *buffer, int byte, int x, int y, int width, int height)
{
	while (height--)
		memset(buffer->map + (y + height) * buffer->pitch + 4 * x, byte, 4 * width);
	return 0;
}

static int show(struct buffer *buffer, int width, int height, int x, int y)
{
	if (learn_card(&card, card.fd))
		return -1;
	for (unsigned int i = 0; i < card.mode_count; i++)
		if (card.modes[i].hdisplay == width && card.modes[i].vdisplay == height)
			return set_crtc(&card, buffer->id, &card.modes[i], x, y);
	errno = ENOENT;
	return -1;
}

/* A mode of the program's own, with small margins */
static int invent(struct buffer *buffer, int width, int height, int rate)
{
	return set_crtc(&card, buffer->id, &(struct drm_mode_modeinfo) {
		(width + 9) * (height + 9) * rate / 1000, width, width + 3, width + 6, width + 9, 0,
		height, height + 3, height + 6, height + 9
	}, 0, 0);
}

static int flip(struct buffer *buffer)
{
	struct drm_event_vblank event;

	if (start_flip(&card, buffer->id) || read(card.fd, &event, sizeof(event)) < 0)
		return -1;
	return event.sequence;
}

/*
 * As fast as the driver allows: black and white by turns in two buffers, or each grey in one. That
 * gets only its left half drawn, so that most of the time goes to the driver's copy.
 */
static int blink(int count, int buffer_count)
{
	for (int n = 1; n <= count; n++) {
		struct buffer *buffer = &buffers[n % buffer_count];

		if (buffer_count == 2)
			memset(buffer->map, n % 2 ? 0xff : 0, buffer->size);
		else
			fill(buffer, n, 0, 0, 320, 480);
		if (buffer_count == 2 ? flip(buffer) < 0 :
		    report_damage(&card, buffer->id, (struct drm_clip_rect) { 0, 0, 1920, 1080 }))
			return -1;
	}
	return 0;
}

/* White squares all over buffer 0, which is 640x480, with a DIRTYFB for each */
static int speckle(int count)
{
	for (int n = 0; n < count; n++) {
		int x = n * 97 % 637, y = n * 61 % 477;

		fill(buffers, 0xff, x, y, 3, 3);
		if (report_damage(&card, buffers->id, (struct drm_clip_rect) { x, y, x + 3, y + 3 }))
			return -1;
	}
	return 0;
}

static int event_has_come(void)
{
	return poll(&(struct pollfd) { card.fd, POLLIN }, 1, 0);
}

/* It begins as a frame does, and so has a whole one in which to return. */
static int hasty(struct buffer *buffer)
{
	union drm_wait_vblank next = { .request = { _DRM_VBLANK_RELATIVE, 1 } };
	struct drm_event_vblank event;
	int over;

	if (ioctl(card.fd, DRM_IOCTL_WAIT_VBLANK, &next) || start_flip(&card, buffer->id))
		return -1;
	over = event_has_come();
	return read(card.fd, &event, sizeof(event)) < 0 ? -1 : over;
}

static int note_blank(unsigned long long number, long long ns)
{
	FILE *blanks = fopen("/tmp/blanks", "a");
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	fprintf(blanks, "%llu %lld %lld\n", number, ns, now.tv_sec * 1000000000LL + now.tv_nsec);
	return fclose(blanks);
}

static int last_blank(void)
{
	struct drm_crtc_get_sequence last = { card.crtc };

	return ioctl(card.fd, DRM_IOCTL_CRTC_GET_SEQUENCE, &last) ?: note_blank(last.sequence, last.sequence_ns);
}

/* Takes the events of so many vertical blanks, and sends DIRTYFBs all the while. */
static int watch(int count)
{
	struct drm_event_crtc_sequence event;

	while (count--) {
		struct drm_crtc_queue_sequence next = { card.crtc, DRM_CRTC_SEQUENCE_RELATIVE, 1 };

		if (ioctl(card.fd, DRM_IOCTL_CRTC_QUEUE_SEQUENCE, &next))
			return -1;
		while (!event_has_come())
			if (speckle(1))
				return -1;
		if (read(card.fd, &event, sizeof(event)) < 0 || note_blank(event.sequence, event.time_ns))
			return -1;
	}
	return 0;
}

static int listen_to_kernel(void)
{
	struct sockaddr_nl kernel = { AF_NETLINK, .nl_groups = 1 };

	uevents = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	return bind(uevents, (struct sockaddr *)&kernel, sizeof(kernel));
}

static int wait_for_hotplug(void)
{
	char event[4096];
	ssize_t size;

	while ((size = read(uevents, event, sizeof(event))) > 0)
		if (strstr(event, "/drm/card0") && memmem(event, size, "HOTPLUG=1", 9))
			return 0;
	return -1;
}

static int obey(const char *verb, const int *n)
{
	struct buffer *buffer = &buffers[n[0] & 3];

	if (!strcmp(verb, "make"))
		return make(buffer, n[1], n[2], n[3]);
	if (!strcmp(verb, "fill"))
		return fill(buffer, n[1], n[2], n[3], n[4], n[5]);
	if (!strcmp(verb, "damage"))
		return report_damage(&card, buffer->id, (struct drm_clip_rect) { n[1], n[2], n[1] + n[3], n[2] + n[4] });
	if (!strcmp(verb, "show"))
		return show(buffer, n[1], n[2], n[3], n[4]);
	if (!strcmp(verb, "invent"))
		return invent(buffer, n[1], n[2], n[3]);
	if (!strcmp(verb, "flip"))
		return flip(buffer);
	if (!strcmp(verb, "blink"))
		return blink(n[0], n[1]);
	if (!strcmp(verb, "speckle"))
		return speckle(n[0]);
	if (!strcmp(verb, "hasty"))
		return hasty(buffer);
	if (!strcmp(verb, "last"))
		return last_blank();
	if (!strcmp(verb, "watch"))
		return watch(n[0]);
	if (!strcmp(verb, "listen"))
		return listen_to_kernel();
	if (!strcmp(verb, "hotplug"))
		return wait_for_hotplug();
	if (!strcmp(verb, "dpms"))
		return set_dpms(&card, n[0]);
	if (!strcmp(verb, "drop"))
		return ioctl(card.fd, DRM_IOCTL_DROP_MASTER, 0);
	if (!strcmp(verb, "take"))
		return ioctl(card.fd, DRM_IOCTL_SET_MASTER, 0);
	errx(2, "see the usage in the source");
}

int main(int argc, char **argv)
{
	FILE *orders = argc == 3 ? fopen(argv[1], "r+") : NULL;
	int answers = orders ? open(argv[2], O_RDWR) : -1;
	char line[100], verb[20];
	int n[6] = { }, result;

	if (answers < 0 || learn_card(&card, open("/dev/dri/card0", O_RDWR)))
		err(1, "cannot start");
	dprintf(answers, "%d\n", getpid());
	while (fgets(line, sizeof(line), orders) &&
	       sscanf(line, "%19s %d %d %d %d %d %d", verb, n, n + 1, n + 2, n + 3, n + 4, n + 5) > 0) {
		result = obey(verb, n);
		dprintf(answers, "%d\n", result < 0 ? -errno : result);
	}
	return 0;
}
