/*
 * The background list (2.5), and bus time (2.4, 5.3)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rig.h"

#define FORMAT put_format(HEIGHT, 0)

static char *letters(int count)
{
    static char text[256];

    for (int i = 0; i < count; i++) {
        text[i] = '0' + i % 64;
    }
    text[count] = '\0';
    return text;
}

TEST(rows_follow_their_links)
{
    uint32_t a, b, c;

    rig_reset();
    c = ROW(0, { "third" });
    a = ROW(FORMAT, { "first" });
    b = ROW(0, { "second" });
    show(CHAIN(a, b, c), 0);
    assert_str(row_text(0), "first.....");
    assert_str(row_text(1), "second....");
    assert_str(row_text(2), "third.....");
    assert_str(row_text(5), "third.....");

    /* 3.7, "Row Deletion" */
    CHAIN(a, c);
    frame_after_next();
    assert_str(row_text(1), "third.....");
    assert_eq(rig.errors, 0);
}

TEST(a_hard_pointer_swaps_the_page_at_the_next_frame)
{
    rig_reset();
    show(ROW(FORMAT, { "old" }), 0);
    run_ns(25 * LINE_NS);
    write_pointer_register(R_TOP, put_main(ROW(0, { "new" }), 0, HEIGHT));
    next_frame();
    assert_str(row_text(5), "old.......");
    next_frame();
    assert_str(row_text(0), "new.......");
}

TEST(segments_join_and_a_null_pointer_gives_the_fill_code)
{
    rig_reset();
    show(ROW(FORMAT, { "abc" }, { .visible = 2, .hidden = 3 }, { "d" },
             { "" }, { "ef" }), 0);
    assert_str(row_text(0), "abc..def..");
}

/* Without a window only the sum of the two counts matters. */
TEST(hidden_and_visible_counts_add_up)
{
    rig_reset();
    show(ROW(FORMAT, { "abcdefgh", .visible = 1, .hidden = 4 }), 0);
    assert_str(row_text(0), "abcde.....");
}

TEST(a_termination_row_is_all_fill)
{
    rig_reset();
    show(CHAIN(ROW(FORMAT, { "last" }), ROW(0, { .visible = 1 })), 0);
    assert_str(row_text(1), "..........");
    assert_str(row_text(5), "..........");
}

TEST(cshift_puts_the_high_byte_first)
{
    rig_reset();
    show(ROW(FORMAT, { .chars = WORDS(0x6162, 0x6364), .visible = 3 }), 0);
    assert_str(row_text(0), "bad.......");
    write_register(R_MODE1, LINEAR | DE | CSHIFT);
    frame_after_next();
    assert_str(row_text(0), "abc.......");
}

TEST(bit_0_of_a_pointer_is_ignored)
{
    uint32_t row;

    rig_reset();
    row = ROW(FORMAT + 1, { .chars = put_text("even") + 1, .visible = 4 });
    start(put_main(row + 1, 0, HEIGHT) + 1, 0);
    assert_str(row_text(0), "even......");
}

TEST(the_row_buffer_takes_132_or_96_characters)
{
    rig_reset();
    set_raster(140, 60);
    show(ROW(FORMAT, { letters(200) }, { "more" }), 0);
    assert_str(codes_at(0, 132), letters(132));
    /* The 132nd, '3', is repeated. */
    assert_str(dots_at(139 * 8, 0, 8), "--##--##");

    write_register(R_MODE1, LINEAR | DE | SLIM);
    frame_after_next();
    assert_str(codes_at(0, 96), letters(96));
    assert_eq(codes_at(0, 132)[100], letters(96)[95]);
}

TEST(linear_addresses_carry_and_segmented_ones_wrap)
{
    for (int mode = 0; mode < 2; mode++) {
        rig_reset();
        segmented = mode;
        memcpy(memory + 0x1fffc, "abcd", 4);
        memcpy(memory + 0x20000, "LINE", 4);
        memcpy(memory + 0x10000, "SEGM", 4);
        memory_used = 0x30000;
        show(ROW(FORMAT, { .chars = 0x1fffc, .visible = 8 }), 0);
        assert_str(row_text(0), mode ? "abcdSEGM.." : "abcdLINE..");
    }
}

