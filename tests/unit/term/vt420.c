// SPDX-License-Identifier: GPL-2.0
/* What xterm cannot judge: where we follow DEC, the limits, and the two personalities */
#include "bench.h"

#define LETTERS	"abcdefghij" "klmnopqrst" "ABCDEFGHIJ" "KLMNOPQRST"
#define XTERM	CSI "?1061l"

static u8 bytes[TERM_KEY_BYTES + 1];

#define SENT(call)			(bytes[call] = 0, (char *)bytes)
#define KEY(key, mods)			SENT(term_encode_key(t, TERM_KEY_##key, mods, bytes))
#define PAD(legend, num_lock, mods)	SENT(term_encode_keypad(t, legend, num_lock, mods, bytes))

TEST(the_keys_are_xterms_until_a_program_chooses_a_vt220s)
{
	open_term(80, 24);
	assert_str(KEY(HOME, 0), CSI "H");
	assert_str(KEY(F1 + 12, 0), CSI "1;2P");
	send(CSI "?8052h");
	assert_str(KEY(END, 0), CSI "4~");
	send(CSI "?8052l");
	assert_str(KEY(END, TERM_MOD_CTRL), CSI "1;5F");
	send(VT220 "\033c" CSI "!p");
	assert_str(KEY(HOME, 0), CSI "1~");
	assert_str(KEY(F1 + 12, 0), CSI "25~");
	assert_str(KEY(F63, 0), "");
	send(XTERM);
	assert_str(KEY(END, 0), CSI "F");
	assert_hex(t->modes, t->setup.modes);
}

TEST(num_lock_overrides_the_application_keypad_only_for_xterm)
{
	open_term(80, 24);
	send(VT220);
	assert_str(PAD('1', false, 0), CSI "4~");
	assert_str(PAD('5', false, 0), "");
	send("\033=");
	assert_str(PAD('1', true, 0), "\033Oq");
	send(XTERM);
	assert_str(PAD('1', true, 0), "1");
	assert_str(PAD('\r', true, 0), "\r");
	assert_str(PAD('1', false, 0), "\033Oq");
	assert_str(PAD('1', false, TERM_MOD_SHIFT), CSI "F");
	assert_str(PAD('4', false, TERM_MOD_CTRL), CSI "1;5D");
}

TEST(meta_sends_escape_unless_a_program_asks_otherwise)
{
	open_term(80, 24);
	send(CSI "?1034h");
	assert_str(SENT(term_encode_meta(t, 'b', bytes)), "\033b");
	send(CSI "?1036l");
	assert_str(SENT(term_encode_meta(t, 'b', bytes)), "â");
}

TEST(eight_bit_controls)
{
	open_term(80, 24);
	send("\033 G" CSI "?1h");
	assert_str(KEY(UP, 0), "\x8f" "A");
	assert_str(KEY(DELETE, 0), "\x9b" "3~");
	send(CSI "62\"p" CSI "5n" CSI "61;0\"p\033 G" CSI "5n");
	assert_str(replies(), CSI "0n" CSI "0n");
}

TEST(the_identity_follows_the_level)
{
	open_term(80, 24);
	send(CSI "c" CSI ">c" CSI ">q");
	assert_str(replies(), CSI "?64;1;6;7;8;9;21;22;28c" CSI ">41;10;0c" DCS ">|am8052" ST);
	send(CSI "63;1\"p" CSI "c" CSI "65;1\"p" DCS "$q\"p" ST);
	assert_str(replies(), CSI "?63;1;6;7;8;9;22c" DCS "1$r64;1\"p" ST);
}

static const char *user_key(int number)
{
	static char string[TERM_USER_KEY_BYTES + 1];
	const u8 *defined = (const u8 *)"";
	int len = term_user_key(t, TERM_KEY_F1 + number - 1, &defined);

	memcpy(string, defined, len);
	string[len] = 0;
	return string;
}

TEST(user_defined_keys)
{
	g_autofree char *full = g_strnfill(2 * TERM_USER_KEY_BYTES, '4');

	check(DCS "1;1|17/6c730D;34/7a;16/78;99999999999/78" ST, "|||");
	assert_str(user_key(6), "ls\r");
	assert_str(user_key(20), "z");
	send(DCS "1;1|18/61;34/6g61" ST DCS "1;1|19/61\x18");
	assert_str(user_key(6), "ls\r");
	assert_str(user_key(7), "a");
	assert_str(user_key(8), "");
	assert_str(user_key(20), "");

	send(DCS "0;1|18/");
	send(full);
	send(";19/44");
	send(full);
	send(ST);
	assert_str(user_key(6), "");
	assert_eq(strspn(user_key(7), "D"), TERM_USER_KEY_BYTES);
	assert_str(user_key(8), "");
	send("\033c");
	assert_str(user_key(7), "");
}

TEST(column_mode)
{
	/* DECmate II, 6.1.1 */
	check(VT220 CSI "2;3r" CSI "?6h" CSI "1;44m" CSI "?3lx" CSI "?6$p", "x|||");
	assert_str(replies(), CSI "?6;2$y");
	assert_hex(cell_at(0, 0).style | cell_at(1, 0).style, 0);

	check(VT220 "text" CSI "?95h" CSI "?3hn", "next|||");
	assert_eq(t->cols, 132);
	send(CSI "80$|");
	assert_str(screen(), "next|||");
	assert_eq(t->cols, 10);

	check("text" CSI "!p" CSI "?3;4l" CSI "?3h", "text|||");
	send(CSI "?40h" CSI "?3h");
	assert_eq(t->cols, 132);
}

