/*
 * The board: font RAM, the attribute table and row attributes (chapters 4, 5)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rig.h"

/* Documentation/board.rst */
enum { BITMAP = 1, WIDE = 2, TABLE_1 = 4, DELAYED = 0x10 };
#define DUMMY(dots) ((dots) << 6)

static void poke_vram(uint32_t offset, uint32_t value)
{
    value = GUINT32_TO_LE(value);
    memcpy(rig.video.vram + offset, &value, 4);
}

static void set_glyph(int bank, int code, uint32_t first_slice, int width)
{
    poke_vram((bank * 256 + code) * 128, first_slice);
    rig.video.vram[0xa0000 + bank * 256 + code] = width;
}

static void set_entry(int table, int pins, uint32_t first, uint32_t second)
{
    poke_vram(0x80000 + table * 0x8000 + pins * 8, first);
    poke_vram(0x80000 + table * 0x8000 + pins * 8 + 4, second);
}

static void show_row(int row_attributes, uint16_t mode1, const char *text,
                     uint32_t attrs)
{
    write_register(R_FLAG, attrs ? 0 : 1);
    show(ROW(put_format(HEIGHT, row_attributes), { text, .attrs = attrs }),
         mode1);
}

TEST(after_reset_the_table_is_a_plain_am8152a)
{
    /* Dot 1 of 'A' is lit, and dot 0 is not. */
    static const struct {
        uint16_t attr;
        int line;
        uint32_t lit, unlit;
    } cases[] = {
        { 0, 0, LIT, 0 },
        { HIGHLIGHT, 0, 0xffffff, 0 },
        { REVERSE, 0, 0, LIT },
        { REVERSE | HIGHLIGHT, 0, 0, 0xffffff },
        { UNDERLINE, 0, LIT, 0 },
        { UNDERLINE, 9, LIT, LIT },
        { STRIKE, 4, LIT, LIT },
        { UNDERLINE | REVERSE, 9, 0, 0 },
        { CURSOR, 0, 0, LIT },
        { CURSOR | REVERSE, 0, LIT, 0 },
        { BLINK, 0, 0, 0 },
        { 0x780, 0, LIT, 0 },
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        rig_reset();
        write_register(R_REDEFINE, BLINK);
        show_row(0, 0, "A", WORDS(cases[i].attr));
        assert_hex(pixel(1, cases[i].line), cases[i].lit);
        assert_hex(pixel(0, cases[i].line), cases[i].unlit);
    }
}

TEST(the_table_gives_colours_and_the_bank)
{
    rig_reset();
    set_glyph(9, 'A', 0x01, 8);
    set_entry(1, 0x480, 0x09123456, 0xabcdef);
    show_row(TABLE_1, 0, "AA", WORDS(0x480, 0));
    assert_hex(pixel(0, 0), 0x123456);
    assert_hex(pixel(1, 0), 0xabcdef);
    assert_str(dots_at(8, 0, 8), "-#-----#");
}

TEST(lines_outside_a_character_show_slice_31)
{
    rig_reset();
    poke_vram('A' * 128 + 31 * 4, 0x0f);
    show(ROW(WORDS(FIELDS(9, 2, 8), 0, 0, 0, 0), { "A" }), 0);
    assert_str(dots_at(0, 1, 8), "####----");
    assert_str(dots_at(0, 2, 8), "-#-----#");
}

/* 4.2 */
TEST(with_clk2_every_cell_has_its_width)
{
    rig_reset();
    am8052_set_clocks(&rig.chip, &(Am8052Clocks) { DOT_KHZ, 4, 12 });
    set_glyph(0, 'A', 0x1801, 3);
    show_row(0, 0, "AA", 0);
    assert_str(dots_at(0, 0, 25), "#----------##----------#-");
}

/* 4.1: N = n + TB + 2 */
TEST(with_clk1_each_glyph_has_its_own_and_trailing_blanks)
{
    rig_reset();
    set_glyph(0, 'i', 0xffff, 2);
    set_glyph(0, 'W', 0x10001, 17);
    set_glyph(0, '0', 0x1, 0);
    set_glyph(0, '9', 0x3ffff, 200);
    set_entry(0, 0x80, 3 << 28 | LIT, 0);
    show_row(0, CLK1, "iWi09i", WORDS(0, 0, 0x80, 0, 0, 0));
    assert_str(dots_at(0, 0, 45), "##" "#---------------#" "##---" "#-"
               "#################" "##");
    /* 35 dots are left, for five fill codes. */
    assert_eq(am8052_video_columns(&rig.video,
                                   &am8052_shown_frame(&rig.chip)->geometry,
                                   am8052_shown_frame(&rig.chip)->band), 11);
}

