/*
 * A hostile guest, and a hostile snapshot
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rig.h"

#define SECOND          1000000000LL

/* Documentation/device.rst */
#define WORDS_A_SECOND  15625000

#define FORMAT put_format(HEIGHT, 0)

TEST(a_cycle_of_rows_just_repeats)
{
    uint32_t a;

    rig_reset();
    a = ROW(FORMAT, { "a" });
    show(CHAIN(a, ROW(0, { "b" }), a), 0);
    assert_str(row_text(4), "a.........");
    assert_str(row_text(5), "b.........");
}

TEST(an_endless_chain_of_segments_ends_the_frame)
{
    rig_reset();
    segmented = true;
    for (uint32_t addr = 0x10000; addr < 0x20000; addr += 2) {
        poke(addr, 0x8000);
    }
    show(CHAIN(ROW(FORMAT, { "good" }), 0x10000), 0);
    assert_str(row_text(0), "good......");
    assert_str(row_text(1), "");
    assert_str(rig.error, "row 1: Row Control Block at 0x010000: "
               "more than 264 segments");
}

TEST(a_bad_pointer_names_its_block_and_ends_the_frame)
{
    static const char *const names[] = {
        "Main Definition Block", "Window Definition Block", "Row Control Block",
        "Window Row Control Block", "Row Redefinition Block",
        "character string", "attribute string",
    };

    for (int bad = 0; bad < 7; bad++) {
        g_autofree char *message =
            g_strdup_printf("row 0: %s at 0x020000: no memory", names[bad]);
        uint32_t row, main;

#define OR_BAD(n, addr) (bad == (n) ? 0x20000 : (addr))
        rig_reset();
        rig.memory_end = 0x10000;
        write_register(R_FLAG, 0);
        row = ROW(OR_BAD(4, FORMAT), { .chars = OR_BAD(5, 0x8000), .visible = 2,
                                       .attrs = OR_BAD(6, 0x8000) });
        write_pointer_register(R_TOW,
            OR_BAD(1, put_window(OR_BAD(3, row), 0, 0, 0, 2, 3)));
        main = put_main(OR_BAD(2, row), 0, HEIGHT);
        start(OR_BAD(0, main), 0);
        assert_str(rig.error, message);
        /* One for the frame shown, and one for the frame begun */
        assert_eq(rig.errors, 2);
        assert_str(row_text(0), "");
    }
}

TEST(impossible_timing_gives_no_raster_until_it_is_mended)
{
    static const struct {
        int reg, bad, good;
    } cases[] = {
        { R_HTD, 9, 19 }, { R_HTD, 100, 19 }, { R_VAL, 7, 67 },
        { R_VTOT, 66, 77 },
    };
    static const Am8052Clocks clocks[] = {
        { 0, 8, 8 }, { DOT_KHZ, 8, 0 }, { DOT_KHZ, 8, 33 }, { 1, 8, 32 },
    };

    for (int i = 0; i < 8; i++) {
        rig_reset();
        if (i < 4) {
            write_register(cases[i].reg, cases[i].bad);
        } else {
            am8052_set_clocks(&rig.chip, &clocks[i - 4]);
        }
        show(ROW(FORMAT, { "text" }), 0);
        assert_error("no raster");
        assert_eq(am8052_deadline(&rig.chip), AM8052_NEVER);

        if (i < 4) {
            write_register(cases[i].reg, cases[i].good);
        } else {
            am8052_set_clocks(&rig.chip, &(Am8052Clocks) { DOT_KHZ, 8, 8 });
        }
        next_frame();
        assert_str(row_text(0), "text......");
    }
}

TEST(a_huge_picture_is_cropped)
{
    const Am8052Geometry *geometry;

    rig_reset();
    am8052_set_clocks(&rig.chip, &(Am8052Clocks) { 2000000, 32, 32 });
    write_register(R_VAL, 0xfff);
    write_register(R_VTOT, 0xfff);
    write_register(R_HTD, 0x3ff);
    write_register(R_HTC, 0x3ff);
    show(ROW(put_format(1, 2), { "text" }), 0);
    geometry = &am8052_shown_frame(&rig.chip)->geometry;
    assert_eq(geometry->width, 2560);
    assert_eq(geometry->lines, 2048);
    assert_hex(pixel(4, 2047), LIT);
}

