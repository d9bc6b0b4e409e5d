// SPDX-License-Identifier: GPL-2.0
/*
 * From bytes to characters, controls and sequences (ECMA-48, 5.4 to 5.6).
 *
 * A sequence may be split anywhere. Only parameters and the start of an OSC are
 * buffered, so a string may be of any length.
 */
#include "internal.h"

#define BEL	0x07
#define CSI_8_BIT 0x9b

/* A malformed sequence gets this prefix. No known sequence has it, so nothing acts on it. */
#define BAD_PREFIX	0xffffff

/* Keeps @byte until its character is whole. Each ill-formed part gives one U+FFFD. */
static void read_utf8(struct term *t, struct term_utf8 *u, u8 byte,
		      void (*take)(struct term *t, u32 code))
{
	u32 code;
	int size;

	u->bytes[u->len++] = byte;
	while (u->len && (size = term_decode_utf8(u->bytes, u->len, &code))) {
		/* If @byte broke a character off, it is left over, and begins the next. */
		u->len -= abs(size);
		u->bytes[0] = byte;
		take(t, size > 0 ? code : TERM_REPLACEMENT);
	}
}

void term_begin_sequence(struct term *t, enum term_state state)
{
	t->parser.state = state;
	t->parser.prefix = 0;
	t->parser.count = 0;
	t->parser.subparams = 0;
	t->parser.length = 0;
}

static void add_prefix(struct term_parser *p, u32 code)
{
	p->prefix = p->prefix > 0xffff ? BAD_PREFIX : p->prefix << 8 | code;
}

static bool has_intermediate(const struct term_parser *p)
{
	return (p->prefix & 0xf0) == 0x20;
}

static void add_param_byte(struct term_parser *p, u32 code)
{
	if (has_intermediate(p) || (code >= '<' && (p->count || p->prefix))) {
		p->prefix = BAD_PREFIX;
		return;
	}
	if (code >= '<') {
		p->prefix = code;
		return;
	}

	if (!p->count)
		p->param[p->count++] = 0;
	if (code <= '9') {
		term_add_digit(&p->param[p->count - 1], code);
	} else if (p->count == TERM_MAX_PARAMS) {
		p->prefix = BAD_PREFIX;
	} else {
		if (code == ':')
			p->subparams |= BIT(p->count);
		p->param[p->count++] = 0;
	}
}

static void begin_control_string(struct term *t, u32 name)
{
	t->parser.state = STATE_STRING;
	t->parser.string = 0;
	switch (name) {
#define DCS_SEQUENCE(mnemonic, level, name, begin) \
	TERM_CASE(mnemonic, level, name, t->parser.state = (begin))
#include "sequences.h"
	}
}

static void end_control_string(struct term *t, bool cancelled)
{
	enum term_state state = t->parser.state;

	t->parser.state = STATE_GROUND;
	if (state == STATE_DECDLD)
		term_restyle(t);
	else if (state < STATE_OSC || cancelled)
		return;
	else if (state == STATE_OSC)
		term_colour_osc(t, false);
	else if (state == STATE_COPY)
		term_copy_end(t);
	else if (state == STATE_XTGETTCAP)
		term_report_capability(t);
	else if (state == STATE_DECRQSS)
		term_report_setting(t, t->parser.string);
	else if (state == STATE_DECUDK)
		term_user_keys_end(t);
	else if (state == STATE_DECCIR)
		term_restore_cursor_end(t);
	else if (state == STATE_DECTABSR)
		term_restore_tabs_put(t, '/');
}

/* Linux's "OSC R" and "OSC P nrrggbb" set its palette, and have no terminator. */
static void take_command_char(struct term *t, u32 code)
{
	struct term_parser *p = &t->parser;

	if (!p->length && code == 'R') {
		p->state = STATE_GROUND;
		term_reset_palette(t, ARRAY_SIZE(term_palette));
	} else if (!p->length && code == 'P') {
		p->state = STATE_LINUX_PALETTE;
		p->string = 0;
	} else if (code == ';' && term_is_copy(p)) {
		term_copy_begin(t);
	} else if (p->length < sizeof(p->command)) {
		p->command[p->length++] = min_t(u32, code, 0xff);
	} else {
		p->state = STATE_LONG_OSC;
	}
}

