// SPDX-License-Identifier: GPL-2.0
/* Unifont's .hex files. A line has a code, a colon, and 16 scan lines of 8 to 32 dots. */
#include <ctype.h>
#include <string.h>

#include "fallback.h"

#define HEIGHT		16
#define MAX_PITCH	4
#define MAX_CODE_DIGITS	8

static int digit(uint8_t c)
{
	return c <= '9' ? c - '0' : (c | 0x20) - 'a' + 10;
}

static size_t count_digits(const uint8_t *at, const uint8_t *end)
{
	size_t count = 0;

	while (at + count < end && isxdigit(at[count]))
		count++;
	return count;
}

static const char *read_line(struct fallback *font, const uint8_t *at, const uint8_t *end,
			     unsigned int number)
{
	size_t digits = count_digits(at, end), size;
	uint8_t dots[MAX_PITCH * HEIGHT];
	uint32_t code = 0;

	if (!digits || digits > MAX_CODE_DIGITS || at + digits == end || at[digits] != ':')
		return trouble("line %u does not begin with a code and a colon", number);
	while (digits--)
		code = code << 4 | digit(*at++);

	digits = count_digits(++at, end);
	size = digits / 2;
	if (at + digits != end || !digits || digits % (2 * HEIGHT) || size > sizeof(dots))
		return trouble("line %u does not have 32, 64, 96 or 128 hexadecimal digits",
			       number);
	for (size_t i = 0; i < size; i++)
		dots[i] = digit(at[2 * i]) << 4 | digit(at[2 * i + 1]);
	return fallback_add_dots(font, dots, size) ?:
	       fallback_add_char(font, code, font->size - size, size / HEIGHT * 8, HEIGHT);
}

const char *fallback_read_hex(struct fallback *font, const uint8_t *data, size_t len)
{
	const char *problem = NULL;
	unsigned int number = 1;

	skip_byte_order_mark(&data, &len);
	for (size_t done = 0; done < len && !problem; number++) {
		const uint8_t *line = data + done, *end;

		/* A line ends with LF, CR LF or CR. */
		while (done < len && data[done] != '\n' && data[done] != '\r')
			done++;
		end = data + done;
		done += done + 1 < len && end[0] == '\r' && end[1] == '\n' ? 2 : 1;
		while (line < end && isspace(*line))
			line++;
		while (end > line && isspace(end[-1]))
			end--;
		if (end > line && *line != '#')
			problem = read_line(font, line, end, number);
	}
	return problem;
}
