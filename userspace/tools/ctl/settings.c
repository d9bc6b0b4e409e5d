// SPDX-License-Identifier: GPL-2.0
/* The am8052ctl commands that get or set one structure */
#include <ctype.h>
#include <linux/input-event-codes.h>
#include <linux/kd.h>
#include <linux/keyboard.h>

#include "ctl.h"

#define REST_TIMEOUT_MS	60000

static void parse_size(char *text, __u16 *cols, __u16 *rows)
{
	char *x = strpbrk(text, "xX");

	if (!x)
		errx(EXIT_USAGE, "a size is like 80x25, not '%s'", text);
	*x = '\0';
	*cols = parse_number(text, "the columns", AM8052_MIN_COLS, AM8052_MAX_COLS);
	*rows = parse_number(x + 1, "the rows", 1, AM8052_MAX_ROWS);
}

static int follow_display(const char *zoom)
{
	struct am8052_follow follow = { AM8052_FOLLOW_DISPLAY };

	if (zoom) {
		follow.zoom = parse_number(zoom + (*zoom == '-' || *zoom == '+'),
					   "the zoom, after its sign,", 0, AM8052_MAX_ZOOM);
		if (*zoom == '-')
			follow.zoom = -follow.zoom;
	}
	return request(AM8052_SET_FOLLOW, &follow, NULL);
}

int run_mode(int argc, char **argv)
{
	struct am8052_mode mode = { };

	if (!argc) {
		request(AM8052_GET_MODE, &mode, NULL);
		printf("%ux%u", mode.cols, mode.rows);
		if (mode.page_cols != mode.cols || mode.page_rows != mode.rows)
			printf(" %ux%u", mode.page_cols, mode.page_rows);
		putchar('\n');
		return 0;
	}
	if (!strcmp(argv[0], "auto"))
		return follow_display(argc > 1 ? argv[1] : NULL);
	parse_size(argv[0], &mode.cols, &mode.rows);
	if (argc > 1)
		parse_size(argv[1], &mode.page_cols, &mode.page_rows);
	return request(AM8052_SET_MODE, &mode, CAUSES(
		{ EINVAL, "the page cannot be smaller than the screen" },
		{ ERANGE, "with this font, that many rows take over 2048 scan lines" },
		{ EBUSY, "a window would not fit on the screen" }));
}

static void parse_rate(const char *text, struct am8052_scroll *scroll)
{
	bool slow = !strncmp(text, "1/", 2);
	const char *rate = text + 2 * slow;

	if (*rate < '1' || *rate > '8' || rate[1])
		errx(EXIT_USAGE, "the rate is lines a frame: 8 to 1, or 1/2 to 1/8; not '%s'", text);
	scroll->lines = slow ? 1 : *rate - '0';
	scroll->frames = slow ? *rate - '0' : 1;
}

int run_scroll(int argc, char **argv)
{
	static const char *const policies[] = { "jump", "smooth", "auto", NULL };
	struct am8052_scroll scroll;

	request(AM8052_GET_SCROLL, &scroll, NULL);
	if (!argc) {
		printf("%s %s%u\n", policies[scroll.policy], scroll.frames > 1 ? "1/" : "",
		       scroll.lines * scroll.frames);
		return 0;
	}
	for (int i = 0; i < argc; i++) {
		if (isalpha((unsigned char)*argv[i]))
			scroll.policy = parse_choice(argv[i], policies);
		else
			parse_rate(argv[i], &scroll);
	}
	return request(AM8052_SET_SCROLL, &scroll, NULL);
}

int run_show(int argc, char **argv)
{
	static const char *const pages[] = { "tty", "fb", NULL };
	__u32 page = argc ? parse_choice(argv[0], pages) : 0;

	request(argc ? AM8052_SET_PAGE : AM8052_GET_PAGE, &page, CAUSES(
		{ EBUSY, "the switch was refused, by a screen lock or by the program in front" }));
	if (!argc)
		puts(pages[page]);
	return 0;
}

int run_pan(int argc, char **argv)
{
	struct am8052_pan pan = { };

	if (argc == 2) {
		pan.col = parse_number(argv[0], "the column", 0, AM8052_MAX_COLS - 1);
		pan.row = parse_number(argv[1], "the row", 0, AM8052_MAX_ROWS - 1);
		return request(AM8052_SET_PAN, &pan, CAUSES(
			{ ERANGE, "the screen would reach past the page; see am8052ctl mode" }));
	}
	if (argc)
		parse_choice(argv[0], (const char *[]) { "follow", NULL });
	request(AM8052_GET_PAN, &pan, NULL);
	if (!argc) {
		printf("%u %u%s\n", pan.col, pan.row, pan.flags & AM8052_PAN_FOLLOW ? " follow" : "");
		return 0;
	}
	pan.flags = AM8052_PAN_FOLLOW;
	return request(AM8052_SET_PAN, &pan, NULL);
}

int run_cursor(int argc, char **argv)
{
	static const char *const shapes[] = { "block", "underline", "bar", NULL };
	static const char *const motions[] = { "steady", "blink", NULL };
	struct am8052_cursor cursor;

	request(AM8052_GET_CURSOR, &cursor, NULL);
	if (!argc) {
		printf("%s %s\n", shapes[cursor.shape], motions[cursor.flags & AM8052_CURSOR_BLINKS]);
		return 0;
	}
	for (int i = 0; i < argc; i++) {
		int blinks = find_choice(argv[i], motions);

		if (blinks < 0)
			cursor.shape = parse_choice(argv[i], shapes);
		else
			cursor.flags = blinks ? AM8052_CURSOR_BLINKS : 0;
	}
	return request(AM8052_SET_CURSOR, &cursor, NULL);
}

