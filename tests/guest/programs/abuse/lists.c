// SPDX-License-Identifier: GPL-2.0
/* The file that gives a program the chip */
#include <poll.h>
#include <setjmp.h>
#include <signal.h>

#include "../../../kselftest/lists.h"
#include "abuse.h"

static const size_t sizes[] = { AM8052_WINDOW_SIZE, AM8052_VIDEO_RAM_SIZE, AM8052_PIXELS_SIZE };

/* The last file is kept too, so that its mappings outlive a logout or a board. */
static struct {
	int fd;
	char *memories[ARRAY_SIZE(sizes)];
} files[2] = { { -1 }, { -1 } };

static int newest;
static sigjmp_buf after_bus_error;

static void bus_error(int number)
{
	siglongjmp(after_bus_error, 1);
}

static void close_file(int n)
{
	for (size_t i = 0; i < ARRAY_SIZE(sizes) && files[n].fd >= 0; i++)
		munmap(files[n].memories[i], sizes[i]);
	close(files[n].fd);
	files[n].fd = -1;
}

static int open_chip(void)
{
	int fd;

	signal(SIGBUS, bus_error);
	if (!below(4))
		close_file(newest);
	fd = ioctl(any_terminal(), AM8052_OPEN_CHIP, &(__u32) { usually_below(1) });
	if (fd < 0)
		return errno;
	newest = !newest;
	close_file(newest);
	files[newest].fd = fd;
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
		files[newest].memories[i] = map_memory(fd, i * AM8052_MAP_VIDEO_RAM, sizes[i]);
	return 0;
}

/* Usually one that has not ended */
static int any_chip(void)
{
	struct pollfd file = { files[newest].fd };

	if (below(2) && (file.fd < 0 || poll(&file, 1, 0)))
		open_chip();
	return below(16) ? newest : !newest;
}

static int request(unsigned long number, void *arg)
{
	return try_ioctl(files[any_chip()].fd, number, arg);
}

static uint16_t any_control(void)
{
	return below(2) ? ONE_OF(0, SSE, SSE | SUD, SSE | SWB) | RATE(8) : random();
}

static int write_lists(void)
{
	int n = any_chip(), which = below(ARRAY_SIZE(sizes));
	char *window = files[n].memories[0];

	if (files[n].fd < 0 || sigsetjmp(after_bus_error, true))
		return -1;
	put_ring(window);
	for (int i = 0; i < RING; i++)
		put_page(window, i, any_control());
	for (int i = below(2) * below(200); i > 0; i--)
		scramble(window + ROW(below(RING)) + below(18), 2);
	scramble(files[n].memories[which] + below(sizes[which] / 4096) * 4096, 4096);
	return 0;
}

static int set_registers(void)
{
	struct am8052_registers r = vga;

	r.chip[MODE1] = below(8) ? (random() & ~(below(4) ? VB : 0)) | DE : 0;
	r.chip[HSYNC] = below(2) * random();
	r.chip[VAL] = usually_below(446);
	r.chip[ONE_OF(MODE2, ATTRIBUTE_FLAG, BURST, below(AM8052_CHIP_REGISTERS))] = below(2) * random();
	r.dot_khz = usually_below(60000);
	r.blank_delay = usually_below(32);
	r.control = usually_below(2);
	return request(AM8052_SET_REGISTERS, &r) ?: request(AM8052_GET_REGISTERS, &r);
}

static __u32 any_address(void)
{
	return below(4) ? PAGE(below(RING)) : usually_below(AM8052_WINDOW_SIZE);
}

static int flip_lists(void)
{
	return request(AM8052_FLIP,
		       &(struct am8052_flip) { usually_below(8), any_address(), below(2) * any_address() });
}

static int queue_pointers(void)
{
	int ret = 0;

	for (int i = below(10); i >= 0 && !ret; i--)
		ret = request(AM8052_QUEUE, &(struct am8052_soft_pointer) { 1 + usually_below(2), any_address() });
	return ret;
}

static int read_events(void)
{
	struct am8052_event events[20];

	return request(AM8052_SET_EVENTS, &(__u32) { usually_below(64) }) ?:
	       request(AM8052_GET_STATUS, &(struct am8052_status) { }) ?:
	       poll(&(struct pollfd) { files[newest].fd, POLLIN }, 1, 20) - 1 ?:
	       error_of(read(files[newest].fd, events, below(sizeof(events))));
}

const struct action lists_actions[] = {
	ACTION(open_chip), ACTION(write_lists), ACTION(set_registers), ACTION(flip_lists), ACTION(queue_pointers),
	ACTION(read_events), { }
};
