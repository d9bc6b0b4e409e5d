/* SPDX-License-Identifier: GPL-2.0 */
/* Calls between the files of the terminal engine */
#ifndef AM8052_TERM_INTERNAL_H
#define AM8052_TERM_INTERNAL_H

#include <linux/string.h>

#include "term.h"

/* A sequence's name: its private marker, intermediates and final byte */
#define SEQ2(a, b)	((a) << 8 | (b))
#define SEQ3(a, b, c)	((a) << 16 | SEQ2(b, c))

/* Cells that one call of term_write() may touch, give or take one sequence */
#define TERM_WRITE_BUDGET	16384

enum term_state {
	STATE_GROUND,
	STATE_ESCAPE,
	STATE_CSI,
	STATE_DCS,
	STATE_OSC,		/* ends with BEL too */
	STATE_STRING,		/* any other that is swallowed */
	STATE_DECDLD,
	STATE_DECRQSS,
	STATE_VT52_ROW,
	STATE_VT52_COLUMN,
};

/* Parameter @i, or @fallback if it is missing or zero */
static inline int term_param(const struct term *t, int i, int fallback)
{
	return i < t->parser.count && t->parser.param[i] ? t->parser.param[i] : fallback;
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

/* Erasing keeps the pen's background colour and nothing else. */
static inline struct term_cell term_erased_cell(const struct term *t)
{
	return TERM_CELL(' ', t->cursor.pen & TERM_BG_MASK);
}

static inline void term_change_modes(struct term *t, u64 modes, bool on)
{
	t->modes = on ? t->modes | modes : t->modes & ~modes;
}

/* The display then makes every row anew, which is a write's worth of work. */
static inline void term_restyle(struct term *t)
{
	t->ops->restyled(t);
	t->budget -= TERM_WRITE_BUDGET;
}

/* parser.c */
void term_begin_sequence(struct term *t, enum term_state state);

/* cursor.c */
void term_move_to(struct term *t, int x, int y);
void term_refit_cursor(struct term *t);
void term_move_within_origin(struct term *t, int x, int y);
void term_move_rows(struct term *t, int count);
void term_index(struct term *t);
void term_reverse_index(struct term *t);
void term_tab(struct term *t, int count);
void term_save_cursor(struct term *t);
void term_restore_cursor(struct term *t);
void term_reset_cursor(struct term_cursor *cursor);

/* text.c */
void term_put_char(struct term *t, u32 code);
size_t term_put_run(struct term *t, const u8 *bytes, size_t len);
void term_erase_cells(struct term *t, int y, int from, int to, bool selective);
void term_erase_rows(struct term *t, int from, int to, bool selective);
void term_insert_cells(struct term *t, int count);
void term_delete_cells(struct term *t, int count);
void term_set_row_size(struct term *t, enum term_row_size size);
void term_fill_screen(struct term *t, u32 code);
void term_split_wide(struct term_row *row, int x);

/* buffer.c */
void term_init_buffers(struct term *t, void *storage, int history);
void term_scroll(struct term *t, int count);
void term_shift_rows(struct term *t, int top, int count);
void term_use_alt_screen(struct term *t, bool alt);
void term_clear_history(struct term *t);

/* escape.c */
void term_control(struct term *t, u32 code);
void term_escape(struct term *t, u32 name);
void term_vt52_escape(struct term *t, u32 name);

/* csi.c */
void term_csi(struct term *t, u32 name);

/* modes.c */
void term_set_modes(struct term *t, bool dec, bool on);
int term_query_mode(const struct term *t, bool dec, int number);
void term_soft_reset(struct term *t);
void term_reset(struct term *t);

/* palette.c */
void term_colour_osc(struct term *t, const u8 *string, size_t len, bool bel);
void term_set_palette(struct term *t, int index, u32 rgb);

/* sgr.c */
#define TERM_RENDITION_BYTES	72	/* the longest description, and its NUL */
void term_select_rendition(struct term *t);
int term_describe_rendition(const struct term *t, char *buf, size_t size);

/* charset.c */
enum term_charset {
	CHARSET_ASCII,
	CHARSET_GRAPHICS,
	CHARSET_SUPPLEMENTAL,
	CHARSET_LATIN1,
	CHARSET_KATAKANA,
	CHARSET_SOFT,
	CHARSET_NATIONAL,	/* the first of them */
};

void term_designate(struct term *t, int g, u32 name, bool set_of_96);
u32 term_translate(struct term *t, u32 code);

/* softfont.c */
bool term_soft_font_begin(struct term *t);
void term_soft_font_put(struct term *t, u32 code);
void term_soft_font_clear(struct term *t);

/* format.c */
__printf(4, 0)
int term_vformat(const struct term *t, u8 *buf, size_t size, const char *fmt, va_list args);
__printf(4, 5)
int term_format(const struct term *t, u8 *buf, size_t size, const char *fmt, ...);

/* report.c */
void term_report_identity(struct term *t);
void term_report_version(struct term *t);
void term_report_status(struct term *t, bool dec);
void term_report_parameters(struct term *t);
void term_report_mode(struct term *t, bool dec);
void term_report_size(struct term *t);
void term_report_setting(struct term *t, u32 name);
void term_report_checksum(struct term *t);

/* Latin, and lines and blocks, are common enough to spare the search for their width. */
static inline bool term_surely_narrow(u32 code)
{
	return code < 0x300 || (code >= 0x2500 && code < 0x25a0);
}

#endif
