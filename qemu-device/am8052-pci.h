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

/* The unit in which the guest's writes to the board's memories are followed */
#define AM8052_PAGE_SIZE    4096

/* A memory on the board. Frames are drawn from a copy of it. */
typedef struct Am8052Ram {
    MemoryRegion region;
    uint8_t *copy;
    long pages;
    unsigned long *written;     /* pages that may differ from the copy */
    unsigned long *undrawn;     /* pages of the copy that have changed */
    bool reading_log;
} Am8052Ram;

typedef struct Am8052Memories {
    Am8052Ram vram;
    Am8052Ram pixels;
} Am8052Memories;

#define AM8052_MONITOR_ENABLE   0x1
#define AM8052_MONITOR_CHANGED  0x2
#define AM8052_NO_ZOOM          2

/* The registers that are about the host's display */
typedef struct Am8052Monitor {
    uint32_t size;
    uint32_t status;
    uint32_t zoom;              /* in halves */
} Am8052Monitor;

typedef struct Am8052Record {
    uint32_t frame;
    Am8052Event event;          /* unused for a mistake */
    char text[AM8052_MESSAGE_SIZE];
} Am8052Record;

#define AM8052_EVENTS_KEPT      128
#define AM8052_MISTAKES_KEPT    8

typedef enum Am8052StopAt {
    AM8052_STOP_AT_NONE,
    AM8052_STOP_AT_FRAME,
    AM8052_STOP_AT_INTERRUPT,
} Am8052StopAt;

/* All of it is under the big QEMU lock. */
struct Am8052State {
    PCIDevice parent_obj;

    /* Bus side */
    MemoryRegion registers;
    MemoryRegion chip_ports;
    MemoryRegion board_registers;
    Am8052Memories first;
    Am8052Memories second;
    Am8052Memories *in_use;     /* the pair that the picture is made from */
    uint64_t window_base;
    uint32_t window_size;

    /* Time */
    QEMUTimer timer;
    QEMUTimer latch_timer;      /* on the real clock; see am8052-clock.c */
    int64_t deadline_ns;        /* what the timer was last set to */
    int64_t rows_wait_until_ns; /* row timers fire no earlier than this */
    int64_t accessed_ns;        /* when the guest last touched a register */
    VMChangeStateEntry *vm_state;

    /* The hardware */
    Am8052Video video;
    Am8052Chip chip;
    Am8052Monitor monitor;

    /* Display side */
    QemuConsole *con;
    uint32_t host_size;         /* what a display last said, or 0 */
    QEMUTimer settle_timer;     /* then passes that on to the guest */
    QEMUTimer push_timer;
    int64_t watched_until_ms;
    int64_t changing_until_ms;  /* the memories have been written lately */
    bool frame_latched;         /* their copies are those of the shown frame */
    bool redraw_pixels;
    bool redraw_text;
    int text_columns;
    int text_rows;
    Am8052Frame drawn;          /* what the surface shows */
    int frame_zoom;             /* the zoom when the shown frame ended */
    int drawn_zoom;
    uint32_t *unzoomed;         /* the picture, if the surface enlarges it */
    Am8052Chip preview;         /* scratch space for am8052_preview() */

    /* For whoever inspects the board. The guest sees none of it. */
    Am8052Record events[AM8052_EVENTS_KEPT];    /* a ring */
    uint64_t event_count;
    Am8052Record mistakes[AM8052_MISTAKES_KEPT];    /* the latest first */
    Am8052StopAt stop_at;
};

/* am8052-cells.c */
char *am8052_get_screen_text(Object *object, Error **errp);

/* am8052-clock.c */
void am8052_clock_init(Am8052State *s);
void am8052_clock_exit(Am8052State *s);
void am8052_sync(Am8052State *s);
void am8052_arm_timer(Am8052State *s);

/* am8052-display.c */
void am8052_display_init(Am8052State *s);
void am8052_display_exit(Am8052State *s);
void am8052_invalidate(void *opaque);
bool am8052_display_is_waiting(Am8052State *s);
void am8052_latch_memories(Am8052State *s);
const Am8052Frame *am8052_picture(Am8052State *s);
void am8052_field_done(Am8052State *s);
void am8052_push_picture(Am8052State *s);

/* am8052-inspect.c */
void am8052_inspect_class_init(ObjectClass *klass);
void am8052_inspect_reset(Am8052State *s);
void am8052_record_event(void *opaque, Am8052Event event, const char *message);
void am8052_record_mistake(void *opaque, const char *message);
void am8052_reached(Am8052State *s, Am8052StopAt point);

/* am8052-monitor.c */
void am8052_monitor_init(Am8052State *s);
void am8052_monitor_exit(Am8052State *s);
void am8052_monitor_reset(Am8052State *s);
bool am8052_monitor_valid(const Am8052Monitor *m);
void am8052_monitor_load(Am8052State *s, const Am8052Monitor *saved);
void am8052_monitor_write_status(Am8052State *s, uint32_t value);
void am8052_ui_info(void *opaque, uint32_t head, QemuUIInfo *info);
void am8052_update_irq(Am8052State *s);

/* am8052-ram.c */
bool am8052_memories_init(Am8052State *s, Error **errp);
void am8052_memories_exit(Am8052State *s);
void am8052_memories_finalize(Am8052State *s);
void am8052_memories_set_written(Am8052State *s);
void am8052_use_memories(Am8052State *s, bool second, bool pixel_memory_on);
bool am8052_read_dirty_logs(Am8052State *s);
bool am8052_ram_is_written(const Am8052Ram *ram);
bool am8052_ram_latch(Am8052Ram *ram);
bool am8052_ram_is_undrawn(const Am8052Ram *ram, Am8052Span span);
void am8052_ram_set_drawn(Am8052Ram *ram);

/* am8052-text.c */
Am8052Ink am8052_steady_ink(const Am8052State *s, const Am8052Band *band,
                            int cell);
bool am8052_band_is_text_row(const Am8052Band *band);
void am8052_draw_text(Am8052State *s, const Am8052Frame *frame,
                      uint32_t *screen);

/* am8052-vmstate.c */
extern const VMStateDescription vmstate_am8052;

/* am8052-zoom.c */
bool am8052_zoom_valid(uint32_t zoom);
void am8052_zoom_lines(DisplaySurface *surface, const uint32_t *picture,
                       int width, int first, int end, int zoom);

#endif
