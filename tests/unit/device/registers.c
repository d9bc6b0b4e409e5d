/*
 * Registers and raster timing (2.3), and interlace (2.10)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rig.h"

static const Am8052Geometry *geometry(void)
{
    return &am8052_shown_frame(&rig.chip)->geometry;
}

static uint32_t one_row(int height)
{
    return put_main(ROW(put_format(height, 0), { "text" }), 0, height);
}

/* The time from one vertical interrupt to the next, to the nanosecond */
static int64_t interrupt_period(void)
{
    int64_t times[2];

    for (int i = 0; i < 2; i++) {
        write_register(R_MODE2, IEV);
        while (!rig.irq) {
            run_ns(am8052_deadline(&rig.chip) - rig.now);
        }
        times[i] = rig.now;
    }
    return times[1] - times[0];
}

TEST(reset_clears_the_mode_registers_and_stops_the_raster)
{
    rig_reset();
    start(one_row(HEIGHT), 0);
    write_register(R_MODE2, 0xffff & ~(IUSS | IUSV));
    g_assert_true(rig.irq);

    am8052_reset(&rig.chip);
    assert_hex(read_register(R_MODE1), 0);
    assert_hex(read_register(R_MODE2), 0);
    g_assert_false(rig.irq);
    assert_eq(am8052_deadline(&rig.chip), AM8052_NEVER);
    assert_eq(rig.chip.frames, 0);
    assert_str(row_text(0), "");
}

/* Table 1. Write-only and unspecified registers read as 0. */
TEST(what_reads_back)
{
    static const uint16_t expected[32] = {
        [R_MODE1] = 0xfffe, [R_MODE2] = 0xfffe & ~SIP, [R_ENABLE] = 0x67fe,
        [R_TOP_SOFT_HI] = 0xfe, [R_TOP_SOFT] = 0xfffe,
        [R_TOW_SOFT_HI] = 0xfe, [R_TOW_SOFT] = 0xfffe,
        [R_TOP_HI] = 0xfe, [R_TOP] = 0xfffe,
        [R_TOW_HI] = 0xfe, [R_TOW] = 0xfffe,
    };

    rig_reset();
    for (int reg = 0; reg < 32; reg++) {
        write_register(reg, 0xfffe);
    }
    for (int reg = 0; reg < 32; reg++) {
        assert_hex(read_register(reg), expected[reg]);
    }
    assert_eq(rig.errors, 0);
}

TEST(the_pointer_has_five_bits_and_stays)
{
    rig_reset();
    am8052_write_pointer(&rig.chip, 0xffe0 | R_TOP);
    am8052_write_data(&rig.chip, 0x1234);
    am8052_write_data(&rig.chip, 0x5678);
    assert_hex(am8052_read_data(&rig.chip), 0x5678);
    assert_hex(read_register(R_TOP), 0x5678);
}

TEST(timing_registers_ignore_their_unused_bits)
{
    rig_reset();
    write_register(R_VSYNC, 0xf000 | 7 << 6 | 1);
    write_register(R_VAL, 0xf000 | 67);
    write_register(R_VTOT, 0xf000 | 77);
    write_register(R_HSD, 0xfe00 | 9);
    write_register(R_HTD, 0xfc00 | 19);
    write_register(R_HTC, 0xfc00 | 99);
    start(one_row(HEIGHT), 0);
    assert_eq(geometry()->width, 80);
    assert_eq(geometry()->lines, 60);
    assert_eq(interrupt_period(), 80 * LINE_NS);
}

/* "Register Test" */
TEST(hard_and_soft_are_one_register_to_read)
{
    rig_reset();
    write_register(R_TOP_SOFT, 0x1111);
    write_register(R_TOW, 0x2222);
    assert_hex(read_register(R_TOP), 0x1111);
    assert_hex(read_register(R_TOW_SOFT), 0x2222);
}

TEST(a_segment_goes_in_the_upper_half_and_comes_back_in_the_lower)
{
    rig_reset();
    write_register(R_TOP_HI, 0xd512);
    assert_hex(read_register(R_TOP_HI), 0x55);
    write_register(R_MODE1, LINEAR);
    assert_hex(read_register(R_TOP_HI), 0x12);
}

TEST(the_worked_example)
{
    rig_reset();
    am8052_set_clocks(&rig.chip, &(Am8052Clocks) { 24000, 3, 8 });
    set_example_raster();
    write_register(R_HSYNC, 0x08);
    start(one_row(17), SLIM);

    assert_eq(geometry()->width, 640);
    assert_eq(geometry()->lines, 510);
    assert_eq(am8052_shown_frame(&rig.chip)->band_count, 30);
    /* 637 lines at 30 kHz */
    assert_eq(interrupt_period(), 21233333);
}

