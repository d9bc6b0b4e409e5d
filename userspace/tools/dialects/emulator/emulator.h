/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The emulator that the terminals share. Bytes become operations through a
 * dialect's tables, operations change this model, and paint.c brings the screen
 * into line with it. It knows a terminal only by its struct dialect.
 */
#ifndef AM8052_EMULATOR_H
#define AM8052_EMULATOR_H

#include <string.h>

#include "host/host.h"
#include "operations.h"

#define MAX_COLS	132
#define MAX_ROWS	30
#define MAX_STORED_ROWS	204

#define CONTROL(letter)	((letter) & 0x1f)
#define ESC		0x1b
#define DEL		0x7f

#define BOLD		0x01
#define DIM		0x02
#define UNDERLINE	0x04
#define BLINK		0x08
#define REVERSE		0x10
#define STRIKE		0x20
#define SUPERSCRIPT	0x40
#define SUBSCRIPT	0x80

struct cell {
	uint8_t code, attributes;
};

#define BLANK		((struct cell) { ' ', 0 })

/* @rows of a ring of @stored rows, from @top on, and the part of them in view */
struct page {
	int cols, rows, stored, top;
	int view_x, view_y, view_cols, view_rows;
	int screen_x, screen_y;		/* of a window */
	bool visible;
	int x, y;			/* from @rows on, the cursor is on an earlier page */
	uint8_t pen;
	struct cell ring[MAX_STORED_ROWS][MAX_COLS];
};

/* Which table the next byte is looked up in */
enum table_level { FIRST_BYTE, AFTER_ESCAPE, AFTER_EXTEND, CSI_FINAL, CSI_SPACE_FINAL, LEVELS };

struct code_table {
	uint8_t operation[LEVELS][256];
	bool numbered;			/* AFTER_EXTEND, a byte is an operation's number */
};

enum key { KEY_UP, KEY_DOWN, KEY_RIGHT, KEY_LEFT, KEY_HOME, KEYS };

#define KEY_BYTES	4	/* with the NUL */
#define CODE_OF_F1	0x80

struct emulator;

/* @arg comes from the action, parameters from em->decoder.command. */
typedef void operation_fn(struct emulator *em, int arg);

/* What an operation does, and how many bytes follow its code */
struct action {
	operation_fn *run;
	int arg;
	int operands;
};

struct dialect {
	const char *name, *description;
	int cols, rows, stored_rows;
	const struct code_table *codes;
	const struct code_table *local_keys;	/* those that the terminal acts on itself */
	const struct action *actions;		/* of the operations that only it has */
	char keys[KEYS][KEY_BYTES];		/* each sends what moves the cursor that way */
	const uint16_t *low_glyphs;		/* for codes 0 to 31 */
	uint8_t ignored_bits, ignored_escape_bits;
	struct am8052_cursor cursor;
	bool video1;				/* has function keys and loadable tables */
	bool clears_ahead;			/* a line feed clears the row below the screen */
	void (*print)(struct emulator *em, uint8_t byte);
	void (*reset)(struct emulator *em);
};

#define MAX_PARAMETERS	18

struct command {
	uint8_t operation;
	bool private, malformed;
	int count;
	uint8_t parameter[MAX_PARAMETERS];
};

#define TABLE_BYTES	384
#define FONT_BYTES	4096

struct decoder {
	const struct code_table *codes;
	enum table_level level;
	struct command command, previous;
	int missing;			/* parameter bytes of @command */

	/* Takes the bytes instead of the tables, if set. */
	void (*reader)(struct emulator *em, uint8_t byte);

	/* A table or a font that is being received */
	const char *block_name;
	void (*block_done)(struct emulator *em);
	int block_size, block_filled;
	uint8_t block[FONT_BYTES];
};

#define STRING_BYTES	2048

struct keyboard {
	uint8_t map[256];
	enum table_level level;
	bool locked, unbuffered;
	uint8_t strings[STRING_BYTES];	/* each is a key's code, the text and a 0 */
	int strings_used, string_end;
};

#define TEXT_FONTS	6

struct text_font {
	int width, height;		/* 0 until it is loaded */
	uint8_t slices[FONT_BYTES];
};

enum ink { INK_SET, INK_CLEAR, INK_INVERT };

struct graphics {
	int height;			/* 0 outside the graphics modes */
	int x, y;
	enum ink ink;
	const struct text_font *font;	/* NULL outside the text mode */
	struct text_font fonts[TEXT_FONTS];
	uint8_t dots[PICTURE_HEIGHT][PICTURE_PITCH];

	uint8_t command, operands[10];
	int filled;
	bool complained;
};

#define CELL_SLICES	16

struct font_cell {
	bool loaded;
	uint8_t slice[CELL_SLICES];	/* bit 7 is the leftmost dot */
};

#define STACK_DEPTH	1000

struct position {
	uint8_t x, ring_row;
};

