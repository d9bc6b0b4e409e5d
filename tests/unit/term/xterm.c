// SPDX-License-Identifier: GPL-2.0
/*
 * The engine against xterm, for the sequences that libvterm lacks.
 *
 * Where the two differ on purpose, the input steers clear. Each such place is
 * marked "Differs", and Documentation/differences.rst lists it with its authority.
 */
#include "judge.h"

#define STEPS	40

static GRand *dice;
static GString *input;

static int roll(int first, int last)
{
	return g_rand_int_range(dice, first, last + 1);
}

static const char *pick(const char **choices)
{
	return choices[roll(0, g_strv_length((char **)choices) - 1)];
}

#define PICK(...) pick((const char *[]) { __VA_ARGS__, NULL })
#define ADD(...) g_string_append_printf(input, __VA_ARGS__)

static void add_text(void)
{
	/* Differs: in these modes, xterm's result depends on how the text was split. */
	bool whole = (t->modes & (TERM_AUTOWRAP | TERM_INSERT)) == TERM_AUTOWRAP;

	for (int n = roll(1, 14); n; n--)
		ADD("%c%s", roll('a', 'z'), whole ? "" : CSI "1z");
}

static void add_protected_text(void)
{
	bool guarded = roll(0, 1);

	ADD(guarded ? "\033V" : CSI "1\"q");
	add_text();
	ADD(guarded ? "\033W" : CSI "0\"q");
}

static void add_counted(const char *final)
{
	ADD(CSI);
	if (roll(0, 3))
		ADD("%d", roll(0, 5) ? roll(0, 3) : roll(4, 30));
	ADD("%s", final);
}

static void add_rendition(void)
{
	ADD(CSI "%sm", PICK("", "1", "4", "5", "7", "22", "24", "27", "41", "44", "49", "0"));
}

static void add_move(void)
{
	/* Differs: in xterm, a wrap is still pending after a tab that has moved back. */
	if (!roll(0, 19) && !t->cursor.wrap_pending)
		ADD(CSI "Z");
	else if (t->cursor.wrap_pending && t->cursor.x > t->right)
		ADD("\b");
	else if (roll(0, 1))
		add_counted(PICK("A", "B", "C", "D", "D", "E", "F", "G", "I", "`", "a", "d", "e"));
	else if (roll(0, 1))
		ADD(CSI "%d;%dH", roll(0, ROWS + 1), roll(0, COLS + 1));
	else
		ADD("%s", PICK("\r", "\n", "\n", "\b", "\b", "\t", "\033D", "\033E", "\033M", "\0336",
			       "\0339", "\033H", CSI "g"));
}

static void add_edit(void)
{
	/* Differs: in xterm, an erase that ends on a protected cell leaves a wrap pending. */
	if (t->cursor.wrap_pending && (t->modes & TERM_GUARDED))
		ADD("\b");

	/* Differs: xterm clears the whole screen when all of a region scrolls away at once. */
	if (!roll(0, 11))
		ADD(CSI "%dS", roll(0, t->bottom - t->top));
	else if (roll(0, 3))
		add_counted(PICK("@", "P", "L", "M", "^", " @", " A", "'}", "'~", "X"));
	else if (roll(0, 2))
		ADD(CSI "%d%s", roll(0, 2), PICK("K", "K", "J"));
	else
		ADD("x" CSI "%db", roll(1, 30));
}

/* Returns the width. */
static int add_corners(void)
{
	int top = roll(1, ROWS), left = roll(1, COLS), width = roll(1, 9);

	ADD("%d;%d;%d;%d", top, left, top + roll(-1, 4), left + width - 1);
	return width;
}

