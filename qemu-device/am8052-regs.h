/*
 * Am8052 CRT controller: registers and list structures
 *
 * Section numbers are those of the Am8052 Technical Manual (AMD, 1986).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_AM8052_REGS_H
#define HW_DISPLAY_AM8052_REGS_H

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

#define MODE1_CLK1              0x8000
#define MODE1_CSHIFT            0x4000
#define MODE1_IAF               0x2000
#define MODE1_SLIM              0x1000
#define MODE1_LINEAR            0x0800
#define MODE1_VB                0x0400
#define MODE1_WAIT_STATES(m)    (((m) >> 5) & 3)
#define MODE1_DH                0x0010
#define MODE1_INTERLACE(m)      (((m) >> 2) & 3)
#define MODE1_DE                0x0001

enum {
    INTERLACE_REPEAT_FIELD = 2,
    INTERLACE_VIDEO = 3,
};

#define MODE2_CUE               0x8000
#define MODE2_ATTR_CURSOR(m)    (((m) >> 12) & 3)
#define MODE2_XY_CURSOR(m)      (((m) >> 9) & 3)
#define MODE2_CURSOR_SHAPES     0x3600
#define MODE2_SIP               0x0100
#define MODE2_NV                0x0040
#define MODE2_IUSV              0x0020
#define MODE2_IEV               0x0010
#define MODE2_IPV               0x0008
#define MODE2_IUSS              0x0004
#define MODE2_IES               0x0002
#define MODE2_IPS               0x0001

enum {
    CURSOR_PIN_WHOLE,
    CURSOR_PIN_PART,
    CURSOR_UNDERLINE,
    CURSOR_REVERSE,
};

#define ENABLE_ACE              0x4000
#define ENABLE_CPE              0x2000

#define BURST_COUNT(r)          ((r) & 0xff)
#define VSYNC_DELAY(r)          (((r) >> 6) & 0x3f)
#define VSYNC_WIDTH(r)          ((r) & 0x3f)
#define HSYNC_VERTINT(r)        ((r) >> 8)

/* 2.6: the attribute word. Bits 10-0 are also the pins AP10-AP0. */
#define ATTR_LATCHED            0x8000
#define ATTR_CURSOR             0x4000
#define ATTR_IGNORE             0x2000
#define ATTR_PINS               0x07ff
#define ATTR_HIGHLIGHT          0x0040
#define ATTR_REVERSE            0x0020
#define ATTR_SUPERSCRIPT        0x0010
#define ATTR_SUBSCRIPT          0x0008
#define ATTR_SHIFTED_UNDERLINE  0x0004
#define ATTR_UNDERLINE          0x0002
#define ATTR_BLINK              0x0001
#define ATTR_REDEFINABLE        0x001f

/* 2.5: the first word of a pointer also carries LNK, C or SCW. */
#define POINTER_FLAG            0x8000

/* Main Definition Block */
enum {
    MD_FIRST_ROW = 0,
    MD_CURSOR = 2,
    MD_FILL,
    MD_CONTROL,
    MD_VECTORS,
    MD_HEIGHT,
    MD_WORDS,
};

#define MD_FILL_FAT             0x0100
#define MD_CHAR_BLINK_HALF      0x8000
#define MD_CHAR_BLINK_RATE(w)   (((w) >> 13) & 3)
#define MD_ATTR_CURSOR_BLINK    0x1000
#define MD_XY_CURSOR_BLINK      0x0800
#define MD_CURSOR_BLINK_HALF    0x0400
#define MD_CURSOR_BLINK_RATE(w) (((w) >> 8) & 3)
#define MD_SCROLL_SLOW          0x0040
#define MD_SCROLL_RATE(w)       ((((w) >> 3) & 7) + 1)
#define MD_SCROLL_WINDOWS       0x0004
#define MD_SCROLL_UP            0x0002
#define MD_SCROLL_ENABLE        0x0001

/* One segment of a Row Control Block */
enum {
    SEG_COUNTS = 0,
    SEG_CHARS = 1,
    SEG_ATTRS = 3,
    SEG_WORDS = 5,
};

/* Window Definition Block */
enum {
    WD_FIRST_ROW = 0,
    WD_NEXT = 2,
    WD_ROWS = 4,
    WD_COLUMNS,
    WD_WORDS,
};

/* Row Redefinition Block: each word is three fields of five bits. */
enum {
    RR_NORMAL,          /* TSLC, NCS, NCE */
    RR_SUPERSCRIPT,     /* AP10-AP6, SPCS, SPCE */
    RR_SUBSCRIPT,       /* AP4-AP0, SBCS, SBCE */
    RR_CURSOR,          /* CURS, CURE */
    RR_UNDERLINE,       /* DR, UND, SUND */
    RR_WORDS,
};

#define RR_HIGH(w)              (((w) >> 10) & 0x1f)
#define RR_START(w)             (((w) >> 5) & 0x1f)
#define RR_END(w)               ((w) & 0x1f)
#define RR_DOUBLE               0x8000
#define RR_DOUBLE_BOTTOM        0x4000

#define HIGH_BYTE(w)            ((w) >> 8)
#define LOW_BYTE(w)             ((w) & 0xff)

#endif
