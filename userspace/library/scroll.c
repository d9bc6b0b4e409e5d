// SPDX-License-Identifier: GPL-2.0
/*
 * Flips, and smooth scroll by steps of a row.
 *
 * A run is a series of steps of one pane, in one direction and at one speed. For each step the
 * kernel's queue gets a copy of the program's block, with another first row. The last copy, the
 * tail, always stands still: a page has SSE clear, and a window SCW. So a scroll ends in the right
 * place however late the program is, and a further step only has to set the tail moving. When the
 * chip has reached the tail, the program's own block is shown again, and the next run can begin.
 */
#include <string.h>

#include "internal.h"

#define SCROLL_BITS	(AM8052_SSE | AM8052_SUD | AM8052_SWB | AM8052_SLOW(8))
#define SCROLL_EVENTS	(AM8052_EVENT_RELINK | AM8052_EVENT_SCROLL | AM8052_EVENT_SHOWN)

struct step {
	struct am8052_window_block *window;	/* NULL for the background */
	const struct am8052_row *first;
	uint16_t control;
};

struct copy {
	void *list;				/* a page, or the windows down to the one that moves */
	struct am8052_pointer *first_row;	/* of what moves */
};

static struct {
	struct am8052_main_block *page;
	struct am8052_window_block *windows;
	uint32_t flip_frame;

	struct step waiting[AM8052_MAX_STEPS];
	unsigned int waiting_count;

	unsigned int run_steps;			/* 0 if there is no run */
	struct step last;
	struct copy tail;

	/* Beside those in the queue, the chip has one and may be finishing with another. */
	void *copies[AM8052_MAX_QUEUED + 4];
	unsigned int oldest_copy;
} lists;

void am8052_forget_lists(void)
{
	memset(&lists, 0, sizeof(lists));
}

static unsigned int pointer_for(const struct step *step)
{
	return step->window ? AM8052_TOP_OF_WINDOW : AM8052_TOP_OF_PAGE;
}

static int write_hard_pointer(unsigned int flags, const void *block)
{
	struct am8052_flip flip = { .flags = flags };

	*(flags & AM8052_TOP_OF_PAGE ? &flip.page : &flip.window) = am8052_address_of(block);
	if (am8052_request(AM8052_FLIP, &flip))
		return -1;
	lists.flip_frame = flip.frame;
	return 0;
}

int am8052_queue(unsigned int which, const void *block)
{
	am8052_check_block(block, sizeof(struct am8052_window_block), "a queued block");
	return am8052_report_mistake() ?:
	       am8052_request(AM8052_QUEUE, &(struct am8052_soft_pointer){ which, am8052_address_of(block) });
}

/* The chip may read the page at any time, so the word that starts a scroll is written last. */
static void set_scroll(struct am8052_main_block *page, uint16_t control, uint16_t scrolled_height)
{
	page->scrolled_height = scrolled_height;
	__atomic_store_n(&page->control, (page->control & ~SCROLL_BITS) | control, __ATOMIC_RELEASE);
}

/* How many windows there are down to this one, or -1 */
static int count_windows(const struct am8052_window_block *last)
{
	const struct am8052_window_block *window = lists.windows;

	/* The list may end by linking to itself. No screen has more windows than rows. */
	for (int count = 1; window && count <= 256; count++, window = am8052_target(window->next))
		if (window == last)
			return count;
	return am8052_fail(EINVAL, "the window to scroll is not among those of am8052_flip_windows()");
}

static int copy_windows(struct copy *copy, const struct am8052_window_block *last)
{
	const struct am8052_window_block *window = lists.windows;
	int count = count_windows(last);
	struct am8052_window_block *to = count < 0 ? NULL : am8052_alloc_definition(count * sizeof(*to));

	if (!to)
		return -1;
	for (int i = 0; i < count; i++, window = am8052_target(window->next)) {
		to[i] = *window;
		if (i < count - 1)
			to[i].next = am8052_pointer_to(&to[i + 1], 0);
	}
	*copy = (struct copy){ to, &to[count - 1].first_row };
	return 0;
}

