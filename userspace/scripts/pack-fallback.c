// SPDX-License-Identifier: GPL-2.0
/*
 * usage: pack-fallback FONT... >PACKED
 *
 * Reads fonts while the guest is built, so that its boot need not.
 */
#include <err.h>

#include "../tools/fallback/fallback.h"

int main(int argc, char **argv)
{
	uint8_t *data = allocate(MAX_FALLBACK_FILE, 1);
	static struct fallback font;

	for (int i = 1; i < argc; i++) {
		FILE *file = fopen(argv[i], "rb");
		size_t len = file ? fread(data, 1, MAX_FALLBACK_FILE, file) : 0;
		const char *problem;

		if (!file || ferror(file) || fclose(file))
			err(1, "cannot read %s", argv[i]);
		problem = fallback_read(&font, data, len, UNIFONT_CELL);
		if (problem)
			errx(1, "cannot load %s: %s", argv[i], problem);
	}
	fallback_sort(&font);
	fallback_write(&font, stdout);
	if (fflush(stdout) || ferror(stdout))
		err(1, "cannot write the output");
	return 0;
}
