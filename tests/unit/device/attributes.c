/*
 * Attributes and cursors (2.6, 3.5)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rig.h"

#define LAST        (HEIGHT - 1)
#define CURSOR_PIN  0x800

/* Normal 2-8, superscript 0-6, subscript 3-9, cursor 7-8, underlines 9, 4 */
#define FORMAT WORDS(FIELDS(9, 2, 8), FIELDS(0, 0, 6), FIELDS(0, 3, 9), \
                     FIELDS(0, 7, 8), FIELDS(0, 9, 4))

static uint32_t show_text(uint16_t flag, uint16_t mode1, const char *text,
                          uint32_t attrs)
{
    write_register(R_FLAG, flag);
    return show(CHAIN(ROW(FORMAT, { text, .attrs = attrs }),
                      ROW(0, { .visible = 1 })), mode1);
}

TEST(option_1_every_code_has_an_attribute)
{
    rig_reset();
    show_text(0x0000, 0, "abcd", WORDS(REVERSE, 0, 0, REVERSE));
    assert_str(pin_across(0, REVERSE), "#--#------");
}

TEST(option_2_a_bit_of_the_code_invokes_one)
{
    rig_reset();
    show_text(0x8080, 0, "a\342c\344", WORDS(REVERSE, HIGHLIGHT));
    assert_str(row_text(0), "a\342c\344......");
    assert_str(pin_across(0, REVERSE), "-#--------");
    assert_str(pin_across(0, HIGHLIGHT), "---#------");
}

TEST(option_3_an_invisible_flag_gives_it_to_the_next_character)
{
    rig_reset();
    show_text(0xff10, IAF, "a\20bc\20de", WORDS(REVERSE, HIGHLIGHT));
    assert_str(row_text(0), "abcde.....");
    assert_str(pin_across(0, REVERSE), "-#--------");
    assert_str(pin_across(0, HIGHLIGHT), "---#------");
}

/* 2.3, example 1, and the value that turns fetches off */
TEST(mask_and_value_choose_the_codes)
{
    rig_reset();
    show_text(0xe000, 0, "\1 \37a", WORDS(REVERSE, REVERSE));
    assert_str(pin_across(0, REVERSE), "#-#-------");

    rig_reset();
    rig.memory_end = 0x10000;
    show_text(0x0001, 0, "\1\2\3", 0x20000);
    assert_eq(rig.errors, 0);
}

TEST(a_second_flag_counts_only_in_another_word)
{
    rig_reset();
    show_text(0xff10, IAF, "\20\20ab", WORDS(REVERSE, HIGHLIGHT));
    assert_str(row_text(0), "ab........");
    assert_hex(output_at(0, 0).pins, REVERSE);

    rig_reset();
    show_text(0xff10, IAF, "a\20\20b", WORDS(REVERSE, HIGHLIGHT));
    assert_str(row_text(0), "ab........");
    assert_hex(output_at(1, 0).pins, HIGHLIGHT);
}

/* ACCCBDDD, with G for C so that one mask picks A and B alone */
static void check_example(uint16_t a, uint16_t b, const char *underlined,
                          const char *raised)
{
    rig_reset();
    show_text(0xfc40, 0, "AGGGBDDD", WORDS(a, b));
    assert_str(pin_across(9, UNDERLINE), underlined);
    assert_str(pin_across(0, SUPER), raised);
}

TEST(the_examples_of_section_3_5)
{
    check_example(0x0002, 0x0002, "#---#-----", "----------");
    check_example(0x8002, 0x0010, "####-#####", "----#-----");
    check_example(0x8002, 0x8010, "####------", "----######");
    check_example(0x8002, 0x8000, "####------", "----------");

    rig_reset();
    show_text(0xf840, 0, "ACCCBDDD", WORDS(0x8002, 0x8000, 0x8000, 0x8000,
                                           0x8002, 0x8000, 0x8000, 0x8000));
    assert_str(pin_across(9, UNDERLINE), "#---#-----");
}

TEST(a_latched_attribute_carries_over_rows_and_frames)
{
    rig_reset();
    write_register(R_FLAG, 0xff00 | '*');
    show(CHAIN(ROW(FORMAT, { "ab" }),
               ROW(0, { "c*d", .attrs = WORDS(LATCHED | REVERSE) }),
               ROW(0, { "ef" })), 0);
    assert_str(pin_across(0, REVERSE), "----------");
    assert_str(pin_across(10, REVERSE), "-#########");
    assert_str(pin_across(20, REVERSE), "##########");
    next_frame();
    assert_str(pin_across(0, REVERSE), "##########");
}

