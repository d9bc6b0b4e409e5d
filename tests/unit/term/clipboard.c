// SPDX-License-Identifier: GPL-2.0
/* OSC 52, and what is left of a pasted text. GLib makes the base64. */
#include "bench.h"

static struct term_ops ops;
static GString *coming, *copied;

static void take_copy(struct term *term, const u8 *bytes, size_t len, bool first, bool last)
{
	if (first)
		g_string_truncate(coming, 0);
	g_string_append_len(coming, (const char *)bytes, len);
	if (last)
		g_string_assign(copied, coming->str);
}

/* What @input copies on a new terminal, which must neither show nor answer any of it */
static const char *copy_by(const char *input)
{
	open_term(10, 2);
	ops = *t->ops;
	ops.copy = take_copy;
	t->ops = &ops;
	coming = coming ?: g_string_new("");
	copied = g_string_assign(copied ?: g_string_new(""), "nothing");
	send(input);
	send("ok");
	assert_str(screen(), "ok|");
	assert_str(replies(), "");
	return copied->str;
}

TEST(osc_52_copies_with_any_selection_and_either_ending)
{
	assert_str(copy_by("\033]52;c;aGVsbG8=\a"), "hello");
	assert_str(copy_by("\033]52;;aGVsbG8=" ST), "hello");
	assert_str(copy_by("\033]52;ps0;aGVsbG8\xc2\x9c"), "hello");
	assert_str(copy_by("\033]52;c;aGVs\r\nbG8=\r\n\a"), "hello");
	assert_str(copy_by("\033]52;c;\a"), "");
}

TEST(osc_52_never_reads_and_a_bad_text_copies_nothing)
{
	assert_str(copy_by("\033]52;c;?\a"), "nothing");
	assert_str(copy_by("\033]52;c;aGVsbG8=\a\033]52;c;?" ST), "hello");
	assert_str(copy_by("\033]52;c;aGVs!bG8=\a"), "nothing");
	assert_str(copy_by("\033]52;c;aGVs\030"), "nothing");
	assert_str(copy_by("\033]52;aGVsbG8=\a"), "nothing");
	assert_str(copy_by("\033]520;c;aGVsbG8=\a"), "nothing");
}

TEST(osc_52_copies_texts_of_any_length)
{
	static const int lengths[] = { 1, 2, 3, 3999, 4000, 4001, 8000, 100000 };

	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		g_autofree char *text = g_malloc0(lengths[i] + 1), *coded = NULL, *input = NULL;

		for (int n = 0; n < lengths[i]; n++)
			text[n] = 1 + n * 7 % 255;
		coded = g_base64_encode((const guchar *)text, lengths[i]);
		input = g_strconcat("\033]52;c;", coded, "\a", NULL);
		assert_str(copy_by(input), text);
	}
}

TEST(xtgettcap_gives_ms_and_nothing_else)
{
	g_autoptr(GString) wanted = g_string_new(DCS "1+r4D73=");
	const char *ms = "\033]52;%p1%s;%p2%s\a";

	while (*ms)
		g_string_append_printf(wanted, "%02X", *ms++);
	open_term(10, 2);
	send(DCS "+q4D73" ST);
	assert_str(replies(), g_string_append(wanted, ST)->str);
	send(DCS "+q544e" ST DCS "+q4D7300" ST DCS "+q" ST);
	assert_str(replies(), "");
}

static const char *pasted(const char *text)
{
	static GString *result;
	u8 piece[TERM_PASTE_BYTES];

	result = g_string_truncate(result ?: g_string_new(""), 0);
	for (size_t done = 0, len = strlen(text); done < len;)
		g_string_append_len(result, (char *)piece,
				    term_encode_pasted_text(t, (const u8 *)text, len, &done, piece));
	return result->str;
}

TEST(a_paste_has_no_controls_but_tabs_and_returns)
{
	open_term(10, 2);
	assert_str(pasted("a\nb\r\nc\rd\n\n\te"), "a\rb\rc\rd\r\r\te");
	assert_str(pasted("a" CSI "201~\003\004\177\032b"), "a[201~b");
	assert_str(pasted("a\xc2\x9b" "201~ \x9b" "201~ \xc0\x9b[ \xe2\x82"), "a201~ 201~ [ ");
	/* Taking one character out must not join two halves into another. */
	assert_str(pasted("\xc2\033\x9b"), "");
	send("\033%@");
	assert_str(pasted("é中ě\xc2\x9b!"), "\xe9!");
}

TEST(a_paste_is_the_same_wherever_its_pieces_end)
{
	open_term(10, 2);
	for (int shift = 0; shift < 11; shift++) {
		g_autoptr(GString) text = g_string_new(""), wanted = g_string_new("");

		g_string_printf(text, "%*s", shift, "");
		g_string_assign(wanted, text->str);
		for (int n = 0; n < 200; n++) {
			g_string_append(text, "é中😀\r\n");
			g_string_append(wanted, "é中😀\r");
		}
		assert_str(pasted(text->str), wanted->str);
	}
}
