// SPDX-License-Identifier: GPL-2.0
/* Character widths, and Latin letters with accents */
#include "internal.h"

struct code_range {
	u32 first, last;
};

struct composition {
	u16 code, base, mark;
};

#include "unicode-tables.h"

static bool in_ranges(u32 code, const struct code_range *range, size_t count)
{
	while (count) {
		size_t half = count / 2;

		if (code > range[half].last) {
			range += half + 1;
			count -= half + 1;
		} else if (code < range[half].first) {
			count = half;
		} else {
			return true;
		}
	}
	return false;
}

int term_char_width(u32 code)
{
	if (term_surely_narrow(code))
		return 1;
	if (term_surely_wide(code))
		return 2;
	if (in_ranges(code, zero_width, ARRAY_SIZE(zero_width)))
		return 0;
	return 1 + in_ranges(code, double_width, ARRAY_SIZE(double_width));
}

u32 term_compose(u32 base, u32 mark)
{
	for (size_t i = 0; i < ARRAY_SIZE(compositions); i++)
		if (compositions[i].base == base && compositions[i].mark == mark)
			return compositions[i].code;
	return 0;
}

bool term_decompose(u32 code, u32 *base, u32 *mark)
{
	for (size_t i = 0; i < ARRAY_SIZE(compositions) && compositions[i].code <= code; i++) {
		if (compositions[i].code == code) {
			*base = compositions[i].base;
			*mark = compositions[i].mark;
			return true;
		}
	}
	return false;
}
