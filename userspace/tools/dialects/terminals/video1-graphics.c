// SPDX-License-Identifier: GPL-2.0
/* The commands of the VIDEO I's graphics modes (handbook 3.3, appendix B) */
#include "video1.h"

/* ESC, then x and y with the low byte first */
#define POINT_BYTES	5

/* Both modes count y to 511. */
static void move_to_point(struct graphics *g, const uint8_t *xy)
{
	g->x = xy[0] | xy[1] << 8;
	g->y = (xy[2] | xy[3] << 8) * g->height / PICTURE_HEIGHT;
}

static void set_position(struct emulator *em, int arg)
{
	move_to_point(&em->graphics, em->graphics.operands + 1);
}

static void change_point(struct emulator *em, int arg)
{
	struct graphics *g = &em->graphics;

	move_to_point(g, g->operands);
	draw_dot(g, g->x, g->y, g->ink);
}

static void report_point(struct emulator *em, int arg)
{
	struct graphics *g = &em->graphics;

	set_position(em, 0);
	host_send(dot_is_lit(g, g->x, g->y) ? "\xff" : "\0", 1);
}

static void vector_to(struct emulator *em, int point)
{
	struct graphics *g = &em->graphics;
	int x = g->x, y = g->y;

	move_to_point(g, g->operands + point * POINT_BYTES + 1);
	draw_vector(g, x, y, g->x, g->y);
}

static void vector(struct emulator *em, int arg)
{
	set_position(em, 0);
	vector_to(em, 1);
}

static void next_dot(struct graphics *g)
{
	if (g->x < PICTURE_WIDTH && g->y < g->height && ++g->x == PICTURE_WIDTH) {
		g->x = 0;
		g->y = (g->y + 1) % g->height;
	}
}

static void write_byte(struct emulator *em, int arg)
{
	struct graphics *g = &em->graphics;

	for (int bit = 0x80; bit; bit >>= 1, next_dot(g))
		draw_dot(g, g->x, g->y, g->operands[0] & bit ? INK_SET : INK_CLEAR);
}

static void report_byte(struct emulator *em, int arg)
{
	struct graphics *g = &em->graphics;
	uint8_t byte = 0;

	for (int bit = 0; bit < 8; bit++, next_dot(g))
		byte = byte << 1 | dot_is_lit(g, g->x, g->y);
	host_send(&byte, 1);
}

/* Eight lines as a needle printer takes them: a byte a column, the top in bit 7 */
static void hardcopy(struct emulator *em, int arg)
{
	struct graphics *g = &em->graphics;
	uint8_t columns[PICTURE_WIDTH] = { };

	set_position(em, 0);
	for (int x = 0; x < PICTURE_WIDTH; x++)
		for (int line = 0; line < 8; line++)
			columns[x] = columns[x] << 1 | dot_is_lit(g, x, g->y + line);
	host_send(columns, sizeof(columns));
}

static void set_ink(struct emulator *em, int ink)
{
	em->graphics.ink = ink;
}

static void erase_picture(struct emulator *em, int arg)
{
	memset(em->graphics.dots, 0, sizeof(em->graphics.dots));
}

static void start_afresh(struct emulator *em, int arg)
{
	erase_picture(em, 0);
	em->graphics.ink = INK_SET;
	em->graphics.font = NULL;
}

static void fonts_received(struct emulator *em)
{
	if (block_was_processed(&em->decoder))
		host_complain("the pair of fonts was not loaded: " PROCESSED_OUTPUT);
	else
		load_text_fonts(em, em->graphics.command == CONTROL('B') ? 0 : 2);
}

static void receive_fonts(struct emulator *em, int arg)
{
	read_block(em, "pair of fonts", FONT_BYTES, fonts_received);
}

static void leave_graphics(struct emulator *em, int arg)
{
	em->graphics.height = 0;
	em->decoder.reader = NULL;
}

static const struct graphics_command {
	operation_fn *run;
	int arg;
	int operands;
	bool also_in_text;
} commands[256] = {
	['\f']		= { erase_picture, .also_in_text = true },
	[CONTROL('Y')]	= { start_afresh, .also_in_text = true },
	[CONTROL('B')]	= { receive_fonts, .also_in_text = true },
	[CONTROL('C')]	= { receive_fonts, .also_in_text = true },
	['\n']		= { erase_picture, .arg = 0 },
	[CONTROL('P')]	= { darken, .arg = false },
	[CONTROL('Q')]	= { darken, .arg = true },
	['+']		= { set_ink, .arg = INK_SET },
	['-']		= { set_ink, .arg = INK_CLEAR },
	['*']		= { set_ink, .arg = INK_INVERT },
	[ESC]		= { change_point, .operands = POINT_BYTES - 1 },
	['K']		= { set_position, .operands = POINT_BYTES },
	['G']		= { report_point, .operands = POINT_BYTES },
	['V']		= { vector, .operands = 2 * POINT_BYTES },
	['v']		= { vector_to, .operands = POINT_BYTES },
	['S']		= { write_byte, .operands = 1 },
	['R']		= { report_byte, .operands = 0 },
	['H']		= { hardcopy, .operands = POINT_BYTES },
	['\r']		= { select_text_font, .arg = PRESET_FONT },
	['C']		= { select_text_font, .arg = 0 },
	['c']		= { select_text_font, .arg = 1 },
	['D']		= { select_text_font, .arg = 2 },
	['d']		= { select_text_font, .arg = 3 },
	['F']		= { select_text_font, .arg = 4 },
	['f']		= { select_text_font, .arg = 5 },
	['E']		= { leave_graphics, .arg = 0 },
};

/* Warns if the pty has turned LF into CR LF. No valid coordinate has an LF as its high byte. */
static void check_operand(struct graphics *g, uint8_t byte)
{
	if (byte == '\n' && g->filled && g->operands[g->filled - 1] == '\r' && !g->complained &&
	    host_processes_output()) {
		host_complain("the picture is spoilt: " PROCESSED_OUTPUT);
		g->complained = true;
	}
}

static void read_graphics(struct emulator *em, uint8_t byte)
{
	struct graphics *g = &em->graphics;
	const struct graphics_command *command = &commands[g->command];

	/* No command of the text mode has operands. */
	if (g->font && !commands[byte].also_in_text) {
		put_text(g, byte);
		return;
	}

	if (g->filled < command->operands) {
		check_operand(g, byte);
		g->operands[g->filled++] = byte;
	} else {
		g->command = byte;
		g->filled = 0;
		command = &commands[byte];
	}
	if (command->run && g->filled == command->operands)
		command->run(em, command->arg);
}

void enter_graphics(struct emulator *em, int height)
{
	struct graphics *g = &em->graphics;

	g->height = height;
	g->x = 0;
	g->y = 0;
	start_afresh(em, 0);
	build_text_font(em, &g->fonts[FIRST_ROM_FONT], false);
	build_text_font(em, &g->fonts[FIRST_ROM_FONT + 1], true);
	em->dark = false;
	em->decoder.reader = read_graphics;
}
