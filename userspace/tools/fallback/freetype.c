// SPDX-License-Identifier: GPL-2.0
/*
 * TrueType, OpenType, BDF and PCF fonts, which FreeType turns into dots.
 *
 * A font that is designed in dots keeps them, and the driver scales it if need be.
 * Any other is drawn at the cell's size, and each glyph is fitted into its cells.
 */
#include <string.h>
#include <sys/param.h>

#include <ft2build.h>
#include FT_FREETYPE_H

#include "fallback.h"
#include "width.h"

#define DAMAGED		"it is cut or damaged"
#define UNIFONT_HEIGHT	16

struct reader {
	FT_Face face;
	bool dotted;
	int load_flags;
	int width, height;	/* of a cell */
	int baseline;		/* scan lines above it */
	int size;		/* dots to the em */
};

/* Where a glyph's bitmap lies in a box of @width dots by the cell's height */
struct place {
	int width, left, top;
};

bool fallback_is_for_freetype(const uint8_t *data, size_t len)
{
	static const char magics[][4] = {
		"\0\1\0\0", "OTTO", "true", "ttcf", "wOFF", "wOF2", "\1fcp", "STAR", "COMM",
	};

	skip_byte_order_mark(&data, &len);
	for (int i = 0; i < ARRAY_SIZE(magics) && len >= sizeof(*magics); i++)
		if (!memcmp(data, magics[i], sizeof(*magics)))
			return true;
	return false;
}

/* In dots, or 0 if the font lacks the character */
static int advance_of(const struct reader *r, uint32_t code)
{
	if (!FT_Get_Char_Index(r->face, code) || FT_Load_Char(r->face, code, r->load_flags))
		return 0;
	return (r->face->glyph->advance.x + 32) / 64;
}

static const char *no_such_height(FT_Face face, int height)
{
	char list[80] = "";

	for (int i = 0; i < face->num_fixed_sizes; i++)
		snprintf(list + strlen(list), sizeof(list) - strlen(list), "%s%d", i ? ", " : "",
			 face->available_sizes[i].height);
	return trouble("it is %s lines high, not %d", list, height);
}

static const char *choose_bitmaps(struct reader *r, const struct cell_size *cell)
{
	const FT_Bitmap_Size *sizes = r->face->available_sizes;
	int best = 0;

	if (!r->face->num_fixed_sizes)
		return DAMAGED;
	if (FT_HAS_COLOR(r->face))
		return "its glyphs are pictures in colour, and a cell has only two colours";
	for (int i = 1; i < r->face->num_fixed_sizes; i++)
		if (abs(sizes[i].height - cell->height) < abs(sizes[best].height - cell->height))
			best = i;
	if (cell->chosen && sizes[best].height != cell->height)
		return no_such_height(r->face, cell->height);
	if (FT_Select_Size(r->face, best))
		return DAMAGED;
	r->dotted = true;
	r->height = sizes[best].height;
	r->baseline = r->face->size->metrics.ascender / 64;
	return NULL;
}

/* The font's ascent and descent fill the height, unless its digits would be too wide. */
static const char *choose_scale(struct reader *r, const struct cell_size *cell)
{
	FT_Face face = r->face;
	int span = face->ascender - face->descender;

	if (span <= 0)
		return DAMAGED;
	/* Unifont's outlines trace square dots exactly, and hinting would move them. */
	r->dotted = face->family_name && !strncmp(face->family_name, "Unifont", 7) &&
		    (!cell->chosen || cell->height % UNIFONT_HEIGHT == 0);
	r->height = r->dotted && !cell->chosen ? UNIFONT_HEIGHT : cell->height;
	r->load_flags |= r->dotted ? FT_LOAD_NO_HINTING : 0;
	r->baseline = (r->height * face->ascender + span / 2) / span;
	r->size = MAX(r->height * face->units_per_EM / span, 1) + 1;
	do {
		if (FT_Set_Pixel_Sizes(face, 0, --r->size))
			return DAMAGED;
	} while (!r->dotted && cell->width && r->size > 1 && advance_of(r, '0') > cell->width);
	return NULL;
}

static int ink_width(const struct reader *r)
{
	return r->face->glyph->bitmap.width;
}

/* A mark has no advance. It gets the one or two cells that its dots are in. */
static struct place place_dots(const struct reader *r)
{
	FT_GlyphSlot glyph = r->face->glyph;
	int cell = MAX(r->height / 2, 1), left = glyph->bitmap_left, right = left + ink_width(r);
	struct place place = { glyph->advance.x / 64, left, r->baseline - glyph->bitmap_top };

	if (place.width > 0)
		return place;
	if (left < 0)
		place.left += left < -cell ? 2 * cell : cell;
	place.width = left < -cell || right > (left < 0 ? 0 : cell) ? 2 * cell : cell;
	return place;
}

/* Lines, blocks and Powerline's separators overlap their neighbours on purpose. */
static bool joins_neighbours(uint32_t code)
{
	return (code >= 0x2500 && code < 0x25a0) || (code >= 0xe0b0 && code < 0xe0d8);
}

/* Returns a start at which the span fits into @room. One that is too long is centred. */
static int fit(int start, int length, int room)
{
	return length > room ? (room - length) / 2 : MAX(MIN(start, room - length), 0);
}

