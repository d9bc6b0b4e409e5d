// SPDX-License-Identifier: GPL-2.0
/* am8052ctl font, save-font and glyph */
#include <unistd.h>
#include <zlib.h>

#include "ctl.h"
#include "font-file.h"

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

int run_font(int argc, char **argv)
{
	bool proportional = invocation.options & OPTION_PROPORTIONAL;
	bool built_in = argc == 1 && !strcmp(*argv, "default");

	if (!argc && !invocation.options) {
		get_font();
		printf("%ux%u, %u glyphs for %u characters\n", font.width, font.height,
		       font.glyph_count, font.mapping_count);
		return 0;
	}
	if (invocation.height && (!argc || built_in))
		errx(EXIT_USAGE, "--height is the size to load a font at, so name one");

	if (built_in)
		request(AM8052_SET_FONT, &(struct am8052_font) { }, font_causes);
	if (built_in && !proportional)
		return 0;
	if (built_in || !argc)
		get_font();
	else
		load_font_files(argv, argc, invocation.height, &font);

	if (proportional)
		font_make_proportional(&font);
	if (font_set(terminal(), &font))
		request_failed(font_causes);
	return 0;
}

/* setfont goes by a file's name, so one that ends in .gz has to be gzipped. */
static void write_file(const char *path, const void *data, size_t len)
{
	const char *suffix = strrchr(path, '.') ?: "";
	gzFile file = gzopen(path, strcmp(suffix, ".gz") ? "wbT" : "wb");

	if (!file)
		err(1, "cannot create %s", path);
	if (gzwrite(file, data, len) != (int)len || gzclose(file))
		err(1, "cannot write %s", path);
}

int run_save_font(int argc, char **argv)
{
	bool to_output = !strcmp(argv[0], "-");
	struct contents psf;
	FILE *memory;

	if (to_output && isatty(STDOUT_FILENO))
		errx(1, "a font is binary data; send the output to a file or a pipe");
	get_font();
	memory = open_memory(&psf);
	psf_write(&font, memory);
	close_memory(memory);

	if (to_output)
		fwrite(psf.data, 1, psf.len, stdout);
	else
		write_file(argv[0], psf.data, psf.len);
	free(psf.data);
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

void print_glyph(const struct font *from, unsigned int index, FILE *out)
{
	fprintf(out, "%u", from->glyphs[index].width ?: from->width);
	for (unsigned int y = 0; y < from->height; y++)
		fprintf(out, " %02x", from->glyphs[index].slice[y]);
	putc('\n', out);
}

int run_glyph(int argc, char **argv)
{
	struct am8052_one_glyph one;

	get_font();
	one.index = parse_glyph(argv[0]);
	one.glyph = font.glyphs[one.index];
	if (argc == 1) {
		print_glyph(&font, one.index, stdout);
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
