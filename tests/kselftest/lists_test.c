// SPDX-License-Identifier: GPL-2.0
/* The file that gives a program the chip */
#include <linux/vt.h>
#include <setjmp.h>
#include <sys/epoll.h>
#include <sys/syscall.h>

#include "common.h"
#include "lists.h"

#define FLIP(fd, ...)		SET(fd, FLIP, struct am8052_flip, __VA_ARGS__)
#define QUEUE(fd, at)		SET(fd, QUEUE, struct am8052_soft_pointer, AM8052_TOP_OF_PAGE, at)
#define WANT(fd, events)	SET(fd, SET_EVENTS, __u32, events)
#define REGISTERS(fd, r)	TRY(fd, AM8052_SET_REGISTERS, r)
#define SCROLLING		(AM8052_EVENT_RELINK | AM8052_EVENT_SCROLL)

static const __u32 no_flags;

FIXTURE(chip) {
	int tty, fd;
	void *window;
};

FIXTURE_SETUP(chip)
{
	self->tty = open_terminal();
	self->fd = ioctl(self->tty, AM8052_OPEN_CHIP, &no_flags);
	ASSERT_GE(self->fd, 0);
	self->window = map_memory(self->fd, AM8052_MAP_WINDOW, AM8052_WINDOW_SIZE);
	ASSERT_NE(MAP_FAILED, self->window);
	put_ring(self->window);
	ASSERT_EQ(0, FLIP(self->fd, AM8052_TOP_OF_PAGE, put_page(self->window, 0, 0)));
}

FIXTURE_TEARDOWN(chip)
{
}

static struct am8052_status status(int fd)
{
	struct am8052_status s = { .flags = ~0 };

	ioctl(fd, AM8052_GET_STATUS, &s);
	return s;
}

static struct am8052_event next_event(int fd)
{
	struct am8052_event event;

	return read(fd, &event, sizeof(event)) == sizeof(event) ? event : (struct am8052_event) { };
}

/* Asks the chip's file, since a wait on the tty would turn the interrupt on. */
static void pass_frames(int fd, __u32 count)
{
	for (__u32 start = status(fd).frame; status(fd).frame - start < count;)
		usleep(5000);
}

static void close_chip(int fd, void *window)
{
	munmap(window, AM8052_WINDOW_SIZE);
	close(fd);
}

static bool is_zero(const uint64_t *memory, size_t size)
{
	for (size_t i = 0; i < size / 8; i++)
		if (memory[i])
			return false;
	return true;
}

TEST_F(chip, one_program_has_it_until_it_has_closed_and_unmapped)
{
	EXPECT_EQ(FD_CLOEXEC, fcntl(self->fd, F_GETFD));
	EXPECT_EQ(EBUSY, TRY(self->tty, AM8052_OPEN_CHIP, &no_flags));
	close(self->fd);
	EXPECT_EQ(EBUSY, TRY(self->tty, AM8052_OPEN_CHIP, &no_flags));
	munmap(self->window, AM8052_WINDOW_SIZE);
	EXPECT_EQ(0, TRY(self->tty, AM8052_OPEN_CHIP, &no_flags));
}

/* The numbers hold the sizes, so this is the ABI for both word lengths. */
TEST_F(chip, the_numbers_of_its_requests)
{
	EXPECT_EQ(0x8058a880, AM8052_GET_REGISTERS);
	EXPECT_EQ(0x4058a881, AM8052_SET_REGISTERS);
	EXPECT_EQ(0xc010a882, AM8052_FLIP);
	EXPECT_EQ(0x4008a883, AM8052_QUEUE);
	EXPECT_EQ(0x4004a884, AM8052_SET_EVENTS);
	EXPECT_EQ(0x8018a885, AM8052_GET_STATUS);
	EXPECT_EQ(16, sizeof(struct am8052_event));
}

TEST_F(chip, it_is_for_whoever_is_logged_in)
{
	close_chip(self->fd, self->window);
	ASSERT_EQ(0, seteuid(NOBODY));
	EXPECT_EQ(EPERM, TRY(self->tty, AM8052_OPEN_CHIP, &no_flags));
	ASSERT_EQ(0, seteuid(0) ?: log_in(self->tty));
	EXPECT_EQ(0, TRY(self->tty, AM8052_OPEN_CHIP, &no_flags));
}

