/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The terminal engine
 *
 * Bytes go in, and screen edits and replies come out. The engine knows neither the
 * chip nor the tty layer, never allocates or sleeps, and leaves locking to its caller.
 * No call takes long: term_write() and a reflow return between short steps. It also
 * builds on the host, for tests.
 *
 * Callers may read &struct term, but change it only through the functions here. The
 * exceptions are &struct term_setup, and the three fields that each &struct term_row
 * keeps for them.
 *
 * A *line* is text as it was printed. It takes several rows if it has wrapped.
 */
#ifndef AM8052_TERM_H
#define AM8052_TERM_H

#include "cell.h"

#define TERM_MIN_COLS		2
#define TERM_MAX_COLS		132
#define TERM_MAX_ROWS		128

/* Cells that one call of term_write() may touch, give or take one sequence */
#define TERM_WRITE_BUDGET	8192

enum term_row_size {
	TERM_SINGLE,
	TERM_DOUBLE_WIDTH,
	TERM_DOUBLE_TOP,
	TERM_DOUBLE_BOTTOM,
	TERM_ROW_SIZES
};

struct term_row {
	void *cookie;	/* for the display's use; cleared when the row is recycled */
	bool dirty;	/* it has changed since term_row_copied() */
	u8 size;
	u8 length;	/* of @cell; off screen, a row may have any length */
	u8 wrap;	/* the line goes on in the next row after so many cells, or ends if 0 */
	bool straddles;	/* it lies in two blocks of the pool; see storage.c */
	/*
	 * For the caller's use, and cleared with the cookie. Cells @from to @to - 1 are
	 * selected. @pointer is the mouse pointer's column plus 1, or 0 for none.
	 */
	struct term_lit { u8 from, to, pointer; } lit;
	struct term_cell cell[];
};

/* The caller has copied the row as it is now, and will know its copy by @cookie. */
static inline void term_row_copied(struct term_row *row, void *cookie)
{
	row->cookie = cookie;
	row->dirty = false;
}

static inline void term_row_light(struct term_row *row, int from, int to)
{
	row->dirty |= row->lit.from != from || row->lit.to != to;
	row->lit.from = from;
	row->lit.to = to;
}

/* Puts the mouse pointer in column @x, or for -1 takes it away. */
static inline void term_row_point(struct term_row *row, int x)
{
	row->lit.pointer = x + 1;
	row->dirty = true;
}

/**
 * struct term_storage - the memory that the caller provides for a terminal's rows
 * @cols: the widest that the terminal can be
 * @rows: the highest
 * @history: rows to keep above the screen
 * @flow_cols: the width that term_reflow_begin() is given, or 0 before the first reflow
 * @memory: term_storage_size() bytes, which do not depend on @flow_cols
 * @ring: term_ring_size() bytes, or NULL before the first reflow
 */
struct term_storage {
	int cols, rows, history, flow_cols;
	void *memory, *ring;
};

/* The history and the screen are consecutive rows of a ring, so scrolling only moves @top. */
struct term_buffer {
	struct term_row **ring;
	int size;
	int top;
	int history;

	/* See storage.c */
	int kept;		/* rows above the screen, with those that ED 3 has cleared */
	int packed;		/* how many of those, from the oldest on, are packed */
	bool recycles;		/* the history is full, and none of it is packed */
};

/* The blocks that the main buffer's rows lie in. See storage.c. */
struct term_pool {
	u8 *memory;
	u32 blocks;
	int free;
	u64 *map;		/* a bit for each block that is free */
	u8 *uses;		/* for each other block, how many rows lie in it */
	u32 last;		/* the block that was last taken */
	u8 *packing;		/* the end of the last packed row, whose block has an extra use */
	size_t room;		/* the rest of that block */
};

/* See reflow.c */
struct term_reflow {
	int cols;		/* the new width, or 0 if no reflow is under way */
	struct term_buffer old;
	int end;		/* the old rows from this one on have been moved */
	bool in_place;		/* the old rows are in the pool that the new ones come from */
	bool closed;		/* the new history has lost its old end, so no more may be added */
	u64 scratch[(sizeof(struct term_row) + TERM_MAX_COLS * sizeof(struct term_cell)) / 8];
};

