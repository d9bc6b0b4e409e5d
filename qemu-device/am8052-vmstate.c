/*
 * Am8052 board: snapshots and migration
 *
 * The rows already read in this field travel too: memory may have changed
 * since. Video RAM and pixel memory go with the rest of RAM.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/error-report.h"
#include "migration/vmstate.h"

#include "am8052-pci.h"

static const VMStateDescription vmstate_band = {
    .name = "am8052/band",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT16(top, Am8052Band),
        VMSTATE_UINT8(lines, Am8052Band),
        VMSTATE_UINT8(row_height, Am8052Band),
        VMSTATE_UINT8_ARRAY(first_line, Am8052Band, AM8052_LAYERS),
        VMSTATE_UINT8(window_start, Am8052Band),
        VMSTATE_UINT8(window_end, Am8052Band),
        VMSTATE_UINT8(cursor_x, Am8052Band),
        VMSTATE_UINT8(flags, Am8052Band),
        VMSTATE_UINT16(cursor_shapes, Am8052Band),
        VMSTATE_UINT16(port_enable, Am8052Band),
        VMSTATE_UINT16(redefined, Am8052Band),
        VMSTATE_UINT16_2DARRAY(format, Am8052Band, AM8052_LAYERS,
                               AM8052_RR_WORDS),
        VMSTATE_UINT8_ARRAY(cells.code, Am8052Band, AM8052_ROW_CELLS),
        VMSTATE_UINT16_ARRAY(cells.attr, Am8052Band, AM8052_ROW_CELLS),
        VMSTATE_END_OF_LIST()
    },
};

static bool band_count_valid(void *opaque, int version_id)
{
    const Am8052Frame *frame = opaque;

    return frame->band_count <= AM8052_MAX_HEIGHT;
}

static const VMStateDescription vmstate_frame = {
    .name = "am8052/frame",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT16(geometry.width, Am8052Frame),
        VMSTATE_UINT16(geometry.lines, Am8052Frame),
        VMSTATE_UINT8(geometry.line_repeat, Am8052Frame),
        VMSTATE_UINT8(geometry.cell_width, Am8052Frame),
        VMSTATE_UINT32(band_count, Am8052Frame),
        VMSTATE_VALIDATE("band count", band_count_valid),
        VMSTATE_STRUCT_VARRAY_UINT32(band, Am8052Frame, band_count, 1,
                                     vmstate_band, Am8052Band),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_top_pointer = {
    .name = "am8052/top-pointer",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT16_ARRAY(soft, Am8052TopPointer, 2),
        VMSTATE_UINT16_ARRAY(hard, Am8052TopPointer, 2),
        VMSTATE_BOOL(armed, Am8052TopPointer),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_list = {
    .name = "am8052/list",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(next_row, Am8052List),
        VMSTATE_UINT32(format_addr, Am8052List),
        VMSTATE_UINT8(format_reloads, Am8052List),
        VMSTATE_UINT16_ARRAY(format, Am8052List, AM8052_RR_WORDS),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_loader = {
    .name = "am8052/loader",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_BOOL(running, Am8052Loader),
        VMSTATE_UINT16(row, Am8052Loader),
        VMSTATE_INT16_ARRAY(top, Am8052Loader, 3),
        VMSTATE_UINT32(budget, Am8052Loader),
        VMSTATE_UINT32(ticks, Am8052Loader),
        VMSTATE_UINT16(page, Am8052Loader),
        VMSTATE_UINT16_ARRAY(main, Am8052Loader, AM8052_MD_WORDS),
        VMSTATE_STRUCT_ARRAY(list, Am8052Loader, AM8052_LAYERS, 1,
                             vmstate_list, Am8052List),
        VMSTATE_BOOL(has_window, Am8052Loader),
        VMSTATE_UINT32(window_addr, Am8052Loader),
        VMSTATE_UINT16_ARRAY(window, Am8052Loader, AM8052_WD_WORDS),
        VMSTATE_UINT8_ARRAY(window_cells.code, Am8052Loader, AM8052_ROW_CELLS),
        VMSTATE_UINT16_ARRAY(window_cells.attr, Am8052Loader, AM8052_ROW_CELLS),
        VMSTATE_UINT16(default_attr, Am8052Loader),
        VMSTATE_BOOL(has_pending_attr, Am8052Loader),
        VMSTATE_UINT16(pending_attr, Am8052Loader),
        VMSTATE_END_OF_LIST()
    },
};

static const VMStateDescription vmstate_chip = {
    .name = "am8052/chip",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(clocks.dot_khz, Am8052Chip),
        VMSTATE_UINT32(clocks.clk1_dots, Am8052Chip),
        VMSTATE_UINT32(clocks.clk2_dots, Am8052Chip),
        VMSTATE_UINT8(pointer, Am8052Chip),
        VMSTATE_UINT16_ARRAY(reg, Am8052Chip, AM8052_NUM_REGS),
        VMSTATE_STRUCT_ARRAY(top, Am8052Chip, AM8052_LAYERS, 1,
                             vmstate_top_pointer, Am8052TopPointer),

        VMSTATE_INT64(now_ns, Am8052Chip),
        VMSTATE_BOOL(raster.running, Am8052Chip),
        VMSTATE_BOOL(raster.in_blank, Am8052Chip),
        VMSTATE_BOOL(raster.odd_field, Am8052Chip),
        VMSTATE_UINT8(raster.interlace, Am8052Chip),
        VMSTATE_INT64(raster.start_ns, Am8052Chip),
        VMSTATE_INT64(raster.active_ns, Am8052Chip),
        VMSTATE_INT64(raster.blank_ns, Am8052Chip),
        VMSTATE_INT64(raster.period_ns, Am8052Chip),

        VMSTATE_BOOL(scroll.active, Am8052Chip),
        VMSTATE_BOOL(scroll.up, Am8052Chip),
        VMSTATE_BOOL(scroll.windows, Am8052Chip),
        VMSTATE_BOOL(scroll.awaiting_row, Am8052Chip),
        VMSTATE_UINT8(scroll.offset, Am8052Chip),
        VMSTATE_UINT8(scroll.frames_waited, Am8052Chip),

        VMSTATE_STRUCT(loader, Am8052Chip, 1, vmstate_loader, Am8052Loader),
        VMSTATE_UINT32(frames, Am8052Chip),
        VMSTATE_UINT32(frame_ticks, Am8052Chip),
        VMSTATE_UINT8(shown, Am8052Chip),
        VMSTATE_STRUCT_ARRAY(frame, Am8052Chip, 2, 1, vmstate_frame,
                             Am8052Frame),
        VMSTATE_END_OF_LIST()
    },
};

/*
 * The stream is loaded into a copy. A bad or short one must leave nothing
 * behind, because the display goes on drawing after a failed loadvm.
 */
