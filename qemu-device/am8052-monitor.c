/*
 * Am8052 board: telling the guest the size of the host's display
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "trace.h"

#include "am8052-pci.h"

/* Dragging a window's edge gives many sizes. The guest gets one that lasts. */
#define SETTLE_MS           100

/* This also keeps the register from being all ones, like one that is absent. */
#define MAX_DISPLAY_DOTS    16384

void am8052_update_irq(Am8052State *s)
{
    bool level = am8052_is_interrupting(&s->chip) ||
                 (s->monitor.status & AM8052_MONITOR_CHANGED);

    trace_am8052_irq(s, level);
    pci_set_irq(PCI_DEVICE(s), level);
}

static void am8052_monitor_settled(void *opaque)
{
    Am8052State *s = opaque;

    if (!s->host_size || s->host_size == s->monitor.size) {
        return;
    }
    s->monitor.size = s->host_size;
    if (s->monitor.status & AM8052_MONITOR_ENABLE) {
        s->monitor.status |= AM8052_MONITOR_CHANGED;
        am8052_update_irq(s);
    }
}

void am8052_ui_info(void *opaque, uint32_t head, QemuUIInfo *info)
{
    Am8052State *s = opaque;

    trace_am8052_ui_info(s, info->width, info->height);
    if (!info->width || !info->height) {
        return;
    }
    s->host_size = MIN(info->height, MAX_DISPLAY_DOTS) << 16 |
                   MIN(info->width, MAX_DISPLAY_DOTS);
    timer_mod(&s->settle_timer,
              qemu_clock_get_ms(QEMU_CLOCK_VIRTUAL) + SETTLE_MS);
}

void am8052_monitor_write_status(Am8052State *s, uint32_t value)
{
    bool changed = s->monitor.status & ~value & AM8052_MONITOR_CHANGED;

    s->monitor.status = value & AM8052_MONITOR_ENABLE;
    if (s->monitor.status && changed) {
        s->monitor.status |= AM8052_MONITOR_CHANGED;
    }
    am8052_update_irq(s);
}

bool am8052_monitor_valid(const Am8052Monitor *m)
{
    return am8052_zoom_valid(m->zoom) &&
           (!m->status || (m->status & ~AM8052_MONITOR_CHANGED) ==
                          AM8052_MONITOR_ENABLE);
}

/* This host's display may have another size. The guest hears when it runs. */
void am8052_monitor_load(Am8052State *s, const Am8052Monitor *saved)
{
    s->monitor = *saved;
    s->frame_zoom = saved->zoom;
    timer_mod(&s->settle_timer, 0);
}

void am8052_monitor_reset(Am8052State *s)
{
    s->monitor = (Am8052Monitor) {
        .size = s->host_size,
        .zoom = AM8052_NO_ZOOM,
    };
    s->frame_zoom = AM8052_NO_ZOOM;
}

/* On the virtual clock, so that a stopped machine's state stays as it is */
void am8052_monitor_init(Am8052State *s)
{
    timer_init_ms(&s->settle_timer, QEMU_CLOCK_VIRTUAL, am8052_monitor_settled,
                  s);
    am8052_monitor_reset(s);
}

void am8052_monitor_exit(Am8052State *s)
{
    timer_del(&s->settle_timer);
    s->monitor.status = 0;
}
