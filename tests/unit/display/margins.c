// SPDX-License-Identifier: GPL-2.0
/*
 * Scrolling between margins. Every cell has a character of its own, and the test scrolls a copy
 * of the text by itself. Each frame must be one of those pages, with just one region on its way
 * to the next.
 */
#include "machine.h"

#define COLS	20
#define ROWS	8
#define STEPS	24

static const struct am8052_rect whole = { 0, 0, COLS, ROWS };

/* A page, and the step that leads from it to the next */
static struct page {
	u32 text[ROWS][COLS];
	struct am8052_rect area;
	bool up;
} pages[STEPS + 1];

static int steps, rate;
static u32 next_code;

/* What the last frame showed: a page, with its region so many scan lines on its way */
static int page_shown, lines_moved;

static void fill_row(struct page *page, struct am8052_rect area, int y)
{
	say("\033[%d;%dH", y + 1, area.x + 1);
	for (int x = area.x; x < area.x + area.cols; x++) {
		page->text[y][x] = next_code++;
		g_string_append_unichar(m.unwritten[0], page->text[y][x]);
	}
}

static void set_margins(struct am8052_rect area)
{
	say("\033[%d;%dr\033[%d;%ds", area.y + 1, area.y + area.rows, area.x + 1, area.x + area.cols);
}

/* Scrolls @area by a row, and fills the row that enters. */
static void step(struct am8052_rect area, bool up)
{
	struct page *from = &pages[steps], *to = &pages[++steps];

	from->area = area;
	from->up = up;
	*to = *from;
	for (int y = area.y; y < area.y + area.rows - 1; y++)
		memcpy(&to->text[y + !up][area.x], &from->text[y + up][area.x], area.cols * sizeof(u32));
	set_margins(area);
	say(up ? "\033[S" : "\033[T");
	fill_row(to, area, up ? area.y + area.rows - 1 : area.y);
}

static bool frame_is(const struct page *page, int moved)
{
	const struct am8052_rect *area = &page->area;

	for (int line = 0; line < ROWS * HEIGHT; line++) {
		for (int x = 0; x < COLS; x++) {
			struct seen seen = model_cell(x, line);
			const struct page *source = page;
			int from = line;

			if (moved && am8052_rect_has(area, x, line / HEIGHT))
				from += page->up ? moved : -moved;
			/* The row that enters is on the next page. */
			if (from != line && (from < 0 || !am8052_rect_has(area, x, from / HEIGHT))) {
				from += page->up ? -HEIGHT : HEIGHT;
				source++;
			}
			if (seen.code != source->text[from / HEIGHT][x] || seen.slice != from % HEIGHT)
				return false;
		}
	}
	return true;
}

/* Text may wait between two steps, and otherwise moves by the rate. */
static void follow(void)
{
	if (!lines_moved && frame_is(&pages[page_shown], 0))
		return;
	lines_moved = (lines_moved + rate) % HEIGHT;
	page_shown += !lines_moved;
	if (page_shown + !!lines_moved > steps || !frame_is(&pages[page_shown], lines_moved))
		g_error("the frame is not page %d, moved by %d lines", page_shown, lines_moved);
}

static void prepare(int seed, int policy, int lines)
{
	boot(COLS, ROWS, seed);
	steps = page_shown = lines_moved = 0;
	next_code = FIRST_RARE;
	rate = lines;
	say("\033[?69h");
	for (int y = 0; y < ROWS; y++)
		fill_row(pages, whole, y);
	set_scroll(main_pane, policy, rate, 1);
	run_to_rest();
}

static void assert_all_steps_move_by_the_rate(void)
{
	model_frame_ended = follow;
	run_to_rest();
	assert_eq(page_shown, steps);
	assert_eq(m.display->relinks, steps);
	assert_eq(m.display->jumps, 0);
}

static struct am8052_rect any_area(void)
{
	struct am8052_rect area = { .cols = 2 + pick(COLS - 1), .rows = 2 + pick(ROWS - 1) };

	area.x = pick(COLS + 1 - area.cols);
	area.y = pick(ROWS + 1 - area.rows);
	return chance(15) ? whole : area;
}