#define TERM_KEYBOARD_LOCKED	BIT_ULL(0)	/* KAM */
#define TERM_INSERT		BIT_ULL(1)	/* IRM */
#define TERM_NO_ECHO		BIT_ULL(2)	/* SRM */
#define TERM_NEWLINE		BIT_ULL(3)	/* LNM */
#define TERM_CURSOR_KEYS	BIT_ULL(4)	/* DECCKM */
#define TERM_ANSI		BIT_ULL(5)	/* DECANM */
#define TERM_132_COLUMNS	BIT_ULL(6)	/* DECCOLM */
#define TERM_SMOOTH		BIT_ULL(7)	/* DECSCLM */
#define TERM_REVERSE_SCREEN	BIT_ULL(8)	/* as shown: DECSCNM, or a flash */
#define TERM_ORIGIN		BIT_ULL(9)	/* DECOM */
#define TERM_AUTOWRAP		BIT_ULL(10)	/* DECAWM */
#define TERM_AUTOREPEAT		BIT_ULL(11)	/* DECARM */
#define TERM_CURSOR_BLINKS	BIT_ULL(12)
#define TERM_CURSOR_VISIBLE	BIT_ULL(13)	/* DECTCEM */
#define TERM_KEYPAD		BIT_ULL(14)	/* DECNKM */
#define TERM_BACKSPACE		BIT_ULL(15)	/* DECBKM */
#define TERM_ALT_SCREEN		BIT_ULL(16)
#define TERM_UTF8		BIT_ULL(17)
#define TERM_7_BITS		BIT_ULL(18)	/* at level 1, where bytes lose their top bit */
#define TERM_SYNCHRONIZED	BIT_ULL(48)	/* the display keeps the old text */

#define TERM_WANTS_REVERSE	BIT_ULL(19)	/* DECSCNM */
#define TERM_8_BIT_CONTROLS	BIT_ULL(22)	/* S8C1T */
#define TERM_BRACKETED_PASTE	BIT_ULL(23)
#define TERM_FOCUS_EVENTS	BIT_ULL(24)
#define TERM_WHEEL_KEYS		BIT_ULL(25)	/* the alternate screen gets the wheel as arrows */

/* Which mouse events are reported to the program; at most one is set. */
#define TERM_MOUSE_PRESSES	BIT_ULL(26)
#define TERM_MOUSE_CLICKS	BIT_ULL(27)	/* releases, modifiers and the wheel too */
#define TERM_MOUSE_DRAGS	BIT_ULL(28)	/* and motion with a button held */
#define TERM_MOUSE_MOVES	BIT_ULL(29)	/* and all motion */
#define TERM_MOUSE_TRACKING	(TERM_MOUSE_PRESSES | TERM_MOUSE_CLICKS | TERM_MOUSE_DRAGS | \
				 TERM_MOUSE_MOVES)

/* How those reports are encoded; at most one is set. */
#define TERM_MOUSE_UTF8		BIT_ULL(30)
#define TERM_MOUSE_SGR		BIT_ULL(31)
#define TERM_MOUSE_DECIMAL	BIT_ULL(32)
#define TERM_MOUSE_ENCODING	(TERM_MOUSE_UTF8 | TERM_MOUSE_SGR | TERM_MOUSE_DECIMAL)

