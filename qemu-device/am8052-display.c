/*
 * Am8052 board: pictures for QEMU's displays
 *
 * A display polls every 30 ms at best, which would lose every other frame. So
 * while one is polling, each frame that differs is also pushed to it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "trace.h"

#include "am8052-pci.h"

/* A display that has not polled for this long has gone. */
#define WATCHED_MS  (2 * GUI_REFRESH_INTERVAL_IDLE)

/* After a write to the board's memories, more are expected for this long. */
#define CHANGING_MS 1000

static int64_t am8052_real_ms(void)
{
    return qemu_clock_get_ms(QEMU_CLOCK_REALTIME);
}

void am8052_invalidate(void *opaque)
{
    Am8052State *s = opaque;

    s->redraw_pixels = true;
    s->redraw_text = true;
}

/*
 * Frames are drawn from copies of the memories. Once a frame is over, the guest
 * may reuse its glyphs, colours and dots, however late a display asks for it.
 */
void am8052_latch_memories(Am8052State *s)
{
    bool changed = am8052_ram_latch(&s->in_use->vram);

    s->redraw_pixels |= changed;
    if (s->video.pixel_memory) {
        changed |= am8052_ram_latch(&s->in_use->pixels);
    }
    if (changed) {
        s->changing_until_ms = am8052_real_ms() + CHANGING_MS;
    }
    s->frame_latched = true;
}

/* Whether @frame begins with all that has been loaded of @part */
static bool am8052_frame_has(const Am8052Frame *frame, const Am8052Frame *part)
{
    return !memcmp(&frame->geometry, &part->geometry, sizeof(part->geometry)) &&
           frame->band_count >= part->band_count &&
           !memcmp(frame->band, part->band,
                   part->band_count * sizeof(part->band[0]));
}

static bool am8052_frames_equal(const Am8052Frame *a, const Am8052Frame *b)
{
    return a->band_count == b->band_count && am8052_frame_has(a, b);
}

/* Whether neither the next frame nor the lists in memory hold anything new */
static bool am8052_lists_stand_still(Am8052State *s)
{
    const Am8052Frame *frame = am8052_shown_frame(&s->chip);

    return am8052_frame_has(frame, am8052_next_frame(&s->chip)) &&
           am8052_frames_equal(frame, am8052_preview(&s->chip, &s->preview));
}

/* Chooses the frame that a display gets, and the memories to go with it. */
const Am8052Frame *am8052_picture(Am8052State *s)
{
    const Am8052Memories *m = s->in_use;
    bool written = am8052_ram_is_written(&m->vram) ||
                   (s->video.pixel_memory && am8052_ram_is_written(&m->pixels));

    /*
     * A stopped machine loads no more frames. Show the lists as they are in
     * memory, or the guest's last output, such as a panic, would not be seen.
     */
    if (!runstate_is_running()) {
        am8052_latch_memories(s);
        s->frame_zoom = s->monitor.zoom;
        return am8052_preview(&s->chip, &s->preview);
    }
    /* While the lists stand still, a new glyph, colour or dot need not wait. */
    if (!s->frame_latched || (written && am8052_lists_stand_still(s))) {
        am8052_latch_memories(s);
    }
    return am8052_shown_frame(&s->chip);
}

