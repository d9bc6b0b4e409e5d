/*
 * Am8052 option ROM: the structure by which firmware picks one of its images
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#define CODE_FOR_BIOS   0
#define CODE_FOR_UEFI   3
#define LAST_IMAGE      0x80

/* The linker's script gives rom_sectors: the image's size, in 512 bytes. */
.macro pci_data code_type, flags
pci_data:
        .ascii  "PCIR"
        .word   0x1234, 0x8052
        .word   0               /* no vital product data */
        .word   24              /* the length of this structure */
        .byte   0               /* its revision */
        .byte   0, 0x80, 0x03   /* the class: a display, but no VGA */
        .word   rom_sectors
        .word   1               /* the code's revision */
        .byte   \code_type, \flags
        .word   0
.endm
