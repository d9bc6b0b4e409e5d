// SPDX-License-Identifier: GPL-2.0
/* Wrapped lines, and changes of size that keep them */
#include "bench.h"

#define FULL_ROW	"0123456789"

static void *old_ring;

static void begin_reflow(int cols, int rows)
{
	struct term_storage storage = t->storage;

	old_ring = storage.ring;
	storage.flow_cols = cols;
	storage.ring = g_malloc(term_ring_size(&storage));
	term_reflow_begin(t, &storage, cols, rows);
}

static void end_reflow(void)
{
	while (term_reflow_step(t))
		;
	g_free(old_ring);
}

static void set_size(int cols, int rows)
{
	begin_reflow(cols, rows);
	end_reflow();
}

/* The history and the screen, with '\n' at the ends of lines but the last */
static const char *lines(void)
{
	static GString *text;

	text = text ? g_string_truncate(text, 0) : g_string_new("");
	for (int y = -term_history(t); y < t->rows; y++) {
		const struct term_row *row = term_row(t, y);

		for (int x = 0, length = term_text_length(row); x < length; x++) {
			if (term_cell_code(row->cell[x]))
				g_string_append_unichar(text, term_cell_code(row->cell[x]));
			if (term_cell_mark(row->cell[x], 0))
				g_string_append_unichar(text, term_cell_mark(row->cell[x], 0));
		}
		if (!row->wrap)
			g_string_append_c(text, '\n');
	}
	while (text->len && text->str[text->len - 1] == '\n')
		g_string_truncate(text, text->len - 1);
	return text->str;
}

#define check_lines(input, text) do {	\
	open_term(10, 4);		\
	send(input);			\
	assert_str(lines(), text);	\
} while (0)

TEST(a_line_goes_on_only_where_it_wrapped)
{
	check_lines("012345678 b", "012345678 b");
	check_lines(FULL_ROW "\r\nb", FULL_ROW "\nb");
	check_lines("012345678日本", "012345678日本");
	check_lines(CSI "?7l" FULL_ROW "x\r\nb", "012345678x\nb");
	check_lines(CSI "?69h" CSI "1;5s01234ab", "01234\nab");
	check_lines("\033#601234ab", "01234ab");
}

TEST(erasing_or_parting_its_rows_ends_a_line)
{
	check_lines(FULL_ROW "ab" CSI "1;5H" CSI "K", "0123\nab");
	check_lines(FULL_ROW "ab" CSI "1;5H" CSI "1K", "     56789ab");
	check_lines(FULL_ROW "ab" CSI "Lx", FULL_ROW "\nx\nab");
	check_lines(FULL_ROW "ab\r\nc" CSI "2H" CSI "M", FULL_ROW "\nc");
	check_lines(FULL_ROW "ab\n\n\n" CSI "H" CSI "2Jx", FULL_ROW "\nx");
	/* As a shell redraws the end of a long command */
	check_lines(FULL_ROW "ab\r" CSI "Kcd", FULL_ROW "cd");
}

TEST(a_long_line_survives_a_narrower_screen)
{
	check("abcdefgh\r\n$ ", "abcdefgh|$||");
	set_size(5, 4);
	assert_str(screen(), "abcde|fgh|$|");
	assert_cursor(2, 2);
	set_size(10, 4);
	assert_str(screen(), "abcdefgh|$||");
	assert_cursor(2, 1);
}

TEST(a_full_screen_gives_rows_to_the_history_and_takes_them_back)
{
	check("abcdefgh\r\n1\r\n2\r\n3", "abcdefgh|1|2|3");
	set_size(3, 4);
	assert_str(rows_text(-2, 3), "abc|def|gh|1|2|3");
	set_size(10, 4);
	assert_str(screen(), "abcdefgh|1|2|3");
	assert_eq(term_history(t), 0);

	send("\n\n" CSI "H" CSI "2J$");
	set_size(20, 4);
	assert_str(screen(), "$|||");
}

TEST(text_below_the_cursor_is_kept)
{
	check("1\r\n2\r\n3\r\n4" CSI "H", "1|2|3|4");
	set_size(10, 2);
	assert_str(lines(), "1\n2\n3\n4");
}

