// SPDX-License-Identifier: GPL-2.0
/* am8052ctl font, save-font and glyph */
#include <unistd.h>
#include <zlib.h>

#include "ctl.h"
#include "font.h"

/* Several times the largest font that the driver takes */
#define MAX_FILE	(4 << 20)

static const struct cause font_causes[] = {
	{ ERANGE, "with that font the rows take over 2048 scan lines; set a mode with fewer" },
	{ }
};

static struct font font;

static void get_font(void)
{
	if (font_get(terminal(), &font))
		request_failed(NULL);
}

/* zlib reads a file that is not compressed as it is. */
static void read_font(const char *path)
{
	gzFile file = strcmp(path, "-") ? gzopen(path, "rb") : gzdopen(STDIN_FILENO, "rb");
	uint8_t *data = allocate(MAX_FILE + 1, 1);
	const char *problem;
	int len, error;

	if (!file)
		err(1, "cannot open %s", path);
	len = gzread(file, data, MAX_FILE + 1);
	gzerror(file, &error);
	if (error == Z_ERRNO)
		err(1, "cannot read %s", path);

	if (error)
		problem = "its gzip data is cut or damaged";
	else if (len > MAX_FILE)
		problem = "it is over 4 MiB";
	else
		problem = psf_parse(data, len, &font);
	if (problem)
		errx(1, "cannot load %s: %s", path, problem);
	gzclose(file);
	free(data);
}

int run_font(int argc, char **argv)
{
	bool proportional = argc == 2;

	if (!argc) {
		get_font();
		printf("%ux%u, %u glyphs for %u characters\n", font.width, font.height,
		       font.glyph_count, font.mapping_count);
		return 0;
	}
	if (proportional)
		parse_choice(*argv++, (const char *[]) { "--proportional", "-p", NULL });

	if (strcmp(*argv, "default")) {
		read_font(*argv);
	} else {
		request(AM8052_SET_FONT, &(struct am8052_font) { }, font_causes);
		if (!proportional)
			return 0;
		get_font();
	}
	if (proportional)
		font_make_proportional(&font);
	if (font_set(terminal(), &font))
		request_failed(font_causes);
	return 0;
}

int run_save_font(int argc, char **argv)
{
	FILE *file;

	get_font();
	file = fopen(argv[0], "wb");
	if (!file)
		err(1, "cannot create %s", argv[0]);
	psf_write(&font, file);
	if (ferror(file) || fclose(file))
		err(1, "cannot write %s", argv[0]);
	return 0;
}

static unsigned long parse_hex(const char *text)
{
	size_t len = strlen(text);

	if (!len || len > 6 || strspn(text, "0123456789abcdefABCDEF") != len)
		errx(EXIT_USAGE, "'%s' is not a hexadecimal number of up to six digits", text);
	return strtoul(text, NULL, 16);
}

/* A character, U+ and its code point, or # and a glyph's number */
static unsigned int parse_glyph(const char *text)
{
	size_t len = strlen(text);
	uint32_t code;
	int index;

	if (len > 1 && text[0] == '#')
		return parse_number(text + 1, "the glyph", 0, font.glyph_count - 1);
	if (!strncmp(text, "U+", 2))
		code = parse_hex(text + 2);
	else if (!len || decode_utf8((const uint8_t *)text, len, &code) != (int)len)
		errx(EXIT_USAGE, "a glyph is named like A, U+0041 or #65, not '%s'", text);

	index = font_find(&font, code);
	if (index < 0)
		errx(1, "the font has no glyph for U+%04X", code);
	return index;
}

int run_glyph(int argc, char **argv)
{
	struct am8052_one_glyph one;

	get_font();
	one.index = parse_glyph(argv[0]);
	one.glyph = font.glyphs[one.index];
	if (argc == 1) {
		printf("%u", one.glyph.width ?: font.width);
		for (unsigned int y = 0; y < font.height; y++)
			printf(" %02x", one.glyph.slice[y]);
		putchar('\n');
		return 0;
	}

	one.glyph.width = parse_number(argv[1], "the width", AM8052_MIN_GLYPH_WIDTH,
				       AM8052_MAX_GLYPH_WIDTH);
	for (int y = 0; y < AM8052_MAX_GLYPH_HEIGHT; y++) {
		if (argc == 2)
			one.glyph.slice[y] &= (1U << one.glyph.width) - 1;
		else
			one.glyph.slice[y] = y + 2 < argc ? parse_hex(argv[y + 2]) : 0;
	}
	return request(AM8052_SET_GLYPH, &one,
		       CAUSES({ EINVAL, "it has dots beyond its width or the font's height" }));
}