#define TERM_ALLOW_COLUMNS	BIT_ULL(33)	/* DECCOLM acts */
#define TERM_COLUMNS_KEEP_TEXT	BIT_ULL(34)	/* DECNCSM */
#define TERM_TAB_WRAPS		BIT_ULL(35)
#define TERM_NATIONAL		BIT_ULL(36)	/* DECNRCM */
#define TERM_REVERSE_WRAP	BIT_ULL(37)
#define TERM_SIDE_MARGINS	BIT_ULL(38)	/* DECLRMM */
#define TERM_RECTANGULAR	BIT_ULL(39)	/* DECSACE */
#define TERM_GUARDED		BIT_ULL(40)	/* protection was last given by SPA, not DECSCA */
#define TERM_META_EIGHTH_BIT	BIT_ULL(41)
#define TERM_META_ESCAPE	BIT_ULL(42)
#define TERM_VT220		BIT_ULL(43)	/* a VT220's keys and defaults, not xterm's */
#define TERM_VT220_KEYS		BIT_ULL(44)	/* a VT220's keys, even without TERM_VT220 */
#define TERM_VISUAL_BELL	BIT_ULL(45)
#define TERM_SAVED_CURSOR	BIT_ULL(46)	/* always set: a reset saves the home position */
#define TERM_SIXEL_FIXED	BIT_ULL(49)	/* DECSDM: pictures begin at the top left */
#define TERM_SIXEL_TO_RIGHT	BIT_ULL(50)	/* the cursor ends to the right of a picture */
#define TERM_PRINT_FORM_FEED	BIT_ULL(20)	/* DECPFF and DECPEX are only remembered. */
#define TERM_PRINT_EXTENT	BIT_ULL(21)

enum term_cursor_shape {
	TERM_CURSOR_BLOCK,
	TERM_CURSOR_UNDERLINE,
	TERM_CURSOR_BAR,
};

/* What DECSC saves */
struct term_cursor {
	int x, y;
	bool wrap_pending;
	bool origin;		/* in a saved cursor only */
	u64 pen;
	u8 charset[4];		/* G0 to G3 */
	u8 gl, gr;
	u8 single_shift;	/* 2, 3, or 0 for none */
};

/* The bytes so far of a character that is not yet whole */
struct term_utf8 {
	u8 bytes[4];
	u8 len;
};

#define TERM_STRIP_TILES	256

/**
 * struct term_tiles - the memory for sixel pictures, which several engines may share
 * @memory: strips of %TERM_STRIP_TILES tiles side by side. A dot is 0xRRGGBB.
 * @width: of a tile, which is the dots of one cell
 * @height: likewise
 * @strips: how many @memory holds
 * @oldest_strip: which of them has tile @oldest
 * @oldest: the lowest number of a tile that is still there; it begins a strip
 * @next: the number of the next tile to be taken
 */
struct term_tiles {
	u32 *memory;
	int width, height;
	int strips, oldest_strip;
	u64 oldest, next;
};

#define TERM_SIXEL_DOTS		6
#define TERM_SIXEL_COLOURS	256
#define TERM_SIXEL_MAX_HEIGHT	12288	/* scan lines: six of the tallest screen */

/* A picture that is being received */
struct term_sixel {
	int cell_width, cell_height;
	int left, cols;		/* the columns that it may take */
	int width, height;	/* in dots, as declared or as painted so far */
	bool transparent;

	int x, y, repeat;	/* of the next sixel */
	u32 colour;
	u8 command;		/* whose parameters are being read, or 0 */
	u8 index;
	u16 param[6];		/* surplus parameters all go into the last, which is unused */
	u32 colours[TERM_SIXEL_COLOURS];

	int row;		/* the picture's first row that is not on the screen */
	u64 tiles[2][TERM_MAX_COLS];	/* for that row and the next */
};

#define TERM_MAX_PARAMS		32
#define TERM_COMMAND_BYTES	6144	/* of an OSC: enough to set all 256 colours in one */

struct term_parser {
	u8 state;
	struct term_utf8 utf8;
	u32 prefix;		/* private marker and intermediates, a byte each */
	int count;
	u32 subparams;		/* bit n: a colon came before param[n] */
	u16 param[TERM_MAX_PARAMS];
	u32 string;		/* the last few bytes of a string */
	bool unfinished;	/* the current byte is not consumed; it must come again */
	u8 again;		/* that byte */
	bool copy_begun;	/* a piece of OSC 52's text has been passed on */
	unsigned int length;
	union {
		u8 command[TERM_COMMAND_BYTES];
		struct term_sixel sixel;
	};
	/* The part of a list of colours in @command that the next write has to go on with */
	struct { u16 at, end; bool bel; } rest;
};