typedef struct Am8052Saved {
    Am8052State *parent;
    uint64_t window_base;
    uint32_t window_size;
    uint32_t blank_delay;
    bool pixel_memory_on;
    bool second_memories;
    Am8052Monitor monitor;
    Am8052Chip chip;
} Am8052Saved;

static int am8052_saved_pre_save(void *opaque)
{
    Am8052Saved *saved = opaque;
    const Am8052State *s = saved->parent;

    saved->window_base = s->window_base;
    saved->window_size = s->window_size;
    saved->blank_delay = s->video.blank_delay;
    saved->pixel_memory_on = s->video.pixel_memory;
    saved->second_memories = s->in_use == &s->second;
    saved->monitor = s->monitor;
    saved->chip = s->chip;
    return 0;
}

static int am8052_saved_pre_load(void *opaque)
{
    Am8052Saved *saved = opaque;

    saved->pixel_memory_on = false;
    saved->second_memories = false;
    saved->monitor = (Am8052Monitor) { .zoom = AM8052_NO_ZOOM };
    /* RAM is loaded by now, and the dirty log does not tell of that. */
    am8052_memories_set_written(saved->parent);
    return 0;
}

static int am8052_saved_post_load(void *opaque, int version_id)
{
    Am8052Saved *saved = opaque;
    Am8052State *s = saved->parent;

    if (saved->blank_delay > AM8052_MAX_BLANK_DELAY ||
        !am8052_monitor_valid(&saved->monitor) ||
        !am8052_state_valid(&saved->chip)) {
        error_report("am8052: the saved state is not one that the chip "
                     "can be in");
        return -EINVAL;
    }
    s->window_base = saved->window_base;
    s->window_size = saved->window_size;
    s->video.blank_delay = saved->blank_delay;
    am8052_use_memories(s, saved->second_memories, saved->pixel_memory_on);
    am8052_init(&saved->chip, s->chip.ops, s);
    s->chip = saved->chip;
    am8052_monitor_load(s, &saved->monitor);

    am8052_inspect_reset(s);
    am8052_latch_memories(s);
    am8052_invalidate(s);
    am8052_arm_timer(s);
    return 0;
}

static bool pixel_memory_needed(void *opaque)
{
    const Am8052Saved *saved = opaque;

    return saved->pixel_memory_on;
}

static const VMStateDescription vmstate_pixel_memory = {
    .name = "am8052/board/pixel-memory",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = pixel_memory_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_BOOL(pixel_memory_on, Am8052Saved),
        VMSTATE_END_OF_LIST()
    },
};

static bool second_memories_needed(void *opaque)
{
    const Am8052Saved *saved = opaque;

    return saved->second_memories;
}

static const VMStateDescription vmstate_second_memories = {
    .name = "am8052/board/second-memories",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = second_memories_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_BOOL(second_memories, Am8052Saved),
        VMSTATE_END_OF_LIST()
    },
};

static bool monitor_needed(void *opaque)
{
    const Am8052Saved *saved = opaque;

    return saved->monitor.status || saved->monitor.zoom != AM8052_NO_ZOOM;
}

static const VMStateDescription vmstate_monitor = {
    .name = "am8052/board/monitor",
    .version_id = 1,
    .minimum_version_id = 1,
    .needed = monitor_needed,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT32(monitor.size, Am8052Saved),
        VMSTATE_UINT32(monitor.status, Am8052Saved),
        VMSTATE_UINT32(monitor.zoom, Am8052Saved),
        VMSTATE_END_OF_LIST()
    },
};

/* VMSTATE_WITH_TMP has no version of its own: put new state in subsections. */
static const VMStateDescription vmstate_saved = {
    .name = "am8052/board",
    .pre_save = am8052_saved_pre_save,
    .pre_load = am8052_saved_pre_load,
    .post_load = am8052_saved_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT64(window_base, Am8052Saved),
        VMSTATE_UINT32(window_size, Am8052Saved),
        VMSTATE_UINT32(blank_delay, Am8052Saved),
        VMSTATE_STRUCT(chip, Am8052Saved, 0, vmstate_chip, Am8052Chip),
        VMSTATE_END_OF_LIST()
    },
    .subsections = (const VMStateDescription * []) {
        &vmstate_pixel_memory,
        &vmstate_second_memories,
        &vmstate_monitor,
        NULL
    },
};

const VMStateDescription vmstate_am8052 = {
    .name = TYPE_AM8052,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_PCI_DEVICE(parent_obj, Am8052State),
        VMSTATE_WITH_TMP(Am8052State, Am8052Saved, vmstate_saved),
        VMSTATE_END_OF_LIST()
    },
};