static void take_palette_digit(struct term *t, u32 code)
{
	struct term_parser *p = &t->parser;
	int digit = code < DEL ? hex_to_bin(code) : -1;

	p->string = p->string << 4 | digit;
	if (digit < 0 || ++p->length == 7)
		p->state = STATE_GROUND;
	if (p->length == 7)
		term_set_palette(t, p->string >> 24, TERM_RGB(p->string & 0xffffff));
}

/* Drops the text for the printer up to CSI 4 i. RIS ends it too, or "reset" would be dropped. */
static void take_printer_char(struct term *t, u32 code)
{
	struct term_parser *p = &t->parser;

	p->string = p->string << 8 | min_t(u32, code, 0xff);
	if (p->string == (ESC << 24 | SEQ3('[', '4', 'i')) ||
	    (p->string & 0xffffff) == SEQ3(CSI_8_BIT, '4', 'i')) {
		p->state = STATE_GROUND;
	} else if ((p->string & 0xffff) == SEQ2(ESC, 'c')) {
		p->state = STATE_GROUND;
		term_reset(t);
	}
}

static void take_sequence_byte(struct term *t, u32 code)
{
	struct term_parser *p = &t->parser;
	enum term_state state = p->state;
	u32 name = p->prefix << 8 | code;

	if (code < '0' && (t->modes & TERM_ANSI)) {
		add_prefix(p, code);
	} else if (state == STATE_ESCAPE) {
		p->state = STATE_GROUND;
		if (t->modes & TERM_ANSI)
			term_escape(t, name);
		else
			term_vt52_escape(t, name);
	} else if (code < '@') {
		add_param_byte(p, code);
	} else if (state == STATE_DCS) {
		begin_control_string(t, name);
	} else {
		p->state = STATE_GROUND;
		term_csi(t, name);
	}
}

static void take_graphic(struct term *t, u32 code)
{
	struct term_parser *p = &t->parser;

	switch (p->state) {
	case STATE_GROUND:
		t->last_char = term_translate(t, code);
		if (t->setup.substitute)
			t->last_char = t->setup.substitute(t, t->last_char);
		term_put_char(t, t->last_char);
		break;
	case STATE_ESCAPE:
	case STATE_CSI:
	case STATE_DCS:
		if (code < DEL)
			take_sequence_byte(t, code);
		else if (p->state == STATE_ESCAPE)
			p->state = STATE_GROUND;
		else
			p->prefix = BAD_PREFIX;
		break;
	case STATE_DECDLD:
		term_soft_font_put(t, code);
		break;
	case STATE_OSC:
		take_command_char(t, code);
		break;
	case STATE_COPY:
		term_copy_put(t, code);
		break;
	case STATE_LINUX_PALETTE:
		take_palette_digit(t, code);
		break;
	case STATE_DECUDK:
		term_user_keys_put(t, code);
		break;
	case STATE_DECCIR:
		term_restore_cursor_put(t, code);
		break;
	case STATE_DECTABSR:
		term_restore_tabs_put(t, code);
		break;
	case STATE_XTGETTCAP:
		if (p->length < sizeof(p->command))
			p->command[p->length++] = min_t(u32, code, 0xff);
		break;
	case STATE_DECRQSS:
		p->string = p->string > 0xffff || code > DEL ? BAD_PREFIX : p->string << 8 | code;
		break;
	case STATE_VT52_ROW:
		p->param[0] = min_t(u32, code - ' ', U16_MAX);
		p->state = STATE_VT52_COLUMN;
		break;
	case STATE_VT52_COLUMN:
		/* On a VT52 a row that does not exist leaves the row as it is. */
		term_move_to(t, code - ' ', p->param[0] < t->rows ? p->param[0] : t->cursor.y);
		p->state = STATE_GROUND;
		break;
	}
}

