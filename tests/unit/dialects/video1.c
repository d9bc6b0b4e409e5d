// SPDX-License-Identifier: GPL-2.0
/* The VIDEO I's functions by number, as chapter 6 of its handbook describes them */
#include "bench.h"

static void at(int col, int row)
{
	function(10, row, col);
}

/* Three rows, with the cursor on the e */
static void start_with_text(void)
{
	start("viewpoint");
	output("abc\r\ndef\r\nghi");
	at(1, 1);
}

static void print_numbers(int first, int last)
{
	for (int n = first; n <= last; n++) {
		char row[16];

		output_bytes(row, sprintf(row, "\r\n%d", n));
	}
}

TEST(printing_wraps_at_once_and_scrolls)
{
	start_with_text();
	at(79, 23);
	output("x");
	assert_cursor(0, 23);
	assert_str(row_text(0), "def");
	assert_eq(code_at(PANE_MAIN, 79, 22), 'x');
	assert_eq(board.scrolls[PANE_MAIN], 1);
}

TEST(moves_3_to_7_and_17_to_21_and_36)
{
	static const struct {
		int function, x, y, new_x, new_y;
		const char *screen;
	} moves[] = {
		{ 3, 5, 5, 4, 5, "a|b" }, { 3, 0, 5, 79, 4, "a|b" }, { 3, 0, 0, 79, 0, "|a|b" },
		{ 4, 5, 5, 5, 6, "a|b" }, { 4, 5, 23, 5, 23, "b" },
		{ 5, 5, 5, 5, 4, "a|b" }, { 5, 5, 0, 5, 0, "|a|b" },
		{ 6, 5, 5, 0, 5, "a|b" },
		{ 7, 5, 5, 0, 6, "a|b" }, { 7, 5, 23, 0, 23, "b" },
		{ 15, 5, 5, 5, 5, "a|b" }, { 16, 5, 5, 5, 5, "a|b" },
		{ 17, 5, 5, 5, 6, "a|b" }, { 17, 5, 23, 5, 23, "a|b" },
		{ 18, 5, 5, 5, 4, "a|b" }, { 18, 5, 0, 5, 0, "a|b" },
		{ 19, 5, 5, 4, 5, "a|b" }, { 19, 0, 5, 0, 5, "a|b" },
		{ 20, 5, 5, 6, 5, "a|b" }, { 20, 79, 5, 79, 5, "a|b" },
		{ 21, 5, 5, 6, 5, "a|b" }, { 21, 79, 5, 0, 6, "a|b" }, { 21, 79, 23, 0, 23, "b" },
		{ 29, 5, 5, 5, 6, "|a|b" }, { 29, 5, 23, 5, 23, "|a|b" },
		{ 30, 5, 5, 5, 4, "b" }, { 30, 5, 0, 5, 0, "b" },
		{ 36, 5, 5, 0, 0, "a|b" },
	};

	for (int i = 0; i < ARRAY_SIZE(moves); i++) {
		start("viewpoint");
		output("a\r\nb");
		at(moves[i].x, moves[i].y);
		function(moves[i].function);
		assert_cursor(moves[i].new_x, moves[i].new_y);
		assert_str(screen(), moves[i].screen);
	}
}

TEST(addressing_9_to_14)
{
	start("viewpoint");
	output("\033X\011 !");
	assert_cursor(1, 0);
	function(10, 2, 3);
	assert_cursor(3, 2);
	output("\033X\013! ");
	assert_cursor(1, 0);
	function(12, 4 + 128, 9 + 128);
	assert_cursor(4, 9);
	function(13, ' ');
	assert_cursor(0, 9);
	function(13, ' ' + 7);
	function(14, ' ');
	assert_cursor(7, 0);
	function(50);
	function(9, ' ', ' ' + 131);
	assert_cursor(131, 0);
}

TEST(addresses_off_the_screen_stop_at_its_edge)
{
	start("viewpoint");
	function(9, 255, 255);
	assert_cursor(79, 23);
	function(9, 0, 0);
	assert_cursor(0, 0);
}

TEST(reports_22_to_26_and_60)
{
	start_with_text();
	function(22);
	assert_input("e");
	at(3, 2);
	function(23);
	function(24);
	function(25);
	function(26);
	assert_input("\"#" "\2\3" "#\"" "\3\2");
	function(60);
	assert_input("1105\xc8");
}

TEST(report_22_with_underline_another_set_and_large_characters)
{
	start("viewpoint");
	output("[\b");
	function(54);
	function(22);
	output("[\b");
	function(22);
	function(76);
	output("R\b");
	function(22);
	function(105);
	output("R\b");
	function(22);
	assert_input("\0[\xd2\0");
}

