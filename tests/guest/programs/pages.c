// SPDX-License-Identifier: GPL-2.0
/*
 * usage: pages MICROSECONDS FILE...
 *
 * Writes the files in turn until it is killed, each with one write(), and pauses
 * after each.
 */
#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	static char page[1 << 20];

	for (int n = 0; argc > 2; n = (n + 1) % (argc - 2)) {
		int fd = open(argv[2 + n], O_RDONLY);
		ssize_t len = read(fd, page, sizeof(page));

		if (len < 0 || write(STDOUT_FILENO, page, len) != len)
			err(1, "%s", argv[2 + n]);
		close(fd);
		if (atoi(argv[1]))
			usleep(atoi(argv[1]));
	}
	return 2;
}
