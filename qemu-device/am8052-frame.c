/*
 * Am8052 CRT controller: attribute and cursor processing (2.6)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "am8052-frame.h"

static bool in_range(uint16_t range, int line)
{
    return line >= RR_START(range) && line <= RR_END(range);
}

/* The line that the format's numbers refer to. A double row has each twice. */
static int format_line(const Am8052Band *band, Am8052LayerId layer, int line)
{
    uint16_t word = band->format[layer][RR_UNDERLINE];

    line += band->first_line[layer];
    if (!(word & RR_DOUBLE)) {
        return line;
    }
    return (word & RR_DOUBLE_BOTTOM ? line + band->row_height : line) / 2;
}

static uint16_t add_cursor(uint16_t pins, int shape, bool in_cursor_lines)
{
    if (shape != CURSOR_PIN_WHOLE && !in_cursor_lines) {
        return pins;
    }
    switch (shape) {
    case CURSOR_UNDERLINE:
        return pins | ATTR_UNDERLINE;
    case CURSOR_REVERSE:
        return pins ^ ATTR_REVERSE;
    default:
        return pins | AM8052_PIN_CURSOR;
    }
}

Am8052Output am8052_band_output(const Am8052Band *band, int cell, int line)
{
    Am8052LayerId layer = am8052_band_layer(band, cell);
    const uint16_t *format = band->format[layer];
    int n = format_line(band, layer, line);
    uint16_t attr = band->cells.attr[cell];
    uint16_t processed = attr & ATTR_REDEFINABLE & ~band->redefined;
    uint16_t pins = attr & ATTR_PINS & ~processed;
    uint16_t range = format[RR_NORMAL];
    uint16_t script = 0;
    Am8052Output out = { .slice = AM8052_SLICE_NONE };

    if (processed & ATTR_SUBSCRIPT) {
        range = format[RR_SUBSCRIPT];
        script = ATTR_SUBSCRIPT;
    } else if (processed & ATTR_SUPERSCRIPT) {
        range = format[RR_SUPERSCRIPT];
        script = ATTR_SUPERSCRIPT;
    }
    if (in_range(range, n)) {
        out.slice = n - RR_START(range);
        pins |= script;
    }

    if (band->flags & BAND_BLINK_ACTIVE) {
        pins |= processed & ATTR_BLINK;
    }
    if (n == RR_START(format[RR_UNDERLINE])) {
        pins |= processed & ATTR_UNDERLINE;
    }
    if (n == RR_END(format[RR_UNDERLINE])) {
        pins |= processed & ATTR_SHIFTED_UNDERLINE;
    }

    if ((attr & ATTR_CURSOR) && (band->flags & BAND_ATTR_CURSOR_LIT)) {
        pins = add_cursor(pins, MODE2_ATTR_CURSOR(band->cursor_shapes),
                          in_range(format[RR_CURSOR], n));
        if (!(band->port_enable & ENABLE_ACE)) {
            pins &= ~AM8052_PIN_CURSOR;
        }
    }
    if (cell == band->cursor_x && (band->flags & BAND_XY_CURSOR_LIT)) {
        /* It stays with the background's row while a window scrolls. */
        n = format_line(band, AM8052_BACKGROUND, line);
        pins = add_cursor(pins, MODE2_XY_CURSOR(band->cursor_shapes),
                          in_range(format[RR_CURSOR], n));
    }

    out.pins = pins & band->port_enable & ATTR_PINS;
    if (band->port_enable & ENABLE_CPE) {
        out.pins |= pins & AM8052_PIN_CURSOR;
    }
    return out;
}

int am8052_band_run_end(const Am8052Band *band, int cell)
{
    int cursor = band->flags & BAND_XY_CURSOR_LIT ? band->cursor_x : -1;
    int end = cell + 1;

    while (cell != cursor && end != cursor && end < AM8052_ROW_CELLS &&
           end != band->window_start && end != band->window_end &&
           band->cells.attr[end] == band->cells.attr[cell]) {
        end++;
    }
    return end;
}

uint16_t am8052_band_row_attributes(const Am8052Band *band)
{
    const uint16_t *format = band->format[AM8052_BACKGROUND];

    return (RR_HIGH(format[RR_SUPERSCRIPT]) << 6 |
            RR_HIGH(format[RR_SUBSCRIPT])) & band->port_enable;
}

bool am8052_frame_valid(const Am8052Frame *frame)
{
    const Am8052Geometry *geometry = &frame->geometry;
    int line = 0;

    if (geometry->width > AM8052_MAX_WIDTH || geometry->line_repeat > 2 ||
        (geometry->lines && !(geometry->line_repeat && geometry->width)) ||
        am8052_picture_height(geometry) > AM8052_MAX_HEIGHT ||
        geometry->cell_width > AM8052_MAX_CLOCK_DOTS ||
        frame->band_count < 0 || frame->band_count > geometry->lines) {
        return false;
    }
    for (int i = 0; i < frame->band_count; i++) {
        if (frame->band[i].top != line || !frame->band[i].lines) {
            return false;
        }
        line += frame->band[i].lines;
    }
    return line <= geometry->lines;
}
