// SPDX-License-Identifier: GPL-2.0
/* Sixel pictures. libsixel decodes the same data, and the cursor's places are xterm 379's. */
#include <sixel.h>

#include "bench.h"

#define WIDTH		8
#define HEIGHT		16
#define BLANK		(-1)
#define RED		0xff0000
#define BLUE		0x0000ff
#define PAINT_RED	"#1;2;100;0;0"
#define PAINT_BLUE	"#1;2;0;0;100"

static struct term_tiles tiles;

static void open_with_font(int cols, int rows, int strips, int width, int height)
{
	int dots = strips * TERM_STRIP_TILES * width * height;

	g_free(tiles.memory);
	tiles = (struct term_tiles) { };
	term_tiles_fit(&tiles, memset(g_new(u32, dots), 0x5a, 4 * dots), dots, width, height);
	open_term(cols, rows);
	t->setup.cell_width = width;
	t->setup.cell_height = height;
	t->setup.tiles = &tiles;
}

static void open_sixel(int cols, int rows)
{
	open_with_font(cols, rows, 4, WIDTH, HEIGHT);
}

/* @y counts from the top of the screen, so it is negative in the history. */
static int dot_at(int x, int y)
{
	int line = y + HISTORY * tiles.height, offset;
	struct term_cell cell = term_row_cell(term_row(t, line / tiles.height - HISTORY),
					      x / tiles.width);

	offset = cell.style & TERM_PICTURE ? term_tile_offset(&tiles, term_cell_tile(cell)) : -1;
	if (offset < 0)
		return BLANK;
	return tiles.memory[offset + line % tiles.height * term_tiles_pitch(&tiles) + x % tiles.width];
}

static void send_block(const char *colour, int width, int bands)
{
	send(DCS "q");
	send(colour);
	for (int n = 0; n < bands; n++) {
		g_autofree char *band = g_strdup_printf("!%d~-", width);

		send(band);
	}
	send(ST);
}

/* libsixel gives colour 255 to the dots that are not painted, so the data must not use that. */
static void compare_with_libsixel(const char *data, int tolerance)
{
	unsigned char *pixels, *palette;
	int width, height, colours;

	g_assert(SIXEL_SUCCEEDED(sixel_decode_raw((unsigned char *)data, strlen(data), &pixels, &width,
						  &height, &palette, &colours, NULL)));
	for (size_t len = strlen(data), done = 0; done < len;)
		done += term_write(t, (const u8 *)data + done,
				   MIN(len - done, 1 + g_str_hash(data + len / 2) % 99));

	for (int y = 0; y < t->rows * tiles.height; y++) {
		for (int x = 0; x < t->cols * tiles.width; x++) {
			int index = x < width && y < height ? pixels[y * width + x] : 255;
			int dot = MAX(dot_at(x, y), 0);

			for (int c = 0; c < 3; c++)
				if (abs((u8)(dot >> (16 - 8 * c)) -
					(index == 255 ? 0 : palette[3 * index + c])) > tolerance)
					g_error("dot %d, %d is %06x, for colour %d", x, y, dot, index);
		}
	}
	free(pixels);
	free(palette);
}

static char *random_picture(GRand *dice)
{
	GString *data = g_string_new(DCS "q");

#define roll(n)	g_rand_int_range(dice, 0, n)
	if (roll(2))
		g_string_append_printf(data, "\"1;1;%d;%d", roll(90), roll(50));
	for (int n = roll(300); n; n--)
		g_string_append_printf(data, "#%d;2;%d;%d;%d", roll(255), roll(110), roll(101), roll(101));
	g_string_append(data, "#254~");
	for (int bands = 0, n = roll(900); n && bands < 9; n--) {
		int choice = roll(100);

		if (choice < 15)
			g_string_append_printf(data, "#%d", roll(255));
		else if (choice < 25)
			g_string_append_printf(data, "!%d", roll(40));
		else if (choice < 32)
			g_string_append_c(data, "-$$$\r\n "[choice - 25]);
		else
			g_string_append_c(data, '?' + roll(64));
		bands += choice == 25;
	}
#undef roll
	return g_string_free(g_string_append(data, ST), false);
}