TEST_F(chip, nothing_is_left_of_the_last_program)
{
	uint64_t *vram = map_memory(self->fd, AM8052_MAP_VIDEO_RAM, AM8052_VIDEO_RAM_SIZE);
	uint64_t *pixels = map_memory(self->fd, AM8052_MAP_PIXELS, AM8052_PIXELS_SIZE);
	static uint64_t fresh[AM8052_VIDEO_RAM_SIZE / 8];
	struct am8052_registers r;

	memcpy(fresh, vram, sizeof(fresh));
	memset(vram, 0x55, AM8052_VIDEO_RAM_SIZE);
	for (size_t i = 0; i < AM8052_PIXELS_SIZE / 8; i += 511)
		pixels[i] = ~0ULL;
	pixels[AM8052_PIXELS_SIZE / 8 - 1] = ~0ULL;
	ASSERT_EQ(0, REGISTERS(self->fd, &vga));
	munmap(vram, AM8052_VIDEO_RAM_SIZE);
	munmap(pixels, AM8052_PIXELS_SIZE);
	close_chip(self->fd, self->window);

	self->fd = ioctl(self->tty, AM8052_OPEN_CHIP, &no_flags);
	vram = map_memory(self->fd, AM8052_MAP_VIDEO_RAM, AM8052_VIDEO_RAM_SIZE);
	EXPECT_EQ(0, memcmp(fresh, vram, sizeof(fresh)));
	EXPECT_TRUE(is_zero(map_memory(self->fd, AM8052_MAP_PIXELS, AM8052_PIXELS_SIZE),
			    AM8052_PIXELS_SIZE));
	EXPECT_TRUE(is_zero(map_memory(self->fd, AM8052_MAP_WINDOW, AM8052_WINDOW_SIZE),
			    AM8052_WINDOW_SIZE));
	ASSERT_EQ(0, TRY(self->fd, AM8052_GET_REGISTERS, &r));
	EXPECT_EQ(0, memcmp(&r, &(struct am8052_registers) { { }, 25175, 4, 8 }, sizeof(r)));
	EXPECT_EQ(0, status(self->fd).flags);
	EXPECT_EQ(0, status(self->fd).page);
}

TEST_F(chip, a_mapping_stays_within_one_memory)
{
	const struct { off_t offset; size_t size; } bad[] = {
		{ AM8052_MAP_WINDOW, AM8052_WINDOW_SIZE + 1 },
		{ AM8052_MAP_WINDOW + AM8052_WINDOW_SIZE, 1 },
		{ AM8052_MAP_VIDEO_RAM + 4096, AM8052_VIDEO_RAM_SIZE },
		{ AM8052_MAP_PIXELS, AM8052_PIXELS_SIZE + 1 },
		{ AM8052_MAP_PIXELS + AM8052_PIXELS_SIZE, 1 },
		{ 0x7ffff000, 1 },
	};

	for (int i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_EQ(MAP_FAILED, map_memory(self->fd, bad[i].offset, bad[i].size));
		EXPECT_EQ(EINVAL, errno);
	}
	EXPECT_EQ(MAP_FAILED, mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE, self->fd, 0));
	EXPECT_EQ(MAP_FAILED, mremap(self->window, AM8052_WINDOW_SIZE, AM8052_WINDOW_SIZE + 4096,
				     MREMAP_MAYMOVE));
	EXPECT_STREQ("Row 000", (char *)map_memory(self->fd, 4096, 4096) + 32);
}

TEST_F(chip, a_debugger_reads_the_lists)
{
	char codes[8] = "";

	EXPECT_EQ(7, pread64(open("/proc/self/mem", O_RDONLY | O_LARGEFILE), codes, 7,
			     (uintptr_t)self->window + ROW(100) + 32));
	EXPECT_STREQ("Row 100", codes);
}

