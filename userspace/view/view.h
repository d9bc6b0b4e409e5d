/* SPDX-License-Identifier: GPL-2.0 */
/*
 * am8052-view: runs QEMU, shows the board's screen in a terminal, and passes keys on.
 * Calls go only down this list:
 *
 *   main.c       the loop
 *   typing.c     presses keys on the guest's keyboard, as fast as the guest reads them
 *   paste.c      a paste's way to the guest
 *   qemu.c       the QEMU process and its monitor; it serves the next two while it waits
 *   clipboard.c  the port to the guest's agent
 *   input.c      from the terminal's bytes to keys, pastes and commands
 *   paint.c      from a screen to the terminal's sequences
 *   screen.c     from the device's description to a screen
 *   terminal.c   the user's terminal: its modes, size, colours and clipboard
 */
#ifndef AM8052_VIEW_H
#define AM8052_VIEW_H

#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define ARRAY_SIZE(a)	((int)(sizeof(a) / sizeof((a)[0])))

/* Twice the chip's 132 cells, for a row of double width */
#define MAX_COLS	264
#define MAX_ROWS	256

/* The flags of a glyph's name; see Documentation/board.rst */
#define CELL_LEFT_HALF	0x01
#define CELL_RIGHT_HALF	0x02
#define CELL_ITALIC	0x04
#define CELL_UNDERLINE	0x08
#define CELL_STRIKE	0x10
#define CELL_BOLD	0x20

struct cell {
	uint32_t codes[3];	/* a character and its marks */
	uint32_t foreground, background, flags;
};

struct screen {
	int cols, rows;
	int cursor_x, cursor_y;	/* -1 if it does not show */
	bool has_names;		/* of glyphs, which Linux's driver gives and firmware does not */
	struct cell cells[MAX_ROWS][MAX_COLS];
};

/* As in xterm's sequences, less 1 */
#define MOD_SHIFT	1
#define MOD_ALT		2
#define MOD_CTRL	4

struct text {
	size_t len;
	uint32_t codes[];
};

struct key {
	const char *name;	/* QEMU's, or NULL for the key of character @code */
	uint32_t code;
	int mods;
	struct text *paste;	/* in place of all those; whoever takes the key frees it */
};

/* terminal.c */
#define TRUE_COLOUR	(1 << 24)

extern struct terminal {
	int cols, rows;
	int colours;
	bool probing;		/* it has been asked whether it has true colour */
} terminal;

void terminal_open(void);
void terminal_restore(void);
void terminal_measure(void);
void terminal_take_answer(const char *answer, size_t len);
void terminal_copy(const uint8_t *text, size_t len);
int64_t now_ms(void);

/* screen.c */
void screen_read(struct screen *screen, const char *description);
void screen_notice(struct screen *screen, const char *text);

/* paint.c */
void paint(const struct screen *screen);
void paint_all_again(void);
void paint_pan(int right, int down);
void paint_hint(const char *text);

/* input.c */
extern bool input_quits;
void input_read(void);
void input_check_time(void);
bool input_has_keys(void);
struct key input_take_key(void);
struct key input_key_for(uint32_t code, int mods);

/* clipboard.c. am8052-run makes the port, on a character device of this name. */
#define CLIPBOARD_ID	"clipboard"
#define MOST_PASTED	(8 << 20)

enum pasted { PASTE_UNANSWERED, PASTE_TAKEN, PASTE_LOCKED_OUT, PASTE_FAILED };
void clipboard_open(int fd);
struct pollfd clipboard_wanted(void);
void clipboard_serve(void);
void clipboard_paste(const char *text, size_t len);
enum pasted clipboard_outcome(void);

/* qemu.c. A call takes the members of its arguments, and returns JSON, or NULL for an error. */
extern unsigned int qemu_resets;
void qemu_start(char **argv);
__attribute__((__format__(__printf__, 2, 3)))
const char *qemu_call(const char *command, const char *format, ...);
const char *qemu_get(const char *path, const char *property);
void qemu_wait(int ms);

/* paste.c. While one is under way, either it has a key to type, or it needs paste_go_on(). */
void paste_begin(struct text *pasted);
bool paste_is_under_way(void);
bool paste_take_key(struct key *key);
void paste_go_on(void);

/* typing.c */
enum typing { TYPING_DONE, TYPING_SENT, TYPING_BLOCKED };
enum typing type_some(void);
void typing_note_screen(const struct screen *screen);

#endif
