// SPDX-License-Identifier: GPL-2.0
/* The private ioctls, but for windows: each for its effect and its errors */
#include "fixture.h"

#define SET_PAN(fd, ...)	SET(fd, SET_PAN, struct am8052_pan, __VA_ARGS__)
#define SET_CURSOR(fd, ...)	SET(fd, SET_CURSOR, struct am8052_cursor, __VA_ARGS__)
#define SET_BLINK(fd, ...)	SET(fd, SET_BLINK, struct am8052_blink, __VA_ARGS__)
#define SET_GLYPH(fd, ...)	SET(fd, SET_GLYPH, struct am8052_one_glyph, __VA_ARGS__)

/* The numbers hold the sizes, so this is the ABI for both word lengths. */
static const struct {
	unsigned int cmd, number;
	bool for_anyone;
} commands[] = {
	{ AM8052_GET_MODE,	0x8008a800, true },	{ AM8052_SET_MODE,	0x4008a801 },
	{ AM8052_GET_SCROLL,	0x8004a802, true },	{ AM8052_SET_SCROLL,	0x4004a803 },
	{ AM8052_GET_PAGE,	0x8004a804, true },	{ AM8052_SET_PAGE,	0x4004a805 },
	{ AM8052_READ_TEXT,	0xc018a806 },		{ AM8052_WAIT,		0x4008a807, true },
	{ AM8052_GET_COUNTERS,	0x8040a808, true },	{ AM8052_ALLOW_CHECKSUM, 0x4004a809 },
	{ AM8052_GET_PAN,	0x8008a80a, true },	{ AM8052_SET_PAN,	0x4008a80b },
	{ AM8052_GET_CURSOR,	0x8004a80c, true },	{ AM8052_SET_CURSOR,	0x4004a80d },
	{ AM8052_GET_BLINK,	0x8004a80e, true },	{ AM8052_SET_BLINK,	0x4004a80f },
	{ AM8052_GET_PALETTE,	0x8040a810, true },	{ AM8052_SET_PALETTE,	0x4040a811 },
	{ AM8052_GET_FONT,	0xc020a812, true },	{ AM8052_SET_FONT,	0x4020a813 },
	{ AM8052_SET_GLYPH,	0x4088a814 },		{ AM8052_OPEN_WINDOW,	0xc010a815 },
	{ AM8052_GET_WINDOW,	0xc010a816, true },	{ AM8052_SET_WINDOW,	0x4010a817 },
	{ AM8052_RESET,		0x4004a818 },		{ AM8052_READ_CELLS,	0xc018a819 },
	{ AM8052_GET_FALLBACK,	0x8018a81a, true },	{ AM8052_SET_FALLBACK,	0x4018a81b },
	{ AM8052_READ_HISTORY,	0xc018a81c },		{ AM8052_GET_BUS_LOAD,	0x8004a81d, true },
	{ AM8052_OPEN_CHIP,	0x4004a81e },		{ AM8052_OPEN_CLIPBOARD, 0x4004a821 },
	{ AM8052_GET_FOLLOW,	0x8008a81f, true },	{ AM8052_SET_FOLLOW,	0x4008a820 },
};

TEST_F(tty, numbers_and_bad_addresses)
{
	char buffer[256] = { };

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		EXPECT_EQ(commands[i].number, commands[i].cmd);
		EXPECT_EQ(EFAULT, TRY(self->fd, commands[i].cmd, BAD_ADDRESS));
		EXPECT_EQ(ENOTTY, TRY(self->fd, commands[i].cmd + (4 << _IOC_SIZESHIFT), buffer));
	}
	EXPECT_EQ(ENOTTY, TRY(self->fd, _IO(AM8052_IOC_MAGIC, ARRAY_SIZE(commands)), 0));
}

TEST_F(tty, a_user_who_may_only_write_can_neither_read_nor_change_it)
{
	int fd = open(TERMINAL, O_WRONLY | O_NOCTTY);

	ASSERT_EQ(0, setuid(NOBODY));
	EXPECT_EQ(-1, open(TERMINAL, O_RDONLY));
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		char buffer[256] = { };

		EXPECT_EQ(!commands[i].for_anyone, TRY(fd, commands[i].cmd, buffer) == EPERM);
	}
}

