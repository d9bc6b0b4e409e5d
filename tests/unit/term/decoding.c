// SPDX-License-Identifier: GPL-2.0
/* Bytes to characters: UTF-8, sequences, character sets, renditions */
#include <locale.h>
#include <wchar.h>

#include "bench.h"

#define BAD "\ufffd"

/* Unicode 15, tables 3-8 to 3-11: one U+FFFD for each maximal subpart */
TEST(bad_utf8_recovers)
{
	check("\xc0\xaf\xe0\x80\xbf\xf0\x81\x82" "A", BAD BAD BAD BAD BAD BAD BAD BAD "A|||");
	check("\xed\xa0\x80" "A", BAD BAD BAD "A|||");
	check("\xf4\x91\x92\x93\xff" "A\x80\xbf" "B", BAD BAD BAD BAD BAD "A" BAD BAD "B|||");
	check("\xe1\x80\xe2\xf0\x91\x92\xf1\xbf" "A", BAD BAD BAD BAD "A|||");
	check("\xe2\x82" CSI "Cx", BAD " x|||");
}

/* Each byte is at an edge of a range in Unicode's table 3-7. GLib says what is well-formed. */
TEST(utf8_is_decoded_as_by_glib)
{
	static const u8 edges[] = {
		0x01, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1,
		0xec, 0xed, 0xee, 0xef, 0xf0, 0xf1, 0xf3, 0xf4, 0xf5, 0xff,
	};
	const int count = G_N_ELEMENTS(edges);

	for (int n = 0; n < count * count * count * count; n++) {
		const u8 bytes[] = { edges[n % count], edges[n / count % count],
				     edges[n / count / count % count], edges[n / count / count / count] };
		gunichar expected = g_utf8_get_char_validated((const char *)bytes, sizeof(bytes));
		u32 code;
		int size = term_decode_utf8(bytes, sizeof(bytes), &code);

		if (!g_unichar_validate(expected)) {
			g_assert_cmpint(size, <, 0);
			continue;
		}
		assert_eq(size, g_unichar_to_utf8(expected, NULL));
		assert_hex(code, expected);
		for (int len = 1; len < size; len++)
			assert_eq(term_decode_utf8(bytes, len, &code), 0);
	}
}

TEST(input_can_be_split_anywhere)
{
	static const char input[] = "é" CSI "2;3H\033]0;t" ST "日" DCS "{ @~" ST CSI "38:5:1m😀";

	open_term(10, 4);
	for (size_t i = 0; input[i]; i++)
		send((char []) { input[i], 0 });
	assert_str(screen(), "é|  日😀||");
	assert_eq(term_style_fg(cell_at(4, 1).style), TERM_INDEXED(1));
}

static char *all_cells(void)
{
	GString *cells = g_string_new(NULL);

	for (int y = 0; y < t->rows; y++)
		for (int x = 0; x < t->cols; x++)
			g_string_append_printf(cells, "%llx %llx ", (unsigned long long)cell_at(x, y).text,
					       (unsigned long long)cell_at(x, y).style);
	return g_string_free(cells, false);
}

/* Whole runs take the fast path, and single bytes of UTF-8 cannot. */
TEST(runs_give_the_same_cells_as_single_bytes)
{
	static const char *const parts[] = {
		"a", "bc", "é", "─", "я", "€", "日", "😀", "\u0301", "\u200b", "\u0939", "\r", "\b",
		"\x7f", "\x80", "\xc2", "\xc1\xbf", "\xc2\x85", "\xe2\x94", "\xe0\x80\xaf",
		"\xed\xa0\x80", "\ud7a3", "\ufffd", "\xf0\x9f\x98", "\xf4\x90\x80\x80",
		CSI "H", CSI "b", "\033%@", "\033%G", "\033%G", "\033%G",
	};
	g_autoptr(GRand) rand = g_rand_new_with_seed(8052);

	for (int n = 0; n < 5000; n++) {
		g_autoptr(GString) input = g_string_new(NULL);
		g_autofree char *expected = NULL, *actual = NULL;

		while (input->len < 60)
			g_string_append(input, parts[g_rand_int_range(rand, 0, G_N_ELEMENTS(parts))]);
		open_term(10, 4);
		for (size_t i = 0; i < input->len; i++)
			send((char []) { input->str[i], 0 });
		expected = all_cells();
		open_term(10, 4);
		send(input->str);
		actual = all_cells();
		assert_str(actual, expected);
	}
}

