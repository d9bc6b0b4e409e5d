// SPDX-License-Identifier: GPL-2.0
/* Brings our terminal into line with the model, by sending only what differs */
#include <stdarg.h>

#include "emulator.h"
#include "terminal.h"

#define CSI		"\033["
#define LONGEST_PIECE	80
#define UNKNOWN		(-1)
#define UNKNOWN_CODE	0

static void flush(struct painter *p)
{
	if (p->buffered)
		host_write(p->target, p->buffer, p->buffered);
	p->buffered = 0;
}

static char *reserve(struct painter *p, enum pane_id pane)
{
	if (pane != p->target || p->buffered + LONGEST_PIECE > sizeof(p->buffer))
		flush(p);
	p->target = pane;
	return p->buffer + p->buffered;
}

static __attribute__((__format__(__printf__, 3, 4)))
void emit(struct painter *p, enum pane_id pane, const char *fmt, ...)
{
	char *room = reserve(p, pane);
	va_list args;

	va_start(args, fmt);
	p->buffered += vsnprintf(room, LONGEST_PIECE, fmt, args);
	va_end(args);
}

/* Makes an ioctl, unless the host has that setting already. */
static void update(struct painter *p, enum pane_id pane, unsigned long request, void *known,
		   const void *wanted)
{
	if (!memcmp(known, wanted, _IOC_SIZE(request)))
		return;
	flush(p);
	host_set(pane, request, wanted);
	memcpy(known, wanted, _IOC_SIZE(request));
}

static void move_to(struct painter *p, enum pane_id pane, int x, int y)
{
	struct painted_pane *shown = &p->panes[pane];

	if (x != shown->x || y != shown->y)
		emit(p, pane, CSI "%d;%dH", y + 1, x + 1);
	shown->x = x;
	shown->y = y;
}

static void use_pen(struct painter *p, enum pane_id pane, int attributes)
{
	static const uint8_t sgr_of_bit[] = { 1, 2, 4, 5, 7, 9, 73, 74 };

	if (p->panes[pane].pen == attributes)
		return;
	p->panes[pane].pen = attributes;
	emit(p, pane, CSI "0");
	for (int bit = 0; bit < ARRAY_SIZE(sgr_of_bit); bit++)
		if (attributes >> bit & 1)
			emit(p, pane, ";%d", sgr_of_bit[bit]);
	emit(p, pane, "m");
}

static void blank_row(struct painted_cell *row)
{
	for (int x = 0; x < MAX_COLS; x++)
		row[x] = (struct painted_cell) { ' ', 0 };
}

static void start_pane(struct painter *p, enum pane_id pane, int cols, int rows)
{
	struct painted_pane *shown = &p->panes[pane];

	*shown = (struct painted_pane) {
		.open = true, .cols = cols, .rows = rows, .x = UNKNOWN,
		.cursor.shape = UNKNOWN,
	};
	for (int y = 0; y < rows; y++)
		blank_row(shown->cells[y]);
	emit(p, pane, CSI "m" CSI "?5;7;25l" CSI "2J");
}

/* Makes the next paint send every cell and mode. It erases nothing, so there is no flicker. */
static void forget_pane(struct painter *p, enum pane_id pane)
{
	struct painted_pane *shown = &p->panes[pane];

	shown->x = UNKNOWN;
	shown->pen = UNKNOWN;
	shown->reverse = UNKNOWN;
	shown->cursor_visible = UNKNOWN;
	for (int y = 0; y < shown->rows; y++)
		for (int x = 0; x < shown->cols; x++)
			shown->cells[y][x].code_point = UNKNOWN_CODE;
	emit(p, pane, "%s" CSI "?7l", PLAIN_MODES);
}

static void close_window(struct painter *p, enum pane_id pane)
{
	flush(p);
	if (p->panes[pane].open)
		host_window(pane, NULL);
	p->panes[pane].open = false;
}

/* AMD's message row lies below the others, so the screen grows by a row to hold it. */
static void paint_geometry(struct emulator *em)
{
	static const struct am8052_scroll jump = { AM8052_SCROLL_JUMP, .lines = 1, .frames = 1 };
	const struct page *page = &em->pages[PANE_MAIN];
	int extra = em->pages[PANE_MESSAGE].visible;
	struct am8052_mode mode = {
		page->view_cols, page->view_rows + extra, page->cols, page->rows + extra,
	};
	struct painter *p = &em->painter;

	if (!memcmp(&mode, &p->mode, sizeof(mode)))
		return;
	close_window(p, PANE_MESSAGE);
	close_window(p, PANE_WINDOW);
	update(p, PANE_MAIN, AM8052_SET_MODE, &p->mode, &mode);
	start_pane(p, PANE_MAIN, page->cols, page->rows);

	/* After a change of mode, jump to the view's place instead of panning there. */
	p->pan = (struct am8052_pan) { page->view_x, page->view_y, 0 };
	update(p, PANE_MAIN, AM8052_SET_SCROLL, &p->panes[PANE_MAIN].scroll, &jump);
	host_set(PANE_MAIN, AM8052_SET_PAN, &p->pan);
	if (em->scroll.policy == AM8052_SCROLL_SMOOTH)
		host_at_rest();
	host_resize(page->view_cols, page->view_rows);
}

