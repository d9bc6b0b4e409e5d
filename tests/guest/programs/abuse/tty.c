// SPDX-License-Identifier: GPL-2.0
/* The ioctls of ttyCRT: ours, and the tty layer's that reach the driver */
#include <linux/vt.h>
#include <signal.h>
#include <sys/wait.h>
#include <termios.h>

#include <am8052.h>

#include "abuse.h"

#define CALL(name, type, ...)	try_ioctl(any_terminal(), AM8052_##name, &(type) { __VA_ARGS__ })

static int set_mode(void)
{
	unsigned int cols = usually_below(AM8052_MAX_COLS + 1), rows = usually_below(ONE_OF(40, 129));

	return CALL(SET_MODE, struct am8052_mode, cols, rows, below(2) ? 0 : cols + usually_below(20),
		    below(2) ? 0 : rows + usually_below(20));
}

static int set_scroll(void)
{
	return CALL(SET_SCROLL, struct am8052_scroll, usually_below(3), ONE_OF(1, 2, 5, 8, 8),
		    ONE_OF(1, 1, 1, 1, 3));
}

static int set_page(void)
{
	return CALL(SET_PAGE, __u32, below(3) ? AM8052_PAGE_TTY : usually_below(2));
}

static int set_pan(void)
{
	return CALL(SET_PAN, struct am8052_pan, below(2) * usually_below(12),
		    below(2) * usually_below(12), usually_below(2));
}

static int set_looks(void)
{
	struct am8052_palette palette;

	for (size_t i = 0; i < ARRAY_SIZE(palette.rgb); i++)
		palette.rgb[i] = below(0x1010000);
	return CALL(SET_CURSOR, struct am8052_cursor, usually_below(3), usually_below(2)) ?:
	       CALL(SET_BLINK, struct am8052_blink, 8 << below(5), 50, 16 << below(4), 75) ?:
	       try_ioctl(any_terminal(), AM8052_SET_PALETTE, &palette);
}

static struct am8052_glyph any_glyph(unsigned int width, bool proportional)
{
	struct am8052_glyph glyph = { proportional ? 2 + below(16) : 0 };

	glyph.slice[0] = random() & ((1 << ((glyph.width ?: width) & 15)) - 1);
	return glyph;
}

static int set_font(void)
{
	static struct am8052_glyph glyphs[AM8052_MAX_GLYPHS];
	static struct am8052_mapping mappings[AM8052_MAX_MAPPINGS];
	struct am8052_font font = {
		usually_below(18), usually_below(33), usually_below(AM8052_MAX_GLYPHS + 1),
		below(2) * usually_below(1000), (uintptr_t)glyphs, (uintptr_t)mappings,
	};
	bool proportional = !below(3);

	if (!below(3))
		return CALL(SET_FONT, struct am8052_font);
	for (size_t i = 0; i < ARRAY_SIZE(glyphs); i++)
		glyphs[i] = any_glyph(font.width, proportional);
	for (size_t i = 0; i < ARRAY_SIZE(mappings) && i < font.mapping_count; i++)
		mappings[i] = (struct am8052_mapping) { ' ' + i + i / 200 * 0x800, below(font.glyph_count ?: 1) };
	return try_ioctl(any_terminal(), AM8052_SET_FONT, &font) ?:
	       try_ioctl(any_terminal(), AM8052_GET_FONT, &font);
}

static int set_glyph(void)
{
	return CALL(SET_GLYPH, struct am8052_one_glyph, usually_below(300), any_glyph(2, below(2)));
}

static int set_fallback(void)
{
	static struct am8052_fallback_char chars[4096];
	static __u8 dots[1024];
	unsigned int largest = usually_below(65) ?: 1;

	dots[below(sizeof(dots))] = random();
	for (size_t i = 0; i < ARRAY_SIZE(chars); i++)
		chars[i] = (struct am8052_fallback_char) {
			i < 2048 ? 0x300 + i : 0x5000 + i, below(512), 1 + below(largest), 1 + below(largest)
		};
	return CALL(SET_FALLBACK, struct am8052_fallback_font, usually_below(ARRAY_SIZE(chars)),
		    sizeof(dots), (uintptr_t)chars, (uintptr_t)dots);
}

static int read_text(void)
{
	static struct am8052_cell cells[AM8052_MAX_COLS * AM8052_MAX_ROWS];

	return CALL(READ_TEXT, struct am8052_text, (uintptr_t)cells, usually_below(ARRAY_SIZE(cells)));
}

static int await(void)
{
	return CALL(WAIT, struct am8052_wait, usually_below(2), usually_below(100));
}

static struct am8052_window any_window(unsigned int line)
{
	return (struct am8052_window) {
		line, usually_below(3), usually_below(20), usually_below(20), 2 + usually_below(20),
		1 + usually_below(6),
	};
}

