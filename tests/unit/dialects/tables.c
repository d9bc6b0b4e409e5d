// SPDX-License-Identifier: GPL-2.0
/* The VIDEO I's emulation tables (handbook 5, appendices A and E) */
#include "bench.h"

struct code {
	int function;
	const char *bytes;
};

static void assert_codes(const char *dialect, const struct code *code)
{
	for (; code->function; code++) {
		start(dialect);
		output_bytes(code->bytes, strlen(code->bytes));
		assert_eq(emulator->decoder.command.operation, code->function);
	}
}

#define assert_table(dialect, ...) assert_codes(dialect, (const struct code[]) { __VA_ARGS__, { } })

TEST(codes_that_terminals_share)
{
	static const char *const names[] = { "viewpoint", "visa", "adm3a" };

	for (int i = 0; i < 3; i++)
		assert_table(names[i], { 3, "\b" }, { 4, "\n" }, { 6, "\r" }, { 88, "\a" });
	for (int i = 0; i < 2; i++)
		assert_table(names[i],
			     { 39, "\eL" }, { 44, "\ev" }, { 45, "\eu" }, { 46, "\et" },
			     { 47, "\es" }, { 48, "\er" }, { 49, "\eq" }, { 50, "\e7" },
			     { 51, "\e9" }, { 52, "\e8" }, { 58, "\eb" }, { 59, "\ea" },
			     { 3, "\eX\3" }, { 115, "\eXs" });
}

TEST(terminal_1)
{
	assert_table("viewpoint",
		     { 9, "\eY" }, { 13, "\x10" }, { 14, "\v" }, { 18, "\x1a" }, { 19, "\x15" },
		     { 21, "\6" }, { 31, "\eG" }, { 32, "\eF" }, { 33, "\eE" }, { 35, "\eK" },
		     { 36, "\1" }, { 37, "\x13" }, { 38, "\x12" }, { 40, "\ek" }, { 57, "\f" },
		     { 60, "\e\xff" }, { 66, "\x0e" }, { 72, "\x0f" }, { 83, "\e5" }, { 84, "\e6" },
		     { 85, "\x17" }, { 85, "\eD" }, { 86, "\ec" }, { 87, "\x18" }, { 87, "\eC" },
		     { 93, "\e0" });
}

TEST(terminal_2)
{
	assert_table("visa",
		     { 6, "\e\r" }, { 12, "\e\x11" }, { 17, "\e\v" }, { 18, "\e\f" }, { 20, "\x10" },
		     { 22, "\e!" }, { 26, "\e\5" }, { 27, "\e\x1a" }, { 28, "\e\x13" },
		     { 35, "\e\x0f" }, { 36, "\e\x12" }, { 37, "\e\x1c" }, { 40, "\e\x18" },
		     { 68, "\e\x19" }, { 72, "\e\x1f" }, { 83, "\e\x15" }, { 84, "\e\6" },
		     { 92, "\e\"" });
}

TEST(terminal_3)
{
	assert_table("adm3a",
		     { 9, "\e=" }, { 18, "\v" }, { 21, "\t" }, { 22, "\ea" }, { 23, "\eC" },
		     { 27, "\x19" }, { 28, "\x1a" }, { 34, "\x1e" }, { 35, "\x17" }, { 36, "\x1c" },
		     { 37, "\f" }, { 40, "\x18" }, { 44, "\e?," }, { 45, "\e?-" }, { 46, "\e?." },
		     { 47, "\e?/" }, { 48, "\e?0" }, { 49, "\e?1" }, { 52, "\eS" }, { 53, "\eX" },
		     { 54, "\eY" }, { 58, "\ep" }, { 73, "\e?2" }, { 74, "\e!2" }, { 75, "\e?5" },
		     { 76, "\e!5" }, { 77, "\e?3" }, { 78, "\e!3" }, { 79, "\e?4" }, { 80, "\e!4" },
		     { 80, "\e4" }, { 81, "\eH" }, { 82, "\eI" }, { 83, "\ey" }, { 84, "\eg" },
		     { 85, "\eP" }, { 86, "\eM" }, { 87, "\eO" }, { 105, "\eT" }, { 111, "\eU" },
		     { 112, "\ei" }, { 113, "\ej" });
}

