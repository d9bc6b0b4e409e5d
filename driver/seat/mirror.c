// SPDX-License-Identifier: GPL-2.0
/*
 * A copy of the terminal's screen on the virtual terminal (VT) that it stands on.
 * That is what /dev/vcs, vcsa and vcsu read, and so what screen readers follow.
 *
 * A worker writes the rows that have changed to the VT, as text and sequences.
 * Linux then keeps its Unicode copy and wakes poll() as for any output. The
 * worker waits for a pause in the terminal's output, so a flood costs little.
 */
#include <linux/jhash.h>
#include <linux/slab.h>
#include <linux/vt_kern.h>

#include "../board.h"

/* Unbroken output is copied every LONGEST_LAG. After FLOOD_AFTER, pauses are polled for less. */
#define LONGEST_LAG	HZ
#define FLOOD_AFTER	(HZ / 10)
#define FLOOD_POLL	(HZ / 25)

/* The worker rests for this many times as long as it has worked. */
#define REST_FACTOR	16

/* UTF-8, no wrap, no region, no insert mode, and ASCII, whatever others have written */
#define PLAIN_MODES	"\030\033%%G\033[?6;7l\033[r\033[4l\033(B\017"

static __printf(2, 3) void put(struct am8052_mirror *m, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	m->len += vscnprintf(m->bytes + m->len, sizeof(m->bytes) - m->len, format, args);
	va_end(args);
}

static void put_char(struct am8052_mirror *m, u32 code)
{
	if (m->len + 4 < sizeof(m->bytes))
		m->len += term_encode_utf8(code, m->bytes + m->len);
}

static void flush(struct am8052 *am)
{
	am8052_seat_write(am, am->mirror.bytes, am->mirror.len);
	am->mirror.len = 0;
}

static void put_look(struct am8052_mirror *m, const struct am8052_cell *cell)
{
	put(m, "\033[0%s%s%s", cell->flags & AM8052_CELL_BOLD ? ";1" : "",
	    cell->flags & AM8052_CELL_BLINK ? ";5" : "",
	    cell->flags & AM8052_CELL_REVERSE ? ";7" : "");
	if (cell->foreground >= 0)
		put(m, ";%d", cell->foreground + (cell->foreground < 8 ? 30 : 90 - 8));
	if (cell->background >= 0)
		put(m, ";%d", 40 + (cell->background & 7));
	put(m, "m");
}

static bool look_alike(const struct am8052_cell *a, const struct am8052_cell *b)
{
	return a->flags == b->flags && a->foreground == b->foreground &&
	       a->background == b->background;
}

static void put_row(struct am8052_mirror *m, int y, const struct am8052_cell *cells, int cols)
{
	static const struct am8052_cell blank = { ' ', .foreground = -1, .background = -1 };
	const struct am8052_cell *look = &blank;

	while (cols && !memcmp(&cells[cols - 1], &blank, sizeof(blank)))
		cols--;
	put(m, "\033[%dH\033[m\033[K", y + 1);

	for (int x = 0; x < cols; x++) {
		u32 code = cells[x].flags & AM8052_CELL_CONCEAL ? ' ' : cells[x].code;

		if (!code)
			continue;
		if (!look_alike(look, &cells[x]))
			put_look(m, &cells[x]);
		look = &cells[x];
		put_char(m, code);
		/* Linux may take such a character for another width than we do. */
		if (code >= 0x1100)
			put(m, "\033[%dG", x + (look->flags & AM8052_CELL_WIDE ? 3 : 2));
	}
}

/* A screen reader that speaks the output should hear only the new rows of a scroll. */
static void put_scroll(struct am8052_mirror *m, int rows, unsigned int count)
{
	if (!count || count >= rows)
		return;
	put(m, "\033[m\033[H\033[%uM", count);
	memmove(m->hashes, m->hashes + count, (rows - count) * sizeof(m->hashes[0]));
	memset(m->hashes + rows - count, 0, count * sizeof(m->hashes[0]));
}

static void put_screen(struct am8052 *am, const struct am8052_text *text,
		       struct am8052_full_cell *cells, unsigned int scrolled)
{
	struct am8052_mirror *m = &am->mirror;
	struct vc_data *vc = am->seat.vc;
	int cols, rows;
	bool spoilt;

	/* Another display would change its mode for a new size, so there the copy is cut. */
	console_lock();
	if (READ_ONCE(am->scene.front.has_vts) &&
	    (vc->vc_cols != text->cols || vc->vc_rows != text->rows))
		vc_resize(vc, text->cols, text->rows);
	cols = min_t(int, vc->vc_cols, text->cols);
	rows = min_t(int, vc->vc_rows, text->rows);
	spoilt = am->seat.spoilt;
	am->seat.spoilt = false;
	console_unlock();

