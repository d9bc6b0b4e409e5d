// SPDX-License-Identifier: GPL-2.0
/* The ioctls for true colours and the fallback font */
#include "fixture.h"

static const __u8 dots[8 * 64];

static int set_fallback(int fd, struct am8052_fallback_char first,
			struct am8052_fallback_char second)
{
	const struct am8052_fallback_char chars[] = { first, second };

	return SET(fd, SET_FALLBACK, struct am8052_fallback_font, 2, sizeof(dots), (uintptr_t)chars,
		   (uintptr_t)dots);
}

#define CHAR(...)	((struct am8052_fallback_char) { __VA_ARGS__ })

static int fallback_count(int fd)
{
	struct am8052_fallback_font font;

	return ioctl(fd, AM8052_GET_FALLBACK, &font) ?: (int)font.count;
}

TEST_F(tty, cells_have_true_colours_and_text_the_nearest)
{
	static struct am8052_full_cell full[80 * 25];
	const struct am8052_full_cell expected[] = {
		{ 'e', { 0x302, 0x301 }, AM8052_CELL_ITALIC | AM8052_CELL_BOLD,
		  196, AM8052_COLOUR_RGB,
		  0xff0000, 0x0102a0 },
		{ 'x', { }, 0, AM8052_COLOUR_DEFAULT, 12, 0xaaaaaa, 0x5555ff },
	};

	ASSERT_TRUE(say(self->fd, "\033[1;3;38;5;196;48;2;1;2;160me\u0302\u0301\033[0;104mx"));
	EXPECT_EQ(ENOSPC, SET(self->fd, READ_CELLS, struct am8052_text, (uintptr_t)full, 1999));
	EXPECT_EQ(EFAULT, SET(self->fd, READ_CELLS, struct am8052_text, 8, 2000));
	EXPECT_EQ(EINVAL, SET(self->fd, READ_CELLS, struct am8052_text, (uintptr_t)full, 2000, 1));
	ASSERT_EQ(0, SET(self->fd, READ_CELLS, struct am8052_text, (uintptr_t)full, 2000));
	EXPECT_EQ(28, sizeof(full[0]));
	EXPECT_EQ(0, memcmp(full, expected, sizeof(expected)));

	ASSERT_EQ(0, read_screen(self->fd));
	EXPECT_EQ(0, memcmp(cells, ((struct am8052_cell []) {
		{ 'e', 0x302, AM8052_CELL_BOLD, 1, 4 }, { 'x', 0, 0, -1, 4 }
	}), 2 * sizeof(cells[0])));
}

TEST_F(tty, a_bad_fallback_font_leaves_the_old_one)
{
	const struct am8052_fallback_char good = { 0x400, 0, 64, 64 };
	int fd = self->fd;

	ASSERT_EQ(0, set_fallback(fd, good, CHAR(0x10ffff, sizeof(dots) - 1, 1, 1)));
	ASSERT_TRUE(say(fd, "\u0400\U0010ffff"));
	EXPECT_EQ(0, WAIT(fd, AM8052_WAIT_REST));

	EXPECT_EQ(EINVAL, set_fallback(fd, good, good));
	EXPECT_EQ(EINVAL, set_fallback(fd, good, CHAR(0x110000, 0, 8, 16)));
	EXPECT_EQ(EINVAL, set_fallback(fd, good, CHAR(0x401, 1, 64, 64)));
	EXPECT_EQ(EINVAL, set_fallback(fd, good, CHAR(0x401, -1, 8, 16)));
	EXPECT_EQ(EINVAL, set_fallback(fd, good, CHAR(0x401, 0, 8, 16, 1)));
	EXPECT_EQ(ERANGE, set_fallback(fd, good, CHAR(0x401, 0, 65, 16)));
	EXPECT_EQ(ERANGE, set_fallback(fd, good, CHAR(0x401, 0, 8, 0)));
	EXPECT_EQ(E2BIG, SET(fd, SET_FALLBACK, struct am8052_fallback_font, 0x110001));
	EXPECT_EQ(E2BIG, SET(fd, SET_FALLBACK, struct am8052_fallback_font, 1, (32 << 20) + 1));
	EXPECT_EQ(EFAULT, SET(fd, SET_FALLBACK, struct am8052_fallback_font, 1, 1, 8, 8));
	EXPECT_EQ(EINVAL, SET(fd, SET_FALLBACK, struct am8052_fallback_font, 0, 1));
	EXPECT_EQ(2, fallback_count(fd));

	EXPECT_EQ(0, SET(fd, SET_FALLBACK, struct am8052_fallback_font));
	EXPECT_EQ(0, fallback_count(fd));
}

TEST_F(tty, the_fallback_font_is_the_machines)
{
	ASSERT_EQ(0, set_fallback(self->fd, CHAR(1, 0, 8, 16), CHAR(2, 0, 8, 16)));
	ASSERT_EQ(0, log_in(self->fd));
	EXPECT_EQ(EPERM, SET(self->fd, SET_FALLBACK, struct am8052_fallback_font));
	EXPECT_EQ(0, SET(self->fd, RESET, __u32, 0));
	EXPECT_EQ(2, fallback_count(self->fd));
}

TEST_HARNESS_MAIN
