// SPDX-License-Identifier: GPL-2.0
/* Screens, panes and the view, as far as they show */
#include "machine.h"

TEST(a_window_covers_the_text_which_returns_when_it_closes)
{
	struct am8052_pane *window;

	boot(10, 8, 1);
	say("\033[3H0123456789");
	window = open_window(3, 2, 4, 2);
	say_to(window, "wxyz");
	run_to_rest();
	assert_str(row_seen(2), "012wxyz789");
	close_window(window);
	run_to_rest();
	assert_str(row_seen(2), "0123456789");
}

/* Manual, 3.4 */
TEST(windows_keep_two_rows_apart_and_on_the_screen)
{
	boot(10, 12, 1);
	g_assert_false(IS_ERR(open_window(0, 4, 5, 2)));
	assert_eq(PTR_ERR(open_window(5, 7, 5, 2)), -EBUSY);
	assert_eq(PTR_ERR(open_window(5, 1, 5, 2)), -EBUSY);
	assert_eq(PTR_ERR(open_window(6, 8, 5, 2)), -ERANGE);
	g_assert_false(IS_ERR(open_window(5, 8, 5, 2)));
	g_assert_false(IS_ERR(open_window(5, 0, 5, 2)));
	run_to_rest();
}

TEST(a_view_that_is_scrolled_back_stays_on_its_text)
{
	boot(10, 3, 1);
	say("1\r\n2\r\n3\r\n4\r\n5");
	run_to_rest();
	scoped_guard(am8052, &m.core)
		am8052_view_scroll_back(main_pane, 100);
	say("\r\n6\r\n7");
	run_to_rest();
	assert_str(row_seen(0), "1");
	scoped_guard(am8052, &m.core)
		am8052_view_scroll_back(main_pane, -100);
	run_to_rest();
	assert_str(row_seen(0), "5");
}

TEST(the_view_follows_the_cursor_over_a_larger_page)
{
	boot(4, 2, 1);
	scoped_guard(am8052, &m.core)
		am8052_screen_set_mode(the_screen, &(struct am8052_mode) { 4, 2, 10, 6 }, NULL);
	say("\033[5Habcdefg");
	run_to_rest();
	assert_str(row_seen(1), "efg");
}

TEST(deccolm_changes_the_raster)
{
	boot(80, 4, 1);
	say("\033[?40h\033[?3h\033[1;132Hx");
	run_to_rest();
	assert_eq(m.core.timing.width, 132);
	assert_eq(model_cell(131, 0).code, 'x');
}

TEST(blanking_hides_the_text_and_a_crash_shows_it)
{
	boot(10, 3, 1);
	say("text");
	scoped_guard(am8052, &m.core)
		blank(true);
	run_to_rest();
	assert_str(row_seen(0), "");
	scoped_guard(am8052, &m.core)
		am8052_source_report_crash(am8052_screen_source(the_screen));
	run_to_rest();
	assert_str(row_seen(0), "text");
	assert_str(m.front_trace->str, "blank terminal ");
}

TEST(a_logout_leaves_no_text_and_only_roots_settings)
{
	struct am8052_palette palette = { { [7] = 0x123456 } };

	boot(10, 3, 1);
	scoped_guard(am8052, &m.core) {
		am8052_settings_set_mode(&m.scene, &(struct am8052_mode) { 12, 4 }, NULL, true);
		am8052_settings_set_mode(&m.scene, &(struct am8052_mode) { 20, 2 }, NULL, false);
		am8052_settings_set_palette(&m.scene, &palette, false);
	}
	say("1\r\n2\r\n3\r\n4\r\n5\033[?47hsecret\033[?47l\033[8m\033(0\033]4;7;#654321\a\033P");
	run_to_rest();
	scoped_guard(am8052, &m.core)
		assert_eq(am8052_settings_end_session(&m.scene), 0);
	assert_eq(term_history(&main_pane->term), 0);
	for (int alternate = 0; alternate < 2; alternate++) {
		say("\033[?47%c\033[Hq", "lh"[alternate]);
		run_to_rest();
		assert_eq(model_lines(), 4 * HEIGHT);
		assert_hex(model_cell(0, 0).fg, 0xaaaaaa);
		for (int y = 0; y < 4; y++)
			assert_str(row_seen(y), y ? "" : "q");
	}
}