TEST(national_sets_need_their_mode)
{
	check("\033(K[\033(A#" CSI "?42h\033(K[", "[£Ä|||");
	check(VT220 "\033(K[" CSI "?42l\033(K[", "Ä[|||");
}

/* DECmate II, 4.2.5.21 */
TEST(level_one_has_seven_bits)
{
	check("\033%@" CSI "61\"p\xc1\x8a\xe2" CSI "62\"p\xc1", "A| bÁ||");
}

TEST(the_printer_swallows_until_it_is_released)
{
	check("a" CSI "5ib\r\n" CSI "2Jé\033]0;" CSI "4ic", "ac|||");
	check("a" CSI "5ib\xc2\x9b" "4ic", "ac|||");
	check("a" CSI "5ib\033cc", "c|||");
}

/* VT420 Programmer Reference, chapter 9 */
TEST(rectangles_have_decs_defaults)
{
	check(LETTERS CSI "2;3r" CSI "?69h" CSI "3;6s" CSI "?6h" CSI "46$x",
	      "abcdefghij|kl....qrst|AB....GHIJ|KLMNOPQRST");
	check(LETTERS CSI "7$x" CSI "26085$x" CSI "55296$x" CSI "769$x" CSI "9472;1;1;1;2$x",
	      "──cdefghij|klmnopqrst|ABCDEFGHIJ|KLMNOPQRST");

	send(CSI "1;9;2;2;0$t");
	assert_hex(cell_at(7, 0).style | cell_at(2, 1).style, 0);
	assert_hex(cell_at(9, 0).style & cell_at(1, 1).style,
		   TERM_BOLD | TERM_UNDERLINE | TERM_BLINK | TERM_REVERSE);
	send(CSI "$r");
	assert_hex(cell_at(9, 0).style, 0);
}

TEST(a_copy_is_cut_at_the_edges)
{
	check(LETTERS CSI "1;1;4;10;1;3;8$v", "abcdefghij|klmnopqrst|ABCDEFGabc|KLMNOPQklm");
}

TEST(rectangles_stop_at_the_end_of_a_double_row)
{
	check("\n\033#6" CSI "120$x\033#5", "xxxxxxxxxx|xxxxx|xxxxxxxxxx|xxxxxxxxxx");
}

TEST(the_cursor_report_can_be_restored)
{
	g_autofree char *report = NULL;

	open_term(10, 4);
	send(CSI "?6h" CSI "2;10H" CSI "1;7m" CSI "1\"qx\033)0\033/A\016\033N" CSI "1$w");
	report = g_strdup(replies());
	assert_str(report, DCS "1$u2;10;1;I;A;K;1;2;H;B0%5A" ST);
	report[4] = 't';
	send("\033c");
	send(report);
	send(CSI "1$w");
	report[4] = 'u';
	assert_str(replies(), report);
}

TEST(kernel_messages_ignore_the_side_margins)
{
	check(CSI "?69h" CSI "3;4s", "|||");
	term_print(t, (const u8 *)"a message\n", 10);
	send(CSI "2;3Habc");
	assert_str(screen(), "a message|  ab|  c|");
}

TEST(one_write_makes_one_pass_over_the_screen)
{
	static const char *const floods[] = {
		CSI "$z", CSI "${", CSI "1;1;;;1;2$v", CSI ";;;;1;4;5;7;1;4;5;7$t", CSI "99'}", CSI "99 @",
		CSI "99S", CSI "99L", "\033M", "\0336", "x" CSI "65535b", CSI "?1049;1049;1049;3;3;3h",
	};

	for (size_t i = 0; i < G_N_ELEMENTS(floods); i++) {
		g_autoptr(GString) flood = g_string_new("");
		size_t len;

		open_term(132, 128);
		send(CSI "?69h" CSI "1;131s");
		for (int n = 0; n < 100; n++)
			g_string_append(flood, floods[i]);
		len = term_write(t, (u8 *)flood->str, flood->len);
		g_assert_cmpuint(len, <=, 2 * strlen(floods[i]));
		g_assert_cmpint(t->budget, >, -2 * 132 * 128);
	}
}

TEST(a_long_list_of_modes_loses_none)
{
	open_term(132, 128);
	send(CSI "?1049;3;1049;3;1;2004h");
	assert_hex(~t->modes & (TERM_CURSOR_KEYS | TERM_BRACKETED_PASTE), 0);
}

TEST(linuxs_palette_codes_need_no_terminator)
{
	check("\033]Pa123456x\033]4;10;?\a\033]Ry\033]4;10;?" ST "\033]P1z!", "xy!|||");
	assert_str(replies(), "\033]4;10;rgb:1212/3434/5656\a\033]4;10;rgb:5555/ffff/5555" ST);
}

TEST(a_command_that_is_too_long_is_dropped_whole)
{
	check("\033]4", "|||");
	for (int n = 0; n < TERM_COMMAND_BYTES; n++)
		send(";1;?");
	send("\ax");
	assert_str(screen(), "x|||");
	assert_str(replies(), "");
}