TEST_F(chip, bad_registers_change_nothing)
{
	static const uint16_t bad[][2] = {
		{ MODE2, 0x10 }, { MODE2, 0x02 }, { MODE2, 0x40 }, { MODE2, 0x100 },
		{ TOP_SOFT, 1 }, { TOP_HARD + 1, 2 }, { 13, 1 }, { 31, 1 }, { PORT_ENABLE, 0x8000 },
		{ HSD, 97 }, { HTD, 100 }, { HTC, 1024 }, { VAL, 34 }, { VAL, 447 },
		{ VTOT, 4095 },
	};
	struct am8052_registers r;

	ASSERT_EQ(0, REGISTERS(self->fd, &vga));
	for (int i = 0; i < ARRAY_SIZE(bad); i++) {
		r = vga;
		r.chip[bad[i][0]] = bad[i][1];
		EXPECT_EQ(EINVAL, REGISTERS(self->fd, &r))
			TH_LOG("register %d, value %d", bad[i][0], bad[i][1]);
	}
#define REFUSES(...)	EXPECT_EQ(EINVAL, (r = vga, __VA_ARGS__, REGISTERS(self->fd, &r)))
	REFUSES(r.dot_khz = 0);
	REFUSES(r.dot_khz = 3500);
	REFUSES(r.dot_khz = 90000);
	REFUSES(r.dot_khz = 50000, r.chip[MODE1] |= INTERLACE);
	REFUSES(r.dot_khz = 400001, r.chip[HTC] = 1023);
	REFUSES(r.clk1_dots = 0);
	REFUSES(r.clk2_dots = 33);
	REFUSES(r.clk2_dots = 32, r.chip[HSD] = 16);
	REFUSES(r.chip[VAL] = r.chip[VTOT] = 34 + 2049);
	REFUSES(r.blank_delay = 32);
	REFUSES(r.control = 2);
	REFUSES(r.reserved = 1);
	EXPECT_EQ(EFAULT, REGISTERS(self->fd, BAD_ADDRESS));
	ASSERT_EQ(0, TRY(self->fd, AM8052_GET_REGISTERS, &r));
	EXPECT_EQ(0, memcmp(&r, &vga, sizeof(r)));
}

TEST_F(chip, other_bad_requests_change_nothing)
{
	char byte;

	EXPECT_EQ(EINVAL, SET(self->tty, OPEN_CHIP, __u32, 1));
	EXPECT_EQ(EINVAL, FLIP(self->fd, 8));
	EXPECT_EQ(EINVAL, FLIP(self->fd, AM8052_TOP_OF_PAGE, 1));
	EXPECT_EQ(EINVAL, FLIP(self->fd, AM8052_TOP_OF_PAGE | AM8052_TOP_OF_WINDOW, 2,
			       AM8052_WINDOW_SIZE));
	EXPECT_EQ(EINVAL, QUEUE(self->fd, AM8052_WINDOW_SIZE));
	EXPECT_EQ(EINVAL, SET(self->fd, QUEUE, struct am8052_soft_pointer, 3, 0));
	EXPECT_EQ(EINVAL, WANT(self->fd, 0x40));
	EXPECT_EQ(EFAULT, TRY(self->fd, AM8052_GET_STATUS, BAD_ADDRESS));
	EXPECT_EQ(ENOTTY, SET_MODE(self->fd, 80, 25));
	EXPECT_EQ(ENOTTY, WANT(self->tty, 0));
	EXPECT_EQ(-1, read(self->fd, &byte, 1));
	EXPECT_EQ(EINVAL, errno);
	EXPECT_EQ(PAGE(0), status(self->fd).page);
	EXPECT_EQ(0, status(self->fd).queued);
}

TEST_F(chip, the_queue_has_its_limit_and_can_be_dropped)
{
	for (int i = 0; i < AM8052_MAX_QUEUED; i++)
		ASSERT_EQ(0, QUEUE(self->fd, PAGE(i)));
	EXPECT_EQ(EAGAIN, QUEUE(self->fd, 0));
	EXPECT_EQ(AM8052_MAX_QUEUED, status(self->fd).queued);
	EXPECT_EQ(0, FLIP(self->fd, AM8052_DROP_QUEUE));
	EXPECT_EQ(0, status(self->fd).queued);
}

TEST_F(chip, no_events_and_no_queue_mean_no_interrupts)
{
	struct am8052_counters before;

	put_page(self->window, 0, SSE | SUD | RATE(8));
	ASSERT_EQ(0, WANT(self->fd, AM8052_EVENT_SHOWN));
	ASSERT_EQ(0, REGISTERS(self->fd, &vga));
	before = counters(self->tty);
	pass_frames(self->fd, 5);
	ASSERT_EQ(0, FLIP(self->fd, AM8052_TOP_OF_PAGE, put_page(self->window, 100, SSE | SUD)));
	pass_frames(self->fd, 5);
	EXPECT_EQ(AM8052_STATUS_SHOWN | AM8052_STATUS_SCROLLING, status(self->fd).flags);
	EXPECT_GT(status(self->fd).bus_ticks, 0);
	EXPECT_EQ(before.vertical_interrupts, counters(self->tty).vertical_interrupts);
	EXPECT_EQ(before.scroll_interrupts, counters(self->tty).scroll_interrupts);
	EXPECT_EQ(before.polls, counters(self->tty).polls);
}

