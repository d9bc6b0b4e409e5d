// SPDX-License-Identifier: GPL-2.0
/* am8052-term: the command line */
#include <err.h>
#include <getopt.h>
#include <stdlib.h>

#include "system.h"

static _Noreturn void show_help(FILE *out, int status)
{
	fputs("usage: am8052-term --dialect NAME [OPTION...] -- COMMAND [ARG...]\n\n"
	      "Runs a command under one of these terminals:\n\n", out);
	for (const struct dialect *dialect = dialects; dialect->name; dialect++)
		fprintf(out, "  %-10s %s\n", dialect->name, dialect->description);
	fputs("\n"
	      "  --table FILE         start a VIDEO I as terminal 5, with this 384-byte table\n"
	      "  --hold               keep the command's last screen until a key is pressed\n"
	      "  -d, --device DEVICE  use this Am8052 terminal\n", out);
	exit(status);
}

static void use_table_file(struct emulator *em, const char *path)
{
	uint8_t table[TABLE_BYTES + 1];
	const char *problem;
	FILE *file;
	size_t len;

	if (!em->dialect->video1)
		errx(EXIT_TROUBLE, "--table is for the VIDEO I's dialects, not for %s",
		     em->dialect->name);
	file = fopen(path, "rb");
	if (!file)
		err(EXIT_TROUBLE, "cannot open %s", path);
	len = fread(table, 1, sizeof(table), file);
	if (ferror(file))
		err(EXIT_TROUBLE, "cannot read %s", path);
	fclose(file);

	problem = load_table(em, table, len);
	if (problem)
		errx(EXIT_TROUBLE, "%s is not an emulation table: %s", path, problem);
	run_operation(em, OP_TERMINAL_5);
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "dialect", required_argument, NULL, 'D' },
		{ "table", required_argument, NULL, 't' },
		{ "device", required_argument, NULL, 'd' },
		{ "hold", no_argument, NULL, 'H' },
		{ "help", no_argument, NULL, 'h' },
		{ }
	};
	const char *name = NULL, *table = NULL, *device = NULL;
	const struct dialect *dialect;
	static struct emulator em;
	bool hold = false;
	int option, status;

	while ((option = getopt_long(argc, argv, "+d:h", options, NULL)) != -1) {
		if (option == 'D')
			name = optarg;
		else if (option == 't')
			table = optarg;
		else if (option == 'd')
			device = optarg;
		else if (option == 'H')
			hold = true;
		else if (option == 'h')
			show_help(stdout, 0);
		else
			show_help(stderr, EXIT_TROUBLE);
	}
	if (!name || optind == argc)
		show_help(stderr, EXIT_TROUBLE);
	dialect = find_dialect(name);
	if (!dialect) {
		warnx("there is no dialect called %s", name);
		show_help(stderr, EXIT_TROUBLE);
	}

	emulator_init(&em, dialect);
	if (table)
		use_table_file(&em, table);
	open_terminal(device);
	catch_signals();
	em.base_font = take_terminal();
	status = relay(&em, argv + optind);
	if (hold)
		wait_for_key();
	return status;
}
