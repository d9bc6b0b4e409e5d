// SPDX-License-Identifier: GPL-2.0
/* The scenes that show the two caches: any colour, and any script */
#include <err.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "demo.h"

#define HUES		72
#define SHADES		8

/* One channel of the colour wheel, which has 1536 steps */
static int channel(int hue, int peak, int shade)
{
	int level = 512 - abs((hue - peak + 3 * 768) % 1536 - 768);

	return (level < 0 ? 0 : level > 255 ? 255 : level) * (SHADES - shade) / SHADES;
}

/* The whole picture is one write, so that each frame has all of it. */
static void paint_wheel(int turn)
{
	char *text;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	if (!out)
		return;
	for (int shade = 0; shade < SHADES; shade++) {
		fprintf(out, CSI "%d;5H", 14 + shade);
		for (int x = 0; x < HUES; x++) {
			int hue = (x * 1536 / HUES + turn) % 1536;

			fprintf(out, CSI "48;2;%d;%d;%dm ", channel(hue, 0, shade),
				channel(hue, 512, shade), channel(hue, 1024, shade));
		}
	}
	fclose(out);
	if (write(tty, text, len) < 0 && going())
		err(1, "cannot write to the terminal");
	free(text);
}

void play_colours(void)
{
	dprintf(tty, "    The attribute table is a cache of pairs of 24-bit colours.\n\n");
	for (int row = 0; row < 6; row++) {
		dprintf(tty, "    ");
		for (int n = 0; n < 36; n++)
			dprintf(tty, CSI "48;5;%dm  ", 16 + 36 * row + n);
		dprintf(tty, CSI "m\n");
	}
	dprintf(tty, "    ");
	for (int n = 232; n < 256; n++)
		dprintf(tty, CSI "48;5;%dm   ", n);
	dprintf(tty, CSI "m\n\n    Each frame below has %d new ones.", HUES * SHADES);

	for (int turn = 0; turn < 1536 && going(); turn += 11) {
		paint_wheel(turn);
		pause_frames(2);
	}
}

void play_scripts(void)
{
	static const char *const greetings[] = {
		"Russian     Здравствуй, мир!",
		"Greek       Καλημέρα, κόσμε!",
		"Armenian    Բարեւ, աշխարհ",
		"Georgian    გამარჯობა, მსოფლიო",
		"Amharic     ሰላም ዓለም",
		"Thai        สวัสดีชาวโลก",
		"Vietnamese  Xin chào thế giới",
		"Chinese     你好，世界！",
		"Japanese    こんにちは、世界！",
		"Korean      안녕하세요, 세계!",
		"Symbols     ✓ ✗ ★ ♞ ∮ ⌘ 𝄞 😀 🚀 🐧",
	};
	struct am8052_fallback_font font = { };

	set(tty, AM8052_GET_FALLBACK, &font);
	dprintf(tty, "    Font RAM is a cache too, of a fallback font with %u characters.\n%s\n",
		font.count, font.count ? "" : "    Root can load one: am8052ctl fallback unifont\n");
	for (int n = 0; n < ARRAY_SIZE(greetings); n++)
		dprintf(tty, "    %s\n", greetings[n]);
	dprintf(tty, "\n    " CSI "38;5;231;48;5;31m ~/am8052 " CSI "38;5;31;48;5;148m\ue0b0"
		CSI "38;5;22m \ue0a0 main " CSI "0;38;5;148m\ue0b0" CSI "0;3m and italic" CSI "m");
	pause_frames(4 * SECOND);

	/* No character comes twice. */
	dprintf(tty, CSI "2r" CSI "%dH", rows);
	set_scroll(tty, AM8052_SCROLL_SMOOTH, 2, 1);
	for (int row = 0; row < rows && going(); row++) {
		char line[40 * 3];

		for (int n = 0; n < 40; n++)
			encode_utf8(0x4e00 + 40 * row + n, line + 3 * n);
		dprintf(tty, "\n" CSI "38;5;%dm%.*s", 226 - 36 * (row / 6) + row % 6, (int)sizeof(line),
			line);
	}
	if (going())
		tcdrain(tty);
	pause_frames(SECOND);
}
