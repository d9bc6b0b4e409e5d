// SPDX-License-Identifier: GPL-2.0
/* The tty: replies, and a writer that the smooth policy holds back */
#include <linux/kd.h>

#include "fixture.h"

#define LINES	200

static char lines[LINES * 8];

static size_t make_lines(int count)
{
	size_t len = 0;

	for (int i = 0; i < count; i++)
		len += sprintf(lines + len, "\r\n%d", i);
	return len;
}

static int queued(int fd)
{
	int count = -1;

	ioctl(fd, TIOCOUTQ, &count);
	return count;
}

/* Two seconds a row, so the terminal stays busy while a test looks at it */
static ssize_t jam(int fd)
{
	say(fd, "\033[25H");
	SET_SCROLL(fd, AM8052_SCROLL_SMOOTH, 1, 8);
	fcntl(fd, F_SETFL, O_NONBLOCK);
	return write(fd, lines, make_lines(LINES));
}

TEST_F(tty, replies_are_input)
{
	say(self->fd, "\033[7;9H\033[6n\033[14t");
	EXPECT_STREQ("\033[7;9R", reply(self->fd, 'R'));
	EXPECT_STREQ("\033[4;400;640t", reply(self->fd, 't'));
}

TEST_F(tty, smooth_holds_the_writer_and_loses_nothing)
{
	struct am8052_counters before = counters(self->fd);
	size_t len = make_lines(100);

	say(self->fd, "\033[25H");
	SET_SCROLL(self->fd, AM8052_SCROLL_SMOOTH, 8, 1);
	EXPECT_EQ(len, write(self->fd, lines, len));
	EXPECT_EQ(0, tcdrain(self->fd));
	EXPECT_EQ(before.relinks + 100, counters(self->fd).relinks);
	EXPECT_EQ(before.jumps, counters(self->fd).jumps);
	EXPECT_STREQ("75", row(self->fd, 0));
	EXPECT_STREQ("99", row(self->fd, 24));
}

TEST_F(tty, auto_never_holds_the_writer)
{
	size_t len = make_lines(LINES);

	SET_SCROLL(self->fd, AM8052_SCROLL_AUTO, 1, 8);
	fcntl(self->fd, F_SETFL, O_NONBLOCK);
	EXPECT_EQ(len, write(self->fd, lines, len));
	EXPECT_STREQ("199", row(self->fd, 24));
}

TEST_F(tty, nonblock_and_poll)
{
	struct pollfd writable = { .fd = self->fd, .events = POLLOUT };
	ssize_t taken = jam(self->fd);

	EXPECT_GT(taken, 0);
	EXPECT_LT(taken, make_lines(LINES));
	EXPECT_FALSE(say(self->fd, "x"));
	EXPECT_EQ(EAGAIN, errno);
	EXPECT_EQ(0, poll(&writable, 1, 0));
	EXPECT_GT(queued(self->fd), 0);

	SET_SCROLL(self->fd, AM8052_SCROLL_SMOOTH, 8, 1);
	EXPECT_EQ(1, poll(&writable, 1, -1));
	EXPECT_TRUE(say(self->fd, "x"));
}

TEST_F(tty, a_signal_ends_the_wait)
{
	jam(self->fd);
	fcntl(self->fd, F_SETFL, 0);
	keep_interrupting();
	EXPECT_FALSE(say(self->fd, "x"));
	EXPECT_EQ(EINTR, errno);
	EXPECT_EQ(-1, tcdrain(self->fd));
	EXPECT_EQ(EINTR, errno);
	ualarm(0, 0);
}

TEST_F(tty, tcflush_drops_what_waits)
{
	jam(self->fd);
	EXPECT_EQ(0, tcflush(self->fd, TCOFLUSH));
	EXPECT_EQ(0, queued(self->fd));
	EXPECT_EQ(0, WAIT(self->fd, AM8052_WAIT_REST));
	EXPECT_LT(atoi(row(self->fd, 23)), 10);
}

TEST_F(tty, changing_the_policy_lets_the_writer_go)
{
	ssize_t taken = jam(self->fd);
	size_t len = make_lines(LINES);

	SET_SCROLL(self->fd, AM8052_SCROLL_JUMP, 1, 8);
	fcntl(self->fd, F_SETFL, 0);
	EXPECT_EQ(len - taken, write(self->fd, lines + taken, len - taken));
	EXPECT_EQ(0, tcdrain(self->fd));
	EXPECT_STREQ("175", row(self->fd, 0));
}

TEST_F(tty, stopped_output_waits)
{
	struct pollfd writable = { .fd = self->fd, .events = POLLOUT };

	EXPECT_EQ(0, tcflow(self->fd, TCOOFF));
	EXPECT_EQ(0, poll(&writable, 1, 0));
	fcntl(self->fd, F_SETFL, O_NONBLOCK);
	EXPECT_TRUE(say(self->fd, "later"));
	WAIT(self->fd, AM8052_WAIT_FRAME);
	EXPECT_STREQ("", row(self->fd, 0));

	EXPECT_EQ(0, tcflow(self->fd, TCOON));
	EXPECT_EQ(0, tcdrain(self->fd));
	EXPECT_STREQ("later", row(self->fd, 0));
}

TEST_F(tty, a_kernel_message_does_not_wait_or_break_a_sequence)
{
	int log = open("/dev/kmsg", O_WRONLY);

	say(self->fd, "\033[25H\033[3");
	SET_SCROLL(self->fd, AM8052_SCROLL_SMOOTH, 1, 8);
	for (int i = 0; i < 8; i++)
		say(log, i < 7 ? "<2>message\n" : "<2>message 7\n");
	/* PREEMPT_RT prints from a thread. */
	while (!strstr(row(self->fd, 23), "] message 7"))
		usleep(1000);
	say(self->fd, "1mred");

	EXPECT_NE(NULL, strstr(row(self->fd, 23), "] message 7"));
	EXPECT_STREQ("red", row(self->fd, 24));
	EXPECT_EQ(1, cells[24 * 80].foreground);
	EXPECT_EQ(-1, cells[23 * 80].foreground);
}

TEST(virtual_terminals_refuse_a_wide_font_and_return_to_the_default)
{
	static unsigned char data[256 * 32 * 3];
	struct console_font_op op = { KD_FONT_OP_SET, 0, 18, 32, 256, data };
	int vt = open("/dev/tty1", O_RDWR | O_NOCTTY);

	EXPECT_EQ(EINVAL, TRY(vt, KDFONTOP, &op));
	op.width = 17;
	EXPECT_EQ(0, TRY(vt, KDFONTOP, &op));
	op = (struct console_font_op) { KD_FONT_OP_SET_DEFAULT };
	EXPECT_EQ(0, TRY(vt, KDFONTOP, &op));
	op = (struct console_font_op) { KD_FONT_OP_GET, 0, 32, 32, 256, data };
	EXPECT_EQ(0, TRY(vt, KDFONTOP, &op));
	EXPECT_EQ(816, op.width * 100 + op.height);
}

TEST_HARNESS_MAIN