TEST(rep_gives_the_same_cells_as_so_many_characters)
{
	static const char * const setups[] = {
		CSI "4h", CSI "?7l", CSI "?69h" CSI "3;7s", CSI "2;3r", "\033#6", "日本語日本", "a日本b",
		CSI "2G", CSI "9G", CSI "H", CSI "41m", "\r\n",
	};
	static const char * const chars[] = { "x", "語", "\u0301" };

	g_autoptr(GRand) dice = g_rand_new_with_seed(8052);

	for (int n = 0; n < 1500 && !g_test_failed(); n++) {
		g_autoptr(GString) start = g_string_new("");
		g_autofree char *rep = NULL, *expected = NULL, *got = NULL;
		int count = g_rand_int_range(dice, 1, n % 2 ? 8 : 50);

		for (int i = 0; i < 6; i++)
			g_string_append(start, setups[g_rand_int_range(dice, 0, G_N_ELEMENTS(setups))]);
		g_string_append(start, chars[n % 3]);
		rep = g_strdup_printf(CSI "%db.", count);
		open_term_in((struct term_storage) { 10, 4, HISTORY }, 10, 4);
		send(start->str);
		while (count--)
			send(chars[n % 3]);
		send(".");
		expected = all_cells();
		open_term_in((struct term_storage) { 10, 4, HISTORY }, 10, 4);
		send(start->str);
		send(rep);
		got = all_cells();
		assert_str(got, expected);
	}
}

TEST(other_output_abandons_a_long_sequence_and_shows_whole)
{
	static const char begun[] = "x" CSI "65535b";

	open_term(10, 4);
	assert_eq(term_write(t, (const u8 *)begun, strlen(begun)), strlen(begun) - 1);
	g_assert_true(term_is_busy(t));
	send("h");
	g_assert_nonnull(strchr(screen(), 'h'));
	g_assert_true(term_is_between_sequences(t));
}

TEST(unknown_sequences_and_strings_are_swallowed_whole)
{
	static const char *const unknown[] = {
		CSI "?999h", CSI ">4;2m", CSI "=1;2z", CSI "1 !\"#z", CSI "1?2A", CSI "1:2A", CSI "2éA",
		CSI "1;2;3;4;5T", CSI "i", CSI "1q", "\033 F", "\033(%9", "\033#9", "\033$(C",
		"\033]0;title\a", "\033]8;;é\n" ST, "\033]0;t\xc2\x9c", DCS "+q544e\a" ST,
		DCS "0;1q#0~~-~~" ST, "\033_G\r\n" ST, "\033^pm" ST, "\033Xsos" ST,
		CSI "12\x18", DCS "abc\x1a", "\x7f",
	};

	for (size_t i = 0; i < G_N_ELEMENTS(unknown); i++) {
		g_autofree char *input = g_strconcat("\na", unknown[i], "b", NULL);

		check(input, "|ab||");
		assert_cell(cell_at(1, 1), TERM_CELL('b', 0));
		assert_str(replies(), "");
	}
}

TEST(controls_act_inside_a_sequence)
{
	check("abc" CSI "2\r\aCx", "abx|||");
	assert_eq(bells, 1);
	check(CSI "5" CSI "2Cx", "  x|||");
	check("\xc2\x9b" "2Cx\xc2\x85y", "  x|y||");
}

TEST(huge_and_many_parameters)
{
	g_autoptr(GString) input = g_string_new(CSI);

	check(CSI "4294967298;99999999999999999999Hx", "|||         x");
	for (int i = 1; i < TERM_MAX_PARAMS; i++)
		g_string_append(input, "0;");
	g_string_append(input, "1mx");
	check(input->str, "x|||");
	assert_cell(cell_at(0, 0), TERM_CELL('x', TERM_BOLD));

	g_string_insert(input, 2, "0;");
	check(input->str, "x|||");
	assert_cell(cell_at(0, 0), TERM_CELL('x', 0));
}

