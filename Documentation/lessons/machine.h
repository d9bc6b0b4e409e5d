/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What lessons 2 to 6 need of a machine. bare.c gives it on a PC with no operating system, and
 * linux.c in a Linux program. machine.c has what is the same on both.
 */
#ifndef MACHINE_H
#define MACHINE_H

#include <stdbool.h>

/* The library's names for what chip.rst and board.rst describe */
#include <am8052-blocks.h>

#define COLUMNS	80
#define ROWS	25
#define HEIGHT	16	/* of a row, in scan lines */

/* An attribute's bits 9-7 are a colour. With this one, a lesson sets the table's entry itself. */
#define OWN_ENTRY	AM8052_INK(8)

/* Memory for @count of @type in the DMA window. The chip can read nothing else. */
#define NEW(type, count)	((type *)am8052_alloc((count) * sizeof(type)))

/* Two of the board's registers, by their offsets */
enum { BOARD_CLK1_DOTS = 0x20, BOARD_CONTROL = 0x34 };

/* A Row Redefinition Block for text in the board's font */
extern const struct am8052_format *text_format;

/*
 * How many soft pointers may be written before they are due. The chip has one register, so on
 * the bare PC this is 0. Linux has a queue, since a program may not get to run in time.
 */
extern const unsigned int look_ahead;

/* Each lesson has this. The chip is stopped then, with a raster of 640x400 set up. */
void lesson(void);

void chip_write(int reg, uint16_t value);
void chip_write_pointer(int reg, const void *target);
uint16_t chip_acknowledge(void);
void board_write(int reg, uint32_t value);

void set_interrupt_handler(void (*handler)(void));

/* Interrupts come only in here. Under Linux it returns for Tab; any other key ends the program. */
void wait_for_key(void);

/* Fills @width codes with @text and then spaces. Each # becomes a digit of @number. */
void print(char *codes, int width, const char *text, int number);

/* Sets up the raster, the colours and the format, and calls lesson(). */
void start_lesson(void);

#endif