TEST(double_width_has_each_dot_twice)
{
    rig_reset();
    show_row(WIDE, 0, "AB", 0);
    assert_str(dots_at(0, 0, 32), "--##----------##--##--------##--");
}

/* 5.3 */
TEST(bit_mapped_rows_mix_with_text)
{
    rig_reset();
    am8052_set_clocks(&rig.chip, &(Am8052Clocks) { DOT_KHZ, 4, 9 });
    show(CHAIN(ROW(put_format(HEIGHT, 0), { "A" }),
               ROW(put_format(1, BITMAP), { "\x01\xf0" }),
               ROW(0, { "\x80\x03" }),
               ROW(put_format(HEIGHT, 0), { "B" })), 0);
    assert_str(dots_at(0, 9, 9), "-#-----#-");
    assert_str(dots_at(0, 10, 16), "#-----------####");
    assert_str(dots_at(0, 11, 16), "-------###------");
    assert_str(dots_at(0, 12, 9), "-#----#--");
}

/* Figure 5-7: a dummy character of 10 to 2 dots, under a delay of 10 */
TEST(horizontal_smooth_scroll_by_both_methods)
{
    static const char text[] = "-#-----#" "-#----#-" "-#----##";

    for (int i = 0; i < 2 * 9; i++) {
        int shift = i / 2, by_row = i % 2;
        g_autofree char *expected = g_strndup(text + shift, 16);

        rig_reset();
        rig.video.blank_delay = 10;
        set_glyph(0, '*', 0x3ff, 10 - shift);
        show_row(DELAYED | DUMMY(by_row ? 10 - shift : 0), by_row ? 0 : CLK1,
                 "*ABC", 0);
        assert_str(dots_at(0, 0, 16), expected);
    }
}

TEST(the_blank_delay_leaves_other_rows_alone)
{
    rig_reset();
    rig.video.blank_delay = 10;
    show_row(0, 0, "A", 0);
    assert_str(dots_at(0, 0, 8), "-#-----#");
}

TEST(green_and_amber_tubes_show_the_luma)
{
    rig_reset();
    set_entry(0, 0, 0xffffff, 0xff0000);
    show_row(0, 0, "A", 0);

    rig.video.phosphor = AM8052_PHOSPHOR_GREEN;
    assert_hex(pixel(1, 0), 0x33ff33);
    /* Red is 29.9% of white. */
    assert_hex(pixel(0, 0) >> 8 & 0xff, 76);
    rig.video.phosphor = AM8052_PHOSPHOR_AMBER;
    assert_hex(pixel(1, 0), 0xffb000);
    assert_hex(pixel(0, 0) >> 16, 76);
}

/* Pixel memory: 5.3's first design. The entries are as board.rst has them. */
#define PIXELS(depth)   (0x80000000 | (depth) << 28)
#define INVERT          0x40000000
#define STRIP(palette, width, pitch) \
    ((palette) << 24 | ((width) - 1) << 16 | (pitch))

static uint8_t pixel_memory[AM8052_PIXEL_MEMORY_SIZE];

/* Each dot of 32 bits is its own number. */
static void reset_with_pixels(void)
{
    rig_reset();
    rig.video.pixel_memory = pixel_memory;
    rig.video.pixel_memory_size = sizeof(pixel_memory);
    for (uint32_t dot = 0; dot < 0x10000; dot++) {
        ((uint32_t *)pixel_memory)[dot] = GUINT32_TO_LE(0xff000000 | dot);
    }
}

static Am8052Span first_span(void)
{
    const Am8052Frame *frame = am8052_shown_frame(&rig.chip);

    return am8052_video_pixel_span(&rig.video, &frame->geometry, frame->band);
}

