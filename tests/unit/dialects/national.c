// SPDX-License-Identifier: GPL-2.0
/* The terminal of AN-199, as the routines of its listing have it */
#include "bench.h"

#define check(codes, text, col, row) do {		\
	start("national");				\
	output("abc\r\ndef\r\nghi\2\n\f" codes);	\
	assert_str(screen(), text);			\
	assert_cursor(col, row);			\
} while (0)

#define UNCHANGED	"abc|def|ghi"

static void repeat_code(char code, int times)
{
	while (times--)
		output_bytes(&code, 1);
}

TEST(moving)
{
	check("", UNCHANGED, 1, 1);
	check("\r", UNCHANGED, 0, 1);
	check("\2", UNCHANGED, 0, 0);
	check("\v", UNCHANGED, 1, 0);
	check("\b\b", UNCHANGED, 79, 0);
	check("\b\b\f", UNCHANGED, 0, 1);
	check("\2\b", "|" UNCHANGED, 79, 0);
	assert_eq(board.mode.cols * 100 + board.mode.rows, 8024);
}

TEST(clearing_the_bell_and_what_is_dropped)
{
	check("\x18", "abc||ghi", 0, 1);
	check("\x12\1x", "x", 1, 0);
	assert_eq(attributes_at(PANE_MAIN, 0, 0), 0);
	check("\a~\x7f\e\t\x8d", UNCHANGED, 1, 1);
	assert_eq(board.bells, 1);
}

TEST(saving_and_swapping_rows)
{
	check("\x11\n\x1a", "abc|ghi|def", 1, 2);
	check("\x1a", "def|abc|ghi", 1, 1);
	check("\x11\2\v\x1a", "def|abc||ghi", 0, 0);
}

TEST(inverting_characters_and_rows)
{
	start("national");
	output("a\x12" "bc\x12" "d\xe5");
	assert_str(screen(), "abcde");
	for (int x = 0; x < 6; x++)
		assert_eq(attributes_at(PANE_MAIN, x, 0), "-++-+-"[x] == '+' ? REVERSE : 0);
	output("\x13");
	for (int x = 0; x < 80; x++)
		assert_eq(attributes_at(PANE_MAIN, x, 0), x == 1 || x == 2 || x == 4 ? 0 : REVERSE);
}

TEST(three_keys_stay_in_the_terminal)
{
	start("national");
	type("a\x13\x12\5b");
	assert_input("ab");
	output("\nx");
	assert_eq(attributes_at(PANE_MAIN, 79, 0), REVERSE);
	assert_eq(attributes_at(PANE_MAIN, 0, 1), REVERSE);
}

TEST(the_two_pages_are_a_drum)
{
	start("national");
	output("first\r");
	repeat_code('\n', 46);
	output("last\2");
	assert_str(row_text(23), "last");
	repeat_code('\v', 23);
	assert_str(screen(), "first");
	repeat_code('\v', 2);
	assert_str(screen(), "last||first");
}

TEST(a_line_feed_clears_the_row_below_the_screen)
{
	start("national");
	repeat_code('\n', 22);
	output("a\r\nb\2\v\v");
	repeat_code('\n', 25);
	assert_str(screen(), "");

	/* The row that comes in was cleared by the feed before, so a swap shows. */
	start("national");
	repeat_code('\n', 24);
	output("\x11\2\v");
	repeat_code('\n', 23);
	output("x\x1a");
	assert_str(screen(), "");
	output("\n");
	assert_str(row_text(23), "x");
}
