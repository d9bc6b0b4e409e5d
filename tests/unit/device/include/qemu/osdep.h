/*
 * What the chip uses of QEMU, so that it builds for tests and fuzzers
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HOST_QEMU_OSDEP_H
#define HOST_QEMU_OSDEP_H

#include <glib.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Of all that am8052-compat.h includes, the chip needs only register fields. */
#define HW_DISPLAY_AM8052_COMPAT_H

#define FIELD(reg, name, shift, bits) \
    enum { reg##_##name##_AT = (shift), reg##_##name##_BITS = (bits) };
#define FIELD_EX16(word, reg, name) \
    ((uint16_t)(word) >> reg##_##name##_AT & ((1 << reg##_##name##_BITS) - 1))

#endif