TEST(a_picture_cell_stands_between_characters)
{
    reset_with_pixels();
    set_entry(0, 0x80, PIXELS(3) | 4 * 1000, STRIP(0, 8, 4 * 100));
    show_row(0, 0, "A\5\2B", WORDS(0, 0x80, 0x80, 0));
    assert_str(dots_at(0, 0, 8), "-#-----#");
    assert_str(dots_at(24, 0, 8), "-#----#-");
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < 8; x++) {
            assert_eq(pixel(8 + x, y), 1000 + 100 * y + 5 * 8 + x);
            assert_eq(pixel(16 + x, y), 1000 + 100 * y + 2 * 8 + x);
        }
    }
    assert_eq(first_span().start, 4 * 1000);
    g_assert_cmpint(first_span().end, >=, 4 * (1000 + 900 + 6 * 8));
    g_assert_cmpint(first_span().end, <, 4 * 2000);
}

TEST(with_pixel_memory_off_the_spare_bits_mean_nothing)
{
    rig_reset();
    set_entry(0, 0, 0xc0123456, 0xffabcdef);
    show_row(0, 0, "A", 0);
    assert_hex(pixel(0, 0), 0xabcdef);
    assert_hex(pixel(1, 0), 0x123456);
    assert_eq(first_span().start, first_span().end);
}

TEST(each_depth_gives_its_colours)
{
    static const uint8_t dots[] = { 0x02, 0xf8, 0xe0, 0x07, 0x10, 0x84 };
    static const uint32_t colours[][3] = {
        { 0x111111, 0x222222, 0x111111 },
        { 0x333333, 0x444444, 0 },
        { 0xff0010, 0x00ff00, 0x848284 },
        { 0xe0f802, 0x008410, 0 },
    };

    for (int i = 0; i < 2 * 4; i++) {
        int depth = i / 2;
        uint32_t invert = i % 2 ? 0xffffff : 0;

        reset_with_pixels();
        memcpy(pixel_memory + 0x100000, dots, sizeof(dots));
        poke_vram(0xc0000 + 63 * 1024, 0x111111);
        poke_vram(0xc0000 + 63 * 1024 + 4, 0x222222);
        poke_vram(0xc0000 + 63 * 1024 + 4 * 0x02, 0xff333333);
        poke_vram(0xc0000 + 63 * 1024 + 4 * 0xf8, 0x444444);
        /* Code 1 begins 8 dots into the strip. */
        set_entry(0, 0, PIXELS(depth) | (invert ? INVERT : 0) |
                  (0x100000 - (depth ? 4 << depth : 1)), STRIP(63, 8, 0));
        show_row(0, 0, "\1", 0);
        for (int x = 0; x < 3; x++) {
            assert_hex(pixel(x, 0), colours[depth][x] ^ invert);
        }
    }
}

TEST(with_clk1_a_picture_cell_has_its_entrys_width)
{
    reset_with_pixels();
    set_entry(0, 0, PIXELS(3), STRIP(0, 3, 0));
    show_row(WIDE | DUMMY(5), CLK1, "\1\7", 0);
    for (int x = 0; x < 11; x++) {
        assert_eq(pixel(x, 0), x < 5 ? 3 + x / 2 : 21 + (x - 5) / 2);
    }
}

TEST(dots_past_the_end_of_pixel_memory_are_black)
{
    reset_with_pixels();
    memset(pixel_memory + AM8052_PIXEL_MEMORY_SIZE - 64, 0xff, 64);
    set_entry(0, 0, PIXELS(3) | (AM8052_PIXEL_MEMORY_SIZE - 4 * 11),
              STRIP(0, 8, 0xffff));
    show_row(0, 0, "\1", 0);
    assert_str(dots_at(0, 0, 16), "###-------------");
    assert_str(dots_at(0, 1, 16), "----------------");
    assert_eq(first_span().end, AM8052_PIXEL_MEMORY_SIZE);
}

TEST(the_cursor_can_choose_another_strip)
{
    reset_with_pixels();
    set_entry(0, 0x800, PIXELS(3) | 4 * 500, STRIP(0, 8, 0));
    show_row(0, 0, "\1", WORDS(CURSOR));
    assert_eq(pixel(0, 0), 508);
    assert_eq(first_span().start, 4 * 500);
    rig.video.phosphor = AM8052_PHOSPHOR_GREEN;
    /* 0001FCh has a luma of 29. */
    assert_eq(pixel(0, 0) >> 8 & 0xff, 29);
}
