// SPDX-License-Identifier: GPL-2.0
/*
 * The scene with lists of its own: a justified page that scrolls, beside a pane, over a ticker.
 *
 * The page is a window, and the rest is the background. A window begins at a cell and not at a dot,
 * so the page is on the right, where the widths of its glyphs can move nothing else.
 */
#include <libam8052.h>
#include <string.h>

#include "demo.h"

#define HEIGHT		20	/* of the rows of the page and the pane, in scan lines */
#define ROWS		17
#define PANE_CELLS	26
#define PAGE_CELLS	(AM8052_ROW_CELLS - PANE_CELLS)
#define MARGIN_CELLS	3
#define MEASURE		(640 - 8 * (PANE_CELLS + 2 * MARGIN_CELLS))
#define MOST_PAGE_ROWS	80
#define STEPS_AHEAD	8
#define FRAMES		(15 * SECOND)

#define PROPORTIONAL	1	/* the font's bank */

enum { BLACK, TITLE, HINT, MARGIN, BODY, HEADING, LABEL, FIGURE, LINK, FAINT, TICKER, INKS };

static const struct {
	uint32_t colour, paper;
	int bank;
} inks[INKS] = {
	[TITLE] = { 0xffffff, 0x0000aa },
	[HINT] = { 0xaaaaaa, 0x0000aa },
	[MARGIN] = { 0, 0xf6efdc },
	[BODY] = { 0x2b2622, 0xf6efdc, PROPORTIONAL },
	[HEADING] = { 0xb3301c, 0xf6efdc, PROPORTIONAL },
	[LABEL] = { 0x9fb4cc, 0x14233a },
	[FIGURE] = { 0xffffff, 0x14233a },
	[LINK] = { 0x6fdcc8, 0x14233a },
	[FAINT] = { 0x3c5578, 0x14233a },
	[TICKER] = { 0xffbe3c, 0x241400, PROPORTIONAL },
};

static const struct {
	const char *heading, *text;
} story[] = {
	{ "A screen with no memory",
	  "Most display controllers scan an array of characters. The Am8052 has none. In every frame it walks a list in the computer's own memory, one block for each row, and fetches whatever the pointers lead it to. To move a paragraph, a program changes a pointer and leaves the text where it lies." },
	{ "Type that fits the line",
	  "Every glyph on this page has a width of its own, so an i takes less room than an M. The spaces are glyphs too. They come in sixteen widths, and each row picks those that carry its last word exactly to the margin." },
	{ "One scan line at a time",
	  "The page is a window, and the chip itself moves it. When a whole row has gone by, the chip asks for the next list, and the driver answers from a queue. So the text glides on, even while this program is not running." },
	{ "And sideways",
	  "The ticker below begins with a dummy cell that hides in the border. Frame by frame the dummy gets one dot narrower, and all the letters follow it to the left." },
};

static const char news[] =
	"AMD Am8052, 1986  ∙  Linked lists by DMA  ∙  Proportional type  ∙  Windows  ∙  Smooth scroll  ∙  Write your own: man libam8052  ∙  ";

static struct am8052_row *page, *pane, *ticker;
static struct am8052_window_block *window;
static int page_rows;

static struct am8052_row *next_page_row(void)
{
	struct am8052_row *row = &page[page_rows++];

	am8052_clear(row, AM8052_INK(MARGIN));
	return row;
}

static void typeset(void)
{
	for (int i = 0; i < ARRAY_SIZE(story); i++) {
		next_page_row();
		am8052_print(next_page_row(), MARGIN_CELLS, AM8052_INK(HEADING), "%s", story[i].heading);
		for (const char *text = story[i].text; *text && page_rows < MOST_PAGE_ROWS - 8;)
			text = am8052_justify(next_page_row(), MARGIN_CELLS, AM8052_INK(BODY), text, MEASURE);
	}
	am8052_link(&page[page_rows - 1], page);
}

static void print_figure(int y, const char *label, unsigned int value, const char *unit)
{
	int x = am8052_print(&pane[y], 2, AM8052_INK(LABEL), "%-14s", label);

	am8052_print(&pane[y], x, AM8052_INK(FIGURE), "%*u%s", 8 - (int)strlen(unit), value, unit);
}

