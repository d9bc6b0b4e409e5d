// SPDX-License-Identifier: GPL-2.0
/* What the terminal sends: reports and keys */
#include "bench.h"

#define check_reply(input, expected) do {	\
	open_term(80, 24);			\
	send(input);				\
	assert_str(replies(), expected);	\
} while (0)

TEST(identity)
{
	check_reply(VT220 CSI "c\033Z", CSI "?62;1;6;7;9;22c" CSI "?62;1;6;7;9;22c");
	check_reply(VT220 CSI ">c" CSI "1c", CSI ">1;10;0c");
	/* DECmate II, 4.2.5.12 and 4.2.6.12 */
	check_reply(CSI "61\"p" CSI "0c" CSI ">c", CSI "?61;1c" CSI ">3c");
	check_reply(CSI "?2l\033Z", "\033/Z");
}

TEST(status)
{
	check_reply(CSI "5n" CSI "12;34H" CSI "6n" CSI "?6n", CSI "0n" CSI "12;34R" CSI "?12;34;1R");
	check_reply(VT220 CSI "12;34H" CSI "?6n", CSI "?12;34R");
	check_reply(VT220 CSI "?15n" CSI "?25n" CSI "?26n", CSI "?13n" CSI "?20n" CSI "?27;0n");
	check_reply(CSI "x" CSI "1x", CSI "2;1;1;128;128;1;0x" CSI "3;1;1;128;128;1;0x");
}

TEST(modes)
{
	check_reply(CSI "4h" CSI "4$p" CSI "20$p" CSI "6$p", CSI "4;1$y" CSI "20;2$y" CSI "6;0$y");
	check_reply(CSI "?7$p" CSI "?1049$p" CSI "?9999$p",
		    CSI "?7;1$y" CSI "?1049;2$y" CSI "?9999;0$y");
}

TEST(sizes)
{
	open_term(80, 24);
	t->setup.cell_width = 8;
	t->setup.cell_height = 16;
	send(CSI "18t" CSI "14t" CSI "16t" CSI "21t" CSI "8;5;5t");
	assert_str(replies(), CSI "8;24;80t" CSI "4;384;640t" CSI "6;16;8t");
}

TEST(settings)
{
	check_reply(CSI "5;1;4;94;42m" DCS "$qm" ST, DCS "1$r0;1;4;5;94;42m" ST);
	check_reply(CSI "3;9r" DCS "$qr" ST, DCS "1$r3;9r" ST);
	check_reply(CSI "6 q" DCS "$q q" ST, DCS "1$r6 q" ST);
	check_reply(CSI "1\"q" DCS "$q\"q" ST DCS "$q\"p" ST, DCS "1$r1\"q" ST DCS "1$r64;1\"p" ST);
	check_reply(DCS "$qreboot m" ST DCS "$qm\x18", DCS "0$r" ST);
}

TEST(the_checksum_is_off_until_it_is_allowed)
{
	check_reply("AB" CSI "7;1;1;1;1;2*y", "");
	t->setup.allow_checksum = true;
	send(CSI "7;1;1;1;1;2*y\033c" CSI "1mA" CSI "8;1;1;1;1;1*y");
	/* Minus 41h + 42h, and minus 41h + 80h */
	assert_str(replies(), DCS "7!~FF7D" ST DCS "8!~FF3F" ST);
}

static u8 bytes[TERM_KEY_BYTES + 1];

#define SENT(call)	(bytes[call] = 0, (char *)bytes)
#define KEY(key, mods)	SENT(term_encode_key(t, TERM_KEY_##key, mods, bytes))
#define PAD(legend)	SENT(term_encode_keypad(t, legend, true, 0, bytes))

/* DECmate II, 4.2.5.16 and 4.2.5.20 */
TEST(cursor_keys_and_the_keypad)
{
	open_term(80, 24);
	send(VT220);
	assert_str(KEY(UP, 0), CSI "A");
	assert_str(PAD('7'), "7");
	assert_str(PAD('\r'), "\r");
	send(CSI "?1h\033=");
	assert_str(KEY(LEFT, 0), "\033OD");
	assert_str(PAD('0'), "\033Op");
	assert_str(PAD('9'), "\033Oy");
	assert_str(PAD('-'), "\033Om");
	assert_str(PAD('+'), "\033Ol");
	assert_str(PAD('\r'), "\033OM");
	send(CSI "?2l");
	assert_str(KEY(RIGHT, 0), "\033C");
	assert_str(KEY(F1, 0), "\033P");
	assert_str(KEY(INSERT, 0), "");
	assert_str(PAD('0'), "\033?p");
}