/* 2.5: "fetching two redundant rows at the bottom of the screen" */
TEST(two_rows_below_the_screen_are_read_but_not_a_third)
{
    for (int below = 0; below < 3; below++) {
        uint32_t rows[ROWS + 3];

        rig_reset();
        write_register(R_FLAG, 0xff00 | '*');
        for (int i = 0; i < ROWS + 3; i++) {
            rows[i] = ROW(FORMAT, { i == ROWS + below ? "*" : "a",
                                    .attrs = WORDS(LATCHED | REVERSE) });
        }
        show(link_rows(rows, ROWS + 3), 0);
        next_frame();
        assert_hex(output_at(0, 0).pins, below < 2 ? REVERSE : 0);
    }
}

TEST(ignore_hides_a_character_unless_dh_is_set)
{
    rig_reset();
    show_text(0, 0, "abcd", WORDS(0, IGNORE, REVERSE, 0));
    assert_str(row_text(0), "acd.......");
    assert_str(pin_across(0, REVERSE), "-#--------");

    write_register(R_MODE1, LINEAR | DE | DH);
    frame_after_next();
    assert_str(row_text(0), "abcd......");
}

TEST(a_latched_ignore_lasts_until_a_latched_attribute_ends_it)
{
    rig_reset();
    show_text(0xfc30, 0, "a0bc1de2f", WORDS(LATCHED | IGNORE, 0, LATCHED));
    assert_str(row_text(0), "a12f......");
}

TEST(fat_fetches_one_attribute_for_the_fill)
{
    uint32_t main;

    rig_reset();
    write_register(R_FLAG, 0);
    main = show(ROW(FORMAT, { "ab", .attrs = WORDS(LATCHED, 0) },
                    { .visible = 3, .attrs = WORDS(HIGHLIGHT) },
                    { "c", .attrs = WORDS(0, LATCHED | IGNORE | REVERSE) }), 0);
    assert_str(pin_across(0, REVERSE | HIGHLIGHT), "----------");

    poke(main + 6, 0x100 | '_');
    frame_after_next();
    /* Ignore means nothing to the fill code. */
    assert_str(row_text(0), "ab___c____");
    assert_str(pin_across(0, HIGHLIGHT), "--#-------");
    assert_str(pin_across(0, REVERSE), "------####");
}

static const char *slices(int column, int lines)
{
    static char text[33];

    for (int i = 0; i < lines; i++) {
        int slice = output_at(column, i).slice;

        text[i] = slice == 0x1f ? '-' : "0123456789abcdef"[slice];
    }
    text[lines] = '\0';
    return text;
}

/* Appendix D */
TEST(the_firmware_row)
{
    rig_reset();
    write_register(R_FLAG, 0);
    show(ROW(WORDS(0x344d, 0x000d, 0x008d, 0x000f, 0x0186),
             { "abcd", .attrs = WORDS(0, SUPER, SUB, UNDERLINE | STRIKE) }), 0);
    assert_str(slices(0, 16), "--0123456789ab--");
    assert_str(slices(1, 14), "0123456789abcd");
    assert_str(slices(2, 14), "----0123456789");
    for (int line = 0; line < 14; line++) {
        assert_hex(output_at(3, line).pins,
                   line == 12 ? UNDERLINE : line == 6 ? STRIKE : 0);
    }
}

TEST(script_pins_are_high_on_their_own_lines)
{
    rig_reset();
    show_text(0, 0, "abc", WORDS(SUPER, SUB, SUB | SUPER));
    assert_str(pin_down(0, 0, SUPER), "#######---");
    assert_str(pin_down(1, 0, SUB), "---#######");
    assert_str(slices(2, 10), "---0123456");
}

TEST(each_pin_has_its_enable_and_scripts_move_regardless)
{
    for (int pin = 0; pin < 11; pin++) {
        rig_reset();
        write_register(R_REDEFINE, 0x1f);
        write_register(R_ENABLE, 1 << pin);
        show_text(0, 0, "a", WORDS(0x1fff));
        assert_hex(output_at(0, 0).pins, 1 << pin);
    }

    rig_reset();
    write_register(R_ENABLE, 0);
    show_text(0, 0, "a", WORDS(SUB));
    assert_str(pin_down(0, 0, SUB), "----------");
    assert_str(slices(0, 10), "---0123456");
}

TEST(the_port_enable_register_masks_the_row_pins_too)
{
    for (int pin = 0; pin < 11; pin++) {
        rig_reset();
        write_register(R_ENABLE, 1 << pin);
        show(ROW(put_format(HEIGHT, 0x7df), { "a" }), 0);
        assert_hex(am8052_band_row_attributes(
                       am8052_shown_frame(&rig.chip)->band), 0x7df & 1 << pin);
    }
}

