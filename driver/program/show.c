// SPDX-License-Identifier: GPL-2.0
/*
 * A program's lists as a source of the picture, and its smooth scroll.
 *
 * All that the program sets is kept here, and the chip gets it when the source is served. So a
 * request is the same whether the picture shows or not, and the picture can always come back.
 */
#include "internal.h"

#define EVENTS_BY_INTERRUPT \
	(AM8052_EVENT_FRAME | AM8052_EVENT_RELINK | AM8052_EVENT_REPEAT | AM8052_EVENT_SCROLL)

static struct am8052_program *program_of(struct am8052_source *source)
{
	return container_of(source, struct am8052_program, source);
}

/* Whether the chip is running with this program's lists */
static bool has_chip(const struct am8052_program *program)
{
	return program->shown && am8052_is_lent(program->core);
}

static void tell(struct am8052_program *program, u32 type, u32 value)
{
	am8052_events_add(program, type, am8052_frame_now(program->core), value);
}

static void note_relink(struct am8052_program *program)
{
	struct am8052_soft_pointer taken;

	if (!kfifo_get(&program->queue, &taken))
		return;
	if (taken.which == AM8052_TOP_OF_PAGE)
		program->top_of_page = taken.address;
	else
		program->top_of_window = taken.address;
	program->armed = false;
	am8052_count_relink(program->core, false);
	tell(program, AM8052_EVENT_RELINK, taken.address);
}

/*
 * The chip interrupts in the same way whether a scroll begins, it takes the soft pointer, or it
 * finds none. So the pointer is armed only once the scroll has begun, and an interrupt that comes
 * after that means that it was taken.
 */
static void follow_scroll(struct am8052_program *program, u16 status)
{
	bool scrolling = status & MODE2_SIP, new_row = status & MODE2_IPS;
	struct am8052_soft_pointer next;

	if (new_row && program->armed) {
		note_relink(program);
	} else if (new_row && scrolling && program->scrolling) {
		am8052_count_relink(program->core, true);
		tell(program, AM8052_EVENT_REPEAT, 0);
	}
	if (scrolling != program->scrolling)
		tell(program, AM8052_EVENT_SCROLL, scrolling);
	program->scrolling = scrolling;

	if (!scrolling || program->armed || !kfifo_peek(&program->queue, &next))
		return;
	am8052_write_address(program->core,
			     next.which == AM8052_TOP_OF_PAGE ? CRTC_TOP_SOFT : CRTC_TOW_SOFT,
			     next.address);
	/*
	 * If a row has ended just now, nothing tells whether the write was in time. The pointer is
	 * then written again at that interrupt: a row may scroll twice, but none is left out.
	 */
	program->armed = new_row || !am8052_scroll_interrupt_is_pending(program->core);
}

static void follow_frames(struct am8052_program *program, u16 status)
{
	u32 frame = am8052_frame(program->core);

	if (!(status & MODE2_IPV))
		return;
	am8052_events_add(program, AM8052_EVENT_FRAME, frame, frame - program->last_frame);
	program->last_frame = frame;
}

static void forget_scroll(struct am8052_program *program)
{
	program->armed = false;
	program->scrolling = false;
}

static enum am8052_need serve(struct am8052_source *source, u16 status, u32 frames, bool flip)
{
	struct am8052_program *program = program_of(source);

	/* Otherwise @status is about another source's lists. */
	if (has_chip(program)) {
		follow_frames(program, status);
		follow_scroll(program, status);
	}
	if (am8052_lend_chip(program->core, &program->registers, program->window_address,
			     program->top_of_page, program->top_of_window)) {
		forget_scroll(program);
		program->last_frame = am8052_frame(program->core);
	}
	if (kfifo_is_empty(&program->queue) && !(program->events.wanted & EVENTS_BY_INTERRUPT))
		return AM8052_NEED_NOTHING;
	return AM8052_NEED_SCROLL;
}

static void shown(struct am8052_source *source)
{
	program_of(source)->shown = true;
	tell(program_of(source), AM8052_EVENT_SHOWN, true);
}

static void hidden(struct am8052_source *source)
{
	struct am8052_program *program = program_of(source);

	if (program->armed && has_chip(program) &&
	    am8052_scroll_interrupt_is_pending(program->core))
		note_relink(program);
	am8052_chip_stop(program->core);
	forget_scroll(program);
	program->shown = false;
	tell(program, AM8052_EVENT_SHOWN, false);
}

