// SPDX-License-Identifier: GPL-2.0
/* AMD's smart terminal (Am8052 manual 7.5 and appendix D). Its view starts at the seventh row. */
#include "bench.h"

#define check(codes, text, col, row) do {		\
	start("amd");					\
	output("abc\ndef\nghi" CSI "8;2H" codes);	\
	assert_str(screen(), text);			\
	assert_cursor(col, row);			\
} while (0)

#define UNCHANGED	"abc|def|ghi"

#define assert_pan(x, y)	assert_eq(board.pan.row * 1000 + board.pan.col, (y) * 1000 + (x))
#define assert_fields(object, ...) \
	g_assert_cmpmem(&(object), sizeof(object), (&(typeof(object)) { __VA_ARGS__ }), sizeof(object))

TEST(c0_controls)
{
	check("\b\b", UNCHANGED, 0, 7);
	check("\r", UNCHANGED, 0, 7);
	check("\n", UNCHANGED, 0, 8);
	check(CSI "30;5H\n", "def|ghi", 0, 29);
	check("\a\t\f\x7f\x85", UNCHANGED, 1, 7);
	assert_eq(board.bells, 0);
}

TEST(printing_stays_in_column_128)
{
	check(CSI "127Cxyz", UNCHANGED, 127, 7);
	assert_eq(code_at(PANE_MAIN, 127, 7), 'z');
	assert_pan(0, 6);
}

TEST(ris)
{
	check(CSI "?3;4;5h" CSI "7h" CSI "1q" CSI "1r" CSI "2p" CSI "1;11m" CSI "4;11v" CSI "8t"
	      CSI "65;0;1~\ecA" CSI "L" "B", " B|A", 2, 6);
	assert_fields(board.mode, 80, 24, 128, 30);
	assert_fields(board.scroll[PANE_MAIN], AM8052_SCROLL_JUMP, 1, 1);
	assert_fields(board.cursor[PANE_MAIN], AM8052_CURSOR_BLOCK, 0);
	assert_eq(board.window[PANE_MESSAGE].cols + board.window[PANE_WINDOW].cols, 0);
	assert_eq(attributes_at(PANE_MAIN, 1, 6), 0);
	g_assert_false(is_reversed(PANE_MAIN));
}

TEST(cursor_moves_stop_at_the_edges_of_the_page)
{
	check(CSI "A", UNCHANGED, 1, 6);
	check(CSI "99A", UNCHANGED, 1, 0);
	check(CSI "0B", UNCHANGED, 1, 8);
	check(CSI "99B", UNCHANGED, 1, 29);
	check("\x9b" "3C", UNCHANGED, 4, 7);
	check(CSI "257C", UNCHANGED, 127, 7);
	check(CSI "9D", UNCHANGED, 0, 7);
	check(CSI "H", UNCHANGED, 0, 0);
	check(CSI ";5H", UNCHANGED, 4, 0);
	check(CSI "99;200H", UNCHANGED, 127, 29);
}

TEST(wrong_sequences_are_dropped_whole)
{
	check(CSI "1;2A" CSI "1;2;3H" CSI "1:2H" CSI "2!J" CSI "2  @" CSI "5n\e(B\eD", UNCHANGED, 1, 7);
	check(CSI "2\nJ", "abc|dJf|ghi", 2, 7);
}

TEST(ed_and_el)
{
	check(CSI "J", "abc|d", 1, 7);
	check(CSI "1J", "|  f|ghi", 1, 7);
	check(CSI "2J", "", 1, 7);
	check(CSI "K", "abc|d|ghi", 1, 7);
	check(CSI "1K", "abc|  f|ghi", 1, 7);
	check(CSI "2K", "abc||ghi", 1, 7);
	check(CSI "1;0K", "abc||ghi", 1, 7);
	check(CSI "3J" CSI "3K", UNCHANGED, 1, 7);
}

TEST(il_and_dl_in_both_vertical_editing_modes)
{
	check(CSI "2L", "abc|||def|ghi", 1, 7);
	check(CSI "M", "abc|ghi", 1, 7);
	check(CSI "99M", "abc", 1, 7);
	check(CSI "7h" CSI "L", "def||ghi", 1, 7);
	check(CSI "7h" CSI "M", "|abc|ghi", 1, 7);
	check(CSI "7h" CSI "99L", "||ghi", 1, 7);
	check(CSI "7h" CSI "7l" CSI "M", "abc|ghi", 1, 7);
}

