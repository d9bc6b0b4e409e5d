// SPDX-License-Identifier: GPL-2.0
/* Text, the cursor and scrolling: the edge cases, and what libvterm lacks */
#include "bench.h"

#define FOUR_ROWS	"1\r\n2\r\n3\r\n4"
#define FULL_ROW	"0123456789"

TEST(the_wrap_waits_for_the_next_character)
{
	check(FULL_ROW, FULL_ROW "|||");
	assert_cursor(9, 0);
	check(FULL_ROW "a", FULL_ROW "|a||");
	check(FULL_ROW "\r\na", FULL_ROW "|a||");
	check(CSI "?7l" FULL_ROW "ab", "012345678b|||");
}

/* As in xterm */
TEST(what_cancels_a_pending_wrap)
{
	check(FULL_ROW "\ba", "01234567a9|||");
	check(FULL_ROW "\na", FULL_ROW "|         a||");
	check(FULL_ROW CSI "Ca", "012345678a|||");
	check(FULL_ROW CSI "Ka", "012345678a|||");
	check(FULL_ROW CSI "Xa", "012345678a|||");
	check(FULL_ROW CSI "Pa", "012345678a|||");
	check(FULL_ROW CSI "@a", "012345678a|||");
	check(FULL_ROW CSI "?7la", "012345678a|||");
}

TEST(what_keeps_a_pending_wrap)
{
	check(FULL_ROW "\ta", FULL_ROW "|a||");
	check(FULL_ROW CSI "Ta", "|a123456789||");
	check(FULL_ROW CSI "m\a" CSI "6na", FULL_ROW "|a||");
	check(FULL_ROW "\0337" CSI "4H\0338a", FULL_ROW "|a||");
}

TEST(the_cursor_stops_at_a_margin_unless_it_is_past_it)
{
	open_term(10, 8);
	send(CSI "3;6r" CSI "4H" CSI "9A");
	assert_cursor(0, 2);
	send(CSI "9B");
	assert_cursor(0, 5);
	send(CSI "2H" CSI "9A");
	assert_cursor(0, 0);
	send(CSI "7H" CSI "9B\n");
	assert_cursor(0, 7);
	send(CSI "8;5H" CSI "9F");
	assert_cursor(0, 2);
}

TEST(origin_mode)
{
	open_term(10, 8);
	send(CSI "3;6r" CSI "?6h");
	assert_cursor(0, 2);
	send(CSI "99;4H" CSI "6n");
	assert_cursor(3, 5);
	assert_str(replies(), CSI "4;4R");
	send("\0337" CSI "?6l");
	assert_cursor(0, 0);
	send("\0338" CSI "2d");
	assert_cursor(3, 3);
}

TEST(a_region_needs_two_rows)
{
	check(FOUR_ROWS CSI "2;2r\n", "2|3|4|");
	check(FOUR_ROWS CSI "3;2r\n", "2|3|4|");
	check(FOUR_ROWS CSI "2;99r" CSI "4H\n", "1|3|4|");
}

TEST(inserting_and_deleting_lines_goes_to_column_one)
{
	check(FOUR_ROWS CSI "2;5H" CSI "Lx", "1|x|2|3");
	check(FOUR_ROWS CSI "2;5H" CSI "9Mx", "1|x||");
	check(FOUR_ROWS CSI "1;2r" CSI "4;5H" CSI "Lx", "1|2|3|4   x");
}

TEST(repeat)
{
	check("a" CSI "12b", "aaaaaaaaaa|aaa||");
	check(CSI "5b", "|||");
	check("\033(0q" CSI "2b", "───|||");
}

TEST(tabs)
{
	check(CSI "3g" CSI "4G\033H" CSI "7G\033H\r\ta\tb\tc", "   a  b  c|||");
	check(CSI "9G" CSI "g\r\ta", "         a|||");
	open_term(40, 1);
	send(CSI "3I");
	assert_cursor(24, 0);
	send("a" CSI "2Z");
	assert_cursor(16, 0);
}

TEST(selective_erase_spares_protected_cells)
{
#define MIXED "ab" CSI "1\"qCD" CSI "0\"qef"
	check(MIXED CSI "?2J", "  CD|||");
	check(MIXED CSI "2G" CSI "?K", "a CD|||");
	check(MIXED CSI "5G" CSI "?1K", "  CD f|||");
	check(MIXED CSI "2J", "|||");
	check(CSI "1\"q" CSI "mA" CSI "?2K", "A|||");
}

