/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The Am8052 and its board, as the driver sees them. Section numbers are
 * those of the Am8052 Technical Manual; see also Documentation/board.rst.
 */
#ifndef AM8052_HW_H
#define AM8052_HW_H

#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/types.h>

#define BAR_PIXELS		2
#define BAR_SECOND_VRAM		3
#define BAR_SECOND_PIXELS	4

/* BAR 0 */
#define BOARD_DATA		0x00
#define BOARD_POINTER		0x02
#define BOARD_WINDOW_LOW	0x10
#define BOARD_WINDOW_HIGH	0x14
#define BOARD_WINDOW_SIZE	0x18
#define BOARD_DOT_KHZ		0x1c
#define BOARD_CLK1_DOTS		0x20
#define BOARD_CLK2_DOTS		0x24
#define BOARD_FRAMES		0x28
#define BOARD_BUS_TICKS		0x2c
#define BOARD_BLANK_DELAY	0x30
#define BOARD_CONTROL		0x34
#define BOARD_DISPLAY_SIZE	0x38
#define BOARD_DISPLAY_STATUS	0x3c
#define BOARD_ZOOM		0x40
#define BOARD_SINCE_BLANK	0x44
#define BOARD_REGS_SIZE		0x48
#define BOARD_PIXELS_ON		BIT(0)
#define BOARD_SECOND_MEMORIES	BIT(1)
#define BOARD_RESET_CHIP	BIT(2)
#define BOARD_DISPLAY_ENABLE	BIT(0)
#define BOARD_DISPLAY_CHANGED	BIT(1)
#define BOARD_MAX_DISPLAY_DOTS	16384
#define BOARD_NO_ZOOM		2	/* the zoom counts halves */
#define BOARD_MAX_CLOCK_DOTS	32
#define BOARD_MAX_BLANK_DELAY	31

/* BAR 1 */
#define VRAM_SLICES(glyph)	((glyph) * 32 * 4)
#define VRAM_ENTRY(table, pins)	(0x80000 + ((table) * VRAM_ENTRIES + (pins)) * 8)
#define VRAM_WIDTH(glyph)	(0xa0000 + (glyph))
#define VRAM_TEXT_CODE(glyph)	(0xa1000 + (glyph))
#define VRAM_NAME(glyph)	(0xa2000 + (glyph) * 16)
#define VRAM_PALETTE(palette)	(0xc0000 + (palette) * VRAM_PALETTE_COLOURS * 4)
#define VRAM_SIZE		VRAM_PALETTE(64)
#define VRAM_PALETTE_COLOURS	256
#define VRAM_TABLES		4
#define VRAM_GLYPHS		4096
#define VRAM_ENTRIES		4096
#define VRAM_BANK_GLYPHS	256
#define ENTRY_BANK		GENMASK(27, 24)
#define PIN_CURSOR		BIT(11)

/* BAR 2, and the two words of an entry that shows a strip of it */
#define PIXELS_SIZE		(64 << 20)
#define STRIP_PIXELS		BIT(31)
#define STRIP_INVERT		BIT(30)
#define STRIP_DEPTH		GENMASK(29, 28)
#define STRIP_ADDRESS		GENMASK(27, 0)
#define STRIP_PALETTE		GENMASK(29, 24)
#define STRIP_WIDTH		GENMASK(20, 16)
#define STRIP_PITCH		GENMASK(15, 0)

/* A glyph's name is four words: its character, two combining marks, and these flags. */
#define NAME_WORDS		4
#define NAME_LEFT_HALF		BIT(0)
#define NAME_RIGHT_HALF		BIT(1)
#define NAME_ITALIC		BIT(2)
#define NAME_UNDERLINE		BIT(3)
#define NAME_STRIKE		BIT(4)
#define NAME_BOLD		BIT(5)

#define BOARD_MAX_DOTS		2560
#define BOARD_MAX_LINES		2048

/* The board's use of the row attributes, which are in struct crtc_format */
#define ROW_DOUBLE_WIDTH	BIT(1)
#define ROW_TABLE		GENMASK(3, 2)
#define ROW_BLANK_DELAY		BIT(4)

/* 2.3, table 1. Each pointer register is an upper word, then a lower. */
#define CRTC_MODE1		0x00
#define CRTC_MODE2		0x01
#define CRTC_PORT_ENABLE	0x02
#define CRTC_REDEFINITION	0x03
#define CRTC_TOP_SOFT		0x04
#define CRTC_TOW_SOFT		0x06
#define CRTC_ATTRIBUTE_FLAG	0x08
#define CRTC_TOP_HARD		0x09
#define CRTC_TOW_HARD		0x0b
#define CRTC_BURST		0x10
#define CRTC_VSYNC		0x11
#define CRTC_VAL		0x12
#define CRTC_VTOT		0x13
#define CRTC_HSYNC		0x14
#define CRTC_HDRIVE		0x15
#define CRTC_HSD		0x16
#define CRTC_HTC		0x17
#define CRTC_HTD		0x18

