// SPDX-License-Identifier: GPL-2.0
/*
 * A copy of the terminal's screen on the VT that it stands on. That is
 * what /dev/vcs, vcsa and vcsu read, and so what screen readers follow.
 *
 * A worker writes the rows that have changed to the VT, as text and sequences.
 * Linux then keeps its Unicode copy and wakes poll() as for any output. The
 * worker waits for a pause in the terminal's output, so a flood costs little.
 */
#include <linux/jhash.h>

#include "internal.h"

/*
 * Output that never pauses is still copied every LONGEST_LAG. The worker looks for a pause
 * every jiffy at first, and every FLOOD_POLL once the output has lasted for FLOOD_AFTER.
 */
#define LONGEST_LAG	HZ
#define FLOOD_AFTER	(HZ / 10)
#define FLOOD_POLL	(HZ / 25)

/* The worker rests for this many times as long as it has worked. */
#define REST_FACTOR	16

/* Cancels any sequence, resets the VT and its lock keys, and selects UTF-8 */
#define RESET		"\030\033c\033%%G"
#define NO_WRAP		"\033[?7l"

/* While it is told to display control characters, Linux takes each byte for a character. */
#define DECODE_UTF8	"\033[3l"
#define PASS_BYTES	"\033[3h"

static __printf(2, 3) void put(struct am8052_mirror *m, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	m->len += vscnprintf(m->bytes + m->len, sizeof(m->bytes) - m->len, format, args);
	va_end(args);
}

/* Control characters become spaces, or Linux would act on them. */
static void put_char(struct am8052_mirror *m, u32 code)
{
	if (code < ' ' || (code >= 0x7f && code < 0xa0))
		code = ' ';
	if (m->len + 4 < sizeof(m->bytes))
		m->len += term_encode_utf8(code, m->bytes + m->len);
}

static void flush(struct am8052_seat *seat)
{
	struct am8052_mirror *m = &seat->mirror;

	if (READ_ONCE(m->on))
		put(m, PASS_BYTES);
	WRITE_ONCE(m->writer, current);
	am8052_vt_write(seat->vt, m->bytes, m->len);
	WRITE_ONCE(m->writer, NULL);
	m->len = 0;
	put(m, DECODE_UTF8);
}

bool am8052_mirror_is_caller(const struct am8052_seat *seat)
{
	return READ_ONCE(seat->mirror.writer) == current;
}