TEST(scrolling_moves_the_view_over_the_page)
{
	check(CSI "S", UNCHANGED, 1, 7);
	check(CSI "2T", "||" UNCHANGED, 1, 7);
	check(CSI "99T" CSI "S", "|||||" UNCHANGED, 1, 7);
	check(CSI " @", "bc|ef|hi", 1, 7);
	check(CSI "99 @" CSI "46 A", "c|f|i", 1, 7);
	check(CSI " A", UNCHANGED, 1, 7);
}

TEST(compressed_mode)
{
	check(CSI "5 @" CSI "?3h" CSI "T" CSI "S", "||||||" UNCHANGED, 1, 7);
	assert_fields(board.mode, 120, 30, 128, 30);
	assert_eq(board.pty_cols * 100 + board.pty_rows, 12030);
	output(CSI "99 @");
	assert_pan(8, 0);
	output(CSI "?3l");
	assert_fields(board.mode, 80, 24, 128, 30);
	assert_str(screen(), UNCHANGED);
}

TEST(screen_polarity)
{
	start("amd");
	output(CSI "1r" CSI "?5h");
	g_assert_true(is_reversed(PANE_MAIN) && is_reversed(PANE_WINDOW));
	output(CSI "?5l" CSI "5h");
	g_assert_false(is_reversed(PANE_MAIN));
}

TEST(smooth_scroll_and_its_rates)
{
	start("amd");
	output(CSI "?4h" CSI "3;8t");
	assert_fields(board.scroll[PANE_MAIN], AM8052_SCROLL_SMOOTH, 8, 1);
	output(CSI "12;9;19t");
	assert_fields(board.scroll[PANE_MAIN], AM8052_SCROLL_SMOOTH, 1, 2);
	output(CSI "18t" CSI "30H\n\n");
	assert_fields(board.scroll[PANE_MAIN], AM8052_SCROLL_SMOOTH, 1, 8);
	assert_eq(board.scrolls[PANE_MAIN], 2);
	output(CSI "t" CSI "?4l");
	assert_fields(board.scroll[PANE_MAIN], AM8052_SCROLL_JUMP, 1, 1);
}

TEST(output_waits_for_a_smooth_pan)
{
	start("amd");
	output(CSI "?4h");
	assert_eq(emulator_output(emulator, (const uint8_t *)CSI "Tx", 4), 3);
	assert_eq(emulator_output(emulator, (const uint8_t *)"x", 1), 0);
}

TEST(sgr)
{
	static const int wanted[] = {
		BOLD | UNDERLINE | BLINK | REVERSE | STRIKE, BLINK | REVERSE | STRIKE, STRIKE, STRIKE,
		SUPERSCRIPT, SUBSCRIPT, 0, 0, 0,
	};

	start("amd");
	output(CSI "1;4;5;7;9ma" CSI "22;24mb" CSI "25;27mc" CSI "md" CSI "29m" CSI "?91me"
	       CSI "?92mf" CSI "?93mg" CSI "91;2mh" CSI "1m" CSI "0mi");
	for (int x = 0; x < ARRAY_SIZE(wanted); x++)
		assert_eq(attributes_at(PANE_MAIN, x, 6), wanted[x]);
}

TEST(the_secondary_font_reaches_the_cells_of_control_codes)
{
	static const int wanted[] = { 0x01, 0x1f, 0x7f, 0x80, 0xff };

	start("amd");
	output(CSI "11m" CSI "0mA_?\xc0\xbf" "a" CSI "10mA");
	for (int x = 0; x < ARRAY_SIZE(wanted); x++)
		assert_hex(code_at(PANE_MAIN, x, 6), AM8052_GLYPH_CODE + wanted[x]);
	assert_eq(code_at(PANE_MAIN, 5, 6), 'a');
	assert_eq(code_at(PANE_MAIN, 6, 6), 'A');
}

TEST(rep_repeats_any_control_once)
{
	check("x" CSI "3b", "abc|dxxxx|ghi", 5, 7);
	check("x" CSI "b" CSI "3b", "abc|dxx|ghi", 3, 7);
	check(CSI "2C" CSI "3b", UNCHANGED, 9, 7);
	check("\n" CSI "2b", UNCHANGED, 0, 10);
	check("x" CSI "5n" CSI "3b", "abc|dxf|ghi", 2, 7);
}

