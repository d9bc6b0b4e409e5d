// SPDX-License-Identifier: GPL-2.0
/* From the names of fonts to their glyphs */
#include <sys/stat.h>

#include "../fallback/fallback.h"
#include "ctl.h"
#include "font-file.h"
#include "psf.h"

/* The first line of a file that lists the files of a font */
#define LIST_HEADING	"# combine partial fonts"

/* The current folder, Debian's, and those of other distributions */
static const char *const folders[] = {
	"", FONT_FOLDER, FONT_FOLDER "partialfonts/",
	"/usr/share/kbd/consolefonts/", "/usr/share/kbd/consolefonts/partialfonts/",
	"/usr/lib/kbd/consolefonts/", "/usr/lib/kbd/consolefonts/partialfonts/",
};

static char *find_in(const char *folder, const char *name)
{
	static const char *const kinds[] = { "", ".psfu", ".psf", ".cp", ".fnt" };
	static const char *const packings[] = { "", ".gz", ".bz2", ".xz", ".zst" };

	for (int kind = 0; kind < ARRAY_SIZE(kinds); kind++) {
		for (int packing = 0; packing < ARRAY_SIZE(packings); packing++) {
			char *path = format("%s%s%s%s", folder, name, kinds[kind], packings[packing]);
			struct stat status;

			if (!stat(path, &status) && !S_ISDIR(status.st_mode))
				return path;
			free(path);
		}
	}
	return NULL;
}

/* If nothing is found, opening the name as it is will say why. */
static char *find_file(const char *name)
{
	bool standard_input = !strcmp(name, "-");
	char *path = NULL;

	for (int i = 0; !standard_input && !path && i < (*name == '/' ? 1 : ARRAY_SIZE(folders)); i++)
		path = find_in(folders[i], name);
	if (!path && !standard_input && !strchr(name, '/'))
		errx(1, "cannot find a font called %s, here or in " FONT_FOLDER, name);
	return path ?: format("%s", name);
}

static void append(struct font *font, const struct font *part, const char *path)
{
	if (font->glyph_count && (part->width != font->width || part->height != font->height))
		errx(1, "cannot add %s: it is %ux%u, and the font before it %ux%u", path,
		     part->width, part->height, font->width, font->height);
	if (font->glyph_count + part->glyph_count > AM8052_MAX_GLYPHS ||
	    font->mapping_count + part->mapping_count > AM8052_MAX_MAPPINGS)
		errx(1, "cannot add %s: the driver takes %d glyphs for %d characters", path,
		     AM8052_MAX_GLYPHS, AM8052_MAX_MAPPINGS);

	font->width = part->width;
	font->height = part->height;
	for (unsigned int i = 0; i < part->mapping_count; i++)
		font->mappings[font->mapping_count++] = (struct am8052_mapping) {
			part->mappings[i].code, font->glyph_count + part->mappings[i].glyph
		};
	for (unsigned int i = 0; i < part->glyph_count; i++)
		font->glyphs[font->glyph_count++] = part->glyphs[i];
}

static void add_glyphs(struct contents file, const char *path, unsigned int height,
		       struct font *font)
{
	static struct font part;
	const char *problem;

	if (psf_has_magic(file.data, file.len))
		problem = psf_parse(file.data, file.len, &part);
	else if (fallback_is_for_freetype(file.data, file.len))
		problem = choose_glyphs(file, path, height, &part);
	else
		problem = raw_font_parse(file.data, file.len, height, &part);
	if (problem)
		errx(1, "cannot load %s: %s", path, problem);
	if (height && part.height != height)
		errx(1, "cannot load %s: it is %u lines high, not %u", path, part.height, height);
	append(font, &part, path);
}

/* The names after the heading, or NULL if the file is no list */
static char *listed_names(struct contents file)
{
	const uint8_t *start = file.data;
	char *text;

	skip_byte_order_mark(&start, &file.len);
	text = (char *)start;
	return strncmp(text, LIST_HEADING, strlen(LIST_HEADING)) ? NULL : text + strlen(LIST_HEADING);
}

static char *trim(char *line)
{
	size_t len = strlen(line);

	while (len && strchr(" \t", line[len - 1]))
		line[--len] = '\0';
	return line + strspn(line, " \t");
}

/* A list cannot name another list, so this cannot recurse without end. */
static void add_file(const char *name, unsigned int height, bool listed, struct font *font)
{
	char *path = find_file(name);
	struct contents file = read_unpacked(path, MAX_FONT_FILE);
	char *names = listed ? NULL : listed_names(file);

	if (!names)
		add_glyphs(file, path, height, font);
	while (names) {
		char *line = trim(strsep(&names, "\r\n"));

		if (*line)
			add_file(line, height, true, font);
	}
	if (!font->glyph_count)
		errx(1, "cannot load %s: it lists no font", path);
	free(file.data);
	free(path);
}

void load_font_files(char **names, int count, unsigned int height, struct font *font)
{
	memset(font, 0, sizeof(*font));
	for (int i = 0; i < count; i++)
		add_file(names[i], height, false, font);
}
