/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The ioctls of /dev/ttyCRT*, and of the file that gives a program the chip. The references are
 * Documentation/ioctls.rst
 * and Documentation/lists.rst.
 *
 * Every structure is the same for 32-bit and 64-bit programs. Reserved fields
 * and unknown flags must be zero.
 */
#ifndef _UAPI_AM8052_H
#define _UAPI_AM8052_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define AM8052_MIN_COLS		2
#define AM8052_MAX_COLS		132
#define AM8052_MAX_ROWS		128
#define AM8052_MAX_WINDOWS	8

/**
 * struct am8052_mode - the size of the screen and of the page, in cells
 * @cols: the screen's width
 * @rows: the screen's height
 * @page_cols: the width that programs see; no less than @cols, or 0 for @cols
 * @page_rows: the height that programs see; no less than @rows, or 0 for @rows
 */
struct am8052_mode {
	__u16 cols;
	__u16 rows;
	__u16 page_cols;
	__u16 page_rows;
};

#define AM8052_FOLLOW_DISPLAY	0x1
#define AM8052_MAX_ZOOM		9

/**
 * struct am8052_follow - whether the screen's size follows the host's display
 * @flags: %AM8052_FOLLOW_DISPLAY if it does, or 0 if it stays as it is
 * @zoom: by how many steps the cells are larger than the driver would make them, from -9 to 9
 * @width: comes back as the display's width in pixels, or 0 if none has told it; ignored when set
 * @height: likewise its height
 */
struct am8052_follow {
	__u16 flags;
	__s16 zoom;
	__u16 width;
	__u16 height;
};

#define AM8052_SCROLL_JUMP	0
#define AM8052_SCROLL_SMOOTH	1	/* the writer waits for the screen */
#define AM8052_SCROLL_AUTO	2	/* smooth until output comes too fast */

/**
 * struct am8052_scroll - how the terminal scrolls
 * @policy: %AM8052_SCROLL_JUMP, %AM8052_SCROLL_SMOOTH or %AM8052_SCROLL_AUTO
 * @lines: scan lines in each step, 1 to 8
 * @frames: frames for each step, 1 to 8; this or @lines must be 1
 * @reserved: 0
 */
struct am8052_scroll {
	__u8 policy;
	__u8 lines;
	__u8 frames;
	__u8 reserved;
};

#define AM8052_PAN_FOLLOW	0x1	/* keep panning so that the cursor stays in sight */

/**
 * struct am8052_pan - the cell of the page that is at the screen's top left
 * @col: its column, from 0
 * @row: its row, from 0
 * @flags: %AM8052_PAN_FOLLOW to keep the cursor in sight, or 0
 */
struct am8052_pan {
	__u16 col;
	__u16 row;
	__u32 flags;
};

#define AM8052_CURSOR_BLOCK	0
#define AM8052_CURSOR_UNDERLINE	1
#define AM8052_CURSOR_BAR	2

#define AM8052_CURSOR_BLINKS	0x1

/**
 * struct am8052_cursor - the cursor's look
 * @shape: %AM8052_CURSOR_BLOCK, %AM8052_CURSOR_UNDERLINE or %AM8052_CURSOR_BAR
 * @flags: %AM8052_CURSOR_BLINKS or 0
 */
struct am8052_cursor {
	__u16 shape;
	__u16 flags;
};

/**
 * struct am8052_blink - blink rates
 * @cursor_frames: the cursor's period: 16, 32, 64 or 128
 * @cursor_percent: for how much of its period the cursor shows: 50 or 75
 * @text_frames: the period of blinking text: 16, 32, 64 or 128
 * @text_percent: for how much of its period that text shows: 50 or 75
 */
struct am8052_blink {
	__u8 cursor_frames;
	__u8 cursor_percent;
	__u8 text_frames;
	__u8 text_percent;
};

/**
 * struct am8052_palette - the first sixteen colours
 * @rgb: each is 0xRRGGBB
 */
struct am8052_palette {
	__u32 rgb[16];
};

#define AM8052_MIN_GLYPH_WIDTH	2
#define AM8052_MAX_GLYPH_WIDTH	17
#define AM8052_MAX_GLYPH_HEIGHT	32
#define AM8052_MAX_GLYPHS	512
#define AM8052_MAX_MAPPINGS	16384

/* This code point plus n shows glyph n, whatever the font's map says. */
#define AM8052_GLYPH_CODE	0x100000

