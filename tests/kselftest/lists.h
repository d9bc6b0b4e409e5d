/* SPDX-License-Identifier: GPL-2.0 */
/* A ring of rows for a program's own lists, written from AMD's manual and without the library */
#ifndef AM8052_SELFTEST_LISTS_H
#define AM8052_SELFTEST_LISTS_H

#include <stdint.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include <am8052.h>

enum {
	MODE1, MODE2, PORT_ENABLE, REDEFINITION, TOP_SOFT, ATTRIBUTE_FLAG = 8, TOP_HARD,
	BURST = 16, VSYNC, VAL, VTOT, HSYNC, HDRIVE, HSD, HTC, HTD,
};

enum { DE = 1, INTERLACE = 0xc, VB = 0x400, LINEAR = 0x800, CLK1 = 0x8000 };
enum { SSE = 1, SUD = 2, SWB = 4 };

#define RATE(lines)	(((lines) - 1) << 3)
#define RING		128

/* The pages begin beyond the first 64 KiB, so that upper addresses count. */
#define FORMAT		0x100
#define ROW(n)		(0x1000 + (n) % RING * 64)
#define PAGE(n)		(0x10000 + (n) % RING * 1024)

/* 640x400 at 70 Hz */
static const struct am8052_registers vga = {
	.chip = {
		[MODE1] = LINEAR | DE, [PORT_ENABLE] = 0x67ff, [ATTRIBUTE_FLAG] = 1, [BURST] = 0xff,
		[VSYNC] = 34 << 6 | 1, [VAL] = 434, [VTOT] = 446, [HSYNC] = 11, [HSD] = 17,
		[HTC] = 99, [HTD] = 97,
	},
	.dot_khz = 25175, .clk1_dots = 8, .clk2_dots = 8,
};

static inline void *map_memory(int chip, off_t offset, size_t size)
{
	return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, chip, offset);
}

static inline void put_words(void *window, uint32_t at, const uint16_t *words, int count)
{
	for (int i = 0; i < count; i++)
		((volatile uint16_t *)window)[at / 2 + i] = words[i];
}

#define WORDS(...)		((uint16_t []) { __VA_ARGS__ })
#define PUT(window, at, ...) \
	put_words(window, at, WORDS(__VA_ARGS__), sizeof(WORDS(__VA_ARGS__)) / 2)

/* Rows of 16 scan lines, which read "Row 000" and so on */
static inline void put_ring(void *window)
{
	PUT(window, FORMAT, 15 << 10 | 15, 15, 15, 14 << 5 | 15, 14 << 5 | 7);
	for (int n = 0; n < RING; n++) {
		PUT(window, ROW(n), 0x8000, ROW(n + 1), 7, 0, ROW(n) + 32, 0, 0, 0, FORMAT);
		sprintf((char *)window + ROW(n) + 32, "Row %03d", n);
	}
}

/* A Main Definition Block with row @n at the top. Returns its address. */
static inline uint32_t put_page_at(void *window, uint32_t at, int n, uint16_t control)
{
	PUT(window, at, 0, ROW(n), 0xffff, ' ', control, 0, 15 << 10);
	return at;
}

static inline uint32_t put_page(void *window, int n, uint16_t control)
{
	return put_page_at(window, PAGE(n), n, control);
}

#endif