/* DECmate II, 4.2.5.21 */
TEST(designating_and_shifting)
{
	check("\033)0q\016q\017q", "q─q|||");
	check(VT220 "\033*A\033+K#\033N##\033O[[", "#£#Ä[|||");
	check("\033*0\033+A\033nq\033o#\017#", "─£#|||");
	check("\033NW\033Ni", "Œé|||");
	check("\033(0\033(~q", "─|||");
	check("\033(0\0337\033(B\0338q", "─|||");
}

TEST(the_right_half_without_utf8)
{
	check(VT220 "\033%@\xe9\xd7\033)0\033~\xf1\033+K\033|\xdb\033-A\033~\xd7\x9b" "Cx\033%Gé",
	      "éŒ─Ä× xé|||");
}

/* glibc's iconv knows most of the sets. */
TEST(character_sets_agree_with_iconv)
{
	static const struct {
		const char *designator, *name, *except;
		int offset;
	} sets[] = {
		{ "A", "BS_4730", "~" },		/* DEC keeps the tilde */
		{ "K", "DIN_66003", "" },
		{ "R", "NF_Z_62-010_1973", "" },
		{ "Y", "IT", "" },
		{ "Z", "ES", "" },
		{ "H", "SEN_850200_C", "$" },		/* DEC keeps the dollar */
		{ "3", "CSA_Z243.4-1985-1", "" },
		{ "J", "JIS_C6220-1969-RO", "" },
		{ "I", "SHIFT_JIS", "", 0x80 },
		{ "<", "DEC-MCS", "", 0x80 },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(sets); i++) {
		int compared = 0;

		for (char code = '!'; code <= '~'; code++) {
			g_autofree char *input = g_strdup_printf("\033(%s%c", sets[i].designator, code);
			g_autofree char *expected = g_convert((char []) { code + sets[i].offset }, 1,
							      "UTF-8", sets[i].name, NULL, NULL, NULL);

			if (!expected || strchr(sets[i].except, code))
				continue;
			open_term(2, 1);
			send(CSI "?42h");
			send(input);
			assert_str(screen(), expected);
			compared++;
		}
		g_assert_cmpint(compared, >=, 63);
	}
}

TEST(special_graphics)
{
	open_term(40, 1);
	send("\033(0`abcdefghijklmnopqrstuvwxyz{|}~");
	assert_str(screen(), "◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·");
}

