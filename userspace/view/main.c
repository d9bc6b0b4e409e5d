// SPDX-License-Identifier: GPL-2.0
/* usage: am8052-view QEMU [ARG...], where the board has the id "crtc" */
#include <err.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "view.h"

/* How often the screen is read: while it changes, and once it has been still for a while */
#define BUSY_MS		20
#define IDLE_MS		80
#define STILL_MS	1000

/* Returns whether it has changed. */
static bool read_screen(struct screen *screen)
{
	const char *text = qemu_get("crtc", "screen-text") ?: "";
	static char *last;

	if (last && !strcmp(text, last))
		return false;
	free(last);
	last = strdup(text);
	if (*text == '"')
		screen_read(screen, text + 1);
	else
		screen_notice(screen, "The machine has no Am8052 now");
	return true;
}

int main(int argc, char **argv)
{
	int64_t next_read = 0, last_change = 0;
	static struct screen screen;
	int pause = 0;

	if (argc < 2 || argv[1][0] == '-')
		errx(2, "usage: am8052-view QEMU [ARG...]; am8052-run calls it for UI=text");
	if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		errx(1, "this needs a terminal");
	/* ssh often brings no locale, and nearly every terminal has UTF-8. */
	if (!setlocale(LC_CTYPE, "") || !strcmp(setlocale(LC_CTYPE, NULL), "C"))
		setlocale(LC_CTYPE, "C.UTF-8");

	qemu_start(argv + 1);
	for (;;) {
		enum typing typing = type_some();

		if (typing == TYPING_SENT) {
			last_change = now_ms();
			next_read = MIN(next_read, last_change + BUSY_MS);
		}
		if (now_ms() >= next_read) {
			if (read_screen(&screen))
				last_change = now_ms();
			typing_note_screen(&screen);
			paint(&screen);
			next_read = now_ms() + (now_ms() - last_change < STILL_MS ? BUSY_MS : IDLE_MS);
		}
		/* A guest that has crashed never reads its keyboard again. */
		pause = typing == TYPING_BLOCKED ? MIN(pause + 1, IDLE_MS) : 0;
		qemu_wait(typing == TYPING_DONE ? MAX(next_read - now_ms(), 0) : pause);
	}
}
