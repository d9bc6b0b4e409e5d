/* SPDX-License-Identifier: GPL-2.0 */
/* The settings file, am8052.conf(5), each of whose lines is a command of am8052ctl */
#ifndef AM8052_CONF_H
#define AM8052_CONF_H

#include "ctl.h"
#include "font-file.h"

#define MACHINE_CONF	"/etc/am8052.conf"

struct conf_line {
	char *text;		/* without its end */
	const char *comment;	/* the rest of @text after the last word, or "" */
	char **words;
	int word_count;
	const char *problem;	/* why it could not be split into words */
};

struct conf {
	const char *name;	/* as the user gave it */
	char *file;		/* its name in the current folder */
	struct conf_line *lines;
	int line_count;
};

/* Goes to the file's folder, since the names in it start from there, and reads it if it exists. */
bool conf_open(struct conf *conf, const char *name);

/* A word in the form that reads back as itself */
char *conf_quote(const char *word);

/*
 * Runs a line in a process of its own, since a command that fails exits. @instead, unless it is
 * NULL, gets the arguments in the command's place. Returns whether the line succeeded.
 */
bool conf_run(const struct conf *conf, int index, bool quiet, int (*instead)(int, char **));

/* Returns how many lines failed. Each has had its message. */
int conf_apply(const struct conf *conf);

/* A font that has no name to be loaded by. It is to be kept in a folder beside the file. */
struct font_copy {
	char *path;
	struct contents contents;
};

#define COPIES_SUFFIX	".fonts"

/* These give the lines that bring the present font back, or NULL if the file's own are to stay. */
char *describe_font(const struct conf *conf, struct font_copy *copy);
char *describe_fallback(const struct conf *conf, struct font_copy *copy);

#endif