TEST(renditions_and_the_saved_cursor_move_with_the_text)
{
	check("abcdef\0337" CSI "1;41mg" CSI "K", "abcdefg|||");
	set_size(4, 4);
	assert_cell(cell_at(2, 1), TERM_CELL('g', TERM_BOLD | term_style(0, TERM_INDEXED(1))));
	assert_cell(cell_at(3, 1), TERM_CELL(' ', term_style(0, TERM_INDEXED(1))));
	assert_cell(cell_at(0, 2), TERM_BLANK);
	send("\0338");
	assert_cursor(2, 1);
}

TEST(the_alternate_screen_is_cut_and_the_other_reflows)
{
	check("abcdefgh" CSI "?1049h\r12345678", "12345678|||");
	set_size(5, 4);
	assert_str(screen(), "12345|||");
	send(CSI "?1049lx");
	assert_str(screen(), "abcde|fghx||");
}

static void print_numbers(int from, int to)
{
	for (int n = from; n < to; n++) {
		g_autofree char *line = g_strdup_printf("line %d\r\n", n);

		send(line);
	}
}

/* The newest lines must all be there, in order. The oldest may have lost its start. */
static void assert_numbers(int end, int at_least)
{
	g_auto(GStrv) all = g_strsplit(lines(), "\n", 0);
	int count = g_strv_length(all);

	g_assert_cmpint(count, >=, at_least);
	for (int n = 1; n < count; n++) {
		g_autofree char *line = g_strdup_printf("line %d", end - count + n);

		assert_str(all[n], line);
	}
}

TEST(a_deep_history_moves_in_steps_while_output_goes_on)
{
	int printed = 50000, steps = 0;

	open_term_in((struct term_storage) { 20, 4, 60000 }, 20, 4);
	print_numbers(0, printed);
	begin_reflow(6, 4);
	for (; term_reflow_step(t); steps++, printed += 3)
		print_numbers(printed, printed + 3);
	end_reflow();
	g_assert_cmpint(steps, >, 100);
	assert_numbers(printed, printed);
}

TEST(output_pushes_the_oldest_reflowed_rows_out)
{
	open_term_in((struct term_storage) { 20, 4, 100 }, 20, 4);
	print_numbers(0, 200);
	set_size(5, 4);
	assert_numbers(200, 100);
	for (int n = 200; n < 300; n++) {
		print_numbers(n, n + 1);
		assert_numbers(n + 1, 50);
	}
	assert_eq(term_history(t), 100);
}

TEST(a_cleared_history_does_not_come_back)
{
	open_term(10, 4);
	print_numbers(0, 15);
	begin_reflow(8, 4);
	send(CSI "3J");
	end_reflow();
	assert_eq(term_history(t), 0);
}

TEST(storage_follows_the_size)
{
	struct term_storage tiny = { 2, 1, 1024 };

	g_assert_cmpint(term_storage_size(&tiny), <, 64 * 1024);
}

TEST(a_reflow_takes_under_a_tenth_more_memory_at_any_width)
{
	struct term_storage deepest = { TERM_MAX_COLS, TERM_MAX_ROWS, 100000 };

	for (deepest.flow_cols = 2; deepest.flow_cols <= TERM_MAX_COLS; deepest.flow_cols++)
		g_assert_cmpint(term_ring_size(&deepest), <, term_storage_size(&deepest) / 10);
}

/* The cells of 3,000 full rows hold 2,970 such lines in two rows each. The rest is gaps. */
TEST(a_full_history_of_full_rows_loses_little_to_a_narrower_screen)
{
	open_term_in((struct term_storage) { 132, 128, 3000 }, 132, 4);
	for (int round = 0; round < 5; round++) {
		g_auto(GStrv) all = NULL;

		for (int n = 0; n < 3500; n++) {
			g_autofree char *line = g_strdup_printf("%0132d\r\n", n);

			send(line);
		}
		set_size(80, 4);
		set_size(132, 4);
		all = g_strsplit(lines(), "\n", 0);
		g_assert_cmpint(g_strv_length(all), >, round ? 2800 : 2900);
		for (int count = g_strv_length(all), n = 1; n < count; n++)
			assert_eq(atoi(all[n]), 3500 - count + n);
	}
}

