/*
 * Am8052 option ROM: its header, and the way from real mode into C
 *
 * A ROM cannot hold variables, so the program copies itself to the top of base
 * memory. There its code, data and stack share one segment, as gcc expects.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "../pci-data.inc"

#define INT10_VECTOR    (4 * 0x10)
#define BASE_MEMORY_KB  0x413

        .code16
        .section .header, "ax"

        .word   0xaa55
        .byte   rom_sectors
        jmp     initialise

        .org    0x18
        .word   pci_data
        .word   0               /* no Plug and Play header */

        pci_data CODE_FOR_BIOS, 0

/*
 * Both ways in save all registers on the program's own stack, where C sees
 * them as a Registers. FS reaches physical addresses, and GS is the caller's ES.
 */
.macro enter_c
        mov     %ss, %cs:callers_ss
        mov     %esp, %cs:callers_esp
        mov     %cs, %sp
        mov     %sp, %ss
        mov     $stack_top, %esp
        push    %ds
        push    %es
        push    %fs
        push    %gs
        pushal
        push    %es
        pop     %gs
        push    $0
        pop     %fs
        mov     %cs, %bx
        mov     %bx, %ds
        mov     %bx, %es
        cld
.endm

.macro leave_c
        popal
        pop     %gs
        pop     %fs
        pop     %es
        pop     %ds
        lss     %cs:callers_esp, %esp
.endm

/*
 * The BIOS calls this with the board's PCI address in AX. It calls again with 0
 * on waking from sleep, when memory belongs to the operating system.
 */
initialise:
        test    %ax, %ax
        jz      1f
        pushf
        pusha
        push    %ds
        push    %es
        cli
        cld

        push    $0
        pop     %ds
        subw    $program_kb, BASE_MEMORY_KB
        imul    $1024 / 16, BASE_MEMORY_KB, %dx
        mov     %dx, %es
        xor     %si, %si
        xor     %di, %di
        mov     $image_end, %cx
        rep movsb %cs:(%si), %es:(%di)
        push    %dx             /* go on in the copy */
        push    $in_copy
1:      lret

in_copy:
        enter_c
        push    %ax
        mov     $image_end, %di
        mov     $variables_size, %cx
        xor     %al, %al
        rep stosb
        pop     %ax

        pushl   %eax
        calll   rom_start
        add     $4, %esp
        test    %al, %al
        jz      2f
        movw    $int10_entry, %fs:INT10_VECTOR
        mov     %cs, %fs:INT10_VECTOR + 2
        jmp     3f
2:      addw    $program_kb, %fs:BASE_MEMORY_KB
3:      leave_c
        pop     %es
        pop     %ds
        popa
        popf
        lret

/* Some callers come by a far call, with interrupts still on. */
int10_entry:
        cli
        enter_c
        pushl   %esp
        calll   int10
        add     $4, %esp
        leave_c
        iret

        .data
callers_esp:    .long 0
callers_ss:     .word 0

        .section .note.GNU-stack, "", @progbits
