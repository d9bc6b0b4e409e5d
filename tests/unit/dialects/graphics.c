// SPDX-License-Identifier: GPL-2.0
/* The VIDEO I's graphics modes (handbook 3) */
#include "bench.h"

/* The five bytes of a point sequence, for draw() */
#define LIST(...)	__VA_ARGS__
#define POINT(x, y)	LIST(ESC, (x) % 256, (x) / 256, (y) % 256, (y) / 256)
#define draw(...)	output_bytes((uint8_t[]) { __VA_ARGS__ }, sizeof((uint8_t[]) { __VA_ARGS__ }))

static void start_graphics(int number)
{
	start("viewpoint");
	function(number);
}

static bool lit(int x, int y)
{
	return board.picture[y][x / 8] >> x % 8 & 1;
}

static int lit_dots(void)
{
	int count = 0;

	for (int y = 0; y < board.picture_height; y++)
		for (int i = 0; i < PICTURE_PITCH; i++)
			count += __builtin_popcount(board.picture[y][i]);
	return count;
}

/* Only the top left dot of an x is lit, and the dot beside that of a y. */
static void load_fonts(char command, int height, int width, int second_height, int second_width)
{
	uint8_t block[4096] = { height, width, [2816] = second_height, second_width };

	if (height && height <= 32) {
		block['x' * height] = 1;
		block['y' * height] = 2;
	}
	if (second_height && second_height <= 10)
		block[2816 + 'x' * second_height + 1] = 1;
	draw(command);
	output_bytes(block, sizeof(block));
}

TEST(the_points_of_3_4_1)
{
	start_graphics(43);
	assert_eq(board.picture_height, 512);
	draw(POINT(33, 444));
	output("\x2b\x1b\x0c\x00\x85\x00\x1b\x5e\x01\x01\x00\x2d\x1b\x21\x00\xbc\x01");
	g_assert_true(lit(12, 133) && lit(350, 1));
	assert_eq(lit_dots(), 2);
	draw('*', POINT(12, 133), POINT(5, 5));
	g_assert_true(lit(5, 5) && !lit(12, 133));
}

TEST(the_triangle_of_3_4_2)
{
	start_graphics(43);
	draw('V', POINT(1, 1), POINT(767, 200));
	assert_eq(lit_dots(), 767);
	draw('V', POINT(767, 200), POINT(368, 511), 'V', POINT(368, 511), POINT(1, 1));
	g_assert_true(lit(1, 1) && lit(767, 200) && lit(368, 511) && lit(78, 21));
	draw('-', 'v', POINT(767, 200), 'v', POINT(368, 511), 'v', POINT(1, 1));
	assert_eq(lit_dots(), 0);
}

TEST(a_vector_has_the_same_dots_from_either_end)
{
	start_graphics(43);
	draw('*', 'V', POINT(0, 0), POINT(10, 5), 'v', POINT(0, 0));
	assert_eq(lit_dots(), 0);
}

TEST(mode_2_halves_y)
{
	start_graphics(42);
	assert_eq(board.picture_height, 256);
	draw(POINT(3, 10), POINT(4, 5), POINT(767, 511));
	g_assert_true(lit(3, 5) && lit(4, 2) && lit(767, 255));
	draw('H', POINT(0, 4));
	g_autoptr(GBytes) copy = take_input();
	g_assert_cmpmem(g_bytes_get_data(copy, NULL), 6, "\0\0\0\x10\x80\0", 6);
}

TEST(bytes_run_on_into_the_next_line_and_read_back)
{
	start_graphics(43);
	draw(POINT(765, 0), 'K', POINT(764, 0), 'S', 0x81, 'S', 0x40);
	g_assert_true(lit(764, 0) && lit(3, 1) && lit(5, 1));
	assert_eq(lit_dots(), 3);
	draw('K', POINT(764, 0), 'R', 'R', 'G', POINT(3, 1), 'G', POINT(4, 1));
	assert_input("\x81\x40\xff\0");
}

TEST(hardcopy_has_the_lowest_line_in_bit_0)
{
	uint8_t wanted[768] = { [0] = 0x80, [767] = 0x01 };

	start_graphics(43);
	draw(POINT(0, 16), POINT(767, 23), POINT(5, 24), 'H', POINT(0, 16));
	g_autoptr(GBytes) copy = take_input();
	g_assert_cmpmem(g_bytes_get_data(copy, NULL), g_bytes_get_size(copy), wanted, 768);
}

TEST(what_is_off_the_picture_is_not_drawn)
{
	start_graphics(43);
	draw(POINT(768, 0), POINT(0, 512), 'S', 0xff, 'V', POINT(760, 0), POINT(65535, 0));
	assert_eq(lit_dots(), 8);
	draw('G', POINT(65535, 65535), 'R');
	assert_input("\0\0");
}