static bool in_control_string(const struct term_parser *p)
{
	return p->state >= STATE_DCS && p->state <= STATE_DECRQSS;
}

static void take_char(struct term *t, u32 code)
{
	struct term_parser *p = &t->parser;

	if (unlikely(p->state == STATE_PRINTER)) {
		take_printer_char(t, code);
	} else if (code >= 0xa0 || (code >= ' ' && code < DEL)) {
		take_graphic(t, code);
	} else if (code == ESC) {
		end_control_string(t, false);
		term_begin_sequence(t, STATE_ESCAPE);
	} else if (code == CAN || code == SUB) {
		end_control_string(t, true);
	} else if (code > DEL) {
		/* A C1 control is short for ESC and a letter. */
		end_control_string(t, false);
		if (t->modes & TERM_ANSI)
			term_escape(t, code - 0x40);
	} else if (code == BEL && p->state == STATE_OSC) {
		p->state = STATE_GROUND;
		term_colour_osc(t, true);
	} else if (code == BEL && (p->state == STATE_LONG_OSC || p->state == STATE_COPY)) {
		end_control_string(t, false);
	} else if (!in_control_string(p)) {
		term_control(t, code);
	}
}

/*
 * The fast path for the start of a control sequence: "ESC [" and the plain numbers
 * that follow, with the end too if it is SGR. Returns how many bytes that took,
 * which may be none.
 */
static size_t take_csi_start(struct term *t, const u8 *bytes, size_t len)
{
	struct term_parser *p = &t->parser;
	unsigned int count = 0, value = 0;
	size_t done;

	if (len < 2 || bytes[1] != '[' || !(t->modes & TERM_ANSI))
		return 0;

	/* With this limit, the loop cannot overflow p->param. */
	len = min_t(size_t, len, TERM_MAX_PARAMS);
	for (done = 2; done < len; done++) {
		unsigned int digit = bytes[done] - '0';

		if (digit <= 9) {
			value = min_t(u32, value * 10 + digit, U16_MAX);
		} else if (bytes[done] == ';') {
			p->param[count++] = value;
			value = 0;
		} else {
			break;
		}
	}
	term_begin_sequence(t, STATE_CSI);
	p->param[count] = value;
	p->count = count + (done > 2);
	if (done == len || bytes[done] != 'm')
		return done;

	p->state = STATE_GROUND;
	term_select_rendition(t);
	return done + 1;
}

/*
 * Scrolls, and writes the text that follows before the new row is erased, so that no
 * cell is written twice. Returns how many bytes of text that took.
 */
static size_t scroll_and_put(struct term *t, const u8 *bytes, size_t len)
{
	struct term_row *row = term_scroll_unerased(t, t->top, t->bottom, true);
	size_t done = 0;

	row->cell[0] = TERM_BLANK;
	if (len && bytes[0] >= ' ' && t->budget > 0)
		done = term_put_run(t, bytes, len);
	term_fill_row(t, row, t->cursor.x + t->cursor.wrap_pending, term_erased_cell(t));
	return done;
}

/* The fast path for CR LF. Returns how many bytes that took, which may be none. */
static size_t take_line_end(struct term *t, const u8 *bytes, size_t len)
{
	if (len < 2 || bytes[1] != '\n' || (t->modes & TERM_SIDE_MARGINS))
		return 0;
	t->cursor.x = 0;
	t->cursor.wrap_pending = false;
	if (t->cursor.y == t->bottom)
		return 2 + scroll_and_put(t, bytes + 2, len - 2);
	if (t->cursor.y < t->rows - 1)
		t->cursor.y++;
	return 2;
}

bool term_is_between_sequences(const struct term *t)
{
	return t->parser.state == STATE_GROUND && !t->parser.utf8.len && !term_is_busy(t);
}

