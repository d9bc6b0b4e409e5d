// SPDX-License-Identifier: GPL-2.0
/*
 * usage: pack-font FILE HEIGHT >PSF
 *
 * Reads a font on the host as "am8052ctl font" would in the guest, so that FONT= can be
 * refused before a boot. A HEIGHT of 0 is the font's own.
 */
#include "../tools/ctl/ctl.h"
#include "../tools/ctl/font-file.h"

struct invocation invocation;

int main(int argc, char **argv)
{
	static struct font font;

	if (argc != 3)
		errx(2, "see the usage in the source");
	load_font_files(&argv[1], 1, atoi(argv[2]), &font);
	psf_write(&font, stdout);
	if (fflush(stdout) || ferror(stdout))
		err(1, "cannot write the font");
	return 0;
}
