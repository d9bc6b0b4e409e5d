// SPDX-License-Identifier: GPL-2.0
/* Character widths, and characters that are another with a combining mark */
#include <linux/bsearch.h>

#include "internal.h"

struct composition {
	u32 code, base, mark;
};

#include "composition-table.h"
#include "width-table.h"

static int compare_range(const void *key, const void *entry)
{
	const struct width_range *range = entry;
	u32 code = *(const u32 *)key;

	return code < range->first ? -1 : code > range->last;
}

int term_char_width(u32 code)
{
	const struct width_range *range;

	if (term_surely_narrow(code))
		return 1;
	if (term_surely_wide(code))
		return 2;
	range = __inline_bsearch(&code, width_ranges, ARRAY_SIZE(width_ranges), sizeof(*range),
				 compare_range);
	return range ? range->width : 1;
}

#define JAMO_LEADING	0x1100
#define JAMO_VOWEL	0x1161
#define JAMO_TRAILING	0x11a7		/* this one stands for none */
#define SYLLABLE	0xac00
#define LEADINGS	19
#define VOWELS		21
#define TRAILINGS	28

/* Unicode, section 3.12 */
static u32 compose_hangul(u32 base, u32 mark)
{
	if (base - JAMO_LEADING < LEADINGS && mark - JAMO_VOWEL < VOWELS)
		return SYLLABLE + ((base - JAMO_LEADING) * VOWELS + mark - JAMO_VOWEL) * TRAILINGS;
	if (base - SYLLABLE < LEADINGS * VOWELS * TRAILINGS && (base - SYLLABLE) % TRAILINGS == 0 &&
	    mark > JAMO_TRAILING && mark < JAMO_TRAILING + TRAILINGS)
		return base + mark - JAMO_TRAILING;
	return 0;
}

static int compare_composition(const void *key, const void *entry)
{
	const struct composition *a = key, *b = entry;

	return a->base - b->base ?: a->mark - b->mark;
}

u32 term_compose(u32 base, u32 mark)
{
	const struct composition key = { .base = base, .mark = mark }, *found;

	found = __inline_bsearch(&key, compositions, ARRAY_SIZE(compositions), sizeof(key),
				 compare_composition);
	return found ? found->code : compose_hangul(base, mark);
}

struct term_cell term_compose_cell(struct term_cell cell)
{
	while (term_cell_mark(cell, 0)) {
		u32 code = term_compose(term_cell_code(cell), term_cell_mark(cell, 0));

		if (!code)
			break;
		cell.text = (cell.text >> TERM_CODE_BITS & ~TERM_CODE_MASK) | code;
	}
	return cell;
}

/* These letters all have an ASCII base, so only the start of the table is searched. */
bool term_decompose(u32 code, u32 *base, u32 *mark)
{
	if (code < 0xc0 || code > 0x17f)
		return false;
	for (const struct composition *c = compositions; c->base <= 'z'; c++) {
		if (c->code == code) {
			*base = c->base;
			*mark = c->mark;
			return true;
		}
	}
	return false;
}
