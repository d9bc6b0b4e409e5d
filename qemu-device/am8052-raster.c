/*
 * Am8052 CRT controller: raster timing (2.3, 2.10)
 *
 * As vertical blank begins, the chip hands the finished picture over, and reads
 * the Main Definition Block and the first rows of the next (2.1). Each further
 * row is read when the beam has left the row whose buffer it takes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-internal.h"

#define NS_PER_MS       1000000LL

/* Faster rasters are slowed down to this, and slower ones do not run. */
#define MIN_FIELD_NS    NS_PER_MS
#define MAX_FIELD_NS    (60 * 1000 * NS_PER_MS)

/* With MIN_FIELD_NS, this bounds the timers in a second of virtual time. */
#define MIN_TIMER_NS    50000

#define ROW_BUFFERS     3

/* A tick of the 8 MHz chip that the manual's figures are for (5.3) */
#define NS_PER_TICK     125

static bool interlaced(const Am8052Raster *r)
{
    return r->interlace == AM8052_INTERLACE_REPEAT_FIELD ||
           r->interlace == AM8052_INTERLACE_VIDEO;
}

/* Takes the timing registers, which then hold for the whole field. */
static bool latch_timing(Am8052Chip *c)
{
    const uint16_t *reg = c->reg;
    Am8052Raster *r = &c->raster;
    Am8052Geometry *geometry = &am8052_loading_frame(c)->geometry;
    bool proportional = reg[AM8052_MODE1] & AM8052_MODE1_CLK1;
    uint32_t dots = proportional ? c->clocks.clk1_dots : c->clocks.clk2_dots;
    int clocks = reg[AM8052_HDISPLAY] - reg[AM8052_HDELAY];
    int sync = FIELD_EX16(reg[AM8052_VSYNC], AM8052_VSYNC, WIDTH) + 1;
    int first = sync + FIELD_EX16(reg[AM8052_VSYNC], AM8052_VSYNC, DELAY) + 1;
    int lines = sync + reg[AM8052_VACTIVE] + 1 - first;
    int total = sync + reg[AM8052_VTOTAL] + 1;
    int repeat;
    int64_t period;

    r->interlace = FIELD_EX16(reg[AM8052_MODE1], AM8052_MODE1, INTERLACE);
    repeat = r->interlace == AM8052_INTERLACE_REPEAT_FIELD ? 2 : 1;

    if (!c->clocks.dot_khz || !dots || dots > AM8052_MAX_CLOCK_DOTS) {
        am8052_error(c, "no raster: a dot clock of %u kHz, %u dots a clock",
                     c->clocks.dot_khz, dots);
        return false;
    }
    if (clocks <= 0 || reg[AM8052_HDISPLAY] > reg[AM8052_HTOTAL] ||
        lines < repeat || first + lines > total) {
        am8052_error(c, "no raster: needs HSD < HTD <= HTC, VSD < VAL <= VTOT");
        return false;
    }

    period = (reg[AM8052_HTOTAL] + 1) * NS_PER_MS * dots * total /
             c->clocks.dot_khz;
    if (interlaced(r)) {
        period /= 2;    /* the vertical registers count half lines */
    }
    if (period > MAX_FIELD_NS) {
        am8052_error(c, "no raster: a field would take over a minute");
        return false;
    }
    if (period < MIN_FIELD_NS) {
        am8052_error(c, "raster slowed down to 1000 fields a second");
        period = MIN_FIELD_NS;
    }

    lines = MIN(lines, AM8052_MAX_HEIGHT);
    r->period_ns = period;
    r->active_ns = period * first / total;
    r->blank_ns = period * (sync + reg[AM8052_VACTIVE] + 1) / total;
    geometry->width = MIN(clocks * dots, AM8052_MAX_WIDTH);
    geometry->lines = lines / repeat;
    geometry->line_repeat = repeat;
    geometry->cell_width = proportional ? 0 : dots;
    return true;
}

/* Only time adds to the budget, so a guest gains none by restarting fields. */
static uint32_t top_up_budget(Am8052Chip *c, int64_t when_ns)
{
    int64_t most = c->raster.period_ns / AM8052_NS_PER_DMA_WORD;
    int64_t budget = c->loader.budget;

    if (when_ns > c->budget_ns) {
        budget += when_ns / AM8052_NS_PER_DMA_WORD -
                  c->budget_ns / AM8052_NS_PER_DMA_WORD;
    }
    c->budget_ns = when_ns;
    most = most < AM8052_MAX_BUDGET ? most : AM8052_MAX_BUDGET;
    return budget < most ? budget : most;
}

/* At @when_ns, begins to load the field whose vertical sync is at @start_ns. */
static void start_field(Am8052Chip *c, int64_t when_ns, int64_t start_ns)
{
    Am8052Raster *r = &c->raster;

    am8052_loading_frame(c)->band_count = 0;
    if (!latch_timing(c)) {
        am8052_raster_stop(c);
        return;
    }
    r->running = true;
    r->in_blank = false;
    r->start_ns = start_ns;

    am8052_loader_start(c, top_up_budget(c, when_ns));
    if (!c->loader.running) {
        return;
    }
    if (r->odd_field) {
        am8052_load_main_block(c);
    } else {
        am8052_scroll_frame(c);
    }
    am8052_load_first_blocks(c);
}

static void enter_blank(Am8052Chip *c)
{
    Am8052Raster *r = &c->raster;

    r->in_blank = true;
    c->loader.running = false;
    c->shown = !c->shown;

    r->odd_field = interlaced(r) && !r->odd_field;
    if (!r->odd_field) {
        c->frames++;
        c->frame_ticks = c->loader.ticks;
        c->loader.ticks = 0;
    }
}