int run_blink(int argc, char **argv)
{
	struct am8052_blink blink;
	bool text;

	if (argc == 1)
		usage_error();
	request(AM8052_GET_BLINK, &blink, NULL);
	if (!argc) {
		printf("cursor %u %u\ntext %u %u\n", blink.cursor_frames, blink.cursor_percent,
		       blink.text_frames, blink.text_percent);
		return 0;
	}
	text = parse_choice(argv[0], (const char *[]) { "cursor", "text", NULL });
	*(text ? &blink.text_frames : &blink.cursor_frames) =
		parse_number(argv[1], "the period", 16, 128);
	if (argc > 2)
		*(text ? &blink.text_percent : &blink.cursor_percent) =
			parse_choice(argv[2], (const char *[]) { "50", "75", NULL }) ? 75 : 50;
	return request(AM8052_SET_BLINK, &blink,
		       CAUSES({ EINVAL, "the period is 16, 32, 64 or 128 frames" }));
}

/* The VGA's: each bit is worth AAh and brightness adds 55h, but 3 is brown. */
static __u32 default_colour(int n)
{
	__u32 rgb = (n & 1 ? 0xaa0000 : 0) | (n & 2 ? 0xaa00 : 0) | (n & 4 ? 0xaa : 0);

	return n == 3 ? 0xaa5500 : n & 8 ? rgb + 0x555555 : rgb;
}

static void parse_colour(char *text, struct am8052_palette *palette)
{
	char *value = strchr(text, '=');

	if (value)
		value += 1 + (value[1] == '#');
	if (!value || strlen(value) != 6 || strspn(value, "0123456789abcdefABCDEF") != 6)
		errx(EXIT_USAGE, "a colour is like 7=ffb000, not '%s'", text);
	*strchr(text, '=') = '\0';
	palette->rgb[parse_number(text, "a colour's index", 0, 15)] = strtoul(value, NULL, 16);
}

int run_palette(int argc, char **argv)
{
	struct am8052_palette palette;

	request(AM8052_GET_PALETTE, &palette, NULL);
	for (int n = 0; n < ARRAY_SIZE(palette.rgb) && !argc; n++)
		printf("%d=%06x\n", n, palette.rgb[n]);

	for (int i = 0; i < argc; i++) {
		if (strcmp(argv[i], "default"))
			parse_colour(argv[i], &palette);
		else
			for (int n = 0; n < ARRAY_SIZE(palette.rgb); n++)
				palette.rgb[n] = default_colour(n);
	}
	return argc ? request(AM8052_SET_PALETTE, &palette, NULL) : 0;
}

void wait_for_rest(void)
{
	struct am8052_wait wait = { AM8052_WAIT_REST, REST_TIMEOUT_MS };

	request(AM8052_WAIT, &wait, CAUSES({ ETIMEDOUT, "the screen did not rest for a minute" }));
}

int run_wait(int argc, char **argv)
{
	struct am8052_wait wait = {
		.event = parse_choice(argv[0], (const char *[]) { "frame", "rest", NULL }),
		.timeout_ms = argc > 1 ? 1000 * parse_number(argv[1], "the seconds", 1, 86400) : 0,
	};

	return request(AM8052_WAIT, &wait, CAUSES({ ETIMEDOUT, "the time ran out" }));
}

int run_counters(int argc, char **argv)
{
	struct am8052_counters c;
	__u32 load;

	request(AM8052_GET_COUNTERS, &c, NULL);
	request(AM8052_GET_BUS_LOAD, &load, NULL);
	printf("frames %llu\nvertical-interrupts %llu\nscroll-interrupts %llu\nrelinks %llu\n"
	       "late-relinks %llu\njumps %llu\nflips %llu\npolls %llu\n", c.frames,
	       c.vertical_interrupts, c.scroll_interrupts, c.relinks, c.late_relinks, c.jumps,
	       c.flips, c.polls);
	/* Scripts expect a whole number on each line. */
	printf("bus-load-percent %u\n", (load + 50) / 100);
	return 0;
}

/* The driver cannot read the keymap, but sees the entries that are read through its tty. */
int run_keys(int argc, char **argv)
{
	static const __u8 tables[] = { 0, 1 << KG_SHIFT, 1 << KG_CTRL, 1 << KG_CTRL | 1 << KG_SHIFT };

	for (int i = 0; i < ARRAY_SIZE(tables); i++)
		for (int key = 1; key <= KEY_102ND; key++)
			request(KDGKBENT, &(struct kbentry) { tables[i], key }, NULL);
	return 0;
}

int run_checksum(int argc, char **argv)
{
	__u32 on = parse_choice(argv[0], (const char *[]) { "off", "on", NULL });

	return request(AM8052_ALLOW_CHECKSUM, &on, CAUSES({ EPERM, "only root may do that" }));
}

/* What root sets becomes the default, so root's reset goes back to the driver's built-in one. */
int run_reset(int argc, char **argv)
{
	const struct cause *causes = CAUSES({ EBUSY, "a window would not fit; close it first" });

	if (!ioctl(terminal(), AM8052_RESET, &(__u32) { AM8052_RESET_MACHINE }))
		return request(AM8052_ALLOW_CHECKSUM, &(__u32) { 0 }, NULL);
	if (errno != EPERM)
		request_failed(causes);
	return request(AM8052_RESET, &(__u32) { 0 }, causes);
}