static void add_rectangle(void)
{
	int kind = roll(0, 5), width;

	/* Differs: after DECSTR, xterm spares nothing until the next DECSCA. */
	if (kind == 5 && !(t->modes & TERM_GUARDED))
		ADD(CSI "0\"q");
	ADD(CSI);
	if (kind == 0)
		ADD("%d;", roll('0', '9'));
	width = add_corners();
	/* Differs: xterm spoils other cells when a copy passes the right edge. */
	if (kind == 0)
		ADD("$x");
	else if (kind == 1)
		ADD(";1;%d;%d;1$v", roll(1, ROWS + 1), roll(1, max(COLS + 1 - width - t->left, 1)));
	else if (kind == 2)
		ADD(";%s;%s$r", PICK("0", "1", "4", "22", "27"), PICK("5", "7", "24", "25"));
	else if (kind == 3)
		ADD(";%s;%s$t", PICK("1", "4", "5"), PICK("4", "7"));
	else
		ADD(kind == 4 ? "$z" : "${");
}

static void add_margins(void)
{
	if (roll(0, 2))
		ADD(CSI "?69h" CSI "%d;%ds", roll(0, 5), roll(4, COLS + 1));
	else
		ADD(CSI "%d;%dr", roll(0, 3), roll(3, ROWS + 1));
}

static void add_setting(void)
{
	if (roll(0, 2))
		ADD(CSI "%s%s", PICK("4", "20", "?6", "?7", "?41", "?45", "?69"), PICK("h", "h", "l"));
	else if (roll(0, 1))
		ADD(CSI "?%s%s", PICK("6", "7", "45"), PICK("s", "r"));
	else if (!roll(0, 3))
		/* Differs: after restoring, xterm's next SGR can bring the old background back. */
		ADD("%s" CSI "49m", PICK("\0338", CSI "u", CSI "?1049l"));
	else
		ADD("%s", PICK("\0337", CSI "s", CSI "?1049h", CSI "?47h", CSI "?1047l",
			       CSI "2*x", CSI "1*x", CSI "!p", "\033#8", "\033l", "\033m",
			       "\033 G"));
}

static void add_question(void)
{
	ADD("%s", PICK(CSI "6n", CSI "?6n", DCS "$qr" ST, DCS "$qs" ST, DCS "$qm" ST, CSI "?6$p",
		       CSI "?69$p", CSI "?45$p", CSI "?1049$p"));
}

static void add_step(void)
{
	static void (*const steps[])(void) = {
		add_text, add_text, add_protected_text, add_rendition, add_move, add_move, add_move,
		add_edit, add_edit, add_rectangle, add_margins, add_setting, add_setting, add_question,
	};

	steps[roll(0, G_N_ELEMENTS(steps) - 1)]();
}

/* Drops the steps that a disagreement does not need, to make it easy to read. */
static char *shorten(GPtrArray *steps)
{
	for (int i = steps->len - 2; i >= 0; i--) {
		g_autofree char *step = g_ptr_array_steal_index(steps, i);
		g_autofree char *story = g_strjoinv("", (char **)steps->pdata), *fault = compare_with_xterm(story);

		if (!fault)
			g_ptr_array_insert(steps, i, g_steal_pointer(&step));
	}
	return g_strjoinv("", (char **)steps->pdata);
}

static void run_seed(int seed)
{
	g_autoptr(GPtrArray) steps = g_ptr_array_new_with_free_func(g_free);
	g_autofree char *story = NULL, *fault = NULL, *shorter = NULL;

	dice = g_rand_new_with_seed(seed);
	open_as_xterm();
	send(PREAMBLE);
	for (int step = 0; step < STEPS; step++) {
		g_string_truncate(input, 0);
		add_step();
		send(input->str);
		/* Differs: xterm reports a row of 0 or less for a cursor above the origin. */
		if ((t->modes & TERM_ORIGIN) && (t->cursor.y < t->top || t->cursor.y > t->bottom)) {
			ADD(CSI "H");
			send(CSI "H");
		}
		g_ptr_array_add(steps, g_strdup(input->str));
	}
	g_ptr_array_add(steps, NULL);
	g_rand_free(dice);

	story = g_strjoinv("", (char **)steps->pdata);
	fault = compare_with_xterm(story);
	if (fault) {
		shorter = shorten(steps);
		g_assert_true(agrees_with_xterm(shorter));
	}
}

