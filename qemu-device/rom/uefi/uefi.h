/*
 * Am8052 option ROM: a driver for UEFI's Graphics Output Protocol
 *
 *   picture.c  starts the chip on lists that show a framebuffer
 *   output.c   the protocol: its modes, and copying rectangles
 *   driver.c   takes a board, and lets go of it
 *   header.S   the image's headers
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef AM8052_ROM_UEFI_H
#define AM8052_ROM_UEFI_H

#include <efi.h>

#include "../board.h"

/* Otherwise gcc would take a function's address from a table of pointers. */
#pragma GCC visibility push(hidden)

/* The lists fit in one page. */
typedef struct Lists Lists;

typedef struct Board {
    /* This comes first, so the protocol's functions can find the rest. */
    EFI_GRAPHICS_OUTPUT_PROTOCOL output;
    EFI_GRAPHICS_OUTPUT_PROTOCOL_MODE mode;
    EFI_GRAPHICS_OUTPUT_MODE_INFORMATION info;

    EFI_SYSTEM_TABLE *system;
    EFI_PCI_IO_PROTOCOL *pci;
    EFI_EVENT system_starts;

    uint32_t registers, video_ram, pixel_memory;    /* the BARs */

    Lists *lists;
    EFI_PHYSICAL_ADDRESS window;    /* their address on the bus */
    void *lists_mapping;
} Board;

/* picture.c */
#define CELL_WIDTH      16
#define MAX_WIDTH       1920
#define MAX_HEIGHT      1200

void picture_show(Board *board, uint32_t width, uint32_t height);
void picture_stop(Board *board);

/* output.c */
void output_start(Board *board);

#endif
