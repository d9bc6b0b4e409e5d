// SPDX-License-Identifier: GPL-2.0
/* The clipboard's file. The tests take the agent's place. */
#include <linux/vt.h>

#include "fixture.h"

#define PASTE(fd, bytes, ...)	SET(fd, PASTE, struct am8052_paste, (uintptr_t)(bytes), __VA_ARGS__)
#define GET(fd, bytes, ...) \
	SET(fd, GET_SELECTION, struct am8052_selection_text, (uintptr_t)(bytes), __VA_ARGS__)

#define COPY_HELLO	"\033]52;c;aGVsbG8=\a"

static char big[AM8052_MAX_PASTE + 1];

static int open_clipboard(int tty)
{
	return ioctl(tty, AM8052_OPEN_CLIPBOARD, &(__u32) { 0 });
}

static bool wait_for_copy(int fd)
{
	struct am8052_clipboard_event event;

	while (read(fd, &event, sizeof(event)) == sizeof(event))
		if (event.type == AM8052_CLIPBOARD_CHANGED && event.value == AM8052_TEXT_COPIED)
			return true;
	return false;
}

static const char *selection(int fd, __u32 which)
{
	static char bytes[80];
	struct am8052_selection_text request = { (uintptr_t)bytes, sizeof(bytes) - 1, which };

	if (ioctl(fd, AM8052_GET_SELECTION, &request))
		return strerror(errno);
	bytes[request.size] = '\0';
	return bytes;
}

TEST_F(tty, only_one_agent_and_only_root)
{
	int fd = open_clipboard(self->fd);

	ASSERT_GE(fd, 0);
	EXPECT_EQ(FD_CLOEXEC, fcntl(fd, F_GETFD));
	EXPECT_EQ(EBUSY, SET(self->fd, OPEN_CLIPBOARD, __u32, 0));
	close(fd);
	EXPECT_EQ(EINVAL, SET(self->fd, OPEN_CLIPBOARD, __u32, 1));
	EXPECT_EQ(0, SET(self->fd, OPEN_CLIPBOARD, __u32, 0));
	ASSERT_EQ(0, log_in(self->fd));
	EXPECT_EQ(EPERM, SET(self->fd, OPEN_CLIPBOARD, __u32, 0));
}

TEST_F(tty, bad_requests_are_refused)
{
	int fd = open_clipboard(self->fd);
	struct am8052_clipboard_event event;

	EXPECT_EQ(ENOTTY, TRY(fd, AM8052_GET_MODE, big));
	EXPECT_EQ(ENOTTY, PASTE(self->fd, "a", 1));
	EXPECT_EQ(EFAULT, TRY(fd, AM8052_PASTE, BAD_ADDRESS));
	EXPECT_EQ(EFAULT, TRY(fd, AM8052_GET_SELECTION, BAD_ADDRESS));
	EXPECT_EQ(EFAULT, PASTE(fd, BAD_ADDRESS, 1));
	EXPECT_EQ(E2BIG, PASTE(fd, big, sizeof(big)));
	EXPECT_EQ(ESTALE, PASTE(fd, "a", 1, 8052));
	EXPECT_EQ(EINVAL, GET(fd, big, 1, 2));
	EXPECT_EQ(EINVAL, read(fd, &event, sizeof(event) - 1) < 0 ? errno : 0);
	fcntl(fd, F_SETFL, O_NONBLOCK);
	EXPECT_EQ(EAGAIN, read(fd, &event, sizeof(event)) < 0 ? errno : 0);
}

TEST_F(tty, osc_52_sets_both_texts)
{
	struct am8052_selection_text request = { (uintptr_t)big, 4 };
	int fd = open_clipboard(self->fd);

	say(self->fd, COPY_HELLO);
	EXPECT_EQ(1, poll(&(struct pollfd) { fd, POLLIN }, 1, -1));
	ASSERT_TRUE(wait_for_copy(fd));
	EXPECT_STREQ("hello", selection(fd, AM8052_TEXT_SELECTED));
	EXPECT_STREQ("hello", selection(fd, AM8052_TEXT_COPIED));
	EXPECT_EQ(ENOSPC, TRY(fd, AM8052_GET_SELECTION, &request));
	EXPECT_EQ(5, request.size);
	EXPECT_EQ(EFAULT, GET(fd, BAD_ADDRESS, 5));
}

TEST_F(tty, a_reply_waits_behind_a_paste_that_is_longer_than_the_ttys_buffers)
{
	int fd = open_clipboard(self->fd);
	ssize_t left = 700000, count = 1;

	memset(big, 'x', left);
	say(self->fd, "\033[?2004h");
	ASSERT_EQ(0, PASTE(fd, big, left));
	say(self->fd, "\033[5n");
	EXPECT_STREQ("\033[200~", reply(self->fd, '~'));
	for (; left && count > 0; left -= count) {
		count = read(self->fd, big, left);
		ASSERT_EQ(NULL, memchr(big, '\033', count));
	}
	EXPECT_STREQ("\033[201~\033[0n", reply(self->fd, 'n'));
}

TEST_F(tty, a_screen_lock_ends_a_paste_and_refuses_all)
{
	int fd = open_clipboard(self->fd);

	memset(big, 'x', 1000000);
	ASSERT_EQ(0, PASTE(fd, big, 1000000));
	EXPECT_STREQ("x", reply(self->fd, 'x'));
	EXPECT_EQ(0, TRY(self->fd, VT_SETMODE, &(struct vt_mode) { .mode = VT_PROCESS }));
	EXPECT_EQ(EBUSY, PASTE(fd, "a", 1));
	EXPECT_EQ(EBUSY, GET(fd, big, 100));
	say(self->fd, "\033[5n");
	EXPECT_STREQ("\033[0n", reply(self->fd, 'n'));
	EXPECT_EQ(0, TRY(self->fd, VT_SETMODE, &(struct vt_mode) { .mode = VT_AUTO }));
}

TEST_F(tty, a_screen_lock_discards_a_short_paste_too)
{
	int fd = open_clipboard(self->fd);

	ASSERT_EQ(0, PASTE(fd, "xsecret", 7));
	EXPECT_STREQ("x", reply(self->fd, 'x'));
	EXPECT_EQ(0, TRY(self->fd, VT_SETMODE, &(struct vt_mode) { .mode = VT_PROCESS }));
	say(self->fd, "\033[5n");
	EXPECT_STREQ("\033[0n", reply(self->fd, 'n'));
	EXPECT_EQ(0, TRY(self->fd, VT_SETMODE, &(struct vt_mode) { .mode = VT_AUTO }));
}

TEST_F(tty, a_paste_needs_the_terminal_to_have_the_keys)
{
	int fd = open_clipboard(self->fd);

	ASSERT_EQ(0, TRY(self->fd, VT_ACTIVATE, 1));
	ASSERT_EQ(0, TRY(self->fd, VT_WAITACTIVE, 1));
	EXPECT_EQ(ENXIO, PASTE(fd, "a", 1));
}

TEST_F(tty, the_pictures_size_is_in_pixels)
{
	struct am8052_picture_size size = { };
	int fd = open_clipboard(self->fd);

	ASSERT_EQ(0, SET_MODE(self->fd, 100, 30) ?: WAIT(self->fd, AM8052_WAIT_REST));
	EXPECT_EQ(0, TRY(fd, AM8052_GET_PICTURE_SIZE, &size));
	EXPECT_EQ(800480, size.width * 1000 + size.height);
	EXPECT_EQ(EFAULT, TRY(fd, AM8052_GET_PICTURE_SIZE, BAD_ADDRESS));
}

TEST_HARNESS_MAIN
