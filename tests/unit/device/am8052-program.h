/*
 * Building Am8052 lists, for the host tests and the qtests
 *
 * This takes nothing from the model: its numbers are those of the manual.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef AM8052_PROGRAM_H
#define AM8052_PROGRAM_H

enum {
    R_MODE1, R_MODE2, R_ENABLE, R_REDEFINE,
    R_TOP_SOFT_HI, R_TOP_SOFT, R_TOW_SOFT_HI, R_TOW_SOFT, R_FLAG,
    R_TOP_HI, R_TOP, R_TOW_HI, R_TOW,
    R_BURST = 0x10, R_VSYNC, R_VAL, R_VTOT, R_HSYNC, R_HDRIVE, R_HSD, R_HTC,
    R_HTD,
};

enum { DE = 1, DH = 0x10, VB = 0x400, LINEAR = 0x800, SLIM = 0x1000,
       IAF = 0x2000, CSHIFT = 0x4000, CLK1 = 0x8000 };
enum { IPS = 1, IES = 2, IUSS = 4, IPV = 8, IEV = 0x10, IUSV = 0x20, NV = 0x40,
       SIP = 0x100, CUE = 0x8000 };
enum { SSE = 1, SUD = 2, SWB = 4 };
enum { BLINK = 1, UNDERLINE = 2, STRIKE = 4, SUB = 8, SUPER = 0x10,
       REVERSE = 0x20, HIGHLIGHT = 0x40, IGNORE = 0x2000, CURSOR = 0x4000,
       LATCHED = 0x8000 };

/* LNK, C or SCW, when added to an address */
#define FLAG            0x80000000

#define FIELDS(top, start, end) ((top) << 10 | (start) << 5 | (end))

/* The usual raster: 8 dots a clock at 16 MHz, and so 50 us a line */
#define DOT_KHZ         16000
#define LINE_NS         50000LL
#define LINES_BEFORE    10      /* from the start of sync to the picture */
#define LINES_AFTER     10

#define MEMORY_SIZE     0x1000000

extern uint8_t memory[MEMORY_SIZE];
extern uint32_t memory_used;    /* where the next block goes */
extern bool segmented;          /* how pointers are written */

/* Each test program has its own way to the chip. */
void write_register(int reg, uint16_t value);

void poke(uint32_t addr, uint16_t word);
void poke_pointer(uint32_t addr, uint32_t target);
uint32_t put_words(const uint16_t *words, int count);
uint32_t put_text(const char *text);
uint32_t put_pointer(uint32_t target);

#define WORDS(...) \
    put_words((const uint16_t []) { __VA_ARGS__ }, \
              sizeof((uint16_t []) { __VA_ARGS__ }) / 2)

typedef struct Segment {
    const char *text;           /* or else @chars */
    uint32_t chars, attrs;
    int visible;                /* 0 for all of @text that is not hidden */
    int hidden;
} Segment;

/* A Row Control Block that links to itself */
uint32_t put_row(uint32_t format, const Segment *segments, int count);

#define ROW(format, ...) \
    put_row(format, (const Segment []) { __VA_ARGS__ }, \
            sizeof((Segment []) { __VA_ARGS__ }) / sizeof(Segment))

/* Links rows in the order given, and returns the first. */
uint32_t link_rows(const uint32_t *rows, int count);

#define CHAIN(...) \
    link_rows((const uint32_t []) { __VA_ARGS__ }, \
              sizeof((uint32_t []) { __VA_ARGS__ }) / 4)

/* A Row Redefinition Block with characters and cursor on all its lines */
uint32_t put_format(int height, int row_attributes);

/* Linked rows that read "A", "B" and so on, starting at @letter */
void put_letter_rows(uint32_t *rows, int count, char letter, int height);

/* A Main Definition Block with the fill code '.' */
uint32_t put_main(uint32_t first_row, uint16_t control, int height);
uint32_t put_window(uint32_t first_row, uint32_t next, int top, int bottom,
                    int left, int right);

void write_pointer_register(int reg, uint32_t addr);

/* Sets all but the mode registers, with attribute fetches off. */
void set_raster(int columns, int lines);

/* Sets the timing of the worked example in 2.3: 640 x 510 dots in 637 lines. */
void set_example_raster(void);

#endif
