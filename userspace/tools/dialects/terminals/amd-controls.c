// SPDX-License-Identifier: GPL-2.0
/* The controls of AMD's smart terminal (Am8052 manual 7.5, and C_Work in appendix D) */
#include "amd.h"

#define WINDOW_COLS		40
#define WINDOW_ROWS		14
#define WINDOW_VIEW_ROWS	7
#define WINDOW_TOP		6
#define WINDOW_RIGHT_MARGIN	12

#define FASTEST_BLINK		16

/* The firmware refuses a font cell whose slices would go further down. */
#define LOADABLE_SLICES		15

#define for_each_parameter(p, em)				\
	for (const uint8_t *p = (em)->decoder.command.parameter;	\
	     p < (em)->decoder.command.parameter + parameter_count(em); p++)

/* No parameter counts as one of 0. */
static int parameter_count(const struct emulator *em)
{
	return em->decoder.command.count ?: 1;
}

/* A control that takes one number ignores a sequence that has more. */
static int amount(const struct emulator *em)
{
	return parameter_count(em) > 1 ? 0 : em->decoder.command.parameter[0] ?: 1;
}

static void set_width(struct emulator *em, bool compressed)
{
	struct page *background = &em->pages[PANE_MAIN], *message = &em->pages[PANE_MESSAGE];
	int cols = compressed ? 120 : 80, rows = compressed ? 30 : 24;

	em->compressed = compressed;
	em->font_changed = true;
	background->view_cols = cols;
	background->view_rows = rows;
	background->view_x = 0;
	background->view_y = background->rows - rows;
	message->view_cols = cols;
	message->view_x = 0;
	message->screen_y = rows;
	em->pages[PANE_WINDOW].screen_x = cols - WINDOW_RIGHT_MARGIN - WINDOW_COLS;
}

void amd_reset(struct emulator *em)
{
	struct page *window = &em->pages[PANE_WINDOW];

	page_init(&em->pages[PANE_MESSAGE], em->page->cols, 1, 1);
	page_init(window, WINDOW_COLS, WINDOW_ROWS, WINDOW_ROWS);
	window->view_rows = WINDOW_VIEW_ROWS;
	window->screen_y = WINDOW_TOP;
	set_width(em, false);
	em->page->y = em->page->view_y;
	em->blink = (struct am8052_blink) { FASTEST_BLINK, 50, FASTEST_BLINK, 50 };
}

/* The secondary font reaches the cells whose codes are controls (PutMap0, PutMap1). */
void amd_print(struct emulator *em, uint8_t byte)
{
	struct page *page = em->page;
	int low = byte & 0x7f;

	if (low < ' ' || low == DEL)
		return;
	if (em->secondary_font && low >= '?' && low <= '_')
		byte += low == '?' ? 0x40 : -0x40;
	page_row(page, page->y)[page->x] = (struct cell) { byte, page->pen };
	step_across(em, 1);
}

void move_across(struct emulator *em, int direction)
{
	step_across(em, direction * amount(em));
}

void move_down(struct emulator *em, int direction)
{
	page_move_to(em->page, em->page->x, em->page->y + direction * amount(em));
}

void position_cursor(struct emulator *em, int arg)
{
	const struct command *command = &em->decoder.command;

	if (command->count <= 2)
		page_move_to(em->page, command->parameter[1] - 1, command->parameter[0] - 1);
}

void erase_in_display(struct emulator *em, int arg)
{
	for_each_parameter(p, em)
		if (*p <= WHOLE)
			erase_screen(em, *p);
}

void erase_in_line(struct emulator *em, int arg)
{
	for_each_parameter(p, em)
		if (*p <= WHOLE)
			erase_line(em, *p);
}

static void edit_lines(struct emulator *em, bool insert)
{
	struct page *page = em->page;

	if (page == &em->pages[PANE_MESSAGE])
		return;
	for (int count = clamp(amount(em), 0, page->rows); count; count--) {
		if (em->edit_upwards)
			page_shift(page, 0, 0, page->cols, page->y + 1, insert);
		else
			shift_lines(em, !insert);
	}
}

void insert_lines(struct emulator *em, int arg)
{
	edit_lines(em, true);
}

void delete_lines(struct emulator *em, int arg)
{
	edit_lines(em, false);
}

/* Like the firmware, the next control waits for a smooth pan to end. */
static void start_pan(struct emulator *em)
{
	em->panning = em->scroll.policy == AM8052_SCROLL_SMOOTH;
}

void pan_down(struct emulator *em, int direction)
{
	struct page *page = em->page;
	int target = clamp(page->view_y + direction * amount(em), 0, page->rows - page->view_rows);

	for (; page->view_y != target; page->view_y += direction) {
		/* The driver pans only the main terminal, but it can scroll a window. */
		if (page == &em->pages[PANE_WINDOW])
			paint_scroll(em, direction > 0);
		start_pan(em);
	}
}

