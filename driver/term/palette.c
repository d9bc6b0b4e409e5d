// SPDX-License-Identifier: GPL-2.0
/* The palette, and xterm's OSC commands that set and report it */
#include "internal.h"

#define OSC_INDEXED		4
#define OSC_FOREGROUND		10	/* then the background and the cursor */
#define OSC_CURSOR		12
#define OSC_RESET		100	/* added to a command above, it resets that colour */

/* The colours of a VGA in text mode, in the order of ECMA-48 */
const u32 term_palette[16] = {
	0x000000, 0xaa0000, 0x00aa00, 0xaa5500, 0x0000aa, 0xaa00aa, 0x00aaaa, 0xaaaaaa,
	0x555555, 0xff5555, 0x55ff55, 0xffff55, 0x5555ff, 0xff55ff, 0x55ffff, 0xffffff,
};

/* What is left of an OSC string, or one field of it */
struct span {
	const u8 *at, *end;
};

static u32 cube_level(int step)
{
	return step ? 55 + 40 * step : 0;
}

/* Above the sixteen, xterm has a cube of 6 x 6 x 6, and 24 greys. */
static u32 standard_rgb(const u32 *sixteen, int index)
{
	int cube = index - 16;

	if (index < 16)
		return sixteen[index];
	if (index < 232)
		return cube_level(cube / 36) << 16 | cube_level(cube / 6 % 6) << 8 |
		       cube_level(cube % 6);
	return (8 + 10 * (index - 232)) * 0x010101;
}

u32 term_palette_rgb(const struct term *t, int index)
{
	if (t->palette[index])
		return t->palette[index] & ~TERM_IS_RGB;

	switch (index) {
	case TERM_PALETTE_FOREGROUND:
		return term_palette_rgb(t, 7);
	case TERM_PALETTE_BACKGROUND:
		return t->setup.palette[0];
	case TERM_PALETTE_CURSOR:
		return term_palette_rgb(t, TERM_PALETTE_FOREGROUND);
	default:
		return standard_rgb(t->setup.palette, index);
	}
}

int term_nearest_colour(u32 colour, int count)
{
	int index = term_colour_index(colour), best = 0, best_distance = INT_MAX;
	u32 rgb = colour;

	if (!(colour & TERM_IS_RGB)) {
		if (index < 16)
			return index % count;
		rgb = standard_rgb(term_palette, index);
	}
	for (int i = 0; i < count; i++) {
		int distance = term_rgb_distance(rgb, term_palette[i]);

		if (distance < best_distance) {
			best_distance = distance;
			best = i;
		}
	}
	return best;
}

/* @value is TERM_RGB() of a colour, or 0 for the standard one. */
void term_set_palette(struct term *t, int index, u32 value)
{
	if (t->palette[index] != value) {
		t->palette[index] = value;
		term_restyle(t);
	}
}

void term_reset_palette(struct term *t, int count)
{
	u32 any = 0;

	for (int i = 0; i < count; i++) {
		any |= t->palette[i];
		t->palette[i] = 0;
	}
	if (any)
		term_restyle(t);
}

/* Returns the text up to the next @separator, and moves the start of @s past both. */
static struct span take_field(struct span *s, u8 separator)
{
	struct span field = { s->at, s->at };

	while (field.end < s->end && *field.end != separator)
		field.end++;
	s->at = field.end + (field.end < s->end);
	return field;
}

static bool take_prefix(struct span *s, const char *prefix)
{
	size_t len = strlen(prefix);

	if ((size_t)(s->end - s->at) < len || strncasecmp((const char *)s->at, prefix, len))
		return false;
	s->at += len;
	return true;
}

/* Returns -1 unless @s is one to four digits. */
static int number(struct span s, int base)
{
	int value = 0;

	if (s.at == s.end || s.end - s.at > 4)
		return -1;
	for (; s.at < s.end; s.at++) {
		int digit = hex_to_bin(*s.at);

		if (digit < 0 || digit >= base)
			return -1;
		value = value * base + digit;
	}
	return value;
}

/*
 * X's two forms, with one to four digits a channel. In rgb:R/G/B they are a
 * fraction of full scale, and in #RGB the upper bits. Returns -1 for any other.
 */