TEST_F(tty, its_own_user_can_do_all_but_allow_checksums)
{
	sigset_t set;

	ASSERT_EQ(0, expect_signal(self->fd, SIGWINCH, &set));
	ASSERT_EQ(0, log_in(self->fd));
	EXPECT_EQ(0, read_screen(self->fd));
	EXPECT_EQ(0, SET_MODE(self->fd, 96, 25));
	EXPECT_EQ(EPERM, SET(self->fd, ALLOW_CHECKSUM, __u32, 1));
}

TEST_F(tty, mode_keeps_the_text_and_signals)
{
	static const struct am8052_mode modes[] = {
		{ 80, 24, 80, 24 }, { 96, 25, 96, 25 }, { 120, 30, 120, 30 }, { 132, 60, 132, 60 },
		{ 132, 128, 132, 128 }, { 80, 24, 128, 30 }, { 4, 1, 4, 1 },
	};
	struct am8052_mode mode;
	sigset_t set;

	ASSERT_EQ(0, expect_signal(self->fd, SIGWINCH, &set));
	say(self->fd, "kept");
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		EXPECT_EQ(0, TRY(self->fd, AM8052_SET_MODE, &modes[i]));
		EXPECT_EQ(modes[i].page_cols * 1000 + modes[i].page_rows, size_of(self->fd));
		EXPECT_EQ(SIGWINCH, sigwaitinfo(&set, NULL));
		EXPECT_EQ(0, TRY(self->fd, AM8052_GET_MODE, &mode));
		EXPECT_EQ(0, memcmp(&mode, &modes[i], sizeof(mode)));
		EXPECT_EQ(0, WAIT(self->fd, AM8052_WAIT_REST));
		EXPECT_STREQ("kept", row(self->fd, 0));
	}
}

TEST_F(tty, mode_errors)
{
	EXPECT_EQ(EINVAL, SET_MODE(self->fd, 1, 25));
	EXPECT_EQ(EINVAL, SET_MODE(self->fd, 133, 25));
	EXPECT_EQ(EINVAL, SET_MODE(self->fd, 80, 0));
	EXPECT_EQ(EINVAL, SET_MODE(self->fd, 80, 129));
	EXPECT_EQ(EINVAL, SET_MODE(self->fd, 80, 25, 79, 25));
	EXPECT_EQ(EINVAL, SET_MODE(self->fd, 80, 25, 80, 129));
	EXPECT_EQ(80025, size_of(self->fd));
}

TEST_F(tty, following_ends_with_a_mode_and_needs_no_display)
{
	struct am8052_follow follow;

	EXPECT_EQ(0, TRY(self->fd, AM8052_RESET, &(__u32) { AM8052_RESET_MACHINE }));
	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_FOLLOW, &follow));
	EXPECT_EQ(AM8052_FOLLOW_DISPLAY, follow.flags);
	EXPECT_EQ(0, follow.zoom | follow.width | follow.height);
	EXPECT_EQ(0, SET_MODE(self->fd, 96, 25));
	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_FOLLOW, &follow));
	EXPECT_EQ(0, follow.flags);

	follow = (struct am8052_follow) { 2 };
	EXPECT_EQ(EINVAL, TRY(self->fd, AM8052_SET_FOLLOW, &follow));
	follow = (struct am8052_follow) { AM8052_FOLLOW_DISPLAY, -AM8052_MAX_ZOOM - 1 };
	EXPECT_EQ(EINVAL, TRY(self->fd, AM8052_SET_FOLLOW, &follow));
	follow.zoom = AM8052_MAX_ZOOM;
	EXPECT_EQ(0, TRY(self->fd, AM8052_SET_FOLLOW, &follow));
	EXPECT_EQ(96025, size_of(self->fd));
}

