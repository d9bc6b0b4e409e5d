// SPDX-License-Identifier: GPL-2.0
/* When text shows, what it needs for that, and a board that fails */
#include "machine.h"

TEST(a_key_shows_within_two_frames_wherever_in_a_frame_it_comes)
{
	boot(60, 25, 1);
	for (int n = 0; n < 60; n++) {
		run_for(pick(4 * FRAME));
		say("k");
		run_for(2 * FRAME + MS);
		assert_eq(strlen(row_seen(0)), n + 1);
	}
}

TEST(an_idle_board_does_not_interrupt)
{
	boot(80, 25, 1);
	say("text");
	run_to_rest();
	m.interrupts = 0;
	run_for(100 * FRAME);
	assert_eq(m.interrupts, 0);
	assert_eq(m.core.counters.polls, 0);
}

TEST(a_flood_costs_one_flip_a_frame)
{
	boot(80, 25, 1);
	set_scroll(main_pane, AM8052_SCROLL_JUMP, 2, 1);
	m.core.counters.flips = 0;
	for (int n = 0; n < 2000; n++) {
		say("%d\r\n", n);
		run_for(1);
	}
	g_assert_cmpint(m.core.counters.flips, >=, 59);
	g_assert_cmpint(m.core.counters.flips, <=, 63);
}

static void crash(void)
{
	m.preempt = NULL;
	m.core.panicked = true;
	print_message("\npanic");
}

TEST(a_panic_shows_with_no_thread_and_no_interrupt)
{
	boot(20, 4, 1);
	set_scroll(main_pane, AM8052_SCROLL_SMOOTH, 1, 8);
	say("\033[4Hbefore\r\nscrolled");
	run_for(10 * FRAME);
	crash();
	udelay(2 * FRAME / 1000);
	assert_str(row_seen(1), "before");
	assert_str(row_seen(3), "panic");
}

TEST(a_panic_takes_over_from_a_thread_that_is_drawing)
{
	boot(20, 4, 1);
	for (int n = 0; n < 10; n++)
		paint(main_pane, FIRST_RARE + n);
	m.preempt = crash;
	run_for(MS);
	g_assert_true(m.core.panicked);
	udelay(2 * FRAME / 1000);
	assert_str(row_seen(0), "??????????");
	assert_str(row_seen(1), "panic");
	/* The thread's draft is older than the message. */
	run_for(5 * FRAME);
	assert_str(row_seen(1), "panic");
}

TEST(a_starved_thread_keeps_no_text_from_the_screen)
{
	boot(20, 4, 1);
	m.thread_starves = true;
	say("starved");
	run_for(1500 * MS);
	assert_str(row_seen(0), "");
	run_for(1000 * MS);
	assert_str(row_seen(0), "starved");
	say(" still");
	run_for(200 * MS);
	assert_str(row_seen(0), "starved still");
}

static void do_nothing(struct am8052_core *core, const void *arg)
{
}

TEST(printk_gives_up_on_the_lock_well_within_a_second)
{
	int64_t start;

	boot(20, 4, 1);
	start = m.now;
	m.interrupts_off = true;
	m.core.lock = true;
	g_assert_false(am8052_run_for_printk(&m.core, do_nothing, NULL));
	for (int n = 0; n < 10; n++)
		g_assert_false(am8052_run_for_printk(&m.core, do_nothing, NULL));
	m.core.lock = false;
	g_assert_cmpint(m.now - start, <, 100 * MS);
	g_assert_true(am8052_run_for_printk(&m.core, do_nothing, NULL));
}

TEST(a_board_that_stops_answering_gets_one_warning_and_holds_nobody)
{
	boot(20, 4, 1);
	model_guards_lists = false;
	for (int time = 1; time <= 2; time++) {
		set_scroll(main_pane, AM8052_SCROLL_SMOOTH, 1, 8);
		say("\n\n\n\n\n\n\n\n\n");
		run_for(5 * FRAME);
		m.dead = true;
		for (int n = 0; n < 20; n++) {
			say("\r\n%d", n);
			run_for(FRAME);
		}
		assert_eq(m.unwritten[0]->len, 0);
		assert_eq(am8052_wait_frame(&m.core, HZ), -EIO);
		assert_eq(m.pdev.dev.warnings, time);

		m.dead = false;
		memset(model_vram, 0, VRAM_SIZE);
		say("!");
		run_to_rest();
		assert_str(row_seen(3), "19!");
		assert_eq(am8052_wait_frame(&m.core, HZ), 0);
	}
}

TEST(a_failed_board_is_polled_for_whoever_needs_its_frames)
{
	boot(20, 4, 1);
	model_guards_lists = false;
	m.dead = true;
	am8052_count_waiter(&m.core, 1);
	run_for(1000 * MS);
	m.dead = false;
	m.interrupts = 0;
	run_for(1000 * MS);
	g_assert_cmpint(m.interrupts, >, 50);
}

TEST(suspend_gives_no_warning_and_resume_reloads_video_ram)
{
	boot(20, 4, 1);
	paint(main_pane, FIRST_RARE);
	run_to_rest();
	am8052_core_suspend(&m.core);
	memset(model_vram, 0, VRAM_SIZE);
	paint(main_pane, 'a');
	run_for(10 * FRAME);
	am8052_core_resume(&m.core);
	run_to_rest();
	assert_frame_is_screen();
	assert_eq(m.pdev.dev.warnings, 0);
}

TEST(the_cursor_does_not_blink_while_keys_come)
{
	boot(20, 4, 1);
	g_assert_true(model_cursor_blinks());
	for (int n = 0; n < 10; n++) {
		scoped_guard(am8052, &m.core)
			am8052_display_typed(m.display);
		run_for(300 * MS);
		g_assert_false(model_cursor_blinks());
	}
	run_for(1000 * MS);
	g_assert_true(model_cursor_blinks());
}

TEST(colours_past_the_limit_are_mended_when_there_is_room)
{
	int exact = 0;

	boot(50, 25, 1);
	for (int n = 0; n < 1249; n++)
		paint(main_pane, FIRST_RARE + n);
	run_to_rest();
	for (int n = 0; n < 1249; n++) {
		struct seen seen = model_cell(n % 50, n / 50 * HEIGHT);

		assert_eq(seen.code, FIRST_RARE + n);
		exact += seen.fg == colours_of(seen.code).fg;
	}
	/* As colours.rst says */
	assert_eq(exact, 994);
	say("\033[20H\033[J");
	run_to_rest();
	assert_frame_is_screen();
}

TEST(glyphs_past_the_limit_are_question_marks_until_there_is_room)
{
	int lacking = 0;

	boot(100, 40, 1);
	for (int n = 0; n < 3999; n++)
		g_string_append_unichar(m.unwritten[0], FIRST_RARE + n);
	run_to_rest();
	for (int n = 0; n < 3999; n++)
		lacking += model_cell(n % 100, n / 100 * HEIGHT).code == '?';
	assert_eq(lacking, 3999 - 3315);
	say("\033[34H\033[J");
	run_to_rest();
	assert_frame_is_screen();
}
