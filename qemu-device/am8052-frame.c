/*
 * Am8052 CRT controller: attribute and cursor processing (2.6)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-frame.h"

static bool in_range(uint16_t range, int line)
{
    return line >= FIELD_EX16(range, AM8052_RR, START) &&
           line <= FIELD_EX16(range, AM8052_RR, END);
}

/* The line that the format's numbers refer to. A double row has each twice. */
static int format_line(const Am8052Band *band, Am8052LayerId layer, int line)
{
    uint16_t word = band->format[layer][AM8052_RR_UNDERLINE];

    line += band->first_line[layer];
    if (!(word & AM8052_RR_DOUBLE)) {
        return line;
    }
    if (word & AM8052_RR_DOUBLE_BOTTOM) {
        line += band->row_height;
    }
    return line / 2;
}

static uint16_t add_cursor(uint16_t pins, int shape, bool in_cursor_lines)
{
    if (shape != AM8052_CURSOR_PIN_WHOLE && !in_cursor_lines) {
        return pins;
    }
    switch (shape) {
    case AM8052_CURSOR_UNDERLINE:
        return pins | AM8052_ATTR_UNDERLINE;
    case AM8052_CURSOR_REVERSE:
        return pins ^ AM8052_ATTR_REVERSE;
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
    uint16_t processed = attr & AM8052_ATTR_REDEFINABLE & ~band->redefined;
    uint16_t pins = attr & AM8052_ATTR_PINS & ~processed;
    uint16_t range = format[AM8052_RR_NORMAL];
    uint16_t shapes = band->cursor_shapes;
    uint16_t script = 0;
    Am8052Output out = { .slice = AM8052_SLICE_NONE };

    if (processed & AM8052_ATTR_SUBSCRIPT) {
        range = format[AM8052_RR_SUBSCRIPT];
        script = AM8052_ATTR_SUBSCRIPT;
    } else if (processed & AM8052_ATTR_SUPERSCRIPT) {
        range = format[AM8052_RR_SUPERSCRIPT];
        script = AM8052_ATTR_SUPERSCRIPT;
    }
    if (in_range(range, n)) {
        out.slice = n - FIELD_EX16(range, AM8052_RR, START);
        pins |= script;
    }

    if (band->flags & AM8052_BAND_BLINK_ACTIVE) {
        pins |= processed & AM8052_ATTR_BLINK;
    }
    if (n == FIELD_EX16(format[AM8052_RR_UNDERLINE], AM8052_RR, START)) {
        pins |= processed & AM8052_ATTR_UNDERLINE;
    }
    if (n == FIELD_EX16(format[AM8052_RR_UNDERLINE], AM8052_RR, END)) {
        pins |= processed & AM8052_ATTR_SHIFTED_UNDERLINE;
    }

    if ((attr & AM8052_ATTR_CURSOR) &&
        (band->flags & AM8052_BAND_ATTR_CURSOR_LIT)) {
        pins = add_cursor(pins, FIELD_EX16(shapes, AM8052_MODE2, ATTR_CURSOR),
                          in_range(format[AM8052_RR_CURSOR], n));
        if (!(band->port_enable & AM8052_ENABLE_ACE)) {
            pins &= ~AM8052_PIN_CURSOR;
        }
    }
    if (cell == band->cursor_x && (band->flags & AM8052_BAND_XY_CURSOR_LIT)) {
        /*
         * The XY cursor belongs to the background, so a window's scroll does
         * not move it.
         */
        n = format_line(band, AM8052_BACKGROUND, line);
        pins = add_cursor(pins, FIELD_EX16(shapes, AM8052_MODE2, XY_CURSOR),
                          in_range(format[AM8052_RR_CURSOR], n));
    }

    out.pins = pins & band->port_enable & AM8052_ATTR_PINS;
    if (band->port_enable & AM8052_ENABLE_CPE) {
        out.pins |= pins & AM8052_PIN_CURSOR;
    }
    return out;
}

int am8052_band_run_end(const Am8052Band *band, int cell)
{
    int cursor = band->flags & AM8052_BAND_XY_CURSOR_LIT ? band->cursor_x : -1;
    int end = cell + 1;

    while (cell != cursor && end != cursor && end < AM8052_ROW_CELLS &&
           end != band->window_start && end != band->window_end &&
           band->cells.attr[end] == band->cells.attr[cell]) {
        end++;
    }
    return end;
}

bool am8052_band_cell_is_ordinary(const Am8052Band *band, int cell)
{
    uint16_t by_line = AM8052_ATTR_UNDERLINE | AM8052_ATTR_SHIFTED_UNDERLINE |
                       AM8052_ATTR_SUBSCRIPT | AM8052_ATTR_SUPERSCRIPT;

    if (cell == band->cursor_x && (band->flags & AM8052_BAND_XY_CURSOR_LIT)) {
        return false;
    }
    return !(band->cells.attr[cell] &
             ((by_line & ~band->redefined) | AM8052_ATTR_CURSOR));
}

uint16_t am8052_band_row_attributes(const Am8052Band *band)
{
    const uint16_t *format = band->format[AM8052_BACKGROUND];

    return (FIELD_EX16(format[AM8052_RR_SUPERSCRIPT], AM8052_RR, HIGH) << 6 |
            FIELD_EX16(format[AM8052_RR_SUBSCRIPT], AM8052_RR, HIGH)) &
           band->port_enable;
}

bool am8052_frame_valid(const Am8052Frame *frame)
{
    const Am8052Geometry *geometry = &frame->geometry;
    int line = 0;

    if (geometry->width > AM8052_MAX_WIDTH || geometry->line_repeat > 2 ||
        (geometry->lines && !(geometry->line_repeat && geometry->width)) ||
        am8052_picture_height(geometry) > AM8052_MAX_HEIGHT ||
        geometry->cell_width > AM8052_MAX_CLOCK_DOTS ||
        frame->band_count > geometry->lines) {
        return false;
    }
    for (unsigned i = 0; i < frame->band_count; i++) {
        if (frame->band[i].top != line || !frame->band[i].lines) {
            return false;
        }
        line += frame->band[i].lines;
    }
    return line <= geometry->lines;
}