/* What the real terminal is known to show */
struct painted_cell {
	uint32_t code_point : 24, attributes : 8;
};

struct painted_pane {
	bool open;
	int cols, rows, x, y, pen, reverse, cursor_visible;
	struct am8052_window place;
	struct am8052_scroll scroll;
	struct am8052_cursor cursor;
	struct painted_cell cells[MAX_ROWS][MAX_COLS];
};

struct painter {
	struct am8052_mode mode;
	struct am8052_pan pan;
	struct am8052_blink blink;
	struct painted_pane panes[PANES];
	int picture_height;
	uint8_t dots[PICTURE_HEIGHT][PICTURE_PITCH];

	enum pane_id target;
	size_t buffered;
	char buffer[4096];
};

struct emulator {
	const struct dialect *dialect;
	const struct font *base_font;	/* the caller sets it before the first paint() */
	struct painter painter;
	struct code_table loaded_table;
	bool table_loaded;
	char keys[KEYS][KEY_BYTES];

	/* A reset clears all from here on. */
	struct decoder decoder;
	struct keyboard keyboard;
	struct graphics graphics;
	struct page pages[PANES], *page;

	bool reverse, dark, cursor_hidden, bell, font_changed;
	bool repaint;			/* all of it, since others may have written there */
	bool wide, tall;		/* characters of twice the size */
	struct am8052_cursor cursor;
	struct am8052_blink blink;
	struct am8052_scroll scroll;

	bool scrolled;			/* smoothly, which takes the screen some time */
	bool panning;			/* output waits until the screen is at rest */
	bool browsing;			/* output waits until the user pages forward */
	int rows_back;			/* from the present page */

	uint8_t character_map[128];
	struct position stack[STACK_DEPTH];
	int stack_depth;
	int saved_row;

	bool compressed, edit_upwards, secondary_font;
	struct font_cell cells[2][256];	/* normal and compressed */
};

static inline int clamp(int value, int low, int high)
{
	return value < low ? low : value > high ? high : value;
}

/* reset.c */
void emulator_init(struct emulator *em, const struct dialect *dialect);
operation_fn reset;

/* decode.c */
/* Returns how many bytes it took, which is not all if the screen needs time. */
size_t emulator_output(struct emulator *em, const uint8_t *bytes, size_t len);
void emulator_finish(struct emulator *em);
void complete_command(struct emulator *em);
void read_block(struct emulator *em, const char *name, int size, void (*done)(struct emulator *));
bool block_was_processed(const struct decoder *d);

/* operations.c */
int look_up(const struct code_table *table, enum table_level level, uint8_t byte);
const struct action *action_of(const struct emulator *em, enum operation operation);
void run_operation(struct emulator *em, enum operation operation);

/* page.c */
void page_init(struct page *page, int cols, int rows, int stored);
int page_ring_row(const struct page *page, int y);
struct cell *page_row(struct page *page, int y);
void page_erase(struct page *page, int y, int from, int to);
void page_erase_rows(struct page *page, int from, int to);
void page_shift(struct page *page, int left, int top, int right, int bottom, bool up);
void page_turn(struct page *page, int rows);
void page_move_to(struct page *page, int x, int y);

/* keyboard.c */
void emulator_keys(struct emulator *em, const uint8_t *bytes, size_t len);

/* paint.c */
void paint(struct emulator *em);
/* Call before the text in view moves by a row, so that the chip scrolls it. */
void paint_scroll(struct emulator *em, bool up);

/* glyphs.c */
const struct font *build_font(const struct emulator *em);
uint32_t code_point(const struct emulator *em, uint8_t code);
void build_text_font(const struct emulator *em, struct text_font *font, bool half_height);

/* For address_cursor() and report_cursor() */
#define COLUMN_FIRST	0x1
#define WITH_OFFSET	0x2

enum extent { TO_END, FROM_START, WHOLE, BEFORE_CURSOR };
enum cursor_state { CURSOR_OFF, CURSOR_STEADY, CURSOR_BLINKING };

/* cursor.c */
void put_character(struct emulator *em, uint8_t code, uint8_t attributes);
operation_fn backspace, forward, line_feed, reverse_feed, carriage_return, new_line, home;
operation_fn step_across, step_down, address_cursor, address_column, address_row, report_cursor;
operation_fn push_cursor, pop_cursor, swap_cursor, empty_stack;
/* edit.c */
operation_fn erase_line, erase_screen, clear, erase_and_return, shift_lines;
operation_fn shift_rectangle, clear_rectangle, test_pattern;
/* paging.c */
operation_fn scroll_text, form_feed, present_page, flip_page, browse_row, browse_page;
void scroll_page(struct emulator *em, bool up);
/* look.c */
operation_fn set_pen, add_to_pen, take_from_pen, reverse_screen, darken, show_cursor, ring_bell;

#endif