static int copy_page(struct copy *copy)
{
	struct am8052_main_block *to = am8052_alloc_definition(sizeof(*to));

	if (!to)
		return -1;
	*to = *lists.page;
	set_scroll(to, 0, 0);
	*copy = (struct copy){ to, &to->first_row };
	return 0;
}

/* Makes a copy that stands still, with @first at the top of the step's pane. */
static int make_copy(struct copy *copy, const struct step *step, const struct am8052_row *first)
{
	if (step->window ? copy_windows(copy, step->window) : copy_page(copy))
		return -1;
	*copy->first_row = am8052_pointer_to(first, 0);
	am8052_free(lists.copies[lists.oldest_copy]);
	lists.copies[lists.oldest_copy++] = copy->list;
	lists.oldest_copy %= sizeof(lists.copies) / sizeof(*lists.copies);
	return 0;
}

/* In either direction, the row that is partly in sight at the top is the copy's first. */
static uint16_t scrolled_height(const struct copy *copy)
{
	const struct am8052_format *format = am8052_format_of(am8052_target(*copy->first_row));

	if (!format)
		am8052_note_mistake("a row that scrolls has no format to give its height");
	return format ? AM8052_TSLC(format->last_line + 1) : 0;
}

static void set_moving(const struct copy *copy, const struct step *step)
{
	if (step->window)
		copy->first_row->upper |= AM8052_SCW;
	else
		set_scroll(copy->list, step->control, scrolled_height(copy));
}

static struct am8052_pointer *own_first_row(const struct step *step)
{
	return step->window ? &step->window->first_row : &lists.page->first_row;
}

/* Returns how many soft pointers it has queued, or -1. */
static int queue_step(const struct step *step)
{
	bool up = step->control & AM8052_SUD, begins = !lists.run_steps;
	unsigned int which = pointer_for(step);
	struct copy old_tail, entering;

	if (begins && (make_copy(&lists.tail, step, am8052_target(*own_first_row(step))) ||
		       write_hard_pointer(which, lists.tail.list)))
		return -1;
	old_tail = lists.tail;

	/* A scroll down takes its list before the row moves, and a scroll up after it. */
	if (begins && !up) {
		if (make_copy(&entering, step, step->first))
			return -1;
		set_moving(&entering, step);
		if (am8052_queue(which, entering.list))
			return -1;
	}
	if (make_copy(&lists.tail, step, step->first) || am8052_queue(which, lists.tail.list))
		return -1;
	if (!begins && !up)
		*old_tail.first_row = *lists.tail.first_row;
	set_moving(&old_tail, step);
	if (begins && step->window)
		set_scroll(lists.page, step->control, scrolled_height(&old_tail));

	lists.last = *step;
	lists.run_steps++;
	return begins && !up ? 2 : 1;
}

/* The chip stops only at the end of a row, so what is left of that row is made short. */
static void end_run(void)
{
	if (lists.last.window)
		set_scroll(lists.page, AM8052_RATE(8), 0);
	lists.run_steps = 0;
}

static bool may_queue(const struct step *step, const struct am8052_status *status)
{
	if (!lists.run_steps)
		return !(status->flags & AM8052_STATUS_SCROLLING);
	return status->queued < AM8052_MAX_QUEUED && step->window == lists.last.window &&
	       step->control == lists.last.control;
}

int am8052_advance_scroll(void)
{
	const struct step *last = &lists.last;
	struct am8052_status status;

	if (!lists.run_steps && !lists.waiting_count)
		return am8052_ask_for_events(FOR_SCROLL, 0);
	if (am8052_ask_for_events(FOR_SCROLL, SCROLL_EVENTS) || am8052_get_status(&status))
		return -1;
	if (lists.run_steps && !status.queued) {
		end_run();
		*own_first_row(last) = am8052_pointer_to(last->first, 0);
		if (write_hard_pointer(pointer_for(last), last->window ? (void *)lists.windows : lists.page))
			return -1;
	}
	while (lists.waiting_count && may_queue(lists.waiting, &status)) {
		int queued = queue_step(lists.waiting);

		memmove(lists.waiting, lists.waiting + 1, --lists.waiting_count * sizeof(*lists.waiting));
		if (queued < 0)
			return -1;
		status.queued += queued;
	}
	/* While the kernel has events to give, the chip interrupts in each frame. */
	return lists.run_steps || lists.waiting_count ? 0 : am8052_ask_for_events(FOR_SCROLL, 0);
}

