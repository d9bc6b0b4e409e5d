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
    QEMUTimer *timer;
    uint64_t window_base;
    uint32_t window_size;

    /* The hardware */
    Am8052Video video;
    Am8052Chip chip;

    /* Display side */
    QemuConsole *con;
    bool redraw_pixels;
    bool redraw_text;
    int text_columns;
    int text_rows;
    Am8052Frame drawn;      /* what the surface shows */
};

/* am8052-pci.c */
void am8052_arm_timer(Am8052State *s);

/* am8052-display.c */
extern const GraphicHwOps am8052_display_ops;
void am8052_invalidate(void *opaque);

/* am8052-text.c */
void am8052_text_update(void *opaque, console_ch_t *screen);

/* am8052-vmstate.c */
extern const VMStateDescription vmstate_am8052;

#endif
