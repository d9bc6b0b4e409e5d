// SPDX-License-Identifier: GPL-2.0
/* am8052ctl: the commands, and the command line */
#include <ctype.h>
#include <getopt.h>
#include <limits.h>

#include "ctl.h"

static int run_help(int argc, char **argv);

static const struct command commands[] = {
	{ "dump", "[--attributes] [--history]", "print the screen, once it is at rest", 0, 0, run_dump,
	  .options = OPTION_ATTRIBUTES | OPTION_HISTORY },
	{ "mode", "[COLSxROWS [PAGECOLSxPAGEROWS] | auto [ZOOM]]", "the geometry", 0, 2, run_mode },
	{ "scroll", "[jump|smooth|auto] [RATE]", "RATE is lines a frame, 8 to 1/8", 0, 2,
	  run_scroll },
	{ "show", "[tty|fb]", "the page in front", 0, 1, run_show },
	{ "pan", "[COL ROW | follow]", "the view on a larger page", 0, 2, run_pan },
	{ "cursor", "[block|underline|bar] [blink|steady]", "its look", 0, 2, run_cursor },
	{ "blink", "[cursor|text FRAMES [50|75]]", "the period, and per cent shown", 0, 3,
	  run_blink },
	{ "palette", "[default | N=RRGGBB...]", "the sixteen colours", 0, 16, run_palette },
	{ "font", "[-p] [--height N] [FONT...|default]", "PSF, TrueType, BDF and others", 0, INT_MAX,
	  run_font, .options = OPTION_PROPORTIONAL | OPTION_HEIGHT },
	{ "save-font", "FILE|-", "write the font as PSF 2", 1, 1, run_save_font },
	{ "fallback", "[--height N] [unifont|FILE...|none]", "the font for all else (root only)", 0,
	  INT_MAX, run_fallback, .options = OPTION_HEIGHT },
	{ "glyph", "CHAR [WIDTH [SLICE...]]", "one glyph, in hexadecimal", 1,
	  2 + AM8052_MAX_GLYPH_HEIGHT, run_glyph },
	{ "window", "COL ROW WIDTH HEIGHT -- COMMAND", "run it in a hardware window", 5, INT_MAX,
	  run_window, .runs_program = true },
	{ "windows", "", "list them", 0, 0, run_windows },
	{ "move", "N COL ROW [WIDTH HEIGHT]", "place the window of ttyCRT<N>", 3, 5, run_move },
	{ "hide", "N", "take it off the screen", 1, 1, run_hide },
	{ "unhide", "N", "put it back", 1, 1, run_unhide },
	{ "focus", "N", "give ttyCRT<N> the keyboard", 1, 1, run_focus },
	{ "wait", "frame|rest [SECONDS]", "for the next frame, or stillness", 1, 2, run_wait },
	{ "counters", "", "frames, interrupts, relinks and bus load", 0, 0, run_counters },
	{ "keys", "", "find plus and minus in a new keymap (root only)", 0, 0, run_keys },
	{ "checksum", "on|off", "answer DECRQCRA (root only)", 1, 1, run_checksum },
	{ "reset", "", "restore every setting", 0, 0, run_reset },
	{ "save", "[FILE]", "keep the settings, in /etc/am8052.conf", 0, 1, run_save },
	{ "load", "[FILE]", "apply that file", 0, 1, run_load },
	{ "help", "[COMMAND]", "this list, or one line of it", 0, 1, run_help },
};

static const struct option options[] = {
	{ "attributes", no_argument, NULL, 'a' },
	{ "device", required_argument, NULL, 'd' },
	{ "height", required_argument, NULL, 'H' },
	{ "help", no_argument, NULL, 'h' },
	{ "history", no_argument, NULL, 'S' },
	{ "proportional", no_argument, NULL, 'p' },
	{ "version", no_argument, NULL, 'V' },
	{ }
};

/* The words of the command line that are no options. The first is the command. */
static char **words;
static int word_count;
static bool wants_help;