/* When the beam reaches a line of the picture */
static int64_t line_time(const Am8052Chip *c, int line)
{
    const Am8052Raster *r = &c->raster;
    int lines = am8052_next_frame(c)->geometry.lines;

    line = line < 0 ? 0 : MIN(line, lines);
    return r->start_ns + r->active_ns +
           (r->blank_ns - r->active_ns) * line / lines;
}

static int64_t next_event(const Am8052Chip *c)
{
    const Am8052Raster *r = &c->raster;

    if (!c->loader.running) {
        return r->start_ns + r->blank_ns;
    }
    /*
     * The chip has three row buffers. So it reads row n when the beam reaches
     * row n - 2, which frees the buffer of row n - 3 (2.1).
     */
    return c->loader.row < ROW_BUFFERS ? c->now_ns
                                       : line_time(c, c->loader.top[0]);
}

/* Returns whether the guest can have been waiting for the event. */
static bool run_event(Am8052Chip *c, int64_t due_ns)
{
    int vertint = FIELD_EX16(c->reg[AM8052_HSYNC], AM8052_HSYNC, VERTINT);
    bool vertical_event;

    if (c->raster.in_blank) {
        start_field(c, due_ns, c->raster.start_ns + c->raster.period_ns);
        return true;
    }
    if (c->loader.running) {
        int row = c->loader.row;

        am8052_load_row(c);
        vertical_event = c->loader.row != row && c->loader.row == vertint;
    } else {
        enter_blank(c);
        vertical_event = !vertint;
    }
    if (vertical_event) {
        am8052_raise(c, AM8052_MODE2_IPV);
    }
    return vertical_event && (c->reg[AM8052_MODE2] & AM8052_MODE2_IEV);
}

/* Returns whether it stopped because the end of the field is due. */
static bool advance(Am8052Chip *c, int64_t now_ns, bool may_end_field)
{
    Am8052Raster *r = &c->raster;

    c->now_ns = now_ns;
    while (r->running) {
        int64_t due = next_event(c);

        if (due > now_ns) {
            break;
        }
        if (!may_end_field && !c->loader.running && !r->in_blank) {
            return true;
        }
        /*
         * When the host is late the raster waits for it. Catching up would
         * take away the time that the guest has to answer an interrupt.
         */
        if (run_event(c, due) && now_ns - due > r->period_ns / 4) {
            r->start_ns += now_ns - due;
        }
    }
    return false;
}

void am8052_advance(Am8052Chip *c, int64_t now_ns)
{
    advance(c, now_ns, true);
}

bool am8052_advance_in_field(Am8052Chip *c, int64_t now_ns)
{
    return advance(c, now_ns, false);
}

int64_t am8052_field_end(const Am8052Chip *c)
{
    return c->raster.running ? c->raster.start_ns + c->raster.blank_ns
                             : AM8052_NEVER;
}

int64_t am8052_since_blank(const Am8052Chip *c)
{
    if (!c->raster.running) {
        return 0;
    }
    return MAX(c->now_ns - (am8052_field_end(c) - c->raster.period_ns), 0);
}

int64_t am8052_deadline(const Am8052Chip *c)
{
    int64_t due;

    if (!c->raster.running) {
        return AM8052_NEVER;
    }
    /* Rows can be one line high, so keep their timers MIN_TIMER_NS apart. */
    due = MAX(next_event(c), c->now_ns + MIN_TIMER_NS);
    return MIN(due, am8052_field_end(c));
}

uint64_t am8052_bus_load(const Am8052Chip *c)
{
    const Am8052Raster *r = &c->raster;
    int64_t frame_ns = r->period_ns;

    if (!r->running) {
        return 0;
    }
    if (interlaced(r)) {
        frame_ns *= 2;
    }
    return (1000ULL * NS_PER_TICK * c->frame_ticks + frame_ns / 2) / frame_ns;
}

void am8052_raster_start(Am8052Chip *c)
{
    start_field(c, c->now_ns, c->now_ns);
    am8052_advance(c, c->now_ns);
}

/* The picture goes blank but keeps its size. */
void am8052_raster_stop(Am8052Chip *c)
{
    memset(&c->raster, 0, sizeof(c->raster));
    memset(&c->scroll, 0, sizeof(c->scroll));
    c->loader.running = false;
    c->loader.ticks = 0;
    c->frame[0].band_count = 0;
    c->frame[1].band_count = 0;
}

bool am8052_raster_valid(const Am8052Chip *c)
{
    const Am8052Raster *r = &c->raster;
    const Am8052Loader *loader = &c->loader;
    const Am8052Frame *frame = am8052_next_frame(c);
    int drawn = 0;

    if (c->now_ns < 0 || c->now_ns > INT64_MAX / 2) {
        return false;
    }
    if (!r->running) {
        return !loader->running;
    }
    if (r->start_ns < 0 || r->start_ns > INT64_MAX / 2 ||
        r->period_ns < MIN_FIELD_NS || r->period_ns > MAX_FIELD_NS ||
        r->active_ns < 0 || r->blank_ns < r->active_ns ||
        r->blank_ns > r->period_ns) {
        return false;
    }
    if (!loader->running) {
        return true;
    }

    /* The next row must begin where the bands end. */
    if (frame->band_count) {
        const Am8052Band *last = &frame->band[frame->band_count - 1];

        drawn = last->top + last->lines;
    }
    return !r->in_blank && frame->geometry.lines &&
           loader->top[2] >= 0 && loader->top[2] <= 2 * AM8052_MAX_HEIGHT &&
           loader->row <= loader->top[2] + 1 && (loader->row || !drawn) &&
           drawn == MIN(loader->top[2], frame->geometry.lines);
}