/* Appendix D */
TEST(the_firmware_raster)
{
    rig_reset();
    am8052_set_clocks(&rig.chip, &(Am8052Clocks) { 16000, 4, 9 });
    write_register(R_VSYNC, 0x024f);
    write_register(R_VAL, 0x0167);
    write_register(R_VTOT, 0x016c);
    write_register(R_HSYNC, 0x0120);
    write_register(R_HSD, 0x22);
    write_register(R_HTC, 0xdb);
    write_register(R_HTD, 0xd9);
    write_register(R_BURST, 0x1040);
    write_register(R_MODE2, 0x96d2);
    start(one_row(14), 0xc801);

    assert_hex(read_register(R_MODE2), 0x96d2 | IPV);
    assert_eq(geometry()->width, 732);
    assert_eq(geometry()->lines, 350);
    /* 381 lines of 55 us: 18.18 kHz and 47.7 Hz */
    assert_eq(interrupt_period(), 381 * 55000);
    assert_eq(rig.errors, 0);
}

TEST(de_blanks_and_stops)
{
    rig_reset();
    start(one_row(HEIGHT), 0);
    write_register(R_MODE1, LINEAR);
    rig.words_read = 0;
    run_ns(1000 * LINE_NS);
    assert_str(row_text(0), "");
    assert_eq(rig.chip.frames, 1);
    assert_eq(rig.words_read, 0);

    write_register(R_MODE1, LINEAR | DE);
    next_frame();
    assert_str(row_text(0), "text......");
}

TEST(vb_blanks_and_stops_dma_but_not_sync)
{
    rig_reset();
    start(one_row(HEIGHT), 0);

    run_ns((LINES_AFTER + LINES_BEFORE + 5) * LINE_NS);
    write_register(R_MODE1, LINEAR | DE | VB);
    next_frame();
    assert_str(row_text(2), "text......");
    assert_str(row_text(3), "");

    rig.words_read = 0;
    assert_eq(interrupt_period(), 80 * LINE_NS);
    assert_str(row_text(0), "");

    /* DMA resumes only with the next vertical blank. */
    run_ns((LINES_AFTER + LINES_BEFORE + 5) * LINE_NS);
    write_register(R_MODE1, LINEAR | DE);
    run_ns((ROWS * HEIGHT - 5) * LINE_NS - 1);
    assert_eq(rig.words_read, 0);
    frame_after_next();
    assert_str(row_text(5), "text......");
}

TEST(new_timing_waits_for_the_next_frame)
{
    rig_reset();
    start(one_row(HEIGHT), 0);
    run_ns(30 * LINE_NS);
    write_register(R_VAL, 7 + 20);
    write_register(R_HTD, 9 + 4);
    next_frame();
    assert_eq(geometry()->lines, 60);
    next_frame();
    assert_eq(geometry()->lines, 20);
    assert_eq(geometry()->width, 32);
}

/* 62 lines a field, of which 30 are active; the registers count half lines. */
static void set_interlaced_raster(void)
{
    write_register(R_VSYNC, 15 << 6 | 3);
    write_register(R_VAL, 15 + 60);
    write_register(R_VTOT, 120);
}

TEST(repeat_field_interlace_shows_each_line_twice)
{
    uint32_t rows[4];

    rig_reset();
    set_interlaced_raster();
    put_letter_rows(rows, 4, 'A', HEIGHT);
    show(rows[0], 0x08);

    assert_eq(am8052_picture_height(geometry()), 60);
    assert_str(dots_at(0, 19, 8), "-#-----#");
    assert_str(dots_at(0, 20, 8), "-#----#-");
    assert_str(dots_at(0, 59, 8), "-#----##");
    /* An interrupt in each field, and two fields to a frame */
    assert_eq(interrupt_period(), 125 * LINE_NS / 2);
    assert_eq(rig.chip.frames, 2);
}

/* Figure 2-28: TSLC = 8 gives 5 + 5 lines. */
TEST(video_interlace_weaves_rows_of_tslc_plus_two_lines)
{
    uint32_t rows[7];

    rig_reset();
    set_interlaced_raster();
    put_letter_rows(rows, 7, 'A', 9);
    show(rows[0], 0x0c);

    assert_eq(am8052_picture_height(geometry()), 60);
    assert_str(codes_at(9, 1), "A");
    assert_str(codes_at(10, 1), "B");
    assert_str(codes_at(59, 1), "F");
    assert_eq(output_at(0, 17).slice, 7);
    assert_eq(interrupt_period(), 125 * LINE_NS / 2);
}

TEST(interlace_scrolls_by_the_frame_and_not_the_field)
{
    uint32_t rows[8];

    rig_reset();
    set_interlaced_raster();
    put_letter_rows(rows, 8, 'A', 9);
    start(put_main(rows[0], SSE | SUD | 1 << 3, 9), 0x0c);
    next_frame();
    next_frame();
    assert_eq(output_at(0, 0).slice, 4);
}
