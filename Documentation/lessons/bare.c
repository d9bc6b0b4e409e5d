// SPDX-License-Identifier: GPL-2.0-or-later
/* Lessons 2 to 6 on a bare PC: booting, PCI, the DMA window and interrupts. */
#include "machine.h"

#define SLOT		4
#define KEYBOARD_IRQ	1
#define FIRST_VECTOR	32

const unsigned int look_ahead;

/* The board's three BARs */
static volatile uint32_t *board;
static void *video_ram, *pixel_memory;

/* The DMA window. The chip's addresses are offsets into it. */
static uint16_t window[0x20000];

static void (*board_handler)(void);
static volatile bool key_pressed;

static void port_write(uint16_t port, uint8_t value)
{
	asm volatile("outb %0, %1" : : "a"(value), "d"(port));
}

static uint8_t port_read(uint16_t port)
{
	uint8_t value;

	asm volatile("inb %1, %0" : "=a"(value) : "d"(port));
	return value;
}

static uint32_t read_config(int offset)
{
	uint32_t value;

	asm volatile("outl %0, %w1" : : "a"(1u << 31 | SLOT << 11 | offset), "d"(0xcf8));
	asm volatile("inl %w1, %0" : "=a"(value) : "d"(0xcfc));
	return value;
}

/* These four are the library's under Linux. */

void *am8052_alloc(size_t size)
{
	static size_t used = 8;	/* the chip takes address 0 for "none" */
	size_t words = (size + 1) / 2;

	if (words > sizeof(window) / 2 - used)
		return NULL;
	used += words;
	return &window[used - words];
}

struct am8052_pointer am8052_pointer_to(const void *target, uint16_t flag)
{
	uint32_t address = target ? (uintptr_t)target - (uintptr_t)window : 0;

	return (struct am8052_pointer){ (address >> 16 & 0xff) | flag, address };
}

struct am8052_video_ram *am8052_get_video_ram(void)
{
	return video_ram;
}

void *am8052_get_pixels(void)
{
	return pixel_memory;
}

void chip_write(int reg, uint16_t value)
{
	volatile uint16_t *ports = (void *)board;

	/* The compiler must have stored the lists before the chip hears of them. */
	asm volatile("" : : : "memory");
	ports[1] = reg;
	ports[0] = value;
}

/* The lower word goes last, since that arms a soft pointer. */
void chip_write_pointer(int reg, const void *target)
{
	chip_write(reg, am8052_pointer_to(target, 0).upper);
	chip_write(reg + 1, am8052_pointer_to(target, 0).lower);
}

uint16_t chip_acknowledge(void)
{
	return ((volatile uint16_t *)board)[2];
}

void board_write(int reg, uint32_t value)
{
	board[reg / 4] = value;
}

static void __attribute__((interrupt)) board_interrupt(void *frame)
{
	board_handler();
	port_write(0xa0, 0x20);	/* tell both interrupt controllers that it is over */
	port_write(0x20, 0x20);
}

static void __attribute__((interrupt)) keyboard_interrupt(void *frame)
{
	if (port_read(0x60) < 0x80)
		key_pressed = true;
	port_write(0x20, 0x20);
}

static void set_gate(int irq, void (*entry)(void *))
{
	static uint16_t gates[FIRST_VECTOR + 16][4];
	uint16_t table[] = { sizeof(gates) - 1, (uintptr_t)gates, (uintptr_t)gates >> 16 };
	uint16_t *gate = gates[FIRST_VECTOR + irq], mask_port = irq < 8 ? 0x21 : 0xa1;

	gate[0] = (uintptr_t)entry;
	gate[1] = 8;		/* the code segment */
	gate[2] = 0x8e00;	/* an interrupt gate */
	gate[3] = (uintptr_t)entry >> 16;
	asm volatile("lidt %0" : : "m"(table) : "memory");
	port_write(mask_port, port_read(mask_port) & ~(1 << irq % 8));
}

void set_interrupt_handler(void (*handler)(void))
{
	board_handler = handler;
	set_gate(read_config(0x3c) & 15, board_interrupt);
}

static void set_up_interrupts(void)
{
	/* For each controller: its first vector, how the two are chained, 8086 mode, the mask */
	static const uint8_t words[][2] = {
		{ FIRST_VECTOR, FIRST_VECTOR + 8 }, { 4, 2 }, { 1, 1 }, { 0xfb, 0xff },
	};

	port_write(0x20, 0x11);
	port_write(0xa0, 0x11);
	for (int i = 0; i < 4; i++) {
		port_write(0x21, words[i][0]);
		port_write(0xa1, words[i][1]);
	}
	set_gate(KEYBOARD_IRQ, keyboard_interrupt);
}

void wait_for_key(void)
{
	for (key_pressed = false; !key_pressed;)
		asm volatile("sti; hlt; cli" : : : "memory");
}

void start(void)
{
	/* The BIOS has placed the BARs. */
	board = (void *)(read_config(0x10) & ~15);
	video_ram = (void *)(read_config(0x14) & ~15);
	pixel_memory = (void *)(read_config(0x18) & ~15);
	port_write(0xcfc, read_config(0x04) | 6);

	/* The option ROM has left the chip running, on lists of its own. */
	chip_write(AM8052_MODE1, 0);
	board_write(0x10, (uintptr_t)window);
	board_write(0x18, sizeof(window));
	set_up_interrupts();

	start_lesson();
	for (;;)
		wait_for_key();
}

/* A Multiboot header, a stack, and a table of segments, which an interrupt looks at */
asm(".text; .balign 4; .long 0x1badb002, 0, -0x1badb002\n"
	".globl _start; _start: mov $0x80000, %esp; lgdt 2f; ljmp $8, $1f; 1: call start\n"
	".balign 8; 2: .word 15; .long 2b; .word 0; .quad 0x00cf9b000000ffff");