TEST(a_redefined_attribute_goes_straight_to_its_pin)
{
    for (int pin = BLINK; pin <= SUPER; pin <<= 1) {
        rig_reset();
        write_register(R_REDEFINE, pin);
        show_text(0, 0, "a", WORDS(pin));
        assert_str(pin_down(0, 0, pin), "##########");
        assert_str(slices(0, 10), "--0123456-");
    }
}

/* Checks that a pin is high in one stretch of @high frames in each @period. */
static void check_blink(int column, uint16_t pin, int period, int high)
{
    int count = 0, edges = 0;
    bool last = output_at(column, 7).pins & pin;

    for (int i = 0; i < 2 * period; i++) {
        bool level;

        next_frame();
        level = output_at(column, 7).pins & pin;
        count += level;
        edges += level != last;
        last = level;
    }
    assert_eq(count, 2 * high);
    assert_eq(edges, high == period ? 0 : 4);
}

TEST(every_blink_rate_and_duty_cycle)
{
    for (int rate = 0; rate < 4; rate++) {
        for (int half = 0; half < 2; half++) {
            int period = 16 << rate, active = half ? period / 2 : period / 4;
            uint32_t main;

            rig_reset();
            write_register(R_MODE2, CUE);
            main = show_text(0, 0, "abc", WORDS(0, BLINK, CURSOR));

            poke(main + 8, half << 15 | rate << 13);
            next_frame();
            check_blink(1, BLINK, period, active);

            /* CXYBE, then CATBE. A cursor is off while its blink is active. */
            poke(main + 8, 0x0800 | half << 10 | rate << 8);
            next_frame();
            check_blink(0, CURSOR_PIN, period, period - active);
            check_blink(2, CURSOR_PIN, period, period);
            poke(main + 8, 0x1000 | half << 10 | rate << 8);
            next_frame();
            check_blink(0, CURSOR_PIN, period, period);
            check_blink(2, CURSOR_PIN, period, period - active);
        }
    }
}

TEST(both_cursors_in_all_four_shapes)
{
    static const struct {
        uint16_t pin;
        const char *lines;
    } shapes[] = {
        { CURSOR_PIN, "##########" }, { CURSOR_PIN, "-------##-" },
        { UNDERLINE, "-------##-" }, { REVERSE, "-------##-" },
    };

    for (int xy = 0; xy < 4; xy++) {
        int attribute = 3 - xy;
        uint32_t main;

        rig_reset();
        write_register(R_MODE2, CUE | attribute << 12 | xy << 9);
        main = show_text(0, 0, "abc", WORDS(0, CURSOR, 0));
        poke(main + 4, 4 << 8 | 2);
        frame_after_next();

        assert_str(pin_down(4, 20, shapes[xy].pin), shapes[xy].lines);
        assert_str(pin_down(4, 20, ~shapes[xy].pin), "----------");
        assert_str(pin_across(27, 0xffff), "----#-----");
        assert_str(pin_down(1, 0, shapes[attribute].pin),
                   shapes[attribute].lines);
        assert_str(pin_across(7, 0xffff), "-#--------");
    }
}

TEST(the_reverse_cursor_is_exclusive_ored)
{
    rig_reset();
    write_register(R_MODE2, CUE | 3 << 9);
    show_text(0, 0, "a", WORDS(REVERSE));
    assert_str(pin_down(0, 0, REVERSE), "#######--#");
}

TEST(cue_ace_and_cpe_gate_the_cursors)
{
    static const struct {
        uint16_t mode2, enable;
        const char *cells;
    } cases[] = {
        { CUE, 0x6000, "##--------" }, { 0, 0x6000, "-#--------" },
        { CUE, 0x2000, "#---------" }, { CUE, 0x4000, "----------" },
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        rig_reset();
        write_register(R_MODE2, cases[i].mode2);
        write_register(R_ENABLE, cases[i].enable);
        show_text(0, 0, "ab", WORDS(0, CURSOR));
        assert_str(pin_across(0, CURSOR_PIN), cases[i].cells);
    }
}

TEST(a_register_write_in_mid_frame_acts_on_the_rows_still_to_load)
{
    rig_reset();
    write_register(R_FLAG, 0);
    show(ROW(FORMAT, { "a", .attrs = WORDS(REVERSE) }), 0);
    run_ns((LINES_AFTER + LINES_BEFORE + 15) * LINE_NS);
    write_register(R_ENABLE, 0);
    next_frame();
    assert_hex(output_at(0, 3 * HEIGHT + LAST).pins, REVERSE);
    assert_hex(output_at(0, 4 * HEIGHT).pins, 0);
}
