// SPDX-License-Identifier: GPL-2.0
/* The scroll protocol, against the manual's programming sequences (2.8) */
#include "machine.h"

static char places[2000];
static int last_place;

/* Notes the scan line at which the X begins, whenever it has moved. */
static void follow(void)
{
	int place = 0, len = strlen(places);

	while (model_cell(0, place).code != 'X' || model_cell(0, place).slice)
		g_assert(++place < model_lines());
	if (place != last_place || len)
		scnprintf(places + len, sizeof(places) - len, "%d ", place - last_place);
	last_place = place;
}

static void prepare(int lines, const char *region)
{
	boot(10, 16, 1);
	say("%s\033[9HX", region);
	set_scroll(main_pane, AM8052_SCROLL_SMOOTH, lines, 1);
	run_to_rest();
	places[0] = 0;
	last_place = 8 * HEIGHT;
	model_frame_ended = follow;
}

/* How far the text went in each frame, from its first move to its last */
static const char *moves(void)
{
	run_to_rest();
	while (g_str_has_suffix(places, " 0 "))
		places[strlen(places) - 2] = 0;
	return places;
}

TEST(up_the_chip_interrupts_as_each_row_begins_and_at_the_end)
{
	prepare(8, "");
	say("\033[3S");
	assert_str(moves(), "-8 -8 -8 -8 -8 -8 ");
	assert_str(m.scroll_trace->str, "starting;moving;moving;stopping;none;");
	assert_eq(m.core.counters.scroll_interrupts, 4);
}

TEST(down_the_first_row_is_given_before_anything_moves)
{
	prepare(8, "");
	say("\033[2T");
	assert_str(moves(), "8 8 8 8 ");
	assert_str(m.scroll_trace->str, "starting;primed;moving;stopping;none;");
}

TEST(a_row_that_comes_in_time_cancels_the_stop)
{
	static const char * const regions[] = { "", "\033[3;14r" };

	for (int i = 0; i < ARRAY_SIZE(regions); i++) {
		prepare(4, regions[i]);
		say("\033[S");
		run_for(2 * FRAME);
		say("\033[S");
		assert_str(moves(), "-4 -4 -4 -4 -4 -4 -4 -4 ");
		assert_str(m.scroll_trace->str, "starting;stopping;moving;stopping;none;");
	}
}

TEST(a_writer_and_a_thread_that_are_often_late_cause_no_pause)
{
	prepare(8, "");
	m.late = 60;
	for (int i = 0; i < 8; i++)
		say("\033[S");
	assert_str(moves(), "-8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 ");
}

TEST(rows_that_are_drawn_scroll_on_without_the_thread)
{
	prepare(8, "");
	say("\033[3S");
	run_for(2 * MS);
	m.thread_starves = true;
	assert_str(moves(), "-8 -8 -8 -8 -8 -8 ");
}

TEST(a_kernel_message_hurries_the_row_to_its_end)
{
	prepare(1, "");
	say("\033[16H\033[S");
	run_for(3 * FRAME);
	print_message("oops\n");
	run_for(6 * FRAME);
	assert_str(row_seen(14), "oops");
	assert_str(row_seen(6), "X");
}

TEST(with_no_interrupts_a_scroll_still_ends)
{
	prepare(8, "");
	m.interrupts = 0;
	m.pdev.command = PCI_COMMAND_INTX_DISABLE;
	say("\033[5S");
	run_to_rest();
	assert_str(row_seen(3), "X");
	assert_eq(m.display->relinks, 5);
	assert_eq(m.interrupts, 0);
}