TEST(a_block_wraps_within_its_segment)
{
    uint32_t row;

    rig_reset();
    segmented = true;
    row = ROW(FORMAT, { "wrapped" });
    memcpy(memory + 0x2fffa, memory + row, 6);
    memcpy(memory + 0x20000, memory + row + 6, 12);
    show(0x2fffa, 0);
    assert_str(row_text(0), "wrapped...");
}

TEST(linear_addresses_wrap_at_16_megabytes)
{
    rig_reset();
    memcpy(memory + 0xfffffe, "ab", 2);
    memcpy(memory, "cd", 2);
    show(ROW(FORMAT, { .chars = 0xfffffe, .visible = 4 }), 0);
    assert_str(row_text(0), "abcd......");
}

TEST(a_redefinition_holds_until_the_next_even_across_frames)
{
    rig_reset();
    show(CHAIN(ROW(0, { "a" }), ROW(put_format(4, 0), { "b" }), ROW(0, { "c" }),
               ROW(put_format(32, 0), { "d" }), ROW(put_format(7, 0), { "e" })),
         0);
    next_frame();
    for (int line = 0; line < 60; line++) {
        assert_eq(codes_at(line, 1)[0], line < 7 ? 'a' : line < 11 ? 'b' :
                  line < 15 ? 'c' : line < 47 ? 'd' : 'e');
    }
}

/* "Row Redefinition Block Loading Process" */
TEST(a_redefinition_block_is_read_again_for_two_more_rows)
{
    uint32_t format, rows[8];

    rig_reset();
    format = FORMAT;
    for (int i = 0; i < 8; i++) {
        rows[i] = ROW(i == 2 ? format : 0, { (char []) { 'a' + i, 0 } });
    }
    show(link_rows(rows, 8), 0);

    /* Three rows are loaded before the picture starts. */
    run_ns((LINES_AFTER + 1) * LINE_NS);
    read_register(R_MODE1);
    poke(format, FIELDS(4, 0, 4));
    next_frame();
    assert_str(codes_at(29, 1), "c");
    assert_str(codes_at(34, 1), "d");
    assert_str(codes_at(35, 1), "e");
}

TEST(the_format_pointer_follows_segments_that_do_not_fit)
{
    rig_reset();
    show(CHAIN(ROW(put_format(3, 0), { letters(140) }, { "x" }, { "y" }),
               ROW(FORMAT, { "next" })), 0);
    assert_str(codes_at(3, 4), "next");
}

TEST(a_double_row_has_each_line_twice)
{
    uint32_t top, bottom;

    rig_reset();
    write_register(R_FLAG, 0);
    top = WORDS(FIELDS(9, 1, 8), 0, 0, 0, 0x8000 | FIELDS(0, 7, 0));
    bottom = WORDS(FIELDS(9, 1, 8), 0, 0, 0, 0xc000 | FIELDS(0, 7, 0));
    show(CHAIN(ROW(top, { "A", .attrs = WORDS(UNDERLINE) }),
               ROW(bottom, { "A", .attrs = WORDS(UNDERLINE) })), 0);
    for (int line = 0; line < 20; line++) {
        assert_eq(output_at(0, line).slice,
                  line < 2 || line >= 18 ? 0x1f : line / 2 - 1);
    }
    assert_str(pin_down(0, 0, UNDERLINE), "----------");
    assert_str(pin_down(0, 10, UNDERLINE), "----##----");
}

TEST(burst_counts_below_two_stop_dma)
{
    for (int count = 0; count <= 2; count++) {
        rig_reset();
        write_register(R_BURST, 0x1000 | count);
        show(ROW(FORMAT, { "text" }), 0);
        assert_str(row_text(0), count < 2 ? "" : "text......");
        assert_eq(!rig.words_read, count < 2);
        assert_eq(rig.errors > 0, count < 2);
    }
}

/* What one more bit-mapped line adds to a frame */
static int ticks_for_a_row(int dots, uint16_t mode1, uint32_t chars)
{
    int ticks[2];

    for (int more = 0; more < 2; more++) {
        rig_reset();
        set_raster(dots / 8, 20 + more);
        show(CHAIN(ROW(put_format(1, 1), { "" }),
                   ROW(0, { .chars = chars, .visible = dots / 8 })), mode1);
        ticks[more] = rig.chip.frame_ticks;
    }
    return ticks[1] - ticks[0];
}

