/*
 * Am8052 CRT controller: registers and list structures
 *
 * Section numbers are those of the Am8052 Technical Manual (AMD, 1986).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_AM8052_REGS_H
#define HW_DISPLAY_AM8052_REGS_H

#include "am8052-compat.h"

/* 2.3, table 1 */
enum {
    AM8052_MODE1        = 0x00,
    AM8052_MODE2        = 0x01,
    AM8052_ATTR_ENABLE  = 0x02,
    AM8052_ATTR_REDEF   = 0x03,
    AM8052_TOP_SOFT_HI  = 0x04,
    AM8052_TOP_SOFT_LO  = 0x05,
    AM8052_TOW_SOFT_HI  = 0x06,
    AM8052_TOW_SOFT_LO  = 0x07,
    AM8052_ATTR_FLAG    = 0x08,
    AM8052_TOP_HARD_HI  = 0x09,
    AM8052_TOP_HARD_LO  = 0x0a,
    AM8052_TOW_HARD_HI  = 0x0b,
    AM8052_TOW_HARD_LO  = 0x0c,
    AM8052_BURST        = 0x10,
    AM8052_VSYNC        = 0x11,
    AM8052_VACTIVE      = 0x12,
    AM8052_VTOTAL       = 0x13,
    AM8052_HSYNC        = 0x14,
    AM8052_HDRIVE       = 0x15,
    AM8052_HDELAY       = 0x16,
    AM8052_HTOTAL       = 0x17,
    AM8052_HDISPLAY     = 0x18,
    AM8052_NUM_REGS     = 0x20,
};

#define AM8052_MODE1_CLK1               0x8000
#define AM8052_MODE1_CSHIFT             0x4000
#define AM8052_MODE1_IAF                0x2000
#define AM8052_MODE1_SLIM               0x1000
#define AM8052_MODE1_LINEAR             0x0800
#define AM8052_MODE1_VB                 0x0400
FIELD(AM8052_MODE1, WAIT_STATES, 5, 2)
#define AM8052_MODE1_DH                 0x0010
FIELD(AM8052_MODE1, INTERLACE, 2, 2)
#define AM8052_MODE1_DE                 0x0001

enum {
    AM8052_INTERLACE_REPEAT_FIELD = 2,
    AM8052_INTERLACE_VIDEO = 3,
};

#define AM8052_MODE2_CUE                0x8000
FIELD(AM8052_MODE2, ATTR_CURSOR, 12, 2)
FIELD(AM8052_MODE2, XY_CURSOR, 9, 2)
#define AM8052_MODE2_CURSOR_SHAPES      0x3600
#define AM8052_MODE2_SIP                0x0100
#define AM8052_MODE2_NV                 0x0040
#define AM8052_MODE2_IUSV               0x0020
#define AM8052_MODE2_IEV                0x0010
#define AM8052_MODE2_IPV                0x0008
#define AM8052_MODE2_IUSS               0x0004
#define AM8052_MODE2_IES                0x0002
#define AM8052_MODE2_IPS                0x0001

enum {
    AM8052_CURSOR_PIN_WHOLE,
    AM8052_CURSOR_PIN_PART,
    AM8052_CURSOR_UNDERLINE,
    AM8052_CURSOR_REVERSE,
};

#define AM8052_ENABLE_ACE               0x4000
#define AM8052_ENABLE_CPE               0x2000

FIELD(AM8052_BURST, COUNT, 0, 8)
FIELD(AM8052_VSYNC, DELAY, 6, 6)
FIELD(AM8052_VSYNC, WIDTH, 0, 6)
FIELD(AM8052_HSYNC, VERTINT, 8, 8)

FIELD(AM8052_FLAG, MASK, 8, 8)
FIELD(AM8052_FLAG, VALUE, 0, 8)

