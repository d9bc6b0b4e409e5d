/*
 * Windows (2.5, 3.4)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rig.h"

#define FORMAT put_format(HEIGHT, 0)

/* Every row is the same, with segment boundaries at columns 2 and 6. */
static uint32_t background(void)
{
    return ROW(FORMAT, { "01" }, { "23" }, { "45" }, { "6789" });
}

static void show_windows(uint32_t first_window)
{
    write_pointer_register(R_TOW, first_window);
    show(background(), 0);
}

TEST(a_window_covers_its_rows_and_columns_inclusive)
{
    rig_reset();
    show_windows(put_window(CHAIN(ROW(FORMAT, { "abcdefgh" }),
                                  ROW(0, { "i" }, { "j" })), 0, 1, 2, 2, 5));
    assert_str(row_text(0), "0123456789");
    assert_str(row_text(1), "01abcd6789");
    assert_str(row_text(2), "01ij..6789");
    assert_str(row_text(3), "0123456789");
    assert_eq(rig.errors, 0);

    write_pointer_register(R_TOW, 0);
    frame_after_next();
    assert_str(row_text(1), "0123456789");
}

TEST(any_number_of_windows)
{
    uint32_t next = 0, row;

    rig_reset();
    set_raster(COLUMNS, 255);
    row = ROW(put_format(1, 0), { "W" });
    for (int top = 252; top >= 0; top -= 3) {
        next = put_window(row, next, top, top, 0, 0);
    }
    write_pointer_register(R_TOW, next);
    show(ROW(put_format(1, 0), { "b" }, { "g" }), 0);
    for (int line = 0; line < 255; line++) {
        assert_str(codes_at(line, 2), line % 3 ? "bg" : "Wg");
    }
    assert_eq(rig.errors, 0);
}

TEST(a_window_can_lie_over_the_fill_or_the_whole_screen)
{
    rig_reset();
    write_pointer_register(R_TOW, put_window(ROW(FORMAT, { "win" }), 0,
                                             0, 0, 6, 8));
    show(ROW(FORMAT, { "ab" }), 0);
    assert_str(row_text(0), "ab....win.");

    rig_reset();
    show_windows(put_window(ROW(FORMAT, { "all" }), 0, 0, 255, 0, 255));
    assert_str(row_text(0), "all.......");
    assert_str(row_text(5), "all.......");
    assert_eq(rig.errors, 0);
}

/* The visible count places the window; the covered strings are not read. */
TEST(covered_segments_are_skipped)
{
    rig_reset();
    rig.memory_end = 0x10000;
    write_pointer_register(R_TOW, put_window(ROW(FORMAT, { "abcd" }), 0,
                                             0, 255, 2, 5));
    show(ROW(FORMAT, { "01" }, { .chars = 0x20000, .visible = 4, .hidden = 9 },
             { "6789" }), 0);
    assert_str(row_text(0), "01abcd6789");
    assert_eq(rig.errors, 0);
}

TEST(an_unaligned_window_keeps_its_columns_and_is_reported)
{
    rig_reset();
    show_windows(put_window(ROW(FORMAT, { "abcd" }), 0, 1, 1, 3, 6));
    assert_str(row_text(1), "012abcd789");
    assert_error("a segment crosses an edge of the window at 0x");
}

TEST(a_window_has_its_own_format_but_the_height_of_the_background)
{
    uint32_t format;

    rig_reset();
    format = WORDS(FIELDS(2, 4, 9), 0, 0, 0, 0);
    show_windows(put_window(CHAIN(ROW(format, { "a" }), ROW(0, { "b" })), 0,
                            1, 2, 2, 5));
    assert_str(codes_at(19, 3), "01a");
    assert_str(codes_at(20, 3), "01b");
    assert_eq(output_at(1, 26).slice, 6);
    assert_eq(output_at(2, 26).slice, 2);
    assert_eq(output_at(6, 26).slice, 6);
}

TEST(latched_attributes_carry_into_and_out_of_a_window)
{
    rig_reset();
    write_register(R_FLAG, 0xff00 | '*');
    write_pointer_register(R_TOW,
        put_window(ROW(FORMAT, { "ab*d", .attrs = WORDS(LATCHED | HIGHLIGHT) }),
                   0, 1, 1, 2, 5));
    show(CHAIN(ROW(FORMAT, { "*", .attrs = WORDS(LATCHED) }),
               ROW(0, { "0*", .attrs = WORDS(LATCHED | REVERSE) },
                   { "**45", .attrs = WORDS(LATCHED, LATCHED) }, { "6789" })),
         0);
    assert_str(pin_across(10, REVERSE), "-###------");
    assert_str(pin_across(10, HIGHLIGHT), "----######");
}

TEST(fat_gives_a_window_an_attribute_for_its_fill)
{
    uint32_t main;

    rig_reset();
    write_register(R_FLAG, 0);
    write_pointer_register(R_TOW,
        put_window(ROW(FORMAT, { "a", .attrs = WORDS(0, LATCHED | REVERSE) }),
                   0, 0, 0, 2, 5));
    main = show(ROW(FORMAT, { "01", .attrs = 0x8000 }, { .visible = 4 },
                    { "6789", .attrs = WORDS(LATCHED, 0, 0, 0, 0) }), 0);
    poke(main + 6, 0x100 | '_');
    frame_after_next();
    assert_str(row_text(0), "01a___6789");
    assert_str(pin_across(0, REVERSE), "---###----");
}

/* The firmware has one. */
TEST(a_window_that_links_to_itself_shows_once)
{
    uint32_t window;

    rig_reset();
    window = put_window(ROW(FORMAT, { "abcd" }), 0, 1, 1, 2, 5);
    poke_pointer(window + 4, window);
    show_windows(window);
    assert_str(row_text(1), "01abcd6789");
    assert_str(row_text(2), "0123456789");
    assert_eq(rig.errors, 0);
}

TEST(windows_need_two_rows_between_them)
{
    for (int top = 0; top <= 4; top++) {
        uint32_t row;

        rig_reset();
        row = ROW(FORMAT, { "abcd" });
        show_windows(put_window(row, put_window(row, 0, top, 5, 2, 5),
                                1, 1, 2, 5));
        assert_eq(rig.errors > 0, top < 4);
        assert_str(row_text(5), top < 2 ? "0123456789" : "01abcd6789");
    }
}

/*
 * Appendix D: 25 rows, and a message window on row 24. The termination window
 * after it is on row 24 at first, and on row 26 once the message is shown.
 */
TEST(the_windows_that_end_amds_lists_are_no_mistake)
{
    for (int i = 0; i < 4; i++) {
        int last = i & 1 ? 26 : 24;
        uint32_t end;

        rig_reset();
        set_raster(COLUMNS, 25 * HEIGHT);
        end = put_window(ROW(0, { .visible = 1 }), 0, last, last, 0, 131);
        poke_pointer(end + 4, end);
        write_pointer_register(R_TOW, put_window(ROW(FORMAT, { "message" }),
                                                 end, 24, 24, 0, 128));
        start(put_main(background(), i & 2 ? SUD | SSE : 0, HEIGHT), 0);
        next_frame();
        assert_str(row_text(24), "message...");
        assert_eq(rig.errors, 0);
    }
}

TEST(a_window_that_ends_before_it_starts_is_not_shown)
{
    rig_reset();
    show_windows(put_window(ROW(FORMAT, { "abcd" }), 0, 1, 2, 5, 2));
    assert_str(row_text(1), "0123456789");
    assert_error("ends before it starts");
}
