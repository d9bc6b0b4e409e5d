/*
 * Am8052 board: pictures for QEMU's displays
 *
 * A display polls every 30 ms at best, which would lose every other frame. So
 * while one is polling, each frame that differs is also pushed to it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/main-loop.h"
#include "trace.h"

#include "am8052-pci.h"

/* A display that has not polled for this long has gone. */
#define WATCHED_MS  (2 * GUI_REFRESH_INTERVAL_IDLE)

void am8052_invalidate(void *opaque)
{
    Am8052State *s = opaque;

    s->redraw_pixels = true;
    s->redraw_text = true;
}

static bool am8052_vram_differs(Am8052State *s)
{
    return memcmp(s->frame_vram, memory_region_get_ram_ptr(&s->vram),
                  AM8052_VRAM_USED);
}

/*
 * Frames are drawn from a copy of video RAM. Once a frame is over, the guest
 * may reuse its glyphs and colours, however late a display asks for it.
 */
void am8052_latch_vram(Am8052State *s)
{
    if (am8052_vram_differs(s)) {
        memcpy(s->frame_vram, memory_region_get_ram_ptr(&s->vram),
               AM8052_VRAM_USED);
        s->redraw_pixels = true;
    }
    s->vram_may_differ = s->guest_awake;
}

static bool am8052_frames_equal(const Am8052Frame *a, const Am8052Frame *b)
{
    return !memcmp(&a->geometry, &b->geometry, sizeof(a->geometry)) &&
           a->band_count == b->band_count &&
           !memcmp(a->band, b->band, a->band_count * sizeof(a->band[0]));
}

/* Chooses the frame that a display gets, and video RAM to go with it. */
static const Am8052Frame *am8052_picture(Am8052State *s)
{
    const Am8052Frame *frame = am8052_shown_frame(&s->chip);

    /* No more frames will come, and the last thing written may be a panic. */
    if (!runstate_is_running()) {
        am8052_latch_vram(s);
        return am8052_preview(&s->chip, &s->preview);
    }
    /* While the text stands still, a new glyph or colour need not wait. */
    if (s->vram_may_differ && am8052_vram_differs(s) &&
        am8052_frames_equal(frame, am8052_preview(&s->chip, &s->preview))) {
        am8052_latch_vram(s);
    }
    return frame;
}

/* The first picture line below a frame's bands */
static int am8052_bands_end(const Am8052Frame *frame)
{
    const Am8052Band *last;

    if (!frame->band_count) {
        return 0;
    }
    last = &frame->band[frame->band_count - 1];
    return (last->top + last->lines) * frame->geometry.line_repeat;
}

static void am8052_draw(Am8052State *s, const Am8052Frame *frame)
{
    bool all = s->redraw_pixels;
    /* A chip that has never run has no size, and blanks what was there. */
    const Am8052Geometry *geometry = frame->geometry.lines ? &frame->geometry
                                                           : &s->drawn.geometry;
    int height = am8052_picture_height(geometry);
    int first = height, end = 0, blank;
    DisplaySurface *surface;
    uint32_t *pixels;
    int stride;

    if (!height) {
        return;
    }
    if (all || memcmp(geometry, &s->drawn.geometry, sizeof(*geometry))) {
        qemu_console_resize(s->con, geometry->width, height);
        s->drawn.geometry = *geometry;
        s->redraw_pixels = false;
        all = true;
    }
    surface = qemu_console_surface(s->con);
    pixels = surface_data(surface);
    stride = surface_stride(surface) / sizeof(*pixels);

    blank = am8052_bands_end(frame);
    if (blank < height && (all || blank < am8052_bands_end(&s->drawn))) {
        memset(pixels + blank * stride, 0,
               (height - blank) * surface_stride(surface));
        first = blank;
        end = height;
    }

    for (int i = 0; i < frame->band_count; i++) {
        const Am8052Band *band = &frame->band[i];

        if (all || i >= s->drawn.band_count ||
            memcmp(band, &s->drawn.band[i], sizeof(*band))) {
            am8052_video_draw(&s->video, geometry, band, pixels, stride);
            s->drawn.band[i] = *band;
            first = MIN(first, band->top * geometry->line_repeat);
            end = MAX(end, (band->top + band->lines) * geometry->line_repeat);
        }
    }
    s->drawn.band_count = frame->band_count;

    if (first < end) {
        trace_am8052_draw(s, first, end - first);
        qemu_console_update(s->con, 0, first, geometry->width, end - first);
    }
}

static void am8052_push_bh(void *opaque)
{
    Am8052State *s = opaque;

    am8052_draw(s, am8052_picture(s));
}

/* Defer to the main loop: SDL must not be called from a processor's thread. */
void am8052_push_picture(Am8052State *s)
{
    if (qemu_clock_get_ms(QEMU_CLOCK_REALTIME) < s->watched_until_ms) {
        qemu_bh_schedule(s->push_bh);
    }
}

/*
 * Vertical blank has begun. The guest has not seen that yet, so it has not
 * reused the finished frame's glyphs and colours: copy video RAM now.
 */
void am8052_field_done(Am8052State *s)
{
    if (s->vram_may_differ) {
        am8052_latch_vram(s);
    }
    if (s->redraw_pixels ||
        !am8052_frames_equal(am8052_shown_frame(&s->chip), &s->drawn)) {
        am8052_push_picture(s);
    }
}

static void am8052_polled(void *opaque)
{
    Am8052State *s = opaque;

    trace_am8052_poll(s);
    s->watched_until_ms = qemu_clock_get_ms(QEMU_CLOCK_REALTIME) + WATCHED_MS;
    am8052_draw(s, am8052_picture(s));
}

AM8052_DEFINE_GFX_UPDATE(am8052_gfx_update, am8052_polled)

static void am8052_text_update(void *opaque, uint32_t *screen)
{
    am8052_draw_text(opaque, am8052_picture(opaque), screen);
}

static const GraphicHwOps am8052_display_ops = {
    .invalidate = am8052_invalidate,
    .gfx_update = am8052_gfx_update,
    .text_update = am8052_text_update,
};

void am8052_display_init(Am8052State *s)
{
    s->push_bh = qemu_bh_new(am8052_push_bh, s);
    s->con = qemu_graphic_console_create(DEVICE(s), 0, &am8052_display_ops, s);
}

void am8052_display_exit(Am8052State *s)
{
    qemu_graphic_console_close(s->con);
    qemu_bh_delete(s->push_bh);
}
