// SPDX-License-Identifier: GPL-2.0
/* Making rows, pages and windows, and finding a row's parts */
#include <string.h>

#include "internal.h"

#define FONT_HEIGHT	16

_Static_assert(sizeof(struct am8052_format) == 10, "a format is five words");
_Static_assert(offsetof(struct am8052_video_ram, palettes) == 0xc0000, "see board.rst");

static bool is_row(const struct am8052_row *row)
{
	return am8052_check_block(row, sizeof(*row), "a row");
}

static bool is_height(int height)
{
	return height >= 1 && height <= 32;
}

uint8_t *am8052_codes_of(const struct am8052_row *row)
{
	return is_row(row) ? am8052_target(row->segment.codes) : NULL;
}

uint16_t *am8052_attributes_of(const struct am8052_row *row)
{
	return is_row(row) ? am8052_target(row->segment.attributes) : NULL;
}

struct am8052_format *am8052_format_of(const struct am8052_row *row)
{
	const struct am8052_segment *last;

	if (!is_row(row) || !(row->next.upper & AM8052_LNK))
		return NULL;
	for (last = &row->segment; last->codes.upper & AM8052_CONTINUED; last++)
		if (!am8052_check_block(last + 1, sizeof(*last) + sizeof(row->format), "a segment"))
			return NULL;
	return am8052_target(*(const struct am8052_pointer *)(last + 1));
}

void am8052_link(struct am8052_row *row, const struct am8052_row *next)
{
	if (is_row(row) && is_row(next))
		row->next = am8052_pointer_to(next, row->next.upper & AM8052_LNK);
}

void am8052_set_height(struct am8052_row *row, int height)
{
	struct am8052_format *format = am8052_format_of(row);

	if (!format)
		am8052_note_mistake("%s() was given a row that has no format", __func__);
	else if (!is_height(height))
		am8052_note_mistake("a height of %d: a row has 1 to 32 scan lines", height);
	else
		*format = am8052_text_format(height, FONT_HEIGHT);
}

struct am8052_row *am8052_new_rows(int count, int cells, int height)
{
	/* After all the rows' blocks come, for each row, its format, attributes and codes. */
	size_t parts = sizeof(struct am8052_format) + 2 * (size_t)cells + (cells + 1LL) / 2 * 2;
	/* One more row, which is empty and links to itself, fills the rest of the screen. */
	uint64_t size = (count + 1ULL) * (sizeof(struct am8052_row) + parts);
	struct am8052_row *rows;

	if (count < 1 || cells < 0 || cells > AM8052_ROW_CELLS || !is_height(height)) {
		am8052_fail(EINVAL, "%d rows of %d cells and %d scan lines: there must be a row, with up to 132 cells and 1 to 32 scan lines",
			    count, cells, height);
		return NULL;
	}
	rows = am8052_alloc(size < SIZE_MAX ? size : SIZE_MAX);
	for (int y = 0; rows && y <= count; y++) {
		struct am8052_format *format = (void *)((char *)&rows[count + 1] + y * parts);
		uint16_t *attributes = (uint16_t *)(format + 1);

		*format = am8052_text_format(y < count ? height : FONT_HEIGHT, FONT_HEIGHT);
		rows[y].next = am8052_pointer_to(&rows[y < count ? y + 1 : y], AM8052_LNK);
		rows[y].format = am8052_pointer_to(format, 0);
		if (y < count && cells)
			rows[y].segment = (struct am8052_segment){
				.visible = cells,
				.codes = am8052_pointer_to(memset(attributes + cells, ' ', cells), 0),
				.attributes = am8052_pointer_to(attributes, 0),
			};
	}
	return rows;
}

struct am8052_row *am8052_join_rows(struct am8052_row *const parts[], int count)
{
	struct am8052_segment *segments;
	struct am8052_row *row;
	int cells = 0;

	if (count < 1 || count > AM8052_ROW_CELLS) {
		am8052_fail(EINVAL, "a row of %d parts: it can have 1 to 132", count);
		return NULL;
	}
	for (int i = 0; i < count; i++) {
		if (!is_row(parts[i]) && am8052_report_mistake())
			return NULL;
		cells += parts[i]->segment.visible;
	}
	if (cells > AM8052_ROW_CELLS) {
		am8052_fail(EINVAL, "the parts have %d cells together: a row can have 132", cells);
		return NULL;
	}
	row = am8052_alloc(sizeof(*row) + (count - 1) * sizeof(*segments));
	if (!row)
		return NULL;

	segments = (void *)((char *)row + sizeof(row->next));
	for (int i = 0; i < count; i++) {
		segments[i] = parts[i]->segment;
		segments[i].codes = am8052_pointer_to(am8052_codes_of(parts[i]),
						      i < count - 1 ? AM8052_CONTINUED : 0);
	}
	*(struct am8052_pointer *)&segments[count] = am8052_pointer_to(am8052_format_of(parts[0]), 0);
	row->next = parts[0]->next;
	return row;
}

struct am8052_main_block *am8052_new_page(const struct am8052_row *first)
{
	struct am8052_main_block *page;

	if (!is_row(first) && am8052_report_mistake())
		return NULL;
	page = am8052_alloc_definition(sizeof(*page));
	if (page)
		*page = (struct am8052_main_block){
			.first_row = am8052_pointer_to(first, 0),
			.fill = ' ',
			.control = AM8052_CUB(2) | AM8052_CHB(2),
		};
	return page;
}

struct am8052_window_block *am8052_new_window(const struct am8052_row *first, int left, int top,
					      int columns, int rows)
{
	struct am8052_window_block *window;

	if (left < 0 || columns < 1 || columns > AM8052_ROW_CELLS - left ||
	    top < 0 || rows < 1 || rows > 256 - top) {
		am8052_fail(EINVAL, "a window of %dx%d at %d, %d: it must lie within 132 columns and 256 rows",
			    columns, rows, left, top);
		return NULL;
	}
	if (!is_row(first) && am8052_report_mistake())
		return NULL;
	window = am8052_alloc_definition(sizeof(*window));
	if (window)
		*window = (struct am8052_window_block){
			.first_row = am8052_pointer_to(first, 0),
			.left = left, .right = left + columns - 1,
			.top = top, .bottom = top + rows - 1,
		};
	return window;
}