	if (spoilt || cols != m->cols || rows != m->rows) {
		put(m, PLAIN_MODES "\033[m\033[2J");
		memset(m->hashes, 0, sizeof(m->hashes));
		m->cols = cols;
		m->rows = rows;
	}
	put_scroll(m, rows, scrolled);

	for (int y = 0; y < rows; y++, cells += text->cols) {
		u32 hash = jhash2((const u32 *)cells, cols * sizeof(*cells) / sizeof(u32), 0) | 1;

		if (hash != m->hashes[y]) {
			struct am8052_cell *simple = (void *)cells;

			am8052_simplify_row(simple, cells, cols);
			put_row(m, y, simple, cols);
			flush(am);
		}
		m->hashes[y] = hash;
	}
	if (text->cursor_row >= 0)
		put(m, "\033[%d;%dH", text->cursor_row + 1, text->cursor_col + 1);
	put(m, "\033[m\033[?25%c", text->cursor_row >= 0 ? 'h' : 'l');
	flush(am);
}

static void copy_to_vt(struct am8052 *am)
{
	struct am8052_pane *pane = am->scene.terminal.panes[0];
	unsigned int top = am->mirror.top;
	struct am8052_full_cell *cells;
	struct am8052_text text;
	unsigned long flags;

	/* DECCOLM can change the width meanwhile, but nothing can change the height. */
	mutex_lock(&am->config_lock);
	cells = kvmalloc_array(pane->rect.rows * AM8052_MAX_COLS, sizeof(*cells), GFP_KERNEL);
	flags = am8052_lock(&am->chip);
	if (cells) {
		am8052_copy_text(pane, &text, cells, true);
		am->mirror.top = pane->term.history_serial + am8052_view_top(pane);
	}
	/* The timer that blanks the screen is Linux's, so the request goes on to the VT. */
	if (pane->term.blank_asked)
		put(&am->mirror, "\030\033[9;%u]", pane->term.blank_minutes);
	pane->term.blank_asked = false;
	am8052_unlock(&am->chip, flags);
	mutex_unlock(&am->config_lock);

	if (cells)
		put_screen(am, &text, cells, am->mirror.top - top);
	kvfree(cells);
}

/* Returns whether to copy now. If not, the worker will run again. */
static bool is_due(struct am8052 *am)
{
	struct am8052_mirror *m = &am->mirror;
	unsigned long flags = am8052_lock(&am->chip), waited = jiffies - m->since;
	bool due = !m->changed || waited >= LONGEST_LAG;

	m->changed = false;
	m->waiting = !due;
	if (!due && m->on)
		schedule_delayed_work(&m->work, waited < FLOOD_AFTER ? 1 : FLOOD_POLL);
	am8052_unlock(&am->chip, flags);
	return due;
}

static void mirror_work(struct work_struct *work)
{
	struct am8052 *am = container_of(work, struct am8052, mirror.work.work);
	u64 start = ktime_get_ns();

	if (!is_due(am))
		return;
	copy_to_vt(am);
	WRITE_ONCE(am->mirror.rested, jiffies + min_t(u64, LONGEST_LAG,
		   nsecs_to_jiffies64(REST_FACTOR * (ktime_get_ns() - start))));
}

/* The terminal's screen has changed. Under the board's lock. */
void am8052_mirror_touch(struct am8052 *am)
{
	struct am8052_mirror *m = &am->mirror;
	unsigned long rest;

	m->changed = m->waiting;
	if (m->waiting || !m->on || am8052_emergency(&am->chip))
		return;
	m->waiting = true;
	m->since = jiffies;
	rest = READ_ONCE(m->rested) - jiffies;
	schedule_delayed_work(&m->work, rest <= LONGEST_LAG ? max(rest, 1UL) : 1);
}

static void turn(struct am8052 *am, bool on)
{
	unsigned long flags = am8052_lock(&am->chip);

	am->mirror.on = on;
	am8052_mirror_touch(am);
	am8052_unlock(&am->chip, flags);
}

void am8052_mirror_add(struct am8052 *am)
{
	INIT_DELAYED_WORK(&am->mirror.work, mirror_work);
	turn(am, true);
}

void am8052_mirror_remove(struct am8052 *am)
{
	static const char clear[] = "\033[m\033[?7;25h\033[H\033[2J";

	turn(am, false);
	cancel_delayed_work_sync(&am->mirror.work);
	am8052_seat_write(am, clear, strlen(clear));
}