static void print_heading(int y, const char *text)
{
	int x = am8052_print(&pane[y], 2, AM8052_INK(FIGURE), "%s ", text);

	while (x < PANE_CELLS - 2)
		x = am8052_print(&pane[y], x, AM8052_INK(FAINT), "─");
}

/* The first rows of the page as the chip finds them: each by its address, and how it begins */
static void print_list(int y, int count, int first)
{
	for (int i = 0; i < count; i++) {
		const struct am8052_row *row = &page[(first + i) % page_rows];
		struct am8052_pointer address = am8052_pointer_to(row, 0);
		const uint8_t *from = am8052_codes_of(row) + MARGIN_CELLS;
		int x = am8052_print(&pane[y + i], 2, AM8052_INK(LINK), "%02x%04x  ", address.upper,
				     address.lower);

		/* The spaces of a justified row are codes below the usual one. */
		for (; x < PANE_CELLS - 2; from++)
			am8052_codes_of(&pane[y + i])[x++] = *from < ' ' ? ' ' : *from;
	}
}

static int build(void)
{
	struct am8052_row *title = am8052_new_rows(2, 80, 16), *foot = am8052_new_rows(2, 80, 6);
	struct am8052_main_block *screen;

	pane = am8052_new_rows(ROWS, PANE_CELLS, HEIGHT);
	page = am8052_new_rows(MOST_PAGE_ROWS, PAGE_CELLS, HEIGHT);
	window = am8052_new_window(page, PANE_CELLS, 2, PAGE_CELLS, ROWS);
	screen = am8052_new_page(title);
	if (!foot || !pane || !window || !screen)
		return -1;

	am8052_make_proportional(PROPORTIONAL);
	for (int ink = 0; ink < INKS; ink++)
		am8052_set_ink(ink, inks[ink].colour, inks[ink].paper, inks[ink].bank);

	am8052_clear(title, AM8052_INK(TITLE));
	am8052_print(title, 1, AM8052_INK(TITLE), LISTS_TITLE);
	am8052_print(title, 53, AM8052_INK(HINT), KEYS_HINT);
	am8052_set_height(&title[1], 6);
	am8052_link(&title[1], pane);

	for (int y = 0; y < ROWS; y++)
		am8052_clear(&pane[y], AM8052_INK(LABEL));
	print_heading(1, "The chip");
	print_heading(7, "The page's list");
	am8052_link(&pane[ROWS - 1], foot);

	/* A glyph of 16 scan lines fills all 32, since each is shown twice. */
	ticker = &foot[1];
	am8052_set_height(ticker, 16);
	am8052_format_of(ticker)->last_line = 31;
	am8052_format_of(ticker)->double_height = 1;
	am8052_format_of(ticker)->double_width = 1;
	am8052_slide(ticker, AM8052_INK(TICKER), news, 0);

	typeset();
	return am8052_flip_windows(window) ?: am8052_flip_page(screen);
}

static int animate(void)
{
	unsigned int frames = 0, steps = 0;

	while (frames < FRAMES && going()) {
		struct am8052_status status;
		struct am8052_event event;
		int left = am8052_steps_left();

		for (; left >= 0 && left < STEPS_AHEAD; left++)
			if (am8052_scroll_up(window, &page[++steps % page_rows], 1))
				return -1;
		if (left < 0 || am8052_get_status(&status))
			return -1;
		print_figure(2, "Frames", frames, "");
		print_figure(3, "Rows scrolled", steps - left, "");
		print_figure(4, "Lists queued", status.queued, "");
		print_figure(5, "Bus load", status.bus_ticks * SECOND / 80000, "%");
		print_list(8, 8, steps - left);

		/* A hidden picture has no frames, and the scene must still see a key. */
		if (am8052_next_event(&event, 100) < 0)
			return -1;
		if (event.type == AM8052_EVENT_FRAME) {
			frames += event.value;
			am8052_slide(ticker, AM8052_INK(TICKER), news, frames);
		}
	}
	return 0;
}

void play_lists(void)
{
	bool failed = am8052_open(device, AM8052_EVENT_FRAME) || build() || animate();

	am8052_close();
	if (failed) {
		dprintf(tty, "  This scene needs the chip to itself: %s.\n", am8052_error());
		pause_frames(2 * SECOND);
	}
}