TEST_F(tty, deccolm_signals_too)
{
	sigset_t set;

	ASSERT_EQ(0, expect_signal(self->fd, SIGWINCH, &set));
	say(self->fd, "\033[?40;3h");
	EXPECT_EQ(SIGWINCH, sigwaitinfo(&set, NULL));
	EXPECT_EQ(132025, size_of(self->fd));
	EXPECT_EQ(0, read_screen(self->fd));
	EXPECT_EQ(132, text.cols);
}

TEST_F(tty, scroll)
{
	struct am8052_scroll scroll;

	EXPECT_EQ(0, SET_SCROLL(self->fd, AM8052_SCROLL_SMOOTH, 1, 8));
	EXPECT_EQ(EINVAL, SET_SCROLL(self->fd, 3, 1, 1));
	EXPECT_EQ(EINVAL, SET_SCROLL(self->fd, AM8052_SCROLL_AUTO, 0, 1));
	EXPECT_EQ(EINVAL, SET_SCROLL(self->fd, AM8052_SCROLL_AUTO, 9, 1));
	EXPECT_EQ(EINVAL, SET_SCROLL(self->fd, AM8052_SCROLL_AUTO, 1, 9));
	EXPECT_EQ(EINVAL, SET_SCROLL(self->fd, AM8052_SCROLL_AUTO, 2, 2));
	EXPECT_EQ(EINVAL, SET_SCROLL(self->fd, AM8052_SCROLL_AUTO, 1, 1, 1));

	say(self->fd, "\033c");
	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_SCROLL, &scroll));
	EXPECT_EQ(0, memcmp(&scroll, &(struct am8052_scroll) { AM8052_SCROLL_SMOOTH, 1, 8 }, 4));
}

TEST_F(tty, page)
{
	__u32 page;

	EXPECT_EQ(0, SET_PAGE(self->fd, AM8052_PAGE_FB));
	EXPECT_EQ(EINVAL, SET_PAGE(self->fd, 2));
	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_PAGE, &page));
	EXPECT_EQ(AM8052_PAGE_FB, page);

	/* Behind the framebuffer, the terminal goes on and holds nobody back. */
	SET_SCROLL(self->fd, AM8052_SCROLL_SMOOTH, 1, 8);
	for (int i = 0; i < 100; i++)
		say(self->fd, "line\r\n");
	EXPECT_STREQ("line", row(self->fd, 0));
}

TEST_F(tty, read_text)
{
	say(self->fd, "\033[2;3H\033[1;4;93;44me\u0301\033[0;7;74m\u65e5\033[3H\033#6");
	ASSERT_EQ(0, read_screen(self->fd));
	EXPECT_EQ(80025, text.cols * 1000 + text.rows);
	EXPECT_EQ(2, text.cursor_col * 1000 + text.cursor_row);
	EXPECT_EQ(0, memcmp(&cells[81], (struct am8052_cell []) {
		{ ' ', 0, 0, -1, -1 },
		{ 'e', 0x301, AM8052_CELL_BOLD | AM8052_CELL_UNDERLINE, 11, 4 },
		{ 0x65e5, 0, AM8052_CELL_REVERSE | AM8052_CELL_SUBSCRIPT | AM8052_CELL_WIDE,
		  -1, -1 },
		{ 0, 0, AM8052_CELL_REVERSE | AM8052_CELL_SUBSCRIPT, -1, -1 },
	}, 4 * sizeof(cells[0])));
	EXPECT_EQ(AM8052_CELL_DOUBLE_WIDTH, cells[160].flags);

	say(self->fd, "\033[?25l");
	read_screen(self->fd);
	EXPECT_EQ(-1, text.cursor_row);
}

TEST_F(tty, read_text_errors)
{
	text = (struct am8052_text) { .cells = (uintptr_t)cells, .cell_count = 80 * 25 - 1 };
	EXPECT_EQ(ENOSPC, TRY(self->fd, AM8052_READ_TEXT, &text));
	EXPECT_EQ(80025, text.cols * 1000 + text.rows);
	EXPECT_EQ(EFAULT, SET(self->fd, READ_TEXT, struct am8052_text, 8, 2000));
	EXPECT_EQ(EINVAL, SET(self->fd, READ_TEXT, struct am8052_text, (uintptr_t)cells, 2000, 1));
}

