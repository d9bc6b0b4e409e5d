// SPDX-License-Identifier: GPL-2.0
/* Who may use the terminal, whose settings last, and what a caller can hold up */
#include <linux/userfaultfd.h>
#include <linux/vt.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "fixture.h"

#define RESET(fd, flags)	SET(fd, RESET, __u32, flags)
#define OPEN_WINDOW(fd)		SET(fd, OPEN_WINDOW, struct am8052_window, .cols = 9, .rows = 1)

TEST_F(tty, a_controlling_terminal_alone_neither_reads_nor_opens_windows)
{
	sigset_t set;
	int fd;

	ASSERT_EQ(0, expect_signal(self->fd, SIGWINCH, &set));
	ASSERT_EQ(0, setuid(NOBODY));
	fd = open("/dev/tty", O_RDWR);
	EXPECT_EQ(EPERM, read_screen(fd));
	EXPECT_EQ(EPERM, read_screen(self->fd));
	EXPECT_EQ(EPERM, OPEN_WINDOW(fd));
	EXPECT_EQ(0, SET_MODE(fd, 96, 25));
}

TEST_F(tty, the_owner_of_the_node_needs_no_controlling_terminal)
{
	ASSERT_EQ(0, log_in(self->fd));
	EXPECT_EQ(0, read_screen(self->fd));
	EXPECT_EQ(0, SET_MODE(self->fd, 96, 25));
	EXPECT_EQ(0, OPEN_WINDOW(self->fd));
}

TEST_F(tty, a_reset_returns_to_what_root_has_set)
{
	ASSERT_EQ(0, SET_MODE(self->fd, 100, 30));
	ASSERT_EQ(0, log_in(self->fd));
	ASSERT_EQ(0, SET_MODE(self->fd, 96, 25));
	ASSERT_TRUE(say(self->fd, "kept"));
	EXPECT_EQ(EPERM, RESET(self->fd, AM8052_RESET_MACHINE));
	EXPECT_EQ(EINVAL, RESET(self->fd, 2));
	EXPECT_EQ(0, RESET(self->fd, 0));
	EXPECT_EQ(100030, size_of(self->fd));
	EXPECT_STREQ("kept", row(self->fd, 0));
}

TEST_F(tty, root_can_reset_the_machine_too)
{
	ASSERT_EQ(0, SET_MODE(self->fd, 100, 30));
	EXPECT_EQ(0, RESET(self->fd, AM8052_RESET_MACHINE));
	EXPECT_EQ(80025, size_of(self->fd));
}

TEST_F(tty, a_users_glyph_does_not_reach_the_machines_font)
{
	static struct am8052_glyph glyphs[AM8052_MAX_GLYPHS];
	struct am8052_font font = { .glyph_count = AM8052_MAX_GLYPHS, .glyphs = (uintptr_t)glyphs };

	ASSERT_EQ(0, log_in(self->fd));
	ASSERT_EQ(0, SET(self->fd, SET_GLYPH, struct am8052_one_glyph, ' ', { .slice = { 5 } }));
	ASSERT_EQ(0, TRY(self->fd, AM8052_GET_FONT, &font));
	EXPECT_EQ(5, glyphs[' '].slice[0]);
	ASSERT_EQ(0, RESET(self->fd, 0));
	ASSERT_EQ(0, TRY(self->fd, AM8052_GET_FONT, &font));
	EXPECT_EQ(0, glyphs[' '].slice[0]);
}

TEST_F(tty, a_page_that_a_lock_refuses_gives_ebusy)
{
	int vt = open("/dev/tty1", O_RDWR | O_NOCTTY), result;
	__u32 page;

	ASSERT_EQ(0, TRY(vt, VT_ACTIVATE, 1) ?: TRY(vt, VT_WAITACTIVE, 1));
	ASSERT_EQ(0, TRY(vt, VT_LOCKSWITCH, 0));
	result = SET_PAGE(self->fd, AM8052_PAGE_TTY);
	ASSERT_EQ(0, TRY(vt, VT_UNLOCKSWITCH, 0));
	EXPECT_EQ(EBUSY, result);
	ASSERT_EQ(0, TRY(self->fd, AM8052_GET_PAGE, &page));
	EXPECT_EQ(AM8052_PAGE_FB, page);
}

struct call {
	int fd;
	unsigned int cmd;
	void *arg;
};

static void *make_call(void *data)
{
	struct call *call = data;

	ioctl(call->fd, call->cmd, call->arg);
	return NULL;
}

/* Has a thread make @call, and returns once it faults on @memory. Closing the result lets it go. */
static int stall(pthread_t *thread, struct call *call, void *memory, size_t size)
{
	struct uffdio_register range = {
		.range = { (uintptr_t)memory, size },
		.mode = UFFDIO_REGISTER_MODE_MISSING,
	};
	int faults = syscall(SYS_userfaultfd, 0);
	struct uffd_msg fault;

	if (faults < 0 || madvise(memory, size, MADV_DONTNEED) ||
	    ioctl(faults, UFFDIO_API, &(struct uffdio_api) { UFFD_API }) ||
	    ioctl(faults, UFFDIO_REGISTER, &range) ||
	    pthread_create(thread, NULL, make_call, call) ||
	    read(faults, &fault, sizeof(fault)) != sizeof(fault))
		return -1;
	return faults;
}

/* If a request kept config_lock through its fault, GET_MODE would never return. */
TEST_F(tty, a_stalled_page_fault_holds_nobody_up)
{
	const size_t size = 1 << 20;
	char *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	__u64 address = (uintptr_t)memory;
	struct call calls[] = {
		{ self->fd, AM8052_GET_FONT, &(struct am8052_font) { 0, 0, 512, 0, address } },
		{ self->fd, AM8052_SET_FONT, &(struct am8052_font) { 8, 16, 256, 0, address } },
		{ self->fd, AM8052_READ_TEXT, &(struct am8052_text) { address, 80 * 25 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(calls); i++) {
		pthread_t caller;
		int faults = stall(&caller, &calls[i], memory, size);

		if (faults < 0 && errno == ENOSYS)
			SKIP(return, "this kernel has no userfaultfd");
		ASSERT_GE(faults, 0);
		EXPECT_EQ(0, SET(self->fd, GET_MODE, struct am8052_mode));
		close(faults);
		pthread_join(caller, NULL);
	}
}

/* SET_MODE must wait for the tty's winsize_mutex, but not while it has config_lock. */
TEST_F(tty, a_stalled_reader_of_the_size_holds_up_only_a_resize)
{
	const size_t size = getpagesize();
	char *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct call get_size = { self->fd, TIOCGWINSZ, memory };
	struct call resize = { self->fd, AM8052_SET_MODE, &(struct am8052_mode) { 96, 25 } };
	struct am8052_mode mode = { };
	pthread_t reader, resizer;
	int faults = stall(&reader, &get_size, memory, size);

	if (faults < 0 && errno == ENOSYS)
		SKIP(return, "this kernel has no userfaultfd");
	ASSERT_GE(faults, 0);
	ASSERT_EQ(0, pthread_create(&resizer, NULL, make_call, &resize));
	while (mode.cols != 96)
		ASSERT_EQ(0, TRY(self->fd, AM8052_GET_MODE, &mode));
	close(faults);
	pthread_join(reader, NULL);
	pthread_join(resizer, NULL);
	EXPECT_EQ(96025, size_of(self->fd));
}

TEST_HARNESS_MAIN
