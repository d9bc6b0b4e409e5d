// SPDX-License-Identifier: GPL-2.0-or-later
/* Lesson 3: the vertical interrupt, and scrolling by changing one pointer. */
#include "machine.h"

#define RING		32	/* rows; the last links to the first */
#define FRAMES_A_ROW	35
#define VECTOR		0x42

static struct am8052_main_block *main_block;
static struct am8052_row *rows;

static void vertical_interrupt(void)
{
	static unsigned int frames;

	if (chip_acknowledge() != VECTOR)
		return;

	/* This is the whole scroll. No text moves. */
	frames++;
	main_block->first_row = am8052_pointer_to(&rows[frames / FRAMES_A_ROW % RING], 0);

	/* Clear IPV and IUSV, and leave the interrupt enabled. */
	chip_write(AM8052_MODE2, AM8052_IEV);
}

void lesson(void)
{
	rows = NEW(struct am8052_row, RING);
	for (int i = 0; i < RING; i++) {
		char *codes = NEW(char, COLUMNS);

		print(codes, COLUMNS, "Row ## stays where it is in memory.", i);
		rows[i] = (struct am8052_row){
			.next = am8052_pointer_to(&rows[(i + 1) % RING], AM8052_LNK),
			.segment = { .visible = COLUMNS, .codes = am8052_pointer_to(codes, 0) },
			.format = am8052_pointer_to(text_format, 0),
		};
	}
	main_block = NEW(struct am8052_main_block, 1);
	main_block->first_row = am8052_pointer_to(rows, 0);
	main_block->vertical_vector = VECTOR;
	chip_write_pointer(AM8052_TOP_HARD, main_block);

	set_interrupt_handler(vertical_interrupt);
	chip_write(AM8052_MODE2, AM8052_IEV);
	chip_write(AM8052_MODE1, AM8052_LINEAR | AM8052_DE);
}