/* The cursor shows in the pane that has the keyboard. */
static void paint_window(struct emulator *em, enum pane_id pane)
{
	const struct page *page = &em->pages[pane];
	struct am8052_window place = {
		.flags = page == em->page ? AM8052_WINDOW_KEYBOARD : 0,
		.col = page->screen_x, .row = page->screen_y,
		.cols = page->view_cols, .rows = page->view_rows,
	};
	struct painter *p = &em->painter;
	struct painted_pane *shown = &p->panes[pane];

	if (!page->visible) {
		close_window(p, pane);
	} else if (!shown->open || memcmp(&place, &shown->place, sizeof(place))) {
		flush(p);
		host_window(pane, &place);
		if (!shown->open)
			start_pane(p, pane, place.cols, place.rows);
		shown->place = place;
	}
}

static void paint_row(struct emulator *em, enum pane_id pane, int y, const struct cell *row)
{
	struct painter *p = &em->painter;
	struct painted_pane *shown = &p->panes[pane];

	/* Another program may also have doubled the row's size, so undo that. */
	if (shown->cells[y][0].code_point == UNKNOWN_CODE) {
		move_to(p, pane, 0, y);
		emit(p, pane, "\033#5");
	}
	for (int x = 0; x < shown->cols; x++) {
		uint32_t code = code_point(em, row[x].code);
		char *room;

		if (code == shown->cells[y][x].code_point &&
		    row[x].attributes == shown->cells[y][x].attributes)
			continue;
		move_to(p, pane, x, y);
		use_pen(p, pane, row[x].attributes);
		room = reserve(p, pane);
		p->buffered += encode_utf8(code, room);
		shown->cells[y][x] = (struct painted_cell) { code, row[x].attributes };
		shown->x++;
	}
}

static void set_flag(struct painter *p, enum pane_id pane, int mode, int *known, bool wanted)
{
	if (*known != wanted)
		emit(p, pane, CSI "?%d%c", mode, wanted ? 'h' : 'l');
	*known = wanted;
}

/* The main terminal holds all of its page and pans; a window holds only the view. */
static void paint_pane(struct emulator *em, enum pane_id pane)
{
	struct painter *p = &em->painter;
	struct painted_pane *shown = &p->panes[pane];
	struct page *page = &em->pages[pane];
	int left = pane == PANE_MAIN ? 0 : page->view_x, top = pane == PANE_MAIN ? 0 : page->view_y;
	int x = page->x - left, y = page->y - top;
	bool has_cursor = page == em->page && !em->cursor_hidden && !em->dark &&
			  x >= 0 && x < shown->cols && y >= 0 && y < shown->rows;
	struct cell dark[MAX_COLS];

	if (em->repaint)
		forget_pane(p, pane);
	update(p, pane, AM8052_SET_SCROLL, &shown->scroll, &em->scroll);
	update(p, pane, AM8052_SET_CURSOR, &shown->cursor, &em->cursor);
	set_flag(p, pane, 5, &shown->reverse, em->reverse);

	for (int col = 0; col < MAX_COLS; col++)
		dark[col] = BLANK;
	for (int row = 0; row < shown->rows; row++)
		paint_row(em, pane, row, em->dark ? dark : page_row(page, top + row) + left);

	if (has_cursor)
		move_to(p, pane, x, y);
	set_flag(p, pane, 25, &shown->cursor_visible, has_cursor);
}

static void paint_picture(struct emulator *em)
{
	const struct graphics *g = &em->graphics;
	struct painter *p = &em->painter;
	bool new_mode = p->picture_height != g->height;
	int first = g->height, end = 0;

	if (new_mode)
		host_show_picture(g->height);
	p->picture_height = g->height;

	for (int y = 0; y < g->height; y++) {
		uint8_t line[PICTURE_PITCH];

		for (int i = 0; i < PICTURE_PITCH; i++)
			line[i] = (em->dark ? 0 : g->dots[y][i]) ^ (em->reverse ? 0xff : 0);
		if (new_mode || memcmp(line, p->dots[y], sizeof(line))) {
			memcpy(p->dots[y], line, sizeof(line));
			first = first < y ? first : y;
			end = y + 1;
		}
	}
	if (end)
		host_draw_lines(first, end - first, p->dots[first]);
}

void paint(struct emulator *em)
{
	const struct page *page = &em->pages[PANE_MAIN];
	struct am8052_pan pan = { page->view_x, page->view_y, 0 };
	struct painter *p = &em->painter;

	if (em->font_changed)
		host_set_font(build_font(em));
	em->font_changed = false;
	paint_geometry(em);
	paint_window(em, PANE_MESSAGE);
	paint_window(em, PANE_WINDOW);
	for (enum pane_id pane = 0; pane < PANES; pane++)
		if (p->panes[pane].open)
			paint_pane(em, pane);
	em->repaint = false;
	update(p, PANE_MAIN, AM8052_SET_BLINK, &p->blink, &em->blink);
	update(p, PANE_MAIN, AM8052_SET_PAN, &p->pan, &pan);

	if (em->bell)
		emit(p, PANE_MAIN, "\a");
	em->bell = false;
	flush(p);
	paint_picture(em);
}

void paint_scroll(struct emulator *em, bool up)
{
	enum pane_id pane = em->page - em->pages;
	struct painter *p = &em->painter;
	struct painted_pane *shown = &p->panes[pane];

	/* Paint first, or a row would scroll smoothly into view without its text. */
	if (em->scroll.policy == AM8052_SCROLL_SMOOTH) {
		paint(em);
		em->scrolled = true;
	}
	if (!shown->open)
		return;
	emit(p, pane, up ? CSI "S" : CSI "T");
	memmove(shown->cells[!up], shown->cells[up], (shown->rows - 1) * sizeof(shown->cells[0]));
	blank_row(shown->cells[up ? shown->rows - 1 : 0]);
}
