// SPDX-License-Identifier: GPL-2.0
/* Typefaces, drawn glyphs and the colours of a style */
#include "machine.h"

/* An 8x16 face whose glyph 1 has @dots on scan lines 4 to 11, and is each of @codes */
static struct am8052_typeface *face_of(u32 dots, const char *codes)
{
	struct am8052_typeface *face = am8052_typeface_alloc(g_utf8_strlen(codes, -1));

	face->width = 8;
	face->height = HEIGHT;
	face->count = 2;
	for (int y = 4; y < 12; y++)
		face->glyphs[1].slice[y] = dots;
	for (int i = 0; *codes; codes = g_utf8_next_char(codes))
		face->mappings[i++] = (struct am8052_mapping) { g_utf8_get_char(codes), 1 };
	assert_eq(am8052_typeface_finish(face), 0);
	return face;
}

static struct am8052_glyph drawn(u32 dots, const char *codes, u64 text, u64 style)
{
	struct am8052_typeface *face = face_of(dots, codes);
	struct am8052_glyph glyph;

	am8052_draw_cell(&(struct am8052_fonts) { face }, TERM_CELL(text, style), &glyph);
	am8052_typeface_put(face);
	return glyph;
}

/* The sanitizer sees to the rest: a use after the last put, or a leak. */
TEST(a_typeface_lasts_until_its_last_put_and_a_copy_is_its_own)
{
	struct am8052_typeface *face = face_of(0x18, "λa");
	struct am8052_typeface *copy = am8052_face_remap(am8052_typeface_get(face), face->mappings, face->mapping_count);

	am8052_typeface_put(face);
	assert_eq(am8052_typeface_find(face, 0x3bb), 1);
	am8052_typeface_put(face);
	assert_eq(am8052_typeface_find(copy, 0x3bb), 1);
	assert_eq(am8052_typeface_find(copy, 'b'), -1);
	am8052_typeface_put(copy);
}

TEST(dots_outside_the_cell_are_refused)
{
	struct am8052_typeface *face = face_of(0, "a");

	assert_eq(am8052_glyph_check(face, &(struct am8052_glyph) { .slice[15] = 0x80 }), 0);
	assert_eq(am8052_glyph_check(face, &(struct am8052_glyph) { .slice[15] = 0x100 }), -EINVAL);
	assert_eq(am8052_glyph_check(face, &(struct am8052_glyph) { .slice[16] = 1 }), -EINVAL);
	am8052_typeface_put(face);
}

TEST(blocks_are_as_unicode_names_them)
{
	for (int n = 1; n <= 8; n++) {
		struct am8052_glyph lower = drawn(0, "a", 0x2580 + n, 0);
		struct am8052_glyph left = drawn(0, "a", 0x2590 - n, 0);

		for (int y = 0; y < HEIGHT; y++) {
			assert_hex(lower.slice[y], y >= HEIGHT - 2 * n ? 0xff : 0);
			assert_hex(left.slice[y], BIT(n) - 1);
		}
	}
}

TEST(bold_widens_strokes_but_closes_no_gap_and_spares_lines)
{
	assert_hex(drawn(0x22, "a", 'a', TERM_BOLD).slice[8], 0x66);
	assert_hex(drawn(0x95, "a", 'a', TERM_BOLD).slice[8], 0xb5);
	assert_hex(drawn(0x08, "│", 0x2502, TERM_BOLD).slice[8], 0x08);
}

TEST(bold_can_be_seen_in_every_colour)
{
	boot(4, 1, 1);
	for (int n = 0; n <= 256; n++) {
		char *colour = n < 256 ? g_strdup_printf("38;5;%d", n) : g_strdup("38;2;1;2;3");
		struct seen plain, bold;

		say("\r\033[0;%smA\033[1mA", colour);
		run_to_rest();
		plain = model_cell(0, 0);
		bold = model_cell(1, 0);
		assert_eq(bold.fg != plain.fg, n < 8);
		assert_eq(bold.code != plain.code, n >= 8);
		g_free(colour);
	}
}

/* U+1EBF is e with U+0302 and U+0301, by the Unicode Character Database. */
TEST(a_letter_with_two_marks_looks_like_the_composed_one)
{
	u64 decomposed = 'e' | 0x302ULL << TERM_CODE_BITS | 0x301ULL << 2 * TERM_CODE_BITS;
	struct am8052_glyph whole = drawn(0x3c, "ếe", 0x1ebf, 0);
	struct am8052_glyph parts = drawn(0x3c, "ếe", decomposed, 0);

	g_assert_cmpmem(&parts, sizeof(parts), &whole, sizeof(whole));
	/* With no such letter in any font, the marks are still drawn. */
	parts = drawn(0x3c, "e", decomposed, 0);
	g_assert_true(parts.slice[0] | parts.slice[1] | parts.slice[2]);
}

TEST(video_ram_names_each_glyph)
{
	u32 name[4];

	boot(4, 1, 1);
	say("\033[3;4mA");
	run_to_rest();
	memcpy(name, model_vram + 0xa2000 + 16 * 0x82, sizeof(name));
	assert_hex(name[0], 0xe9);
	memcpy(name, model_vram + 0xa2000 + 16 * 512, sizeof(name));
	assert_hex(name[0], 'A');
	assert_hex(name[3], 0xc);
}