/* The writer waits before a region could find the rows divided too often. */
TEST(any_regions_take_turns_and_nothing_else_moves)
{
	int first = setting("SEED", 1), count = setting("DISPLAY_SEEDS", 40) / 4 ?: 1;

	for (int seed = first; seed < first + count; seed++) {
		struct am8052_rect area = whole;
		bool up = true;

		g_test_message("SEED=%d", seed);
		prepare(seed, AM8052_SCROLL_SMOOTH, seed % 2 ? 8 : 4);
		while (steps < STEPS) {
			area = chance(70) ? any_area() : area;
			up ^= chance(30);
			step(area, up);
		}
		assert_all_steps_move_by_the_rate();
	}
}

TEST(rows_of_one_region_make_one_run)
{
	prepare(1, AM8052_SCROLL_SMOOTH, 8);
	for (int i = 0; i < 3; i++)
		step((struct am8052_rect) { 3, 1, 7, 5 }, true);
	assert_all_steps_move_by_the_rate();
	assert_str(m.scroll_trace->str, "starting;moving;moving;stopping;none;");
}

static void step_in_narrow_regions(int count)
{
	for (int i = 0; i < count; i++)
		step((struct am8052_rect) { 1 + 3 * i, 0, 2, 3 }, true);
}

TEST(three_regions_wait_and_a_fourth_makes_them_jump)
{
	for (int count = 3; count <= 4; count++) {
		prepare(1, AM8052_SCROLL_AUTO, 1);
		step_in_narrow_regions(count);
		run_to_rest();
		g_assert_true(frame_is(&pages[count], 0));
		assert_eq(m.display->relinks, count == 3 ? 3 : 0);
		assert_eq(m.display->jumps, count == 3 ? 0 : 4);
	}
}

/* The screen's scroll takes rows that the regions divide to a window, which adds two segments. */
TEST(a_row_has_room_for_three_regions_and_a_window)
{
	prepare(1, AM8052_SCROLL_AUTO, 1);
	g_assert_false(IS_ERR(open_window(14, 5, 3, 2)));
	run_to_rest();
	for (int i = 0; i < 3; i++)
		step(whole, true);
	step_in_narrow_regions(3);
	run_to_rest();
	assert_frame_is_screen();
	assert_eq(m.display->relinks, 6);
}

TEST(every_row_counts_as_a_relink_or_as_a_jump)
{
	prepare(1, AM8052_SCROLL_JUMP, 8);
	say("\033[3;9s\033[5S\033[2T\033[8;4H\n");
	run_to_rest();
	assert_eq(m.display->jumps, 8);

	/* The queue has room for the first sequence, but not for the second as well. */
	set_scroll(main_pane, AM8052_SCROLL_AUTO, 8, 1);
	say("\033[5S\033[4S");
	run_to_rest();
	assert_eq(m.display->jumps, 8 + 9);
	assert_eq(m.display->relinks, 0);
}

TEST(a_region_jumps_while_the_view_slides_sideways)
{
	prepare(1, AM8052_SCROLL_SMOOTH, 1);
	scoped_guard(am8052, &m.core) {
		am8052_screen_set_mode(the_screen, &(struct am8052_mode) { COLS, ROWS, 2 * COLS, ROWS },
				       NULL);
		am8052_view_pan(main_pane, (struct am8052_pan) { .col = 3 });
	}
	while (!main_pane->view_dots)
		run_for(MS);
	say("\033[5;12s\033[S");
	run_to_rest();
	assert_eq(m.display->jumps, 1);
	assert_eq(main_pane->view_x, 3);
	assert_frame_is_screen();
}

static void check_cursor(void)
{
	g_assert_true(model_cursor_at(15, 3 * HEIGHT));
}

TEST(the_cursor_stays_beside_a_region_that_moves)
{
	prepare(1, AM8052_SCROLL_SMOOTH, 4);
	say("\033[1;10s\033[4;16H");
	run_to_rest();
	model_frame_ended = check_cursor;
	say("\033[2S\033[T");
	run_to_rest();
	assert_eq(m.display->relinks, 3);
}

/* Registers are so slow here that frames often begin between the writes of TOP and TOW. */
TEST(the_background_is_divided_before_the_window_shows)
{
	for (int seed = 1; seed <= 12; seed++) {
		prepare(seed, AM8052_SCROLL_SMOOTH, 1);
		m.slow = 100;
		say("\033[3;9s\033[S");
		while (m.display->scroller.state != AM8052_RUN_STOPPING)
			run_for(MS);
		assert_eq(model_misaligned_rows, 0);
	}
}