TEST(the_message_row)
{
	start("amd");
	output("back" CSI "1p" CSI "7mone\n" CSI "M" CSI "9;81Htwo");
	assert_eq(board.window[PANE_MESSAGE].cols, 0);
	assert_eq(cursor_in(PANE_MAIN), -1);
	output(CSI "1q");
	assert_fields(board.window[PANE_MESSAGE], 0, AM8052_WINDOW_KEYBOARD, 0, 24, 80, 1);
	assert_eq(board.pty_rows, 24);
	assert_str(pane_text(PANE_MESSAGE), "one");
	output(CSI "99 @");
	assert_str(pane_text(PANE_MESSAGE) + 32, "two");
	assert_eq(cursor_in(PANE_MESSAGE), 35);

	output(CSI "p!" CSI "?3h");
	assert_fields(board.window[PANE_MESSAGE], 0, 0, 0, 30, 120, 1);
	assert_str(screen(), "||||||back!");
	assert_eq(attributes_at(PANE_MAIN, 4, 6), 0);
	output(CSI "q");
	assert_fields(board.mode, 120, 30, 128, 30);
}

TEST(the_window)
{
	start("amd");
	output(CSI "1r" CSI "2p1\n2\n3\n4\n5\n6\n7\n8" CSI " @");
	assert_fields(board.window[PANE_WINDOW], 0, AM8052_WINDOW_KEYBOARD, 28, 6, 40, 7);
	assert_str(pane_text(PANE_WINDOW), "1|2|3|4|5|6|7");
	assert_eq(cursor_in(PANE_WINDOW), -1);
	output(CSI "99S");
	assert_str(pane_text(PANE_WINDOW), "8");
	assert_eq(board.scrolls[PANE_WINDOW], 7);
	output(CSI "99;99H");
	assert_eq(cursor_in(PANE_WINDOW), 6039);
	output("\n" CSI "99T" CSI "r");
	assert_eq(board.window[PANE_WINDOW].cols, 0);
	output(CSI "1r" CSI "?3h");
	assert_eq(board.window[PANE_WINDOW].col, 68);
	assert_str(pane_text(PANE_WINDOW), "2|3|4|5|6|7|8");
	assert_str(screen(), "");
}

TEST(blink_rates)
{
	start("amd");
	output(CSI "12;23u" CSI "21v");
	assert_fields(board.blink, 32, 50, 128, 75);
	output(CSI "11;22u" CSI "12;20v");
	assert_fields(board.blink, 16, 75, 64, 50);
	output(CSI "12u" CSI "u");
	assert_fields(board.blink, 16, 75, 16, 50);
}

TEST(cursor_appearance)
{
	start("amd");
	output(CSI "4;11v");
	assert_fields(board.cursor[PANE_MAIN], AM8052_CURSOR_UNDERLINE, AM8052_CURSOR_BLINKS);
	output(CSI "1v");
	assert_fields(board.cursor[PANE_MAIN], AM8052_CURSOR_BLOCK, AM8052_CURSOR_BLINKS);
	output(CSI "5;10v");
	assert_fields(board.cursor[PANE_MAIN], AM8052_CURSOR_UNDERLINE, 0);
	output(CSI "23v" CSI "v");
	assert_fields(board.cursor[PANE_MAIN], AM8052_CURSOR_BLOCK, 0);
}

static struct am8052_glyph *first_glyph(void)
{
	return &board.font.glyphs[code_at(PANE_MAIN, 0, 6) - AM8052_GLYPH_CODE];
}

TEST(font_cells_load_for_the_present_width)
{
	start("amd");
	output("A");
	output(CSI "65;2;128;;255~");
	assert_fields(*first_glyph(), 0, { 0, 0, 0x01, 0, 0xff });
	output(CSI "?3h");
	assert_eq(code_at(PANE_MAIN, 0, 6), 'A');
	output(CSI "65;;255~");
	assert_fields(*first_glyph(), 0, { 0x3f });
}

TEST(a_wrong_font_cell_leaves_the_old_one)
{
	start("amd");
	output("A" CSI "65;0;1~" CSI "65;14;1;1~");
	assert_str(messages(), "font cell 65 was not loaded: it needs 16 slices, and a cell has 15");
	output(CSI "65;;;;;;;;;;;;;;;;;;;;1~");
	assert_str(messages(), "a font cell was not loaded: it has too many or bad parameters");
	assert_fields(*first_glyph(), 0, { 0x80 });
	output(CSI "32;0;255~");
	assert_str(messages(), "font cell 32 was not loaded: it is always blank");
	assert_eq(code_at(PANE_MAIN, 1, 6), ' ');
}
