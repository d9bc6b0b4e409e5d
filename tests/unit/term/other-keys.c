// SPDX-License-Identifier: GPL-2.0
/* modifyOtherKeys, judged by keys that are pressed in a real xterm */
#include "judge.h"

/* X's names for keys of a US keyboard, and their characters without and with Shift */
static const struct {
	const char *name, *codes;
} keys[] = {
	{ "a", "aA" }, { "i", "iI" }, { "1", "1!" }, { "2", "2@" }, { "6", "6^" }, { "8", "8*" },
	{ "9", "9(" }, { "minus", "-_" }, { "equal", "=+" }, { "bracketleft", "[{" },
	{ "semicolon", ";:" }, { "grave", "`~" }, { "slash", "/?" }, { "space", "  " },
	{ "Return", "\r\r" }, { "Tab", "\t\t" }, { "Escape", "\033\033" },
	{ "BackSpace", "\177\177" },
};

#define ALL_MODS	8

static char *chord(int n)
{
	int mods = n % ALL_MODS;

	return g_strconcat(mods & TERM_MOD_SHIFT ? "shift+" : "", mods & TERM_MOD_CTRL ? "ctrl+" : "",
			   mods & TERM_MOD_ALT ? "alt+" : "", keys[n / ALL_MODS].name, NULL);
}

/* F9 goes between the keys. Ctrl+Space sends NUL, which the text shows as nothing. */
static void compare_keys(const char *setting)
{
	g_auto(GStrv) theirs = NULL;
	g_autoptr(GString) chords = g_string_new("");
	g_autofree char *story = g_strconcat(PREAMBLE CSI "?67l", setting, NULL), *sent = NULL;
	int count = G_N_ELEMENTS(keys) * ALL_MODS;

	for (int n = 0; n < count; n++) {
		g_autofree char *name = chord(n);

		g_string_append_printf(chords, "%s F9 ", name);
	}
	sent = press_in_xterm(story, chords->str);
	theirs = g_strsplit(sent, CSI "20~", 0);
	assert_eq(g_strv_length(theirs), count + 1);

	open_as_xterm();
	send(story);
	for (int n = 0; n < count && theirs[n]; n++) {
		int mods = n % ALL_MODS, code = keys[n / ALL_MODS].codes[mods & TERM_MOD_SHIFT];
		const char *expected = g_str_has_prefix(theirs[n], CSI "27;") ? theirs[n] : "";
		char ours[TERM_KEY_BYTES + 1] = "";
		g_autofree char *name = chord(n);

		term_encode_other_key(t, code, mods, (u8 *)ours);
		if (strcmp(ours, expected))
			g_test_message("%s after CSI %s", name, setting + 2);
		assert_str(ours, expected);
	}
}

TEST(keys_send_what_xterms_do)
{
	compare_keys(CSI ">4;1m");
	compare_keys(CSI ">4;2m");
	compare_keys(CSI ">4;1m" CSI "?1036l");
	compare_keys(CSI ">4;2m" CSI "?67h");
}

TEST(the_level_is_set_and_reported_as_in_xterm)
{
	static const char *const changes[] = {
		"", CSI ">4m", CSI ">4;0m", CSI ">4;1m", CSI "!p", "\033c", CSI ">1;2m",
	};

	for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
		g_autofree char *story = g_strconcat(CSI ">4;2m", changes[i], CSI "?4m" CSI "?1;2m", NULL);

		g_assert_true(agrees_with_xterm(story));
	}

	/* xterm's manual says that both turn it off. 379 itself ignores the first. */
	open_as_xterm();
	send(CSI ">4;2m" CSI ">m" CSI "?4m" CSI ">4;2m" CSI ">4n" CSI "?4m");
	assert_str(replies(), CSI ">4;0m" CSI ">4;0m");
}
