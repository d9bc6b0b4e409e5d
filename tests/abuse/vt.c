// SPDX-License-Identifier: GPL-2.0
/* What Linux's virtual terminals pass on to the driver */
#include <linux/kd.h>
#include <linux/tiocl.h>
#include <linux/vt.h>

#include "abuse.h"

static int any_vt(void)
{
	return any_file("/dev/tty", 4);
}

static int switch_vt(void)
{
	return error_of(ioctl(any_vt(), VT_ACTIVATE, 1 + below(4)));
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
	ACTION(set_graphics_mode), ACTION(blank_vt), ACTION(set_vt_palette), { }
};
