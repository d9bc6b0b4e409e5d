/*
 * Am8052 board: differences between QEMU versions
 *
 * The device is written for the newest QEMU. This maps the names that it uses
 * to those of older versions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_AM8052_COMPAT_H
#define HW_DISPLAY_AM8052_COMPAT_H

#define AM8052_QEMU (QEMU_VERSION_MAJOR * 100 + QEMU_VERSION_MINOR)

#if AM8052_QEMU >= 1100
#include "hw/core/registerfields.h"
#else
#include "hw/registerfields.h"
#endif
#if AM8052_QEMU >= 800
#include "hw/pci/pci_device.h"
#else
#include "hw/pci/pci.h"
#endif
#if AM8052_QEMU >= 1001
#include "exec/icount.h"
#include "system/ioport.h"
#else
#include "exec/ioport.h"
#endif
#if AM8052_QEMU >= 1000
#include "system/cpu-timers.h"
#include "system/qtest.h"
#include "system/runstate.h"
#else
#include "sysemu/cpu-timers.h"
#include "sysemu/qtest.h"
#include "sysemu/runstate.h"
#endif

#if AM8052_QEMU < 1101
#define qemu_console_update             dpy_gfx_update
#define qemu_console_text_resize        dpy_text_resize
#define qemu_console_text_set_cursor    dpy_text_cursor
#define qemu_console_text_update        dpy_text_update
#define qemu_graphic_console_close      graphic_console_close
#define qemu_graphic_console_create     graphic_console_init
#define AM8052_DEFINE_GFX_UPDATE(name, update) \
    static void name(void *opaque) { update(opaque); }
#else
#define AM8052_DEFINE_GFX_UPDATE(name, update) \
    static bool name(void *opaque) { update(opaque); return true; }
#endif

/* These rewrite a callback's definition to have the older parameters. */
#if AM8052_QEMU < 1001
#define am8052_class_init(klass, data)  am8052_class_init(klass, void *unused)
#endif
#if AM8052_QEMU < 901
#define am8052_reset_hold(obj, type)    am8052_reset_hold(obj)
#endif

#endif