void pan_across(struct emulator *em, int direction)
{
	struct page *page = em->page;

	page->view_x = clamp(page->view_x + direction * amount(em), 0,
			     page->cols - page->view_cols);
	start_pan(em);
}

void set_modes(struct emulator *em, int on)
{
	bool private = em->decoder.command.private;

	for_each_parameter(p, em) {
		if (!private && *p == 7)
			em->edit_upwards = on;
		else if (private && *p == 3 && em->compressed != on)
			set_width(em, on);
		else if (private && *p == 4)
			em->scroll.policy = on ? AM8052_SCROLL_SMOOTH : AM8052_SCROLL_JUMP;
		else if (private && *p == 5)
			reverse_screen(em, on);
	}
}

void select_rendition(struct emulator *em, int arg)
{
	static const struct {
		uint8_t off, on;
	} renditions[256] = {
		[0] = { 0xff, 0 },
		[1] = { 0, BOLD },	[22] = { BOLD, 0 },
		[4] = { 0, UNDERLINE },	[24] = { UNDERLINE, 0 },
		[5] = { 0, BLINK },	[25] = { BLINK, 0 },
		[7] = { 0, REVERSE },	[27] = { REVERSE, 0 },
		[9] = { 0, STRIKE },	[29] = { STRIKE, 0 },
		[91] = { SUBSCRIPT, SUPERSCRIPT },
		[92] = { SUPERSCRIPT, SUBSCRIPT },
		[93] = { SUPERSCRIPT | SUBSCRIPT, 0 },
	};

	if (!em->decoder.command.count)
		return;
	for_each_parameter(p, em) {
		if (*p == 10 || *p == 11)
			em->secondary_font = *p == 11;
		else if (*p < 91 || em->decoder.command.private)
			set_pen(em, (em->page->pen & ~renditions[*p].off) | renditions[*p].on);
	}
}

void select_display(struct emulator *em, int arg)
{
	for_each_parameter(p, em)
		if (*p < PANES)
			em->page = &em->pages[*p];
}

void show_display(struct emulator *em, int pane)
{
	for_each_parameter(p, em)
		if (*p <= 1)
			em->pages[pane].visible = *p;
}

void select_scroll_rate(struct emulator *em, int arg)
{
	for_each_parameter(p, em) {
		if (*p <= 8) {
			em->scroll.lines = *p ?: 1;
			em->scroll.frames = 1;
		} else if (*p >= 12 && *p <= 18) {
			em->scroll.lines = 1;
			em->scroll.frames = *p - 10;
		}
	}
}

/* Returns false if the parameter is not about blinking. */
static bool change_blink(int parameter, uint8_t *frames, uint8_t *percent)
{
	if (parameter == 11 || parameter == 12)
		*percent = parameter == 11 ? 50 : 75;
	else if (parameter >= 20 && parameter <= 23)
		*frames = FASTEST_BLINK << (parameter - 20);
	else
		return false;
	return true;
}

void select_blink(struct emulator *em, int arg)
{
	for_each_parameter(p, em) {
		if (!*p) {
			em->blink.text_frames = FASTEST_BLINK;
			em->blink.text_percent = 50;
		}
		change_blink(*p, &em->blink.text_frames, &em->blink.text_percent);
	}
}

void select_cursor(struct emulator *em, int arg)
{
	for_each_parameter(p, em) {
		if (*p <= 5)
			em->cursor.shape = *p < 4 ? AM8052_CURSOR_BLOCK : AM8052_CURSOR_UNDERLINE;
		if (!*p || *p == 10)
			show_cursor(em, CURSOR_STEADY);
		if (change_blink(*p, &em->blink.cursor_frames, &em->blink.cursor_percent))
			show_cursor(em, CURSOR_BLINKING);
	}
}

void load_cell(struct emulator *em, int arg)
{
	const struct command *command = &em->decoder.command;
	int code = command->parameter[0], first = command->parameter[1];
	int count = command->count > 2 ? command->count - 2 : 0;
	struct font_cell *cell = &em->cells[em->compressed][code];

	if (code == ' ') {
		host_complain("font cell 32 was not loaded: it is always blank");
	} else if (first + count > LOADABLE_SLICES) {
		host_complain("font cell %d was not loaded: it needs %d slices, and a cell has %d",
			      code, first + count, LOADABLE_SLICES);
	} else {
		*cell = (struct font_cell) { .loaded = true };
		memcpy(cell->slice + first, command->parameter + 2, count);
		em->font_changed = true;
	}
}
