// SPDX-License-Identifier: GPL-2.0
/* Reading the settings file into lines and words */
#include <libgen.h>
#include <unistd.h>

#include "conf.h"

#define MAX_CONF_FILE	(1 << 20)

/* What is pasted from a web page can have no-break spaces. */
static const char *skip_blanks(const char *text)
{
	for (;;) {
		text += strspn(text, " \t\f");
		if (strncmp(text, "\u00a0", 2))
			return text;
		text += 2;
	}
}

/* Copies a word without its quotes, as a shell would. Returns its end, or NULL in an open quote. */
static const char *read_word(const char *text, char *word)
{
	char quote = 0;

	for (; *text && (quote || skip_blanks(text) == text); text++) {
		if (*text == quote)
			quote = 0;
		else if (!quote && (*text == '\'' || *text == '"'))
			quote = *text;
		else if (!quote && *text == '\\' && text[1])
			*word++ = *++text;
		else
			*word++ = *text;
	}
	return quote ? NULL : text;
}

char *conf_quote(const char *word)
{
	char *quoted = allocate(2 * strlen(word) + 1, 1), *end = quoted;

	for (const char *c = word; *c; c++) {
		if (strchr("'\"\\#", *c) || skip_blanks(c) != c)
			*end++ = '\\';
		*end++ = *c;
	}
	return quoted;
}

static void split_words(struct conf_line *line)
{
	size_t len = strlen(line->text);
	char *word = allocate(len + 1, 1);
	const char *start;

	line->words = allocate(len / 2 + 1, sizeof(*line->words));
	line->comment = line->text;
	while (start = skip_blanks(line->comment), *start && *start != '#') {
		line->comment = read_word(start, word);
		if (!line->comment) {
			*line = (struct conf_line) {
				line->text, "", .problem = "a quote is not closed"
			};
			return;
		}
		line->words[line->word_count++] = word;
		word += strlen(word) + 1;
	}
	if (!*start)
		line->comment = "";
}

/* A line may end in LF, CRLF or CR. One with a null byte is cut there, and refused. */
static void split_lines(struct conf *conf, char *text, const char *end)
{
	size_t room = 1;

	for (const char *c = text; c < end; c++)
		room += *c == '\r' || *c == '\n';
	conf->lines = allocate(room, sizeof(*conf->lines));

	while (text < end) {
		struct conf_line *line = &conf->lines[conf->line_count++];
		size_t len = 0;

		while (text + len < end && text[len] != '\r' && text[len] != '\n')
			len++;
		*line = (struct conf_line) { format("%.*s", (int)len, text), "" };
		if (strlen(line->text) < len)
			line->problem = "it has a null byte, so the file may be damaged";
		else
			split_words(line);
		text += len + 1 + !strncmp(text + len, "\r\n", 2);
	}
}

static void read_lines(struct conf *conf, const char *path)
{
	struct contents file = read_unpacked(path, MAX_CONF_FILE);
	const uint8_t *text = file.data;

	/* Those begin with FEh or FFh, or with a character of which some bytes are zeros. */
	if (file.len >= 4 && (text[0] >= 0xfe || (memchr(text, 0, 2) && read_le(text, 4))))
		errx(1, "%s is in UTF-16 or UTF-32; save it as UTF-8", conf->name);
	skip_byte_order_mark(&text, &file.len);
	split_lines(conf, (char *)text, (char *)text + file.len);
	free(file.data);
}

bool conf_open(struct conf *conf, const char *name)
{
	char *path = realpath(name, NULL);
	bool exists = path;

	if (!exists && errno != ENOENT)
		err(1, "cannot open %s", name);
	*conf = (struct conf) { name, basename(format("%s", path ?: name)) };
	if (exists)
		read_lines(conf, path);

	/* The terminal's name may start from the current folder. */
	terminal();
	if (chdir(dirname(path ?: format("%s", name))))
		err(1, "cannot open the folder of %s", name);
	return exists;
}