/* The set that DECDLD loads. Cells hold it as private-use code points. */
#define TERM_SOFT_BASE		0xf0020
#define TERM_SOFT_GLYPHS	96
#define TERM_SOFT_WIDTH		16
#define TERM_SOFT_HEIGHT	32

struct term_soft_font {
	u32 name;		/* Dscs, a byte each; 0 if nothing is loaded */
	u8 width, height;
	bool loaded[TERM_SOFT_GLYPHS];
	u32 dots[TERM_SOFT_GLYPHS][TERM_SOFT_HEIGHT];	/* bit 0 is leftmost */

	/* While it is being loaded */
	bool named, guess_height;
	int glyph, x, y;
};

/* The strings that DECUDK gives to F1 to F20 with Shift */
#define TERM_USER_KEYS		20
#define TERM_USER_KEY_BYTES	256

struct term_user_keys {
	u16 length[TERM_USER_KEYS];
	u8 string[TERM_USER_KEYS][TERM_USER_KEY_BYTES];

	/* While they are being loaded */
	bool named;
	int number, key, digits;
};

/* A palette has the 256 indexed colours, and then these. */
enum {
	TERM_PALETTE_FOREGROUND = 256,
	TERM_PALETTE_BACKGROUND,
	TERM_PALETTE_CURSOR,
	TERM_PALETTE_SIZE
};

struct term;

struct term_ops {
	void (*reply)(struct term *t, const u8 *bytes, size_t len);
	void (*bell)(struct term *t);
	/* Rows @top to @bottom are about to scroll one row. */
	void (*scroll)(struct term *t, int top, int bottom, bool up);
	/* Rows have moved in some other way, or the size has changed. */
	void (*rearranged)(struct term *t);
	/*
	 * Cells look different: the soft font, the palette or DECSCNM has changed, or tiles are
	 * lost.
	 */
	void (*restyled)(struct term *t);
	/* Optional: asks for a call of term_end_flash() once the flash has had time to show. */
	void (*flash)(struct term *t);
	/*
	 * Optional: in place of @scroll, when there is a left or right margin. The cells between
	 * the four margins are about to scroll up by @count rows, or down if that is negative.
	 */
	void (*scroll_part)(struct term *t, int count);
	/* Optional: a piece of the text that OSC 52 copies. A bad text has no @last piece. */
	void (*copy)(struct term *t, const u8 *bytes, size_t len, bool first, bool last);
};

/*
 * What the caller decides, like a real terminal's Set-Up menu. It may write these fields between
 * calls, and no sequence changes them. A reset restores the first three.
 */
struct term_setup {
	int cols;
	u64 modes;
	u8 cursor_shape;
	const u32 *palette;		/* the first sixteen colours */
	u8 cell_width, cell_height;	/* in dots, for reports */
	struct term_tiles *tiles;	/* if NULL, pictures are passed over */
	bool fixed_width;		/* DECCOLM only clears the screen */
	bool fills_display;		/* @cols is what fits, so even 132 is the narrow width */
	bool allow_checksum;		/* DECRQCRA can read the screen */
	u32 (*substitute)(struct term *t, u32 code);	/* if set: what a character is stored as */
};

struct term {
	const struct term_ops *ops;
	struct term_setup setup;
	struct term_storage storage;

	int cols, rows;
	int top, bottom;		/* the scrolling region, inclusive */
	int left, right;
	u64 modes;
	u64 saved_modes;		/* by XTSAVE */
	u8 level;			/* 1 to 4, or 0 until DECSCL chooses */
	u8 other_keys;			/* xterm's modifyOtherKeys: 0, 1 or 2 */
	bool focused;
	bool flashing;			/* TERM_REVERSE_SCREEN is frozen until term_end_flash() */
	bool blank_asked;		/* @blank_minutes is new */
	u8 blank_minutes;
	u8 cursor_shape;
	struct term_cursor cursor;
	struct term_cursor saved[2];	/* one for each buffer */
	u32 last_char;			/* for REP */
	bool tab[TERM_MAX_COLS];

