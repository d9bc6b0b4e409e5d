// SPDX-License-Identifier: GPL-2.0
/* What others have written on the screen */
#include "bench.h"

/* It scrolls, and leaves a region, modes, a character set, a rendition and half a sequence. */
static const char foreign[] = CSI "30H\r\nkernel\r\n" CSI "3;9r" CSI "?5;6;7h" CSI "4h\e(0" CSI "7mq" CSI "1";

TEST(a_clear_repaints_all_in_every_dialect)
{
	static const struct {
		const char *dialect, *clear;
	} cases[] = {
		{ "amd", CSI "2J" CSI "7H" }, { "amd", CSI "7H" CSI "J" }, { "amd", "\ec" },
		{ "viewpoint", "\f" }, { "viewpoint", "\e8" }, { "visa", "\e\x1c" }, { "adm3a", "\f" },
		{ "intel", "\eE" }, { "national", "\1" },
	};

	for (int i = 0; i < G_N_ELEMENTS(cases); i++) {
		start(cases[i].dialect);
		output("quiet");
		host_write(PANE_MAIN, foreign, strlen(foreign));
		output_bytes(cases[i].clear, strlen(cases[i].clear));
		output("quiet");
		assert_str(screen(), "quiet");
		assert_eq(attributes_at(PANE_MAIN, 0, board.pan.row), 0);
		g_assert_false(is_reversed(PANE_MAIN));
		assert_cursor(5, board.pan.row);
	}
}
