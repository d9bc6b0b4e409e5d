// SPDX-License-Identifier: GPL-2.0
/*
 * usage: faults OPERATION
 *
 * Repeats an operation with its first allocation or user copy made to fail,
 * then its second, and so on to the last. After one for whole pages, the next
 * fails too, or kvmalloc() would fall back on vmalloc(). After an error, all that
 * can be read of the board must be as before. Prints the counts of faults and errors.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <am8052.h>

#define DRIVER		"/sys/bus/pci/drivers/am8052"
#define FAILSLAB	"/sys/kernel/debug/failslab"

static int tty, fb, vt, control;
static char board[16];

static struct am8052_glyph glyphs[256];
static struct am8052_cell cells[80 * 25];
static unsigned char vt_dots[256 * 32];

struct state {
	struct am8052_mode mode;
	struct am8052_font font;
	struct am8052_window window;
	struct am8052_cell cells[80 * 25];
	struct fb_var_screeninfo var;
	struct console_font_op vt_font;
	size_t nodes;
};

static void put(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);

	if (write(fd, text, strlen(text)) < 0)
		err(2, "%s", path);
	close(fd);
}

static size_t count_paths(const char *pattern)
{
	glob_t found;
	size_t count = glob(pattern, GLOB_BRACE, NULL, &found) ? 0 : found.gl_pathc;

	globfree(&found);
	return count;
}

static void read_state(struct state *s)
{
	memset(s, 0, sizeof(*s));
	s->vt_font = (struct console_font_op) { KD_FONT_OP_GET, 0, 32, 32, 512 };
	s->nodes = count_paths("{/dev/ttyCRT*,/dev/fb*," DRIVER "/0000*,/sys/kernel/debug/am8052/*}");
	ioctl(tty, AM8052_GET_MODE, &s->mode);
	ioctl(tty, AM8052_GET_FONT, &s->font);
	ioctl(tty, AM8052_GET_WINDOW, &s->window);
	ioctl(tty, AM8052_READ_TEXT, &(struct am8052_text) { (uintptr_t)s->cells, 80 * 25 });
	ioctl(fb, FBIOGET_VSCREENINFO, &s->var);
	ioctl(vt, KDFONTOP, &s->vt_font);
}

static void open_files(void)
{
	tty = open("/dev/ttyCRT0", O_RDWR | O_NOCTTY);
	fb = open("/dev/fb0", O_RDWR);
	vt = open("/dev/tty1", O_RDWR | O_NOCTTY);
	if (tty < 0 || fb < 0 || vt < 0)
		err(2, "the board's files");
}

static long set_font(void)
{
	return ioctl(tty, AM8052_SET_FONT, &(struct am8052_font) { 9, 12, 256, 0, (uintptr_t)glyphs });
}

static long reset_font(void)
{
	return ioctl(tty, AM8052_SET_FONT, &(struct am8052_font) { });
}

static long set_fallback(void)
{
	static const struct am8052_fallback_char one = { 0x400, 0, 8, 16 };

	return ioctl(tty, AM8052_SET_FALLBACK,
		     &(struct am8052_fallback_font) { 1, 16, (uintptr_t)&one, (uintptr_t)vt_dots });
}

static long read_text(void)
{
	return ioctl(tty, AM8052_READ_TEXT, &(struct am8052_text) { (uintptr_t)cells, 80 * 25 });
}

static long open_window(void)
{
	return ioctl(tty, AM8052_OPEN_WINDOW, &(struct am8052_window) { .cols = 9, .rows = 4 });
}

static long set_vt_font_of(unsigned int height)
{
	return ioctl(vt, KDFONTOP, &(struct console_font_op) { KD_FONT_OP_SET, 0, 8, height, 256, vt_dots });
}

static long set_vt_font(void)
{
	return set_vt_font_of(12);
}

static long map_fb(void)
{
	void *map = mmap(NULL, 1, PROT_READ, MAP_SHARED, fb, 0);

	return map == MAP_FAILED ? -1 : munmap(map, 1);
}

static long open_chip(void)
{
	return ioctl(tty, AM8052_OPEN_CHIP, &(__u32) { 0 });
}

static int chip = -1;
static struct am8052_registers registers = { .clk1_dots = 8, .clk2_dots = 8 };

/* Each request of the chip's file, and a mapping */
static long use_chip(void)
{
	char *map;

	if (ioctl(chip, AM8052_SET_EVENTS, &(__u32) { AM8052_EVENT_SHOWN }) ||
	    ioctl(chip, AM8052_SET_REGISTERS, &registers) ||
	    ioctl(chip, AM8052_GET_REGISTERS, &registers) ||
	    ioctl(chip, AM8052_FLIP, &(struct am8052_flip) { AM8052_DROP_QUEUE }) ||
	    ioctl(chip, AM8052_QUEUE, &(struct am8052_soft_pointer) { AM8052_TOP_OF_PAGE }) ||
	    ioctl(chip, AM8052_GET_STATUS, &(struct am8052_status) { }))
		return -1;
	map = mmap(NULL, 1, PROT_READ, MAP_SHARED, chip, AM8052_MAP_PIXELS);
	return map == MAP_FAILED ? -1 : munmap(map, 1);
}

