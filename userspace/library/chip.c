// SPDX-License-Identifier: GPL-2.0
/* The chip's file: its memories, its requests and the registers */
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "internal.h"

enum { WINDOW, VIDEO_RAM, PIXELS, MEMORIES };

static struct {
	off_t offset;
	size_t size;
	void *start;
} memories[MEMORIES] = {
	[WINDOW] = { AM8052_MAP_WINDOW, AM8052_WINDOW_SIZE },
	[VIDEO_RAM] = { AM8052_MAP_VIDEO_RAM, AM8052_VIDEO_RAM_SIZE },
	[PIXELS] = { AM8052_MAP_PIXELS, AM8052_PIXELS_SIZE },
};

static int chip = -1;
static uint32_t asked[2];

static const char *explain(int error)
{
	switch (error) {
	case ENOENT:
	case ENODEV:
		return "it is not there (is am8052.ko loaded, and the board there?)";
	case EACCES:
	case EPERM:
		return "it is for root, and whoever is logged in on the terminal";
	case ENOTTY:
		return "it is not an Am8052 terminal, or its driver is older than this library";
	case EOPNOTSUPP:
		return "the board is too old: upgrade am8052-qemu on the host, and restart the guest";
	case EBUSY:
		return "another program has the chip";
	case EBADF:
		return "am8052_open() has not succeeded";
	case EAGAIN:
		return "the queue of soft pointers is full";
	case EIO:
		return "the terminal's user has logged out, or the board has gone";
	default:
		return strerror(error);
	}
}

int am8052_fail_with(int error)
{
	return am8052_fail(error, "%s", explain(error));
}

int am8052_chip_open(const char *terminal)
{
	int tty = open(terminal, O_RDWR | O_NOCTTY | O_CLOEXEC), error;

	if (tty < 0)
		return am8052_fail(errno, "cannot open %s: %s", terminal, explain(errno));
	chip = ioctl(tty, AM8052_OPEN_CHIP, &(uint32_t){ 0 });
	error = errno;
	close(tty);
	if (chip < 0)
		return am8052_fail(error, "cannot use %s: %s", terminal, explain(error));

	for (int i = 0; i < MEMORIES; i++) {
		void *start = mmap(NULL, memories[i].size, PROT_READ | PROT_WRITE, MAP_SHARED, chip,
				   memories[i].offset);

		if (start == MAP_FAILED)
			return am8052_fail(errno, "cannot map the chip's memory: %s", explain(errno));
		memories[i].start = start;
	}
	return 0;
}

void am8052_chip_close(void)
{
	for (int i = 0; i < MEMORIES; i++) {
		if (memories[i].start)
			munmap(memories[i].start, memories[i].size);
		memories[i].start = NULL;
	}
	if (chip >= 0)
		close(chip);
	chip = -1;
	memset(asked, 0, sizeof(asked));
}

int am8052_chip_fd(void)
{
	return chip;
}

uint8_t *am8052_chip_window(void)
{
	return memories[WINDOW].start;
}

static void *get_memory(int which)
{
	if (!memories[which].start)
		am8052_fail_with(EBADF);
	return memories[which].start;
}

struct am8052_video_ram *am8052_get_video_ram(void)
{
	return get_memory(VIDEO_RAM);
}

void *am8052_get_pixels(void)
{
	return get_memory(PIXELS);
}

int am8052_request(unsigned long request, const void *argument)
{
	struct am8052_reason reason;
	int error;

	if (!TEMP_FAILURE_RETRY(ioctl(chip, request, argument)))
		return 0;
	error = errno;
	if (error == EINVAL && !ioctl(chip, AM8052_GET_REASON, &reason))
		return am8052_fail(error, "%s", reason.text);
	return am8052_fail_with(error);
}

int am8052_ask_for_events(enum asker asker, uint32_t events)
{
	uint32_t both = events | asked[!asker];

	if (events != asked[asker] && am8052_request(AM8052_SET_EVENTS, &both))
		return -1;
	asked[asker] = events;
	return 0;
}

int am8052_get_status(struct am8052_status *status)
{
	return am8052_request(AM8052_GET_STATUS, status);
}

int am8052_get_registers(struct am8052_registers *registers)
{
	return am8052_request(AM8052_GET_REGISTERS, registers);
}

int am8052_set_registers(const struct am8052_registers *registers)
{
	return am8052_request(AM8052_SET_REGISTERS, registers);
}

int am8052_set_register(int number, uint16_t value)
{
	struct am8052_registers registers;

	if (number < 0 || number >= AM8052_CHIP_REGISTERS)
		return am8052_fail(EINVAL, "the chip has no register %d", number);
	if (am8052_get_registers(&registers))
		return -1;
	registers.chip[number] = value;
	return am8052_set_registers(&registers);
}

/* This has no use for am8052_request(), which formats text and so is not safe in a handler. */
bool am8052_run_display(bool on)
{
	struct am8052_registers registers;
	bool was_on;

	if (ioctl(chip, AM8052_GET_REGISTERS, &registers))
		return false;
	was_on = registers.chip[AM8052_MODE1] & AM8052_DE;
	registers.chip[AM8052_MODE1] ^= was_on != on ? AM8052_DE : 0;
	ioctl(chip, AM8052_SET_REGISTERS, &registers);
	return was_on;
}

int am8052_set_raster(int width, int height)
{
	/* The margins are those of a VGA: in clocks of 8 dots, and in scan lines. */
	const int left = 17, right = 3, sync = 2, top = 35, bottom = 12;
	int clocks = left + width / 8 + right, lines = sync + top + height + bottom;
	struct am8052_registers r;

	if (width < 8 || width > 2560 || width % 8 || height < 1 || height > 2048)
		return am8052_fail(EINVAL, "a raster of %dx%d: it can have up to 2560x2048 dots, and a width that is a multiple of 8",
				   width, height);
	if (am8052_get_registers(&r))
		return -1;
	r.chip[AM8052_MODE1] &= ~AM8052_INTERLACE;
	r.chip[AM8052_HSD] = left;
	r.chip[AM8052_HTD] = left + width / 8;
	r.chip[AM8052_HTC] = clocks - 1;
	r.chip[AM8052_VSYNC] = (top - 1) << 6 | (sync - 1);
	r.chip[AM8052_VAL] = top - 1 + height;
	r.chip[AM8052_VTOT] = lines - sync - 1;
	r.clk1_dots = r.clk2_dots = 8;
	r.dot_khz = (60ULL * 8 * clocks * lines + 500) / 1000;
	return am8052_set_registers(&r);
}
