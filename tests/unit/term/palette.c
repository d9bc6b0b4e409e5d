// SPDX-License-Identifier: GPL-2.0
/* True colours, and the OSC commands for them. The forms are those of xterm's ctlseqs. */
#include "bench.h"

#define OSC	"\033]"

static u32 colour_after(const char *value)
{
	g_autofree char *input = g_strdup_printf(OSC "4;1;%s\a", value);

	open_term(10, 4);
	send(input);
	return term_palette_rgb(t, 1);
}

TEST(cells_keep_their_true_colours)
{
	check(CSI "38;5;121;48;2;1;2;3ma" CSI "0;3;97;104mb" CSI "23m" CSI "K", "ab|||");
	assert_cell(cell_at(0, 0), TERM_CELL('a', term_style(TERM_INDEXED(121), TERM_RGB(0x010203))));
	assert_cell(cell_at(1, 0),
		    TERM_CELL('b', term_style(TERM_INDEXED(15), TERM_INDEXED(12)) | TERM_ITALIC));
	assert_cell(cell_at(2, 0), TERM_CELL(' ', term_style(0, TERM_INDEXED(12))));
}

TEST(decrqss_gives_back_any_rendition)
{
	open_term(10, 4);
	send(CSI "38;5;121;104m" DCS "$qm" ST);
	assert_str(replies(), DCS "1$r0;38:5:121;104m" ST);
	send(CSI "1;2;3;4;5;7;8;9;73;38;2;255;255;254;48;2;100;100;100m" DCS "$qm" ST);
	assert_str(replies(), DCS "1$r0;1;2;3;4;5;7;8;9;73;38:2::255:255:254;48:2::100:100:100m" ST);
}

/* XParseColor(3): digits after rgb: are scaled, and those after # are the upper bits. */
TEST(colour_specifications)
{
	static const char *const bad[] = {
		"", "#", "#12", "#1234", "#12345g", "#123456789abcdef", "rgb:1/2", "rgb:1/2/", "rgb:1/2/3/4",
		"rgb:12345/1/1", "rgb:-1/0/0", "red?", "?x",
	};

	assert_hex(colour_after("rgb:12/34/56"), 0x123456);
	assert_hex(colour_after("RGB:f/08A/cdEF"), 0xff08cd);
	assert_hex(colour_after("#f08"), 0xf00080);
	assert_hex(colour_after("#123456"), 0x123456);
	assert_hex(colour_after("#12ff34ff56ff"), 0x123456);
	for (size_t i = 0; i < G_N_ELEMENTS(bad); i++) {
		assert_hex(colour_after(bad[i]), 0xaa0000);
		assert_str(replies(), "");
	}
}

TEST(reports_end_as_the_request_did)
{
	open_term(10, 4);
	send(OSC "4;121;?;240;?\a");
	assert_str(replies(), OSC "4;121;rgb:8787/ffff/afaf\a" OSC "4;240;rgb:5858/5858/5858\a");
	send(OSC "10;#010203;?;?" ST);
	assert_str(replies(), OSC "11;rgb:0000/0000/0000" ST OSC "12;rgb:0101/0202/0303" ST);
	send(OSC "4;256;?\a" OSC "13;?\a" OSC "4;?\a");
	assert_str(replies(), "");
}

TEST(colours_are_reset_one_by_one_or_all)
{
	open_term(10, 4);
	send(OSC "4;1;#111111;2;#222222;3;#333333\a" OSC "11;#444444\a" OSC "104;1;2\a");
	assert_hex(term_palette_rgb(t, 2), 0x00aa00);
	assert_hex(term_palette_rgb(t, 3), 0x333333);
	send(OSC "104\a");
	assert_hex(term_palette_rgb(t, 3), 0xaa5500);
	assert_hex(term_palette_rgb(t, TERM_PALETTE_BACKGROUND), 0x444444);
	send("\033c");
	assert_hex(term_palette_rgb(t, TERM_PALETTE_BACKGROUND), 0);
}
