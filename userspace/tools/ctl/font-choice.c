// SPDX-License-Identifier: GPL-2.0
/* Making a screen font of one that FreeType reads, which may have far more than 512 glyphs */
#include <unistd.h>

#include "../fallback/fallback.h"
#include "ctl.h"
#include "font-file.h"

struct range {
	uint32_t first, last;
};

/* What is taken first: Latin-1, the lines of boxes, punctuation, and Europe's other letters */
static const struct range wanted[] = {
	{ 0x20, 0x7e }, { 0xa0, 0xff }, { 0xfffd, 0xfffd },
	{ 0x2500, 0x2500 }, { 0x2502, 0x2502 }, { 0x250c, 0x250c }, { 0x2510, 0x2510 },
	{ 0x2514, 0x2514 }, { 0x2518, 0x2518 }, { 0x251c, 0x251c }, { 0x2524, 0x2524 },
	{ 0x252c, 0x252c }, { 0x2534, 0x2534 }, { 0x253c, 0x253c }, { 0x2550, 0x2570 },
	{ 0x2010, 0x2015 }, { 0x2018, 0x2022 }, { 0x2026, 0x2026 }, { 0x20ac, 0x20ac },
	{ 0x2190, 0x2193 }, { 0x100, 0x17f }, { 0x400, 0x45f }, { 0x384, 0x3ce },
	{ 0x180, 0x10ffff },
};

/* Blocks, braille and Powerline's separators fit best as the driver draws them. */
static bool driver_draws(uint32_t code)
{
	return (code >= 0x2580 && code < 0x25a0) || (code >= 0x2800 && code < 0x2900) ||
	       (code >= 0xe0b0 && code < 0xe0c0);
}

struct choice {
	struct font *font;
	bool used[AM8052_MAX_GLYPHS];
	unsigned int left_out;
};

/*
 * Chooses a glyph number. An ASCII character's is its code, as in any console font. Other
 * characters share a glyph if they look the same. Returns -1 if no number is left.
 */
static int number_for(const struct choice *choice, uint32_t code, const struct am8052_glyph *glyph)
{
	int unused = -1;

	if (code < 0x7f)
		return code;
	for (int i = AM8052_MAX_GLYPHS - 1; i >= 0; i--) {
		if (choice->used[i] && !memcmp(&choice->font->glyphs[i], glyph, sizeof(*glyph)))
			return i;
		if (!choice->used[i] && (i < ' ' || i > '~'))
			unused = i;
	}
	return unused;
}

static void take(struct choice *choice, const struct fallback *all,
		 const struct am8052_fallback_char *c)
{
	struct font *font = choice->font;
	struct am8052_glyph glyph = { };
	int number;

	/* A bitmap font can have a double-width glyph for a character that takes one cell. */
	if (c->width > font->width) {
		choice->left_out++;
		return;
	}
	font_read_glyph(&glyph, all->dots + c->offset, c->width, c->height);
	number = number_for(choice, c->code, &glyph);
	if (number < 0 || font->mapping_count == AM8052_MAX_MAPPINGS) {
		choice->left_out++;
		return;
	}
	choice->used[number] = true;
	font->glyphs[number] = glyph;
	font->mappings[font->mapping_count++] = (struct am8052_mapping) { c->code, number };
	if (number >= (int)font->glyph_count)
		font->glyph_count = number + 1;
}

static int rank(uint32_t code)
{
	for (int i = 0; i < ARRAY_SIZE(wanted) && !driver_draws(code); i++)
		if (code >= wanted[i].first && code <= wanted[i].last)
			return i;
	return -1;
}

/* Returns how many characters found no room. */
static unsigned int choose(const struct fallback *all, struct font *font)
{
	int8_t *ranks = allocate(all->count, sizeof(*ranks));
	struct choice choice = { font };

	for (uint32_t n = 0; n < all->count; n++)
		ranks[n] = rank(all->chars[n].code);
	for (int i = 0; i < ARRAY_SIZE(wanted); i++)
		for (uint32_t n = 0; n < all->count; n++)
			if (ranks[n] == i)
				take(&choice, all, &all->chars[n]);
	free(ranks);
	return choice.left_out;
}

const char *choose_glyphs(struct contents file, const char *path, unsigned int height,
			  struct font *font)
{
	struct cell_size cell = { .height = height ?: 16, .chosen = height, .single = true };
	static struct fallback all;
	const char *problem;
	unsigned int left_out;

	fallback_free(&all);
	problem = fallback_read_freetype(&all, file.data, file.len, &cell);
	if (problem)
		return problem;
	if (!fallback_has(&all, 'a') && !fallback_has(&all, 'A'))
		return "it has no Latin letters; am8052ctl fallback loads a font of other characters";
	if (cell.proportional && !(invocation.options & OPTION_PROPORTIONAL))
		return "its letters differ in width; choose a monospaced font, or add --proportional";

	memset(font, 0, sizeof(*font));
	font->width = cell.width;
	font->height = cell.height;
	problem = font_check_cell(font);
	if (problem)
		return problem;
	left_out = choose(&all, font);
	if (left_out && isatty(STDERR_FILENO))
		warnx("%u of its characters find no room. Root can add them with:\n"
		      "  am8052ctl fallback %s unifont", left_out, path);
	return NULL;
}