/**
 * struct am8052_glyph - one character's dots
 * @width: in dots, 2 to 17, for proportional text; 0 for the font's width
 * @slice: a word for each scan line; bit 0 is the leftmost dot
 */
struct am8052_glyph {
	__u32 width;
	__u32 slice[AM8052_MAX_GLYPH_HEIGHT];
};

/**
 * struct am8052_mapping - which glyph shows a character
 * @code: the Unicode code point
 * @glyph: the glyph's index
 */
struct am8052_mapping {
	__u32 code;
	__u32 glyph;
};

/**
 * struct am8052_font - a whole font
 * @width: a cell's width in dots
 * @height: a cell's height in scan lines
 * @glyph_count: how many glyphs there are
 * @mapping_count: how many mappings; when setting, 0 means the order of code page 437
 * @glyphs: the address of an array of &struct am8052_glyph
 * @mappings: the address of an array of &struct am8052_mapping
 *
 * When getting, the counts go in as the room in the arrays and come back as
 * the font's. An array whose address is 0 is left out.
 *
 * Setting a structure of all zeros brings back the built-in font.
 */
struct am8052_font {
	__u32 width;
	__u32 height;
	__u32 glyph_count;
	__u32 mapping_count;
	__aligned_u64 glyphs;
	__aligned_u64 mappings;
};

/**
 * struct am8052_one_glyph - a glyph to replace in the present font
 * @index: the glyph's index, from 0
 * @glyph: its new dots and width
 */
struct am8052_one_glyph {
	__u32 index;
	struct am8052_glyph glyph;
};

#define AM8052_MAX_FALLBACK_DOTS	64		/* a glyph's width and height */
#define AM8052_MAX_FALLBACK_CHARS	0x110000
#define AM8052_MAX_FALLBACK_SIZE	(32 << 20)

/**
 * struct am8052_fallback_char - a character of the fallback font
 * @code: the Unicode code point
 * @offset: the first byte of its glyph, within the font's dots. Each scan line is a whole
 *	number of bytes, with the leftmost dot in bit 7 of the first, as in PSF.
 * @width: in dots, 1 to 64; the glyph is scaled to the character's one or two cells
 * @height: in scan lines, 1 to 64
 * @reserved: 0
 */
struct am8052_fallback_char {
	__u32 code;
	__u32 offset;
	__u8 width;
	__u8 height;
	__u16 reserved;
};

/**
 * struct am8052_fallback_font - the font for what the screen's font lacks
 * @count: how many characters it has
 * @size: how many bytes there are at @dots
 * @chars: the address of an array of &struct am8052_fallback_char, in rising
 *	order of code
 * @dots: the address of the glyphs
 *
 * Getting gives only @count and @size. Setting both to 0 removes the font.
 */
struct am8052_fallback_font {
	__u32 count;
	__u32 size;
	__aligned_u64 chars;
	__aligned_u64 dots;
};

#define AM8052_CELL_BOLD		0x0001
#define AM8052_CELL_DIM			0x0002
#define AM8052_CELL_UNDERLINE		0x0004
#define AM8052_CELL_BLINK		0x0008
#define AM8052_CELL_REVERSE		0x0010
#define AM8052_CELL_CONCEAL		0x0020
#define AM8052_CELL_STRIKE		0x0040
#define AM8052_CELL_SUBSCRIPT		0x0080
#define AM8052_CELL_SUPERSCRIPT		0x0100
#define AM8052_CELL_PROTECTED		0x0200
#define AM8052_CELL_WIDE		0x0400	/* the next cell is its right half */
#define AM8052_CELL_ITALIC		0x0800	/* only from AM8052_READ_CELLS */
#define AM8052_CELL_DOUBLE_WIDTH	0x1000	/* these three describe the whole row */
#define AM8052_CELL_DOUBLE_TOP		0x2000
#define AM8052_CELL_DOUBLE_BOTTOM	0x4000

/**
 * struct am8052_cell - one place on the screen
 * @code: the Unicode code point; 0 in the right half of a wide character
 * @mark: a combining character, or 0
 * @flags: any of the ``AM8052_CELL_*`` flags but %AM8052_CELL_ITALIC
 * @foreground: the nearest of the colours 0 to 15, or -1 for the default
 * @background: the nearest of the colours 0 to 7, or -1 for the default
 */
