/* SPDX-License-Identifier: GPL-2.0 */
/* Characters' widths as the driver counts them. The C library's may be of an older Unicode. */
#ifndef AM8052_WIDTH_H
#define AM8052_WIDTH_H

#include <stdint.h>

/* 0, 1 or 2. Controls and unassigned codes are not told apart from letters. */
int char_width(uint32_t code);

#endif
