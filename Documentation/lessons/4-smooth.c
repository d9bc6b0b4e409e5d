// SPDX-License-Identifier: GPL-2.0-or-later
/* Lesson 4: smooth scroll. The chip moves the text, and asks for a new list once a row. */
#include "machine.h"

#define RING 32

/* The chip reads one of these while the CPU prepares others. */
static struct am8052_main_block *main_blocks;
static struct am8052_row *rows;

/* The list for the screen after it has scrolled by @step rows */
static struct am8052_main_block *list_after(unsigned int step)
{
	main_blocks[step % RING] = (struct am8052_main_block){
		.first_row = am8052_pointer_to(&rows[step % RING], 0),
		.control = AM8052_SSE | AM8052_SUD | AM8052_RATE(1),
		.scrolled_height = AM8052_TSLC(HEIGHT),
	};
	return &main_blocks[step % RING];
}

/* A row has begun to move. The chip takes the soft pointer when that row is gone. */
static void scroll_interrupt(void)
{
	static unsigned int begun, written;

	chip_acknowledge();
	begun++;
	while (written < begun + look_ahead)
		chip_write_pointer(AM8052_TOP_SOFT, list_after(++written));
	chip_write(AM8052_MODE2, AM8052_IES);
}

void lesson(void)
{
	main_blocks = NEW(struct am8052_main_block, RING);
	rows = NEW(struct am8052_row, RING);
	for (int i = 0; i < RING; i++) {
		char *codes = NEW(char, COLUMNS);

		print(codes, COLUMNS, "Row ## glides by, one scan line in each frame.", i);
		rows[i] = (struct am8052_row){
			.next = am8052_pointer_to(&rows[(i + 1) % RING], AM8052_LNK),
			.segment = { .visible = COLUMNS, .codes = am8052_pointer_to(codes, 0) },
			.format = am8052_pointer_to(text_format, 0),
		};
	}
	chip_write_pointer(AM8052_TOP_HARD, list_after(0));

	set_interrupt_handler(scroll_interrupt);
	chip_write(AM8052_MODE2, AM8052_IES);
	chip_write(AM8052_MODE1, AM8052_LINEAR | AM8052_DE);
}
