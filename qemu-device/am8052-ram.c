/*
 * Am8052 board: video RAM and pixel memory
 *
 * The guest writes to them directly. QEMU's dirty log says which pages it has
 * written, and only those go into the copy that frames are drawn from.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitmap.h"
#include "qapi/error.h"
#include "migration/vmstate.h"

#include "am8052-pci.h"

static bool am8052_ram_init(Am8052State *s, Am8052Ram *ram, const char *name,
                            size_t size, Error **errp)
{
    ERRP_GUARD();

    memory_region_init_ram(&ram->region, OBJECT(s), name, size, errp);
    if (*errp) {
        return false;
    }
    memory_region_set_log(&ram->region, true, DIRTY_MEMORY_VGA);
    /* Both start as zeros, and the host pays for no page until it is used. */
    memory_region_reset_dirty(&ram->region, 0, size, DIRTY_MEMORY_VGA);
    ram->copy = g_malloc0(size);
    ram->pages = size / AM8052_PAGE_SIZE;
    ram->written = bitmap_new(ram->pages);
    ram->undrawn = bitmap_new(ram->pages);
    return true;
}

/* Calls @action for each memory that has been made. */
static void am8052_for_each_ram(Am8052State *s, void (*action)(Am8052Ram *))
{
    Am8052Ram *rams[] = {
        &s->first.vram, &s->first.pixels, &s->second.vram, &s->second.pixels,
    };

    for (size_t i = 0; i < ARRAY_SIZE(rams) && rams[i]->copy; i++) {
        action(rams[i]);
    }
}

bool am8052_memories_init(Am8052State *s, Error **errp)
{
    if (!am8052_ram_init(s, &s->first.vram, "am8052.vram",
                         AM8052_VRAM_SIZE, errp) ||
        !am8052_ram_init(s, &s->first.pixels, "am8052.pixels",
                         AM8052_PIXEL_MEMORY_SIZE, errp) ||
        !am8052_ram_init(s, &s->second.vram, "am8052.second-vram",
                         AM8052_VRAM_SIZE, errp) ||
        !am8052_ram_init(s, &s->second.pixels, "am8052.second-pixels",
                         AM8052_SECOND_PIXEL_MEMORY_SIZE, errp)) {
        am8052_memories_exit(s);
        return false;
    }
    am8052_use_memories(s, false, false);
    return true;
}

static void am8052_ram_unregister(Am8052Ram *ram)
{
    vmstate_unregister_ram(&ram->region,
                           DEVICE(memory_region_owner(&ram->region)));
}

void am8052_memories_exit(Am8052State *s)
{
    am8052_for_each_ram(s, am8052_ram_unregister);
}

static void am8052_ram_free(Am8052Ram *ram)
{
    g_free(ram->copy);
    g_free(ram->written);
    g_free(ram->undrawn);
}

void am8052_memories_finalize(Am8052State *s)
{
    am8052_for_each_ram(s, am8052_ram_free);
}

static void am8052_ram_set_written(Am8052Ram *ram)
{
    bitmap_fill(ram->written, ram->pages);
}

void am8052_memories_set_written(Am8052State *s)
{
    am8052_for_each_ram(s, am8052_ram_set_written);
}

/*
 * The dirty log of a memory that is not in use is left unread, so its copy
 * catches up when a picture is next made from it.
 */
void am8052_use_memories(Am8052State *s, bool second, bool pixel_memory_on)
{
    Am8052Memories *m = second ? &s->second : &s->first;

    s->frame_latched &= m == s->in_use;
    s->in_use = m;
    s->video.vram = m->vram.copy;
    s->video.pixel_memory = pixel_memory_on ? m->pixels.copy : NULL;
    s->video.pixel_memory_size = memory_region_size(&m->pixels.region);
}

bool am8052_ram_is_written(const Am8052Ram *ram)
{
    return !bitmap_empty(ram->written, ram->pages);
}

static void am8052_ram_read_log(Am8052Ram *ram)
{
    MemoryRegion *region = &ram->region;
    hwaddr size = memory_region_size(region);
    g_autofree DirtyBitmapSnapshot *log = NULL;

    /*
     * With icount, a processor's thread can get here while the main loop waits
     * below. The main loop has then taken dirty bits that this call would miss,
     * so count every page as written.
     */
    if (ram->reading_log) {
        am8052_ram_set_written(ram);
        return;
    }
    ram->reading_log = true;
    log = memory_region_snapshot_and_clear_dirty(region, 0, size,
                                                 DIRTY_MEMORY_VGA);
    ram->reading_log = false;

    if (!memory_region_snapshot_get_dirty(region, log, 0, size)) {
        return;
    }
    for (long page = 0; page < ram->pages; page++) {
        if (memory_region_snapshot_get_dirty(region, log,
                                             page * AM8052_PAGE_SIZE,
                                             AM8052_PAGE_SIZE)) {
            set_bit(page, ram->written);
        }
    }
}

/*
 * Under TCG, the main loop releases the big QEMU lock here and waits for each
 * processor. So never call this in an access to a register, and expect the
 * guest to do anything meanwhile. If it ejects the board, this returns false,
 * and @s may have been freed.
 */
bool am8052_read_dirty_logs(Am8052State *s)
{
    bool plugged;

    object_ref(OBJECT(s));
    am8052_ram_read_log(&s->in_use->vram);
    if (s->video.pixel_memory) {
        am8052_ram_read_log(&s->in_use->pixels);
    }
    plugged = DEVICE(s)->realized;
    object_unref(OBJECT(s));
    return plugged;
}

/* Copies the pages that were written. Returns whether any had changed. */
bool am8052_ram_latch(Am8052Ram *ram)
{
    const uint8_t *guest = memory_region_get_ram_ptr(&ram->region);
    bool changed = false;

    for (long page = find_first_bit(ram->written, ram->pages);
         page < ram->pages;
         page = find_next_bit(ram->written, ram->pages, page + 1)) {
        size_t offset = page * AM8052_PAGE_SIZE;

        /* After a snapshot all pages count as written, though few differ. */
        if (memcmp(ram->copy + offset, guest + offset, AM8052_PAGE_SIZE)) {
            memcpy(ram->copy + offset, guest + offset, AM8052_PAGE_SIZE);
            set_bit(page, ram->undrawn);
            changed = true;
        }
    }
    bitmap_zero(ram->written, ram->pages);
    return changed;
}

bool am8052_ram_is_undrawn(const Am8052Ram *ram, Am8052Span span)
{
    unsigned long end = DIV_ROUND_UP(span.end, AM8052_PAGE_SIZE);

    return span.start < span.end &&
           find_next_bit(ram->undrawn, end,
                         span.start / AM8052_PAGE_SIZE) < end;
}

void am8052_ram_set_drawn(Am8052Ram *ram)
{
    bitmap_zero(ram->undrawn, ram->pages);
}
