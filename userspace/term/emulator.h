/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A historic terminal. Bytes become commands through a dialect's tables,
 * commands change this model, and paint.c brings the screen into line with it.
 */
#ifndef AM8052_EMULATOR_H
#define AM8052_EMULATOR_H

#include <string.h>

#include "host.h"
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

struct emulator;

struct dialect {
	const char *name, *description;
	int cols, rows, stored_rows;
	const struct code_table *codes;
	const struct code_table *local_keys;	/* those that the terminal acts on itself */
	const char *keys[KEYS];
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

	/* A table or a font on its way */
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

/* What the host has been told */
struct painted_cell {
	uint32_t code_point : 24, attributes : 8;
};

struct painted_pane {
	bool open, reverse, cursor_visible;
	int cols, rows, x, y, pen;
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

	/* A reset clears all from here on. */
	struct decoder decoder;
	struct keyboard keyboard;
	struct graphics graphics;
	struct page pages[PANES], *page;

	bool reverse, dark, cursor_hidden, bell, font_changed;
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

/* dialects.c */
extern const struct dialect dialects[];
extern const struct code_table viewpoint_codes, visa_codes, adm3a_codes;
const struct dialect *find_dialect(const char *name);

/* decode.c */
void emulator_init(struct emulator *em, const struct dialect *dialect);
/* Returns how many bytes it took, which is not all if the screen needs time. */
size_t emulator_output(struct emulator *em, const uint8_t *bytes, size_t len);
void emulator_finish(struct emulator *em);
int look_up(const struct code_table *table, enum table_level level, uint8_t byte);
void complete_command(struct emulator *em);
void read_block(struct emulator *em, const char *name, int size, void (*done)(struct emulator *));

/* operations.c */
int operand_count(enum operation operation);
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
/* For before the text in view moves by a row: lets the chip do the moving. */
void paint_scroll(struct emulator *em, bool up);

/* glyphs.c */
const struct font *build_font(const struct emulator *em);
uint32_t code_point(const struct emulator *em, uint8_t code);
void build_text_font(const struct emulator *em, struct text_font *font, bool half_height);

/* video1.c. Returns NULL, or else what is wrong with the table. */
const char *load_table(struct emulator *em, const uint8_t *bytes, size_t len);

/* How each terminal shows a byte, and what its reset adds */
void ascii_print(struct emulator *em, uint8_t byte);
void national_print(struct emulator *em, uint8_t byte);
void video1_print(struct emulator *em, uint8_t byte);
void amd_print(struct emulator *em, uint8_t byte);
void amd_reset(struct emulator *em);

/* The operations. @arg comes from their table, parameters from em->decoder.command. */
typedef void operation_fn(struct emulator *em, int arg);

/* For address_cursor() and report_cursor() */
#define COLUMN_FIRST	0x1
#define WITH_OFFSET	0x2

enum extent { TO_END, FROM_START, WHOLE, BEFORE_CURSOR };
enum cursor_state { CURSOR_OFF, CURSOR_STEADY, CURSOR_BLINKING };

/* decode.c, csi.c */
operation_fn select_level, print_byte, ignore, reset, repeat, begin_csi, skip_intermediates;
/* cursor.c */
operation_fn backspace, forward, line_feed, reverse_feed, carriage_return, new_line, home;
operation_fn step_across, step_down, address_cursor, address_column, address_row, report_cursor;
operation_fn push_cursor, pop_cursor, swap_cursor, empty_stack;
/* edit.c */
operation_fn erase_line, erase_screen, clear, clear_row, erase_and_return, shift_lines;
operation_fn shift_rectangle, clear_rectangle, test_pattern, save_row, swap_row, invert_row;
/* paging.c */
operation_fn scroll_text, form_feed, present_page, flip_page, browse_row, browse_page;
void scroll_page(struct emulator *em, bool up);
/* look.c */
operation_fn set_pen, add_to_pen, take_from_pen, toggle_pen, reverse_screen, darken, show_cursor;
operation_fn ring_bell;
/* keyboard.c */
operation_fn lock_keys, buffer_keys, discard_keys, remap_key, load_string, clear_strings;
/* video1.c */
operation_fn cold_start, set_format, select_terminal, receive_table, german_set, remap_character;
operation_fn report_character, identify;
/* graphics.c */
operation_fn enter_graphics;
/* amd.c */
operation_fn move_across, move_down, position_cursor, erase_in_display, erase_in_line;
operation_fn insert_lines, delete_lines, pan_down, pan_across, set_modes, select_rendition;
operation_fn select_display, show_display, select_scroll_rate, select_blink, select_cursor;
operation_fn load_cell;

#define FORMAT(cols, rows)	((cols) << 8 | (rows))

#endif