/* 2.6: the attribute word. Bits 10-0 are also the pins AP10-AP0. */
#define AM8052_ATTR_LATCHED             0x8000
#define AM8052_ATTR_CURSOR              0x4000
#define AM8052_ATTR_IGNORE              0x2000
#define AM8052_ATTR_PINS                0x07ff
#define AM8052_ATTR_HIGHLIGHT           0x0040
#define AM8052_ATTR_REVERSE             0x0020
#define AM8052_ATTR_SUPERSCRIPT         0x0010
#define AM8052_ATTR_SUBSCRIPT           0x0008
#define AM8052_ATTR_SHIFTED_UNDERLINE   0x0004
#define AM8052_ATTR_UNDERLINE           0x0002
#define AM8052_ATTR_BLINK               0x0001
#define AM8052_ATTR_REDEFINABLE         0x001f

/* 2.5: the first word of a pointer also carries LNK, C or SCW. */
#define AM8052_POINTER_FLAG             0x8000
FIELD(AM8052_POINTER, SEGMENT, 8, 7)
FIELD(AM8052_POINTER, PAGE, 0, 8)

/* Main Definition Block */
enum {
    AM8052_MD_FIRST_ROW = 0,
    AM8052_MD_CURSOR = 2,
    AM8052_MD_FILL,
    AM8052_MD_CONTROL,
    AM8052_MD_VECTORS,
    AM8052_MD_HEIGHT,
    AM8052_MD_WORDS,
};

FIELD(AM8052_MD, X, 8, 8)
FIELD(AM8052_MD, Y, 0, 8)

#define AM8052_MD_FILL_FAT              0x0100
FIELD(AM8052_MD, FILL_CODE, 0, 8)

#define AM8052_MD_CHAR_BLINK_HALF       0x8000
FIELD(AM8052_MD, CHAR_BLINK_RATE, 13, 2)
#define AM8052_MD_ATTR_CURSOR_BLINK     0x1000
#define AM8052_MD_XY_CURSOR_BLINK       0x0800
#define AM8052_MD_CURSOR_BLINK_HALF     0x0400
FIELD(AM8052_MD, CURSOR_BLINK_RATE, 8, 2)
#define AM8052_MD_SCROLL_SLOW           0x0040
FIELD(AM8052_MD, SCROLL_RATE, 3, 3)    /* one less than the rate */
#define AM8052_MD_SCROLL_WINDOWS        0x0004
#define AM8052_MD_SCROLL_UP             0x0002
#define AM8052_MD_SCROLL_ENABLE         0x0001

FIELD(AM8052_MD, VERTICAL_VECTOR, 8, 8)
FIELD(AM8052_MD, SCROLL_VECTOR, 0, 8)

/* One segment of a Row Control Block */
enum {
    AM8052_SEG_COUNTS = 0,
    AM8052_SEG_CHARS = 1,
    AM8052_SEG_ATTRS = 3,
    AM8052_SEG_WORDS = 5,
};

FIELD(AM8052_SEG, HIDDEN, 8, 8)
FIELD(AM8052_SEG, VISIBLE, 0, 8)

/* Window Definition Block */
enum {
    AM8052_WD_FIRST_ROW = 0,
    AM8052_WD_NEXT = 2,
    AM8052_WD_ROWS = 4,
    AM8052_WD_COLUMNS,
    AM8052_WD_WORDS,
};

/* Of its rows, and of its columns */
FIELD(AM8052_WD, FIRST, 8, 8)
FIELD(AM8052_WD, LAST, 0, 8)

/* Row Redefinition Block: each word is three fields of five bits. */
enum {
    AM8052_RR_NORMAL,          /* TSLC, NCS, NCE */
    AM8052_RR_SUPERSCRIPT,     /* AP10-AP6, SPCS, SPCE */
    AM8052_RR_SUBSCRIPT,       /* AP4-AP0, SBCS, SBCE */
    AM8052_RR_CURSOR,          /* CURS, CURE */
    AM8052_RR_UNDERLINE,       /* DR, UND, SUND */
    AM8052_RR_WORDS,
};

FIELD(AM8052_RR, HIGH, 10, 5)
FIELD(AM8052_RR, START, 5, 5)
FIELD(AM8052_RR, END, 0, 5)
#define AM8052_RR_DOUBLE                0x8000
#define AM8052_RR_DOUBLE_BOTTOM         0x4000

#endif
