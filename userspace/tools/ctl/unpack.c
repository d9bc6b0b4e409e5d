// SPDX-License-Identifier: GPL-2.0
/* Reading a font file, which its first bytes may show to be compressed */
#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include "ctl.h"
#include "font-file.h"

/* As setfont does, this leaves the rarer formats to their own programs. */
static const struct {
	const char *magic;
	char *program;
} packers[] = {
	{ "BZh", "bzip2" },
	{ "\xfd" "7zXZ", "xz" },
	{ "\x28\xb5\x2f\xfd", "zstd" },
};

/* zlib undoes gzip, and passes anything else on as it is. Closes @fd. */
static struct contents read_all(int fd, const char *path, int limit)
{
	uint8_t *data = allocate(limit + 1, 1);
	gzFile file = gzdopen(fd, "rb");
	int len, error;

	if (!file)
		err(1, "cannot read %s", path);
	len = gzread(file, data, limit + 1);
	gzerror(file, &error);
	if (error == Z_ERRNO)
		err(1, "cannot read %s", path);
	if (error)
		errx(1, "cannot load %s: its gzip data is cut or damaged", path);
	if (len > limit)
		errx(1, "cannot load %s: it is over %d MiB", path, limit >> 20);
	gzclose(file);
	return (struct contents) { data, len };
}

/* The data may have come from a pipe, so the program gets a copy and not the file. */
static struct contents unpack_with(char *program, struct contents packed, const char *path,
				   int limit)
{
	int copy = memfd_create("font", MFD_CLOEXEC), output[2];
	posix_spawn_file_actions_t actions;
	struct contents unpacked;
	pid_t child;

	if (copy < 0 || pwrite(copy, packed.data, packed.len, 0) != (ssize_t)packed.len ||
	    pipe2(output, O_CLOEXEC))
		err(1, "cannot unpack %s", path);
	free(packed.data);

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, copy, STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
	errno = posix_spawnp(&child, program, &actions, NULL, (char *[]) { program, "-dc", NULL },
			     environ);
	if (errno)
		err(1, "cannot unpack %s, which needs the program %s", path, program);
	posix_spawn_file_actions_destroy(&actions);
	close(copy);
	close(output[1]);

	unpacked = read_all(output[0], path, limit);
	if (wait_for_child(child))
		errx(1, "cannot load %s: its %s data is cut or damaged", path, program);
	return unpacked;
}

struct contents read_unpacked(const char *path, int limit)
{
	int fd = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
	struct contents file;

	if (fd < 0)
		err(1, "cannot open %s", path);
	file = read_all(fd, path, limit);
	for (int i = 0; i < ARRAY_SIZE(packers); i++)
		if (!strncmp((char *)file.data, packers[i].magic, strlen(packers[i].magic)))
			return unpack_with(packers[i].program, file, path, limit);
	return file;
}

FILE *open_memory(struct contents *contents)
{
	FILE *stream = open_memstream((char **)&contents->data, &contents->len);

	if (!stream)
		err(1, "out of memory");
	return stream;
}

void close_memory(FILE *stream)
{
	if (ferror(stream) | fclose(stream))
		err(1, "out of memory");
}
