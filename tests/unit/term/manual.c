// SPDX-License-Identifier: GPL-2.0
/* Documentation/sequences.rst must list what sequences.h does, and nothing else. */
#include "bench.h"
#include "internal.h"

struct entry {
	const char *kind, *mnemonic;
	u32 name;
};

static const struct entry sequences[] = {
#define ESC_SEQUENCE(mnemonic, level, name, action)	{ "ESC", #mnemonic, name },
#define CSI_SEQUENCE(mnemonic, level, name, action)	{ "CSI", #mnemonic, name },
#define DCS_SEQUENCE(mnemonic, level, name, action)	{ "DCS", #mnemonic, name },
#include "sequences.h"
};

/* The part of the page from one heading to another, or to the end */
static char *section(const char *from, const char *to)
{
	g_autofree char *page = NULL;
	char *start, *end;

	if (!g_file_get_contents("Documentation/sequences.rst", &page, NULL, NULL))
		g_error("run this at the top of the source");
	start = strstr(page, from);
	end = start && to ? strstr(start, to) : page + strlen(page);
	if (!start || !end)
		g_error("the page has lost a heading");
	return g_strndup(start, end - start);
}

static void complain(const char *what, const char *about)
{
	g_test_message("%s: %s", what, about);
	g_test_fail();
}

static void tick_off(bool *listed, const char *kind, u32 name, const char *row)
{
	for (size_t i = 0; i < G_N_ELEMENTS(sequences); i++) {
		if (g_str_equal(sequences[i].kind, kind) && sequences[i].name == name) {
			listed[i] |= !!strstr(row, sequences[i].mnemonic);
			return;
		}
	}
	complain("the terminal lacks", row);
}

/* In "CSI ? Pn J K", the longer words are parameters, and each final byte is a sequence. */
static void read_notation(bool *listed, const char *notation, const char *row)
{
	g_auto(GStrv) words = g_strsplit(notation, " ", 0);
	char first_final = g_str_equal(words[0], "ESC") ? '0' : '@';
	u32 prefix = 0;

	for (char **word = words + 1; *word; word++) {
		char byte = g_str_equal(*word, "SP") ? ' ' : strlen(*word) == 1 ? **word : ';';

		if (byte >= first_final && byte != ';')
			tick_off(listed, words[0], prefix << 8 | byte, row);
		else if (byte != ';')
			prefix = prefix << 8 | byte;
	}
}

TEST(lists_every_sequence)
{
	g_autoptr(GRegex) rows = g_regex_new("^``((?:ESC|CSI|DCS) .*?)``  .*(\n   .*)*", G_REGEX_MULTILINE,
					     0, NULL);
	g_autoptr(GMatchInfo) match = NULL;
	g_autofree char *text = section("\nSequences\n====", NULL);
	bool listed[G_N_ELEMENTS(sequences)] = { 0 };

	for (g_regex_match(rows, text, 0, &match); g_match_info_matches(match);
	     g_match_info_next(match, NULL)) {
		g_autofree char *row = g_match_info_fetch(match, 0), *notation = g_match_info_fetch(match, 1);

		read_notation(listed, notation, row);
	}
	for (size_t i = 0; i < G_N_ELEMENTS(sequences); i++)
		if (!listed[i])
			complain("the page lacks", sequences[i].mnemonic);
}

/* Marks each ``4``, ``?7`` and ``?96-104`` in a section. */
static void read_modes(u8 *listed, u8 mark, const char *from, const char *to)
{
	g_autofree char *text = section(from, to);

	for (char *next = text; (next = strstr(next, "``"));) {
		u32 kind = next[2] == '?' ? DEC_MODES : 0, first, last;
		char *number = next + 2 + !!kind;

		first = strtoul(number, &next, 10);
		last = *next == '-' ? strtoul(next + 1, &next, 10) : first;
		while (g_ascii_isdigit(*number) && first <= last && *next == '`')
			listed[kind | first++] = mark;
		next = strstr(next, "``") + 2;
	}
}

TEST(lists_every_mode)
{
	static const u32 changeable[] = {
#define MODE(number, level, bit)	number,
#include "sequences.h"
	};
	g_autofree u8 *listed = g_new0(u8, 2 * DEC_MODES), *known = g_new0(u8, 2 * DEC_MODES);

	read_modes(listed, 1, "\nModes\n====", "\nDECRQM also knows");
	read_modes(listed, 2, "\nDECRQM also knows", "\nReports\n====");
	open_term(80, 24);
	for (u32 number = 0; number < 2 * DEC_MODES; number++)
		known[number] = term_query_mode(t, number) == NOT_KNOWN ? 0 : 2;
	for (size_t i = 0; i < G_N_ELEMENTS(changeable); i++)
		known[changeable[i]] = 1;

	for (u32 number = 0; number < 2 * DEC_MODES; number++) {
		if (listed[number] != known[number]) {
			g_test_message("the page is wrong on mode %s%d", number & DEC_MODES ? "?" : "",
				       number % DEC_MODES);
			g_test_fail();
		}
	}
}