#define MODE1_CLK1		BIT(15)
#define MODE1_LINEAR		BIT(11)
#define MODE1_INTERLACED	BIT(3)
#define MODE1_INTERLACE		GENMASK(3, 2)
#define MODE1_DE		BIT(0)

#define MODE2_CUE		BIT(15)
#define MODE2_ACM		GENMASK(13, 12)
#define MODE2_XYCM		GENMASK(10, 9)
#define MODE2_CURSORS		(MODE2_CUE | MODE2_ACM | MODE2_XYCM)
#define MODE2_XY_PIN_PART	BIT(9)
#define MODE2_SIP		BIT(8)
#define MODE2_DLC		BIT(7)
#define MODE2_NV		BIT(6)
#define MODE2_INTERRUPTS	GENMASK(5, 0)
#define MODE2_IEV		BIT(4)
#define MODE2_IPV		BIT(3)
#define MODE2_IES		BIT(1)
#define MODE2_IPS		BIT(0)

#define PORT_ENABLE_ALL		0x67ff
#define BURST_WHOLE_ROWS	0x00ff
#define VSYNC_VSD		GENMASK(11, 6)
#define VSYNC_VSW		GENMASK(5, 0)
#define HSYNC_VERTINT		GENMASK(15, 8)

/* 2.6: the attribute word */
#define ATTR_LATCHED		BIT(15)
#define ATTR_CURSOR		BIT(14)
#define ATTR_PINS		GENMASK(10, 0)
#define ATTR_HIGHLIGHT		BIT(6)
#define ATTR_REVERSE		BIT(5)
#define ATTR_UNDERLINES		GENMASK(2, 1)
#define ATTR_BLINK		BIT(0)
#define ATTR_REDEFINABLE	GENMASK(4, 0)

/* 2.5: the list structures */
struct crtc_pointer {
	__le16 upper;
	__le16 lower;
};

#define POINTER_LNK		BIT(15)	/* to the next row */
#define POINTER_CONTINUE	BIT(15)	/* to characters */
#define POINTER_SCW		BIT(15)	/* to a window's first row */

struct crtc_main_block {
	struct crtc_pointer first_row;
	__le16 cursor;
	__le16 fill;
	__le16 control;
	__le16 vectors;
	__le16 height;
};

#define CURSOR_X		GENMASK(15, 8)
#define CURSOR_Y		GENMASK(7, 0)
#define CURSOR_NOWHERE		0xffff

#define CONTROL_CHD		BIT(15)
#define CONTROL_CHB		GENMASK(14, 13)
#define CONTROL_CXYBE		BIT(11)
#define CONTROL_CUD		BIT(10)
#define CONTROL_CUB		GENMASK(9, 8)
#define CONTROL_SLOW		BIT(6)
#define CONTROL_RATE		GENMASK(5, 3)
#define CONTROL_SWB		BIT(2)
#define CONTROL_SUD		BIT(1)
#define CONTROL_SSE		BIT(0)

struct crtc_segment {
	__le16 count;
	struct crtc_pointer chars;
	struct crtc_pointer attrs;
};

/* A Row Control Block of one segment */
struct crtc_row {
	struct crtc_pointer next;
	struct crtc_segment segment;
	struct crtc_pointer format;
};

/* A Row Redefinition Block. Each word has a top field, a start and an end. */
struct crtc_format {
	__le16 normal;		/* TSLC on top */
	__le16 superscript;	/* the upper row attributes on top */
	__le16 subscript;	/* the lower row attributes on top */
	__le16 cursor;
	__le16 underline;	/* then the shifted underline */
};

#define FORMAT_TOP		GENMASK(14, 10)
#define FORMAT_START		GENMASK(9, 5)
#define FORMAT_END		GENMASK(4, 0)
#define FORMAT_DOUBLE_TOP	0x8000
#define FORMAT_DOUBLE_BOTTOM	0xc000

struct crtc_window_block {
	struct crtc_pointer first_row;
	struct crtc_pointer next;
	__le16 rows;
	__le16 columns;
};

#define SPAN_FIRST		GENMASK(15, 8)
#define SPAN_LAST		GENMASK(7, 0)

/* Background rows that must lie between two windows (3.4) */
#define CRTC_WINDOW_GAP		2

#define CRTC_ROW_CELLS		132
#define CRTC_ROW_LINES		32

/* What the timing registers hold (2.3), in clocks and in scan lines */
#define CRTC_MAX_HSYNC		256
#define CRTC_MAX_LEFT		256
#define CRTC_MAX_HTOTAL		1024
#define CRTC_MAX_VSYNC		64
#define CRTC_MAX_UPPER		64
#define CRTC_MAX_VTOTAL		4096

/* The clock of the fastest part, for which the manual gives the bus load (6.1) */
#define CRTC_FASTEST_KHZ	8000

#endif
