// SPDX-License-Identifier: GPL-2.0
/* am8052ctl fallback */
#include <unistd.h>

#include "../fallback/fallback.h"
#include "ctl.h"
#include "font-file.h"

/* The small guest has Unifont ready packed. */
#define PACKED_UNIFONT	"/usr/share/am8052/unifont.fallback"
#define UNIFONT_HEX	"/usr/share/unifont/unifont.hex"
#define UNIFONT_OTF	"/usr/share/fonts/opentype/unifont/unifont.otf"
#define UNIFONT_UPPER	"/usr/share/fonts/opentype/unifont/unifont_upper.otf"

static struct fallback font;

/* Glyphs look best if the driver need not scale them, so the default is its font's size. */
static struct cell_size cell_for_terminal(void)
{
	struct am8052_font screen = { };
	int height;

	request(AM8052_GET_FONT, &screen, NULL);
	height = invocation.height ?: screen.height;
	return (struct cell_size) {
		.width = (screen.width * height + screen.height - 1) / screen.height,
		.height = height, .chosen = invocation.height,
	};
}

static void add_file(const char *path, struct cell_size cell)
{
	struct contents file = read_unpacked(path, MAX_FALLBACK_FILE);
	const char *problem = fallback_read(&font, file.data, file.len, cell);

	if (problem)
		errx(1, "cannot load %s: %s", path, problem);
	free(file.data);
}

static bool add_if_there(const char *path)
{
	if (access(path, F_OK))
		return false;
	add_file(path, UNIFONT_CELL);
	return true;
}

static void add_unifont(void)
{
	if (add_if_there(PACKED_UNIFONT))
		return;
	if (!add_if_there(UNIFONT_HEX) && !add_if_there(UNIFONT_OTF))
		errx(1, "GNU Unifont is not installed; on Debian, install the package unifont");
	add_if_there(UNIFONT_UPPER);
}

static void collect(int argc, char **argv)
{
	for (int i = 0; i < argc && (argc > 1 || strcmp(argv[0], "none")); i++) {
		if (strcmp(argv[i], "unifont"))
			add_file(argv[i], cell_for_terminal());
		else
			add_unifont();
	}
	fallback_sort(&font);
}

int check_fallback(int argc, char **argv)
{
	struct contents named, present;
	FILE *memory = open_memory(&named);

	collect(argc, argv);
	fallback_write(&font, memory);
	close_memory(memory);
	return recall_fallback(&present) != FALLBACK_PACKED || named.len != present.len ||
	       memcmp(named.data, present.data, named.len);
}

int run_fallback(int argc, char **argv)
{
	bool unifont = argc == 1 && !strcmp(argv[0], "unifont");
	struct am8052_fallback_font loaded;

	if (!argc && invocation.height)
		errx(EXIT_USAGE, "--height is the size to draw a font at, so name one");
	if (!argc) {
		request(AM8052_GET_FALLBACK, &loaded, NULL);
		if (loaded.count)
			printf("%u characters in %zu KiB\n", loaded.count,
			       (loaded.size + loaded.count * sizeof(*font.chars) + 1023) / 1024);
		else
			puts("none");
		return 0;
	}
	/* The boot has just loaded it, which takes long. */
	if (unifont && invocation.from_file &&
	    recall_fallback(&(struct contents) { }) == FALLBACK_UNIFONT)
		return 0;

	collect(argc, argv);
	loaded = (struct am8052_fallback_font) {
		font.count, font.size, (uintptr_t)font.chars, (uintptr_t)font.dots
	};
	request(AM8052_SET_FALLBACK, &loaded,
		CAUSES({ EPERM, "the fallback font is the machine's, so only root may set it" }));
	record_fallback(&font, unifont);
	return 0;
}
