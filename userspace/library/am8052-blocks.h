/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Names for the Am8052's registers and blocks, and for its board's video RAM. The references are
 * chip.rst and board.rst. Programs include <libam8052.h>; this part of it needs no operating
 * system, so that the lessons can use it on a bare machine.
 */
#ifndef AM8052_BLOCKS_H
#define AM8052_BLOCKS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The chip's registers. A pointer register's number is that of its upper word. */
#define AM8052_MODE1		0x00
#define AM8052_MODE2		0x01
#define AM8052_PORT_ENABLE	0x02
#define AM8052_REDEFINITION	0x03
#define AM8052_TOP_SOFT		0x04
#define AM8052_TOW_SOFT		0x06
#define AM8052_ATTRIBUTE_FLAG	0x08
#define AM8052_TOP_HARD		0x09
#define AM8052_TOW_HARD		0x0b
#define AM8052_BURST		0x10
#define AM8052_VSYNC		0x11
#define AM8052_VAL		0x12
#define AM8052_VTOT		0x13
#define AM8052_HSYNC		0x14
#define AM8052_HDRIVE		0x15
#define AM8052_HSD		0x16
#define AM8052_HTC		0x17
#define AM8052_HTD		0x18

/* Mode Register 1 */
#define AM8052_DE		0x0001
#define AM8052_REPEAT_FIELD	0x0008
#define AM8052_INTERLACE	0x000c
#define AM8052_DH		0x0010
#define AM8052_VB		0x0400
#define AM8052_LINEAR		0x0800
#define AM8052_SLIM		0x1000
#define AM8052_IAF		0x2000
#define AM8052_CSHIFT		0x4000
#define AM8052_CLK1		0x8000

/* Mode Register 2. Under Linux, the bits up to SIP are the driver's. */
#define AM8052_IPS		0x0001
#define AM8052_IES		0x0002
#define AM8052_IUSS		0x0004
#define AM8052_IPV		0x0008
#define AM8052_IEV		0x0010
#define AM8052_IUSV		0x0020
#define AM8052_SIP		0x0100
#define AM8052_XYCM(shape)	((shape) << 9)
#define AM8052_ACM(shape)	((shape) << 12)
#define AM8052_CUE		0x8000

/* Attribute Port Enable */
#define AM8052_ALL_PINS		0x67ff

/* An attribute word. Its bits 10-0 are also pins, which choose an entry of an attribute table. */
#define AM8052_BLINK		0x0001
#define AM8052_UNDERLINE	0x0002
#define AM8052_STRIKE		0x0004
#define AM8052_SUBSCRIPT	0x0008
#define AM8052_SUPERSCRIPT	0x0010
#define AM8052_REVERSE		0x0020
#define AM8052_HIGHLIGHT	0x0040
#define AM8052_INK(number)	((number) << 7)		/* 0 to 15 */
#define AM8052_IGNORE		0x2000
#define AM8052_CURSOR		0x4000
#define AM8052_LATCHED		0x8000

/* The twelfth pin. No attribute word has it: the chip raises it for either cursor. */
#define AM8052_CURSOR_PIN	0x0800

/* The first eight inks, with the colours of am8052_first_colour() */
#define AM8052_GREY		AM8052_INK(0)
#define AM8052_RED		AM8052_INK(1)
#define AM8052_GREEN		AM8052_INK(2)
#define AM8052_YELLOW		AM8052_INK(3)
#define AM8052_BLUE		AM8052_INK(4)
#define AM8052_MAGENTA		AM8052_INK(5)
#define AM8052_CYAN		AM8052_INK(6)
#define AM8052_WHITE		AM8052_INK(7)

struct am8052_pointer {
	uint16_t upper, lower;
};

/* The flag in a pointer's upper word has a name for each place where it means something. */
#define AM8052_LNK		0x8000	/* in a row's next: the row has a format */
#define AM8052_CONTINUED	0x8000	/* in a segment's codes: another segment follows */
#define AM8052_SCW		0x8000	/* in a window's first_row: this window scrolls */

/* A Main Definition Block */
struct am8052_main_block {
	struct am8052_pointer first_row;
	uint8_t cursor_y, cursor_x;
	uint16_t fill, control;
	uint8_t scroll_vector, vertical_vector;
	uint16_t scrolled_height;
};

/* In fill, beside the code */
#define AM8052_FAT		0x0100

/* In control */
#define AM8052_SSE		0x0001
#define AM8052_SUD		0x0002
#define AM8052_SWB		0x0004
#define AM8052_RATE(lines)	(((lines) - 1) << 3)	/* 1 to 8 scan lines in each frame */
#define AM8052_SLOW(frames)	(((frames) + 7) << 3)	/* one scan line in 1 to 8 frames */
#define AM8052_CUB(n)		((n) << 8)		/* cursors blink every 16 << n frames */
#define AM8052_CUD		0x0400
#define AM8052_CXYBE		0x0800
#define AM8052_CATBE		0x1000
#define AM8052_CHB(n)		((n) << 13)		/* and characters likewise */
#define AM8052_CHD		0x8000

