/*
 * Am8052 option ROM: starting the board and the chip
 *
 * All that is not written here stays as reset left it, such as the font and the
 * dot clock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "bios.h"

/* PCI configuration space, and the two ports that reach it */
#define PCI_COMMAND         0x04
#define PCI_BUS_MASTER      0x4
#define PCI_ADDRESS_PORT    0xcf8
#define PCI_DATA_PORT       0xcfc

static void port_write(uint16_t port, uint32_t value)
{
    asm volatile("outl %0, %1" : : "a"(value), "d"(port));
}

static uint32_t port_read(uint16_t port)
{
    uint32_t value;

    asm volatile("inl %1, %0" : "=a"(value) : "d"(port));
    return value;
}

static uint32_t config_read(uint16_t pci_address, int offset)
{
    port_write(PCI_ADDRESS_PORT, 1u << 31 | pci_address << 8 | offset);
    return port_read(PCI_DATA_PORT);
}

static void config_set_bits(uint16_t pci_address, int offset, uint32_t bits)
{
    port_write(PCI_DATA_PORT, config_read(pci_address, offset) | bits);
}

/* Bits 3 to 0 are bright, red, green and blue. Dark yellow is brown. */
static uint32_t pc_colour(int n)
{
    return n == 6 ? 0xaa5500 : (n & 8 ? 0x555555 : 0) + (n & 4 ? 0xaa0000 : 0) +
                               (n & 2 ? 0x00aa00 : 0) + (n & 1 ? 0x0000aa : 0);
}

/* The chip knows nothing of colour. The board looks its pins up in a table. */
static void load_colours(uint32_t table)
{
    for (int pins = 0; pins < 2 * PIN_CURSOR; pins++) {
        uint32_t ink = pc_colour(pins >> COLOUR_SHIFT & 15);
        uint32_t paper = pc_colour(pins >> (COLOUR_SHIFT + 4) & 7);

        if (pins & PIN_CURSOR) {
            paper = ink;
        } else if (pins & PIN_BLINK) {
            ink = paper;
        }
        PHYSICAL(uint32_t, table + 8 * pins) = ink;
        PHYSICAL(uint32_t, table + 8 * pins + 4) = paper;
    }
}

void board_start(uint16_t pci_address)
{
    uint32_t registers = config_read(pci_address, PCI_BAR(0)) & ~PCI_BAR_FLAGS;
    uint32_t video_ram = config_read(pci_address, PCI_BAR(1)) & ~PCI_BAR_FLAGS;

    load_colours(video_ram + ATTRIBUTE_TABLE);

    config_set_bits(pci_address, PCI_COMMAND, PCI_BUS_MASTER);
    PHYSICAL(uint32_t, registers + WINDOW_BASE) = program_address();
    PHYSICAL(uint32_t, registers + WINDOW_SIZE) = TEXT_END - program_address();

    /* Each code has an attribute, in which AP4 and AP3 are plain pins. */
    chip_write(registers, ATTRIBUTE_FLAG, 0x0000);
    chip_write(registers, REDEFINITION, 0x0018);
    /* The pins for the cursor, colours, width and blink */
    chip_write(registers, PORT_ENABLE, 0x23fb);
    /* A cursor of some lines, and no interrupts */
    chip_write(registers, MODE_2, 0x8200);
    chip_start(registers, MAX_COLUMNS, ROWS * GLYPH_HEIGHT,
               (uintptr_t)&main_block);
}

static bool has_signature(uint32_t address, const char *text)
{
    while (*text && PHYSICAL(char, address++) == *text) {
        text++;
    }
    return !*text;
}

/*
 * Nothing tells a BIOS's ROM that the operating system has started, so the chip
 * runs on until a driver stops it. So with an IOMMU, the board stays dark.
 */
bool board_usable(uint16_t pci_address)
{
    /* ACPI's root pointer is somewhere in the BIOS's area. */
    for (uint32_t at = 0xe0000; at < 0x100000; at += 16) {
        if (has_signature(at, "RSD PTR ") && machine_has_iommu(at)) {
            return false;
        }
    }
    return config_read(pci_address, PCI_ID) == OUR_ID;
}
