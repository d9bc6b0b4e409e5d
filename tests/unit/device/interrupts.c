/*
 * Interrupts (2.7)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rig.h"

#define FRAME_LINES (LINES_BEFORE + ROWS * HEIGHT + LINES_AFTER)
#define NO_VECTOR   0xffff

static uint32_t rows[ROWS + 2];

static uint32_t show_with_vectors(void)
{
    uint32_t main;

    rig_reset();
    put_letter_rows(rows, ROWS + 2, 'A', HEIGHT);
    main = put_main(rows[0], 0, HEIGHT);
    poke(main + 10, 0x4583);
    start(main, 0);
    return main;
}

static void run_to_interrupt(void)
{
    for (int i = 0; i < 1000 && !rig.irq; i++) {
        run_ns(am8052_deadline(&rig.chip) - rig.now);
    }
}

TEST(vertint_0_comes_as_vertical_blank_begins)
{
    show_with_vectors();
    write_register(R_MODE2, IEV);
    run_to_interrupt();
    assert_eq(rig.now, (FRAME_LINES + LINES_BEFORE + ROWS * HEIGHT) * LINE_NS);
}

/* Three rows load as blank begins, and row n when row n - 3 has been shown. */
TEST(vertint_n_comes_when_that_row_is_loaded_and_no_later_one)
{
    for (int n = 1; n <= ROWS + 2; n++) {
        int64_t due = (n <= 3 ? LINES_BEFORE + ROWS * HEIGHT
                              : LINES_BEFORE + (n - 3) * HEIGHT) * LINE_NS;

        show_with_vectors();
        write_register(R_HSYNC, n << 8 | 3);
        write_register(R_MODE2, IEV);
        run_to_interrupt();
        g_assert_cmpint(rig.now - FRAME_LINES * LINE_NS - due, >=, 0);
        g_assert_cmpint(rig.now - FRAME_LINES * LINE_NS - due, <, LINE_NS);

        /* Each row's one character follows its block. */
        for (int row = 0; row < ROWS; row++) {
            memory[rows[row] + 18] = '*';
        }
        next_frame();
        for (int row = 0; row < ROWS; row++) {
            assert_eq(row_text(row)[0], row < MAX(n, 3) ? 'A' + row : '*');
        }
    }
}

TEST(a_row_that_is_never_loaded_never_interrupts)
{
    show_with_vectors();
    write_register(R_HSYNC, (ROWS + 3) << 8);
    write_register(R_MODE2, IEV);
    run_ns(10 * FRAME_LINES * LINE_NS);
    assert_hex(read_register(R_MODE2), IEV);
}

TEST(ip_is_set_without_ie_and_only_the_cpu_clears_it)
{
    show_with_vectors();
    assert_hex(read_register(R_MODE2), IPV);
    g_assert_false(rig.irq);
    assert_hex(am8052_acknowledge(&rig.chip), NO_VECTOR);

    write_register(R_MODE2, IPV | IEV);
    g_assert_true(rig.irq);
    assert_hex(am8052_acknowledge(&rig.chip), 0x45);
    next_frame();
    assert_hex(read_register(R_MODE2), IPV | IEV | IUSV);
}

/* Figure 2-41, for every state of the six bits */
TEST(the_request_follows_ip_ie_ius_and_priority)
{
    show_with_vectors();
    for (int bits = 0; bits < 0x40; bits++) {
        bool scroll = (bits & (IPS | IES | IUSS)) == (IPS | IES);
        bool vertical = (bits & (IPV | IEV | IUSV | IUSS)) == (IPV | IEV);

        write_register(R_MODE2, bits);
        assert_eq(rig.irq, scroll || vertical);
        assert_hex(am8052_acknowledge(&rig.chip),
                   scroll ? 0x81 : vertical ? 0x45 : NO_VECTOR);
        assert_hex(read_register(R_MODE2),
                   bits | (scroll ? IUSS : vertical ? IUSV : 0));
        g_assert_false(rig.irq);
    }
}

TEST(nv_withholds_the_vector_but_sets_ius)
{
    show_with_vectors();
    write_register(R_MODE2, NV | IPV | IEV);
    assert_hex(am8052_acknowledge(&rig.chip), NO_VECTOR);
    assert_hex(read_register(R_MODE2), NV | IPV | IEV | IUSV);
}

TEST(bit_1_of_the_scroll_vector_is_sip)
{
    uint32_t main = show_with_vectors();

    write_register(R_MODE2, IES);
    poke(main + 8, SUD | SSE);
    run_to_interrupt();
    assert_hex(am8052_acknowledge(&rig.chip), 0x83);

    write_register(R_MODE2, IES);
    poke(main + 8, 0);
    run_to_interrupt();
    assert_hex(am8052_acknowledge(&rig.chip), 0x81);
}

TEST(a_stale_write_of_mode_2_erases_a_new_ips)
{
    uint32_t main = show_with_vectors();
    uint16_t stale = read_register(R_MODE2);

    poke(main + 8, SUD | SSE);
    next_frame();
    write_register(R_MODE2, stale & ~IPV);
    assert_hex(read_register(R_MODE2), SIP);
}

TEST(enabling_a_pending_interrupt_is_an_event)
{
    show_with_vectors();
    rig.events[0] = '\0';
    write_register(R_MODE2, read_register(R_MODE2) | IEV);
    g_assert_true(rig.irq);
    write_register(R_MODE2, IEV);
    next_frame();
    assert_str(rig.events,
        "interrupt: the CPU makes an interrupt both enabled and pending\n"
        "acknowledge: the CPU clears the vertical interrupt\n"
        "interrupt: vertical interrupt\n");
}

TEST(a_late_host_causes_no_burst_of_frames)
{
    uint32_t main = show_with_vectors();

    poke(main + 8, SUD | SSE);
    next_frame();
    rig.now += 1000 * FRAME_LINES * LINE_NS;
    am8052_advance(&rig.chip, rig.now);
    assert_eq(rig.chip.frames, 3);
    assert_eq(am8052_field_end(&rig.chip), rig.now + FRAME_LINES * LINE_NS);
    next_frame();
    assert_eq(output_at(0, 0).slice, 1);
}

TEST(a_late_host_does_not_read_on_past_the_interrupt)
{
    show_with_vectors();
    write_register(R_HSYNC, 4 << 8);
    write_register(R_MODE2, IEV);
    run_ns((LINES_AFTER + 1) * LINE_NS);
    rig.now += 5 * FRAME_LINES * LINE_NS;
    am8052_advance(&rig.chip, rig.now);
    g_assert_true(rig.irq);

    memory[rows[4] + 18] = '*';
    next_frame();
    assert_eq(row_text(4)[0], '*');
}
