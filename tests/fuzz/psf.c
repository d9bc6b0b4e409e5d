// SPDX-License-Identifier: GPL-2.0
/* Any file as a font. What is accepted must survive being written and read again. */
#undef NDEBUG
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "font.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct font font, again;
	FILE *file;
	char *copy;

	if (psf_parse(data, size, &font) && raw_font_parse(data, size, 0, &font))
		return 0;
	file = open_memstream(&copy, &size);
	psf_write(&font, file);
	fclose(file);
	assert(!psf_parse((uint8_t *)copy, size, &again));
	assert(!memcmp(&font, &again, sizeof(font)));
	font_make_proportional(&font);
	free(copy);
	return 0;
}