TEST(work_in_a_second_is_bounded)
{
    Segment ignored[100];
    int timers = 0;

    rig_reset();
    am8052_set_clocks(&rig.chip, &(Am8052Clocks) { UINT32_MAX, 1, 1 });
    set_raster(COLUMNS, 2000);
    write_register(R_FLAG, 0);
    write_register(R_HSYNC, 0xff00);
    write_register(R_MODE2, IEV);
    for (int i = 0; i < 510; i++) {
        poke(0x10000 + 2 * i, IGNORE);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(ignored); i++) {
        ignored[i] = (Segment) { NULL, 0x10000, 0x10000, 255, 255 };
    }

    for (int heavy = 0; heavy < 2; heavy++) {
        uint32_t format = put_format(1, 0), frames;
        int64_t end;

        show(heavy ? put_row(format, ignored, 100)
                   : ROW(format, { .visible = 1 }), 0);
        frames = rig.chip.frames;
        rig.words_read = timers = 0;
        for (end = rig.now + SECOND / 10; rig.now < end; timers++) {
            run_ns(am8052_deadline(&rig.chip) - rig.now);
        }
        g_assert_cmpint(rig.chip.frames - frames, <=, 101);
        g_assert_cmpint(rig.words_read, <=, WORDS_A_SECOND / 10 * 101 / 100);
        g_assert_cmpint(timers, <=, 2200);
        assert_str(codes_at(1999, 1), "");
    }
}

TEST(restarting_the_raster_gains_no_dma)
{
    Segment ignored[100];

    for (size_t i = 0; i < G_N_ELEMENTS(ignored); i++) {
        ignored[i] = (Segment) { NULL, 0x10000, 0x10000, 255, 255 };
    }
    /* With a pause, a field of one line reaches its blank between restarts. */
    for (int pause = 0; pause <= 12 * LINE_NS; pause += 12 * LINE_NS) {
        int64_t field = (LINES_BEFORE + 1 + 500) * LINE_NS;

        rig_reset();
        write_register(R_VAL, 7 + 1);
        write_register(R_VTOT, 7 + 1 + 500);
        write_register(R_FLAG, 0);
        for (int i = 0; i < 510; i++) {
            poke(0x10000 + 2 * i, IGNORE);
        }
        write_pointer_register(R_TOP,
            put_main(put_row(FORMAT, ignored, 100), 0, HEIGHT));
        for (int i = 0; i < 100; i++) {
            write_register(R_MODE1, LINEAR | DE);
            run_ns(pause);
            write_register(R_MODE1, LINEAR);
        }
        g_assert_cmpint(rig.words_read, <=,
                        (rig.now + field) * WORDS_A_SECOND / SECOND);

        /* Time makes up for it. */
        run_ns(field);
        show(ROW(FORMAT, { "text" }), 0);
        assert_str(row_text(0), "text......");
    }
}

#define assert_refused(field, value) do {           \
    copy = rig.chip;                                \
    copy.field = (value);                           \
    g_assert_false(am8052_state_valid(&copy));      \
} while (0)

TEST(impossible_state_is_refused)
{
    static Am8052Chip copy;
    int loading;

    rig_reset();
    show(ROW(FORMAT, { "text" }), 0);
    run_ns(30 * LINE_NS);
    read_register(R_MODE1);
    g_assert_true(am8052_state_valid(&rig.chip));
    loading = !rig.chip.shown;

    assert_refused(pointer, 32);
    assert_refused(shown, 2);
    assert_refused(reg[R_VAL], 0x1000);
    assert_refused(now_ns, -1);
    assert_refused(raster.running, false);
    assert_refused(raster.in_blank, true);
    assert_refused(raster.period_ns, 0);
    assert_refused(raster.start_ns, INT64_MAX);
    assert_refused(raster.blank_ns, -1);
    assert_refused(loader.budget, UINT32_MAX);
    assert_refused(loader.top[2], 0);
    assert_refused(loader.row, 0);
    assert_refused(loader.list[0].next_row, 0x101);
    assert_refused(loader.list[1].next_row, 0x1000000);
    assert_refused(loader.list[0].format_addr, 0x1000000);
    assert_refused(loader.list[1].format_addr, 0x101);
    assert_refused(frame[0].band_count, -1);
    assert_refused(frame[1].band_count, 100000);
    assert_refused(frame[0].geometry.width, 5000);
    assert_refused(frame[0].geometry.lines, 5000);
    assert_refused(frame[loading].geometry.line_repeat, 0);
    assert_refused(frame[loading].geometry.cell_width, 33);
    assert_refused(frame[loading].band[1].top, 2000);
    assert_refused(frame[!loading].band[5].lines, 255);
}