TEST_F(chip, frames_come_to_read_poll_and_epoll)
{
	struct epoll_event ready = { EPOLLIN };
	struct am8052_event last, event;
	int epoll = epoll_create1(0);

	ASSERT_EQ(0, epoll_ctl(epoll, EPOLL_CTL_ADD, self->fd, &ready));
	ASSERT_EQ(0, WANT(self->fd, AM8052_EVENT_FRAME));
	EXPECT_EQ(0, epoll_wait(epoll, &ready, 1, 0));
	fcntl(self->fd, F_SETFL, O_NONBLOCK);
	EXPECT_EQ(-1, read(self->fd, &event, sizeof(event)));
	EXPECT_EQ(EAGAIN, errno);

	ASSERT_EQ(0, REGISTERS(self->fd, &vga));
	EXPECT_EQ(1, epoll_wait(epoll, &ready, 1, -1));
	EXPECT_EQ(-1, syscall(SYS_read, self->fd, BAD_ADDRESS, sizeof(event)));
	last = next_event(self->fd);
	ASSERT_EQ(AM8052_EVENT_FRAME, last.type);
	for (int i = 0; i < 10; i++, last = event) {
		if (i == 5)
			fcntl(self->fd, F_SETFL, 0);
		if (i < 5)
			EXPECT_EQ(1, poll(&(struct pollfd) { self->fd, POLLIN }, 1, -1));
		event = next_event(self->fd);
		ASSERT_EQ(AM8052_EVENT_FRAME, event.type);
		EXPECT_EQ(last.frame + event.value, event.frame);
	}
}

TEST_F(chip, a_signal_ends_a_read)
{
	keep_interrupting();
	EXPECT_EQ(0, next_event(self->fd).type);
	EXPECT_EQ(EINTR, errno);
	ualarm(0, 0);
}

TEST_F(chip, a_loss_of_events_is_told)
{
	static struct am8052_event events[2 * AM8052_MAX_EVENTS];
	struct am8052_registers off = { .clk1_dots = 8, .clk2_dots = 8 };

	ASSERT_EQ(0, WANT(self->fd, AM8052_EVENT_SHOWN));
	for (int i = 0; i < AM8052_MAX_EVENTS + 3; i++)
		ASSERT_EQ(0, REGISTERS(self->fd, i % 2 ? &off : &vga));
	ASSERT_EQ(AM8052_MAX_EVENTS + 1, read(self->fd, events, sizeof(events)) / sizeof(*events));
	EXPECT_EQ(AM8052_EVENT_LOST, events[0].type);
	EXPECT_EQ(3, events[0].value);
	for (int i = 1; i <= AM8052_MAX_EVENTS; i++) {
		ASSERT_EQ(AM8052_EVENT_SHOWN, events[i].type);
		ASSERT_EQ(i % 2 == 0, events[i].value);
	}
}

/* Rows 1 to 6 are queued before the scroll begins, and the last has SSE clear. */
static void expect_scroll(struct __test_metadata *_metadata, int fd, void *window, int up)
{
	uint16_t control = SSE | up | RATE(4);
	struct am8052_event event;

	put_page(window, 0, control);
	for (int n = 1; n <= 6; n++)
		ASSERT_EQ(0, QUEUE(fd, put_page(window, n, n < 6 ? control : 0)));
	ASSERT_EQ(0, WANT(fd, SCROLLING));
	ASSERT_EQ(0, REGISTERS(fd, &vga));

	event = next_event(fd);
	EXPECT_EQ(AM8052_EVENT_SCROLL, event.type);
	EXPECT_EQ(1, event.value);
	for (int n = 1; n <= 6; n++) {
		event = next_event(fd);
		EXPECT_EQ(AM8052_EVENT_RELINK, event.type);
		EXPECT_EQ(PAGE(n), event.value);
		EXPECT_EQ(6 - n, event.queued);
	}
	event = next_event(fd);
	EXPECT_EQ(AM8052_EVENT_SCROLL, event.type);
	EXPECT_EQ(0, event.value);
	EXPECT_EQ(PAGE(6), status(fd).page);
	EXPECT_EQ(AM8052_STATUS_SHOWN, status(fd).flags);
}

TEST_F(chip, a_scroll_up_takes_each_pointer)
{
	expect_scroll(_metadata, self->fd, self->window, SUD);
}