TEST_F(tty, wait)
{
	__u64 frames = counters(self->fd).frames, relinks;

	for (int i = 0; i < 5; i++)
		EXPECT_EQ(0, WAIT(self->fd, AM8052_WAIT_FRAME));
	EXPECT_GE(counters(self->fd).frames, frames + 5);
	EXPECT_EQ(EINVAL, WAIT(self->fd, 2));

	/* One row takes 128 frames at this rate. */
	relinks = counters(self->fd).relinks;
	SET_SCROLL(self->fd, AM8052_SCROLL_SMOOTH, 1, 8);
	say(self->fd, "\033M");
	EXPECT_EQ(ETIMEDOUT, WAIT(self->fd, AM8052_WAIT_REST, 1));
	keep_interrupting();
	EXPECT_EQ(EINTR, WAIT(self->fd, AM8052_WAIT_REST));
	ualarm(0, 0);
	EXPECT_EQ(0, WAIT(self->fd, AM8052_WAIT_REST));
	EXPECT_EQ(relinks + 1, counters(self->fd).relinks);
}

TEST_F(tty, counters)
{
	struct am8052_counters before = counters(self->fd), after;

	say(self->fd, "\033M\033M\033M");
	WAIT(self->fd, AM8052_WAIT_REST);
	after = counters(self->fd);
	EXPECT_EQ(before.jumps + 3, after.jumps);
	EXPECT_EQ(before.scroll_interrupts, after.scroll_interrupts);
	EXPECT_GT(after.flips, before.flips);
	EXPECT_GT(after.vertical_interrupts + after.polls,
		  before.vertical_interrupts + before.polls);
}

TEST_F(tty, idle_means_no_interrupts)
{
	struct am8052_counters start;

	WAIT(self->fd, AM8052_WAIT_REST);
	start = counters(self->fd);
	while (counters(self->fd).frames < start.frames + 60)
		poll(NULL, 0, 50);
	/* The one that finds nothing to do */
	EXPECT_LE(counters(self->fd).vertical_interrupts, start.vertical_interrupts + 1);
}

TEST_F(tty, allow_checksum)
{
#define CHECKSUM_THEN_STATUS "\033[1;1;1;1;1;1*y\033[5n"
	say(self->fd, CHECKSUM_THEN_STATUS);
	EXPECT_STREQ("\033[0n", reply(self->fd, 'n'));

	EXPECT_EQ(EINVAL, SET(self->fd, ALLOW_CHECKSUM, __u32, 2));
	EXPECT_EQ(0, SET(self->fd, ALLOW_CHECKSUM, __u32, 1));
	say(self->fd, CHECKSUM_THEN_STATUS);
	EXPECT_STREQ("\033P1!~FFE0\033\\\033[0n", reply(self->fd, 'n'));
	EXPECT_EQ(0, SET(self->fd, ALLOW_CHECKSUM, __u32, 0));
}

TEST_F(tty, pan)
{
	struct am8052_pan pan;

	EXPECT_EQ(ERANGE, SET_PAN(self->fd, 1, 0));
	SET_MODE(self->fd, 80, 24, 128, 30);
	SET_SCROLL(self->fd, AM8052_SCROLL_AUTO, 8, 1);
	say(self->fd, "\033[7;49Hcorner\033[H");

	EXPECT_EQ(ERANGE, SET_PAN(self->fd, 49, 0));
	EXPECT_EQ(ERANGE, SET_PAN(self->fd, 0, 7));
	EXPECT_EQ(EINVAL, SET_PAN(self->fd, 0, 0, 2));
	EXPECT_EQ(0, SET_PAN(self->fd, 48, 6));
	WAIT(self->fd, AM8052_WAIT_REST);
	EXPECT_STREQ("corner", row(self->fd, 0));

	/* The cursor is at the top left. */
	EXPECT_EQ(0, SET_PAN(self->fd, 48, 6, AM8052_PAN_FOLLOW));
	WAIT(self->fd, AM8052_WAIT_REST);
	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_PAN, &pan));
	EXPECT_EQ(0, memcmp(&pan, &(struct am8052_pan) { 0, 0, AM8052_PAN_FOLLOW }, sizeof(pan)));
}