TEST(erasing_takes_only_the_background_colour)
{
	static const char *const erasers[] = {
		CSI "K", CSI "J", CSI "X", CSI "@", CSI "L", CSI "T", "\033M", CSI "99P", CSI "9S",
	};

	for (size_t i = 0; i < G_N_ELEMENTS(erasers); i++) {
		open_term(10, 4);
		send("x\r" CSI "1;4;7;31;44m");
		send(erasers[i]);
		assert_cell(cell_at(0, 0), TERM_CELL(' ', term_style(0, TERM_INDEXED(4))));
	}
}

/* DECmate II, 4.2.5.23 to 4.2.5.25 */
TEST(double_size_rows_have_half_the_columns)
{
	check("012345678\033#6", "01234|||");
	assert_cursor(4, 0);
	check("\033#3abcdefg", "abcde|fg||");
	assert_eq(term_row(t, 0)->size, TERM_DOUBLE_TOP);
	check("\033#4" CSI "2;9H" CSI "Ax", "    x|||");
	send("\033#5" CSI "9Gy");
	assert_str(screen(), "    x   y|||");

	check("\033#6" CSI "2K", "|||");
	assert_eq(term_row(t, 0)->size, TERM_DOUBLE_WIDTH);
	send(CSI "2J");
	assert_eq(term_row(t, 0)->size, TERM_SINGLE);
}

TEST(alignment_pattern)
{
	open_term(3, 3);
	send(CSI "2;3r" CSI "3;2H\033#8x\033M");
	assert_str(screen(), "|xEE|EEE");
}

TEST(column_mode_clears_and_goes_back_to_the_width_set_up)
{
	check("text" CSI "2;3r" CSI "?40;3h", "|||");
	assert_eq(t->cols, 132);
	assert_eq(t->bottom, 3);
	send("x" CSI "?3l");
	assert_eq(t->cols, 10);
	assert_cursor(0, 0);

	open_term(132, 4);
	send(CSI "?40h" CSI "?3l");
	assert_eq(t->cols, 80);
	send("\033c");
	assert_eq(t->cols, 132);
}

TEST(the_alternate_screen)
{
	check("main" CSI "?1049halt\n\n\n\n\nx", "|||       x");
	assert_eq(term_history(t), 0);
	send("\0337" CSI "?1049l!");
	assert_str(screen(), "main!|||");

	check(CSI "?47ha" CSI "?47l" CSI "?47h", "a|||");
	check(CSI "?1047ha" CSI "?1047l" CSI "?47h", "|||");
	check("ab" CSI "?1048h\n" CSI "?1048lc", "abc|||");
}

TEST(history)
{
	check(FOUR_ROWS "\r\n5\r\n6", "3|4|5|6");
	assert_str(rows_text(-term_history(t), -1), "1|2");

	/* Only what leaves by the top of the screen is kept. */
	send(CSI "2;3r" CSI "S" CSI "H" CSI "r" CSI "M");
	assert_eq(term_history(t), 2);
	check(FOUR_ROWS CSI "1;2r" CSI "S", "2||3|4");
	assert_str(rows_text(-1, -1), "1");

	send(CSI "3J");
	assert_eq(term_history(t), 0);
	assert_str(screen(), "2||3|4");
}

TEST(the_history_keeps_the_newest_rows)
{
	open_term(10, TERM_MAX_ROWS);
	for (int n = 0; n < 1000; n++) {
		g_autofree char *line = g_strdup_printf("\r\n%d", n);

		send(line);
	}
	assert_eq(term_history(t), HISTORY);
	assert_str(rows_text(-HISTORY, 1 - HISTORY), "852|853");
}

TEST(resizing_keeps_the_text_and_the_cursor)
{
	check("1\r\n2\r\n3", "1|2|3|");
	term_resize(t, 20, 2);
	assert_str(rows_text(-1, 1), "1|2|3");
	assert_cursor(1, 1);
	term_resize(t, 5, 4);
	assert_str(screen(), "2|3||");

	check("abcd日", "abcd日|||");
	term_resize(t, 5, 4);
	term_resize(t, 10, 4);
	assert_str(screen(), "abcd|||");

	check(FOUR_ROWS CSI "?1049h", "|||");
	term_resize(t, 10, 2);
	send(CSI "?1049lx");
	assert_str(screen(), "3|4x");
}