static const struct command *find_command(const char *name)
{
	for (int i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(name, commands[i].name))
			return &commands[i];
	errx(EXIT_USAGE, "there is no command '%s'; try am8052ctl --help", name);
}

static void list_commands(FILE *out)
{
	fputs("usage: am8052ctl [-d DEVICE] COMMAND [ARGUMENT...]\n"
	      "       am8052ctl --help | --version\n"
	      "DEVICE is " DEFAULT_TERMINAL " unless given. A setting with no argument is printed.\n",
	      out);
	for (int i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(out, "  %s %-*s %s\n", commands[i].name, 43 - (int)strlen(commands[i].name),
			commands[i].arguments, commands[i].purpose);
}

static int run_help(int argc, char **argv)
{
	const struct command *command = argc ? find_command(argv[0]) : NULL;

	if (command)
		printf("usage: am8052ctl %s %s\n%s\n", command->name, command->arguments,
		       command->purpose);
	else
		list_commands(stdout);
	return 0;
}

static void add_word(char *word)
{
	if (!word_count)
		invocation.command = find_command(word);
	words[word_count++] = word;
}

/* The options of a program that is to be run are its own. */
static bool program_has_begun(void)
{
	return word_count && invocation.command->runs_program &&
	       word_count > invocation.command->min_args;
}

static void take_option(int option)
{
	if (invocation.from_file && strchr("dhV", option))
		errx(EXIT_USAGE, "--device, --help and --version are not for this file");
	switch (option) {
	case 1:
		add_word(optarg);
		break;
	case 'a':
		invocation.options |= OPTION_ATTRIBUTES;
		break;
	case 'd':
		invocation.device = terminal_path(optarg);
		break;
	case 'H':
		invocation.options |= OPTION_HEIGHT;
		invocation.height = parse_number(optarg, "the height", 1, AM8052_MAX_GLYPH_HEIGHT);
		break;
	case 'h':
		wants_help = true;
		break;
	case 'p':
		invocation.options |= OPTION_PROPORTIONAL;
		break;
	case 'S':
		invocation.options |= OPTION_HISTORY;
		break;
	case 'V':
		print_version();
	default:
		errx(EXIT_USAGE, "try am8052ctl --help");
	}
}

/* Options may stand anywhere. The leading '-' has getopt return the other words in order. */
static void read_command_line(int argc, char **argv)
{
	int option;

	words = allocate(argc, sizeof(*words));
	while (optind < argc && !program_has_begun()) {
		/* Keep a negative number from getopt, which would call it an unknown option. */
		if (word_count && argv[optind][0] == '-' && isdigit((unsigned char)argv[optind][1])) {
			add_word(argv[optind++]);
			continue;
		}
		option = getopt_long(argc, argv, "-ad:hpV", options, NULL);
		if (option == -1)
			break;
		take_option(option);
	}
	while (optind < argc)
		add_word(argv[optind++]);
}

static int run(int (*instead)(int argc, char **argv))
{
	const struct command *command = invocation.command;

	if (wants_help)
		return run_help(word_count, words);
	if (!command) {
		list_commands(stderr);
		return EXIT_USAGE;
	}
	if (invocation.options & ~command->options) {
		warnx("an option was given that is not for %s", command->name);
		usage_error();
	}
	if (word_count - 1 < command->min_args || word_count - 1 > command->max_args)
		usage_error();
	return (instead ?: command->run)(word_count - 1, words + 1);
}

int run_setting(int count, char **line, int (*instead)(int argc, char **argv))
{
	char **argv = allocate(count + 2, sizeof(*argv));

	argv[0] = program_invocation_short_name;
	memcpy(argv + 1, line, count * sizeof(*argv));
	invocation = (struct invocation) { .device = invocation.device, .from_file = true };
	word_count = 0;
	optind = 0;
	read_command_line(count + 1, argv);
	return run(instead);
}

int main(int argc, char **argv)
{
	int status;

	read_command_line(argc, argv);
	status = run(NULL);
	if (fflush(stdout) || ferror(stdout))
		err(1, "cannot write the output");
	return status;
}
