/*
 * Am8052 CRT controller: the chip
 *
 * It knows nothing of buses, timers or displays, so that tests and fuzzers can
 * run it alone. Memory and the interrupt pin are callbacks. Time passes only
 * in am8052_advance().
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_AM8052_CHIP_H
#define HW_DISPLAY_AM8052_CHIP_H

#include "am8052-frame.h"

#define AM8052_NEVER    INT64_MAX

/* What the chip reads by DMA */
typedef enum Am8052Block {
    AM8052_MAIN_DEFINITION,
    AM8052_WINDOW_DEFINITION,
    AM8052_ROW_CONTROL,
    AM8052_WINDOW_ROW_CONTROL,
    AM8052_SEGMENT,
    AM8052_REDEFINITION_POINTER,
    AM8052_ROW_REDEFINITION,
    AM8052_CHARACTERS,
    AM8052_ATTRIBUTES,
} Am8052Block;

/* What happens between the chip and the CPU. See am8052_event_name(). */
typedef enum Am8052Event {
    AM8052_EVENT_INTERRUPT,
    AM8052_EVENT_ACKNOWLEDGE,
    AM8052_EVENT_HARD_POINTER,
    AM8052_EVENT_SOFT_POINTER,
    AM8052_EVENT_RELINK,
    AM8052_EVENT_SCROLL,
} Am8052Event;

/* The most bytes in the words of an event or an error, with their NUL */
#define AM8052_MESSAGE_SIZE 200

typedef struct Am8052Ops {
    /* Reads at a 24-bit address. Returns NULL, or else why it could not. */
    const char *(*read)(void *opaque, uint32_t addr, void *buf, size_t len);
    void (*set_irq)(void *opaque, bool level);
    void (*guest_error)(void *opaque, const char *message);
    /* Sees each block that has been read, for traces and dumps. */
    void (*fetched)(void *opaque, Am8052Block block, uint32_t addr,
                    const uint16_t *words, int count);
    void (*event)(void *opaque, Am8052Event event, const char *message);
} Am8052Ops;

/* What the board feeds to CLK1 and CLK2 */
typedef struct Am8052Clocks {
    uint32_t dot_khz;
    uint32_t clk1_dots;
    uint32_t clk2_dots;
} Am8052Clocks;

/* Top of Page or Top of Window, as upper and lower word */
typedef struct Am8052TopPointer {
    uint16_t soft[2];       /* what the CPU reads back */
    uint16_t hard[2];       /* what the DMA unit uses */
    bool armed;             /* soft has been written since the last relink */
} Am8052TopPointer;

/*
 * The field that is being loaded: a frame, or half of one with interlace.
 * start_ns is its vertical sync, which is still to come when its first rows are
 * read. The other times are relative to start_ns.
 */
typedef struct Am8052Raster {
    bool running;
    bool in_blank;          /* the field is over; the next has not begun */
    bool odd_field;
    uint8_t interlace;
    int64_t start_ns;
    int64_t active_ns;
    int64_t blank_ns;
    int64_t period_ns;
} Am8052Raster;

typedef struct Am8052Scroll {
    bool active;            /* SIP */
    bool up;
    bool windows;
    bool awaiting_row;      /* a scroll down has no row to bring in yet */
    uint8_t offset;         /* lines of the first row that are out of sight */
    uint8_t frames_waited;  /* at the rates below one line a frame */
} Am8052Scroll;

/* The place reached in the background's list or the windows' */
typedef struct Am8052List {
    uint32_t next_row;
    uint32_t format_addr;
    uint8_t format_reloads; /* 2.5, "Row Redefinition Block Loading Process" */
    uint16_t format[AM8052_RR_WORDS];
} Am8052List;

/* The Row Management Unit (2.5) */
typedef struct Am8052Loader {
    bool running;           /* more rows are to be read in this field */
    uint16_t row;           /* the next one's number */
    int16_t top[3];         /* first lines of rows row - 2, row - 1 and row */
    uint32_t budget;        /* DMA words that this field may still read */
    uint32_t ticks;         /* CLK1 ticks of bus time in this frame so far */
    uint16_t page;          /* the upper address last put on the bus */

    uint16_t main[AM8052_MD_WORDS];
    Am8052List list[AM8052_LAYERS];
    uint8_t layer;          /* whose row is being read; only dumps ask */

    bool has_window;
    uint32_t window_addr;
    uint16_t window[AM8052_WD_WORDS];
    Am8052Cells window_cells;

    uint16_t default_attr;  /* the last latched attribute (2.6) */
    bool has_pending_attr;  /* invoked by an invisible flag */
    uint16_t pending_attr;
} Am8052Loader;