/* What ICU 78 says of the characters that Unicode 15 to 17 added or changed, but new narrow ones */
static const struct {
	u32 first, last;
	int width;
} since_unicode_14[] = {
	{ 0x897, 0x897, 0 }, { 0xece, 0xece, 0 }, { 0x1acf, 0x1add, 0 },
	{ 0x1ae0, 0x1aeb, 0 }, { 0x2630, 0x2637, 2 }, { 0x268a, 0x268f, 2 },
	{ 0x2ffc, 0x2fff, 2 }, { 0x31e4, 0x31e5, 2 }, { 0x31ef, 0x31ef, 2 },
	{ 0x10d69, 0x10d6d, 0 }, { 0x10efa, 0x10eff, 0 }, { 0x11241, 0x11241, 0 },
	{ 0x113bb, 0x113c0, 0 }, { 0x113ce, 0x113ce, 0 }, { 0x113d0, 0x113d0, 0 },
	{ 0x113d2, 0x113d2, 0 }, { 0x113e1, 0x113e2, 0 }, { 0x1171e, 0x1171e, 1 },
	{ 0x11b60, 0x11b60, 0 }, { 0x11b62, 0x11b64, 0 }, { 0x11b66, 0x11b66, 0 },
	{ 0x11f00, 0x11f01, 0 }, { 0x11f36, 0x11f3a, 0 }, { 0x11f40, 0x11f40, 0 },
	{ 0x11f42, 0x11f42, 0 }, { 0x11f5a, 0x11f5a, 0 }, { 0x13439, 0x13440, 0 },
	{ 0x13447, 0x13455, 0 }, { 0x1611e, 0x16129, 0 }, { 0x1612d, 0x1612f, 0 },
	{ 0x16ff2, 0x16ff6, 2 }, { 0x187f8, 0x187ff, 2 }, { 0x18cff, 0x18cff, 2 },
	{ 0x18d09, 0x18d1e, 2 }, { 0x18d80, 0x18df2, 2 }, { 0x1b132, 0x1b132, 2 },
	{ 0x1b155, 0x1b155, 2 }, { 0x1d300, 0x1d356, 2 }, { 0x1d360, 0x1d376, 2 },
	{ 0x1e08f, 0x1e08f, 0 }, { 0x1e4ec, 0x1e4ef, 0 }, { 0x1e5ee, 0x1e5ef, 0 },
	{ 0x1e6e3, 0x1e6e3, 0 }, { 0x1e6e6, 0x1e6e6, 0 }, { 0x1e6ee, 0x1e6ef, 0 },
	{ 0x1e6f5, 0x1e6f5, 0 }, { 0x1f6d8, 0x1f6d8, 2 }, { 0x1f6dc, 0x1f6dc, 2 },
	{ 0x1fa75, 0x1fa77, 2 }, { 0x1fa87, 0x1fa8a, 2 }, { 0x1fa8e, 0x1fa8f, 2 },
	{ 0x1faad, 0x1faaf, 2 }, { 0x1fabb, 0x1fabf, 2 }, { 0x1fac6, 0x1fac6, 2 },
	{ 0x1fac8, 0x1fac8, 2 }, { 0x1facd, 0x1facf, 2 }, { 0x1fada, 0x1fadc, 2 },
	{ 0x1fadf, 0x1fadf, 2 }, { 0x1fae8, 0x1faea, 2 }, { 0x1faef, 0x1faef, 2 },
	{ 0x1faf7, 0x1faf8, 2 }, { 0x2b739, 0x2b73f, 2 }, { 0x2cea2, 0x2cead, 2 },
	{ 0x2ebf0, 0x2ee5d, 2 }, { 0x31350, 0x33479, 2 },
};

/* glibc has Unicode 14 or a later one. */
TEST(widths_are_those_of_unicode_17)
{
	int compared = 0;
	size_t next = 0;

	g_assert_nonnull(setlocale(LC_CTYPE, "C.UTF-8"));
	for (u32 code = 0xa0; code <= 0x10ffff; code++) {
		int width = wcwidth(code);

		if (next < G_N_ELEMENTS(since_unicode_14) && code >= since_unicode_14[next].first) {
			width = since_unicode_14[next].width;
			next += code == since_unicode_14[next].last;
		}
		if (width < 0)
			continue;
		assert_hex(code << 4 | term_char_width(code), code << 4 | width);
		compared++;
	}
	g_assert_cmpint(compared, >, 100000);
}

TEST(compositions_agree_with_glib)
{
	for (u32 code = 0xc0; code < 0x180; code++) {
		u32 base = 0, mark = 0, a, b;

		if (!g_unichar_decompose(code, &a, &b)) {
			g_assert_false(term_decompose(code, &base, &mark));
			continue;
		}
		g_assert_true(term_decompose(code, &base, &mark));
		assert_hex(base << 16 | mark, a << 16 | b);
		assert_hex(term_compose(a, b), code);
	}
}

