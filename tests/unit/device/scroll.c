/*
 * Smooth scroll (2.8, 3.6)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rig.h"

#define LETTERS 26

static uint32_t rows[LETTERS];

/* How far into the text, in scan lines, a line of the screen is */
static int place(int column, int line, char first)
{
    return (codes_at(line, COLUMNS)[column] - first) * HEIGHT +
           output_at(column, line).slice;
}

static void assert_background_at(int lines)
{
    for (int y = 0; y < ROWS * HEIGHT; y++) {
        assert_eq(place(0, y, 'A'), lines + y);
    }
}

/* Clears IPS, and returns what it and SIP were. */
static uint16_t take_interrupt(void)
{
    uint16_t mode2 = read_register(R_MODE2);

    write_register(R_MODE2, mode2 & ~IPS);
    return mode2 & (IPS | SIP);
}

/* 3.6: a slow rate moves a line in one frame, and waits in the others. */
static int lines_after(int rate, int frames)
{
    return rate < 8 ? frames * (rate + 1) : (frames + rate - 8) / (rate - 7);
}

static uint32_t show_letters(int first)
{
    rig_reset();
    put_letter_rows(rows, LETTERS, 'A', HEIGHT);
    return show(rows[first], 0);
}

/*
 * Writes MD4, and runs until the chip has read it. From here on, the chip's
 * interrupts are about the frame that next_frame() will show.
 */
static void set_control(uint32_t main, uint16_t control)
{
    poke(main + 8, control);
    next_frame();
}

/* Figure 2-43, for five rows */
TEST(up_at_all_sixteen_rates)
{
    for (int rate = 0; rate < 16; rate++) {
        uint16_t control = rate << 3 | SUD;
        int relinks = 0, frame = 0;

        set_control(show_letters(0), control | SSE);
        for (; lines_after(rate, frame) < 5 * HEIGHT; frame++) {
            int lines = lines_after(rate, frame);

            assert_hex(take_interrupt(),
                       lines / HEIGHT == relinks ? SIP | IPS : SIP);
            if (lines / HEIGHT == relinks) {
                relinks++;
                write_pointer_register(R_TOP_SOFT,
                    put_main(rows[relinks], control | (relinks < 5), HEIGHT));
            }
            next_frame();
            assert_background_at(lines);
        }
        assert_hex(take_interrupt(), IPS);
        next_frame();
        assert_background_at(5 * HEIGHT);
        assert_hex(take_interrupt(), 0);
    }
}

/* Figure 2-42, for five rows */
TEST(down_at_all_sixteen_rates)
{
    for (int rate = 0; rate < 16; rate++) {
        uint32_t main = show_letters(5);
        int top = 4, frame = 0;

        write_pointer_register(R_TOP_SOFT,
                               put_main(rows[4], rate << 3 | SSE, HEIGHT));
        set_control(main, rate << 3 | SSE);
        for (; lines_after(rate, frame) <= 5 * HEIGHT; frame++) {
            int lines = 5 * HEIGHT - lines_after(rate, frame);
            bool relinked = lines < (top + 1) * HEIGHT;

            assert_hex(take_interrupt(), relinked ? SIP | IPS : SIP);
            if (relinked) {
                top--;
                write_pointer_register(R_TOP_SOFT,
                    put_main(rows[MAX(top, 0)], rate << 3 | (top >= 0),
                             HEIGHT));
            }
            next_frame();
            assert_background_at(lines);
        }
        assert_hex(take_interrupt(), IPS);
        next_frame();
        assert_background_at(0);
    }
}

TEST(a_scroll_down_waits_for_the_low_word_of_the_soft_pointer)
{
    uint32_t main = show_letters(5), next = put_main(rows[4], SSE, HEIGHT);

    poke(main + 8, SSE);
    write_register(R_TOP_SOFT_HI, 0);
    for (int i = 0; i < 20; i++) {
        next_frame();
        assert_background_at(5 * HEIGHT);
        assert_hex(take_interrupt(), SIP);
    }
    write_register(R_TOP_SOFT, next);
    frame_after_next();
    assert_background_at(5 * HEIGHT - 1);
}

