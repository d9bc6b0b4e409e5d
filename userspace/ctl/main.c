// SPDX-License-Identifier: GPL-2.0
/* am8052ctl: the command line, and errors */
#include <ctype.h>
#include <fcntl.h>
#include <getopt.h>
#include <limits.h>

#include "ctl.h"

static const struct command {
	const char *name, *arguments, *purpose;
	int min_args, max_args;
	int (*run)(int argc, char **argv);
} commands[] = {
	{ "dump", "[--attributes]", "print the screen, once it is at rest", 0, 1, run_dump },
	{ "mode", "[COLSxROWS [PAGECOLSxPAGEROWS]]", "the geometry", 0, 2, run_mode },
	{ "scroll", "[jump|smooth|auto [RATE]]", "RATE is lines a frame, 8 to 1/8", 0, 2,
	  run_scroll },
	{ "show", "[tty|fb]", "the page in front", 0, 1, run_show },
	{ "pan", "[COL ROW | follow]", "the view on a larger page", 0, 2, run_pan },
	{ "cursor", "[block|underline|bar [blink|steady]]", "its look", 0, 2, run_cursor },
	{ "blink", "[cursor|text FRAMES [50|75]]", "the period, and per cent shown", 0, 3,
	  run_blink },
	{ "palette", "[default | N=RRGGBB...]", "the sixteen colours", 0, 16, run_palette },
	{ "font", "[[--proportional] FILE|default]", "load a PSF font, gzipped or not", 0, 2,
	  run_font },
	{ "save-font", "FILE", "write the font as PSF 2", 1, 1, run_save_font },
	{ "glyph", "CHAR [WIDTH [SLICE...]]", "one glyph, in hexadecimal", 1,
	  2 + AM8052_MAX_GLYPH_HEIGHT, run_glyph },
	{ "window", "COL ROW WIDTH HEIGHT -- COMMAND", "run it in a hardware window", 5, INT_MAX,
	  run_window },
	{ "windows", "", "list them", 0, 0, run_windows },
	{ "move", "N COL ROW [WIDTH HEIGHT]", "place the window of ttyCRT<N>", 3, 5, run_move },
	{ "hide", "N", "take it off the screen", 1, 1, run_hide },
	{ "unhide", "N", "put it back", 1, 1, run_unhide },
	{ "focus", "N", "give ttyCRT<N> the keyboard", 1, 1, run_focus },
	{ "wait", "frame|rest [SECONDS]", "for the next frame, or stillness", 1, 2, run_wait },
	{ "counters", "", "frames, interrupts and relinks", 0, 0, run_counters },
	{ "checksum", "on|off", "answer DECRQCRA (root only)", 1, 1, run_checksum },
};

static const char *device = DEFAULT_TERMINAL;
static const struct command *command;

int terminal(void)
{
	static int fd = -1;

	if (fd < 0)
		fd = open(device, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (fd < 0 && (errno == ENOENT || errno == ENODEV))
		err(1, "cannot open %s (is am8052.ko loaded, and the board there?)", device);
	if (fd < 0)
		err(1, "cannot open %s", device);
	return fd;
}

static const char *find_cause(const struct cause *causes)
{
	for (; causes && causes->error; causes++)
		if (causes->error == errno)
			return causes->text;
	return NULL;
}

void request_failed(const struct cause *causes)
{
	const struct cause *common = CAUSES(
		{ ENOTTY, "it is not an Am8052 terminal" },
		{ EPERM, "not permitted: this needs root or your own terminal, and not a window's" },
		{ EIO, "the terminal has gone, or its board does not answer" });

	errx(1, "%s: %s: %s", device, command->name,
	     find_cause(causes) ?: find_cause(common) ?: strerror(errno));
}

int request(unsigned long cmd, void *arg, const struct cause *causes)
{
	int ret = ioctl(terminal(), cmd, arg);

	if (ret < 0)
		request_failed(causes);
	return ret;
}

void usage_error(void)
{
	errx(EXIT_USAGE, "usage: am8052ctl %s %s", command->name, command->arguments);
}

unsigned long parse_number(const char *text, const char *what, unsigned long min,
			   unsigned long max)
{
	char *end;
	unsigned long value = strtoul(text, &end, 10);

	if (!isdigit((unsigned char)*text) || *end || value < min || value > max)
		errx(EXIT_USAGE, "%s must be a number from %lu to %lu, not '%s'", what, min, max,
		     text);
	return value;
}

int parse_choice(const char *text, const char *const *choices)
{
	for (int i = 0; choices[i]; i++)
		if (!strcmp(text, choices[i]))
			return i;
	warnx("'%s' is not one of the choices", text);
	usage_error();
}

static void help(FILE *out)
{
	fprintf(out, "usage: am8052ctl [-d DEVICE] COMMAND [ARGUMENT...]\n"
		"DEVICE is " DEFAULT_TERMINAL " unless given. A setting with no argument is printed.\n");
	for (int i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(out, "  %s %-*s %s\n", commands[i].name, 43 - (int)strlen(commands[i].name),
			commands[i].arguments, commands[i].purpose);
}

static int run(int argc, char **argv)
{
	for (int i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[0], commands[i].name))
			command = &commands[i];
	if (!command)
		errx(EXIT_USAGE, "there is no command '%s'; try am8052ctl --help", argv[0]);

	if (argc == 2 && !strcmp(argv[1], "--help")) {
		printf("usage: am8052ctl %s %s\n%s\n", command->name, command->arguments,
		       command->purpose);
		return 0;
	}
	if (argc - 1 < command->min_args || argc - 1 > command->max_args)
		usage_error();
	return command->run(argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	int option, status = 0;

	while ((option = getopt_long(argc, argv, "+d:h", options, NULL)) == 'd')
		device = optarg;

	if (option == 'h') {
		help(stdout);
	} else if (option == -1 && optind < argc) {
		status = run(argc - optind, argv + optind);
	} else {
		help(stderr);
		status = EXIT_USAGE;
	}
	if (fflush(stdout) || ferror(stdout))
		err(1, "cannot write the output");
	return status;
}