/* A glyph that is too large, as icons are, is drawn again at a smaller size. */
static FT_Error fit_outline(const struct reader *r, uint32_t code, struct place *place)
{
	FT_GlyphSlot glyph = r->face->glyph;
	int cells = char_width(code), width = r->width * MAX(cells, 1);
	int middle = r->baseline - glyph->bitmap_top + (int)glyph->bitmap.rows / 2;
	int size = r->size * width / MAX(ink_width(r), 1);
	FT_Error error;

	*place = (struct place) {
		width, glyph->bitmap_left + (width - (int)(glyph->advance.x + 32) / 64) / 2,
		r->baseline - glyph->bitmap_top,
	};
	if (joins_neighbours(code))
		return 0;
	if (!cells)
		place->left = (width - ink_width(r)) / 2;
	if (ink_width(r) > width + 1) {
		error = FT_Set_Pixel_Sizes(r->face, 0, MAX(size, 1)) ?:
			FT_Load_Char(r->face, code, r->load_flags | FT_LOAD_RENDER) ?:
			FT_Set_Pixel_Sizes(r->face, 0, r->size);
		if (error)
			return error;
		place->top = middle - (int)glyph->bitmap.rows / 2;
	}
	place->left = fit(place->left, ink_width(r), width);
	place->top = fit(place->top, glyph->bitmap.rows, r->height);
	return 0;
}

/* A font's own bitmaps can have 2, 4 or 8 bits a dot. The highest says whether it is lit. */
static bool is_lit(const FT_Bitmap *bitmap, int x, int y)
{
	static const int depths[FT_PIXEL_MODE_MAX] = {
		[FT_PIXEL_MODE_MONO] = 1, [FT_PIXEL_MODE_GRAY2] = 2, [FT_PIXEL_MODE_GRAY4] = 4,
		[FT_PIXEL_MODE_GRAY] = 8,
	};
	int depth = depths[bitmap->pixel_mode];

	if (!depth || x < 0 || x >= (int)bitmap->width || y < 0 || y >= (int)bitmap->rows)
		return false;
	return bitmap->buffer[y * bitmap->pitch + x * depth / 8] & 0x80 >> x * depth % 8;
}

static const char *add_char(struct fallback *font, const struct reader *r, uint32_t code)
{
	uint8_t dots[AM8052_MAX_FALLBACK_DOTS / 8 * AM8052_MAX_FALLBACK_DOTS] = { };
	struct place place;
	int pitch;

	if (FT_Load_Char(r->face, code, r->load_flags | FT_LOAD_RENDER))
		return trouble(DAMAGED ", at U+%04X", code);
	if (r->dotted)
		place = place_dots(r);
	else if (fit_outline(r, code, &place))
		return trouble(DAMAGED ", at U+%04X", code);
	/* Too wide for dots[]. fallback_add_char() refuses such a glyph, and says why. */
	if (place.width > AM8052_MAX_FALLBACK_DOTS)
		return fallback_add_char(font, code, 0, place.width, r->height);

	pitch = (place.width + 7) / 8;
	for (int y = 0; y < r->height; y++)
		for (int x = 0; x < place.width; x++)
			if (is_lit(&r->face->glyph->bitmap, x - place.left, y - place.top))
				dots[y * pitch + x / 8] |= 0x80 >> x % 8;
	return fallback_add_dots(font, dots, pitch * r->height) ?:
	       fallback_add_char(font, code, font->size - pitch * r->height, place.width, r->height);
}

static const char *measure(struct reader *r, struct cell_size *cell)
{
	const char *problem = FT_IS_SCALABLE(r->face) ? choose_scale(r, cell) :
			      choose_bitmaps(r, cell);

	if (problem)
		return problem;
	if (r->height < 1 || r->height > AM8052_MAX_FALLBACK_DOTS)
		return trouble("it is %d lines high, and the driver takes 1 to %d", r->height,
			       AM8052_MAX_FALLBACK_DOTS);
	cell->proportional = advance_of(r, 'i') != advance_of(r, 'W');
	r->width = cell->width ?: advance_of(r, 'W') + cell->proportional ?: MAX(r->height / 2, 1);
	cell->width = r->width;
	cell->height = r->height;
	return NULL;
}

static const char *read_face(struct fallback *font, struct reader *r, struct cell_size *cell)
{
	const char *problem;
	FT_UInt index;

	if (FT_Select_Charmap(r->face, FT_ENCODING_UNICODE))
		return "it is not in Unicode or Latin-1, so nothing says which characters it has";
	problem = measure(r, cell);
	for (FT_ULong code = FT_Get_First_Char(r->face, &index);
	     index && code < AM8052_MAX_FALLBACK_CHARS && !problem;
	     code = FT_Get_Next_Char(r->face, code, &index))
		if (!cell->single || char_width(code) == 1)
			problem = add_char(font, r, code);
	return problem;
}

const char *fallback_read_freetype(struct fallback *font, const uint8_t *data, size_t len,
				   struct cell_size *cell)
{
	struct reader reader = { .load_flags = FT_LOAD_TARGET_MONO };
	const char *problem;
	uint8_t *ended = NULL;
	FT_Library library;

	if (FT_Init_FreeType(&library))
		return "FreeType cannot start";
	skip_byte_order_mark(&data, &len);
	/* FreeType does not see the last line of a BDF file unless that has an end. */
	if (len >= 7 && !memcmp(data + len - 7, "ENDFONT", 7)) {
		ended = memcpy(allocate(len + 1, 1), data, len);
		ended[len++] = '\n';
		data = ended;
	}
	problem = FT_New_Memory_Face(library, data, len, 0, &reader.face) ? DAMAGED :
		  read_face(font, &reader, cell);
	FT_Done_FreeType(library);
	free(ended);
	return problem;
}
