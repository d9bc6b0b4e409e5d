/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of the abuse program share */
#ifndef ABUSE_H
#define ABUSE_H

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define ONE_OF(...)		({ const long _all[] = { __VA_ARGS__ }; _all[below(ARRAY_SIZE(_all))]; })

/* One thing that a worker can do. It returns 0 if that worked. */
struct action {
	const char *name;
	int (*run)(void);
};

#define ACTION(function)	{ #function, function }

/* Each list ends with an empty entry. */
extern const struct action output_actions[], tty_actions[], vt_actions[], fb_actions[];
extern const struct action drm_actions[], lists_actions[], hardware_actions[], binding_actions[];

unsigned int below(unsigned int limit);
unsigned int usually_below(unsigned int limit);
void scramble(void *data, size_t size);

int open_file(const char *path);
int any_file(const char *prefix, unsigned int count);
int try_ioctl(int fd, unsigned long request, void *arg);

static inline int error_of(long result)
{
	return result < 0 ? errno : 0;
}

static inline int any_terminal(void)
{
	return any_file("/dev/ttyCRT", below(2) ? 1 : 5);
}

#endif