static long bind(void)
{
	return pwrite(control, board, strlen(board), 0);
}

static void undo_font(long result)
{
	reset_font();
}

static void undo_reset_font(long result)
{
	set_font();
}

static void undo_vt_font(long result)
{
	set_vt_font_of(16);
}

static void undo_open(long fd)
{
	close(fd);
}

static void reopen_chip(long result)
{
	close(chip);
	chip = open_chip();
}

static void undo_bind(long result)
{
	put(DRIVER "/unbind", board);
}

static const struct operation {
	const char *name;
	long (*run)(void);
	void (*undo)(long result);
} operations[] = {
	{ "set-font", set_font, undo_font },
	{ "reset-font", reset_font, undo_reset_font },
	{ "set-fallback", set_fallback },
	{ "read-text", read_text },
	{ "open-window", open_window, undo_open },
	{ "set-vt-font", set_vt_font, undo_vt_font },
	{ "map-fb", map_fb },
	{ "open-chip", open_chip, undo_open },
	{ "use-chip", use_chip, reopen_chip },
	{ "probe", bind, undo_bind },
	{ }
};

/* Returns whether there was an @nth allocation. */
static bool run_failing(const struct operation *operation, int nth, long *result, int *error)
{
	int counter = open("/proc/self/fail-nth", O_RDWR), on = open("/proc/self/make-it-fail", O_WRONLY);
	char text[16];
	bool reached;

	put(FAILSLAB "/times", "1");
	snprintf(text, sizeof(text), "%d", nth);
	if (write(on, "1", 1) < 0 || write(counter, text, strlen(text)) < 0)
		err(2, "fault injection");
	*result = operation->run();
	*error = errno;

	/* If the fault is still to come, it can strike these. */
	reached = pread(counter, text, sizeof(text), 0) > 0 && text[0] == '0';
	while (write(counter, "0", 1) < 0 || write(on, "0", 1) < 0)
		;
	close(counter);
	close(on);
	return reached;
}

int main(int argc, char **argv)
{
	const struct operation *operation = operations;
	static struct state before, after;
	int nth = 0, errors = 0, repeated = 0, error;
	bool more;
	long result;
	glob_t bound;

	while (operation->name && (argc != 2 || strcmp(operation->name, argv[1])))
		operation++;
	if (!operation->name || glob(DRIVER "/0000*", 0, NULL, &bound))
		errx(2, "usage: faults OPERATION, with a board bound");
	snprintf(board, sizeof(board), "%s", basename(bound.gl_pathv[0]));
	control = open(DRIVER "/bind", O_WRONLY);
	if (operation->run == bind)
		tty = fb = vt = -1;
	else
		open_files();
	if (operation->undo)
		operation->undo(-1);

	do {
		read_state(&before);
		more = run_failing(operation, ++nth, &result, &error);
		/* The VT layer ends with a copy of its own, when the font is already set. */
		if (result >= 0 || (operation->run == set_vt_font && error == EFAULT)) {
			if (operation->undo)
				operation->undo(result);
			/*
			 * The fault may have struck an allocation that Linux makes only now and
			 * then, and so have missed ours. A probe is too slow to be repeated.
			 */
			if (more && repeated != nth && operation->run != bind)
				repeated = nth--;
			continue;
		}
		errors++;
		read_state(&after);
		/* pcim_iomap_regions() has its own words for a lack of memory. */
		if (operation->run == bind && (error == EBUSY || error == EINVAL))
			error = ENOMEM;
		if (error != ENOMEM && error != EFAULT)
			printf("fault %d: %s\n", nth, strerror(error));
		if (memcmp(&before, &after, sizeof(before)))
			errx(1, "fault %d has changed the state", nth);
	} while (more);

	if (operation->run == bind && bind() < 0)
		err(1, "the last probe");
	printf("%d %d\n", nth - 1, errors);
	return 0;
}
