/*
 * Am8052 option ROM: the headers of its image for UEFI
 *
 * The image is a ROM's header and then a PE file. A linker's own PE file has
 * more padding than the ROM has room for. This one has a single section, which
 * is never written and works at any address, so it needs no relocations.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "../pci-data.inc"

#define BOOT_SERVICE_DRIVER 11
#define X86_64              0x8664
#define PAGE                4096

        .section .header, "a"

        .word   0xaa55
        .word   rom_sectors
        .long   0x0ef1          /* UEFI's signature */
        .word   BOOT_SERVICE_DRIVER, X86_64
        .word   0               /* not compressed */
        .org    0x16
        .word   pe_file, pci_data

        .balign 4
        pci_data CODE_FOR_UEFI, LAST_IMAGE

        .balign 32
        .globl  pe_file
pe_file:
        .ascii  "MZ"
        .org    pe_file + 0x3c
        .long   pe_header - pe_file

pe_header:
        .ascii  "PE\0\0"
        .word   X86_64
        .word   1               /* sections */
        .long   0, 0, 0         /* no date and no symbols */
        .word   section - optional_header
        .word   0x0022          /* it can run, at any address */

optional_header:
        .word   0x020b          /* PE32+ */
        .word   0               /* the linker's version */
        .long   code_size, 0, 0 /* no data of either kind */
        .long   efi_main
        .long   code_address
        .quad   0               /* the base that it is linked for */
        .long   PAGE, 32        /* the alignment in memory, and in the file */
        .long   0, 0, 0, 0      /* versions */
        .long   memory_size
        .long   code_offset     /* the size of the headers */
        .long   0               /* no checksum */
        .word   BOOT_SERVICE_DRIVER
        .word   0x0100          /* it runs no code in its data */
        .quad   0, 0, 0, 0      /* stack and heap are the firmware's */
        .long   0               /* flags */
        .long   6               /* directories, up to that of relocations */
        .fill   6, 8, 0

section:
        .ascii  ".text\0\0\0"
        .long   code_size, code_address     /* in memory */
        .long   code_size, code_offset      /* in the file */
        .long   0, 0, 0         /* no relocations or line numbers */
        .long   0x60000020      /* code, to be read and run */
        .balign 32

        .section .note.GNU-stack, "", @progbits