TEST(other_keys)
{
	open_term(80, 24);
	send(VT220);
	assert_str(KEY(F1 + 3, 0), "\033OS");
	assert_str(KEY(F1 + 5, 0), CSI "17~");
	assert_str(KEY(F20, 0), CSI "34~");
	assert_str(KEY(PAGE_DOWN, TERM_MOD_CTRL), CSI "6;5~");
	assert_str(KEY(DOWN, TERM_MOD_SHIFT | TERM_MOD_ALT), CSI "1;4B");
	assert_str(KEY(BACKSPACE, 0), "\x7f");
	assert_str(SENT(term_encode_char(t, 0x20ac, bytes)), "€");
	assert_str(SENT(term_encode_char(t, 0xe9, bytes)), "é");
	send(CSI "20h" CSI "?67h\033%@");
	assert_str(KEY(ENTER, 0), "\r\n");
	assert_str(KEY(BACKSPACE, 0), "\b");
	assert_str(SENT(term_encode_char(t, 0xe9, bytes)), "\xe9");
}

#define MOUSE(action, button, mods, x, y) \
	SENT(term_encode_mouse(t, &(struct term_mouse) { TERM_MOUSE_##action, TERM_##button, mods, x, y }, bytes))

/* XTerm Control Sequences, "Mouse Tracking" */
TEST(the_mouse_reports_what_the_mode_asks_for)
{
	open_term(132, 24);
	assert_str(MOUSE(PRESS, BUTTON_LEFT, 0, 0, 0), "");
	send(CSI "?9h");
	assert_str(MOUSE(PRESS, BUTTON_RIGHT, TERM_MOD_CTRL, 0, 1), CSI "M\"!\"");
	assert_str(MOUSE(RELEASE, BUTTON_RIGHT, 0, 0, 0), "");
	send(CSI "?1000h");
	assert_str(MOUSE(RELEASE, BUTTON_LEFT, TERM_MOD_CTRL, 131, 0), CSI "M3\xa4!");
	assert_str(MOUSE(PRESS, WHEEL_DOWN, 0, 0, 0), CSI "Ma!!");
	assert_str(MOUSE(RELEASE, WHEEL_DOWN, 0, 0, 0), "");
	assert_str(MOUSE(MOTION, BUTTON_LEFT, 0, 0, 0), "");
	send(CSI "?1002;1005h");
	assert_str(MOUSE(MOTION, BUTTON_LEFT, 0, 131, 0), CSI "M@\u00a4!");
	assert_str(MOUSE(MOTION, BUTTON_NONE, 0, 0, 0), "");
	send(CSI "?1003;1006h" CSI "?1005l");
	assert_str(MOUSE(MOTION, BUTTON_NONE, 0, 500, -1), CSI "<35;132;1M");
	assert_str(MOUSE(RELEASE, BUTTON_MIDDLE, TERM_MOD_ALT, 9, 4), CSI "<9;10;5m");
	send(CSI "?1015h");
	assert_str(MOUSE(RELEASE, BUTTON_MIDDLE, 0, 9, 4), CSI "35;10;5M");
	send(CSI "?1000l");
	assert_str(MOUSE(PRESS, BUTTON_LEFT, 0, 0, 0), "");
}

TEST(paste_and_focus)
{
	open_term(80, 24);
	assert_str(SENT(term_encode_paste(t, true, bytes)), "");
	term_set_focus(t, true);
	send(CSI "?1004;2004h");
	assert_str(SENT(term_encode_paste(t, true, bytes)), CSI "200~");
	assert_str(SENT(term_encode_paste(t, false, bytes)), CSI "201~");
	term_set_focus(t, true);
	assert_str(replies(), "");
	term_set_focus(t, false);
	term_set_focus(t, true);
	assert_str(replies(), CSI "O" CSI "I");
}