	struct term_parser parser;
	struct term_utf8 print_utf8;
	struct term_soft_font soft;
	struct term_user_keys user_keys;
	u32 palette[TERM_PALETTE_SIZE];	/* TERM_RGB() of what OSC has set, or 0 */

	/* Cells that term_write() may still touch. Callbacks can zero it. */
	int budget;
	/* Goes up for each row that enters the history */
	unsigned int history_serial;

	struct term_buffer *buffer;
	struct term_buffer main, alt;
	struct term_pool pool;
	struct term_reflow reflow;
};

static inline struct term_row **term_slot(const struct term_buffer *b, int y)
{
	int i = b->top + y;

	if (i >= b->size)
		i -= b->size;
	else if (i < 0)
		i += b->size;
	return &b->ring[i];
}

/* @y goes from -term_history(t) to t->rows - 1. */
static inline struct term_row *term_row(const struct term *t, int y)
{
	return *term_slot(t->buffer, y);
}

static inline int term_history(const struct term *t)
{
	return t->buffer->history;
}

static inline struct term_cell term_row_cell(const struct term_row *row, int x)
{
	return x < row->length ? row->cell[x] : TERM_BLANK;
}

/* The cells of a row that are part of its line: all but blanks and pictures after its end */
int term_text_length(const struct term_row *row);

/* For a caller with its own parser: marks row @y dirty, and gives its cells from column @x on. */
static inline struct term_cell *term_edit_cells(struct term *t, int x, int y)
{
	struct term_row *row = term_row(t, y);

	row->dirty = true;
	return &row->cell[x];
}

/* Puts @cell in every column from @x on. */
static inline void term_fill_row(const struct term *t, struct term_row *row, int x,
				 struct term_cell cell)
{
	int cols = t->cols;

#pragma GCC unroll 8
	for (; x < cols; x++)
		row->cell[x] = cell;
}

/* Makes term_write() return after the byte that it is working on. */
static inline void term_yield(struct term *t)
{
	t->budget = 0;
}

size_t term_storage_size(const struct term_storage *storage);
size_t term_ring_size(const struct term_storage *storage);

/* Starts with no text, whatever @t and the storage held before. */
void term_init(struct term *t, const struct term_ops *ops, const struct term_storage *storage,
	       int cols, int rows);

/*
 * Returns how many bytes it took. It stops early after much work, so that the caller can let
 * interrupts in. A result of 0 is still progress, within a long sequence such as REP: call
 * again with the same bytes. Given others, it abandons that sequence.
 */
size_t term_write(struct term *t, const u8 *bytes, size_t len);

/* The work of the last term_write(), in cells */
static inline int term_work_done(const struct term *t)
{
	return TERM_WRITE_BUDGET - t->budget;
}

/* Whether a long sequence has been read to its last byte, and is partly done */
static inline bool term_is_busy(const struct term *t)
{
	return t->parser.unfinished;
}

/* Whether other output could come now, and spoil no sequence or character */
bool term_is_between_sequences(const struct term *t);

/* Abandons a sequence whose rest will never come. This is quick, whatever the sequence. */
void term_cancel(struct term *t);

/* Writes plain UTF-8 text, leaving a half-read sequence and the pen alone. */
void term_print(struct term *t, const u8 *bytes, size_t len);

/* For a crash report: resets margins, pen and palette, so that term_print() is legible. */
void term_prepare_emergency(struct term *t);

void term_end_flash(struct term *t);

/*
 * Changes the size within the storage that the terminal has. Rows are cut at the new
 * width, and those pushed off the top go to the history.
 */
void term_resize(struct term *t, int cols, int rows);

/*
 * Changes the size, and breaks the main screen's lines anew. @storage must have a new ring. Its
 * memory is the terminal's own, or else new and for no smaller a size.
 *
 * Then call term_reflow_step() until it returns false, to bring the history over; the terminal
 * can be used between the calls. After that, what @storage has replaced can be freed.
 */
void term_reflow_begin(struct term *t, const struct term_storage *storage, int cols, int rows);
bool term_reflow_step(struct term *t);