typedef struct Am8052Chip {
    const Am8052Ops *ops;
    void *opaque;
    int64_t budget_ns;      /* when the loader's budget was last topped up */

    Am8052Clocks clocks;
    uint8_t pointer;
    uint16_t reg[AM8052_NUM_REGS];
    Am8052TopPointer top[AM8052_LAYERS];

    int64_t now_ns;
    Am8052Raster raster;
    Am8052Scroll scroll;
    Am8052Loader loader;

    uint32_t frames;        /* completed since reset */
    uint32_t frame_ticks;   /* bus time of the last one */
    uint8_t shown;          /* which of frame[] is complete */
    Am8052Frame frame[2];
} Am8052Chip;

void am8052_init(Am8052Chip *c, const Am8052Ops *ops, void *opaque);
void am8052_reset(Am8052Chip *c);

/* Bus cycles. Call am8052_advance() first, and am8052_deadline() after. */
void am8052_write_pointer(Am8052Chip *c, uint16_t value);
void am8052_write_data(Am8052Chip *c, uint16_t value);
uint16_t am8052_read_data(const Am8052Chip *c);
uint16_t am8052_acknowledge(Am8052Chip *c);
bool am8052_is_interrupting(const Am8052Chip *c);
void am8052_set_clocks(Am8052Chip *c, const Am8052Clocks *clocks);

/* Does all that is due by @now_ns. */
void am8052_advance(Am8052Chip *c, int64_t now_ns);

/* The same, but stops short of the field's end. Returns whether that is due. */
bool am8052_advance_in_field(Am8052Chip *c, int64_t now_ns);

/* When am8052_advance() has to be called next, or AM8052_NEVER */
int64_t am8052_deadline(const Am8052Chip *c);

/* When vertical blank begins next, or AM8052_NEVER */
int64_t am8052_field_end(const Am8052Chip *c);

/* Nanoseconds since vertical blank last began, or 0 if there is no raster */
int64_t am8052_since_blank(const Am8052Chip *c);

/* The last frame's share of an 8 MHz chip's bus time, in thousandths (6.1) */
uint64_t am8052_bus_load(const Am8052Chip *c);

/* Whether state that came from outside, such as a snapshot, is safe to run */
bool am8052_state_valid(const Am8052Chip *c);

/* The 24-bit address in a pointer of two words */
uint32_t am8052_address(const Am8052Chip *c, const uint16_t *pointer);

const char *am8052_block_name(Am8052Block block);
const char *am8052_event_name(Am8052Event event);

/* A line of a dump */
typedef struct Am8052Note {
    enum {
        AM8052_NOTE_SUMMARY,
        AM8052_NOTE_BLOCK,
        AM8052_NOTE_ERROR,
    } kind;
    const char *text;

    /* Only for a block */
    Am8052Block block;
    uint32_t addr;
    const uint16_t *words;
    Am8052LayerId layer;
    int row;                /* of the background, for which it was read */
    int top;                /* that row's first scan line; 0 for row 0 */
} Am8052Note;

/*
 * Decodes the lists as they are in memory now, one call of @print a line.
 * The chip is not disturbed.
 */
void am8052_dump(const Am8052Chip *c,
                 void (*print)(void *opaque, const Am8052Note *note),
                 void *opaque);

/*
 * The frame that the lists make as they are in memory now, without a step of
 * the scroll. The chip is not disturbed, and the result may lie in @scratch.
 */
const Am8052Frame *am8052_preview(const Am8052Chip *c, Am8052Chip *scratch);

static inline const Am8052Frame *am8052_shown_frame(const Am8052Chip *c)
{
    return &c->frame[c->shown];
}

static inline const Am8052Frame *am8052_next_frame(const Am8052Chip *c)
{
    return &c->frame[!c->shown];
}

#endif