int am8052_steps_left(void)
{
	struct am8052_status status;

	if (am8052_advance_scroll() || am8052_get_status(&status))
		return -1;
	return lists.waiting_count + (status.queued < lists.run_steps ? status.queued : lists.run_steps);
}

static int add_step(struct am8052_window_block *window, const struct am8052_row *first, int speed,
		    uint16_t control)
{
	am8052_check_block(first, sizeof(*first), "the row to scroll to");
	if (am8052_report_mistake())
		return -1;
	if (!speed || speed < -8 || speed > 8)
		return am8052_fail(EINVAL, "a speed of %d: it is 1 to 8 scan lines a frame, or -1 to -8 for frames a scan line",
				   speed);
	if (!lists.page)
		return am8052_fail(EINVAL, "nothing can scroll before am8052_flip_page()");
	if (window && count_windows(window) < 0)
		return -1;
	if (lists.waiting_count == AM8052_MAX_STEPS)
		return am8052_fail(EAGAIN, "%d steps are waiting to scroll", AM8052_MAX_STEPS);

	control |= AM8052_SSE | (window ? AM8052_SWB : 0);
	control |= speed > 0 ? AM8052_RATE(speed) : AM8052_SLOW(-speed);
	lists.waiting[lists.waiting_count++] = (struct step){ window, first, control };
	return am8052_advance_scroll();
}

int am8052_scroll_up(struct am8052_window_block *window, const struct am8052_row *first, int speed)
{
	return add_step(window, first, speed, AM8052_SUD);
}

int am8052_scroll_down(struct am8052_window_block *window, const struct am8052_row *first, int speed)
{
	return add_step(window, first, speed, 0);
}

/* Writes a hard pointer, and forgets the steps that were for its old list. */
static int flip(unsigned int which, const void *block)
{
	unsigned int kept = 0;

	for (unsigned int i = 0; i < lists.waiting_count; i++)
		if (pointer_for(&lists.waiting[i]) != which)
			lists.waiting[kept++] = lists.waiting[i];
	lists.waiting_count = kept;

	if (lists.run_steps && pointer_for(&lists.last) == which) {
		end_run();
		which |= AM8052_DROP_QUEUE;
	}
	return write_hard_pointer(which, block) ?: am8052_advance_scroll();
}

int am8052_flip_page(struct am8052_main_block *page)
{
	struct am8052_main_block *old = lists.page;
	bool hands_over = lists.run_steps && lists.last.window && page != old;
	struct am8052_registers registers;

	am8052_check_block(page, sizeof(*page), "the page");
	if (am8052_report_mistake())
		return -1;

	/* The page says that a window scrolls, so the new one must say so too. */
	if (hands_over)
		set_scroll(page, old->control & SCROLL_BITS, old->scrolled_height);
	lists.page = page;
	if (flip(AM8052_TOP_OF_PAGE, page) || am8052_get_registers(&registers))
		return -1;
	if (hands_over)
		set_scroll(old, 0, 0);

	if (registers.chip[AM8052_MODE1] & AM8052_DE)
		return 0;
	registers.chip[AM8052_MODE1] |= AM8052_DE;
	return am8052_set_registers(&registers);
}

int am8052_flip_windows(struct am8052_window_block *first)
{
	if (first)
		am8052_check_block(first, sizeof(*first), "the window");
	if (am8052_report_mistake())
		return -1;
	lists.windows = first;
	return flip(AM8052_TOP_OF_WINDOW, first);
}

int am8052_has_flipped(void)
{
	struct am8052_status status;

	if (am8052_get_status(&status))
		return -1;
	return status.frame != lists.flip_frame || !(status.flags & AM8052_STATUS_SHOWN);
}