/* IL shuffles the rows in memory. A block that was not freed would shorten the history. */
TEST(a_full_history_keeps_its_newest_lines_and_its_length_through_any_sizes)
{
	for (int seed = 0; seed < 40 && !g_test_failed(); seed++) {
		g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
		int printed = 0;

		open_term_in((struct term_storage) { 12, 6, 900 }, 12, 6);
		for (int round = 0; round < 6; round++) {
			int count = g_rand_int_range(rand, 0, 1200);

			for (int n = 0; n < count; n++, printed++) {
				print_numbers(printed, printed + 1);
				if (seed % 2 && t->rows > 2)
					send("\n" CSI "A" CSI "L");
			}
			begin_reflow(g_rand_int_range(rand, 2, 13), g_rand_int_range(rand, 1, 7));
			for (; term_reflow_step(t); printed += seed % 5)
				print_numbers(printed, printed + seed % 5);
			end_reflow();
			assert_numbers(printed, MIN(printed, 100));
		}
		set_size(12, 6);
		print_numbers(printed, printed + 1000);
		assert_numbers(printed + 1000, 905);
		assert_eq(term_history(t), 900);
	}
}

TEST(a_reflow_into_larger_storage_keeps_both_screens)
{
	struct term_storage larger = { 30, 8, 50, 30 };
	void *old_memory;

	open_term_in((struct term_storage) { 5, 2, 50 }, 5, 2);
	print_numbers(0, 20);
	send(CSI "?1049h" CSI "Halt");
	old_memory = t->storage.memory;
	larger.memory = g_malloc(term_storage_size(&larger));
	larger.ring = g_malloc(term_ring_size(&larger));
	term_reflow_begin(t, &larger, 30, 8);
	while (term_reflow_step(t))
		;
	g_free(old_memory);
	assert_str(screen(), "alt|||||||");
	send(CSI "?1049l");
	assert_numbers(20, 20);
}

static void add_line(GString *text, GRand *rand, int length)
{
	static const char *const pieces[] = { "a", "b", "c", " ", " ", "é", "日", "e\u0301", "😀" };

	for (int n = 0; n < length; n++)
		g_string_append(text, pieces[g_rand_int_range(rand, 0, G_N_ELEMENTS(pieces))]);
	if (length)
		g_string_append_c(text, '.');
}

static int pick(GRand *rand, int low, int high)
{
	return g_rand_int_range(rand, low, (g_rand_boolean(rand) ? high : low + 5) + 1);
}

/*
 * The text is compared with what was printed. Printing goes on between the changes,
 * also in the middle of a line, which shows that the cursor has kept its place.
 */
static void tell_story(int seed)
{
	g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
	g_autoptr(GString) printed = g_string_new("");

	open_term_in((struct term_storage) { TERM_MAX_COLS, 40, 2000 }, pick(rand, 10, 132), 5);
	for (int round = 0; round < 8; round++) {
		for (int count = g_rand_int_range(rand, 0, 8); count; count--) {
			size_t start = printed->len;
			bool huge = t->cols > 40 && !g_rand_int_range(rand, 0, 60);

			add_line(printed, rand, huge ? 9000 : pick(rand, 0, t->cols < 8 ? 10 : 200));
			send(printed->str + start);
			send("\r\n");
			g_string_append_c(printed, '\n');
		}
		send("$");
		g_string_append_c(printed, '$');

		set_size(pick(rand, 2, 132), pick(rand, 1, 40));
		if (strcmp(lines(), printed->str)) {
			g_test_message("seed %d, round %d", seed, round);
			assert_str(lines(), printed->str);
			return;
		}
	}
}

TEST(any_series_of_sizes_keeps_the_text)
{
	for (int seed = 0; seed < 150 && !g_test_failed(); seed++)
		tell_story(seed);
}

/* A terminal that had the width all along is the judge of where rows break. */
TEST(reflowed_rows_are_those_that_printing_gives)
{
	for (int seed = 0; seed < 150; seed++) {
		g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
		g_autoptr(GString) text = g_string_new("");
		struct term_storage storage = { TERM_MAX_COLS, 10, 2000 };
		g_autofree char *expected = NULL;
		int cols = pick(rand, 2, 132);

		for (int n = 0; n < 12; n++) {
			add_line(text, rand, pick(rand, 0, 200));
			g_string_append(text, "\r\n");
		}
		open_term_in(storage, cols, 10);
		send(text->str);
		expected = g_strdup(rows_text(-term_history(t), t->cursor.y));

		open_term_in(storage, pick(rand, 2, 132), 10);
		send(text->str);
		set_size(cols, 10);
		assert_str(rows_text(-term_history(t), t->cursor.y), expected);
	}
}