struct am8052_cell {
	__u32 code;
	__u32 mark;
	__u16 flags;
	__s8 foreground;
	__s8 background;
};

#define AM8052_COLOUR_DEFAULT	(-1)
#define AM8052_COLOUR_RGB	(-2)

/**
 * struct am8052_full_cell - one place on the screen, with its true colours
 * @code: the Unicode code point; 0 in the right half of a wide character
 * @marks: combining characters, or zeros
 * @flags: any of the ``AM8052_CELL_*`` flags
 * @foreground: the colour's number, 0 to 255, or %AM8052_COLOUR_DEFAULT or %AM8052_COLOUR_RGB
 * @background: the same for the background
 * @foreground_rgb: the colour's present value as 0xRRGGBB, before bold, dim and reverse
 * @background_rgb: the same for the background
 */
struct am8052_full_cell {
	__u32 code;
	__u32 marks[2];
	__u32 flags;
	__s16 foreground;
	__s16 background;
	__u32 foreground_rgb;
	__u32 background_rgb;
};

/**
 * struct am8052_text - a request for what the screen shows
 * @cells: the address of an array, filled row by row: of &struct am8052_cell for
 *	%AM8052_READ_TEXT, and of &struct am8052_full_cell for %AM8052_READ_CELLS
 * @cell_count: how many cells the array has room for
 * @reserved: 0
 * @cols: comes back as the screen's width, even with %ENOSPC
 * @rows: comes back as the screen's height, even with %ENOSPC
 * @cursor_col: comes back as the cursor's column from 0, or -1 if it is out of sight
 * @cursor_row: comes back as the cursor's row from 0, or -1 if it is out of sight
 */
struct am8052_text {
	__aligned_u64 cells;
	__u32 cell_count;
	__u32 reserved;
	__u16 cols;
	__u16 rows;
	__s16 cursor_col;
	__s16 cursor_row;
};

#define AM8052_HISTORY_START		0x1	/* in: begin with the oldest row */
#define AM8052_HISTORY_ALTERNATE	0x2	/* out: the alternate screen covers the main one */

/**
 * struct am8052_history - a request for the next part of the scrollback and the main screen
 * @cells: the address of an array of &struct am8052_full_cell. It is filled with lines as
 *	they were printed. Each ends with a cell whose code is a line feed.
 * @cell_count: the room in it, more than %AM8052_MAX_COLS; comes back as how many are filled
 * @flags: %AM8052_HISTORY_START for the first part, and then as they came back.
 *	%AM8052_HISTORY_ALTERNATE comes back if the alternate screen covers the main one.
 * @next: the row to read next. A row keeps its number as the text scrolls.
 * @end: the row after the screen's last, as it was for the first part
 *
 * The driver sets @next and @end. All has been read when they are equal.
 */
struct am8052_history {
	__aligned_u64 cells;
	__u32 cell_count;
	__u32 flags;
	__u32 next;
	__u32 end;
};

#define AM8052_WAIT_FRAME	0	/* the start of the next frame */
#define AM8052_WAIT_REST	1	/* all output is shown, and scrolling has ended */

/**
 * struct am8052_wait - what to wait for
 * @event: %AM8052_WAIT_FRAME for the next frame, or %AM8052_WAIT_REST for a still screen
 * @timeout_ms: the longest wait in milliseconds, or 0 for no limit
 */
struct am8052_wait {
	__u32 event;
	__u32 timeout_ms;
};

#define AM8052_PAGE_TTY		0
#define AM8052_PAGE_FB		1

#define AM8052_WINDOW_HIDDEN	0x1
#define AM8052_WINDOW_KEYBOARD	0x2

/**
 * struct am8052_window - a hardware window
 * @line: its tty number, the N of /dev/ttyCRTN
 * @flags: %AM8052_WINDOW_HIDDEN, %AM8052_WINDOW_KEYBOARD if it has the keys, or 0
 * @col: its left column, from 0
 * @row: its top row, from 0
 * @cols: its width in cells
 * @rows: its height in cells
 */
struct am8052_window {
	__u32 line;
	__u32 flags;
	__u16 col;
	__u16 row;
	__u16 cols;
	__u16 rows;
};