/* These two act at once, and also set what a reset restores. */
void term_set_default_mode(struct term *t, u64 mode, bool on);
void term_set_default_cursor(struct term *t, enum term_cursor_shape shape, bool blinks);

/* @tiles starts zeroed, and @memory holds @dots. Another size of cell loses all tiles. */
void term_tiles_fit(struct term_tiles *tiles, u32 *memory, int dots, int width, int height);

/* Where in the memory a tile's first dot is, or -1 if the tile has gone */
int term_tile_offset(const struct term_tiles *tiles, u64 tile);

/* The dots from one scan line of a tile to the next */
static inline int term_tiles_pitch(const struct term_tiles *tiles)
{
	return TERM_STRIP_TILES * tiles->width;
}

/* Resets a mode that a program has left set, such as KAM, without any side effect. */
void term_clear_mode(struct term *t, u64 mode);

/* The minutes to blank the screen after, if output has set them since the last call, or -1 */
int term_take_blank_request(struct term *t);

/* For a caller with its own parser, which keeps track of the cursor itself */
void term_place_cursor(struct term *t, int x, int y, enum term_cursor_shape shape, bool visible);

/*
 * Scrolls rows @top to @bottom by one. The row that comes in is returned with old
 * cells in it, so the caller must write them all.
 */
struct term_row *term_scroll_unerased(struct term *t, int top, int bottom, bool up);

enum term_key {
	TERM_KEY_UP,
	TERM_KEY_DOWN,
	TERM_KEY_RIGHT,
	TERM_KEY_LEFT,
	TERM_KEY_HOME,
	TERM_KEY_INSERT,
	TERM_KEY_DELETE,
	TERM_KEY_END,
	TERM_KEY_PAGE_UP,
	TERM_KEY_PAGE_DOWN,
	TERM_KEY_BEGIN,		/* the middle of the keypad */
	TERM_KEY_ENTER,
	TERM_KEY_BACKSPACE,
	TERM_KEY_BACK_TAB,
	TERM_KEY_F1,
	TERM_KEY_F20 = TERM_KEY_F1 + 19,
	TERM_KEY_F63 = TERM_KEY_F1 + 62,
};

#define TERM_MOD_SHIFT		1
#define TERM_MOD_ALT		2
#define TERM_MOD_CTRL		4

static inline bool term_has_xterm_keys(const struct term *t)
{
	return (t->modes & (TERM_ANSI | TERM_VT220 | TERM_VT220_KEYS)) == TERM_ANSI;
}

/*
 * These put what a key sends in @buf, and return its length. A keypad's @legend is
 * what it sends with NumLock, '\r' for Enter.
 */
#define TERM_KEY_BYTES		20
int term_encode_key(const struct term *t, enum term_key key, int mods, u8 *buf);
int term_encode_keypad(const struct term *t, char legend, bool num_lock, int mods, u8 *buf);
int term_encode_utf8(u32 code, u8 *buf);
int term_encode_char(const struct term *t, u32 code, u8 *buf);
int term_encode_meta(const struct term *t, u8 ascii, u8 *buf);

/*
 * modifyOtherKeys. @code is the key's character with Shift but without Ctrl and Alt: CR
 * for Enter, and DEL for Backspace. Returns 0 if the key is to send what it always does.
 */
int term_encode_other_key(const struct term *t, u32 code, int mods, u8 *buf);

/* Returns the length of the string that DECUDK has given to @key with Shift, or 0. */
int term_user_key(const struct term *t, enum term_key key, const u8 **bytes);

enum term_button {
	TERM_BUTTON_LEFT,
	TERM_BUTTON_MIDDLE,
	TERM_BUTTON_RIGHT,
	TERM_BUTTON_NONE,
	TERM_WHEEL_UP,
	TERM_WHEEL_DOWN,
};

enum term_mouse_action {
	TERM_MOUSE_PRESS,	/* also a step of the wheel */
	TERM_MOUSE_RELEASE,
	TERM_MOUSE_MOTION,	/* into another cell; the button is the first that is held */
};

struct term_mouse {
	enum term_mouse_action action;
	enum term_button button;
	int mods;
	int x, y;		/* the cell, from 0 */
};

