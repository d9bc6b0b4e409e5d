// SPDX-License-Identifier: GPL-2.0
/* Every capability of the host's entry for xterm-256color, so that none is missed */
#include "judge.h"

/* From libtinfo, whose headers would take many common names for macros */
int setupterm(const char *name, int fd, int *error);
char *tigetstr(const char *name);
char *tparm(const char *format, ...);

#define ENTRY	"xterm-256color"

/* Shows what a capability has done, apart from the cells */
#define QUESTIONS DCS "$qr" ST DCS "$qs" ST DCS "$q q" ST CSI "2$w" CSI "4$p" CSI "?1$p" CSI "?3$p" \
	CSI "?4$p" CSI "?5$p" CSI "?7$p" CSI "?12$p" CSI "?25$p" CSI "?66$p" CSI "?69$p" \
	CSI "?1000$p" CSI "?1006$p" CSI "?1034$p" CSI "?1049$p" CSI "?2004$p"

/* Two states to start from, so that a capability changes at least one of them */
static const char *const starts[] = {
	"one\r\ntwo three\r\nfour five six seven" CSI "3;4H",
	CSI "?1049;1;25;66;69;1000;1006;1034;2004h" CSI "?25;7l" CSI "4h" CSI "2;5r" CSI "3 q"
	CSI "1;3;4;7;9;42m" CSI "2Hone\r\ntwo" CSI "3;2H",
};

/* A second call of setupterm() would leak the first one's entry. */
static void load_entry(void)
{
	static bool loaded;
	int error;

	if (!loaded)
		assert_eq(setupterm(ENTRY, 2, &error), 0);
	loaded = true;
}

/* The names of one kind, of which `mark` follows the name in infocmp's listing */
static GStrv capabilities(char mark)
{
	g_autoptr(GStrvBuilder) names = g_strv_builder_new();
	g_auto(GStrv) rows = NULL;
	g_autofree char *listing = NULL;

	load_entry();
	g_assert_true(g_spawn_command_line_sync("infocmp -1x " ENTRY, &listing, NULL, NULL, NULL));
	rows = g_strsplit(listing, "\n\t", 0);
	for (int i = 1; rows[i]; i++) {
		char *end = rows[i] + strcspn(rows[i], "=#,");

		if (*end == mark) {
			*end = 0;
			g_strv_builder_add(names, rows[i]);
		}
	}
	return g_strv_builder_end(names);
}

#define IS_ONE_OF(name, ...)	g_strv_contains((const char *[]) { __VA_ARGS__, NULL }, name)

static void untrue(const char *name)
{
	g_test_message("%s is not true, or not known to this test", name);
	g_test_fail();
}

static bool is_input(const char *name)
{
	return name[0] == 'k' || IS_ONE_OF(name, "PS", "PE", "xm", "u6", "u8", "rv", "xr");
}

static void check_output(const char *name, long a, long b)
{
	g_autoptr(GString) bytes = g_string_new(tparm(tigetstr(name), a, b, a, b, a, b, 0L, a, b));

	g_string_replace(bytes, "$<100/>", CSI "?5$p", 0);
	/* Differs: xterm's DECSTR forgets to end striking, and its RIS mode 1034. */
	g_string_replace(bytes, CSI "!p", CSI "!p" CSI "29m", 0);
	g_string_replace(bytes, "\033c", "\033c" CSI "?1034l", 0);
	if (g_str_equal(name, "mc5"))
		g_string_append_printf(bytes, "unseen" CSI "2J%s", tigetstr("mc4"));
	for (size_t i = 0; i < G_N_ELEMENTS(starts); i++) {
		g_autofree char *story = g_strconcat(starts[i], bytes->str, "q", QUESTIONS, NULL);

		if (!agrees_with_xterm(story))
			untrue(name);
	}
}

TEST(output_does_what_it_does_on_xterm)
{
	g_auto(GStrv) names = capabilities('=');
	int checked = 0;

	for (char **name = names; *name && !g_test_failed(); name++) {
		/* The next test has these, whose effect xterm's cells and modes do not show. */
		if (is_input(*name) ||
		    IS_ONE_OF(*name, "acsc", "initc", "oc", "Cs", "Cr", "Ms", "E3", "u9", "RV", "XR"))
			continue;
		if (g_str_equal(*name, "rep")) {
			check_output(*name, 'r', 5);
		} else if (IS_ONE_OF(*name, "setaf", "setab")) {
			for (int colour = 0; colour < 256; colour += 11)
				check_output(*name, colour, 0);
		} else {
			check_output(*name, 1, 0);
			check_output(*name, 2, 4);
		}
		checked++;
	}
	g_assert_cmpint(checked, >, 75);
}

