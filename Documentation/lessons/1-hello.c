// SPDX-License-Identifier: GPL-2.0-or-later
/* Lesson 1: a word on the screen of a PC that has no operating system. This file is all of it. */
#include <stdint.h>

/* The lists, in words of 16 bits. A pointer is two words: upper, lower. */
static uint16_t memory[64] = {
	/* The Main Definition Block: a pointer to the first row; no cursor */
	[2] = 0, 2 * 10, 0xffff,
	/* A Row Control Block: the next row; 5 codes; where they are; no attributes; a format */
	[10] = 0x8000, 2 * 20, 5, 0, 2 * 40, 0, 0, 0, 2 * 30,
	/* An empty row, whose next is itself */
	[20] = 0, 2 * 20,
	/* The format: 16 scan lines, all of them the glyph's */
	[30] = 15 << 10 | 15,
	[40] = 'H' | 'e' << 8, 'l' | 'l' << 8, 'o',
};

static const uint16_t registers[][2] = {
	{ 0x16, 17 }, { 0x18, 97 }, { 0x17, 99 },		/* 80 characters of 100 */
	{ 0x11, 34 << 6 | 1 }, { 0x12, 434 }, { 0x13, 446 },	/* 400 scan lines of 449 */
	{ 0x10, 0xff },		/* Burst: allow DMA */
	{ 0x08, 1 },		/* Attribute Flag: no code has an attribute */
	{ 0x02, 0 },		/* Attribute Port Enable: all pins stay low */
	{ 0x0a, 2 * 2 },	/* Top of Page: the Main Definition Block */
	{ 0x00, 1 },		/* Mode 1: run */
};

/* Writes the PCI configuration of the board in slot 4. */
static void configure(uint32_t offset, uint32_t value)
{
	asm volatile("outl %0, %w1" : : "a"(1u << 31 | 4 << 11 | offset), "d"(0xcf8));
	asm volatile("outl %0, %w1" : : "a"(value), "d"(0xcfc));
}

void start(void)
{
	volatile uint32_t *board = (void *)0xe0000000, *video_ram = (void *)0xe0100000;
	volatile uint16_t *chip = (void *)board;

	configure(0x10, (uint32_t)board);	/* put BAR 0 there */
	configure(0x14, (uint32_t)video_ram);	/* and BAR 1 there */
	configure(0x04, 6);			/* answer to them, and be a bus master */

	chip[1] = 0;				/* the pointer port chooses Mode 1 */
	chip[0] = 0;				/* the data port writes it: stop the chip */
	video_ram[0x80000 / 4] = 0xaaaaaa;	/* with all pins low, glyphs are grey */
	board[0x10 / 4] = (uint32_t)memory;	/* the DMA window */
	board[0x18 / 4] = sizeof(memory);

	for (unsigned int i = 0; i < sizeof(registers) / sizeof(*registers); i++) {
		chip[1] = registers[i][0];
		chip[0] = registers[i][1];
	}
}

/* A Multiboot header, so that QEMU loads this, and a stack */
asm(".text; .balign 4; .long 0x1badb002, 0, -0x1badb002\n"
	".globl _start; _start: mov $0x80000, %esp; call start; 1: hlt; jmp 1b");
