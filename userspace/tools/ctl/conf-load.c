// SPDX-License-Identifier: GPL-2.0
/* am8052ctl load */
#include <unistd.h>

#include "conf.h"

static const char *const settings[] = {
	"mode", "font", "glyph", "fallback", "palette", "cursor", "blink", "scroll", NULL
};

static void check_line(const struct conf_line *line)
{
	if (line->problem)
		errx(1, "%s", line->problem);
	if (find_choice(line->words[0], settings) < 0)
		errx(1, "'%s' is no setting. A line is like 'mode 100x37', and begins with mode, font, glyph, fallback, palette, cursor, blink or scroll",
		     line->words[0]);
	/* On the command line, these would print the setting. */
	if (line->word_count < 2 + !strcmp(line->words[0], "glyph"))
		errx(1, "%s has no value%s", line->words[0],
		     *line->comment ? "; a # after a space begins a comment" : "");
	for (int i = 1; i < line->word_count; i++)
		if (!strcmp(line->words[i], "-"))
			errx(1, "there is no standard input to read here; name a file");
}

bool conf_run(const struct conf *conf, int index, bool quiet, int (*instead)(int, char **))
{
	const struct conf_line *line = &conf->lines[index];
	static struct contents unread;
	pid_t child;
	int status;

	if (!line->word_count && !line->problem)
		return true;
	child = fork();
	if (child < 0)
		err(1, "cannot start a process");
	if (!child) {
		if (quiet)
			stderr = open_memory(&unread);
		/* err() and its like begin each message with this. */
		program_invocation_short_name = format("%s:%d", conf->name, index + 1);
		check_line(line);
		exit(run_setting(line->word_count, line->words, instead));
	}
	status = wait_for_child(child);
	if (status > 128 && !quiet)
		fprintf(stderr, "%s:%d: %s\n", conf->name, index + 1, strsignal(status - 128));
	return !status;
}

/*
 * The rows and the font's height limit each other, so a line may fail only because a later one has
 * yet to run. So the lines from the first that fails run again, and only then get their messages.
 */
int conf_apply(const struct conf *conf)
{
	int first_failed = conf->line_count, failures = 0;

	for (int i = 0; i < conf->line_count; i++)
		if (!conf_run(conf, i, true, NULL) && i < first_failed)
			first_failed = i;
	for (int i = first_failed; i < conf->line_count; i++)
		failures += !conf_run(conf, i, false, NULL);
	return failures;
}

int run_load(int argc, char **argv)
{
	struct conf conf;

	if (!conf_open(&conf, argc ? argv[0] : MACHINE_CONF))
		errx(1, "there is no %s; am8052ctl save makes one", conf.name);
	return conf_apply(&conf) > 0;
}