TEST(the_other_output)
{
	g_auto(GStrv) names = capabilities('=');
	g_autofree char *cursor = NULL;

	open_term(40, 2);
	send("\n\n\n");
	send(tigetstr("E3"));
	assert_eq(term_history(t), 0);
	send(tparm(tigetstr("Ms"), "c", "c2VjcmV0"));
	send(tparm(tigetstr("Ms"), "c", "?"));
	assert_str(replies(), "");
	assert_str(screen(), "|");
	send(tigetstr("u9"));
	g_assert_true(g_regex_match_simple("^\\e\\[\\?[;0-9]+c$", replies(), 0, 0));
	send(tigetstr("u7"));
	assert_str(replies(), tparm(tigetstr("u6"), 0L, 1L));

	send(tparm(tigetstr("initc"), 200L, 1000L, 0L, 200L));
	send("\033]4;200;?\a");
	assert_str(replies(), "\033]4;200;rgb:ffff/0000/3333\a");
	send(tigetstr("oc"));
	send("\033]4;200;?\a");
	assert_str(replies(), "\033]4;200;rgb:ffff/0000/d7d7\a");

	send("\033]12;?\a");
	cursor = g_strdup(replies());
	send(tparm(tigetstr("Cs"), "#123456"));
	send("\033]12;?\a");
	assert_str(replies(), "\033]12;rgb:1212/3434/5656\a");
	send(tigetstr("Cr"));
	send("\033]12;?\a");
	assert_str(replies(), cursor);

	for (const char *pair = tigetstr("acsc"); *pair; pair += 2) {
		g_autofree char *story = g_strdup_printf("\r%s%c", tigetstr("smacs"), pair[1]);

		send(story);
		g_assert_cmpuint(term_cell_code(cell_at(0, 1)), >, 0x7f);
	}
}

/* Each of these is what other tests of this suite show. */
TEST(the_flags_are_known)
{
	g_auto(GStrv) names = capabilities(',');

	for (char **name = names; *name; name++)
		if (!IS_ONE_OF(*name, "OTbs", "am", "bce", "ccc", "km", "mc5i", "mir", "msgr", "npc", "xenl",
			       "AX", "XT", "XF"))
			untrue(*name);
}

/* By terminfo(5) and user_caps(5). Returns -1 for a name that is not known here. */
static int press(const char *name, u8 *buf)
{
	static const struct {
		const char *plain, *shifted;
		enum term_key key;
	} keys[] = {
		{ "kcuu1", "kUP", TERM_KEY_UP }, { "kcud1", "kDN", TERM_KEY_DOWN },
		{ "kcuf1", "kRIT", TERM_KEY_RIGHT }, { "kcub1", "kLFT", TERM_KEY_LEFT },
		{ "khome", "kHOM", TERM_KEY_HOME }, { "kend", "kEND", TERM_KEY_END },
		{ "kich1", "kIC", TERM_KEY_INSERT }, { "kdch1", "kDC", TERM_KEY_DELETE },
		{ "kpp", "kPRV", TERM_KEY_PAGE_UP }, { "knp", "kNXT", TERM_KEY_PAGE_DOWN },
		{ "", "kri", TERM_KEY_UP }, { "", "kind", TERM_KEY_DOWN },
		{ "kbs", "-", TERM_KEY_BACKSPACE }, { "kcbt", "-", TERM_KEY_BACK_TAB },
	};
	static const char *const keypad[] = {
		"7ka1", "8ka2", "9ka3", "4kb1", "5kb2", "6kb3", "1kc1", "2kc2", "3kc3", "\rkent",
		"+kpADD", "-kpSUB", "*kpMUL", "/kpDIV", ".kpDOT", ",kpCMA", "0kpZRO",
	};
	struct term_mouse click = { TERM_MOUSE_PRESS, TERM_BUTTON_RIGHT, 0, 2, 4 };

	for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
		const char *suffix = name + strlen(keys[i].shifted);

		if (g_str_equal(name, keys[i].plain))
			return term_encode_key(t, keys[i].key, 0, buf);
		if (g_str_has_prefix(name, keys[i].shifted))
			return term_encode_key(t, keys[i].key, *suffix ? atoi(suffix) - 1 : TERM_MOD_SHIFT, buf);
	}
	for (size_t i = 0; i < G_N_ELEMENTS(keypad); i++)
		if (g_str_equal(name, keypad[i] + 1))
			return term_encode_keypad(t, keypad[i][0], false, 0, buf);
	if (IS_ONE_OF(name, "kbeg", "kp5"))
		return term_encode_keypad(t, '5', false, TERM_MOD_SHIFT, buf);
	if (name[0] == 'k' && name[1] == 'f')
		return term_encode_key(t, TERM_KEY_F1 + atoi(name + 2) - 1, 0, buf);
	if (IS_ONE_OF(name, "PS", "PE"))
		return term_encode_paste(t, name[1] == 'S', buf);
	if (g_str_equal(name, "kmous"))
		return min(term_encode_mouse(t, &click, buf), 3);
	if (IS_ONE_OF(name, "kxIN", "kxOUT")) {
		send(CSI "?1004h");
		term_set_focus(t, name[2] == 'I');
		return g_strlcpy((char *)buf, replies(), TERM_KEY_BYTES);
	}
	return -1;
}

TEST(keys_send_what_the_entry_says)
{
	g_auto(GStrv) names = capabilities('=');
	int checked = 0;

	open_term(80, 24);
	send(tigetstr("rs1"));
	send(tigetstr("rs2"));
	send(tigetstr("smkx"));
	send(tigetstr("BE"));
	send(tparm(tigetstr("XM"), 1L));
	for (char **name = names; *name; name++) {
		u8 bytes[TERM_KEY_BYTES];
		int len;

		if (**name != 'k' && !IS_ONE_OF(*name, "PS", "PE"))
			continue;
		len = press(*name, bytes);
		bytes[max(len, 0)] = 0;
		if (strcmp((char *)bytes, tigetstr(*name)))
			untrue(*name);
		checked++;
	}
	g_assert_cmpint(checked, >, 150);
}