static int parse_rgb(struct span s)
{
	bool scaled = take_prefix(&s, "rgb:");
	int rgb = 0, digits = (s.end - s.at) / 3;

	if (!scaled && !take_prefix(&s, "#"))
		return -1;
	for (int i = 0; i < 3; i++) {
		struct span field = { s.at, s.at + min_t(int, digits, s.end - s.at) };
		int value, bits;

		if (!scaled && i == 2 && s.end - s.at != digits)
			return -1;
		if (scaled)
			field = i < 2 ? take_field(&s, '/') : s;
		else
			s.at = field.end;
		value = number(field, 16);
		if (value < 0)
			return -1;
		bits = 4 * (field.end - field.at);
		rgb = rgb << 8 | (scaled ? value * 0xffffU / ((1U << bits) - 1) :
					   (u32)value << (16 - bits)) >> 8;
	}
	return rgb;
}

static void report(struct term *t, int index, bool bel)
{
	u32 rgb = term_palette_rgb(t, index);
	char buf[40];
	int len;

	if (index < TERM_PALETTE_FOREGROUND)
		len = scnprintf(buf, sizeof(buf), "\033]%d;%d", OSC_INDEXED, index);
	else
		len = scnprintf(buf, sizeof(buf), "\033]%d",
				OSC_FOREGROUND + index - TERM_PALETTE_FOREGROUND);
	len += scnprintf(buf + len, sizeof(buf) - len, ";rgb:%04x/%04x/%04x%s", (rgb >> 16) * 0x101,
			 (rgb >> 8 & 0xff) * 0x101, (rgb & 0xff) * 0x101, bel ? "\a" : "\033\\");
	t->ops->reply(t, (u8 *)buf, len);
	t->budget -= TERM_MAX_COLS;
}

static void set_or_report(struct term *t, int index, struct span value, bool bel)
{
	int rgb = parse_rgb(value);

	if (rgb >= 0)
		term_set_palette(t, index, TERM_RGB(rgb));
	else if (take_prefix(&value, "?") && value.at == value.end)
		report(t, index, bel);
}

static int take_index(struct span *s)
{
	int index = number(take_field(s, ';'), 10);

	return index < TERM_PALETTE_FOREGROUND ? index : -1;
}

/*
 * Goes on with a list of colours, which can be too long for one write's budget. Until it is
 * done, the terminator's last byte is not consumed, so the caller has to come back.
 */
void term_colour_osc_go_on(struct term *t)
{
	struct term_parser *p = &t->parser;
	struct span s = { p->command + p->rest.at, p->command + p->rest.end };
	int index;

	while ((index = take_index(&s)) >= 0) {
		set_or_report(t, index, take_field(&s, ';'), p->rest.bel);
		if (t->budget <= 0)
			break;
	}
	p->unfinished = index >= 0 && s.at < s.end;
	p->rest.at = p->unfinished ? s.at - p->command : p->rest.end;
}

/*
 * Acts on the OSC string that the parser has collected, whose terminator was BEL
 * if @bel. A reply ends as the request did. Any command but those for colours is
 * ignored.
 */
void term_colour_osc(struct term *t, bool bel)
{
	struct term_parser *p = &t->parser;
	struct span s = { p->command, p->command + p->length };
	int command = number(take_field(&s, ';'), 10);
	int index;

	switch (command) {
	case OSC_INDEXED:
		p->rest.at = s.at - p->command;
		p->rest.end = p->length;
		p->rest.bel = bel;
		term_colour_osc_go_on(t);
		break;
	case OSC_FOREGROUND ... OSC_CURSOR:
		/* Further values are for the commands that follow. */
		index = TERM_PALETTE_FOREGROUND + command - OSC_FOREGROUND;
		for (; index < TERM_PALETTE_SIZE && s.at < s.end; index++)
			set_or_report(t, index, take_field(&s, ';'), bel);
		break;
	case OSC_RESET + OSC_INDEXED:
		if (s.at == s.end)
			term_reset_palette(t, TERM_PALETTE_FOREGROUND);
		while ((index = take_index(&s)) >= 0)
			term_set_palette(t, index, 0);
		break;
	case OSC_RESET + OSC_FOREGROUND ... OSC_RESET + OSC_CURSOR:
		index = TERM_PALETTE_FOREGROUND + command - OSC_RESET - OSC_FOREGROUND;
		term_set_palette(t, index, 0);
		break;
	}
}
