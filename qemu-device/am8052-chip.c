/*
 * Am8052 CRT controller: registers (2.3) and interrupts (2.7)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-internal.h"

/* What the CPU reads when nothing drives the bus */
#define FLOATING_BUS 0xffff

/* The writable bits. The pointer registers are kept in Am8052Chip.top. */
static const uint16_t register_mask[AM8052_NUM_REGS] = {
    [AM8052_MODE1]       = 0xffff,
    [AM8052_MODE2]       = 0xffff & ~AM8052_MODE2_SIP,
    [AM8052_ATTR_ENABLE] = AM8052_ENABLE_ACE | AM8052_ENABLE_CPE |
                           AM8052_ATTR_PINS,
    [AM8052_ATTR_REDEF]  = AM8052_ATTR_REDEFINABLE,
    [AM8052_ATTR_FLAG]   = 0xffff,
    [AM8052_BURST]       = 0xffff,
    [AM8052_VSYNC]       = 0x0fff,
    [AM8052_VACTIVE]     = 0x0fff,
    [AM8052_VTOTAL]      = 0x0fff,
    [AM8052_HSYNC]       = 0xffff,
    [AM8052_HDRIVE]      = 0x01ff,
    [AM8052_HDELAY]      = 0x01ff,
    [AM8052_HTOTAL]      = 0x03ff,
    [AM8052_HDISPLAY]    = 0x03ff,
};

typedef struct PointerRegister {
    Am8052LayerId layer;
    bool hard;
    bool low;
} PointerRegister;

void am8052_error(const Am8052Chip *c, const char *fmt, ...)
{
    char message[AM8052_MESSAGE_SIZE];
    va_list args;

    va_start(args, fmt);
    vsnprintf(message, sizeof(message), fmt, args);
    va_end(args);
    c->ops->guest_error(c->opaque, message);
}

const char *am8052_event_name(Am8052Event event)
{
    static const char *const name[] = {
        [AM8052_EVENT_INTERRUPT]    = "interrupt",
        [AM8052_EVENT_ACKNOWLEDGE]  = "acknowledge",
        [AM8052_EVENT_HARD_POINTER] = "hard_pointer",
        [AM8052_EVENT_SOFT_POINTER] = "soft_pointer",
        [AM8052_EVENT_RELINK]       = "relink",
        [AM8052_EVENT_SCROLL]       = "scroll",
    };

    return name[event];
}

void am8052_event(const Am8052Chip *c, Am8052Event event, const char *fmt, ...)
{
    char message[AM8052_MESSAGE_SIZE];
    va_list args;

    va_start(args, fmt);
    vsnprintf(message, sizeof(message), fmt, args);
    va_end(args);
    c->ops->event(c->opaque, event, message);
}

/* Of the IP bits in a value of Mode Register 2, those that are enabled */
static uint16_t enabled_pending(uint16_t mode2)
{
    return mode2 & ((mode2 & AM8052_MODE2_IES ? AM8052_MODE2_IPS : 0) |
                    (mode2 & AM8052_MODE2_IEV ? AM8052_MODE2_IPV : 0));
}

/* The IP bit of the source that pulls INT low, or 0. Scroll ranks first. */
static uint16_t requesting_source(const Am8052Chip *c)
{
    uint16_t mode2 = c->reg[AM8052_MODE2];

    if (mode2 & AM8052_MODE2_IUSS) {
        return 0;
    }
    if ((mode2 & AM8052_MODE2_IES) && (mode2 & AM8052_MODE2_IPS)) {
        return AM8052_MODE2_IPS;
    }
    if ((mode2 & AM8052_MODE2_IEV) && !(mode2 & AM8052_MODE2_IUSV)) {
        return mode2 & AM8052_MODE2_IPV;
    }
    return 0;
}

bool am8052_is_interrupting(const Am8052Chip *c)
{
    return requesting_source(c);
}

static void update_irq(const Am8052Chip *c)
{
    c->ops->set_irq(c->opaque, requesting_source(c));
}

void am8052_raise(Am8052Chip *c, uint16_t pending)
{
    c->reg[AM8052_MODE2] |= pending;
    if (pending & enabled_pending(c->reg[AM8052_MODE2])) {
        am8052_event(c, AM8052_EVENT_INTERRUPT, "%s",
                     pending == AM8052_MODE2_IPV ? "vertical interrupt" :
                     c->scroll.active ? "scroll interrupt, with SIP set" :
                                        "scroll interrupt, with SIP clear");
    }
    update_irq(c);
}

uint16_t am8052_acknowledge(Am8052Chip *c)
{
    uint16_t vectors = c->loader.main[AM8052_MD_VECTORS];
    uint16_t vector;

    switch (requesting_source(c)) {
    case AM8052_MODE2_IPS:
        c->reg[AM8052_MODE2] |= AM8052_MODE2_IUSS;
        vector = (FIELD_EX16(vectors, AM8052_MD, SCROLL_VECTOR) & ~2) |
                 c->scroll.active << 1;
        break;
    case AM8052_MODE2_IPV:
        c->reg[AM8052_MODE2] |= AM8052_MODE2_IUSV;
        vector = FIELD_EX16(vectors, AM8052_MD, VERTICAL_VECTOR);
        break;
    default:
        return FLOATING_BUS;
    }
    am8052_event(c, AM8052_EVENT_ACKNOWLEDGE,
                 "the CPU acknowledges; the vector is 0x%02x", vector);
    update_irq(c);
    return c->reg[AM8052_MODE2] & AM8052_MODE2_NV ? FLOATING_BUS : vector;
}