/**
 * struct am8052_counters - what the board has done since the driver took it
 * @frames: frames scanned
 * @vertical_interrupts: vertical interrupts served
 * @scroll_interrupts: scroll interrupts served
 * @relinks: rows that the chip has scrolled smoothly
 * @late_relinks: rows that the chip had to repeat because the driver was late
 * @jumps: rows scrolled at once, whole or between left and right margins
 * @flips: times that the chip was given new lists
 * @polls: times that the driver had to look because no interrupt came
 */
struct am8052_counters {
	__aligned_u64 frames;
	__aligned_u64 vertical_interrupts;
	__aligned_u64 scroll_interrupts;
	__aligned_u64 relinks;
	__aligned_u64 late_relinks;
	__aligned_u64 jumps;
	__aligned_u64 flips;
	__aligned_u64 polls;
};

#define AM8052_RESET_MACHINE	0x1	/* also reset the defaults that root has set */

#define AM8052_MAX_PASTE	0x800000	/* bytes, also of a copy by OSC 52 */

#define AM8052_TEXT_SELECTED	0	/* by the mouse or OSC 52; Shift+Insert pastes it */
#define AM8052_TEXT_COPIED	1	/* for the host, by Ctrl+Shift+C or OSC 52 */

#define AM8052_CLIPBOARD_CHANGED	0	/* the value is AM8052_TEXT_SELECTED or _COPIED */
#define AM8052_CLIPBOARD_PASTE		1	/* Ctrl+Shift+V; the value is a ticket */
#define AM8052_CLIPBOARD_PASTE_VT	2	/* the same on /dev/ttyN; the value is N */

/**
 * struct am8052_clipboard_event - what a read of the clipboard's file gives
 * @type: %AM8052_CLIPBOARD_CHANGED, %AM8052_CLIPBOARD_PASTE or %AM8052_CLIPBOARD_PASTE_VT
 * @value: as the type says
 */
struct am8052_clipboard_event {
	__u32 type;
	__u32 value;
};

/**
 * struct am8052_selection_text - a request for the selected or the copied text
 * @text: the address of a buffer
 * @size: the room in it; comes back as the text's length, which is 0 if there is none
 * @which: %AM8052_TEXT_SELECTED or %AM8052_TEXT_COPIED
 */
struct am8052_selection_text {
	__aligned_u64 text;
	__u32 size;
	__u32 which;
};

/**
 * struct am8052_paste - a text from the host
 * @text: the address of the text, in UTF-8
 * @size: its length, up to %AM8052_MAX_PASTE; 0 if there is nothing to paste
 * @ticket: from %AM8052_CLIPBOARD_PASTE, or 0 for a paste that no key has asked for
 */
struct am8052_paste {
	__aligned_u64 text;
	__u32 size;
	__u32 ticket;
};

/**
 * struct am8052_picture_size - the board's picture as the host's display has it, in pixels
 * @width: at least 1
 * @height: at least 1
 */
struct am8052_picture_size {
	__u16 width;
	__u16 height;
};

/* The chip's file has three memories: the offset of each for mmap(), and its size */
#define AM8052_MAP_WINDOW	0x0000000
#define AM8052_MAP_VIDEO_RAM	0x1000000
#define AM8052_MAP_PIXELS	0x2000000
#define AM8052_WINDOW_SIZE	0x0200000
#define AM8052_VIDEO_RAM_SIZE	0x0100000
#define AM8052_PIXELS_SIZE	0x1000000

#define AM8052_CHIP_REGISTERS	32

/**
 * struct am8052_registers - a program's settings of the chip and the board
 * @chip: the chip's registers, by their numbers. The pointers, and the bits of Mode Register 2
 *	that are about interrupts, must be 0.
 * @dot_khz: the dot clock
 * @clk1_dots: dots in a CLK1, 1 to 32
 * @clk2_dots: dots in a CLK2, 1 to 32
 * @blank_delay: in dots, 0 to 31
 * @control: 1 to turn pixel memory on, or 0
 * @reserved: 0
 */
struct am8052_registers {
	__u16 chip[AM8052_CHIP_REGISTERS];
	__u32 dot_khz;
	__u32 clk1_dots;
	__u32 clk2_dots;
	__u32 blank_delay;
	__u32 control;
	__u32 reserved;
};

#define AM8052_TOP_OF_PAGE	0x1
#define AM8052_TOP_OF_WINDOW	0x2
#define AM8052_DROP_QUEUE	0x4

