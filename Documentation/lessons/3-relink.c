// SPDX-License-Identifier: GPL-2.0-or-later
/* Lesson 3: the vertical interrupt, and scrolling by changing one pointer. */
#include "machine.h"

#define RING		32	/* rows; the last links to the first */
#define FRAMES_A_ROW	35
#define VECTOR		0x42

static struct main_block main_block = { .vertical_vector = VECTOR };
static struct row rows[RING];
static char codes[RING][COLUMNS] EVEN;

static void vertical_interrupt(void)
{
	static unsigned int frames;

	if (chip_acknowledge() != VECTOR)
		return;

	/* This is the whole scroll. No text moves. */
	frames++;
	main_block.first_row = pointer_to(&rows[frames / FRAMES_A_ROW % RING], 0);

	/* Clear IPV and IUSV, and leave the interrupt enabled. */
	chip_write(MODE2, IEV);
}

void lesson(void)
{
	for (int i = 0; i < RING; i++) {
		print(codes[i], COLUMNS, "Row ## stays where it is in memory.", i);
		rows[i] = (struct row){
			.next = pointer_to(&rows[(i + 1) % RING], LNK),
			.segment = { .visible = COLUMNS, .codes = pointer_to(codes[i], 0) },
			.format = pointer_to(text_format, 0),
		};
	}
	main_block.first_row = pointer_to(rows, 0);
	chip_write_pointer(TOP_HARD, &main_block);

	set_interrupt_handler(vertical_interrupt);
	chip_write(MODE2, IEV);
	chip_write(MODE1, LINEAR | DE);
}
