// SPDX-License-Identifier: GPL-2.0
/* Once any agent runs, SPICE sends the mouse to it and no longer to the machine's tablet. */
#include <err.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "agent.h"

#define STEPS		32768

#define SPICE_LEFT	(1 << 1)
#define SPICE_MIDDLE	(1 << 2)
#define SPICE_RIGHT	(1 << 3)
#define SPICE_UP	(1 << 4)
#define SPICE_DOWN	(1 << 5)

static int create_tablet(void)
{
	int fd = open("/dev/uinput", O_WRONLY | O_NONBLOCK);

	ioctl(fd, UI_SET_EVBIT, EV_KEY);
	for (int button = BTN_LEFT; button <= BTN_MIDDLE; button++)
		ioctl(fd, UI_SET_KEYBIT, button);
	ioctl(fd, UI_SET_EVBIT, EV_REL);
	ioctl(fd, UI_SET_RELBIT, REL_WHEEL);
	ioctl(fd, UI_SET_EVBIT, EV_ABS);
	for (int axis = ABS_X; axis <= ABS_Y; axis++)
		ioctl(fd, UI_ABS_SETUP, &(struct uinput_abs_setup) { axis, { .maximum = STEPS - 1 } });
	ioctl(fd, UI_DEV_SETUP, &(struct uinput_setup) { { BUS_VIRTUAL }, "am8052-agent tablet" });
	if (ioctl(fd, UI_DEV_CREATE))
		tell_user("SPICE's mouse needs /dev/uinput, or -spice agent-mouse=off");
	return fd;
}

/* The middle of the pixel */
static int place(uint32_t pixel, uint32_t size)
{
	return MIN((2ULL * pixel + 1) * STEPS / (2 * size), STEPS - 1);
}

void tablet_move(int driver, const struct message *message)
{
	static uint32_t last_buttons;
	static int tablet;
	uint32_t buttons = message_word(message, 2), pressed = buttons & ~last_buttons;
	struct am8052_picture_size size = { 1, 1 };

	ioctl(driver, AM8052_GET_PICTURE_SIZE, &size);
	const struct input_event events[] = {
		{ .type = EV_ABS, ABS_X, place(message_word(message, 0), size.width) },
		{ .type = EV_ABS, ABS_Y, place(message_word(message, 1), size.height) },
		{ .type = EV_KEY, BTN_LEFT, !!(buttons & SPICE_LEFT) },
		{ .type = EV_KEY, BTN_MIDDLE, !!(buttons & SPICE_MIDDLE) },
		{ .type = EV_KEY, BTN_RIGHT, !!(buttons & SPICE_RIGHT) },
		{ .type = EV_REL, REL_WHEEL, !!(pressed & SPICE_UP) - !!(pressed & SPICE_DOWN) },
		{ .type = EV_SYN, SYN_REPORT },
	};

	tablet = tablet ?: create_tablet();
	if (tablet > 0 && write(tablet, events, sizeof(events)) < 0)
		warn("/dev/uinput");
	last_buttons = buttons;
}