TEST(codes_in_no_table_do_nothing)
{
	start("viewpoint");
	output("a\2\t\eZ\eX\x74\eX\xff" "b");
	assert_str(screen(), "ab");
}

TEST(switching_47_to_49)
{
	start("viewpoint");
	output("\er\e\x11\1\0" "2\es\e=! 3\e?1\eY\" 1");
	assert_str(screen(), " 2|3|1");
}

TEST(terminals_without_a_table_45_and_46)
{
	start("viewpoint");
	output("\et");
	assert_str(messages(), "terminal 4 has no emulation table; the old one stays");
	output("\eu\eY!!x");
	assert_str(messages(), "terminal 5 has no emulation table; the old one stays");
	assert_str(screen(), "| x");
}

/* Ctrl-A is the prefix, Ctrl-B returns, Ctrl-A h homes, and Ctrl-A + l loads a table. */
static void make_table(uint8_t *table)
{
	memset(table, 0, 385);
	table[0x7f] = 1;
	table[0x7a] = 2;
	table[0x80 + 0x7e] = '+';
	table[0x80 + 0x5c] = 'h';
	table[0x100 + 0x54] = 'l';
}

TEST(loading_44_and_a_wrong_table_after_it)
{
	uint8_t table[385];

	make_table(table);
	start("viewpoint");
	function(44);
	output_bytes(table, 384);
	output("\n");
	function(45);
	output("abc\r\2x\1hy");
	assert_str(screen(), "y|xbc");
	assert_str(messages(), "");

	table[0x7a] = 'A';
	output("\1+l");
	output_bytes(table, 384);
	assert_str(messages(),
		   "the emulation table was not loaded: byte 122 gives function 6 the code 41h, which is no control code");
	output("\2z");
	assert_str(screen(), "z|xbc");
}

TEST(tables_of_the_wrong_length_or_empty)
{
	uint8_t table[385] = { };

	start("viewpoint");
	assert_str(load_table(emulator, table, 384), "it gives no control code a function");
	make_table(table);
	assert_str(load_table(emulator, table, 383), "it ends after 383 of 384 bytes");
	assert_str(load_table(emulator, table, 385), "it is longer than 384 bytes");
	function(44, 1, 2, 3);
	emulator_finish(emulator);
	assert_str(messages(),
		   "the emulation table was not loaded: the output ended after 3 of its 384 bytes");
}

TEST(a_code_given_twice_is_refused)
{
	uint8_t table[385];

	start("viewpoint");
	make_table(table);
	table[0x80 + 0x5b] = 'h';
	assert_str(load_table(emulator, table, 384),
		   "byte 220 gives function 36 the code 68h, which function 37 has too");

	/* The same code may be in another of the three tables, and FFh fills an EPROM. */
	make_table(table);
	table[0x100 + 0x5b] = 'h';
	memset(table + 0x110, 0xff, 16);
	g_assert_null(load_table(emulator, table, 384));
}

TEST(a_table_sent_through_output_processing_is_refused)
{
	uint8_t table[385];

	/* Ctrl-J feeds a line. On the way, all from there on has moved by a byte. */
	make_table(table);
	memmove(table + 0x7d, table + 0x7c, 385 - 0x7d);
	memcpy(table + 0x7c, "\r\n", 2);
	start("viewpoint");
	assert_str(load_table(emulator, table, 385),
		   "it is longer than 384 bytes; has a CR been put before each LF?");
	board.pty_processes_output = true;
	function(44);
	output_bytes(table, 385);
	assert_str(messages(),
		   "the emulation table was not loaded: the pty put a CR before each LF; use stty -opost");

	/* A sound table can have the two side by side, and the command may be done with -opost. */
	make_table(table);
	memcpy(table + 0x78, "\r\n", 2);
	function(44);
	output_bytes(table, 384);
	assert_str(messages(), "");
}

TEST(the_arrows_send_the_codes_of_a_table_from_a_file)
{
	uint8_t table[385];

	make_table(table);
	table[128 - 18] = CONTROL('E');
	table[128 - 21] = '\t';
	start("viewpoint");
	g_assert_null(start_with_table(emulator, table, 384));
	type("\e[A\e[H\e[C");
	assert_input("\5\1h\6");
}
