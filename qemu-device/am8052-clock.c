/*
 * Am8052 board: keeping the chip up with the virtual clock
 *
 * The chip must read each row when it is due, since the guest may change it a
 * moment later, and the board must copy its memories as each field ends. That
 * takes a timer for each row and a look at the dirty log for each field, which
 * is too much for an idle machine.
 *
 * But only the registers and the interrupts tell a guest where the beam is. One
 * that has left them alone for a while cannot depend on it. Its rows are then
 * read together at the field's end, and its memories when a display asks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "trace.h"

#include "am8052-pci.h"

/*
 * It is useless to ask the host for finer timers than it delivers. After a
 * timer fires late, the next row timer waits this many times the delay. A
 * stepped clock (icount or qtest) is never late.
 */
#define LATENESS_FACTOR     10
#define MAX_ROW_WAIT_NS     (2 * SCALE_MS)

/* How long after an access to a register the guest may know the beam's place */
#define FOLLOWS_BEAM_NS     NANOSECONDS_PER_SECOND

static int64_t am8052_now(void)
{
    return qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL);
}

static bool am8052_clock_is_stepped(void)
{
    return icount_enabled() || qtest_enabled();
}

/* With a stepped clock, a guest can follow the beam by counting. */
static bool am8052_guest_follows_beam(const Am8052State *s)
{
    const Am8052Chip *c = &s->chip;

    return am8052_clock_is_stepped() || c->scroll.active ||
           (c->reg[AM8052_MODE2] & AM8052_MODE2_IEV) ||
           c->now_ns - s->accessed_ns < FOLLOWS_BEAM_NS;
}

void am8052_arm_timer(Am8052State *s)
{
    int64_t deadline = am8052_field_end(&s->chip);

    if (deadline == AM8052_NEVER) {
        timer_del(&s->timer);
        return;
    }
    if (am8052_guest_follows_beam(s)) {
        deadline = MIN(deadline, MAX(am8052_deadline(&s->chip),
                                     s->rows_wait_until_ns));
    }
    if ((int64_t)timer_expire_time_ns(&s->timer) != deadline) {
        s->deadline_ns = deadline;
        timer_mod(&s->timer, deadline);
    }
}

/*
 * Brings the chip up to now, before an access to a register. Ending a field
 * needs the dirty log, which cannot be read during an access, so the timer does
 * that.
 */
void am8052_sync(Am8052State *s)
{
    s->accessed_ns = am8052_now();
    am8052_advance_in_field(&s->chip, s->accessed_ns);
    am8052_arm_timer(s);
}

static void am8052_end_field(Am8052State *s)
{
    Am8052Chip *c = &s->chip;
    uint32_t frames = c->frames;

    am8052_advance(c, am8052_now());
    am8052_field_done(s);
    if (c->frames != frames) {
        trace_am8052_frame(s, c->frames, c->frame_ticks);
        am8052_reached(s, AM8052_STOP_AT_FRAME);
    }
}

/*
 * All the field's rows are read, so the guest has written their glyphs and
 * colours. It has not seen the field end, so it has not reused them. This is
 * the time to copy them.
 */
static void am8052_latch_and_end_field(void *opaque)
{
    Am8052State *s = opaque;

    if (!am8052_read_dirty_logs(s) || !runstate_is_running()) {
        return;
    }
    if (am8052_advance_in_field(&s->chip, am8052_now())) {
        am8052_latch_memories(s);
        am8052_end_field(s);
    }
    am8052_arm_timer(s);
}

static void am8052_timer_expired(void *opaque)
{
    Am8052State *s = opaque;
    int64_t now = am8052_now();
    int64_t late = MIN(now - s->deadline_ns, MAX_ROW_WAIT_NS);

    s->rows_wait_until_ns = now + MIN(LATENESS_FACTOR * late, MAX_ROW_WAIT_NS);
    if (!am8052_advance_in_field(&s->chip, now)) {
        am8052_arm_timer(s);
    } else if (am8052_clock_is_stepped()) {
        /* Here, reading the dirty log waits for no other thread. */
        am8052_latch_and_end_field(s);
    } else if (am8052_guest_follows_beam(s) || am8052_display_is_waiting(s)) {
        /*
         * A timer of the virtual clock must not release the big QEMU lock. A
         * migration could take it to stop that clock, and wait for the timer.
         */
        timer_mod(&s->latch_timer, 0);
    } else {
        s->frame_latched = false;
        am8052_end_field(s);
        am8052_arm_timer(s);
    }
}

static void am8052_vm_state_changed(void *opaque, bool running, RunState state)
{
    Am8052State *s = opaque;

    if (running) {
        /* A snapshot may have set the clock back. */
        s->rows_wait_until_ns = 0;
        s->accessed_ns = am8052_now();
        am8052_arm_timer(s);
    } else {
        s->stop_at = AM8052_STOP_AT_NONE;
        /* A debugger may now write to rows that the beam has passed. */
        am8052_advance_in_field(&s->chip, am8052_now());
        am8052_push_picture(s);
    }
}

void am8052_clock_init(Am8052State *s)
{
    timer_init_ns(&s->timer, QEMU_CLOCK_VIRTUAL, am8052_timer_expired, s);
    timer_init_ns(&s->latch_timer, QEMU_CLOCK_REALTIME,
                  am8052_latch_and_end_field, s);
    s->vm_state = qemu_add_vm_change_state_handler(am8052_vm_state_changed, s);
}

void am8052_clock_exit(Am8052State *s)
{
    qemu_del_vm_change_state_handler(s->vm_state);
    timer_del(&s->latch_timer);
    timer_del(&s->timer);
}