TEST_F(tty, cursor)
{
	struct am8052_cursor cursor;

	EXPECT_EQ(0, SET_CURSOR(self->fd, AM8052_CURSOR_BAR, 0));
	EXPECT_EQ(EINVAL, SET_CURSOR(self->fd, 3, 0));
	EXPECT_EQ(EINVAL, SET_CURSOR(self->fd, 0, 2));
	say(self->fd, "\033[3 q");
	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_CURSOR, &cursor));
	EXPECT_EQ(AM8052_CURSOR_UNDERLINE, cursor.shape);
	EXPECT_EQ(AM8052_CURSOR_BLINKS, cursor.flags);

	say(self->fd, "\033[0 q\033P$q q\033\\");
	EXPECT_STREQ("\033P1$r6 q\033\\", reply(self->fd, '\\'));
	SET_CURSOR(self->fd, AM8052_CURSOR_BLOCK, AM8052_CURSOR_BLINKS);
}

TEST_F(tty, blink)
{
	struct am8052_blink old, blink;

	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_BLINK, &old));
	EXPECT_EQ(0, SET_BLINK(self->fd, 16, 75, 128, 50));
	EXPECT_EQ(EINVAL, SET_BLINK(self->fd, 8, 50, 64, 50));
	EXPECT_EQ(EINVAL, SET_BLINK(self->fd, 64, 50, 48, 50));
	EXPECT_EQ(EINVAL, SET_BLINK(self->fd, 64, 25, 64, 50));
	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_BLINK, &blink));
	EXPECT_EQ(0, memcmp(&blink, &(struct am8052_blink) { 16, 75, 128, 50 }, sizeof(blink)));
	ioctl(self->fd, AM8052_SET_BLINK, &old);
}

TEST_F(tty, palette)
{
	struct am8052_palette old, palette;

	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_PALETTE, &old));
	EXPECT_EQ(0xaa5500, old.rgb[3]);
	EXPECT_EQ(0, SET(self->fd, SET_PALETTE, struct am8052_palette, .rgb[15] = 0x123456));
	EXPECT_EQ(EINVAL, SET(self->fd, SET_PALETTE, struct am8052_palette, .rgb[15] = 0x1000000));
	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_PALETTE, &palette));
	EXPECT_EQ(0x123456, palette.rgb[15]);
	ioctl(self->fd, AM8052_SET_PALETTE, &old);
}

static struct am8052_glyph glyphs[AM8052_MAX_GLYPHS];
static struct am8052_mapping mappings[AM8052_MAX_MAPPINGS];

static int font_ioctl(int fd, unsigned int cmd, struct am8052_font *font)
{
	font->glyphs = (uintptr_t)glyphs;
	font->mappings = (uintptr_t)mappings;
	return TRY(fd, cmd, font);
}

#define SET_FONT(fd, ...) font_ioctl(fd, AM8052_SET_FONT, &(struct am8052_font) { __VA_ARGS__ })

TEST_F(tty, font)
{
	struct am8052_font font = { };
	struct winsize size;

	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_FONT, &font));
	EXPECT_EQ(0, memcmp(&font, &(struct am8052_font) { 8, 16, 256, 255 }, sizeof(font)));

	glyphs[511] = (struct am8052_glyph) { 3, { [31] = 5 } };
	for (int i = 0; i < AM8052_MAX_MAPPINGS; i++)
		mappings[i] = (struct am8052_mapping) { 0x10000 - i, i % 512 };
	EXPECT_EQ(0, SET_FONT(self->fd, 17, 32, 512, AM8052_MAX_MAPPINGS));
	ioctl(self->fd, TIOCGWINSZ, &size);
	EXPECT_EQ(80 * 17, size.ws_xpixel);
	EXPECT_EQ(0, SET_GLYPH(self->fd, 510, { 17, { 0x10001 } }));

	memset(glyphs, 0, sizeof(glyphs));
	EXPECT_EQ(ENOSPC, font_ioctl(self->fd, AM8052_GET_FONT, &font));
	EXPECT_EQ(0, font_ioctl(self->fd, AM8052_GET_FONT, &font));
	EXPECT_EQ(512, font.glyph_count);
	EXPECT_EQ(5, glyphs[511].slice[31]);
	EXPECT_EQ(0x10001, glyphs[510].slice[0]);
	EXPECT_EQ(0x10000 - AM8052_MAX_MAPPINGS + 1, mappings[0].code);

	EXPECT_EQ(ERANGE, SET_MODE(self->fd, 80, 65));
	EXPECT_EQ(0, SET_MODE(self->fd, 132, 64));
	EXPECT_EQ(0, WAIT(self->fd, AM8052_WAIT_REST));
}

