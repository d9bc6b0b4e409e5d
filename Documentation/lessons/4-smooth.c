// SPDX-License-Identifier: GPL-2.0-or-later
/* Lesson 4: smooth scroll. The chip moves the text, and asks for a new list once a row. */
#include "machine.h"

#define RING 32

/* The chip reads one of these while the CPU prepares the other. */
static struct main_block main_blocks[2];
static struct row rows[RING];
static char codes[RING][COLUMNS] EVEN;

/* The list for the screen after it has scrolled by @step rows */
static struct main_block *list_after(unsigned int step)
{
	main_blocks[step % 2] = (struct main_block){
		.first_row = pointer_to(&rows[step % RING], 0),
		.control = SSE | SUD | RATE(1),
		.scrolled_height = TSLC(HEIGHT),
	};
	return &main_blocks[step % 2];
}

/* A row has begun to move. The chip takes the soft pointer when that row is gone. */
static void scroll_interrupt(void)
{
	static unsigned int step;

	chip_acknowledge();
	chip_write_pointer(TOP_SOFT, list_after(++step));
	chip_write(MODE2, IES);
}

void lesson(void)
{
	for (int i = 0; i < RING; i++) {
		print(codes[i], COLUMNS, "Row ## glides by, one scan line in each frame.", i);
		rows[i] = (struct row){
			.next = pointer_to(&rows[(i + 1) % RING], LNK),
			.segment = { .visible = COLUMNS, .codes = pointer_to(codes[i], 0) },
			.format = pointer_to(text_format, 0),
		};
	}
	chip_write_pointer(TOP_HARD, list_after(0));

	set_interrupt_handler(scroll_interrupt);
	chip_write(MODE2, IES);
	chip_write(MODE1, LINEAR | DE);
}