/* Under the console lock */
void am8052_mirror_spoil(struct am8052_seat *seat)
{
	seat->mirror.spoilt = true;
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
		/* Linux may give this character another width, so set the next column. */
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

/* Gives the VT the terminal's size, and starts the copy anew if it cannot be trusted. */
static void prepare_vt(struct am8052_seat *seat, const struct am8052_text *text)
{
	struct am8052_mirror *m = &seat->mirror;
	int cols = text->cols, rows = text->rows;

	/* Resize only a VT that we display. Another display would change its video mode. */
	guard(console)();
	am8052_vt_fit(seat->vc, &cols, &rows, seat->shows_vts);
	if (m->spoilt || cols != m->cols || rows != m->rows) {
		put(m, NO_WRAP "\033[m\033[2J");
		memset(m->hashes, 0, sizeof(m->hashes));
		m->cols = cols;
		m->rows = rows;
		m->spoilt = false;
	}
}

/* Returns false if the terminal has shrunk meanwhile. The worker then runs again. */
static bool read_row(struct am8052_seat *seat, int y)
{
	const struct am8052_pane *pane = seat->scene->terminal.panes[0];

	guard(am8052)(seat->scene->core);
	if (y >= pane->rect.rows || seat->mirror.cols > pane->rect.cols)
		return false;
	am8052_export_row(pane, y, seat->mirror.cells, true);
	return true;
}

static void put_screen(struct am8052_seat *seat)
{
	const struct am8052_pane *pane = seat->scene->terminal.panes[0];
	struct am8052_mirror *m = &seat->mirror;
	struct am8052_cell *simple = (void *)m->cells;
	unsigned int old_top = m->top;
	struct am8052_text text;

	scoped_guard(am8052, seat->scene->core) {
		am8052_export_size(pane, &text);
		m->top = pane->term.history_serial + am8052_view_top(pane);
	}
	prepare_vt(seat, &text);
	put_scroll(m, m->rows, m->top - old_top);

	for (int y = 0; y < m->rows && read_row(seat, y); y++) {
		u32 hash = jhash2((u32 *)m->cells, m->cols * sizeof(m->cells[0]) / sizeof(u32), 0);

		if ((hash | 1) != m->hashes[y]) {
			am8052_simplify_row(simple, m->cells, m->cols);
			put_row(m, y, simple, m->cols);
			flush(seat);
		}
		m->hashes[y] = hash | 1;
		cond_resched();
	}
	if (text.cursor_row >= 0)
		put(m, "\033[%d;%dH", text.cursor_row + 1, text.cursor_col + 1);
	put(m, "\033[m\033[?25%c", text.cursor_row >= 0 ? 'h' : 'l');
}

/* Under the board's lock. Has the worker set Linux's own blanking time. */
void am8052_mirror_pass_blank_time(struct am8052_seat *seat, int minutes)
{
	seat->mirror.blank_minutes = minutes;
}

static void put_blank_time(struct am8052_seat *seat)
{
	struct am8052_mirror *m = &seat->mirror;

	guard(am8052)(seat->scene->core);
	if (m->blank_minutes >= 0)
		put(m, "\033[9;%d]", m->blank_minutes);
	m->blank_minutes = -1;
}

/* Has the worker run again later if output still flows. Returns whether it has done so. */
static bool postpone(struct am8052_seat *seat)
{
	struct am8052_mirror *m = &seat->mirror;
	unsigned long waited;
	bool due;

	guard(am8052)(seat->scene->core);
	waited = jiffies - m->since;
	due = !m->changed || waited >= LONGEST_LAG;
	m->changed = false;
	m->waiting = !due;
	if (!due && m->on)
		kthread_queue_delayed_work(m->worker, &m->work,
					   waited < FLOOD_AFTER ? 1 : FLOOD_POLL);
	return !due;
}

static void mirror_work(struct kthread_work *work)
{
	struct am8052_seat *seat = container_of(work, struct am8052_seat, mirror.work.work);
	u64 start = ktime_get_ns();

	if (postpone(seat))
		return;
	guard(mutex)(&seat->mirror.lock);
	put_screen(seat);
	put_blank_time(seat);
	flush(seat);
	WRITE_ONCE(seat->mirror.rested, jiffies + min_t(u64, LONGEST_LAG,
		   nsecs_to_jiffies64(REST_FACTOR * (ktime_get_ns() - start))));
}

void am8052_seat_touch(struct am8052_seat *seat)
{
	struct am8052_mirror *m = &seat->mirror;
	unsigned long rest;

	m->changed = m->waiting;
	if (m->waiting || !m->on || am8052_crashing(seat->scene->core))
		return;
	m->waiting = true;
	m->since = jiffies;
	rest = READ_ONCE(m->rested) - jiffies;
	kthread_queue_delayed_work(m->worker, &m->work, rest <= LONGEST_LAG ? max(rest, 1UL) : 1);
}

/* Clears the VT. */
void am8052_mirror_reset(struct am8052_seat *seat)
{
	struct am8052_mirror *m = &seat->mirror;

	guard(mutex)(&m->lock);
	put(m, RESET);
	flush(seat);
	m->cols = 0;

	guard(am8052)(seat->scene->core);
	am8052_seat_touch(seat);
}

void am8052_mirror_turn(struct am8052_seat *seat, bool on)
{
	scoped_guard(am8052, seat->scene->core) {
		WRITE_ONCE(seat->mirror.on, on);
		am8052_seat_touch(seat);
	}
	if (!on)
		kthread_cancel_delayed_work_sync(&seat->mirror.work);
}

static void destroy_worker(void *worker)
{
	kthread_destroy_worker(worker);
}

/*
 * The worker takes the console lock after any output. If an ordinary task could preempt it there,
 * and then hung the only processor, no console would get that task's last messages. So it has the
 * lowest real-time priority.
 */
int am8052_mirror_init(struct am8052_seat *seat)
{
	struct am8052_mirror *m = &seat->mirror;

	mutex_init(&m->lock);
	kthread_init_delayed_work(&m->work, mirror_work);
	m->blank_minutes = -1;
	m->worker = kthread_run_worker(0, KBUILD_MODNAME "-vcs");
	if (IS_ERR(m->worker))
		return PTR_ERR(m->worker);
	sched_set_fifo_low(m->worker->task);
	return am8052_on_unbind(seat->scene->core, destroy_worker, m->worker);
}