TEST_F(tty, a_bad_font_leaves_the_old_one)
{
	struct am8052_font font = { };

	EXPECT_EQ(ERANGE, SET_FONT(self->fd, 18, 16, 256));
	EXPECT_EQ(ERANGE, SET_FONT(self->fd, 1, 16, 256));
	EXPECT_EQ(ERANGE, SET_FONT(self->fd, 8, 33, 256));
	EXPECT_EQ(ERANGE, SET_FONT(self->fd, 8, 0, 256));
	EXPECT_EQ(E2BIG, SET_FONT(self->fd, 8, 8, 513));
	EXPECT_EQ(E2BIG, SET_FONT(self->fd, 8, 8, 256, AM8052_MAX_MAPPINGS + 1));
	EXPECT_EQ(EINVAL, SET_FONT(self->fd, 8, 8, 0));
	EXPECT_EQ(EFAULT, SET(self->fd, SET_FONT, struct am8052_font, 8, 8, 256, 0, 8));
	EXPECT_EQ(EFAULT, SET(self->fd, GET_FONT, struct am8052_font, 0, 0, 256, 0, 8));

	mappings[0] = (struct am8052_mapping) { 'a', 256 };
	EXPECT_EQ(EINVAL, SET_FONT(self->fd, 8, 8, 256, 1));
	mappings[0] = (struct am8052_mapping) { 0x110000, 0 };
	EXPECT_EQ(EINVAL, SET_FONT(self->fd, 8, 8, 256, 1));
	SET_MODE(self->fd, 80, 100);
	EXPECT_EQ(ERANGE, SET_FONT(self->fd, 8, 32, 256));
	glyphs[9].slice[8] = 1;
	EXPECT_EQ(EINVAL, SET_FONT(self->fd, 8, 8, 256));

	EXPECT_EQ(EINVAL, SET_GLYPH(self->fd, 256));
	EXPECT_EQ(EINVAL, SET_GLYPH(self->fd, 0, { 0, { 0x100 } }));
	EXPECT_EQ(ERANGE, SET_GLYPH(self->fd, 0, { 18 }));

	EXPECT_EQ(0, TRY(self->fd, AM8052_GET_FONT, &font));
	EXPECT_EQ(16, font.height);
}

TEST_F(tty, raising_the_size_that_was_read_raises_the_page)
{
	struct am8052_mode mode;

	ASSERT_EQ(0, TRY(self->fd, AM8052_GET_MODE, &mode));
	mode.cols = 100;
	mode.rows = 30;
	EXPECT_EQ(0, TRY(self->fd, AM8052_SET_MODE, &mode));
	EXPECT_EQ(100030, size_of(self->fd));
}

TEST_F(tty, a_policy_alone_keeps_the_rate)
{
	struct am8052_scroll scroll = { .policy = AM8052_SCROLL_JUMP };

	ASSERT_EQ(0, SET_SCROLL(self->fd, AM8052_SCROLL_AUTO, 1, 4));
	EXPECT_EQ(0, TRY(self->fd, AM8052_SET_SCROLL, &scroll));
	ASSERT_EQ(0, TRY(self->fd, AM8052_GET_SCROLL, &scroll));
	EXPECT_EQ(AM8052_SCROLL_JUMP, scroll.policy);
	EXPECT_EQ(14, 10 * scroll.lines + scroll.frames);
}

TEST_HARNESS_MAIN