/* These put a report in @buf and return its length, or 0 if the program has not asked for it. */
int term_encode_mouse(const struct term *t, const struct term_mouse *event, u8 *buf);
int term_encode_paste(const struct term *t, bool begin, u8 *buf);

/*
 * Puts the next piece of a pasted @text in @buf, returns its length, and adds to @done. Lines end
 * with CR, as if typed. Other controls but tabs are left out, and so is what is not UTF-8.
 */
#define TERM_PASTE_BYTES	512
int term_encode_pasted_text(const struct term *t, const u8 *text, size_t len, size_t *done,
			    u8 *buf);

/* Says whether the keys go to this terminal. A change is reported if the program wants it. */
void term_set_focus(struct term *t, bool focused);

/* The first sixteen colours, unless the set-up has others */
extern const u32 term_palette[16];

/* 0xRRGGBB for an entry of the palette */
u32 term_palette_rgb(const struct term *t, int index);

/* 0xRRGGBB for a cell's colour, whose default is the palette's entry @default_index */
static inline u32 term_colour_rgb(const struct term *t, u32 colour, int default_index)
{
	if (colour & TERM_IS_RGB)
		return colour & ~TERM_IS_RGB;
	return term_palette_rgb(t, colour ? term_colour_index(colour) : default_index);
}

/* Forgets what OSC has set for the first @count entries. */
void term_reset_palette(struct term *t, int count);

/* The nearest of the first @count (8 or 16) of term_palette, or -1 for the default */
int term_nearest_colour(u32 colour, int count);

/* The square of the distance between two values of 0xRRGGBB */
static inline int term_rgb_distance(u32 a, u32 b)
{
	int red = (u8)(a >> 16) - (u8)(b >> 16), green = (u8)(a >> 8) - (u8)(b >> 8);
	int blue = (u8)a - (u8)b;

	return red * red + green * green + blue * blue;
}

/* Adds the six bits of a continuation byte to @code. Returns false if @byte is not one. */
static inline bool term_append_utf8(u32 *code, u8 byte)
{
	*code = *code << 6 | (byte ^ 0x80);
	return (byte ^ 0x80) < 0x40;
}

/*
 * Decodes the first character of @bytes, which must not be empty, and returns its size. Returns
 * 0 if they end before the character does. If they are ill-formed, returns minus the size of
 * the part that is to be replaced (Unicode, section 3.9).
 */
static inline int term_decode_utf8(const u8 *bytes, size_t len, u32 *code)
{
	u32 lead = bytes[0];

	*code = lead;
	if (unlikely(lead < 0xc2))
		return lead < 0x80 ? 1 : -1;
	*code &= 0x1f;
	if (unlikely(len < 2 || !term_append_utf8(code, bytes[1])))
		return len < 2 && lead <= 0xf4 ? 0 : -1;
	if (lead < 0xe0)
		return 2;

	/* Two bytes are enough to tell an overlong form, a surrogate or a code above U+10FFFF. */
	if (lead < 0xf0) {
		if (unlikely(*code < 0x800 >> 6 || *code >> 5 == 0xd800 >> 11))
			return -1;
		if (unlikely(len < 3 || !term_append_utf8(code, bytes[2])))
			return len < 3 ? 0 : -2;
		return 3;
	}
	*code &= 0x3ff;
	if (*code < 0x10000 >> 12 || *code > 0x10ffff >> 12)
		return -1;
	for (int i = 2; i < 4; i++)
		if (len == (size_t)i || !term_append_utf8(code, bytes[i]))
			return len == (size_t)i ? 0 : -i;
	return 4;
}

/* 0, 1 or 2 columns */
int term_char_width(u32 code);

/* The one character that is @base with the combining @mark, or 0 */
u32 term_compose(u32 base, u32 mark);

/* The cell with its marks composed into its character, as far as Unicode has one for them */
struct term_cell term_compose_cell(struct term_cell cell);

/* Splits a Latin letter up to U+017F into its base and its mark. Returns false for any other. */
bool term_decompose(u32 code, u32 *base, u32 *mark);

#endif
