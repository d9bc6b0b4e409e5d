/*
 * Am8052 board: enlarging the picture
 *
 * The zoom counts halves. If it is odd, each pair of dots has a pixel between
 * them that is half of each, so that all strokes keep the same weight.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-pci.h"

#define MAX_ZOOM    16

bool am8052_zoom_valid(uint32_t zoom)
{
    return zoom >= AM8052_NO_ZOOM && zoom <= MAX_ZOOM;
}

static uint32_t mix(uint32_t a, uint32_t b)
{
    return (a & b) + (((a ^ b) & 0xfefefe) >> 1);
}

static inline void widen(uint32_t *out, const uint32_t *in, int width, int zoom)
{
    for (int x = 0; x < width; x++) {
        if (x & zoom & 1) {
            *out++ = mix(in[x - 1], in[x]);
        }
        for (int i = 0; i < zoom / 2; i++) {
            *out++ = in[x];
        }
    }
}

/* With a constant zoom the compiler unrolls the loops. */
static void widen_line(uint32_t *out, const uint32_t *in, int width, int zoom)
{
    if (zoom == 3) {
        widen(out, in, width, 3);
    } else if (zoom == 4) {
        widen(out, in, width, 4);
    } else {
        widen(out, in, width, zoom);
    }
}

/* Enlarges lines @first up to @end of @picture, which is @width dots wide. */
void am8052_zoom_lines(DisplaySurface *surface, const uint32_t *picture,
                       int width, int first, int end, int zoom)
{
    int stride = surface_stride(surface) / sizeof(*picture);

    for (int y = first; y < end; y++) {
        uint32_t *out = surface_data(surface);

        out += DIV_ROUND_UP(y * zoom, 2) * stride;
        widen_line(out, picture + y * width, width, zoom);
        for (int i = 1; i < zoom / 2; i++) {
            memcpy(out + i * stride, out, surface_stride(surface));
        }
    }
    if (zoom & 1) {
        int last = MIN(end * zoom / 2, surface_height(surface) - 2);

        for (int y = first / 2 * zoom + zoom / 2; y <= last; y += zoom) {
            uint32_t *out = (uint32_t *)surface_data(surface) + y * stride;

            for (int x = 0; x < stride; x++) {
                out[x] = mix(out[x - stride], out[x + stride]);
            }
        }
    }
}
