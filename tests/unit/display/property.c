// SPDX-License-Identifier: GPL-2.0
/*
 * For any edits, margins and scrolls, with interrupts early, late or lost, and the thread
 * preempted:
 *
 * - a list that the chip can see never changes, but for the stopgap, which model.c checks;
 * - no frame shows a character in another's colours, as it would if a cache freed too early;
 * - the handler draws nothing;
 * - the display comes to rest, and its last frame is the engines' screen.
 *
 * DISPLAY_SEEDS sets how many stories are told, and SEED the first. --verbose traces them.
 */
#include "machine.h"

#define COLS	16
#define ROWS	12

/* Of 100 writes, how many set a left and a right margin */
static int margins;

static void check_colours(void)
{
	for (int line = HEIGHT / 2; line < model_lines(); line += HEIGHT) {
		for (int x = 0; x < COLS; x++) {
			struct seen seen = model_cell(x, line);
			struct am8052_pair pair = colours_of(seen.code);

			if (seen.code != ' ' && seen.code != '#' && seen.code != '?' &&
			    (seen.fg != pair.fg || seen.bg != pair.bg))
				g_error("%#x shows in %06x on %06x", seen.code, seen.fg, seen.bg);
		}
	}
}

static void write_something(struct am8052_pane *pane)
{
	static const char * const sequences[] = {
		"\r\n", "\033[99H\n", "\033[99H\n\n\n", "\033[H\033M", "\033[S", "\033[T", "\033[2S",
		"\033[3T", "\033[9S", "\033[r", "\033[r", "\033[2;4r", "\033[L", "\033[M", "\033[K",
		"\033[2J", "\033[3P", "\033[?4h", "\033[?4l", "\033[?1049h", "\033[?1049l",
		"\033[?2026h", "\033[?2026l", "\033[?2026l", "\033]4;1;#123456\a", "\033[5 q",
	};

	if (m.unwritten[pane->slot]->len > 4000)
		return;
	if (chance(25))
		say_to(pane, "\033[%d;%dH", 1 + pick(2 * ROWS), 1 + pick(2 * COLS));
	if (chance(margins))
		say_to(pane, "\033[?69h\033[%d;%ds", 1 + pick(COLS), 1 + pick(2 * COLS));
	else if (chance(10))
		say_to(pane, "\033[?69l");
	for (int n = chance(50) ? pick(4 * COLS) : 0; n; n--)
		paint(pane, chance(20) ? 'A' + pick(26) : FIRST_RARE + pick(RARE_COUNT));
	say_to(pane, "%s", sequences[pick(chance(50) ? 8 : ARRAY_SIZE(sequences))]);
}

static void change_scene(struct am8052_pane *pane)
{
	guard(am8052)(&m.core);
	switch (pick(8)) {
	case 0:
		am8052_display_print(main_pane, (const u8 *)"##\n", 3);
		am8052_display_show_now(the_screen);
		am8052_display_touch(the_screen);
		break;
	case 1:
		am8052_view_scroll_back(pane, pick(9) - 6);
		break;
	case 2:
		blank(chance(30));
		break;
	case 3:
		am8052_screen_set_mode(the_screen, &(struct am8052_mode) {
			COLS, ROWS, COLS + 4 * chance(30), ROWS + 6 * chance(30)
		}, NULL);
		break;
	case 4:
		am8052_window_focus(pane);
		break;
	case 5:
		am8052_pane_jumped(pane);
		am8052_display_touch(the_screen);
		break;
	default:
		am8052_display_typed(m.display);
		blank(false);
	}
}

static void act(void)
{
	struct am8052_pane *window = am8052_pane_from(the_screen, 1 + pick(2));
	struct am8052_pane *pane = window && chance(40) ? window : main_pane;
	int what = pick(100);

	if (what < 80)
		write_something(pane);
	else if (what < 87)
		set_scroll(pane, pick(3), 3 + pick(6), 1);
	else if (what < 97)
		change_scene(pane);
	else if (window && chance(60))
		close_window(window);
	else
		open_window(pick(4), chance(50) ? 1 : 8, 6 + pick(7), 2 + pick(3));
}

