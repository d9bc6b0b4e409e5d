// SPDX-License-Identifier: GPL-2.0
/* Inks, a proportional font, and three ways to put text in a row */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "internal.h"

#define NARROWEST	AM8052_MIN_GLYPH_WIDTH
#define WIDEST		AM8052_MAX_GLYPH_WIDTH

/* Justified text has a space of each width, in codes 1 to 16 of its bank. */
#define SPACE_CODE(dots)	((dots) - NARROWEST + 1)

/* What separates the words of justified text */
#define BLANKS		" \t\r"

/* A row's strings, and the place to write in them next */
struct pen {
	uint8_t *codes;
	uint16_t *attributes, attribute;
	int column, end;
};

static bool is_bank(int bank)
{
	if (!am8052_get_video_ram())
		am8052_note_mistake("an ink or a font was set before am8052_open()");
	else if (bank < 0 || bank > 15)
		am8052_note_mistake("there is no font bank %d: they are 0 to 15", bank);
	else
		return true;
	return false;
}

void am8052_set_ink(int ink, uint32_t colour, uint32_t paper, int bank)
{
	if (ink < 0 || ink > 15) {
		am8052_note_mistake("there is no ink %d: they are 0 to 15, with no AM8052_INK() around them", ink);
		return;
	}
	if (!is_bank(bank))
		return;
	for (int i = 0; i < 256; i++) {
		int pins = AM8052_INK(ink) | (i & 0x7f) | (i & 0x80 ? AM8052_CURSOR_PIN : 0);
		struct am8052_entry entry = am8052_text_entry(pins, colour & 0xffffff, paper & 0xffffff);

		entry.first |= AM8052_BANK(bank);
		am8052_get_video_ram()->tables[0][pins] = entry;
	}
}

void am8052_make_proportional(int bank)
{
	struct am8052_video_ram *ram = am8052_get_video_ram();

	for (int code = 0; code < 256 && is_bank(bank); code++) {
		/* Shades, lines and blocks are meant to join their neighbours. */
		bool joins = code >= 0xb0 && code < 0xe0;
		uint32_t dots = 0;
		int left = 0, width = ram->widths[0][code];

		for (int y = 0; y < 32; y++)
			dots |= ram->glyphs[0][code][y];
		if (!dots) {
			width /= 2;
		} else if (!joins) {
			left = __builtin_ctz(dots);
			width = 32 - __builtin_clz(dots) - left + 1;
		}
		for (int y = 0; y < 32; y++)
			ram->glyphs[bank][code][y] = ram->glyphs[0][code][y] >> left;
		ram->widths[bank][code] = width;
		ram->curses_codes[bank][code] = ram->curses_codes[0][code];
	}
}

/* Takes one character of UTF-8, and returns its code in the board's font: code page 437. */
static uint8_t take_code(const char **text)
{
	static const char upper_half[] =
		"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";
	const char *start = (*text)++, *found;
	int code = 0x80;

	if (!(*start & 0x80))
		return *start;
	while ((**text & 0xc0) == 0x80)
		++*text;
	found = memmem(upper_half, sizeof(upper_half), start, *text - start);
	/* A broken character could match a part of a sound one. */
	if (!found || (*found & 0xc0) == 0x80 || (found[*text - start] & 0xc0) == 0x80)
		return '?';
	while (found > upper_half)
		code += (*--found & 0xc0) != 0x80;
	return code;
}

static bool take_pen(struct pen *pen, struct am8052_row *row, int column, uint16_t attribute)
{
	*pen = (struct pen){ am8052_codes_of(row), am8052_attributes_of(row), attribute, column };
	if (!pen->codes || !pen->attributes) {
		am8052_note_mistake("text was put in a row that has no codes or no attributes");
		return false;
	}
	pen->end = row->segment.visible;
	return true;
}

static void put(struct pen *pen, uint8_t code)
{
	if (pen->column >= pen->end)
		return;
	if (pen->column >= 0) {
		pen->codes[pen->column] = code;
		pen->attributes[pen->column] = pen->attribute;
	}
	pen->column++;
}

static void clear_rest(struct pen *pen)
{
	while (pen->column < pen->end)
		put(pen, ' ');
}

void am8052_clear(struct am8052_row *row, uint16_t attribute)
{
	struct pen pen;

	if (take_pen(&pen, row, 0, attribute))
		clear_rest(&pen);
}

int am8052_print(struct am8052_row *row, int column, uint16_t attribute, const char *format, ...)
{
	char *whole;
	struct pen pen;
	va_list args;
	int length;

	if (!take_pen(&pen, row, column, attribute))
		return column;
	va_start(args, format);
	length = vasprintf(&whole, format, args);
	va_end(args);
	if (length < 0) {
		am8052_note_mistake("%s() cannot format its text: %m", __func__);
		return column;
	}
	for (const char *text = whole; text < whole + length && pen.column < pen.end;)
		put(&pen, take_code(&text));
	free(whole);
	return pen.column;
}

