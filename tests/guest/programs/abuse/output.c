// SPDX-License-Identifier: GPL-2.0
/* Bytes for the terminals, and kernel messages */
#include <poll.h>

#include "abuse.h"

static void add_csi(FILE *out)
{
	static const char finals[] = "@ABCDEFGHIJKLMPSTXZ`abcdefghhhlllmmmnpqrrstuxy";

	fprintf(out, "\033[%s", below(3) ? "" : "?");
	for (int n = below(4); n; n--)
		fprintf(out, "%u%s", usually_below(ONE_OF(10, 30, 140)), n > 1 ? ";" : "");
	if (!below(8))
		fputc(' ' + below(16), out);
	fputc(finals[below(sizeof(finals) - 1)], out);
}

/* Side margins, and the operations on rectangles and columns */
static void add_area(FILE *out)
{
	static const char * const finals[] = { "s", "$v", "$x", "$z", "${", "$r", "$t", "'}", "'~" };

	fprintf(out, "\033[?69%c\033[", below(4) ? 'h' : 'l');
	for (int n = below(8); n; n--)
		fprintf(out, "%u;", usually_below(ONE_OF(10, 30, 140)));
	fputs(finals[below(ARRAY_SIZE(finals))], out);
}

static void add_soft_font(FILE *out)
{
	fprintf(out, "\033P%u;%u;%u;%u{ @", below(2), usually_below(96), below(3), usually_below(12));
	for (int n = below(200); n; n--)
		fputc(below(8) ? '?' + below(64) : ONE_OF(';', '/'), out);
	fputs("\033\\\033( @", out);
}

static void add_piece(FILE *out)
{
	static const char * const escapes[] = {
		"c", "D", "E", "M", "7", "8", "#3", "#4", "#5", "#6", "#8", "(0", "(B", "<", "%G", "%@",
		"6", "9", "V", "W", " F", " G",
	};
	unsigned int code = 0x800 + below(ONE_OF(0x100, 0x2800));

	switch (below(17)) {
	case 0 ... 3:
		add_csi(out);
		break;
	case 4:
		fprintf(out, "\033[?%ld%c", ONE_OF(3, 4, 5, 6, 7, 25, 47, 1049, 2026), (int)ONE_OF('h', 'l'));
		break;
	case 5:
		fprintf(out, "\033%s", escapes[below(ARRAY_SIZE(escapes))]);
		break;
	case 6:
		fprintf(out, "%c%c%c", 0xe0 | code >> 12, 0x80 | (code >> 6 & 63), 0x80 | (code & 63));
		break;
	case 8:
		/* Enough of these fill the caches of colours and glyphs. */
		for (int n = ONE_OF(1, 40); n; n--)
			fprintf(out, "\033[%u;2;%u;%u;9m\xe5%c%c", 38 + 10 * below(2), below(256), below(256),
				0x80 + below(64), 0x80 + below(64));
		break;
	case 9:
		fprintf(out, "\033]%ld;#%06x\a", ONE_OF(10, 11, 12, 104), below(1 << 24));
		break;
	case 10:
		add_area(out);
		break;
	case 11:
		fprintf(out, "\033[?%ld%c", ONE_OF(40, 45, 95, 1000, 1003, 1004, 1006, 1007, 1061, 2004),
			(int)ONE_OF('h', 'l', 's', 'r'));
		break;
	case 12:
		fprintf(out, "\033]4;%u;#%06x\a\033[3;38;5;%um", below(256), below(1 << 24), below(256));
		break;
	case 7:
		if (!below(8))
			add_soft_font(out);
		break;
	default:
		fprintf(out, "%.*s\n", below(40), "pack my box with five dozen liquor jugs");
	}
}

static int send_sequences(int fd)
{
	char bytes[4096];
	FILE *out = fmemopen(bytes, sizeof(bytes), "w");
	long len;

	for (int n = ONE_OF(1, 5, 60); n; n--)
		add_piece(out);
	fflush(out);
	len = ftell(out);
	fclose(out);
	return error_of(write(fd, bytes, len));
}

static int write_sequences(void)
{
	return send_sequences(any_terminal());
}

static int write_to_vt(void)
{
	return send_sequences(any_file("/dev/tty", 4));
}

static int write_noise(void)
{
	char bytes[1024];

	scramble(bytes, sizeof(bytes));
	return error_of(write(any_terminal(), bytes, below(sizeof(bytes))));
}

/* The virtual terminals that the two boards' terminals stand on */
static int any_seat(void)
{
	return open_file(below(2) ? "/dev/tty12" : "/dev/tty13");
}

static int write_to_seat(void)
{
	char bytes[1024];

	if (below(2))
		return send_sequences(any_seat());
	scramble(bytes, sizeof(bytes));
	return error_of(write(any_seat(), bytes, below(sizeof(bytes))));
}

/* While it waits, the keys go to it. */
static int prompt_on_seat(void)
{
	return error_of(poll(&(struct pollfd) { any_seat(), POLLIN }, 1, below(20)));
}

static int read_replies(void)
{
	int fd = any_terminal(), waiting;
	char bytes[4096];

	return try_ioctl(fd, FIONREAD, &waiting) ?: error_of(read(fd, bytes, waiting ? sizeof(bytes) : 0));
}

static int flood_printk(void)
{
	int fd = open("/dev/kmsg", O_WRONLY), ret = 0;
	char line[256];

	for (int n = ONE_OF(1, 1, 8); n && !ret; n--)
		ret = error_of(write(fd, line, sprintf(line, "<3>flood %0*d\n", below(200), n)));
	close(fd);
	return ret;
}

const struct action output_actions[] = {
	ACTION(write_sequences), ACTION(write_sequences), ACTION(write_sequences), ACTION(write_to_vt),
	ACTION(write_noise), ACTION(read_replies), ACTION(flood_printk), ACTION(write_to_seat),
	ACTION(prompt_on_seat), { }
};
