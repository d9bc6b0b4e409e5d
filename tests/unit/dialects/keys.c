// SPDX-License-Identifier: GPL-2.0
/* Keys, and the VIDEO I's keyboard functions (handbook 2.3 and 4) */
#include "bench.h"

#define F1	"\eOP"
#define F2	"\eOQ"
#define F3	"\eOR"
#define F4	"\eOS"
#define F5	"\e[15~"
#define F6	"\e[17~"
#define F7	"\e[18~"
#define F8	"\e[19~"
#define F9	"\e[20~"
#define F10	"\e[21~"
#define F11	"\e[23~"
#define F12	"\e[24~"
#define F13	"\e[25~"

#define assert_arrows(dialect, codes) do {		\
	start(dialect);					\
	type("\e[A\eOB\e[1;5C\e[D\e[1~\e[5~x\e");	\
	assert_input(codes "x\e");			\
} while (0)

TEST(arrows_and_home_send_the_codes_of_the_dialect)
{
	assert_arrows("amd", "\e[A\e[B\e[C\e[D\e[H");
	assert_arrows("viewpoint", "\x1a\n\6\x15\1");
	assert_arrows("visa", "\e\f\e\v\x10\b\e\x12");
	assert_arrows("adm3a", "\v\n\6\b\x1c");
	assert_arrows("intel", "\eA\eB\eC\eD\eH");
	assert_arrows("national", "\v\n\f\b\2");
}

TEST(the_key_codes_of_xterm_and_of_a_vt220_mean_the_same)
{
	start("adm3a");
	type("\e[H\eOH\e[1~\e[1;5H\e[F\eOF\e[4~");
	assert_input("\x1c\x1c\x1c\x1c");
	/* F13, F17 and F20 in both, F8 with Ctrl, and F12 with Shift */
	type("\e[25~\e[1;2P\e[31~\e[15;2~\e[34~\e[19;2~\e[19;5~\e[24;2~");
	assert_input("\x8c\x8c\x90\x90\x93\x93\x87\x8b");
}

TEST(german_letters_have_codes_only_in_the_german_set)
{
	start("viewpoint");
	type("äß");
	assert_input("");
	function(54);
	type("äß€");
	assert_input("{~");
}

TEST(remapping_56)
{
	start("viewpoint");
	function(56, 'Y', 'Z');
	type("YZ");
	assert_input("ZZ");
	function(56, 0x80, 0x90);
	function(59, 0x90, 'h', 'i', 0);
	type(F1);
	assert_input("hi");
}

TEST(strings_58_and_59)
{
	start("viewpoint");
	function(59, 0x87, 'o', 'l', 'd', 0);
	function(59, 0x88, 'l', 's', '\r', 0);
	function(59, 0x87, 'n', 'e', 'w', 0);
	type(F8 F9 F10);
	assert_input("newls\r\x89");
	function(58);
	type(F8);
	assert_input("\x87");
	function(59, 'a', 'b');
	assert_str(screen(), "b");
}

TEST(a_string_beyond_2048_bytes_leaves_the_old_one)
{
	char text[2048];

	memset(text, 'x', sizeof(text));
	start("viewpoint");
	function(59, 0x87, 'a', 0);
	function(59, 0x87);
	output_bytes(text, sizeof(text));
	output("\0b");
	assert_str(messages(), "a key's string was not loaded: the 2048 bytes for strings are full");
	assert_str(screen(), "b");
	type(F8);
	assert_input("a");
}

TEST(locking_83_and_84)
{
	start("viewpoint");
	function(83);
	type("a\f" F1 F1 F5);
	function(84);
	type("b");
	function(83);
	type("c\e6d");
	assert_input("bd");
	assert_str(screen(), "");
}

TEST(the_buffer_89_to_91)
{
	start("viewpoint");
	type("ab");
	function(91);
	type("c");
	assert_input("c");
	type("d");
	function(89);
	assert_input("");
	type("ef");
	function(91);
	assert_input("f");
	function(90);
	type("g" F5 "hi");
	assert_input("hi");
	type(F1 F1 F7 "jk" F1 F7 "l");
	assert_input("kl");
}

TEST(paging_keys_hold_the_output)
{
	start("viewpoint");
	output("one\ftwo");
	type(F3);
	assert_str(screen(), "one");
	assert_eq(emulator_output(emulator, (const uint8_t *)"x", 1), 0);
	type(F7);
	assert_str(screen(), "|one");
	type(F2);
	assert_str(screen(), "|two");
	type(F6 F6);
	output("x");
	assert_str(screen(), "twox");
	type(F3 F4);
	assert_str(screen(), "twox");
	type(F3 "a");
	assert_str(screen(), "twox");
	assert_input("a");
}

#define assert_size(cols, rows)	assert_eq(board.pty_cols * 100 + board.pty_rows, (cols) * 100 + (rows))

TEST(functions_after_f1)
{
	start("viewpoint");
	type(F1 F1 F4);
	assert_size(132, 24);
	type(F1 F1 F3);
	assert_size(96, 24);
	type(F1 F1 F12);
	assert_size(132, 25);
	type(F1 F1 F11);
	assert_size(96, 25);
	type(F1 F1 F10);
	assert_size(80, 25);
	type(F1 F1 F2);
	assert_size(80, 24);

	type(F1 F6 F1 F4 F1 F1 F8 F1 F1 F9);
	output("\e= ![");
	g_assert_true(is_reversed(PANE_MAIN));
	assert_eq(board.cursor[PANE_MAIN].flags, 0);
	type(F1 F1 F6 F1 F3 F1 F8 F1 F9);
	output("\x10[");
	g_assert_false(is_reversed(PANE_MAIN));
	assert_eq(board.cursor[PANE_MAIN].flags, AM8052_CURSOR_BLINKS);
	type(F1 F2);
	output("\1x");
	assert_str(screen(), "xÄ [");

	type(F1 F1 F5);
	assert_eq(strspn(screen(), "H"), 80);
	assert_input("");
	type(F1 F1 F13);
	assert_str(screen(), "jk82 VIDEO I 1.105");
}