TEST(random_sixels_are_libsixels_in_any_font)
{
	g_autoptr(GRand) dice = g_rand_new_with_seed(8052);

	for (int n = 0; n < 150; n++) {
		g_autofree char *data = random_picture(dice);
		int width = g_rand_int_range(dice, 2, 18), height = g_rand_int_range(dice, 6, 33);

		open_with_font(130 / width, 60 / height + 1, 4, width, height);
		compare_with_libsixel(data, 0);
	}
}

/*
 * libsixel cuts a floating-point per cent off, so where that is whole it may have one less.
 * Above a lightness of 50, its version 1.10 is wrong, so those values are Python's colorsys's.
 */
TEST(sixel_hues_are_libsixels)
{
	for (int hue = 0; hue <= 370; hue += 5) {
		g_autoptr(GString) data = g_string_new(DCS "q");

		for (int n = 0; n < 144; n++)
			g_string_append_printf(data, "#%d;1;%d;%d;%d~", n, hue, n / 12 * 50 / 11,
					       n % 12 * 10 - n % 12 / 5);
		open_sixel(18, 1);
		compare_with_libsixel(g_string_append(data, ST)->str, 3);
	}
	open_sixel(18, 1);
	send(DCS "q#1;1;120;75;80~#1;1;210;60;50~#1;1;7;100;100~" ST);
	assert_eq(dot_at(0, 0), 0xf28c8c);
	assert_eq(dot_at(1, 0), 0x99cc66);
	assert_eq(dot_at(2, 0), 0xffffff);
}

TEST(the_cursor_ends_in_a_pictures_last_row)
{
	static const struct {
		const char *mode, *data;
		int x, y;
	} cases[] = {
		{ "", "\"1;1;20;30~", 4, 3 }, { "", "~-~-~-", 4, 3 }, { "", "~-----", 4, 2 },
		{ CSI "?8452h", "\"1;1;20;30~", 7, 3 }, { CSI "?8452h", "\"1;1;48;30~", 0, 4 },
		{ CSI "?80h", "\"1;1;20;30~", 4, 2 },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
		open_sixel(10, 6);
		send(cases[i].mode);
		send(CSI "3;5H" DCS "q");
		send(cases[i].data);
		send(ST);
		assert_cursor(cases[i].x, cases[i].y);
	}
}

TEST(with_mode_80_a_picture_is_at_the_top_left_and_never_scrolls)
{
	open_sixel(10, 2);
	send(CSI "?80h" CSI "2;4Hab");
	send_block(PAINT_RED, 16, 30);
	assert_str(screen(), "|   ab");
	assert_eq(term_history(t), 0);
	assert_eq(dot_at(0, 0), RED);
	assert_eq(dot_at(15, 31), RED);
}

TEST(a_picture_is_cells)
{
	open_sixel(10, 3);
	send("one\r\n\n日本語x" CSI "2G");
	send_block(PAINT_RED, 12, 8);
	assert_str(rows_text(-2, 2), "one||    語x||");
	assert_eq(dot_at(7, 0), BLANK);
	assert_eq(dot_at(8, 0), RED);
	assert_eq(dot_at(19, 47), RED);
	assert_eq(dot_at(20, 47), 0);

	/* A mark must not change which tile a cell names. */
	send(CSI "C\u0301\u0302\n" CSI "1;3Hy" CSI "H" CSI "@");
	assert_eq(dot_at(8, -16), RED);
	assert_eq(dot_at(8, 16), RED);
	assert_eq(dot_at(16, 0), RED);
	assert_str(screen(), "   y||");
	send(CSI "2J");
	assert_eq(dot_at(16, 0), BLANK);
}

TEST(a_transparent_picture_keeps_what_it_does_not_paint)
{
	open_sixel(10, 2);
	send(CSI "44m abc" CSI "m\r");
	send_block(PAINT_RED, 8, 1);
	send(DCS "0;1q\"1;1;32;16" PAINT_BLUE "@!7?@" ST);
	assert_str(screen(), "  bc|");
	assert_eq(dot_at(0, 0), BLUE);
	assert_eq(dot_at(1, 0), RED);
	assert_eq(dot_at(9, 0), term_palette[4]);

	send(DCS "q\"1;1;24;16" PAINT_BLUE "@" ST);
	assert_str(screen(), "   c|");
	assert_eq(dot_at(1, 0), 0);
}