static void preempt(void)
{
	if (pick(40))
		return;
	if (chance(30))
		act();
	run_for(1 + pick(FRAME / 2));
}

TEST(any_story_keeps_lists_still_and_ends_on_the_screen)
{
	static const int lateness[] = { 0, 50, 90, 97 }, losses[] = { 0, 0, 5, 60 };
	int first = setting("SEED", 1), count = setting("DISPLAY_SEEDS", 40);
	u64 relinks = 0, late = 0, polls = 0;

	for (int seed = first; seed < first + count; seed++) {
		g_test_message("SEED=%d", seed);
		boot(COLS, ROWS, seed);
		model_frame_ended = check_colours;
		for (int chapter = 0; chapter < 4; chapter++) {
			m.late = lateness[pick(4)];
			m.lost = losses[pick(4)];
			margins = chance(50) ? pick(100) : 0;
			m.early = 5 * chance(50);
			m.slow = 10 * chance(50);
			m.preempt = chance(70) ? preempt : NULL;
			for (int step = 0; step < 60; step++) {
				act();
				run_for(pick(chance(80) ? FRAME : 8 * FRAME));
			}

			m.preempt = NULL;
			m.late = min(m.late, 50);
			scoped_guard(am8052, &m.core)
				blank(false);
			run_to_rest();
			assert_frame_is_screen();
		}
		assert_eq(m.drawn_in_handler, 0);
		assert_eq(m.pdev.dev.warnings, 0);
		relinks += m.display->relinks;
		late += m.display->late_relinks;
		polls += m.core.counters.polls;
	}
	g_test_message("%lu relinks, %lu late; %lu polls", relinks, late, polls);
	g_assert_true(count < 10 || (relinks && late && polls));
}

#define PAGE_COLS	40
#define PAGE_ROWS	22
#define PAGE_CELLS	(PAGE_COLS * PAGE_ROWS)

static int pages_seen;

/* Each page has 880 glyphs and pairs of colours, and so needs a table of its own. */
static void check_page(void)
{
	u32 first = model_cell(0, 0).code;

	pages_seen |= BIT((first - FIRST_RARE) / PAGE_CELLS);
	for (int n = 0; n < PAGE_CELLS; n++) {
		struct seen seen = model_cell(n % PAGE_COLS, n / PAGE_COLS * HEIGHT);

		if (seen.code != first + n || seen.fg != colours_of(seen.code).fg ||
		    seen.bg != colours_of(seen.code).bg)
			g_error("cell %d of page %#x is %#x in %06x", n, first, seen.code, seen.fg);
	}
}

static void write_page(void)
{
	int page = pick(6);

	if (m.unwritten[0]->len)
		return;
	say("\033[H");
	for (int n = 0; n < PAGE_CELLS; n++)
		paint(main_pane, FIRST_RARE + page * PAGE_CELLS + n);
}

static void preempt_with_page(void)
{
	if (m.now < 2000 * MS && !pick(200)) {
		write_page();
		run_for(1 + pick(FRAME / 2));
	}
}

TEST(every_frame_is_one_whole_page)
{
	int first = setting("SEED", 1), count = setting("DISPLAY_SEEDS", 40) / 20 ?: 1;

	for (int seed = first; seed < first + count; seed++) {
		g_test_message("SEED=%d", seed);
		boot(PAGE_COLS, PAGE_ROWS, seed);
		write_page();
		run_to_rest();
		model_frame_ended = check_page;
		m.late = 5 * pick(4);
		m.slow = pick(10);
		m.preempt = preempt_with_page;
		while (m.now < 2000 * MS) {
			write_page();
			run_for(pick(FRAME));
		}
		m.preempt = NULL;
		run_to_rest();
		assert_frame_is_screen();
	}
	assert_hex(pages_seen, 0x3f);
}
