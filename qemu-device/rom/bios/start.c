/*
 * Am8052 option ROM: starting the board and the chip
 *
 * Documentation/board.rst and chip.rst describe the registers. All that is not
 * written here stays as reset left it, such as the font and the dot clock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "bios.h"

/* PCI configuration space, and the two ports that reach it */
#define PCI_ID              0x00
#define PCI_COMMAND         0x04
#define PCI_BAR(n)          (0x10 + 4 * (n))
#define PCI_BUS_MASTER      0x4
#define PCI_ADDRESS_PORT    0xcf8
#define PCI_DATA_PORT       0xcfc
#define OUR_ID              0x80521234

/* BAR 0 */
#define DATA_PORT           0x00
#define POINTER_PORT        0x02
#define WINDOW_BASE         0x10
#define WINDOW_SIZE         0x18

/* BAR 1 */
#define ATTRIBUTE_TABLE     0x80000

/* The chip's registers, in the order that they are written (2.3) */
static const struct {
    uint16_t number, value;
} settings[] = {
    /* A line of 100 characters' time, of which 80 show */
    { 0x14, 11 },           /* the sync pulse ends here */
    { 0x16, 17 },           /* the picture begins after this one */
    { 0x18, 97 },           /* and ends with this one */
    { 0x17, 99 },           /* the last */

    /* A frame of 449 lines, of which 400 show: 70 Hz, as on a VGA */
    { 0x11, 34 << 6 | 1 },  /* 35 blank lines follow 2 of sync */
    { 0x12, 434 },          /* the picture ends here */
    { 0x13, 446 },          /* the last line */

    { 0x10, 0x00ff },       /* Burst: read many words at a time */
    { 0x08, 0x0000 },       /* Attribute Flag: each code has an attribute */
    { 0x03, 0x0018 },       /* Redefinition: AP4 and AP3 are plain pins */
    { 0x02, 0x23fb },       /* Port Enable: cursor, colours, width and blink */
    { 0x01, 0x8200 },       /* Mode 2: a cursor of some lines, no interrupts */
};

#define TOP_OF_PAGE         0x0a    /* its lower address */
#define MODE_1              0x00
#define LINEAR_ADDRESSES    0x0800
#define DISPLAY_ENABLE      0x0001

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

static void chip_write(uint32_t registers, uint16_t number, uint16_t value)
{
    PHYSICAL(uint16_t, registers + POINTER_PORT) = number;
    PHYSICAL(uint16_t, registers + DATA_PORT) = value;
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
    uint32_t registers = config_read(pci_address, PCI_BAR(0)) & ~0xf;
    uint32_t video_ram = config_read(pci_address, PCI_BAR(1)) & ~0xf;

    load_colours(video_ram + ATTRIBUTE_TABLE);

    config_set_bits(pci_address, PCI_COMMAND, PCI_BUS_MASTER);
    PHYSICAL(uint32_t, registers + WINDOW_BASE) = program_address();
    PHYSICAL(uint32_t, registers + WINDOW_SIZE) = TEXT_END - program_address();

    for (unsigned i = 0; i < sizeof(settings) / sizeof(*settings); i++) {
        chip_write(registers, settings[i].number, settings[i].value);
    }
    chip_write(registers, TOP_OF_PAGE, (uintptr_t)&main_block);
    chip_write(registers, MODE_1, LINEAR_ADDRESSES | DISPLAY_ENABLE);
}

static bool has_signature(uint32_t address, const char *text)
{
    while (*text && PHYSICAL(char, address++) == *text) {
        text++;
    }
    return !*text;
}

/* ACPI's root table lists the others. A pointer to it is in the BIOS's area. */
static bool has_acpi_table(const char *name)
{
    for (uint32_t at = 0xe0000; at < 0x100000; at += 16) {
        if (has_signature(at, "RSD PTR ")) {
            uint32_t root = PHYSICAL(uint32_t, at + 16);
            uint32_t length = root ? PHYSICAL(uint32_t, root + 4) : 0;

            for (uint32_t entry = 36; entry < length; entry += 4) {
                if (has_signature(PHYSICAL(uint32_t, root + entry), name)) {
                    return true;
                }
            }
        }
    }
    return false;
}

/*
 * Nothing tells a ROM that the operating system has started, so the chip runs
 * on until a driver stops it. Once an IOMMU was turned on, each frame would be
 * a DMA fault. So on a machine that has one, the board stays dark.
 */
bool board_usable(uint16_t pci_address)
{
    return config_read(pci_address, PCI_ID) == OUR_ID &&
           !has_acpi_table("DMAR") && !has_acpi_table("IVRS") &&
           !has_acpi_table("VIOT");
}
