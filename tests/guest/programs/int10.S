/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A boot sector for test_rom.py. It loads a table of calls from the sectors
 * that follow it, and makes each. A call is AX, BX, CX, DX and BP, and its
 * results replace them. AX = FFFFh ends the table, and becomes 0 at the end.
 * AX = FFFEh makes no call, but writes CX at BX:DX.
 */
	.code16
	xor	%ax, %ax
	mov	%ax, %ds
	mov	%ax, %ss
	mov	$0x7c00, %sp
	mov	$0x1000, %bx
	mov	%bx, %es
	xor	%bx, %bx
	mov	$0x0200 + 62, %ax
	mov	$2, %cx
	xor	%dh, %dh
	int	$0x13

	xor	%si, %si
next:	mov	%es:(%si), %ax
	cmp	$0xffff, %ax
	je	done
	mov	%es:2(%si), %bx
	mov	%es:4(%si), %cx
	mov	%es:6(%si), %dx
	mov	%es:8(%si), %bp
	cmp	$0xfffe, %ax
	jne	call
	mov	%bx, %fs
	mov	%dx, %di
	mov	%cx, %fs:(%di)
	jmp	save
call:	int	$0x10
save:	mov	%ax, %es:(%si)
	mov	%bx, %es:2(%si)
	mov	%cx, %es:4(%si)
	mov	%dx, %es:6(%si)
	mov	%bp, %es:8(%si)
	add	$10, %si
	jmp	next

done:	incw	%es:(%si)
1:	hlt
	jmp	1b

	.org	510
	.word	0xaa55
