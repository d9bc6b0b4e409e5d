/* SPDX-License-Identifier: GPL-2.0 */
/* What the guest tools share */
#ifndef AM8052_UTIL_H
#define AM8052_UTIL_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/types.h>

#include <am8052.h>

#define ARRAY_SIZE(a)	((int)(sizeof(a) / sizeof((a)[0])))

/* Zeroed memory. Exits if there is none. */
void *allocate(size_t count, size_t size);

/* A new string. Exits if there is no memory. */
__attribute__((__format__(__printf__, 1, 2))) char *format(const char *fmt, ...);

/* What is wrong with a file, for its reader to return. The next call overwrites it. */
__attribute__((__format__(__printf__, 1, 2))) const char *trouble(const char *fmt, ...);

/* A little-endian number of one to four bytes */
static inline uint32_t read_le(const uint8_t *bytes, int count)
{
	uint32_t value = 0;

	while (count--)
		value = value << 8 | bytes[count];
	return value;
}

/* Editors on Windows may begin a text file with a byte order mark. */
static inline void skip_byte_order_mark(const uint8_t **data, size_t *len)
{
	if (*len >= 3 && read_le(*data, 3) == 0xbfbbef) {
		*data += 3;
		*len -= 3;
	}
}

/* For --version. The Makefile defines VERSION. */
#define print_version()	exit(printf("%s (am8052) " VERSION "\n", program_invocation_short_name) < 0)

/* Writes one to four bytes, and returns how many. */
int encode_utf8(uint32_t code, char *out);

/* Returns how many bytes the character has, or 0 if it is not valid UTF-8. */
int decode_utf8(const uint8_t *in, size_t len, uint32_t *code);

/* In a child: makes @tty its terminal and runs the command. @input is -1, or its standard input. */
_Noreturn void exec_on_terminal(int tty, int input, const char *term, char **command);

/* Waits for a child, and returns its status as a shell gives it. */
int wait_for_child(pid_t child);

#endif