TEST(agrees_on_random_input)
{
	int seeds = atoi(g_getenv("XTERM_SEEDS") ?: "600");

	input = g_string_new("");
	for (int seed = 0; seed < seeds && !g_test_failed(); seed++)
		run_seed(seed);
}

#define check_story(story)	g_assert_true(agrees_with_xterm(story))

TEST(agrees_on_resets)
{
	check_story(CSI "3;3H" CSI "?1049h" CSI "!p" CSI "?1049lx");
	check_story(CSI "1;12Ha" CSI "!pb");
	check_story(CSI "?1048h" CSI "?1048$p" CSI "1m\033#8x");
	check_story("text" CSI "?3h" CSI "?3l");
}

TEST(agrees_on_linuxs_output)
{
	check_story("\033]Ra\033]P1ff0000b\033(K[" CSI "?1c" CSI "?25h" CSI "?0c" CSI "11m" CSI "10m");
}

TEST(agrees_on_wide_characters_at_the_edges)
{
	static const char *const edits[] = {
		CSI "65;1;2;2;5$x", CSI "1;2;2;5$z", CSI "1;2;2;5${", CSI "?69h" CSI "2;5s" CSI "S",
		CSI "?69h" CSI "3;7s" CSI "3;3H日本語", CSI "1;3;2;6;1;3;1;1$v",
	};

	for (size_t i = 0; i < G_N_ELEMENTS(edits); i++) {
		g_autofree char *story = g_strconcat("日本語漢字\r\n字漢語本日", edits[i], CSI "6;5H", NULL);

		check_story(story);
	}
}

TEST(agrees_on_the_state_of_every_mode_that_both_have)
{
	static const char *const modes[] = {
		"2", "4", "12", "20", "?1", "?4", "?5", "?6", "?7", "?9", "?12", "?18", "?19", "?25",
		"?40", "?41", "?42", "?45", "?47", "?66", "?67", "?69", "?1000", "?1002", "?1003",
		"?1005", "?1006", "?1007", "?1015", "?1034", "?1036", "?1047", "?1048", "?1049", "?2004",
	};

	/* With SRM reset, xterm would echo its own replies. */
	for (size_t i = 0; i < G_N_ELEMENTS(modes); i++) {
		const char *m = modes[i];
		g_autofree char *story = g_strdup_printf(CSI "%sh" CSI "%s$p" CSI "%s%c" CSI "%s$p",
							 m, m, m, strcmp(m, "12") ? 'l' : 'h', m);

		check_story(story);
	}
	for (int mode = 0; mode <= 25; mode++) {
		g_autofree char *story = g_strdup_printf(CSI "%d$p", mode);

		check_story(story);
	}
	check_story(CSI "?1002h" CSI "?1000s" CSI "?1003h" CSI "?1000r" CSI "?1002$p" CSI "?1003$p");
}

TEST(agrees_on_reports)
{
	check_story(CSI "5n" CSI "?15n" CSI "?25n" CSI "?62n" CSI "?63;7n" CSI "?75n" CSI "?85n" CSI "=c");
	check_story(DCS "$q\"p" ST DCS "$q*|" ST DCS "$q q" ST CSI "1\"q" DCS "$q\"q" ST DCS "$qz" ST);
	check_story(CSI "63;2\"p" DCS "$q\"p" ST CSI "?6n" CSI "62;1\"p" DCS "$q\"p" ST CSI "?6n");
	check_story(DCS "2$t3/7/11" ST CSI "2$w\tx\ty");
}

TEST(agrees_that_a_lower_level_has_less)
{
	check_story("abc" CSI "63;1\"p" CSI "?69h" CSI "?69$p\r" CSI "'}" CSI "$z\0336");
}
