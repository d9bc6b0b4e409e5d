// SPDX-License-Identifier: GPL-2.0
/* Hardware windows */
#include <sys/stat.h>

#include "fixture.h"

#define SET_WINDOW(fd, ...)	SET(fd, SET_WINDOW, struct am8052_window, __VA_ARGS__)
#define TRY_OPEN(fd, ...)	SET(fd, OPEN_WINDOW, struct am8052_window, __VA_ARGS__)

struct window {
	struct am8052_window place;
	char path[32];
	int owner, fd;
};

static struct window open_window(int fd, int col, int row, int cols, int rows)
{
	struct window w = { .place = { 0, 0, col, row, cols, rows } };

	w.owner = ioctl(fd, AM8052_OPEN_WINDOW, &w.place);
	snprintf(w.path, sizeof(w.path), "/dev/ttyCRT%u", w.place.line);
	w.fd = w.owner < 0 ? -1 : open(w.path, O_RDWR | O_NOCTTY);
	return w;
}

TEST_F(tty, a_window_is_a_terminal)
{
	struct window w = open_window(self->fd, 3, 1, 5, 2);

	ASSERT_GE(w.fd, 0);
	EXPECT_EQ(FD_CLOEXEC, fcntl(w.owner, F_GETFD));
	EXPECT_EQ(5002, size_of(w.fd));
	say(self->fd, "\n0123456789");
	say(w.fd, "abcdefg");
	EXPECT_STREQ("012abcde89", row(self->fd, 1));
	EXPECT_STREQ("fg", row(w.fd, 1));

	/* Sequences that change the screen's width are not a window's to send. */
	say(w.fd, "\033[?40;3h");
	say(self->fd, "\033[?40;3h");
	EXPECT_EQ(0, read_screen(self->fd));
	EXPECT_EQ(80, text.cols);
}

TEST_F(tty, move_resize_hide_and_focus)
{
	struct window w = open_window(self->fd, 0, 0, 5, 2);
	struct am8052_window got = { };
	sigset_t set;

	ASSERT_EQ(0, expect_signal(w.fd, SIGWINCH, &set));
	say(w.fd, "abc");
	EXPECT_EQ(0, SET_WINDOW(self->fd, w.place.line, AM8052_WINDOW_KEYBOARD, 1, 20, 79, 5));
	EXPECT_EQ(SIGWINCH, sigwaitinfo(&set, NULL));
	EXPECT_EQ(79005, size_of(w.fd));
	EXPECT_STREQ(" abc", row(self->fd, 20));
	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_WINDOW, &got));
	EXPECT_EQ(0, memcmp(&got, &(struct am8052_window) {
		w.place.line, AM8052_WINDOW_KEYBOARD, 1, 20, 79, 5
	}, sizeof(got)));

	got.flags = AM8052_WINDOW_HIDDEN;
	EXPECT_EQ(0, TRY(self->fd, AM8052_SET_WINDOW, &got));
	say(w.fd, "d");
	EXPECT_STREQ("", row(self->fd, 20));
	EXPECT_STREQ("abcd", row(w.fd, 0));
	got.line++;
	EXPECT_EQ(ENOENT, TRY(self->fd, AM8052_GET_WINDOW, &got));
	EXPECT_EQ(ENOENT, TRY(self->fd, AM8052_SET_WINDOW, &got));
}

TEST_F(tty, placements_that_the_chip_forbids)
{
	struct window w = open_window(self->fd, 0, 10, 10, 3), other;

	EXPECT_EQ(EBUSY, TRY_OPEN(self->fd, 0, 0, 40, 10, 10, 3));
	EXPECT_EQ(EBUSY, TRY_OPEN(self->fd, 0, 0, 0, 14, 10, 1));
	EXPECT_EQ(EBUSY, TRY_OPEN(self->fd, 0, 0, 0, 0, 10, 9));
	EXPECT_EQ(ERANGE, TRY_OPEN(self->fd, 0, 0, 71, 0, 10, 1));
	EXPECT_EQ(ERANGE, TRY_OPEN(self->fd, 0, 0, 0, 24, 10, 2));
	EXPECT_EQ(EINVAL, TRY_OPEN(self->fd, 0, 0, 0, 0, 1, 1));
	EXPECT_EQ(EINVAL, TRY_OPEN(self->fd, 0, 0, 0, 0, 2, 0));
	EXPECT_EQ(EINVAL, TRY_OPEN(self->fd, 1, 0, 0, 0, 2, 1));
	EXPECT_EQ(EINVAL, TRY_OPEN(self->fd, 0, 4, 0, 0, 2, 1));
	EXPECT_EQ(EINVAL, TRY_OPEN(self->fd, 0, AM8052_WINDOW_HIDDEN | AM8052_WINDOW_KEYBOARD,
				   0, 0, 2, 1));

	other = open_window(self->fd, 0, 15, 10, 1);
	ASSERT_GE(other.fd, 0);
	EXPECT_EQ(EBUSY, SET_WINDOW(self->fd, w.place.line, 0, 0, 10, 10, 4));
	EXPECT_EQ(0, SET_WINDOW(self->fd, w.place.line, AM8052_WINDOW_HIDDEN, 0, 10, 10, 10));
	EXPECT_EQ(EBUSY, SET_MODE(self->fd, 80, 19));
	EXPECT_EQ(0, SET_MODE(self->fd, 80, 20));
}

