// SPDX-License-Identifier: GPL-2.0
/*
 * The driver does not give its fallback font back, so a record of the last one is kept for
 * am8052ctl save. That is the font, packed; for Unifont, which can be loaded again, just a note.
 */
#include <unistd.h>

#include "../fallback/fallback.h"
#include "ctl.h"
#include "font-file.h"

static char *record_path(void)
{
	unsigned int device;

	request(TIOCGDEV, &device, NULL);
	return format("/run/am8052-ttyCRT%u.fallback", device & 0xff);
}

static char *unifont_note(uint32_t count, uint32_t size)
{
	return format("unifont %u %u\n", count, size);
}

/* The font has been loaded all the same, so a failure is left for the save to tell of. */
void record_fallback(const struct fallback *font, bool unifont)
{
	char *path = record_path();
	FILE *file = fopen(path, "we");

	if (file && unifont)
		fputs(unifont_note(font->count, font->size), file);
	else if (file)
		fallback_write(font, file);
	if (!file || ferror(file) | fclose(file))
		unlink(path);
}

/* Another program may have loaded a font since, or the driver may be a new one. */
enum fallback_kind recall_fallback(struct contents *packed)
{
	struct am8052_fallback_font loaded;
	char *path = record_path();

	request(AM8052_GET_FALLBACK, &loaded, NULL);
	if (!loaded.count)
		return FALLBACK_NONE;
	if (access(path, R_OK))
		return FALLBACK_UNKNOWN;
	*packed = read_unpacked(path, MAX_FALLBACK_FILE);
	if (!strcmp((char *)packed->data, unifont_note(loaded.count, loaded.size)))
		return FALLBACK_UNIFONT;
	return fallback_is_packed(packed->data, packed->len, loaded.count, loaded.size) ?
	       FALLBACK_PACKED : FALLBACK_UNKNOWN;
}