static int open_window(void)
{
	static int owners[3] = { -1, -1, -1 };
	struct am8052_window window = any_window(0);
	int *owner = &owners[below(ARRAY_SIZE(owners))];

	close(*owner);
	*owner = ioctl(any_terminal(), AM8052_OPEN_WINDOW, &window);
	return error_of(*owner);
}

static int move_window(void)
{
	struct am8052_window window = { below(3) };
	int fd = any_terminal(), ret = try_ioctl(fd, AM8052_GET_WINDOW, &window);

	window = any_window(window.line);
	return ret ?: try_ioctl(fd, AM8052_SET_WINDOW, &window);
}

static int reset(void)
{
	return CALL(RESET, __u32, usually_below(2));
}

static int wait_for(pid_t child)
{
	int status;

	while (waitpid(child, &status, 0) < 0)
		if (errno != EINTR)
			return errno;
	return status;
}

/* As vlock -a does, while the keys and the mouse are in use */
static int lock_with_windows(void)
{
	int fd = any_terminal(), ret;

	open_window();
	ret = error_of(ioctl(fd, VT_SETMODE, &(struct vt_mode) { VT_PROCESS, 0, SIGALRM }));
	open_window();
	move_window();
	usleep(below(50000));
	ioctl(fd, VT_RELDISP, 0);
	/* The tty may have been hung up, and the lock must not stay. */
	ioctl(open_file("/dev/tty12"), VT_SETMODE, &(struct vt_mode) { VT_AUTO });
	ioctl(open_file("/dev/tty13"), VT_SETMODE, &(struct vt_mode) { VT_AUTO });
	return ret;
}

/* A program in a control group with little memory. Its requests fail, or it is killed. */
static int run_short_of_memory(void)
{
	unsigned int seed = random();
	pid_t child = fork();
	int status;

	if (!child) {
		srandom(seed);
		alarm(2);
		if (dprintf(open("/tmp/cgroup/poor/cgroup.procs", O_WRONLY), "0") < 0)
			_exit(1);
		for (int n = 0; n < 8; n++)
			((int (*[])(void)) { open_window, move_window, set_mode, set_font, read_text })[below(5)]();
		_exit(0);
	}
	status = wait_for(child);
	return WIFSIGNALED(status) ? 0 : status;
}

/* A user's whole session, which ends by an exit, a hangup, or the loss of the terminal */
static int have_session(void)
{
	unsigned int seed = random();
	int fd = any_terminal();
	pid_t child = fork();

	if (!child) {
		srandom(seed);
		alarm(2);
		if (setsid() < 0 || ioctl(fd, TIOCSCTTY, 1))
			_exit(1);
		open_window();
		if (below(2) && setuid(65534))
			_exit(1);
		set_mode();
		set_glyph();
		if (below(2))
			ioctl(fd, ONE_OF(TIOCNOTTY, TIOCVHANGUP));
		_exit(0);
	}
	return wait_for(child);
}

/* The size and direction are found by trying each. */
static int random_ioctl(void)
{
	int fd = any_terminal(), number = below(0x22), ret = ENOTTY;
	uint8_t arg[256];

	for (unsigned int n = 0; n < 3 * 36 && ret == ENOTTY; n++) {
		scramble(arg, 4 * (n / 3));
		ret = try_ioctl(fd, _IOC(1 + n % 3, AM8052_IOC_MAGIC, number, 4 * (n / 3)), arg);
	}
	return ret;
}

static int control_flow(void)
{
	int fd = any_terminal();

	switch (below(8)) {
	case 0:
		return error_of(tcflow(fd, TCOOFF));
	case 1:
		return error_of(tcflush(fd, TCIOFLUSH));
	case 2:
		return error_of(tcdrain(fd));
	case 3:
		return try_ioctl(fd, TIOCSTI, &(char) { ONE_OF('a', '\r', '\003', '\021', '\023') });
	case 4:
		return try_ioctl(fd, TIOCSWINSZ, &(struct winsize) { usually_below(99), usually_below(99) });
	case 5:
		return try_ioctl(fd, TIOCVHANGUP, NULL);
	default:
		return error_of(tcflow(fd, TCOON));
	}
}

const struct action tty_actions[] = {
	ACTION(set_mode), ACTION(set_scroll), ACTION(set_page), ACTION(set_pan), ACTION(set_looks),
	ACTION(set_font), ACTION(set_glyph), ACTION(set_fallback),
	ACTION(read_text), ACTION(await), ACTION(open_window),
	ACTION(move_window), ACTION(random_ioctl), ACTION(control_flow), ACTION(reset),
	ACTION(have_session), ACTION(lock_with_windows), ACTION(run_short_of_memory), { }
};