TEST(a_scroll_down_that_waits_can_be_called_off)
{
    uint32_t main = show_letters(5);

    poke(main + 8, SSE);
    next_frame();
    poke(main + 8, 0);
    next_frame();
    assert_hex(take_interrupt(), IPS);
}

TEST(a_late_cpu_makes_the_row_repeat)
{
    uint32_t main = show_letters(5);

    set_control(main, 4 << 3 | SUD | SSE);
    for (int frame = 0; frame < 8; frame++) {
        assert_hex(take_interrupt(), frame % 2 ? SIP : SIP | IPS);
        next_frame();
        assert_background_at(5 * HEIGHT + frame % 2 * 5);
    }

    main = show_letters(5);
    set_control(main, 4 << 3 | SSE);
    write_pointer_register(R_TOP_SOFT, put_main(rows[4], 4 << 3 | SSE, HEIGHT));
    next_frame();
    for (int frame = 0; frame < 8; frame++) {
        next_frame();
        assert_background_at(4 * HEIGHT + (frame % 2 ? 0 : 5));
    }
}

TEST(clearing_sse_lets_the_row_finish)
{
    uint32_t main = show_letters(0);

    set_control(main, SUD | SSE);
    take_interrupt();
    set_control(main, SUD);
    for (int line = 1; line < HEIGHT; line++) {
        assert_hex(take_interrupt(), SIP);
        next_frame();
        assert_background_at(line);
    }
    assert_hex(take_interrupt(), IPS);
}

TEST(a_soft_pointer_does_nothing_without_a_scroll)
{
    show_letters(0);
    write_pointer_register(R_TOP_SOFT, put_main(rows[9], 0, HEIGHT));
    next_frame();
    next_frame();
    assert_background_at(0);
}

TEST(a_hard_pointer_overwrites_the_soft_one)
{
    uint16_t control = 7 << 3 | SUD | SSE;

    set_control(show_letters(0), control);
    write_pointer_register(R_TOP_SOFT, put_main(rows[1], control, HEIGHT));
    write_pointer_register(R_TOP, put_main(rows[9], control, HEIGHT));
    frame_after_next();
    assert_background_at(9 * HEIGHT + 8);
    next_frame();
    assert_background_at(9 * HEIGHT + 6);
}

TEST(clearing_de_resets_the_scroll)
{
    uint32_t main = show_letters(0);

    poke(main + 8, SUD | SSE);
    next_frame();
    next_frame();
    write_register(R_MODE1, LINEAR);
    assert_hex(read_register(R_MODE2) & SIP, 0);
    poke(main + 8, 0);
    start(main, 0);
    assert_background_at(0);
}

/* 3.6: MD6 has the height of the row that is leaving. */
TEST(rows_of_mixed_height)
{
    uint32_t low, high;

    rig_reset();
    high = ROW(put_format(7, 0), { "B" });
    low = CHAIN(ROW(put_format(3, 0), { "A" }), high);
    start(put_main(low, SUD | SSE, 3), 0);
    write_pointer_register(R_TOP_SOFT, put_main(high, SUD | SSE, 7));
    for (int frame = 1; frame < 10; frame++) {
        next_frame();
        assert_str(codes_at(0, 1), frame < 3 ? "A" : "B");
        assert_eq(output_at(0, 0).slice, frame < 3 ? frame : frame - 3);
    }
}

TEST(the_cursor_moves_with_its_row_until_the_relink)
{
    uint32_t main = show_letters(0);

    write_register(R_MODE2, CUE);
    poke(main + 4, 2);
    set_control(main, 3 << 3 | SUD | SSE);
    frame_after_next();
    assert_str(pin_down(0, 2 * HEIGHT - 5, 0x800), "-#########");
}

/* Rows 2 and 3 of column 1 show the text from 'a' on. */
static uint32_t letter_window(const uint32_t *window_rows, int first,
                              uint32_t flag)
{
    return put_window(window_rows[first] | flag, 0, 2, 3, 1, 1);
}

static void assert_window_at(int lines)
{
    for (int y = 0; y < ROWS * HEIGHT; y++) {
        if (y / HEIGHT == 2 || y / HEIGHT == 3) {
            assert_eq(place(1, y, 'a'), lines + y - 2 * HEIGHT);
        } else {
            assert_eq(codes_at(y, 2)[1], '.');
        }
    }
}

