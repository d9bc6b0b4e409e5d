// SPDX-License-Identifier: GPL-2.0
/*
 * am8052-term: the command line. Calls go only down this list:
 *
 *   main.c, relay.c  put the parts together, and move bytes between them
 *   terminals/       the six terminals
 *   emulator/        the model of a terminal that they share
 *   host/            the real screen, the command's pty, signals and messages
 */
#include <err.h>
#include <getopt.h>
#include <pwd.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/system.h"
#include "relay.h"
#include "terminals/terminals.h"

static _Noreturn void show_help(FILE *out, int status)
{
	fputs("usage: am8052-term --dialect NAME [OPTION...] [-- COMMAND [ARG...]]\n\n"
	      "Runs a command, or your shell, under one of these terminals:\n\n", out);
	for (int i = 0; dialects[i]; i++)
		fprintf(out, "  %-10s %s\n", dialects[i]->name, dialects[i]->description);
	fputs("\n"
	      "  --table FILE         start a VIDEO I as terminal 5, with this 384-byte table\n"
	      "  --table adm3a        with the table of a true ADM-3A, and TERM=adm3a\n"
	      "  --hold               keep the command's last screen until a key is pressed\n"
	      "  -d, --device DEVICE  use this Am8052 terminal\n"
	      "  --help, --version\n", out);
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

	problem = start_with_table(em, table, len);
	if (problem)
		errx(EXIT_TROUBLE, "%s is not an emulation table: %s", path, problem);
}

/* The path of the table of ours that @name stands for, or NULL. A user's file comes first. */
static char *find_own_table(const char *name)
{
	if (strchr(name, '/') || !access(name, F_OK))
		return NULL;
	return find_data_file(format("%s.table", name));
}

static char *users_shell(void)
{
	char *shell = getenv("SHELL");
	struct passwd *user;

	if (shell && *shell)
		return shell;
	user = getpwuid(getuid());
	return user && *user->pw_shell ? format("%s", user->pw_shell) : "/bin/sh";
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "dialect", required_argument, NULL, 'D' },
		{ "table", required_argument, NULL, 't' },
		{ "device", required_argument, NULL, 'd' },
		{ "hold", no_argument, NULL, 'H' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ }
	};
	const char *name = NULL, *table = NULL, *device = NULL, *own_table, *term;
	const struct dialect *dialect;
	static struct emulator em;
	bool hold = false;
	int option, status;

	while ((option = getopt_long(argc, argv, "+d:hV", options, NULL)) != -1) {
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
		else if (option == 'V')
			print_version();
		else
			show_help(stderr, EXIT_TROUBLE);
	}
	if (!name)
		show_help(stderr, EXIT_TROUBLE);
	dialect = find_dialect(name);
	if (!dialect) {
		warnx("there is no dialect called %s", name);
		show_help(stderr, EXIT_TROUBLE);
	}

	/* Our tables are named after the terminfo entries that fit them. */
	own_table = table ? find_own_table(table) : NULL;
	term = own_table ? table : format("am8052-%s", dialect->name);
	emulator_init(&em, dialect);
	if (table)
		use_table_file(&em, own_table ?: table);

	open_screen(device);
	pty_open((const char *)em.keys, sizeof(em.keys));
	catch_signals();
	em.base_font = take_screen();
	status = relay(&em, term, optind < argc ? argv + optind : (char *[]) { users_shell(), NULL });
	if (hold)
		wait_for_key();
	return status;
}