TEST(a_narrow_alternate_screen_cuts_nothing_off_the_other)
{
	check("abcd日6789" CSI "?1049h", "|||");
	term_resize(t, 5, 4);
	term_resize(t, 12, 4);
	send(CSI "?1049l");
	assert_str(screen(), "abcd日6789|||");

	send(CSI "?1049h");
	term_resize(t, 5, 4);
	send(CSI "?1049l");
	assert_str(screen(), "abcd|||");
}

TEST(wide_characters_keep_the_columns_right)
{
	check("日本x", "日本x|||");
	assert_cursor(5, 0);
	check("012345678日", "012345678|日||");
	check(CSI "?7l012345678日", "01234567日|||");
	check("日本" CSI "2Gx", " x本|||");
	check("日本" CSI "3Gx", "日x|||");
	check("日本" CSI "2G" CSI "P", " 本|||");
	check("01234567日\r" CSI "@", " 01234567|||");
}

TEST(combining_marks_take_no_column)
{
	check("e\u0301x", "e\u0301x|||");
	assert_cursor(2, 0);
	check("日\u0301\u0302\u0303x", "日\u0301\u0302x|||");
	check(FULL_ROW "\u0301a", FULL_ROW "\u0301|a||");
	check("\u0301a", "a|||");
}

/* VT220 Programmer Reference, table 4-10; autowrap stays on, as in xterm */
TEST(soft_reset)
{
	check("ab" CSI "2;3r" CSI "?6;1h" CSI "?25;7l" CSI "4h\033=\033(0" CSI "1m" CSI "1\"q\0337"
	      CSI "!pq", "ab|q||");
	assert_cell(cell_at(0, 1), TERM_CELL('q', 0));
	assert_hex(t->modes, t->setup.modes);
	assert_eq(t->bottom - t->top, 3);
	send("\0338");
	assert_cursor(0, 0);
}

TEST(full_reset)
{
	check(FOUR_ROWS "\n" CSI "?1049;5h" CSI "20h" CSI "3g" CSI "4 q\033%@x\033c\ty", "        y|||");
	assert_hex(t->modes, t->setup.modes);
	assert_eq(t->cursor_shape, TERM_CURSOR_BLOCK);
	assert_eq(term_history(t), 1);
}

/* DECmate II, 4.2.6 */
TEST(vt52_mode)
{
#define VT52 CSI "?2l"
	check(VT52 "\033Y!$x\033A\033D\033Dy\033B\033B\033Cz", "   y|    x|     z|");
	check(FOUR_ROWS VT52 "\033H\033I\033B\033C\033J", "|1||");
	check("abc" VT52 "\033D\033D\033K\033Fq\033Gq", "a─q|||");
	check(VT52 "\033Y\"~a\033Y~ b", "||b        a|");
	check(VT52 "\033[1m\033<" CSI "1mx", "1mx|||");
}

TEST(printing_leaves_a_half_written_sequence_alone)
{
	static const char *const halves[][2] = {
		{ CSI "3", "1mé" }, { CSI "31m\xc3", "\xa9" }, { CSI "31m\033]0;ti", "tle\aé" },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(halves); i++) {
		open_term(10, 4);
		send(CSI "4h" CSI "?7l\033(0");
		send(halves[i][0]);
		term_print(t, (const u8 *)"kernel \033[1mß\n", 14);
		send(halves[i][1]);
		assert_str(screen(), "kernel [1m|ß|é|");
		assert_cell(cell_at(0, 0), TERM_CELL('k', 0));
		assert_eq(term_style_fg(cell_at(0, 2).style), TERM_INDEXED(1));
	}
}

TEST(one_write_does_bounded_work)
{
	static const char *const floods[] = { CSI "2J", CSI "?40;3h", "\033#8", "\033c" };

	for (size_t i = 0; i < G_N_ELEMENTS(floods); i++) {
		g_autoptr(GString) flood = g_string_new("x");

		open_term(132, 128);
		for (int n = 0; n < 100; n++)
			g_string_append(flood, floods[i]);
		assert_eq(term_write(t, (u8 *)flood->str, flood->len), 1 + strlen(floods[i]));
	}
}

TEST(a_long_repeat_takes_several_writes_and_loses_nothing)
{
	static const char flood[] = "x" CSI "65535b";

	open_term(132, 128);
	assert_eq(term_write(t, (const u8 *)flood, strlen(flood)), strlen(flood) - 1);
	assert_eq(t->history_serial, 0);
	send("b");
	assert_eq(t->cursor.x, 65536 % 132);
	assert_eq(t->history_serial, 65536 / 132 + 1 - 128);
}
