// SPDX-License-Identifier: GPL-2.0
/* Kernel messages: on the screen with no help from a thread or an interrupt, and with no flicker */
#include "machine.h"

#define COLS	20
#define ROWS	12

/* Only the chip goes on. */
static void hang(void)
{
	udelay(5 * FRAME / 1000);
}

static void fill_screen(void)
{
	for (int y = 0; y < ROWS; y++) {
		paint(main_pane, FIRST_RARE + y);
		paint(main_pane, 'A' + y);
		say(y < ROWS - 1 ? "\r\n" : "\r");
	}
	run_to_rest();
}

TEST(a_hang_at_any_moment_of_any_scroll_leaves_the_message_at_rest)
{
	static const char * const scrolls[] = {
		"\033[12H\n\n\n", "\033[3T", "\033[4;9r\033[9H\n\n\n", "\033[4;9r\033[3T\033[9H",
	};

	for (int n = 0; n < 48; n++) {
		boot(COLS, ROWS, n);
		fill_screen();
		set_scroll(main_pane, AM8052_SCROLL_SMOOTH, 1 + pick(8), 1);
		say("%s", scrolls[n % ARRAY_SIZE(scrolls)]);
		run_for(1 + pick(6 * FRAME));
		print_message("one\ntwo\n");
		/* The machine may live on for a moment, and publish a draft from before the message. */
		run_for(chance(50) ? pick(3 * FRAME) : 0);
		hang();
		assert_frame_is_screen();
		run_to_rest();
		assert_frame_is_screen();
	}
}

static int newest;

/* The rows that the thread drew keep their glyphs and colours, and the messages only move up. */
static void check_frame(void)
{
	int last = 0;

	assert_eq(model_lines(), ROWS * HEIGHT);
	for (int y = 0; y < ROWS; y++) {
		struct seen seen = model_cell(0, y * HEIGHT);

		assert_eq(seen.slice, 0);
		if (seen.code >= FIRST_RARE) {
			assert_eq(seen.fg, colours_of(seen.code).fg);
		} else if (seen.code != ' ') {
			assert_eq(seen.fg, 0x123456);
			g_assert_true(!last || atoi(row_seen(y)) == last + 1);
			last = atoi(row_seen(y));
		}
	}
	g_assert_cmpint(last, >=, newest);
	newest = last;
}

TEST(no_frame_goes_back_or_changes_the_look_while_messages_come)
{
	for (int seed = 0; seed < 8; seed++) {
		boot(COLS, ROWS, seed);
		say("\033]10;#123456\a");
		fill_screen();
		say("\033[K");
		run_to_rest();
		newest = 0;
		m.late = 30 * (seed % 4);
		model_frame_ended = check_frame;
		for (int n = 1; n <= 50; n++) {
			char text[16];

			sprintf(text, "%d\n", n);
			print_message(text);
			run_for(pick(chance(50) ? FRAME : 4 * FRAME));
		}
		run_to_rest();
		assert_eq(newest, 50);
		g_assert_false(m.display->stopgap.up);
	}
}

TEST(a_window_scrolls_on_smoothly_over_messages)
{
	struct am8052_pane *window;

	boot(COLS, ROWS, 1);
	window = open_window(5, 2, 8, 3);
	set_scroll(window, AM8052_SCROLL_SMOOTH, 2, 1);
	say_to(window, "\033[3H\n\n\n");
	for (int n = 0; n < 40; n++) {
		print_message("a long message\n");
		run_for(FRAME);
	}
	run_to_rest();
	assert_eq(m.display->relinks, 3);
	assert_eq(m.display->late_relinks, 0);
	print_message("last\n");
	hang();
	assert_frame_is_screen();
}

TEST(a_message_brings_the_cursors_part_of_a_large_page_into_view)
{
	boot(COLS, 4, 1);
	scoped_guard(am8052, &m.core) {
		am8052_screen_set_mode(the_screen, &(struct am8052_mode) { COLS, 4, COLS, 30 }, NULL);
		am8052_view_reset(main_pane);
	}
	run_to_rest();
	print_message("1\n2\n3\n4\n5\n6\n");
	hang();
	assert_str(row_seen(2), "6");
}

TEST(a_message_shows_while_the_lock_is_held_for_good)
{
	boot(COLS, 4, 1);
	say("a\r\nb\r\nc\r\nd");
	run_to_rest();
	am8052_display_scribble(the_screen, (const u8 *)"more than a row of words\n", 25);
	hang();
	assert_str(row_seen(1), "d");
	assert_str(row_seen(2), "more than a row of w");
	assert_str(row_seen(3), "ords");

	scoped_guard(am8052, &m.core)
		am8052_wake(&m.core);
	run_to_rest();
	assert_frame_is_screen();
}

TEST(a_suspended_board_shows_a_message_even_after_a_reset)
{
	boot(COLS, 4, 1);
	am8052_core_suspend(&m.core);
	print_message("asleep\n");
	hang();
	assert_str(row_seen(0), "asleep");
	g_assert_false(model_interrupts());

	model_reset();
	memset(model_vram, 0, VRAM_SIZE);
	print_message("waking\n");
	hang();
	assert_frame_is_screen();
}

TEST(before_a_kexec_only_a_panic_starts_the_chip_again)
{
	boot(COLS, 4, 1);
	am8052_core_leave(&m.core);
	print_message("leaving\n");
	g_assert_true(m.core.stopped);
	m.core.panicked = true;
	print_message("panic\n");
	hang();
	assert_frame_is_screen();
}
