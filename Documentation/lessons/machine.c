// SPDX-License-Identifier: GPL-2.0-or-later
/* The PC around the chip, for lessons 2 to 6: booting, PCI, interrupts and colours. */
#include "machine.h"

#define SLOT		4
#define KEYBOARD_IRQ	1
#define FIRST_VECTOR	32

volatile uint32_t *board, *video_ram, *pixel_memory;

/* Each word has a first and a last scan line: see "Row Redefinition Block" in chip.rst. */
const uint16_t text_format[5] = {
	TSLC(HEIGHT) | 0 << 5 | 15,	/* normal */
	0 << 5 | 15,			/* superscript: the font leaves no room above */
	3 << 5 | 15,			/* subscript */
	14 << 5 | 15,			/* cursor */
	14 << 5 | 7,			/* the underline's scan line, and the shifted one's */
};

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
	chip_write(reg, pointer_to(target, 0).upper);
	chip_write(reg + 1, pointer_to(target, 0).lower);
}

uint16_t chip_acknowledge(void)
{
	return ((volatile uint16_t *)board)[2];
}

void set_entry(int pins, uint32_t first, uint32_t second)
{
	video_ram[0x80000 / 4 + 2 * pins] = first;
	video_ram[0x80000 / 4 + 2 * pins + 1] = second;
}

/* The chip only raises pins. This table decides what they look like. */
static void set_colours(void)
{
	static const uint32_t colours[8] = {
		0xaaaaaa, 0xff7b72, 0x7ee787, 0xf2cc60, 0x79c0ff, 0xd2a8ff, 0x76e3ea, 0xffffff,
	};
	const int cursor_pin = 0x800;

	for (int pins = 0; pins < 4096; pins++) {
		uint32_t colour = colours[pins & HIGHLIGHT ? 7 : pins >> 7 & 7];
		uint32_t ink = pins & BLINK ? 0 : colour;
		uint32_t paper = pins & (UNDERLINE | STRIKE | cursor_pin) ? colour : 0;

		if (pins & REVERSE)
			set_entry(pins, paper, ink);
		else
			set_entry(pins, ink, paper);
	}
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

/* Interrupts come only in here. */
void wait_for_key(void)
{
	for (key_pressed = false; !key_pressed;)
		asm volatile("sti; hlt; cli" : : : "memory");
}

void print(char *codes, int width, const char *text, int number)
{
	for (int i = 0; i < width; i++)
		codes[i] = *text ? *text++ : ' ';
	for (int i = width - 1; i >= 0; i--) {
		if (codes[i] == '#') {
			codes[i] = '0' + number % 10;
			number /= 10;
		}
	}
}

void start(void)
{
	static const uint16_t registers[][2] = {
		{ MODE1, LINEAR }, { MODE2, 0 }, { BURST, 0xff }, { HSYNC, 11 },
		{ HSD, 17 }, { HTD, 97 }, { HTC, 99 },
		{ VSYNC, 34 << 6 | 1 }, { VAL, 434 }, { VTOT, 446 },
		{ PORT_ENABLE, 0x67ff }, { REDEFINITION, 0 }, { ATTRIBUTE_FLAG, 1 },
	};

	/* The BIOS has placed the BARs. */
	board = (void *)(read_config(0x10) & ~15);
	video_ram = (void *)(read_config(0x14) & ~15);
	pixel_memory = (void *)(read_config(0x18) & ~15);
	port_write(0xcfc, read_config(0x04) | 6);

	for (size_t i = 0; i < sizeof(registers) / sizeof(*registers); i++)
		chip_write(registers[i][0], registers[i][1]);
	board[0x10 / 4] = 0;
	board[0x18 / 4] = 1 << 24;
	set_colours();
	set_up_interrupts();

	lesson();
	for (;;)
		wait_for_key();
}

/* A Multiboot header, a stack, and a table of segments, which an interrupt looks at */
asm(".text; .balign 4; .long 0x1badb002, 0, -0x1badb002\n"
	".globl _start; _start: mov $0x80000, %esp; lgdt 2f; ljmp $8, $1f; 1: call start\n"
	".balign 8; 2: .word 15; .long 2b; .word 0; .quad 0x00cf9b000000ffff");