TEST(erasing_8_27_28_and_34_to_40)
{
	static const struct {
		int function, cursor;
		const char *screen;
	} edits[] = {
		{ 8, 1000, "abc|d|ghi" }, { 27, 1001, "abc||def|ghi" }, { 28, 1001, "abc|ghi" },
		{ 34, 1001, "abc||ghi" }, { 35, 1001, "abc|d|ghi" }, { 37, 0, "" },
		{ 38, 1001, "" }, { 39, 1001, "| ef|ghi" }, { 40, 1001, "abc|d" },
	};

	for (int i = 0; i < ARRAY_SIZE(edits); i++) {
		start_with_text();
		function(edits[i].function);
		assert_str(screen(), edits[i].screen);
		assert_eq(cursor_in(PANE_MAIN), edits[i].cursor);
	}
	start_with_text();
	at(0, 1);
	function(8);
	assert_str(screen(), "abc|def|ghi");
}

TEST(scroll_down_29_brings_back_what_30_pushed_out)
{
	start_with_text();
	function(30);
	function(29);
	assert_str(screen(), "abc|def|ghi");
}

TEST(stored_pages_31_to_33)
{
	static const int earlier_pages[][2] = { { 52, 7 }, { 51, 6 }, { 50, 4 } };

	for (int i = 0; i < ARRAY_SIZE(earlier_pages); i++) {
		start("viewpoint");
		function(earlier_pages[i][0]);
		print_numbers(1, 323);
		for (int page = 1; page <= earlier_pages[i][1]; page++) {
			function(32);
			assert_eq(atoi(row_text(0)), 300 - 24 * page);
			assert_cursor(3, 23);
		}
		function(32);
		assert_str(row_text(0), "300");
	}
	function(33);
	assert_str(row_text(0), "300");
	output("\033F\033F\033F\033E");
	assert_str(row_text(0), "252");
	function(31);
	assert_str(row_text(0), "300");
}

TEST(a_scroll_makes_an_earlier_page_the_present_one)
{
	start("viewpoint");
	print_numbers(1, 123);
	function(32);
	function(30);
	function(31);
	assert_str(row_text(0), "77");
}

TEST(form_feed_57_keeps_the_page)
{
	start_with_text();
	function(57);
	assert_str(screen(), "");
	assert_cursor(0, 0);
	function(32);
	assert_str(screen(), "abc|def|ghi");
}

TEST(cold_start_41)
{
	start("visa");
	output("\033X\x6f\033X\x52\033X\x55\033X\x36\033X\x50\033X\x63\033X\x70\033X\x38yz");
	function(41);
	assert_cursor(0, 1);
	output("\033Y!![");
	function(113);
	assert_str(screen(), "jk82 VIDEO I 1.105| [");
	assert_cursor(2, 1);
	assert_eq(attributes_at(PANE_MAIN, 1, 1), 0);
	assert_eq(board.mode.cols * 100 + board.mode.rows, 8024);
	assert_eq(board.font.width, 8);
	assert_eq(board.cursor[PANE_MAIN].flags, AM8052_CURSOR_BLINKS);
	g_assert_false(is_reversed(PANE_MAIN));
	type("y");
	assert_input("y");
}

TEST(the_fifteen_formats)
{
	static const int formats[][3] = {
		{ 50, 132, 24 }, { 51, 96, 24 }, { 52, 80, 24 }, { 100, 132, 25 }, { 101, 96, 25 },
		{ 102, 80, 25 }, { 103, 66, 24 }, { 104, 48, 24 }, { 105, 40, 24 },
		{ 106, 132, 12 }, { 107, 96, 12 }, { 108, 80, 12 }, { 109, 66, 12 },
		{ 110, 48, 12 }, { 111, 40, 12 },
	};

	start_with_text();
	function(76);
	function(80);
	for (int i = 0; i < ARRAY_SIZE(formats); i++) {
		function(formats[i][0]);
		assert_str(screen(), "");
		assert_cursor(0, 0);
		assert_eq(board.mode.cols, formats[i][1]);
		assert_eq(board.mode.rows, formats[i][2]);
		assert_eq(board.pty_cols, formats[i][1]);
		assert_eq(board.pty_rows, formats[i][2]);
		assert_eq(board.font.width, formats[i][1] < 80 ? 16 : 8);
		assert_eq(board.font.height, formats[i][2] == 12 ? 32 : 16);
		output("x");
		assert_eq(attributes_at(PANE_MAIN, 0, 0), i < 6 ? REVERSE | UNDERLINE : REVERSE);
	}
	assert_hex(board.font.glyphs['A'].slice[31], 0x3003);
}

TEST(character_sets_53_to_55)
{
	start("viewpoint");
	function(54);
	output("@[\\]{|}~");
	function(53);
	output("@[\\]{|}~\r\n");
	output("\033X\x37<\x0a\033X\x37>\x0e<>\x8a\x8e\xc1");
	assert_str(screen(), "§ÄÖÜäöüß@[\\]{|}~|µ°µ°A");
}

TEST(attributes_61_to_72_replace_the_others)
{
	static const int from_61[] = {
		DIM | BLINK | UNDERLINE, BLINK | UNDERLINE, DIM | UNDERLINE, DIM | BLINK | REVERSE,
		BLINK | REVERSE, DIM | REVERSE, DIM | BLINK, DIM, UNDERLINE, BLINK, REVERSE, 0,
	};

	start("viewpoint");
	for (int i = 0; i < ARRAY_SIZE(from_61); i++) {
		function(61);
		function(80);
		function(61 + i, 'x');
		assert_eq(attributes_at(PANE_MAIN, i, 0), from_61[i]);
	}
}

