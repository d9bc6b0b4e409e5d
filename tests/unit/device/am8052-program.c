/*
 * Building Am8052 lists, for the host tests and the qtests
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"

#include "am8052-program.h"

uint8_t memory[MEMORY_SIZE];
uint32_t memory_used = 0x100;
bool segmented;

void poke(uint32_t addr, uint16_t word)
{
    memory[addr] = word;
    memory[addr + 1] = word >> 8;
}

static uint16_t upper_word(uint32_t target)
{
    return (target & FLAG ? 0x8000 : 0) |
           (target >> 16 & 0xff) << (segmented ? 8 : 0);
}

void poke_pointer(uint32_t addr, uint32_t target)
{
    poke(addr, upper_word(target));
    poke(addr + 2, target);
}

uint32_t put_words(const uint16_t *words, int count)
{
    uint32_t addr = memory_used;

    for (int i = 0; i < count; i++, memory_used += 2) {
        poke(memory_used, words[i]);
    }
    return addr;
}

uint32_t put_text(const char *text)
{
    uint32_t addr = memory_used;

    memcpy(memory + addr, text, strlen(text) + 1);
    memory_used += (strlen(text) + 2) & ~1;
    return addr;
}

uint32_t put_pointer(uint32_t target)
{
    return WORDS(upper_word(target), target);
}

uint32_t put_row(uint32_t format, const Segment *segments, int count)
{
    uint32_t row = memory_used, addr = row + 4;

    memory_used += 4 + 10 * count + 4;
    poke_pointer(row, row | (format ? FLAG : 0));
    for (int i = 0; i < count; i++, addr += 10) {
        const Segment *s = &segments[i];
        int all = s->text ? strlen(s->text) : 0;

        poke(addr, s->hidden << 8 | (s->visible ?: all - s->hidden));
        poke_pointer(addr + 2, (s->text ? put_text(s->text) : s->chars) |
                     (i + 1 < count ? FLAG : 0));
        poke_pointer(addr + 6, s->attrs);
    }
    poke_pointer(addr, format);
    return row;
}

uint32_t link_rows(const uint32_t *rows, int count)
{
    for (int i = 0; i + 1 < count; i++) {
        poke_pointer(rows[i],
                     rows[i + 1] | (memory[rows[i] + 1] & 0x80 ? FLAG : 0));
    }
    return rows[0];
}

uint32_t put_format(int height, int row_attributes)
{
    int last = height - 1;

    return WORDS(FIELDS(last, 0, last), FIELDS(row_attributes >> 6, 0, last),
                 FIELDS(row_attributes & 0x1f, 0, last), FIELDS(0, 0, last),
                 FIELDS(0, last, last / 2));
}

void put_letter_rows(uint32_t *rows, int count, char letter, int height)
{
    uint32_t format = put_format(height, 0);

    for (int i = 0; i < count; i++) {
        rows[i] = ROW(format, { (char []) { letter + i, 0 } });
    }
    link_rows(rows, count);
}

uint32_t put_main(uint32_t first_row, uint16_t control, int height)
{
    uint32_t addr = put_pointer(first_row);

    WORDS(0, '.', control, 0, FIELDS(height - 1, 0, 0));
    return addr;
}

uint32_t put_window(uint32_t first_row, uint32_t next, int top, int bottom,
                    int left, int right)
{
    uint32_t addr = put_pointer(first_row);

    put_pointer(next);
    WORDS(top << 8 | bottom, left << 8 | right);
    return addr;
}

/* @reg is the lower word's; the upper word's comes before it. */
void write_pointer_register(int reg, uint32_t addr)
{
    write_register(reg - 1, upper_word(addr));
    write_register(reg, addr);
}

void set_raster(int columns, int lines)
{
    write_register(R_ENABLE, 0x67ff);
    write_register(R_FLAG, 0x0001);
    write_register(R_BURST, 0x0040);
    write_register(R_VSYNC, 7 << 6 | 1);
    write_register(R_VAL, 7 + lines);
    write_register(R_VTOT, 7 + lines + LINES_AFTER);
    write_register(R_HSYNC, 3);
    write_register(R_HSD, 9);
    write_register(R_HTD, 9 + columns);
    write_register(R_HTC, columns <= 90 ? 99 : 199);
}

void set_example_raster(void)
{
    write_register(R_VSYNC, 0x0b91);
    write_register(R_VAL, 0x022c);
    write_register(R_VTOT, 0x026a);
    write_register(R_HSD, 0x0e);
    write_register(R_HTC, 0x63);
    write_register(R_HTD, 0x5e);
}
