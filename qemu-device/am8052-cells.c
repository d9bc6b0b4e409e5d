/*
 * Am8052 board: the screen as Unicode and true colours, for a text viewer
 *
 * The chip knows only codes. The guest's driver says in video RAM which
 * character each glyph is. Documentation/board.rst has the format of those
 * names, and Documentation/device.rst that of the property.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bswap.h"

#include "am8052-pci.h"

/* The words of a glyph's name */
enum { NAME_CHARACTER, NAME_MARK_1, NAME_MARK_2, NAME_FLAGS, NAME_WORDS };

static uint32_t name_word(const Am8052State *s, int glyph, int word)
{
    return ldl_le_p(s->video.vram + AM8052_VRAM_NAMES +
                    4 * (glyph * NAME_WORDS + word));
}

static void put_character(GString *out, const Am8052State *s, int glyph)
{
    uint8_t code = s->video.vram[AM8052_VRAM_TEXT_CODES + glyph] ?: glyph;

    if (!name_word(s, glyph, NAME_CHARACTER)) {
        g_string_append_printf(out, " c%x", code);
        return;
    }
    g_string_append_printf(out, " u%x", name_word(s, glyph, NAME_CHARACTER));
    for (int i = NAME_MARK_1; i <= NAME_MARK_2 && name_word(s, glyph, i); i++) {
        g_string_append_printf(out, "+%x", name_word(s, glyph, i));
    }
}

static void put_row(GString *out, const Am8052State *s,
                    const Am8052Frame *frame, const Am8052Band *band)
{
    uint16_t attributes = am8052_band_row_attributes(band);
    int end = am8052_video_columns(&s->video, &frame->geometry, band);
    /* A dummy cell only shifts the row sideways. */
    int first = !!FIELD_EX16(attributes, AM8052_ROW, DUMMY_WIDTH);
    Am8052Ink last = { .foreground = -1 };
    uint32_t last_flags = 0;

    g_string_append(out, attributes & AM8052_ROW_DOUBLE_WIDTH ? " r2" : " r1");
    for (int x = first; x < MIN(end, AM8052_ROW_CELLS); x++) {
        Am8052Ink ink = am8052_steady_ink(s, band, x);
        int glyph = ink.bank * 256 + band->cells.code[x];
        uint32_t flags;

        if ((band->flags & AM8052_BAND_HAS_CURSOR) && band->cursor_x == x) {
            g_string_append(out, " _");
        }
        if (ink.pixels) {
            g_string_append(out, " p");
            continue;
        }
        flags = name_word(s, glyph, NAME_FLAGS);
        if (ink.foreground != last.foreground ||
            ink.background != last.background || flags != last_flags) {
            g_string_append_printf(out, " s%06x+%06x+%x", ink.foreground,
                                   ink.background, flags);
        }
        last = ink;
        last_flags = flags;
        put_character(out, s, glyph);
    }
}

char *am8052_get_screen_text(Object *object, Error **errp)
{
    Am8052State *s = AM8052(object);
    GString *out = g_string_new("");
    const Am8052Frame *frame;

    if (!DEVICE(s)->realized || !am8052_read_dirty_logs(s)) {
        return g_string_free(out, false);
    }
    frame = am8052_picture(s);
    g_string_append_printf(out, "d%x+%x", frame->geometry.width,
                           am8052_picture_height(&frame->geometry));
    for (unsigned i = 0; i < frame->band_count; i++) {
        if (am8052_band_is_text_row(&frame->band[i])) {
            put_row(out, s, frame, &frame->band[i]);
        }
    }
    return g_string_free(out, false);
}
