/*
 * Am8052 board: differences between QEMU versions
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_AM8052_COMPAT_H
#define HW_DISPLAY_AM8052_COMPAT_H

#if QEMU_VERSION_MAJOR >= 8
#include "hw/pci/pci_device.h"
#else
#include "hw/pci/pci.h"
#endif

#if QEMU_VERSION_MAJOR >= 10
#include "system/cpu-timers.h"
#include "system/cpus.h"
#include "system/kvm.h"
#include "system/runstate.h"
#else
#include "sysemu/cpu-timers.h"
#include "sysemu/cpus.h"
#include "sysemu/kvm.h"
#include "sysemu/runstate.h"
#endif

#if QEMU_VERSION_MAJOR * 100 + QEMU_VERSION_MINOR >= 901
#define AM8052_RESET_ARGS Object *obj, ResetType type
#else
#define AM8052_RESET_ARGS Object *obj
#endif

#endif
