// SPDX-License-Identifier: GPL-2.0
/* Copying by xterm's OSC 52, and what a program gets of a paste */
#include "internal.h"

/* The caller is given a copied text in pieces of up to this size, so each fits into a page. */
#define PIECE_BYTES	4000

/* Whether the OSC so far is "52;" and the names of selections, all of which are taken alike */
bool term_is_copy(const struct term_parser *p)
{
	return p->length >= 3 && !memcmp(p->command, "52;", 3);
}

void term_copy_begin(struct term *t)
{
	struct term_parser *p = &t->parser;

	p->state = t->ops->copy ? STATE_COPY : STATE_LONG_OSC;
	p->count = 0;
	p->length = 0;
	p->copy_begun = false;
}

static void pass_on(struct term *t, bool last)
{
	struct term_parser *p = &t->parser;

	t->ops->copy(t, p->command, p->length, !p->copy_begun, last);
	p->copy_begun = true;
	p->length = 0;
}

static int base64_value(u32 code)
{
	switch (code) {
	case 'A' ... 'Z':
		return code - 'A';
	case 'a' ... 'z':
		return code - 'a' + 26;
	case '0' ... '9':
		return code - '0' + 52;
	case '+':
		return 62;
	case '/':
		return 63;
	}
	return -1;
}

/*
 * The parser's @string has @count bits that make no byte yet. Anything but base64 abandons
 * the copy. That includes "?", with which a program asks to read the clipboard.
 */
void term_copy_put(struct term *t, u32 code)
{
	struct term_parser *p = &t->parser;
	int value = base64_value(code);

	if (value < 0) {
		p->count = 0;
		if (code != '=')
			p->state = STATE_LONG_OSC;
		return;
	}
	p->string = p->string << 6 | value;
	p->count += 6;
	if (p->count < 8)
		return;
	p->count -= 8;
	p->command[p->length++] = p->string >> p->count;
	if (p->length == PIECE_BYTES)
		pass_on(t, false);
}

void term_copy_end(struct term *t)
{
	pass_on(t, true);
}

/* neovim asks for terminfo's Ms, and does not look it up. Name and value are in hexadecimal. */
void term_report_capability(struct term *t)
{
	const struct term_parser *p = &t->parser;

	if (p->length == 4 && !strncasecmp((const char *)p->command, "4D73", 4))
		term_reply(t, "\033P1+r4D73=1B5D35323B25703125733B257032257307\033\\");
}

int term_encode_paste(const struct term *t, bool begin, u8 *buf)
{
	if (!(t->modes & TERM_BRACKETED_PASTE))
		return 0;
	return term_format(t, buf, TERM_KEY_BYTES, "\033[%d~", begin ? 200 : 201);
}

/* With no ESC and no CSI, a text cannot end its bracket. With no Ctrl-C, it sends no signal. */
static bool may_be_pasted(u32 code)
{
	return code >= 0xa0 || (code >= ' ' && code < DEL) || code == '\t' || code == '\r';
}

int term_encode_pasted_text(const struct term *t, const u8 *text, size_t len, size_t *done, u8 *buf)
{
	size_t at = *done, end = min_t(size_t, len, at + TERM_PASTE_BYTES - 3);
	int out = 0, size;

	for (; at < end; at += abs(size) ?: 1) {
		u32 code;

		size = term_decode_utf8(text + at, len - at, &code);
		if (code == '\n' && !(at && text[at - 1] == '\r'))
			code = '\r';
		if (size <= 0 || !may_be_pasted(code))
			continue;
		if (t->modes & TERM_UTF8)
			out += term_encode_utf8(code, buf + out);
		else if (code <= 0xff)
			buf[out++] = code;
	}
	*done = at;
	return out;
}