TEST_F(tty, eight_windows_and_no_more)
{
	for (int i = 0; i < AM8052_MAX_WINDOWS; i++) {
		struct window w = open_window(self->fd, i, 3 * i, 10, 1);

		ASSERT_GE(w.fd, 0);
		dprintf(w.fd, "%d", i);
		EXPECT_EQ('0' + i, row(self->fd, 3 * i)[i]);
	}
	EXPECT_EQ(ENOSPC, TRY_OPEN(self->fd, 0, 0, 0, 24, 10, 1));
	EXPECT_EQ(0, WAIT(self->fd, AM8052_WAIT_REST));
}

TEST_F(tty, it_goes_with_its_owner_even_in_mid_scroll)
{
	struct window w = open_window(self->fd, 0, 0, 10, 2);
	struct pollfd hangup = { .fd = w.fd };

	SET_SCROLL(w.fd, AM8052_SCROLL_SMOOTH, 1, 8);
	say(w.fd, "a\nb\nc");
	WAIT(self->fd, AM8052_WAIT_FRAME);
	close(w.owner);

	EXPECT_STREQ("", row(self->fd, 0));
	EXPECT_EQ(-1, access(w.path, F_OK));
	EXPECT_EQ(1, poll(&hangup, 1, -1));
	EXPECT_FALSE(say(w.fd, "x"));
	EXPECT_EQ(EIO, read_screen(w.fd));
	EXPECT_EQ(0, WAIT(self->fd, AM8052_WAIT_REST));

	/* While the old file is open, its line is not given out again. */
	EXPECT_NE(w.place.line, open_window(self->fd, 0, 0, 10, 2).place.line);
}

TEST_F(tty, a_window_has_no_say_over_the_screen)
{
	static const unsigned int commands[] = {
		AM8052_SET_MODE, AM8052_SET_PAGE, AM8052_SET_PAN, AM8052_SET_BLINK,
		AM8052_SET_PALETTE, AM8052_SET_FONT, AM8052_SET_GLYPH, AM8052_OPEN_WINDOW,
		AM8052_GET_WINDOW, AM8052_SET_WINDOW, AM8052_SET_FOLLOW,
	};
	struct window w = open_window(self->fd, 0, 0, 10, 2);
	char buffer[256] = { };

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		EXPECT_EQ(EPERM, TRY(w.fd, commands[i], buffer));
}

TEST_F(tty, a_window_belongs_to_the_user_who_opened_it)
{
	struct window roots = open_window(self->fd, 0, 0, 10, 1), mine;
	struct stat node;
	sigset_t set;

	say(roots.fd, "secret");
	ASSERT_EQ(0, expect_signal(self->fd, SIGWINCH, &set));
	ASSERT_EQ(0, log_in(self->fd));
	EXPECT_EQ(-1, open(roots.path, O_RDWR));
	EXPECT_STREQ("", row(self->fd, 0));
	EXPECT_EQ(EPERM, SET_WINDOW(self->fd, roots.place.line, 0, 0, 20, 10, 1));

	mine = open_window(self->fd, 0, 5, 10, 1);
	ASSERT_GE(mine.fd, 0);
	fstat(mine.fd, &node);
	EXPECT_EQ(S_IFCHR | 0600, node.st_mode);
	say(mine.fd, "mine");
	EXPECT_STREQ("mine", row(self->fd, 5));
}

TEST_HARNESS_MAIN