/**
 * struct am8052_flip - new values for the hard pointers
 * @flags: %AM8052_TOP_OF_PAGE and %AM8052_TOP_OF_WINDOW say which to write.
 *	%AM8052_DROP_QUEUE forgets the soft pointers that the chip has not taken.
 * @page: the offset of a Main Definition Block in the window
 * @window: the offset of a Window Definition Block, or 0 for no windows
 * @frame: comes back as the count of frames. The chip has left the old lists when it is higher.
 */
struct am8052_flip {
	__u32 flags;
	__u32 page;
	__u32 window;
	__u32 frame;
};

#define AM8052_MAX_QUEUED	64

/**
 * struct am8052_soft_pointer - a list for the chip to take at a relink
 * @which: %AM8052_TOP_OF_PAGE or %AM8052_TOP_OF_WINDOW, whichever is scrolling then
 * @address: the offset of the list's first block in the window
 */
struct am8052_soft_pointer {
	__u32 which;
	__u32 address;
};

#define AM8052_EVENT_FRAME	0x01	/* value: the frames since the last such event */
#define AM8052_EVENT_RELINK	0x02	/* value: the address that the chip has taken */
#define AM8052_EVENT_REPEAT	0x04	/* a row has gone by with no soft pointer to take */
#define AM8052_EVENT_SCROLL	0x08	/* value: 1 as a scroll begins, 0 as it ends */
#define AM8052_EVENT_SHOWN	0x10	/* value: 1 as the picture shows, 0 as it is hidden */
#define AM8052_EVENT_LOST	0x20	/* value: how many events were lost here */

#define AM8052_MAX_EVENTS	256

/**
 * struct am8052_event - what read() gives on the chip's file
 * @type: one of the ``AM8052_EVENT_*`` bits
 * @frame: the board's count of frames at that time
 * @value: depends on @type
 * @queued: how many soft pointers the chip had yet to take
 */
struct am8052_event {
	__u32 type;
	__u32 frame;
	__u32 value;
	__u32 queued;
};

#define AM8052_STATUS_SHOWN	0x1
#define AM8052_STATUS_SCROLLING	0x2	/* SIP */

/**
 * struct am8052_status - what the chip is doing with a program's lists
 * @flags: %AM8052_STATUS_SHOWN and %AM8052_STATUS_SCROLLING
 * @frame: the board's count of frames
 * @bus_ticks: the bus time of the last frame in CLK1 ticks, or 0 if the picture is hidden
 * @queued: how many soft pointers the chip has yet to take
 * @page: Top of Page, as the last flip or relink left it
 * @window: Top of Window, likewise
 */
struct am8052_status {
	__u32 flags;
	__u32 frame;
	__u32 bus_ticks;
	__u32 queued;
	__u32 page;
	__u32 window;
};

/**
 * struct am8052_reason - why the chip's file last refused a request with %EINVAL
 * @text: in English, and ended by a zero; empty if it has refused none
 */
struct am8052_reason {
	char text[96];
};

#define AM8052_IOC_MAGIC	0xa8