static bool decode_pointer_register(int reg, PointerRegister *p)
{
    int index;

    p->hard = reg >= AM8052_TOP_HARD_HI;
    index = reg - (p->hard ? AM8052_TOP_HARD_HI : AM8052_TOP_SOFT_HI);
    p->layer = index < 2 ? AM8052_BACKGROUND : AM8052_WINDOW;
    p->low = index & 1;
    return index >= 0 && index < 4;
}

/*
 * Upper words are kept whole and decoded on use, because the order of
 * initialisation in 2.3 loads them before it sets L/S.
 */
static void write_top_pointer(Am8052Chip *c, PointerRegister p, uint16_t value)
{
    Am8052TopPointer *top = &c->top[p.layer];

    top->soft[p.low] = value;
    if (p.hard) {
        top->hard[p.low] = value;
    }
    if (p.low) {
        top->armed = !p.hard;
        am8052_event(c, p.hard ? AM8052_EVENT_HARD_POINTER
                               : AM8052_EVENT_SOFT_POINTER,
                     "the CPU writes 0x%06x to %s, %s",
                     am8052_address(c, p.hard ? top->hard : top->soft),
                     am8052_top_name(p.layer), p.hard ? "hard" : "soft");
    }
}

/*
 * By writing Mode Register 2, a CPU can cause an interrupt, or answer one with
 * no acknowledge cycle.
 */
static void note_mode2_write(const Am8052Chip *c, uint16_t mode2)
{
    uint16_t before = enabled_pending(c->reg[AM8052_MODE2]);
    uint16_t cleared = before & ~mode2;

    if (enabled_pending(mode2) & ~before) {
        am8052_event(c, AM8052_EVENT_INTERRUPT,
                     "the CPU makes an interrupt both enabled and pending");
    }
    if (cleared & AM8052_MODE2_IPS) {
        am8052_event(c, AM8052_EVENT_ACKNOWLEDGE,
                     "the CPU clears the scroll interrupt");
    }
    if (cleared & AM8052_MODE2_IPV) {
        am8052_event(c, AM8052_EVENT_ACKNOWLEDGE,
                     "the CPU clears the vertical interrupt");
    }
}

void am8052_write_pointer(Am8052Chip *c, uint16_t value)
{
    c->pointer = value % AM8052_NUM_REGS;
}

void am8052_write_data(Am8052Chip *c, uint16_t value)
{
    PointerRegister p;

    if (decode_pointer_register(c->pointer, &p)) {
        write_top_pointer(c, p, value);
        return;
    }
    if (c->pointer == AM8052_MODE2) {
        note_mode2_write(c, value);
    }
    c->reg[c->pointer] = value & register_mask[c->pointer];

    if (c->pointer == AM8052_MODE2) {
        update_irq(c);
    } else if (!(c->reg[AM8052_MODE1] & AM8052_MODE1_DE)) {
        am8052_raster_stop(c);
    } else if (!c->raster.running) {
        am8052_raster_start(c);
    } else if (c->reg[AM8052_MODE1] & AM8052_MODE1_VB) {
        c->loader.running = false;
    }
}

uint16_t am8052_read_data(const Am8052Chip *c)
{
    PointerRegister p;

    if (decode_pointer_register(c->pointer, &p)) {
        const uint16_t *soft = c->top[p.layer].soft;

        return p.low ? soft[1] : am8052_address(c, soft) >> 16;
    }
    switch (c->pointer) {
    case AM8052_MODE2:
        return c->reg[AM8052_MODE2] | (c->scroll.active ? AM8052_MODE2_SIP : 0);
    case AM8052_MODE1:
    case AM8052_ATTR_ENABLE:
        return c->reg[c->pointer];
    default:
        return 0;
    }
}

void am8052_set_clocks(Am8052Chip *c, const Am8052Clocks *clocks)
{
    c->clocks = *clocks;
    if ((c->reg[AM8052_MODE1] & AM8052_MODE1_DE) && !c->raster.running) {
        am8052_raster_start(c);
    }
}

void am8052_reset(Am8052Chip *c)
{
    c->pointer = 0;
    memset(c->reg, 0, sizeof(c->reg));
    memset(c->top, 0, sizeof(c->top));
    c->loader = (Am8052Loader) { .budget = c->loader.budget };
    c->frames = 0;
    c->frame_ticks = 0;
    am8052_raster_stop(c);
    update_irq(c);
}

/* @c must be zeroed. */
void am8052_init(Am8052Chip *c, const Am8052Ops *ops, void *opaque)
{
    c->ops = ops;
    c->opaque = opaque;
    c->budget_ns = -AM8052_MAX_BUDGET * AM8052_NS_PER_DMA_WORD;
}

/* The chip's addresses are even, and have 24 bits. */
static bool list_valid(const Am8052List *list)
{
    return !((list->next_row | list->format_addr) & ~0xfffffe);
}

bool am8052_state_valid(const Am8052Chip *c)
{
    for (int i = 0; i < AM8052_NUM_REGS; i++) {
        if (c->reg[i] & ~register_mask[i]) {
            return false;
        }
    }
    return c->pointer < AM8052_NUM_REGS && c->shown <= 1 &&
           c->loader.budget <= AM8052_MAX_BUDGET &&
           list_valid(&c->loader.list[AM8052_BACKGROUND]) &&
           list_valid(&c->loader.list[AM8052_WINDOW]) &&
           am8052_frame_valid(&c->frame[0]) &&
           am8052_frame_valid(&c->frame[1]) && am8052_raster_valid(c);
}
