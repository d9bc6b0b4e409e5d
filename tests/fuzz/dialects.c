// SPDX-License-Identifier: GPL-2.0
/*
 * Any output and keys under any dialect. However it is cut into reads, the
 * driver's engine must end up showing what the model holds.
 */
#include "../unit/dialects/bench.h"

#define KEYS_FOLLOW	0xfe
#define MAX_KEYS	6

static void check_pane(enum pane_id pane)
{
	struct page *page = &emulator->pages[pane];
	bool whole = pane == PANE_MAIN;
	int left = whole ? 0 : page->view_x, top = whole ? 0 : page->view_y;

	g_assert_true(page->x >= 0 && page->x < page->cols && page->y >= 0 && page->y < page->stored);
	for (int y = 0; y < (whole ? page->rows : page->view_rows); y++) {
		for (int x = 0; x < (whole ? page->cols : page->view_cols); x++) {
			struct cell cell = emulator->dark ? BLANK : page_row(page, top + y)[left + x];

			assert_hex(code_at(pane, x, y), code_point(emulator, cell.code));
			assert_hex(attributes_at(pane, x, y), cell.attributes);
		}
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	size_t dialect_count = 0, len;

	if (size < 2)
		return 0;
	while (dialects[dialect_count])
		dialect_count++;
	start(dialects[data[0] % dialect_count]->name);

	for (size_t done = 2; done < size; done += len) {
		len = MIN(size - done, 32U + data[1]);
		if (data[done] == KEYS_FOLLOW) {
			len = MIN(len, 1 + MAX_KEYS);
			type_bytes(data + done + 1, len - 1);
		} else {
			const uint8_t *keys = memchr(data + done, KEYS_FOLLOW, len);

			len = keys ? (size_t)(keys - data) - done : len;
			output_bytes(data + done, len);
		}
	}
	/* No input is long enough for a whole font. */
	for (size_t i = 0; i < FONT_BYTES && emulator->decoder.block_name; i++)
		emulator_output(emulator, data + size - 1 - i % size, 1);
	paint(emulator);

	for (enum pane_id pane = 0; pane < PANES; pane++)
		if (emulator->pages[pane].visible)
			check_pane(pane);
	return 0;
}