TEST(the_background_passes_under_a_window)
{
    uint32_t window_rows[LETTERS], main = show_letters(0);

    put_letter_rows(window_rows, LETTERS, 'a', HEIGHT);
    write_pointer_register(R_TOW, letter_window(window_rows, 0, FLAG));
    write_pointer_register(R_TOW_SOFT, letter_window(window_rows, 9, FLAG));
    set_control(main, SUD | SSE);
    for (int line = 0; line <= HEIGHT; line++) {
        next_frame();
        assert_background_at(line % HEIGHT);
        assert_window_at(0);
    }
    assert_eq(rig.errors, 0);
}

TEST(a_window_scrolls_up_and_down_at_all_sixteen_rates)
{
    for (int i = 0; i < 32; i++) {
        int rate = i / 2, up = i % 2, step = up ? 1 : -1;
        uint32_t window_rows[LETTERS], main = show_letters(0);
        int next = 10 + step;

        put_letter_rows(window_rows, LETTERS, 'a', HEIGHT);
        write_pointer_register(R_TOW, letter_window(window_rows, 10, FLAG));
        write_pointer_register(R_TOP_SOFT, put_main(rows[9], 0, HEIGHT));
        if (!up) {
            write_pointer_register(R_TOW_SOFT,
                                   letter_window(window_rows, next--, FLAG));
        }
        set_control(main, rate << 3 | SWB | up << 1 | SSE);

        for (int frame = 0; lines_after(rate, frame) < 4 * HEIGHT; frame++) {
            if (take_interrupt() & IPS) {
                write_pointer_register(R_TOW_SOFT,
                                       letter_window(window_rows, next, FLAG));
                next += step;
            }
            next_frame();
            assert_window_at(10 * HEIGHT + step * lines_after(rate, frame));
            assert_background_at(0);
        }
    }
}

TEST(only_windows_with_scw_scroll_and_they_do_so_together)
{
    uint32_t window_rows[LETTERS], next = 0, main;

    rig_reset();
    set_raster(COLUMNS, 7 * HEIGHT);
    put_letter_rows(rows, LETTERS, 'A', HEIGHT);
    put_letter_rows(window_rows, LETTERS, 'a', HEIGHT);
    for (int top = 6; top >= 0; top -= 3) {
        next = put_window(window_rows[0] | (top == 3 ? 0 : FLAG), next,
                          top, top, 1, 1);
    }
    write_pointer_register(R_TOW, next);
    main = show(rows[0], 0);
    set_control(main, 3 << 3 | SWB | SUD | SSE);
    frame_after_next();
    assert_eq(place(1, 0, 'a'), 4);
    assert_eq(place(1, 3 * HEIGHT, 'a'), 0);
    assert_eq(place(1, 6 * HEIGHT, 'a'), 4);
}

/* Figure 2-43, with the CPU late for the first row */
TEST(the_events_tell_the_story_of_a_scroll)
{
    uint32_t main = show_letters(0);

    memory_used = 0x4000;
    put_main(rows[1], 0, HEIGHT);
    write_register(R_MODE2, IES);
    rig.events[0] = '\0';

    set_control(main, 4 << 3 | SUD | SSE);
    take_interrupt();
    frame_after_next();
    am8052_acknowledge(&rig.chip);
    write_pointer_register(R_TOP_SOFT, 0x4000);
    frame_after_next();
    assert_str(rig.events,
        "scroll: SSE is set: the background begins to scroll up\n"
        "interrupt: scroll interrupt, with SIP set\n"
        "acknowledge: the CPU clears the scroll interrupt\n"
        "scroll: a row has gone by, but no soft pointer was written\n"
        "interrupt: scroll interrupt, with SIP set\n"
        "acknowledge: the CPU acknowledges; the vector is 0x02\n"
        "soft_pointer: the CPU writes 0x004000 to Top of Page, soft\n"
        "relink: Top of Page takes 0x004000 from its soft pointer\n"
        "scroll: SSE is clear: the scroll ends\n"
        "interrupt: scroll interrupt, with SIP clear\n");
}