void term_cancel(struct term *t)
{
	struct term_parser *p = &t->parser;

	if (p->state != STATE_PRINTER)
		end_control_string(t, true);
	p->utf8.len = 0;
	p->rest.at = p->rest.end;
	p->unfinished = false;
}

/* The last write has left a sequence unfinished. Returns how many bytes this has taken. */
static noinline size_t take_again(struct term *t, u8 byte)
{
	struct term_parser *p = &t->parser;

	if (byte != p->again)
		term_cancel(t);
	p->unfinished = false;
	if (p->rest.at == p->rest.end)
		return 0;
	term_colour_osc_go_on(t);
	return !p->unfinished;
}

size_t term_write(struct term *t, const u8 *bytes, size_t len)
{
	struct term_parser *p = &t->parser;
	size_t done = 0;

	t->budget = TERM_WRITE_BUDGET;
	if (unlikely(p->unfinished) && len)
		done = take_again(t, bytes[0]);
	for (; done < len && t->budget > 0; t->budget--) {
		u8 byte = bytes[done];

		if (p->state == STATE_GROUND && !p->utf8.len) {
			size_t run = 0;

			if (byte >= ' ')
				run = term_put_run(t, bytes + done, len - done);
			else if (byte == ESC)
				run = take_csi_start(t, bytes + done, len - done);
			else if (byte == '\r')
				run = take_line_end(t, bytes + done, len - done);
			done += run;
			if (run)
				continue;
		} else if (p->state == STATE_SIXEL) {
			done += term_sixel_write(t, bytes + done, len - done);
			continue;
		}
		if ((byte >= 0x80 || p->utf8.len) && (t->modes & TERM_UTF8))
			read_utf8(t, &p->utf8, byte, take_char);
		else
			take_char(t, byte >= 0x80 && (t->modes & TERM_7_BITS) ? byte & 0x7f : byte);
		done += !p->unfinished;
	}
	/* A sequence is left unfinished only when the budget is used up, which ends the loop. */
	if (unlikely(p->unfinished) && len)
		p->again = bytes[done];
	return done;
}

/* Old text to the right of a message would seem to be part of it, so that is erased. */
static void print_line_end(struct term *t)
{
	if (!t->cursor.wrap_pending)
		term_erase_cells(t, t->cursor.y, t->cursor.x, t->cols, ERASE_ALL);
	term_move_to(t, 0, t->cursor.y);
	term_index(t);
}

static void print_char(struct term *t, u32 code)
{
	if (code == '\n')
		print_line_end(t);
	else if (code == '\t' || code == '\r' || code == '\b')
		term_control(t, code);
	else if (code >= 0xa0 || (code >= ' ' && code < DEL))
		term_put_char(t, code);
}

void term_print(struct term *t, const u8 *bytes, size_t len)
{
	u64 pen = t->cursor.pen;
	u64 modes = t->modes;
	u32 last_char = t->last_char;
	int left = t->left, right = t->right;

	t->cursor.pen = 0;
	t->modes = (modes | TERM_AUTOWRAP) & ~(TERM_INSERT | TERM_REVERSE_WRAP);
	t->left = 0;
	t->right = t->cols - 1;
	for (size_t done = 0; done < len;) {
		size_t run = 0;

		if (bytes[done] >= ' ' && !t->print_utf8.len)
			run = term_put_run(t, bytes + done, len - done);
		if (!run)
			read_utf8(t, &t->print_utf8, bytes[done], print_char);
		done += run ?: 1;
	}
	t->last_char = last_char;
	t->cursor.pen = pen;
	t->modes = modes;
	t->left = left;
	t->right = right;
}

void term_prepare_emergency(struct term *t)
{
	term_clear_margins(t);
	if (t->cursor.x)
		term_print(t, (const u8 *)"\n", 1);
	t->cursor.pen = 0;
	term_reset_palette(t, TERM_PALETTE_SIZE);
	term_erase_rows(t, t->cursor.y, t->rows, ERASE_ALL);
}
