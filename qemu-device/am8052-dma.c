/*
 * Am8052 CRT controller: the DMA unit (2.4)
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-internal.h"

#define LINEAR_SPACE    0x1000000
#define SEGMENT_SPACE   0x10000

/* What starting a transfer costs the host, in words of the field's budget */
#define TRANSFER_COST   8

const char *am8052_block_name(Am8052Block block)
{
    static const char *const name[] = {
        [AM8052_MAIN_DEFINITION]        = "Main Definition Block",
        [AM8052_WINDOW_DEFINITION]      = "Window Definition Block",
        [AM8052_ROW_CONTROL]            = "Row Control Block",
        [AM8052_WINDOW_ROW_CONTROL]     = "Window Row Control Block",
        [AM8052_SEGMENT]                = "segment header",
        [AM8052_REDEFINITION_POINTER]   = "Row Redefinition Block pointer",
        [AM8052_ROW_REDEFINITION]       = "Row Redefinition Block",
        [AM8052_CHARACTERS]             = "character string",
        [AM8052_ATTRIBUTES]             = "attribute string",
    };

    return name[block];
}

/* Addresses wrap within this many bytes. */
static uint32_t address_space(const Am8052Chip *c)
{
    return c->reg[AM8052_MODE1] & AM8052_MODE1_LINEAR ? LINEAR_SPACE :
                                                        SEGMENT_SPACE;
}

uint32_t am8052_address(const Am8052Chip *c, const uint16_t *pointer)
{
    uint32_t page = c->reg[AM8052_MODE1] & AM8052_MODE1_LINEAR ?
                    FIELD_EX16(pointer[0], AM8052_POINTER, PAGE) :
                    FIELD_EX16(pointer[0], AM8052_POINTER, SEGMENT);

    return page << 16 | (pointer[1] & ~1);
}

uint32_t am8052_address_add(const Am8052Chip *c, uint32_t addr, int words)
{
    uint32_t mask = address_space(c) - 1;

    return (addr & ~mask) | ((addr + 2 * words) & mask);
}

static const char *read_wrapping(Am8052Chip *c, uint32_t addr, uint8_t *buf,
                                 int len)
{
    uint32_t mask = address_space(c) - 1;
    int head = MIN(len, mask + 1 - (addr & mask));
    const char *error = c->ops->read(c->opaque, addr, buf, head);

    if (!error && head < len) {
        error = c->ops->read(c->opaque, addr & ~mask, buf + head, len - head);
    }
    return error;
}

/*
 * Reads words without counting bus time. A failure ends DMA for this field,
 * so a caller need not check each read: the later ones fail too.
 */
bool am8052_dma_read(Am8052Chip *c, Am8052Block block, uint32_t addr,
                     uint16_t *words, int count)
{
    Am8052Loader *loader = &c->loader;
    const uint8_t *bytes = (uint8_t *)words;
    uint32_t cost = count + TRANSFER_COST;
    const char *error;

    if (!loader->running) {
        return false;
    }
    if (cost > loader->budget) {
        error = "the lists are too long to read in one field";
    } else {
        loader->budget -= cost;
        error = read_wrapping(c, addr, (uint8_t *)words, 2 * count);
    }
    if (error) {
        am8052_error(c, "row %d: %s at 0x%06x: %s", loader->row,
                     am8052_block_name(block), addr, error);
        loader->running = false;
        return false;
    }

    for (int i = 0; i < count; i++) {
        words[i] = bytes[2 * i] | bytes[2 * i + 1] << 8;
    }
    c->ops->fetched(c->opaque, block, addr, words, count);
    return true;
}

void am8052_dma_idle(Am8052Chip *c, int cycles)
{
    c->loader.ticks += cycles * AM8052_TICKS_PER_CYCLE;
}

/* A new upper address costs a cycle to latch it. */
static void select_page(Am8052Chip *c, uint32_t addr)
{
    if (addr >> 16 != c->loader.page) {
        c->loader.page = addr >> 16;
        am8052_dma_idle(c, 1);
    }
}

/* Counts the bus time for reading @words at @addr. */
void am8052_dma_charge(Am8052Chip *c, uint32_t addr, int words)
{
    uint16_t mode1 = c->reg[AM8052_MODE1];
    int wait_states = MIN(FIELD_EX16(mode1, AM8052_MODE1, WAIT_STATES), 2);

    if (words) {
        select_page(c, addr);
        select_page(c, am8052_address_add(c, addr, words - 1));
        c->loader.ticks += words * (AM8052_TICKS_PER_CYCLE + wait_states);
    }
}

bool am8052_dma_fetch(Am8052Chip *c, Am8052Block block, uint32_t addr,
                      uint16_t *words, int count)
{
    am8052_dma_charge(c, addr, count);
    return am8052_dma_read(c, block, addr, words, count);
}