#define AM8052_GET_MODE		_IOR(AM8052_IOC_MAGIC, 0x00, struct am8052_mode)
#define AM8052_SET_MODE		_IOW(AM8052_IOC_MAGIC, 0x01, struct am8052_mode)
#define AM8052_GET_SCROLL	_IOR(AM8052_IOC_MAGIC, 0x02, struct am8052_scroll)
#define AM8052_SET_SCROLL	_IOW(AM8052_IOC_MAGIC, 0x03, struct am8052_scroll)
#define AM8052_GET_PAGE		_IOR(AM8052_IOC_MAGIC, 0x04, __u32)
#define AM8052_SET_PAGE		_IOW(AM8052_IOC_MAGIC, 0x05, __u32)
#define AM8052_READ_TEXT	_IOWR(AM8052_IOC_MAGIC, 0x06, struct am8052_text)
#define AM8052_WAIT		_IOW(AM8052_IOC_MAGIC, 0x07, struct am8052_wait)
#define AM8052_GET_COUNTERS	_IOR(AM8052_IOC_MAGIC, 0x08, struct am8052_counters)
#define AM8052_ALLOW_CHECKSUM	_IOW(AM8052_IOC_MAGIC, 0x09, __u32)
#define AM8052_GET_PAN		_IOR(AM8052_IOC_MAGIC, 0x0a, struct am8052_pan)
#define AM8052_SET_PAN		_IOW(AM8052_IOC_MAGIC, 0x0b, struct am8052_pan)
#define AM8052_GET_CURSOR	_IOR(AM8052_IOC_MAGIC, 0x0c, struct am8052_cursor)
#define AM8052_SET_CURSOR	_IOW(AM8052_IOC_MAGIC, 0x0d, struct am8052_cursor)
#define AM8052_GET_BLINK	_IOR(AM8052_IOC_MAGIC, 0x0e, struct am8052_blink)
#define AM8052_SET_BLINK	_IOW(AM8052_IOC_MAGIC, 0x0f, struct am8052_blink)
#define AM8052_GET_PALETTE	_IOR(AM8052_IOC_MAGIC, 0x10, struct am8052_palette)
#define AM8052_SET_PALETTE	_IOW(AM8052_IOC_MAGIC, 0x11, struct am8052_palette)
#define AM8052_GET_FONT		_IOWR(AM8052_IOC_MAGIC, 0x12, struct am8052_font)
#define AM8052_SET_FONT		_IOW(AM8052_IOC_MAGIC, 0x13, struct am8052_font)
#define AM8052_SET_GLYPH	_IOW(AM8052_IOC_MAGIC, 0x14, struct am8052_one_glyph)
#define AM8052_OPEN_WINDOW	_IOWR(AM8052_IOC_MAGIC, 0x15, struct am8052_window)
#define AM8052_GET_WINDOW	_IOWR(AM8052_IOC_MAGIC, 0x16, struct am8052_window)
#define AM8052_SET_WINDOW	_IOW(AM8052_IOC_MAGIC, 0x17, struct am8052_window)
#define AM8052_RESET		_IOW(AM8052_IOC_MAGIC, 0x18, __u32)
#define AM8052_READ_CELLS	_IOWR(AM8052_IOC_MAGIC, 0x19, struct am8052_text)
#define AM8052_GET_FALLBACK	_IOR(AM8052_IOC_MAGIC, 0x1a, struct am8052_fallback_font)
#define AM8052_SET_FALLBACK	_IOW(AM8052_IOC_MAGIC, 0x1b, struct am8052_fallback_font)
#define AM8052_READ_HISTORY	_IOWR(AM8052_IOC_MAGIC, 0x1c, struct am8052_history)
#define AM8052_GET_BUS_LOAD	_IOR(AM8052_IOC_MAGIC, 0x1d, __u32)
#define AM8052_OPEN_CHIP	_IOW(AM8052_IOC_MAGIC, 0x1e, __u32)
#define AM8052_GET_FOLLOW	_IOR(AM8052_IOC_MAGIC, 0x1f, struct am8052_follow)
#define AM8052_SET_FOLLOW	_IOW(AM8052_IOC_MAGIC, 0x20, struct am8052_follow)
#define AM8052_OPEN_CLIPBOARD	_IOW(AM8052_IOC_MAGIC, 0x21, __u32)

/* On the file that AM8052_OPEN_CHIP returns */
#define AM8052_GET_REGISTERS	_IOR(AM8052_IOC_MAGIC, 0x80, struct am8052_registers)
#define AM8052_SET_REGISTERS	_IOW(AM8052_IOC_MAGIC, 0x81, struct am8052_registers)
#define AM8052_FLIP		_IOWR(AM8052_IOC_MAGIC, 0x82, struct am8052_flip)
#define AM8052_QUEUE		_IOW(AM8052_IOC_MAGIC, 0x83, struct am8052_soft_pointer)
#define AM8052_SET_EVENTS	_IOW(AM8052_IOC_MAGIC, 0x84, __u32)
#define AM8052_GET_STATUS	_IOR(AM8052_IOC_MAGIC, 0x85, struct am8052_status)
#define AM8052_GET_REASON	_IOR(AM8052_IOC_MAGIC, 0x86, struct am8052_reason)

/* On the file that AM8052_OPEN_CLIPBOARD returns */
#define AM8052_GET_SELECTION	_IOWR(AM8052_IOC_MAGIC, 0x90, struct am8052_selection_text)
#define AM8052_PASTE		_IOW(AM8052_IOC_MAGIC, 0x91, struct am8052_paste)
#define AM8052_GET_PICTURE_SIZE	_IOR(AM8052_IOC_MAGIC, 0x92, struct am8052_picture_size)

#endif
