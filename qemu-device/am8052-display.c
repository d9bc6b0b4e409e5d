/*
 * Am8052 board: pixels for a QEMU display
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "trace.h"

#include "am8052-pci.h"

void am8052_invalidate(void *opaque)
{
    Am8052State *s = opaque;

    s->redraw_pixels = true;
    s->redraw_text = true;
}

static bool am8052_vram_changed(Am8052State *s)
{
    g_autofree DirtyBitmapSnapshot *snap =
        memory_region_snapshot_and_clear_dirty(&s->vram, 0, AM8052_VRAM_USED,
                                               DIRTY_MEMORY_VGA);

    return memory_region_snapshot_get_dirty(&s->vram, snap, 0,
                                            AM8052_VRAM_USED);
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

static void am8052_gfx_update(void *opaque)
{
    Am8052State *s = opaque;
    /* First, because the lock can be dropped while the dirty log is read. */
    bool all = am8052_vram_changed(s) || s->redraw_pixels;
    const Am8052Frame *frame = am8052_shown_frame(&s->chip);
    const Am8052Geometry *geometry = &frame->geometry;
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
        dpy_gfx_update(s->con, 0, first, geometry->width, end - first);
    }
}

const GraphicHwOps am8052_display_ops = {
    .invalidate = am8052_invalidate,
    .gfx_update = am8052_gfx_update,
    .text_update = am8052_text_update,
};