TEST(decomposed_text_is_drawn_as_composed)
{
	int compared = 0;

	g_assert_nonnull(setlocale(LC_CTYPE, "C.UTF-8"));
	open_term(10, 4);
	for (u32 code = 0xc0; code < 0x20000; code++) {
		gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
		size_t count = g_unichar_fully_decompose(code, false, parts, G_N_ELEMENTS(parts));
		g_autofree char *text = g_ucs4_to_utf8(parts, count, NULL, NULL, NULL);
		g_autofree char *whole = text ? g_utf8_normalize(text, -1, G_NORMALIZE_NFC) : NULL;
		bool one_cell = count > 1 && wcwidth(code) > 0 && g_utf8_get_char(whole) == code;

		for (size_t i = 1; i < count; i++)
			one_cell &= !wcwidth(parts[i]);
		if (!one_cell)
			continue;
		send("\r");
		send(text);
		assert_hex(term_compose_cell(cell_at(0, 0)).text, code);
		compared++;
	}
	g_assert_cmpint(compared, >, 11172 + 800);

	/* Vietnamese keyboards put the tone last, which is not the canonical order. */
	check("e\u0302\u0323", "e\u0302\u0323|||");
	assert_hex(term_compose_cell(cell_at(0, 0)).text, 0x1ec7);
}

static u64 pen_after(const char *parameters)
{
	g_autofree char *input = g_strdup_printf(CSI "%sm", parameters);

	open_term(10, 4);
	send(input);
	return t->cursor.pen;
}

TEST(renditions_and_their_resets)
{
	assert_hex(pen_after("2;8;73"), TERM_DIM | TERM_CONCEAL | TERM_SUPERSCRIPT);
	assert_hex(pen_after("73;74"), TERM_SUBSCRIPT);
	assert_hex(pen_after("1;2;4;5;7;8;9;74;22;24;25;27;28;29;75"), 0);
	assert_hex(pen_after("1;31;42;;9"), TERM_STRIKE);
	assert_hex(pen_after("4:3;1"), TERM_UNDERLINE | TERM_BOLD);
	assert_hex(pen_after("4;4:0"), 0);
	assert_hex(pen_after("58;2;1;4;5;9"), TERM_STRIKE);
	assert_hex(pen_after("58:5:1;53;999"), 0);
}

TEST(colours_go_to_the_nearest)
{
	static const struct {
		const char *request;
		int fg, bg;
	} cases[] = {
		{ "38;5;11;48;5;4", 11, 4 },
		{ "97;101", 15, 1 },
		{ "38;5;16;48;5;231", 0, 7 },		/* black and white in the cube */
		{ "38:5:124;48:5:37", 1, 6 },		/* af0000, 00afaf */
		{ "38;5;240;48;5;233", 8, 0 },		/* 585858, 121212 */
		{ "38;2;250;90;240;48;2;160;80;0", 13, 3 },
		{ "38:2::90:90:250;48:2:0:160:0", 12, 2 },
		{ "31;38;5;256;38;2;256;0;0", 1, -1 },
		{ "38;5", -1, -1 },
		{ "38:2:1;32", 2, -1 },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
		u64 pen = pen_after(cases[i].request);

		assert_eq(term_nearest_colour(term_style_fg(pen), 16), cases[i].fg);
		assert_eq(term_nearest_colour(term_style_bg(pen), 8), cases[i].bg);
		assert_hex(pen & ~(TERM_FG_MASK | TERM_BG_MASK), 0);
	}
}

/* A sixel is a column of six dots, the top one in bit 0, plus 3Fh. */
TEST(soft_characters)
{
	check(DCS "1;33;1{ @~@?_/B?A;;N" ST "\033( @AB\033(BA", "\U000f0041\U000f0042A|||");
	assert_eq(t->soft.width * 100 + t->soft.height, 810);
	g_assert_cmpmem(t->soft.dots[33], 32, ((u32 []) { 3, 1, 1, 1, 1, 9, 1, 5 }), 32);
	assert_hex(t->soft.dots[35][3], 1);

	/* Pe = 1 keeps the others, and 0 erases them. */
	send(DCS "1;33;1;12;0;2;20{ @?" ST);
	assert_eq(t->soft.width * 100 + t->soft.height, 1220);
	assert_hex(t->soft.dots[33][0], 0);
	g_assert_true(t->soft.loaded[35]);
	send(DCS "1;1;0{ @?" ST);
	g_assert_false(t->soft.loaded[35]);

	/* What is too large is swallowed, and the old set stays. */
	send(DCS "1;1;0;17{ @~" ST DCS "1;96;0{ @~" ST);
	g_assert_true(t->soft.loaded[1]);
}