static bool am8052_has_undrawn_pixels(Am8052State *s)
{
    return s->video.pixel_memory &&
           am8052_ram_is_undrawn(&s->in_use->pixels, (Am8052Span) {
               .end = s->video.pixel_memory_size,
           });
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

/* VNC can show no more than the largest raster, so no zoom goes past that. */
static void am8052_resize_surface(Am8052State *s, int width, int height)
{
    int zoom = s->frame_zoom;

    if (width * zoom / 2 > AM8052_MAX_WIDTH ||
        height * zoom / 2 > AM8052_MAX_HEIGHT) {
        zoom = AM8052_NO_ZOOM;
    }
    g_free(s->unzoomed);
    s->unzoomed = zoom == AM8052_NO_ZOOM ? NULL
                                         : g_new0(uint32_t, width * height);
    s->drawn_zoom = s->frame_zoom;
    qemu_console_resize(s->con, width * zoom / 2, height * zoom / 2);
}

/* Lines @first up to @end of the picture have been drawn. */
static void am8052_show_lines(Am8052State *s, int first, int end)
{
    DisplaySurface *surface = qemu_console_surface(s->con);

    trace_am8052_draw(s, first, end - first);
    if (s->unzoomed) {
        am8052_zoom_lines(surface, s->unzoomed, s->drawn.geometry.width, first,
                          end, s->drawn_zoom);
        first = first * s->drawn_zoom / 2;
        end = MIN(DIV_ROUND_UP(end * s->drawn_zoom, 2),
                  surface_height(surface));
    }
    qemu_console_update(s->con, 0, first, surface_width(surface), end - first);
}

static void am8052_draw(Am8052State *s, const Am8052Frame *frame)
{
    bool all = s->redraw_pixels, new_pixels = am8052_has_undrawn_pixels(s);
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
    if (all || s->frame_zoom != s->drawn_zoom ||
        memcmp(geometry, &s->drawn.geometry, sizeof(*geometry))) {
        am8052_resize_surface(s, geometry->width, height);
        s->drawn.geometry = *geometry;
        s->redraw_pixels = false;
        all = true;
    }
    surface = qemu_console_surface(s->con);
    pixels = s->unzoomed ?: surface_data(surface);
    stride = s->unzoomed ? geometry->width
                         : surface_stride(surface) / sizeof(*pixels);

    blank = am8052_bands_end(frame);
    if (blank < height && (all || blank < am8052_bands_end(&s->drawn))) {
        memset(pixels + blank * stride, 0,
               (height - blank) * stride * sizeof(*pixels));
        first = blank;
        end = height;
    }

    for (unsigned i = 0; i < frame->band_count; i++) {
        const Am8052Band *band = &frame->band[i];

        if (all || i >= s->drawn.band_count ||
            memcmp(band, &s->drawn.band[i], sizeof(*band)) ||
            (new_pixels && am8052_ram_is_undrawn(&s->in_use->pixels,
                am8052_video_pixel_span(&s->video, geometry, band)))) {
            am8052_video_draw(&s->video, geometry, band, pixels, stride);
            s->drawn.band[i] = *band;
            first = MIN(first, band->top * geometry->line_repeat);
            end = MAX(end, (band->top + band->lines) * geometry->line_repeat);
        }
    }
    s->drawn.band_count = frame->band_count;
    if (new_pixels) {
        am8052_ram_set_drawn(&s->in_use->pixels);
    }

    if (first < end) {
        am8052_show_lines(s, first, end);
    }
}

static void am8052_push_timer_expired(void *opaque)
{
    Am8052State *s = opaque;

    if ((s->frame_latched && runstate_is_running()) ||
        am8052_read_dirty_logs(s)) {
        am8052_draw(s, am8052_picture(s));
    }
}

static bool am8052_is_watched(Am8052State *s)
{
    return am8052_real_ms() < s->watched_until_ms;
}

/* Whether a display would want each frame that the guest is now drawing */
bool am8052_display_is_waiting(Am8052State *s)
{
    return am8052_is_watched(s) && am8052_real_ms() < s->changing_until_ms;
}

/*
 * Defer to the main loop: SDL must not be called from a processor's thread. A
 * guarded bottom half would refuse the guest's accesses to the registers while
 * am8052_read_dirty_logs() waits, so this uses a timer.
 */
void am8052_push_picture(Am8052State *s)
{
    if (am8052_is_watched(s)) {
        timer_mod(&s->push_timer, 0);
    }
}

void am8052_field_done(Am8052State *s)
{
    s->frame_zoom = s->monitor.zoom;
    if (am8052_is_watched(s) &&
        (s->redraw_pixels || s->frame_zoom != s->drawn_zoom ||
         am8052_has_undrawn_pixels(s) ||
         !am8052_frames_equal(am8052_shown_frame(&s->chip), &s->drawn))) {
        am8052_push_picture(s);
    }
}

static void am8052_polled(void *opaque)
{
    Am8052State *s = opaque;

    trace_am8052_poll(s);
    s->watched_until_ms = am8052_real_ms() + WATCHED_MS;
    if (am8052_read_dirty_logs(s)) {
        am8052_draw(s, am8052_picture(s));
    }
}

AM8052_DEFINE_GFX_UPDATE(am8052_gfx_update, am8052_polled)

static void am8052_text_update(void *opaque, uint32_t *screen)
{
    if (am8052_read_dirty_logs(opaque)) {
        am8052_draw_text(opaque, am8052_picture(opaque), screen);
    }
}

static const GraphicHwOps am8052_display_ops = {
    .invalidate = am8052_invalidate,
    .gfx_update = am8052_gfx_update,
    .text_update = am8052_text_update,
    .ui_info = am8052_ui_info,
};

void am8052_display_init(Am8052State *s)
{
    timer_init_ms(&s->push_timer, QEMU_CLOCK_REALTIME,
                  am8052_push_timer_expired, s);
    s->con = qemu_graphic_console_create(DEVICE(s), 0, &am8052_display_ops, s);
}

void am8052_display_exit(Am8052State *s)
{
    qemu_graphic_console_close(s->con);
    timer_del(&s->push_timer);
    g_clear_pointer(&s->unzoomed, g_free);
}