static int bank_of(const struct am8052_row *row, uint16_t attribute)
{
	const struct am8052_format *format = am8052_format_of(row);

	return am8052_get_video_ram()->tables[format ? format->table : 0][attribute & 0x7e0].first >> 24 & 15;
}

static int width_of(int bank, uint8_t code)
{
	int width = am8052_get_video_ram()->widths[bank][code];

	return width < NARROWEST ? NARROWEST : width > WIDEST ? WIDEST : width;
}

static void put_gap(struct pen *pen, int bank, int dots)
{
	struct am8052_video_ram *ram = am8052_get_video_ram();

	while (dots) {
		/* No space is one dot wide, so none may be left over. */
		int width = dots <= WIDEST ? dots : dots == WIDEST + 1 ? WIDEST - 1 : WIDEST;
		uint8_t code = SPACE_CODE(width);

		/* A write to video RAM has the whole screen drawn again, so this writes only once. */
		if (ram->widths[bank][code] != width || ram->curses_codes[bank][code] != ' ') {
			memset(ram->glyphs[bank][code], 0, sizeof(ram->glyphs[bank][code]));
			ram->widths[bank][code] = width;
			ram->curses_codes[bank][code] = ' ';
		}
		put(pen, code);
		dots -= width;
	}
}

/* As much of a text as goes in one row */
struct line {
	const char *end;
	int dots, cells, gaps;
};

static bool ends_paragraph(const char *text)
{
	text += strspn(text, BLANKS);
	return !*text || *text == '\n';
}

/* Takes whole words if one fits, and at least one character. */
static struct line measure_line(const char *text, int bank, int dots, int cells)
{
	struct line line = { text }, words = { };

	while (!ends_paragraph(line.end)) {
		struct line longer = line;
		uint8_t code = take_code(&longer.end);

		if (strchr(BLANKS, code)) {
			code = ' ';
			words = line;
			longer.end += strspn(longer.end, BLANKS);
			longer.gaps++;
		}
		longer.dots += width_of(bank, code);
		if (line.cells && (longer.dots > dots || line.cells >= cells))
			return words.cells ? words : line;
		longer.cells++;
		line = longer;
	}
	return line;
}

const char *am8052_justify(struct am8052_row *row, int column, uint16_t attribute, const char *text,
			   int dots)
{
	int bank, space, lacking = 0, gap = 0;
	struct line line;
	struct pen pen;

	if (!take_pen(&pen, row, column, attribute))
		return strchr(text, '\0');
	bank = bank_of(row, attribute);
	space = width_of(bank, ' ');
	text += strspn(text, BLANKS);
	line = measure_line(text, bank, dots, pen.end - column);

	if (line.gaps && !ends_paragraph(line.end)) {
		/* A wide gap takes several cells, and must leave room for the last word. */
		int cells_a_gap = 1 + (pen.end - column - line.cells) / line.gaps;
		int most = line.gaps * (cells_a_gap * WIDEST - space);

		lacking = dots - line.dots < most ? dots - line.dots : most;
	}
	while (text < line.end) {
		uint8_t code = take_code(&text);

		if (strchr(BLANKS, code)) {
			text += strspn(text, BLANKS);
			put_gap(&pen, bank, space + (lacking + gap++) / line.gaps);
		} else {
			put(&pen, code);
		}
	}
	clear_rest(&pen);
	text += strspn(text, BLANKS);
	return text + (*text == '\n');
}

/*
 * The row begins with a dummy cell, under a blank that is as wide as the dummy can be. Each dot
 * that the dummy is narrower pulls a dot of the text under the blank too.
 */
void am8052_slide(struct am8052_row *row, uint16_t attribute, const char *text, unsigned int dots)
{
	struct am8052_format *format = am8052_format_of(row);
	unsigned int whole = 0, width;
	const char *at = text, *next;
	struct pen pen;
	int bank;

	if (!take_pen(&pen, row, 0, attribute))
		return;
	if (!format) {
		am8052_note_mistake("%s() was given a row that has no format", __func__);
		return;
	}
	if (!*text) {
		clear_rest(&pen);
		return;
	}
	bank = bank_of(row, attribute);
	while (*at)
		whole += width_of(bank, take_code(&at)) << format->double_width;

	dots %= whole;
	for (at = next = text;; at = next, dots -= width) {
		width = width_of(bank, take_code(&next)) << format->double_width;
		if (dots < width)
			break;
	}
	for (put(&pen, ' '); pen.column < pen.end; at = *at ? at : text)
		put(&pen, take_code(&at));
	format->dummy_width = dots < BLANK_DELAY ? BLANK_DELAY - dots : 1;
	format->blank_delay = 1;
}
