/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading PC Screen Font files, versions 1 and 2. Nothing in a file is trusted.
 *
 * Functions that return a string return NULL, or else what is wrong.
 */
#ifndef AM8052_PSF_H
#define AM8052_PSF_H

#include "util.h"

struct psf {
	uint32_t width, height, count;
	uint32_t glyph_size;
	const uint8_t *dots;		/* each scan line is whole bytes, with its left in bit 7 */
	const uint8_t *table, *end;	/* the Unicode table, or NULL */
	bool version_2;
};

bool psf_has_magic(const uint8_t *data, size_t len);

/* @psf then points into @data. */
const char *psf_open(struct psf *psf, const uint8_t *data, size_t len);

/* Calls @take for each character of the Unicode table, until that returns a problem. */
const char *psf_read_table(const struct psf *psf,
			   const char *(*take)(void *context, uint32_t code, uint32_t glyph),
			   void *context);

#endif
