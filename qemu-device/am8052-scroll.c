/*
 * Am8052 CRT controller: smooth scroll (2.8)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-internal.h"

/* Frames for a line at the slowest rate */
#define LONGEST_WAIT    8

static int scrolled_row_height(const Am8052Chip *c)
{
    return am8052_row_height(c, c->loader.main[AM8052_MD_HEIGHT]);
}

static Am8052LayerId scrolled_layer(const Am8052Chip *c)
{
    return c->scroll.windows ? AM8052_WINDOW : AM8052_BACKGROUND;
}

static Am8052TopPointer *scrolled_pointer(Am8052Chip *c)
{
    return &c->top[scrolled_layer(c)];
}

/* Takes SSE, SUD and SWB. Returns whether the same scroll goes on. */
static bool scan_control(Am8052Chip *c)
{
    uint16_t control = c->loader.main[AM8052_MD_CONTROL];
    Am8052Scroll *s = &c->scroll;
    bool active = control & AM8052_MD_SCROLL_ENABLE;
    bool up = control & AM8052_MD_SCROLL_UP;
    bool windows = control & AM8052_MD_SCROLL_WINDOWS;

    if (active && s->active && up == s->up && windows == s->windows) {
        return true;
    }
    if (active) {
        am8052_event(c, AM8052_EVENT_SCROLL, "SSE is set: the %s to scroll %s",
                     windows ? "windows begin" : "background begins",
                     up ? "up" : "down");
    } else if (s->active) {
        am8052_event(c, AM8052_EVENT_SCROLL, "SSE is clear: the scroll ends");
    }
    *s = (Am8052Scroll) {
        .active = active,
        .up = up,
        .windows = windows,
        .awaiting_row = active && !up,
        /* A slow scroll moves a line first, and then waits (3.6). */
        .frames_waited = LONGEST_WAIT,
    };
    return false;
}

static int lines_this_frame(Am8052Chip *c)
{
    uint16_t control = c->loader.main[AM8052_MD_CONTROL];
    int rate = FIELD_EX16(control, AM8052_MD, SCROLL_RATE) + 1;

    if (!(control & AM8052_MD_SCROLL_SLOW)) {
        return rate;
    }
    if (++c->scroll.frames_waited < rate) {
        return 0;
    }
    c->scroll.frames_waited = 0;
    return 1;
}

/*
 * A whole row has scrolled by, and the text has moved @excess lines into the
 * next. The chip takes the soft pointer. If the CPU has not written that in
 * time, the same row scrolls again.
 */
static void relink(Am8052Chip *c, int excess)
{
    Am8052TopPointer *top = scrolled_pointer(c);
    Am8052Scroll *s = &c->scroll;

    if (top->armed) {
        memcpy(top->hard, top->soft, sizeof(top->hard));
        top->armed = false;
        am8052_event(c, AM8052_EVENT_RELINK,
                     "%s takes 0x%06x from its soft pointer",
                     am8052_top_name(scrolled_layer(c)),
                     am8052_address(c, top->hard));
        if (!s->windows) {
            am8052_load_main_block(c);
        }
    } else {
        am8052_event(c, AM8052_EVENT_SCROLL,
                     "a row has gone by, but no soft pointer was written");
    }
    s->awaiting_row = false;

    if (scan_control(c)) {
        int height = scrolled_row_height(c);

        /* At most one relink a frame, even if a step exceeds the row height */
        s->offset = s->up ? MIN(excess, height - 1)
                          : height - MIN(excess, height);
    }
    am8052_raise(c, AM8052_MODE2_IPS);
}

/* Reads the Main Definition Block, and moves the text for a new frame. */
void am8052_scroll_frame(Am8052Chip *c)
{
    Am8052Scroll *s = &c->scroll;
    int lines, height;

    if (!am8052_load_main_block(c)) {
        return;
    }

    if (!s->active) {
        /* The first frame is unscrolled. A scroll down interrupts later. */
        scan_control(c);
        if (s->active && s->up) {
            am8052_raise(c, AM8052_MODE2_IPS);
        }
        return;
    }
    if (s->awaiting_row && !scrolled_pointer(c)->armed) {
        if (!scan_control(c)) {
            am8052_raise(c, AM8052_MODE2_IPS);
        }
        return;
    }

    lines = lines_this_frame(c);
    height = scrolled_row_height(c);
    if (s->up && s->offset + lines >= height) {
        relink(c, s->offset + lines - height);
    } else if (!s->up && lines > s->offset) {
        relink(c, lines - s->offset);
    } else {
        s->offset += s->up ? lines : -lines;
    }
}
