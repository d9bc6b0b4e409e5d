// SPDX-License-Identifier: GPL-2.0
/* Characters' widths, from the driver's table */
#include <stdlib.h>

#include "../../../driver/term/width-table.h"
#include "width.h"

static int compare(const void *key, const void *entry)
{
	const struct width_range *range = entry;
	uint32_t code = *(const uint32_t *)key;

	return code < range->first ? -1 : code > range->last;
}

int char_width(uint32_t code)
{
	const struct width_range *range = bsearch(&code, width_ranges,
						  sizeof(width_ranges) / sizeof(*range),
						  sizeof(*range), compare);

	return range ? range->width : 1;
}
