// SPDX-License-Identifier: GPL-2.0
/*
 * Finding the lines that bring the present fonts back. The driver has their dots but not their
 * names, so a name is used only if loading it gives the same dots. Any other font is copied.
 */
#include <glob.h>
#include <zlib.h>

#include "conf.h"
#include "psf.h"

#define CONSOLE_FONT_SUFFIX	".psf.gz"

static struct font present, other;

/* The file's one line of this command, if it has just one; else -1 */
static int only_line(const struct conf *conf, const char *command, const char *rival)
{
	int found = -1, count = 0;

	for (int i = 0; i < conf->line_count; i++) {
		const char *first = conf->lines[i].word_count ? conf->lines[i].words[0] : "";

		if (!strcmp(first, command))
			found = i;
		count += !strcmp(first, command) || !strcmp(first, rival);
	}
	return count == 1 ? found : -1;
}

/* The name comes from the contents, so a copy never replaces one that the old file needs. */
static char *name_copy(const struct conf *conf, struct font_copy *copy, const char *suffix)
{
	copy->path = format("%s" COPIES_SUFFIX "/%08lx.%s", conf->file,
			    crc32(0, copy->contents.data, copy->contents.len), suffix);
	return conf_quote(format("./%s", copy->path));
}

static bool same_glyph(const struct font *font, unsigned int index)
{
	const struct am8052_glyph *a = &font->glyphs[index], *b = &present.glyphs[index];

	return (a->width ?: font->width) == (b->width ?: present.width) &&
	       !memcmp(a->slice, b->slice, sizeof(a->slice));
}

static unsigned int differing_glyphs(const struct font *font)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < present.glyph_count; i++)
		count += !same_glyph(font, i);
	return count;
}

/* The driver sorts the map, and keeps a character's first glyph. */
static bool same_map(const struct font *font)
{
	for (unsigned int i = 0; i < present.mapping_count; i++)
		if (font_find(font, present.mappings[i].code) != (int)present.mappings[i].glyph)
			return false;
	for (unsigned int i = 0; i < font->mapping_count; i++)
		if (font_find(&present, font->mappings[i].code) < 0)
			return false;
	return true;
}

static bool has_shape(unsigned int width, unsigned int height, unsigned int glyph_count)
{
	return width == present.width && height == present.height &&
	       glyph_count == present.glyph_count;
}

static bool is_present(const struct font *font)
{
	return has_shape(font->width, font->height, font->glyph_count) && !differing_glyphs(font) &&
	       same_map(font);
}

/* In the place of run_font() */
static int check_font(int argc, char **argv)
{
	load_font_files(argv, argc, invocation.height, &other);
	if (invocation.options & OPTION_PROPORTIONAL)
		font_make_proportional(&other);
	return !is_present(&other);
}

/* The line that loads @font by its name, if that can give the present one; else NULL */
static char *try_name(struct font *font, const char *name)
{
	if (is_present(font))
		return format("font %s\n", conf_quote(name));
	font_make_proportional(font);
	return is_present(font) ? format("font --proportional %s\n", conf_quote(name)) : NULL;
}

/* That font can be read only while it is in use. With cells of the same size, no text moves. */
static char *try_built_in(void)
{
	if (!has_shape(8, 16, 256))
		return NULL;
	request(AM8052_SET_FONT, &(struct am8052_font) { }, NULL);
	if (font_get(terminal(), &other) | font_set(terminal(), &present))
		request_failed(NULL);
	return try_name(&other, "default");
}

/* A file that cannot be read is merely not the one. */
static char *try_console_font(const char *path)
{
	static uint8_t data[1 << 17];
	const char *name = path + strlen(FONT_FOLDER);
	gzFile file = gzopen(path, "rbe");
	int len = gzread(file, data, sizeof(data));
	struct psf psf;

	gzclose(file);
	if (len < 0 || psf_open(&psf, data, len) || !has_shape(psf.width, psf.height, psf.count) ||
	    psf_parse(data, len, &other))
		return NULL;
	return try_name(&other, format("%.*s", (int)(strlen(name) - strlen(CONSOLE_FONT_SUFFIX)), name));
}

static char *try_console_fonts(void)
{
	glob_t found = { };
	char *line = NULL;

	glob(FONT_FOLDER "*" CONSOLE_FONT_SUFFIX, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc && !line; i++)
		line = try_console_font(found.gl_pathv[i]);
	globfree(&found);
	return line;
}

/* PSF has no place for a glyph's own width. --proportional or a glyph line restores that. */
static char *copy_font(const struct conf *conf, struct font_copy *copy)
{
	static struct font trimmed;
	const struct font *basis;
	struct contents text;
	FILE *out;

	other = present;
	for (unsigned int i = 0; i < other.glyph_count; i++) {
		other.glyphs[i].width = 0;
		for (unsigned int y = 0; y < other.height; y++)
			other.glyphs[i].slice[y] &= (1U << other.width) - 1;
	}
	out = open_memory(&copy->contents);
	psf_write(&other, out);
	close_memory(out);

	trimmed = other;
	font_make_proportional(&trimmed);
	basis = differing_glyphs(&trimmed) < differing_glyphs(&other) ? &trimmed : &other;

	out = open_memory(&text);
	fprintf(out, "font %s%s\n", basis == &trimmed ? "--proportional " : "",
		name_copy(conf, copy, "psf"));
	for (unsigned int i = 0; i < present.glyph_count; i++) {
		if (same_glyph(basis, i))
			continue;
		fprintf(out, "glyph '#%u' ", i);
		print_glyph(&present, i, out);
	}
	close_memory(out);
	return (char *)text.data;
}

char *describe_font(const struct conf *conf, struct font_copy *copy)
{
	int line = only_line(conf, "font", "glyph");

	if (font_get(terminal(), &present))
		request_failed(NULL);
	if (line >= 0 && conf_run(conf, line, true, check_font))
		return NULL;
	return try_built_in() ?: try_console_fonts() ?: copy_font(conf, copy);
}

char *describe_fallback(const struct conf *conf, struct font_copy *copy)
{
	int line = only_line(conf, "fallback", "fallback");

	switch (recall_fallback(&copy->contents)) {
	case FALLBACK_NONE:
		return "fallback none\n";
	case FALLBACK_UNIFONT:
		return "fallback unifont\n";
	case FALLBACK_PACKED:
		if (line >= 0 && conf_run(conf, line, true, check_fallback))
			return NULL;
		return format("fallback %s\n", name_copy(conf, copy, "fallback"));
	default:
		warnx("the fallback font cannot be read back, and is not saved. Load it again with am8052ctl fallback.");
		return NULL;
	}
}