TEST(clearing)
{
	start_graphics(43);
	draw(POINT(1, 1), '\f');
	assert_eq(lit_dots(), 0);
	draw(POINT(1, 1), '\n');
	assert_eq(lit_dots(), 0);
	draw('-', '\r', 'x', '\f');
	assert_eq(lit_dots(), 0);
	draw('x', 0x19, POINT(9, 9));
	assert_eq(lit_dots(), 1);
}

TEST(dark_inverse_and_leaving)
{
	start("viewpoint");
	output("text");
	function(99);
	function(82);
	function(42, POINT(1, 1));
	assert_eq(lit_dots(), 768 * 256 - 1);
	draw(0x11);
	assert_eq(lit_dots(), 768 * 256);
	draw(0x10);
	g_assert_false(lit(1, 0));
	draw('E', '!');
	assert_eq(board.picture_height, 0);
	assert_str(screen(), "text!");
}

TEST(four_fonts_load_and_lie_over_the_picture)
{
	start_graphics(43);
	load_fonts(2, 22, 6, 10, 7);
	load_fonts(3, 4, 3, 2, 2);
	draw(POINT(12, 10), '-', 'K', POINT(10, 10), 'C', 'x', 'y' | 0x80, 0x1d, 'c', 'x', 0x1c);
	draw('D', 'x', 0x1d, 'd', 'x', 'x');
	g_assert_true(lit(12, 10) && lit(10, 10) && lit(17, 10) && lit(22, 11));
	g_assert_true(lit(29, 10) && lit(32, 11) && lit(34, 11));
	assert_eq(lit_dots(), 7);
	assert_str(messages(), "");
}

#define assert_text_at(codes, x, y) do {	\
	output("\f" codes "x");			\
	g_assert_true(lit(x, y));		\
} while (0)

TEST(the_text_cursor)
{
	start_graphics(43);
	load_fonts(2, 32, 8, 0, 0);
	draw('C');
	assert_text_at("\t\v", 8, 0);
	assert_text_at("\n\n\v", 16, 32);
	assert_text_at("\b\b", 8, 32);
	assert_text_at("\r\b", 760, 0);
	assert_text_at("", 0, 32);
	assert_text_at("\r\v\b", 760, 480);
	assert_text_at("", 0, 0);
	assert_text_at("\b\b\b\n", 0, 0);
}

TEST(the_fonts_in_rom_are_20_and_10_lines_high)
{
	start_graphics(43);
	output("\r\nA\x1d" "f\nA\x1d" "F\nA");
	g_assert_true(!lit(0, 21) && lit(0, 22) && lit(8, 31) && lit(16, 52) && lit(22, 67));
	start_graphics(42);
	output("\r\nA");
	g_assert_true(!lit(0, 10) && lit(0, 11) && lit(0, 18) && !lit(0, 19));
}

TEST(a_wrong_or_cut_font_leaves_the_old_one)
{
	start_graphics(43);
	load_fonts(2, 8, 8, 0, 0);
	load_fonts(2, 33, 8, 0, 0);
	assert_str(messages(), "font 1 was not loaded: it is 33 lines high, and 1 to 32 fit");
	load_fonts(2, 8, 9, 0, 0);
	assert_str(messages(), "font 1 was not loaded: it is 9 dots wide, and 1 to 8 fit");
	load_fonts(3, 0, 0, 11, 8);
	assert_str(messages(), "font 4 was not loaded: it is 11 lines high, and 1 to 10 fit");
	output("Cxx\x1d" "d");
	g_assert_true(lit(0, 0) && lit(8, 0));
	assert_str(messages(), "font 4 has not been loaded; the preset one is used");
	output("\2abc");
	emulator_finish(emulator);
	assert_str(messages(),
		   "the pair of fonts was not loaded: the output ended after 3 of its 4096 bytes");
}

TEST(fonts_and_points_sent_through_output_processing_get_a_message)
{
	uint8_t block[4096] = { 8, 8, [100] = '\r', '\n' };

	start_graphics(43);
	board.pty_processes_output = true;
	output("\2");
	output_bytes(block, sizeof(block));
	assert_str(messages(),
		   "the pair of fonts was not loaded: the pty put a CR before each LF; use stty -opost");
	block[200] = '\n';
	output("\2");
	output_bytes(block, sizeof(block));
	assert_str(messages(), "");

	output("\e\r\n\0\1\0\e\r\n\0\2\0");
	assert_str(messages(), "the picture is spoilt: the pty put a CR before each LF; use stty -opost");
}