TEST(attributes_73_to_80_add_up)
{
	static const int steps[][2] = {
		{ 74, DIM }, { 76, DIM | UNDERLINE }, { 78, DIM | UNDERLINE | BLINK },
		{ 80, DIM | UNDERLINE | BLINK | REVERSE }, { 73, UNDERLINE | BLINK | REVERSE },
		{ 75, BLINK | REVERSE }, { 77, REVERSE }, { 79, 0 },
	};

	start("viewpoint");
	for (int i = 0; i < ARRAY_SIZE(steps); i++) {
		function(steps[i][0], 'x');
		assert_eq(attributes_at(PANE_MAIN, i, 0), steps[i][1]);
	}
}

TEST(screen_and_cursor_81_82_85_to_88)
{
	start("viewpoint");
	function(82);
	g_assert_true(is_reversed(PANE_MAIN));
	function(81);
	g_assert_false(is_reversed(PANE_MAIN));
	function(85);
	assert_eq(cursor_in(PANE_MAIN), -1);
	function(87);
	assert_cursor(0, 0);
	assert_eq(board.cursor[PANE_MAIN].flags, 0);
	function(85);
	function(86);
	assert_cursor(0, 0);
	assert_eq(board.cursor[PANE_MAIN].flags, AM8052_CURSOR_BLINKS);
	function(88);
	assert_eq(board.bells, 1);
}

TEST(test_pattern_92)
{
	start("viewpoint");
	function(92);
	for (int y = 0; y < 24; y++)
		assert_eq(strspn(row_text(y), "H"), 80);
}

TEST(ignored_bytes_93_and_94)
{
	start("viewpoint");
	function(93, 'a', 'b');
	function(94, 10, 106, 'c');
	assert_str(screen(), "bc");
}

/* The handbook's example: from row 0, column 10 to row 10, column 40 */
static void use_rectangle(int number)
{
	start("viewpoint");
	for (int y = 0; y < 12; y++) {
		at(0, y);
		for (int x = 0; x < 50; x++)
			output_bytes(&(char) { 'a' + y }, 1);
	}
	function(number, 32, 42, 42, 72);
	for (int y = 0; y < 12; y++) {
		assert_eq(code_at(PANE_MAIN, 9, y), 'a' + y);
		assert_eq(code_at(PANE_MAIN, 41, y), 'a' + y);
	}
	assert_cursor(50, 11);
}

static void assert_rectangle(const char *column)
{
	for (int y = 0; column[y]; y++)
		for (int x = 10; x <= 40; x++)
			assert_eq(code_at(PANE_MAIN, x, y), column[y]);
}

TEST(rectangles_95_to_97)
{
	use_rectangle(95);
	assert_rectangle(" abcdefghijl");
	use_rectangle(96);
	assert_rectangle("bcdefghijk l");
	use_rectangle(97);
	assert_rectangle("           l");
}

TEST(rectangles_inside_out_or_off_the_screen)
{
	start_with_text();
	function(95, 34, 34, 32, 32);
	function(96, 200, 200, 255, 255);
	assert_str(screen(), "abc|def|ghi");
	function(97, 33, 33, 255, 255);
	assert_str(screen(), "abc|d|g");
}

TEST(dark_screen_98_and_99)
{
	start_with_text();
	function(99, 'X');
	assert_str(screen(), "");
	function(98);
	assert_str(screen(), "abc|dXf|ghi");
}

TEST(cursor_stack_112_to_115)
{
	start_with_text();
	function(112);
	at(9, 9);
	function(114);
	assert_cursor(1, 1);
	function(30);
	function(113);
	assert_cursor(9, 8);
	function(112);
	function(115);
	at(2, 2);
	function(113);
	function(114);
	assert_cursor(2, 2);
}

TEST(writing_on_an_earlier_page_as_under_113)
{
	start_with_text();
	function(37);
	function(112);
	function(57);
	function(113, 'o', 'l', 'd');
	assert_eq(cursor_in(PANE_MAIN), -1);
	function(9, ' ', ' ', 'n', 'e', 'w');
	assert_str(screen(), "new");
	function(32);
	assert_str(screen(), "old");
}

TEST(the_stack_holds_1000_and_drops_more)
{
	start("viewpoint");
	for (int i = 0; i < 1100; i++) {
		at(i % 80, i / 80);
		function(112);
	}
	function(113);
	assert_cursor(999 % 80, 999 / 80);
}

/* Appendix F: 05h and 06h have their heads at the top, 05h and 08h at the left edge. */
TEST(the_slanted_arrows_go_clockwise)
{
	start("viewpoint");
	output("\x81\x82\x83\x84\x85\x86\x87\x88");
	assert_str(screen(), "↑↓←→↖↗↘↙");
}
