// SPDX-License-Identifier: GPL-2.0
/*
 * usage: resume WORD <>PORT
 *
 * The place at which a boot is saved: the host does that when it gets the word "clean".
 * Many guests go on from here, so the host then sends what must be each one's own: a line
 * with the time, a seed for the kernel's random numbers, and archives of files. Each
 * archive comes behind a line with its size, and a size of 0 ends them.
 * launch/saved-boot is the other half.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/random.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/time.h>
#include <unistd.h>

#define SEED_BYTES	32

static void receive(void *data, size_t size)
{
	if (fread(data, size, 1, stdin) != 1)
		errx(1, "the host has stopped sending");
}

static long long receive_number(void)
{
	char line[32];

	if (!fgets(line, sizeof(line), stdin))
		errx(1, "the host has stopped sending");
	return atoll(line);
}

static void set_clock(long long micros)
{
	struct timeval now = { micros / 1000000, micros % 1000000 };

	if (settimeofday(&now, NULL))
		err(1, "cannot set the clock");
}

/* Linux would otherwise mix the seed in only at its next turn, up to a minute later. */
static void reseed(void)
{
	struct {
		struct rand_pool_info info;
		char bytes[SEED_BYTES];
	} seed = { { .entropy_count = 8 * SEED_BYTES, .buf_size = SEED_BYTES } };
	int pool = open("/dev/urandom", O_WRONLY);

	receive(seed.bytes, SEED_BYTES);
	if (ioctl(pool, RNDADDENTROPY, &seed) || ioctl(pool, RNDRESEEDCRNG))
		err(1, "cannot seed the random numbers");
	close(pool);
}

static void unpack(long long size)
{
	FILE *cpio = popen("cd / && exec cpio -idmu 2>/dev/null", "w");
	static char buffer[1 << 16];

	if (!cpio)
		err(1, "cpio");
	while (size > 0) {
		size_t part = MIN(size, (long long)sizeof(buffer));

		receive(buffer, part);
		fwrite(buffer, part, 1, cpio);
		size -= part;
	}
	if (pclose(cpio))
		errx(1, "cpio has failed");
}

int main(int argc, char **argv)
{
	long long size;

	if (argc != 2)
		errx(2, "see the usage in the source");
	if (dprintf(STDIN_FILENO, "%s\n", argv[1]) < 0)
		err(1, "cannot reach the host");
	set_clock(receive_number());
	reseed();
	while ((size = receive_number()))
		unpack(size);
	return 0;
}