/* For scrolled_height */
#define AM8052_TSLC(lines)	(((lines) - 1) << 10)

struct am8052_segment {
	uint8_t visible, hidden;
	struct am8052_pointer codes, attributes;
};

/* A Row Control Block with one segment */
struct am8052_row {
	struct am8052_pointer next;
	struct am8052_segment segment;
	struct am8052_pointer format;
};

/* A Row Redefinition Block. Each "from" and "to" is a scan line of the row. */
struct am8052_format {
	uint16_t normal_to : 5, normal_from : 5, last_line : 5, : 1;
	uint16_t superscript_to : 5, superscript_from : 5, dummy_width : 5, : 1;
	uint16_t subscript_to : 5, subscript_from : 5;
	uint16_t bitmap : 1, double_width : 1, table : 2, blank_delay : 1, : 1;
	uint16_t cursor_to : 5, cursor_from : 5, : 6;
	uint16_t strike_line : 5, underline_line : 5, : 4, bottom_half : 1, double_height : 1;
};

/* A Window Definition Block. The edges are rows and columns of the background, inclusive. */
struct am8052_window_block {
	struct am8052_pointer first_row, next;
	uint8_t bottom, top, right, left;
};

/* An entry of an attribute table */
struct am8052_entry {
	uint32_t first, second;
};

/* In the first word of an entry for text, beside the glyph's colour */
#define AM8052_BANK(bank)	((uint32_t)(bank) << 24)
#define AM8052_TRAILING(dots)	((uint32_t)(dots) << 28)

struct am8052_video_ram {
	uint32_t glyphs[16][256][32];		/* by bank, code and scan line */
	struct am8052_entry tables[4][4096];	/* by a format's table, and the pins */
	uint8_t widths[16][256];
	uint8_t curses_codes[16][256];
	uint32_t names[16][256][4];
	uint8_t unused[0xe000];
	uint32_t palettes[64][256];
};

/* Zeroed memory that the chip can read, or NULL */
void *am8052_alloc(size_t size);

/* @target is NULL, or an even address in memory of am8052_alloc(). @flag is 0, or the flag. */
struct am8052_pointer am8052_pointer_to(const void *target, uint16_t flag);

struct am8052_video_ram *am8052_get_video_ram(void);
void *am8052_get_pixels(void);

/* For a row of 1 to 32 scan lines, with glyphs of @glyph_height in its middle */
static inline struct am8052_format am8052_text_format(int height, int glyph_height)
{
	int top = height > glyph_height ? (height - glyph_height) / 2 : 0;
	int bottom = (height > glyph_height ? top + glyph_height : height) - 1;
	struct am8052_format format;

	__builtin_memset(&format, 0, sizeof(format));
	format.last_line = height - 1;
	format.normal_from = top;
	format.superscript_from = top > 3 ? top - 3 : 0;
	format.subscript_from = top + 3;
	format.normal_to = format.superscript_to = format.subscript_to = height - 1;
	format.cursor_from = format.underline_line = bottom ? bottom - 1 : 0;
	format.cursor_to = bottom;
	format.strike_line = (top + bottom) / 2;
	return format;
}

/* The colour that an ink has at first, as 0xRRGGBB. Inks 8 to 15 are like 0 to 7. */
static inline uint32_t am8052_first_colour(int ink)
{
	static const uint32_t colours[8] = {
		0xaaaaaa, 0xff7b72, 0x7ee787, 0xf2cc60, 0x79c0ff, 0xd2a8ff, 0x76e3ea, 0xffffff,
	};

	return colours[ink & 7];
}

/* The chip only raises pins. This is what they look like, for text in these two colours. */
static inline struct am8052_entry am8052_text_entry(int pins, uint32_t colour, uint32_t paper)
{
	uint32_t lit = pins & AM8052_HIGHLIGHT ? 0xffffff : colour;
	uint32_t dots = pins & AM8052_BLINK ? paper : lit;
	uint32_t rest = pins & (AM8052_UNDERLINE | AM8052_STRIKE) ? lit : paper;
	int reversed = !(pins & AM8052_REVERSE) != !(pins & AM8052_CURSOR_PIN);
	struct am8052_entry entry = { reversed ? rest : dots, reversed ? dots : rest };

	return entry;
}

/* For a strip of pixel memory, of 1, 8, 16 or 32 @bits a dot */
static inline struct am8052_entry am8052_picture_entry(uint32_t address, uint16_t pitch, int bits,
						       int cell_width, int palette)
{
	uint32_t depth = bits == 32 ? 3 : bits / 8;
	struct am8052_entry entry = {
		1u << 31 | depth << 28 | address,
		(uint32_t)(palette << 24 | (cell_width - 1) << 16 | pitch),
	};

	return entry;
}

#ifdef __cplusplus
}
#endif

#endif