TEST(bus_ticks_are_those_of_section_5_3)
{
    assert_eq(ticks_for_a_row(512, SLIM, 0x8000), 170);
    assert_eq(ticks_for_a_row(768, SLIM, 0x8000), 186);
    assert_eq(ticks_for_a_row(1024, 0, 0x8000), 238);
}

TEST(wait_states_and_page_changes_cost_bus_time)
{
    /* 48 words of dots and 7 of the block */
    assert_eq(ticks_for_a_row(768, SLIM | 0x20, 0x8000), 186 + 55);
    assert_eq(ticks_for_a_row(768, SLIM | 0x40, 0x8000), 186 + 2 * 55);
    /* To the page of the dots and back, a write cycle each */
    assert_eq(ticks_for_a_row(768, SLIM, 0x18000), 186 + 2 * 3);
}

static void collect(void *opaque, const Am8052Note *note)
{
    g_string_append_printf(opaque, "%s\n", note->text);
}

static void assert_dump_has(const char *text)
{
    g_autoptr(GString) dump = g_string_new("");

    am8052_dump(&rig.chip, collect, dump);
    if (!strstr(dump->str, text)) {
        assert_str(dump->str, text);
    }
}

/* 5.3: a row of 768 dots takes 186 ticks, which at 8 MHz allows 43 kHz. */
TEST(the_bus_load_is_the_share_of_a_frame_at_8_mhz)
{
    uint32_t ticks;

    rig_reset();
    set_raster(96, 2000);
    show(CHAIN(ROW(put_format(1, 1), { .chars = 0x8000, .visible = 96 }),
               ROW(0, { .chars = 0x8000, .visible = 96 })), SLIM);
    next_frame();
    ticks = rig.chip.frame_ticks;
    g_assert_cmpint(ticks, >, 2002 * 186);
    g_assert_cmpint(ticks, <, 2003 * 186);
    /* 2,002 rows of 23.25 us, in 2,020 lines of 100 us */
    assert_eq(am8052_bus_load(&rig.chip), 230);
    assert_dump_has("(23.0% of an 8 MHz bus)");
}

TEST(the_dump_decodes_every_block_and_disturbs_nothing)
{
    static Am8052Chip before;
    uint32_t row;

    rig_reset();
    assert_dump_has("no raster");

    write_register(R_FLAG, 0);
    /* Appendix D's row, as the bottom of a double one */
    memory_used = 0x1000;
    WORDS(0x344d, 0x000d, 0x008d, 0x000f, 0xc186);
    memory_used = 0x2000;
    WORDS(0x20, 0x20, 0x20, 0x42);
    memory_used = 0x3000;
    row = ROW(0x1000, { "ab\1d", .attrs = 0x2000 }, { .visible = 2 });
    memory_used = 0x4000;
    write_pointer_register(R_TOW, put_window(row | FLAG, 0, 1, 2, 4, 5));
    memory_used = 0x5000;
    start(put_main(row, SSE | SUD | SWB | 0x0b << 3, 14), 0);

    before = rig.chip;
    assert_dump_has("Main Definition Block at 0x005000: first row 0x003000, "
                    "cursor 0,0, fill 0x2e, control 0x005f, vectors 0x00 0x00, "
                    "14 lines, scroll windows up at 1/4\n");
    assert_dump_has("Window Definition Block at 0x004000: rows 1-2, "
                    "columns 4-5, first row 0x003000 SCW, next 0x000000\n");
    assert_dump_has("row 0: Row Control Block at 0x003000: "
                    "next 0x003000 LNK\n");
    assert_dump_has("row 1: Window Row Control Block at 0x003000");
    assert_dump_has("0x003004: 4 visible, 0 hidden, continued\n");
    assert_dump_has("2 visible, 0 hidden, fill code\n");
    assert_dump_has(": |ab.d|\n");
    assert_dump_has("attribute string at 0x002000: 0020*3 0042\n");
    assert_dump_has("14 lines, normal 2-13, superscript 0-13, subscript 4-13, "
                    "cursor 0-15, underlines 12 and 6, row attributes 0x000, "
                    "bottom half\n");
    g_assert_cmpmem(&before, sizeof(before), &rig.chip, sizeof(rig.chip));

    rig.memory_end = 0x5000;
    assert_dump_has("error: row 0: Main Definition Block at 0x005000: "
                    "no memory\n");
    assert_eq(rig.errors, 0);
}
