/* SPDX-License-Identifier: GPL-2.0 */
/* Calls between the files of the terminal engine */
#ifndef AM8052_TERM_INTERNAL_H
#define AM8052_TERM_INTERNAL_H

#ifdef __has_include	/* sparse lacks it */
#if __has_include("linux/hex.h")
#include <linux/hex.h>
#endif
#endif
#include <linux/string.h>

#include "term.h"

#define CAN	0x18
#define SUB	0x1a
#define ESC	0x1b
#define DEL	0x7f

/* A sequence's name: its private marker, intermediates and final byte */
#define SEQ2(a, b)	((a) << 8 | (b))
#define SEQ3(a, b, c)	((a) << 16 | SEQ2(b, c))

/* A mode's number, with the question mark of DEC's private ones */
#define DEC_MODES	0x10000
#define DEC(n)		(DEC_MODES | (n))

/* The number of modifyOtherKeys in XTMODKEYS */
#define TERM_OTHER_KEYS	4

enum term_state {
	STATE_GROUND,
	STATE_ESCAPE,
	STATE_CSI,
	STATE_DCS,
	STATE_STRING,		/* a control string that is ignored */
	STATE_LONG_OSC,		/* an OSC too long to keep; ignored up to BEL or ST */
	STATE_OSC,
	STATE_COPY,		/* the text of OSC 52 */
	STATE_DECDLD,
	STATE_DECUDK,
	STATE_DECCIR,
	STATE_DECTABSR,
	STATE_XTGETTCAP,
	STATE_DECRQSS,
	STATE_LINUX_PALETTE,
	STATE_SIXEL,
	STATE_VT52_ROW,
	STATE_VT52_COLUMN,
	STATE_PRINTER,		/* after MC 5: output is for a printer, and is dropped */
};

/* Inclusive, and empty if the ends are the wrong way round */
struct term_rect {
	int top, left, bottom, right;
};

/* Until DECSCL chooses a level, every sequence acts. */
static inline bool term_has_level(const struct term *t, int level)
{
	return level == 1 || !t->level || t->level >= level;
}

/* Makes an entry of sequences.h a case of a switch on the sequence's name. */
#define TERM_CASE(mnemonic, level, name, action)	\
	case name:					\
		if (term_has_level(t, level))		\
			action;				\
		break;

/* The level that reports claim */
static inline int term_level(const struct term *t)
{
	return t->level ?: t->modes & TERM_VT220 ? 2 : 4;
}

/* Out of budget: makes the next term_write() run the current control sequence again. */
static inline void term_continue_later(struct term *t)
{
	t->parser.state = STATE_CSI;
	t->parser.unfinished = true;
}

/* Parameter @i, or @fallback if it is missing or zero */
static inline int term_param(const struct term *t, int i, int fallback)
{
	return i < t->parser.count && t->parser.param[i] ? t->parser.param[i] : fallback;
}

static inline void term_add_digit(u16 *number, u32 code)
{
	*number = min_t(u32, *number * 10 + code - '0', U16_MAX);
}

static inline struct term_row *term_cursor_row(const struct term *t)
{
	return term_row(t, t->cursor.y);
}

/* A double-size row has half the columns. */
static inline int term_row_cols(const struct term *t, const struct term_row *row)
{
	return row->size == TERM_SINGLE ? t->cols : t->cols / 2;
}

static inline int term_cursor_cols(const struct term *t)
{
	return term_row_cols(t, term_cursor_row(t));
}

static inline void term_clear_margins(struct term *t)
{
	t->top = 0;
	t->bottom = t->rows - 1;
	t->left = 0;
	t->right = t->cols - 1;
}

static inline bool term_has_sides(const struct term *t)
{
	return (t->modes & TERM_SIDE_MARGINS) && (t->left || t->right < t->cols - 1);
}

static inline bool term_between_sides(const struct term *t)
{
	return t->cursor.x >= t->left && t->cursor.x <= t->right;
}

static inline bool term_in_region(const struct term *t)
{
	return t->cursor.y >= t->top && t->cursor.y <= t->bottom && term_between_sides(t);
}

/* The column after the last that text can fill in the cursor's @row */
static inline int term_line_end(const struct term *t, const struct term_row *row)
{
	int cols = term_row_cols(t, row);

	if (unlikely(t->modes & TERM_SIDE_MARGINS) && t->cursor.x <= t->right)
		return min(t->right + 1, cols);
	return cols;
}

/* The area that positions are relative to: the region in origin mode, or else the screen */
static inline struct term_rect term_page(const struct term *t)
{
	if (t->modes & TERM_ORIGIN)
		return (struct term_rect) { t->top, t->left, t->bottom, t->right };
	return (struct term_rect) { 0, 0, t->rows - 1, t->cols - 1 };
}

