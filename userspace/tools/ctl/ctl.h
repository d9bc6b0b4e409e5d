/* SPDX-License-Identifier: GPL-2.0 */
/* am8052ctl: each command gets its arguments, and returns the exit status. */
#ifndef AM8052_CTL_H
#define AM8052_CTL_H

#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "terminal.h"

#define EXIT_USAGE	2

/* The options that only some commands take */
#define OPTION_ATTRIBUTES	0x1
#define OPTION_PROPORTIONAL	0x2
#define OPTION_HEIGHT		0x4
#define OPTION_HISTORY		0x8

struct command {
	const char *name, *arguments, *purpose;
	int min_args, max_args;
	int (*run)(int argc, char **argv);
	unsigned int options;
	bool runs_program;	/* its last required argument names a program */
};

/* What the command line has asked for, apart from the command's arguments */
extern struct invocation {
	const struct command *command;
	const char *device;
	unsigned int options;
	unsigned int height;
	bool from_file;		/* the command is a line of the settings file */
} invocation;

/* What an error number means for one ioctl. A list ends with a zero. */
struct cause {
	int error;
	const char *text;
};

#define CAUSES(...)	((const struct cause []) { __VA_ARGS__, { 0, NULL } })

/* The terminal, opened on first use so that usage errors come first */
int terminal(void);

/* The index of @text in a list that ends with NULL, or -1 */
int find_choice(const char *text, const char *const *choices);

/* These exit with a message if they fail. */
int request(unsigned long cmd, void *arg, const struct cause *causes);
_Noreturn void request_failed(const struct cause *causes);
_Noreturn void usage_error(void);
unsigned long parse_number(const char *text, const char *what, unsigned long min,
			   unsigned long max);
int parse_choice(const char *text, const char *const *choices);
void wait_for_rest(void);

/* Runs the words of a line of the settings file. @instead is NULL, or takes the command's place. */
int run_setting(int count, char **line, int (*instead)(int argc, char **argv));

/* As "am8052ctl glyph" prints it and takes it */
void print_glyph(const struct font *font, unsigned int index, FILE *out);

int run_dump(int argc, char **argv);
int run_mode(int argc, char **argv);
int run_scroll(int argc, char **argv);
int run_show(int argc, char **argv);
int run_pan(int argc, char **argv);
int run_cursor(int argc, char **argv);
int run_blink(int argc, char **argv);
int run_palette(int argc, char **argv);
int run_wait(int argc, char **argv);
int run_counters(int argc, char **argv);
int run_keys(int argc, char **argv);
int run_checksum(int argc, char **argv);
int run_reset(int argc, char **argv);
int run_save(int argc, char **argv);
int run_load(int argc, char **argv);
int run_font(int argc, char **argv);
int run_save_font(int argc, char **argv);
int run_fallback(int argc, char **argv);
int run_glyph(int argc, char **argv);
int run_window(int argc, char **argv);
int run_windows(int argc, char **argv);
int run_move(int argc, char **argv);
int run_hide(int argc, char **argv);
int run_unhide(int argc, char **argv);
int run_focus(int argc, char **argv);

#endif
