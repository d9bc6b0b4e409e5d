// SPDX-License-Identifier: GPL-2.0
/* What Linux's virtual terminals pass on to the driver */
#include <linux/kd.h>
#include <linux/tiocl.h>
#include <linux/vt.h>
#include <signal.h>

#include "abuse.h"

/* A board's terminal takes the same requests. */
static int any_vt(void)
{
	return below(4) ? any_file("/dev/tty", 4) : any_file("/dev/ttyCRT", 2);
}

static int switch_vt(void)
{
	return error_of(ioctl(any_vt(), VT_ACTIVATE, ONE_OF(1, 2, 3, 4, 12, 12, 13)));
}

/* Both locks last only for one attempt to switch, or the other workers would starve. */
static int lock_switching(void)
{
	int fd = any_vt(), ret = error_of(ioctl(fd, VT_LOCKSWITCH, 0));

	ioctl(fd, VT_ACTIVATE, 12);
	usleep(below(20000));
	return error_of(ioctl(fd, VT_UNLOCKSWITCH, 0)) ?: ret;
}

static int guard_vt(void)
{
	int fd = open("/dev/tty0", O_RDWR | O_NOCTTY), ret;

	ret = error_of(ioctl(fd, VT_SETMODE, &(struct vt_mode) { VT_PROCESS, 0, SIGALRM }));
	ioctl(fd, VT_ACTIVATE, ONE_OF(1, 12, 13));
	usleep(below(20000));
	ioctl(fd, VT_RELDISP, below(2));
	ioctl(fd, VT_SETMODE, &(struct vt_mode) { VT_AUTO });
	close(fd);
	return ret;
}

static int free_vts(void)
{
	return error_of(ioctl(any_vt(), VT_DISALLOCATE, 0));
}

static int set_keyboard_mode(void)
{
	return error_of(ioctl(any_vt(), KDSKBMODE, ONE_OF(K_RAW, K_MEDIUMRAW, K_OFF, K_XLATE, K_UNICODE)));
}

static int resize_vts(void)
{
	return try_ioctl(any_vt(), VT_RESIZE, &(struct vt_sizes) { below(140), below(140) });
}

static int resize_one_vt(void)
{
	return try_ioctl(any_vt(), TIOCSWINSZ, &(struct winsize) { below(140), below(140) });
}

static int change_vt_font(void)
{
	static unsigned char dots[512 * 32 * 4];
	struct console_font_op op = {
		ONE_OF(KD_FONT_OP_SET, KD_FONT_OP_SET, KD_FONT_OP_GET), 0, usually_below(20),
		usually_below(33), ONE_OF(256, 256, 512, 512, 100), dots,
	};

	scramble(dots, 1024);
	return try_ioctl(any_vt(), KDFONTOP, &op);
}

static int set_graphics_mode(void)
{
	return error_of(ioctl(any_vt(), KDSETMODE, below(4) ? KD_TEXT : KD_GRAPHICS));
}

static int blank_vt(void)
{
	return try_ioctl(any_vt(), TIOCLINUX, &(char) { below(3) ? TIOCL_UNBLANKSCREEN : TIOCL_BLANKSCREEN });
}

static int set_vt_palette(void)
{
	unsigned char palette[16 * 3];

	scramble(palette, sizeof(palette));
	return try_ioctl(any_vt(), PIO_CMAP, palette);
}

const struct action vt_actions[] = {
	ACTION(switch_vt), ACTION(resize_vts), ACTION(resize_one_vt), ACTION(change_vt_font),
	ACTION(set_graphics_mode), ACTION(blank_vt), ACTION(set_vt_palette), ACTION(lock_switching),
	ACTION(guard_vt), ACTION(free_vts), ACTION(set_keyboard_mode), { }
};