static inline int term_relative_x(const struct term *t)
{
	return max(t->cursor.x - term_page(t).left, 0);
}

static inline int term_relative_y(const struct term *t)
{
	return max(t->cursor.y - term_page(t).top, 0);
}

/* To the left margin, unless the cursor is already left of it */
static inline void term_carriage_return(struct term *t)
{
	if (unlikely(t->left) && (t->cursor.x >= t->left || (t->modes & TERM_ORIGIN)))
		t->cursor.x = min(t->left, term_cursor_cols(t) - 1);
	else
		t->cursor.x = 0;
	t->cursor.wrap_pending = false;
}

/* Row @y has been erased or moved, so the row above it no longer wraps into it. */
static inline void term_end_line_above(struct term *t, int y)
{
	if (y > -term_history(t))
		term_row(t, y - 1)->wrap = 0;
}

/* Blanks the remaining half of a wide character whose other half is overwritten. */
static inline void term_blank_cell(struct term_cell *cell)
{
	*cell = TERM_CELL(' ', cell->style & TERM_BG_MASK);
}

/* Selective erasing leaves the rendition (VT220). */
static inline void term_wipe_cell(struct term_cell *cell)
{
	*cell = TERM_CELL(' ', cell->style & (TERM_RENDITION | TERM_PROTECTED));
}

/* Erasing keeps the pen's background colour and nothing else. */
static inline struct term_cell term_erased_cell(const struct term *t)
{
	return TERM_CELL(' ', t->cursor.pen & TERM_BG_MASK);
}

static inline void term_change_modes(struct term *t, u64 modes, bool on)
{
	t->modes = on ? t->modes | modes : t->modes & ~modes;
}

/* The display then has to redo every row, so this uses up the whole budget of a write. */
static inline void term_restyle(struct term *t)
{
	t->ops->restyled(t);
	t->budget -= TERM_WRITE_BUDGET;
}

/* parser.c */
void term_begin_sequence(struct term *t, enum term_state state);

/* clipboard.c */
bool term_is_copy(const struct term_parser *p);
void term_copy_begin(struct term *t);
void term_copy_put(struct term *t, u32 code);
void term_copy_end(struct term *t);
void term_report_capability(struct term *t);

/* cursor.c */
void term_move_to(struct term *t, int x, int y);
void term_refit_cursor(struct term *t);
void term_move_within_origin(struct term *t, int x, int y);
void term_move_rows(struct term *t, int count);
void term_move_left(struct term *t, int count);
void term_move_right(struct term *t, int count);
void term_index_column(struct term *t, int step);
void term_index(struct term *t);
void term_wrap(struct term *t);
void term_reverse_index(struct term *t);
void term_tab(struct term *t, int count);
void term_save_cursor(struct term *t);
void term_restore_cursor(struct term *t);

/* text.c */
enum term_erase {
	ERASE_ALL,
	ERASE_UNPROTECTED,
	ERASE_SELECTIVE,	/* the same, but renditions stay */
};

void term_put_char(struct term *t, u32 code);
int term_put_copies(struct term *t, u32 code, int count);
size_t term_put_run(struct term *t, const u8 *bytes, size_t len);
void term_erase_cells(struct term *t, int y, int from, int to, enum term_erase how);
void term_erase_rows(struct term *t, int from, int to, enum term_erase how);
void term_set_row_size(struct term *t, enum term_row_size size);
void term_split_wide(struct term_row *row, int x);

/* area.c */
void term_shift_cells(struct term *t, int count);
void term_shift_columns(struct term *t, int x, int count);
void term_shift_part_rows(struct term *t, int top, int count);
struct term_rect term_read_rectangle(const struct term *t, int first);
void term_copy_rectangle(struct term *t);
void term_fill_rectangle(struct term *t, int first, u32 code);
void term_wipe_rectangle(struct term *t);
void term_mark_rectangle(struct term *t, bool reverse);

/* storage.c */
void term_init_buffers(struct term *t, const struct term_storage *storage);
void term_turn_ring(struct term *t, struct term_buffer *b);
int term_free_slots(const struct term *t);
struct term_row *term_pack_row(struct term *t, const struct term_row *made);
void term_free_row(struct term *t, struct term_row *row);
void term_free_old_rows(struct term *t, int from, int to);
bool term_drop_old_row(struct term *t);
void term_end_packing(struct term *t);
void term_clear_history(struct term *t);

static inline size_t term_row_bytes(int cols)
{
	return sizeof(struct term_row) + cols * sizeof(struct term_cell);
}

static inline void term_copy_cells(struct term_cell *to, const struct term_cell *from, int count)
{
	while (count--)
		*to++ = *from++;
}

/* buffer.c */
void term_scroll(struct term *t, int count);
void term_shift_rows(struct term *t, int top, int count);
void term_fit_rows(struct term *t);
void term_use_alt_screen(struct term *t, bool alt);
int term_resize_buffer(struct term *t, struct term_buffer *b, int old_rows, int keep);
void term_set_size(struct term *t, int cols, int rows);

