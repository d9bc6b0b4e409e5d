// SPDX-License-Identifier: GPL-2.0
/*
 * Times the device fetching and drawing a whole frame of 132x60 cells, and a
 * memcpy of its pixels. Prints a line of the two, in microseconds, for each try.
 */
#include <stdio.h>

#include "../unit/device/rig.h"

#define WIDE		132
#define HIGH		60
#define CELL_HEIGHT	16
#define DOTS		(8 * WIDE)
#define LINES		(CELL_HEIGHT * HIGH)
#define TRIES		501

static uint32_t picture[LINES * DOTS], copy[LINES * DOTS];

/* Each cell has an attribute word, as with the driver. It changes every 8 cells. */
static uint32_t put_screen(void)
{
	uint32_t rows[HIGH], format = put_format(CELL_HEIGHT, 0);
	uint16_t attrs[WIDE];
	char text[WIDE + 1] = "";

	for (int y = 0; y < HIGH; y++) {
		for (int x = 0; x < WIDE; x++) {
			text[x] = g_random_int_range('!', '~');
			attrs[x] = x & 8 ? HIGHLIGHT : 0;
		}
		rows[y] = ROW(format, { .text = text, .attrs = put_words(attrs, WIDE) });
	}
	return put_main(link_rows(rows, HIGH), 0, CELL_HEIGHT);
}

static void fetch_and_draw(void)
{
	const Am8052Frame *frame;

	rig.now += rig.chip.raster.period_ns;
	am8052_advance(&rig.chip, rig.now);
	frame = &rig.chip.frame[rig.chip.shown];
	g_assert_cmpint(frame->band_count, ==, HIGH);
	for (int i = 0; i < HIGH; i++)
		am8052_video_draw(&rig.video, &frame->geometry, &frame->band[i], picture, DOTS);
}

int main(void)
{
	rig_reset();
	set_raster(WIDE, LINES);
	write_register(R_FLAG, 0);
	start(put_screen(), 0);
	fetch_and_draw();

	for (int n = 0; n < TRIES; n++) {
		gint64 begun = g_get_monotonic_time(), drawn;
		long words = rig.words_read;

		fetch_and_draw();
		drawn = g_get_monotonic_time();
		memcpy(copy, picture, sizeof(copy));
		printf("%d %d\n", (int)(drawn - begun), (int)(g_get_monotonic_time() - drawn));
		g_assert_cmpint(rig.words_read - words, >=, WIDE * HIGH);
		g_assert_cmpmem(copy, sizeof(copy), picture, sizeof(picture));
	}
	return 0;
}
