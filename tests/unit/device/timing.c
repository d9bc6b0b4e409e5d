/*
 * When the chip reads what (2.1, 2.3)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rig.h"

/* The worked example of 2.3: 637 lines, of which 65 to 574 are the picture */
#define EXAMPLE_LINE_NS     33333
#define EXAMPLE_ROWS        30
#define EXAMPLE_HEIGHT      17
#define EXAMPLE_BLANK       575

#define LETTER(row)         memory[rows[row] + 18]

static uint32_t rows[EXAMPLE_ROWS];

static uint32_t start_example(void)
{
    uint32_t main;

    rig_reset();
    am8052_set_clocks(&rig.chip, &(Am8052Clocks) { 24000, 8, 8 });
    set_example_raster();
    put_letter_rows(rows, EXAMPLE_ROWS, 'A', EXAMPLE_HEIGHT);
    main = put_main(rows[0], 0, EXAMPLE_HEIGHT);
    write_pointer_register(R_TOP, main);
    write_register(R_MODE1, LINEAR | DE);
    return main;
}

static char letter_shown(int row)
{
    return codes_at(row * EXAMPLE_HEIGHT, 1)[0];
}

TEST(a_change_shows_from_the_third_row_below_the_beam)
{
    for (int line = 65; line < 637; line += 5) {
        int beam = (line - 65) / EXAMPLE_HEIGHT;

        start_example();
        run_ns(line * EXAMPLE_LINE_NS + EXAMPLE_LINE_NS / 2);
        for (int row = 0; row < EXAMPLE_ROWS; row++) {
            LETTER(row) = '*';
        }
        run_ns((637 - line) * EXAMPLE_LINE_NS);
        for (int row = 0; row < EXAMPLE_ROWS; row++) {
            assert_eq(letter_shown(row), row < beam + 3 ? 'A' + row : '*');
        }
    }
}

TEST(the_main_block_is_read_as_blank_begins)
{
    for (int after = -1; after <= 1; after += 2) {
        uint32_t main = start_example();

        run_ns(EXAMPLE_BLANK * EXAMPLE_LINE_NS + after * 1000000);
        poke_pointer(main, rows[5]);
        run_ns(25000000);
        assert_eq(rig.chip.frames, 2);
        assert_eq(letter_shown(0), after < 0 ? 'F' : 'A');
        next_frame();
        assert_eq(letter_shown(0), 'F');
    }
}

typedef enum Stepping {
    BY_DEADLINES,
    WITH_READS,     /* of a register, at random times */
    WHILE_IDLE,     /* as few steps as can be, and one before each write */
} Stepping;

static void pass_time(Stepping stepping, int64_t ns, GChecksum *sum)
{
    for (int64_t end = rig.now + ns; rig.now < end;) {
        const Am8052Frame *frame = am8052_shown_frame(&rig.chip);
        int64_t next = stepping == WHILE_IDLE ? am8052_field_end(&rig.chip)
                                              : am8052_deadline(&rig.chip);

        if (stepping == BY_DEADLINES && next > end) {
            rig.now = end;
            return;
        }
        if (stepping == WITH_READS) {
            next = MIN(next, rig.now + g_test_rand_int_range(1, 300000));
        }
        rig.now = MIN(next, end);
        read_register(R_MODE2);
        if (am8052_shown_frame(&rig.chip) != frame) {
            frame = am8052_shown_frame(&rig.chip);
            g_checksum_update(sum, (guchar *)frame->band,
                              frame->band_count * sizeof(frame->band[0]));
        }
    }
}

/* Edits text, links and the scroll at random, and sums up all the frames. */
static char *play(int seed, Stepping stepping)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
    uint32_t main = start_example();

    write_register(R_HSYNC, seed % 8 << 8);
    write_register(R_MODE2, seed & 8 ? IEV : 0);
    for (int i = 0; i < 200; i++) {
        int row = g_rand_int_range(rand, 0, EXAMPLE_ROWS);
        uint32_t value = g_rand_int(rand);

        pass_time(stepping, g_rand_int_range(rand, 0, 5000000), sum);
        switch (i % 8) {
        case 0:
            poke(main + 8, value & 0x7b);
            break;
        case 1:
            write_pointer_register(R_TOP_SOFT, main);
            break;
        case 2:
            poke(rows[row] + 2, rows[value % EXAMPLE_ROWS]);
            break;
        default:
            LETTER(row) = value;
        }
    }
    g_assert_cmpint(rig.chip.frames, >, 15);
    return g_strdup(g_checksum_get_string(sum));
}

TEST(frames_depend_neither_on_reads_nor_on_how_the_clock_is_stepped)
{
    for (int seed = 0; seed < 32; seed++) {
        g_autofree char *plain = play(seed, BY_DEADLINES);
        g_autofree char *read = play(seed, WITH_READS);
        g_autofree char *idle = play(seed, WHILE_IDLE);

        assert_str(read, plain);
        assert_str(idle, plain);
    }
}

TEST(an_idle_chip_needs_one_timer_a_frame)
{
    start_example();
    for (int i = 1; i <= 10; i++) {
        rig.now = am8052_field_end(&rig.chip);
        am8052_advance(&rig.chip, rig.now);
        assert_eq(rig.chip.frames, i);
    }
}

TEST(a_field_can_be_held_open_with_all_its_rows_read)
{
    int64_t end;

    start_example();
    end = am8052_field_end(&rig.chip);
    g_assert_false(am8052_advance_in_field(&rig.chip, end - 1));
    g_assert_true(am8052_advance_in_field(&rig.chip, end + 1000));
    g_assert_false(rig.chip.loader.running);
    assert_eq(rig.chip.frames, 0);
    assert_eq(am8052_deadline(&rig.chip), end);
    am8052_advance(&rig.chip, end + 1000);
    assert_eq(rig.chip.frames, 1);
}

TEST(a_preview_shows_memory_as_it_is_and_changes_nothing)
{
    static Am8052Chip scratch, before;
    const Am8052Frame *frame;

    start_example();
    run_ns(300 * EXAMPLE_LINE_NS);
    LETTER(0) = '*';
    memcpy(&before, &rig.chip, sizeof(before));
    frame = am8052_preview(&rig.chip, &scratch);
    assert_eq(frame->band_count, EXAMPLE_ROWS);
    assert_eq(frame->band[0].cells.code[0], '*');
    g_assert_cmpmem(&before, sizeof(before), &rig.chip, sizeof(rig.chip));

    rig.memory_end = 0;
    assert_eq(am8052_preview(&rig.chip, &scratch)->band_count, 0);
    assert_eq(rig.errors, 0);
}
