/*
 * Am8052 board: keeping the chip up with the virtual clock
 *
 * The chip must read each row when it is due, since the guest may change it a
 * moment later. That takes a timer for each row, but only while a processor
 * runs. While all are halted, memory stands still, and the rows can be read
 * together at the end of the frame. It is the main loop that wakes a halted
 * processor, so the chip catches up there before the processor gets going.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/main-loop.h"
#include "trace.h"

#include "am8052-pci.h"

/*
 * It is useless to ask the host for finer timers than it delivers. After a
 * timer fires late, the next row timer waits this many times the delay. A
 * stepped clock (icount or qtest) is never late.
 */
#define LATENESS_FACTOR     10
#define MAX_ROW_WAIT_NS     (2 * SCALE_MS)

/* With icount, a processor runs its own timers, and so can wake itself. */
static bool am8052_guest_is_awake(void)
{
    return icount_enabled() || !all_cpu_threads_idle();
}

/* A processor that runs may write video RAM. */
static void am8052_set_guest_awake(Am8052State *s, bool awake)
{
    s->guest_awake = awake;
    s->vram_may_differ |= awake;
}

/*
 * KVM's irqchip hides a halt. To keep an idle guest cheap there, rows get
 * timers only while the guest has the vertical interrupt enabled.
 */
static bool am8052_rows_need_timers(const Am8052State *s)
{
    return s->guest_awake && (!kvm_irqchip_in_kernel() ||
                              (s->chip.reg[AM8052_MODE2] & AM8052_MODE2_IEV));
}

void am8052_arm_timer(Am8052State *s)
{
    int64_t deadline = am8052_idle_deadline(&s->chip);

    if (deadline == AM8052_NEVER) {
        timer_del(&s->timer);
        return;
    }
    if (am8052_rows_need_timers(s)) {
        deadline = MIN(deadline, MAX(am8052_deadline(&s->chip),
                                     s->rows_wait_until_ns));
    }
    if ((int64_t)timer_expire_time_ns(&s->timer) != deadline) {
        s->deadline_ns = deadline;
        timer_mod(&s->timer, deadline);
    }
}

static void am8052_catch_up(Am8052State *s)
{
    const Am8052Chip *c = &s->chip;
    uint32_t frames = c->frames;
    uint8_t shown = c->shown;

    am8052_advance(&s->chip, qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL));
    if (c->frames != frames) {
        trace_am8052_frame(s, c->frames, c->frame_ticks);
    }
    if (c->shown != shown) {
        am8052_field_done(s);
    }
}

void am8052_sync(Am8052State *s)
{
    am8052_catch_up(s);
    am8052_arm_timer(s);
}

static void am8052_timer_expired(void *opaque)
{
    Am8052State *s = opaque;
    int64_t late;

    am8052_catch_up(s);
    late = MIN(s->chip.now_ns - s->deadline_ns, MAX_ROW_WAIT_NS);
    s->rows_wait_until_ns = s->chip.now_ns +
                            MIN(LATENESS_FACTOR * late, MAX_ROW_WAIT_NS);
    am8052_set_guest_awake(s, am8052_guest_is_awake());
    am8052_arm_timer(s);
}

/*
 * Runs just before the main loop releases the big QEMU lock, and so before any
 * processor that it has woken can run.
 */
static void am8052_main_loop_poll(Notifier *notifier, void *data)
{
    Am8052State *s = container_of(notifier, Am8052State, poll_notifier);
    const MainLoopPoll *poll = data;

    if (poll->state != MAIN_LOOP_POLL_FILL || !runstate_is_running()) {
        return;
    }
    /* With icount, this thread's timing must have no effect on the guest. */
    if (!icount_enabled()) {
        am8052_catch_up(s);
    }
    if (!s->guest_awake && am8052_guest_is_awake()) {
        am8052_set_guest_awake(s, true);
        am8052_arm_timer(s);
    }
}

static void am8052_vm_state_changed(void *opaque, bool running, RunState state)
{
    Am8052State *s = opaque;

    if (running) {
        /* A snapshot may have set the clock back. */
        s->rows_wait_until_ns = 0;
        am8052_set_guest_awake(s, true);
        am8052_arm_timer(s);
    } else {
        /* A debugger may now write to rows that the beam has passed. */
        am8052_catch_up(s);
        am8052_push_picture(s);
    }
}

void am8052_clock_init(Am8052State *s)
{
    s->guest_awake = true;
    timer_init_ns(&s->timer, QEMU_CLOCK_VIRTUAL, am8052_timer_expired, s);
    s->poll_notifier.notify = am8052_main_loop_poll;
    main_loop_poll_add_notifier(&s->poll_notifier);
    s->vm_state = qemu_add_vm_change_state_handler(am8052_vm_state_changed, s);
}

void am8052_clock_exit(Am8052State *s)
{
    qemu_del_vm_change_state_handler(s->vm_state);
    main_loop_poll_remove_notifier(&s->poll_notifier);
    timer_del(&s->timer);
}