/* escape.c */
void term_control(struct term *t, u32 code);
void term_escape(struct term *t, u32 name);
void term_vt52_escape(struct term *t, u32 name);

/* csi.c */
void term_csi(struct term *t, u32 name);

/* modes.c */
enum term_mode_action { MODE_RESET, MODE_SET, MODE_SAVE, MODE_RESTORE };

/* As DECRPM numbers them */
enum term_mode_state { NOT_KNOWN, IS_SET, IS_RESET, ALWAYS_SET, ALWAYS_RESET };

void term_for_modes(struct term *t, u32 kind, enum term_mode_action action);
enum term_mode_state term_query_mode(const struct term *t, u32 number);
void term_set_page_width(struct term *t, int cols);
void term_reset_cursor_style(struct term *t);
void term_bell(struct term *t);
void term_reset_tabs(struct term *t);
void term_soft_reset(struct term *t);
void term_reset(struct term *t);

/* palette.c */
void term_colour_osc(struct term *t, bool bel);
void term_colour_osc_go_on(struct term *t);
void term_set_palette(struct term *t, int index, u32 value);

/* sgr.c */
#define TERM_RENDITION_BYTES	72	/* the longest description, and its NUL */
void term_select_rendition(struct term *t);
u64 term_rectangle_flag(unsigned int n);
int term_describe_rendition(const struct term *t, char *buf, size_t size);

/* charset.c */
enum term_charset {
	CHARSET_ASCII,
	CHARSET_GRAPHICS,
	CHARSET_SUPPLEMENTAL,
	CHARSET_LATIN1,
	CHARSET_KATAKANA,
	CHARSET_SOFT,
	CHARSET_NATIONAL,	/* the first of the national sets */
};

/*
 * Reports call the soft set by this fixed name. Its real name came from the host, and
 * replies must not repeat the host's text; see report.c.
 */
#define TERM_SOFT_NAME	SEQ2(' ', '@')

int term_name_charset(enum term_charset set, char *name);
void term_designate(struct term *t, int g, u32 name, bool set_of_96);
u32 term_translate(struct term *t, u32 code);

/* softfont.c */
bool term_soft_font_begin(struct term *t);
void term_soft_font_put(struct term *t, u32 code);
void term_soft_font_clear(struct term *t);

/* sixel.c */
enum term_state term_sixel_begin(struct term *t);
size_t term_sixel_write(struct term *t, const u8 *bytes, size_t len);

/* A band of sixels must not reach into more than two rows. */
static inline bool term_has_sixel(const struct term *t)
{
	return t->setup.tiles && t->setup.tiles->height >= TERM_SIXEL_DOTS && term_has_level(t, 2);
}

/* tiles.c */
void term_tiles_end_strip(struct term_tiles *tiles);
u64 term_take_tile(struct term *t);

/* userkeys.c */
extern const u8 term_function_numbers[TERM_USER_KEYS];
enum term_state term_user_keys_begin(struct term *t);
void term_user_keys_put(struct term *t, u32 code);
void term_user_keys_end(struct term *t);
void term_user_keys_clear(struct term *t);

/* state.c */
void term_report_state(struct term *t, int which);
enum term_state term_restore_state_begin(struct term *t);
void term_restore_tabs_put(struct term *t, u32 code);
void term_restore_cursor_put(struct term *t, u32 code);
void term_restore_cursor_end(struct term *t);

/* format.c */
__printf(2, 3) void term_reply(struct term *t, const char *fmt, ...);
__printf(4, 5)
int term_format(const struct term *t, u8 *buf, size_t size, const char *fmt, ...);

/* report.c */
void term_report_identity(struct term *t);
void term_report_attributes(struct term *t, int which);
void term_report_name(struct term *t);
void term_report_other_keys(struct term *t);
void term_report_status(struct term *t, int request);
void term_report_dec_status(struct term *t, int request);
void term_report_supplemental_set(struct term *t);
void term_report_extent(struct term *t);
void term_report_parameters(struct term *t);
void term_report_mode(struct term *t, bool dec);
void term_report_size(struct term *t);
void term_report_graphics(struct term *t);
void term_report_setting(struct term *t, u32 name);
void term_report_checksum(struct term *t);

/* Latin letters, box drawing and blocks are so common that they skip the search for their width. */
static inline bool term_surely_narrow(u32 code)
{
	return code < 0x300 || (code >= 0x2500 && code < 0x25a0);
}

/* The commonest ideographs, and Hangul's syllables */
static inline bool term_surely_wide(u32 code)
{
	return (code >= 0x4e00 && code < 0xa000) || (code >= 0xac00 && code < 0xd7a4);
}

#endif
