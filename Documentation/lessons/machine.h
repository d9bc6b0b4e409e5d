/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What lessons 2 to 6 share: names for what chip.rst and board.rst describe, and machine.c. */
#ifndef MACHINE_H
#define MACHINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COLUMNS	80
#define ROWS	25
#define HEIGHT	16	/* of a row, in scan lines */

/* The chip's registers. A pointer register's number is that of its upper word. */
enum {
	MODE1, MODE2, PORT_ENABLE, REDEFINITION, TOP_SOFT, TOW_SOFT = 6, ATTRIBUTE_FLAG = 8,
	TOP_HARD, TOW_HARD = 11, BURST = 16, VSYNC, VAL, VTOT, HSYNC, HSD = 22, HTC, HTD,
};

enum { DE = 1, LINEAR = 0x800, IAF = 0x2000, CLK1 = 0x8000 };			/* in Mode 1 */
enum { IPS = 1, IES = 2, IUSS = 4, IPV = 8, IEV = 0x10, IUSV = 0x20, CUE = 0x8000 }; /* Mode 2 */

/* An attribute word. The chip only passes bits 10-7 on; machine.c makes 9-7 a colour. */
enum {
	BLINK = 1, UNDERLINE = 2, STRIKE = 4, SUBSCRIPT = 8, SUPERSCRIPT = 0x10, REVERSE = 0x20,
	HIGHLIGHT = 0x40, RED = 1 << 7, GREEN = 2 << 7, YELLOW = 3 << 7, BLUE = 4 << 7,
	MAGENTA = 5 << 7, CYAN = 6 << 7, OWN_ENTRY = 0x400, LATCHED = 0x8000,
};

struct pointer {
	uint16_t upper, lower;
};

/* The flag in a pointer has three names. */
enum { LNK = 0x8000, CONTINUED = 0x8000, SCW = 0x8000 };

struct main_block {
	struct pointer first_row;
	uint8_t cursor_y, cursor_x;
	uint16_t fill, control;
	uint8_t scroll_vector, vertical_vector;
	uint16_t scrolled_height;
};

enum { SSE = 1, SUD = 2, SWB = 4, CXYBE = 0x800 };	/* in main_block.control */

#define RATE(lines)	(((lines) - 1) << 3)		/* likewise: 1 to 8 in each frame */
#define TSLC(lines)	(((lines) - 1) << 10)		/* in scrolled_height, and in a format */

struct segment {
	uint8_t visible, hidden;
	struct pointer codes, attributes;
};

/* A Row Control Block with one segment */
struct row {
	struct pointer next;
	struct segment segment;
	struct pointer format;
};

struct window {
	struct pointer first_row, next;
	uint8_t bottom, top, right, left;
};

/* A Row Redefinition Block for text in the board's font */
extern const uint16_t text_format[5];

/* The DMA window begins at address 0, so the chip's addresses are the processor's. */
static inline struct pointer pointer_to(const void *target, uint16_t flag)
{
	return (struct pointer){ (uintptr_t)target >> 16 | flag, (uintptr_t)target };
}

/* The chip reads words, so a string must begin at an even address. */
#define EVEN __attribute__((aligned(2)))

/* The board's three BARs */
extern volatile uint32_t *board, *video_ram, *pixel_memory;

/* Each lesson has this. The chip is stopped then, with a raster of 640x400 set up. */
void lesson(void);

void chip_write(int reg, uint16_t value);
void chip_write_pointer(int reg, const void *target);
uint16_t chip_acknowledge(void);

/* Sets what the board shows for these attribute pins (board.rst, "BAR 1"). */
void set_entry(int pins, uint32_t first, uint32_t second);

void set_interrupt_handler(void (*handler)(void));
void wait_for_key(void);

/* Fills @width codes with @text and then spaces. Each # becomes a digit of @number. */
void print(char *codes, int width, const char *text, int number);

#endif