TEST(a_register_may_be_defined_again_for_more_colours)
{
	open_sixel(10, 2);
	send(DCS "q" PAINT_RED "~" PAINT_BLUE "~#255;2;0;100;0~#255~" ST);
	assert_eq(dot_at(0, 0), RED);
	assert_eq(dot_at(1, 0), BLUE);
	assert_eq(dot_at(3, 0), 0x00ff00);
}

/* xterm takes a register's number modulo the count that it reports. */
TEST(sixel_registers_wrap)
{
	open_sixel(10, 2);
	send(DCS "q#300;2;100;0;0#301;2;0;0;100#255;2;0;100;0#300~#301~#44~#557~#255~" ST);
	assert_eq(dot_at(0, 0), RED);
	assert_eq(dot_at(1, 0), BLUE);
	assert_eq(dot_at(2, 0), RED);
	assert_eq(dot_at(3, 0), BLUE);
	assert_eq(dot_at(4, 0), 0x00ff00);
}

TEST(white_space_may_come_anywhere_in_a_sixel)
{
	static const char data[] = "\"1;1;120;20#11;2;100;0;0#12;2;0;0;100#11!100~$-#12!12~";

	for (const char *space = " \t\n\v\f\r"; *space; space++) {
		for (int at = 0; data[at]; at++) {
			g_autofree char *broken = g_strdup_printf(DCS "q%.*s%c%s" ST, at, data, *space,
								  data + at);
			int red = 0, blue = 0;

			open_sixel(16, 3);
			send(broken);
			for (int n = 0; n < 128 * 12; n++) {
				red += dot_at(n % 128, n / 128) == RED;
				blue += dot_at(n % 128, n / 128) == BLUE;
			}
			assert_eq(red, 600);
			assert_eq(blue, 72);
			assert_cursor(0, 1);
		}
	}
}

TEST(the_oldest_pictures_go_and_one_as_large_as_the_memory_fits)
{
	open_sixel(128, 12);
	send_block(PAINT_RED, 8, 1);
	send("\n");
	send_block(PAINT_BLUE, 1024, 16);
	assert_eq(dot_at(0, 0), RED);
	send("\n");
	send_block(PAINT_BLUE, 1024, 5);
	assert_eq(dot_at(0, 0), BLANK);
	assert_eq(dot_at(1023, 3 * HEIGHT), BLUE);

	send(CSI "H");
	send_block(PAINT_BLUE, 8, 1);
	send_block("\"1;1;1024;126" PAINT_RED, 1024, 21);
	assert_eq(dot_at(0, 0), RED);
	assert_eq(dot_at(1023, 125), RED);
}

TEST(the_text_after_a_huge_or_broken_picture_is_right)
{
	static const char * const endings[] = { ST, "\030", "\032", CSI "m", "\xc2\x9c" };

	for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
		open_sixel(10, 2);
		send(DCS "q\"1;1;99999999999;99999999999#1;2;3;4;5;6;7;8!99999999999~");
		for (int n = 0; n < 5000; n++)
			send("-~");
		send("#1;2;");
		send(endings[i]);
		send("\r\né");
		assert_str(screen(), "|é");
		assert_eq(t->history_serial, 12288 / HEIGHT - 1);
	}
}

TEST(a_font_of_another_size_takes_pictures_away)
{
	open_sixel(10, 2);
	send_block(PAINT_RED, 8, 1);
	send(CSI "3G" DCS "q~");
	term_tiles_fit(&tiles, tiles.memory, 4 * TERM_STRIP_TILES * WIDTH * HEIGHT, 8, 8);
	send("~-~-~" ST "x");
	assert_eq(dot_at(0, 0), BLANK);
	assert_str(screen(), "  x|");
}

TEST(sixel_is_announced_only_where_it_works)
{
	open_sixel(10, 2);
	send(CSI "c" CSI "?1;1;0S" CSI "?2;1;0S" CSI "?2;4;0S" CSI "?1;3;16S" CSI "?3;1S" CSI "?1;5S");
	assert_str(replies(), CSI "?64;1;4;6;7;8;9;21;22;28c" CSI "?1;0;256S" CSI "?2;0;80;32S"
		   CSI "?2;0;80;12288S" CSI "?1;0;256S" CSI "?3;1S" CSI "?1;2S");
	open_term(10, 2);
	send(DCS "q~-~-~-~" ST "x" CSI "?1;1;0S");
	assert_str(replies(), CSI "?1;3S");
	assert_str(screen(), "x|");
}