TEST_F(chip, a_scroll_down_takes_each_pointer)
{
	expect_scroll(_metadata, self->fd, self->window, 0);
}

TEST_F(chip, with_nothing_queued_a_row_repeats_until_something_is)
{
	put_page(self->window, 0, SSE | SUD | RATE(8));
	ASSERT_EQ(0, WANT(self->fd, AM8052_EVENT_REPEAT));
	ASSERT_EQ(0, REGISTERS(self->fd, &vga));
	EXPECT_EQ(AM8052_EVENT_REPEAT, next_event(self->fd).type);
	ASSERT_EQ(0, WANT(self->fd, AM8052_EVENT_RELINK));
	ASSERT_EQ(0, QUEUE(self->fd, put_page(self->window, 1, 0)));
	while (next_event(self->fd).type == AM8052_EVENT_REPEAT)
		;
	EXPECT_EQ(PAGE(1), status(self->fd).page);
}

TEST_F(chip, the_queue_waits_while_another_vt_is_shown)
{
	int vt = open("/dev/tty1", O_RDWR | O_NOCTTY);
	struct vt_stat seat;

	ASSERT_EQ(0, TRY(vt, VT_GETSTATE, &seat));
	ASSERT_EQ(0, WANT(self->fd, AM8052_EVENT_SHOWN | AM8052_EVENT_RELINK));
	put_page(self->window, 0, SSE | SUD | RATE(8));
	ASSERT_EQ(0, REGISTERS(self->fd, &vga));
	EXPECT_EQ(1, next_event(self->fd).value);
	ASSERT_EQ(0, TRY(vt, VT_ACTIVATE, 1));
	EXPECT_EQ(0, next_event(self->fd).value);
	ASSERT_EQ(0, QUEUE(self->fd, put_page(self->window, 1, 0)));
	pass_frames(self->fd, 5);
	EXPECT_EQ(0, status(self->fd).flags);
	EXPECT_EQ(1, status(self->fd).queued);

	ASSERT_EQ(0, TRY(vt, VT_ACTIVATE, seat.v_active));
	EXPECT_EQ(AM8052_EVENT_SHOWN, next_event(self->fd).type);
	EXPECT_EQ(PAGE(1), next_event(self->fd).value);
}

static sigjmp_buf after_bus_error;

static void bus_error(int number)
{
	siglongjmp(after_bus_error, 1);
}

static bool gives_bus_error(volatile char *memory)
{
	signal(SIGBUS, bus_error);
	if (sigsetjmp(after_bus_error, true))
		return true;
	*memory = 1;
	return false;
}

TEST_F(chip, a_logout_ends_the_file_and_its_mappings_never_see_the_next)
{
	struct pollfd ready = { .events = POLLIN };
	char *window, *pixels, *other;
	sigset_t set;

	close_chip(self->fd, self->window);
	ASSERT_EQ(0, expect_signal(self->tty, SIGWINCH, &set));
	ready.fd = ioctl(self->tty, AM8052_OPEN_CHIP, &no_flags);
	window = map_memory(ready.fd, AM8052_MAP_WINDOW, 4096);
	pixels = map_memory(ready.fd, AM8052_MAP_PIXELS, 4096);
	ASSERT_FALSE(gives_bus_error(window) || gives_bus_error(pixels));
	ASSERT_EQ(0, REGISTERS(ready.fd, &vga));

	ASSERT_EQ(0, vhangup());
	ASSERT_EQ(1, poll(&ready, 1, -1));
	EXPECT_TRUE(ready.revents & POLLHUP);
	EXPECT_EQ(EIO, REGISTERS(ready.fd, &vga));
	EXPECT_EQ(0, next_event(ready.fd).type);
	EXPECT_EQ(EIO, errno);

	self->fd = ioctl(open_terminal(), AM8052_OPEN_CHIP, &no_flags);
	other = map_memory(self->fd, AM8052_MAP_PIXELS, 4096);
	ASSERT_NE(MAP_FAILED, other);
	EXPECT_TRUE(gives_bus_error(window));
	EXPECT_TRUE(gives_bus_error(pixels));
	EXPECT_TRUE(gives_bus_error(map_memory(ready.fd, AM8052_MAP_VIDEO_RAM, 4096)));
	EXPECT_EQ(0, *other);
	close(ready.fd);
	EXPECT_FALSE(gives_bus_error(other));
}

TEST_HARNESS_MAIN
