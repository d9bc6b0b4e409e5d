// SPDX-License-Identifier: GPL-2.0
/*
 * usage: pour FILE DEVICE SECONDS COPIES
 *
 * Writes FILE to DEVICE again and again, until both SECONDS and COPIES are
 * reached. Prints the copies and the seconds that it took.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static char text[1 << 20];

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

/* /dev/kmsg takes one message in each write. */
static void write_all(int fd, size_t size, int by_line)
{
	for (size_t done = 0; done < size;) {
		size_t len = by_line ? strcspn(text + done, "\n") + 1 : size - done;
		ssize_t written = write(fd, text + done, len);

		if (written < 0)
			err(1, "cannot write");
		done += written;
	}
}

int main(int argc, char **argv)
{
	double start, seconds;
	long copies = 0, least;
	int fd, by_line;
	ssize_t size;

	if (argc != 5)
		errx(2, "usage: pour FILE DEVICE SECONDS COPIES");
	size = read(open(argv[1], O_RDONLY), text, sizeof(text) - 1);
	fd = open(argv[2], O_WRONLY | O_NOCTTY);
	if (size < 0 || fd < 0)
		err(1, "cannot use %s and %s", argv[1], argv[2]);
	seconds = atof(argv[3]);
	least = atol(argv[4]);
	by_line = !isatty(fd);

	for (start = now(); copies < least || now() - start < seconds; copies++)
		write_all(fd, size, by_line);
	tcdrain(fd);
	printf("%ld %f\n", copies, now() - start);
	return 0;
}
