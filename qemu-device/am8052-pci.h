/*
 * Am8052 board: the PCI function
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_AM8052_PCI_H
#define HW_DISPLAY_AM8052_PCI_H

#include "qemu/timer.h"
#include "qom/object.h"
#include "ui/console.h"

#include "am8052-compat.h"
#include "am8052-chip.h"
#include "am8052-video.h"

#define TYPE_AM8052 "am8052"
OBJECT_DECLARE_SIMPLE_TYPE(Am8052State, AM8052)

/* All of it is under the big QEMU lock. */
struct Am8052State {
    PCIDevice parent_obj;

    /* Bus side */
    MemoryRegion registers;
    MemoryRegion chip_ports;
    MemoryRegion board_registers;
    MemoryRegion vram;
    uint64_t window_base;
    uint32_t window_size;

    /* Time */
    QEMUTimer timer;
    int64_t deadline_ns;        /* what the timer was last set to */
    int64_t rows_wait_until_ns; /* row timers fire no earlier than this */
    bool guest_awake;           /* a processor may be writing to memory */
    Notifier poll_notifier;
    VMChangeStateEntry *vm_state;

    /* The hardware */
    Am8052Video video;
    Am8052Chip chip;

    /* Display side */
    QemuConsole *con;
    QEMUBH *push_bh;
    int64_t watched_until_ms;
    bool vram_may_differ;
    bool redraw_pixels;
    bool redraw_text;
    int text_columns;
    int text_rows;
    Am8052Frame drawn;          /* what the surface shows */
    Am8052Chip preview;         /* scratch space for am8052_preview() */

    /* Video RAM as it was for the finished frame. @video reads this. */
    uint8_t frame_vram[AM8052_VRAM_SIZE];
};

/* am8052-clock.c */
void am8052_clock_init(Am8052State *s);
void am8052_clock_exit(Am8052State *s);
void am8052_sync(Am8052State *s);
void am8052_arm_timer(Am8052State *s);

/* am8052-display.c */
void am8052_display_init(Am8052State *s);
void am8052_display_exit(Am8052State *s);
void am8052_invalidate(void *opaque);
void am8052_latch_vram(Am8052State *s);
void am8052_field_done(Am8052State *s);
void am8052_push_picture(Am8052State *s);

/* am8052-text.c */
void am8052_draw_text(Am8052State *s, const Am8052Frame *frame,
                      uint32_t *screen);

/* am8052-vmstate.c */
extern const VMStateDescription vmstate_am8052;

#endif