static const struct am8052_source_ops source_ops = {
	.shown = shown,
	.hidden = hidden,
	.serve = serve,
};

/*
 * Serves the source now. After a change, that gives it to the chip. Before one, it takes in what
 * the chip has done meanwhile, perhaps long ago with its interrupts off.
 */
void am8052_show_catch_up(struct am8052_program *program)
{
	if (program->shown)
		am8052_serve_now(program->core, false);
}

void am8052_show_set_registers(struct am8052_program *program,
			       const struct am8052_registers *registers)
{
	struct am8052_source *source = &program->source;

	program->registers = *registers;
	if (!(registers->chip[CRTC_MODE1] & MODE1_DE))
		am8052_source_withdraw(source);
	else if (!source->offered)
		am8052_source_offer(source, source->owner.vt);
}

void am8052_show_flip(struct am8052_program *program, struct am8052_flip *flip)
{
	u32 to_write = flip->flags;
	struct am8052_soft_pointer next;

	if (flip->flags & AM8052_TOP_OF_PAGE)
		program->top_of_page = flip->page;
	if (flip->flags & AM8052_TOP_OF_WINDOW)
		program->top_of_window = flip->window;

	/* Writing a hard pointer disarms its soft one, and nothing else does. */
	if (kfifo_peek(&program->queue, &next) &&
	    (flip->flags & (next.which | AM8052_DROP_QUEUE))) {
		to_write |= next.which;
		program->armed = false;
	}
	if (flip->flags & AM8052_DROP_QUEUE)
		kfifo_reset(&program->queue);

	if (has_chip(program)) {
		if (to_write & AM8052_TOP_OF_PAGE)
			am8052_write_address(program->core, CRTC_TOP_HARD, program->top_of_page);
		if (to_write & AM8052_TOP_OF_WINDOW)
			am8052_write_address(program->core, CRTC_TOW_HARD, program->top_of_window);
		am8052_note_pan(program->core);
	}
	flip->frame = am8052_frame_now(program->core);
}

int am8052_show_queue(struct am8052_program *program, const struct am8052_soft_pointer *pointer)
{
	if (!kfifo_put(&program->queue, *pointer))
		return am8052_refuse(-EAGAIN, "the queue of soft pointers is full");
	return 0;
}

void am8052_show_status(struct am8052_program *program, struct am8052_status *status)
{
	*status = (struct am8052_status) {
		.flags = (program->shown ? AM8052_STATUS_SHOWN : 0) |
			 (program->scrolling ? AM8052_STATUS_SCROLLING : 0),
		.frame = am8052_frame_now(program->core),
		.bus_ticks = has_chip(program) ? am8052_bus_ticks(program->core) : 0,
		.queued = kfifo_len(&program->queue),
		.page = program->top_of_page,
		.window = program->top_of_window,
	};
}

static void end(struct am8052_program *program)
{
	program->ended = true;
	wake_up_interruptible_all(&program->events.readers);
	if (program->source.core)
		am8052_source_disown(&program->source);
}

static void notice(struct am8052_source *source, const struct am8052_news *news)
{
	if (news->kind == AM8052_NEWS_LOGOUT && am8052_logout_covers(news, source) &&
	    !program_of(source)->outlasts_sessions)
		end(program_of(source));
}

void am8052_show_init(struct am8052_program *program)
{
	program->source.name = "program";
	program->source.ops = &source_ops;
	program->source.notice = notice;
	program->registers = (struct am8052_registers) {
		.dot_khz = 25175, .clk1_dots = 4, .clk2_dots = 8,
	};
	INIT_KFIFO(program->queue);
}

void am8052_program_start(struct file *file, int vt, bool outlasts_sessions)
{
	struct am8052_program *program = file->private_data;

	if (program->ended)
		return;
	program->outlasts_sessions = outlasts_sessions;
	am8052_source_add(&program->source, program->core);
	am8052_source_own(&program->source, vt);
}

/* For good. The chip has left the program's lists when this returns. */
void am8052_show_end(struct am8052_program *program)
{
	end(program);
	if (program->source.core)
		am8052_source_remove(&program->source);
}
