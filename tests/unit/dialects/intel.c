// SPDX-License-Identifier: GPL-2.0
/* The terminal of AP-223, as the procedures of its listing have it */
#include "bench.h"

#define check(codes, text, col, row) do {		\
	start("intel");					\
	output("abc\r\ndef\r\nghi\eF\1\1" codes);	\
	assert_str(screen(), text);			\
	assert_cursor(col, row);			\
} while (0)

#define UNCHANGED	"abc|def|ghi"

TEST(the_screen_is_80x25_with_a_blinking_underline)
{
	start("intel");
	assert_eq(board.mode.cols * 100 + board.mode.rows, 8025);
	assert_eq(board.cursor[PANE_MAIN].shape, AM8052_CURSOR_UNDERLINE);
	assert_eq(board.cursor[PANE_MAIN].flags, AM8052_CURSOR_BLINKS);
}

TEST(control_codes)
{
	check("\b", UNCHANGED, 0, 1);
	check("\b\b", UNCHANGED, 0, 1);
	check("\n", UNCHANGED, 1, 2);
	check("\eF\x18\5\n", "def|ghi", 5, 24);
	check("\f", "", 0, 0);
	check("\r", UNCHANGED, 0, 1);
	check("\a\t\v\x7f", UNCHANGED, 1, 1);
}

TEST(esc_a_to_d_stop_at_the_edges)
{
	check("\eA", UNCHANGED, 1, 0);
	check("\eA\eA", UNCHANGED, 1, 0);
	check("\eB", UNCHANGED, 1, 2);
	check("\eC", UNCHANGED, 2, 1);
	check("\eD\eD", UNCHANGED, 0, 1);
	check("\eF\x18\x4f\eB\eC", UNCHANGED, 79, 24);
}

TEST(esc_e_to_k)
{
	check("\eE", "", 0, 0);
	check("\eF\0\x21", UNCHANGED, 33, 0);
	check("\eF\x7f\x7f", UNCHANGED, 79, 24);
	check("\eG\eI\eL", UNCHANGED, 1, 1);
	check("\eH", UNCHANGED, 0, 0);
	check("\eJ", "abc|d", 1, 1);
	check("\eK", "abc|d|ghi", 1, 1);
}

TEST(bit_7_and_the_case_of_an_escape_do_not_count)
{
	check("\ek\x9b" "F\x82\x80\xd8", "abc|d|Xhi", 1, 2);
}

TEST(the_2000th_character_scrolls)
{
	start("intel");
	output("a\r\nb\eF\x18\x4fx");
	assert_str(row_text(0), "b");
	assert_eq(code_at(PANE_MAIN, 79, 23), 'x');
	assert_cursor(0, 24);
}
