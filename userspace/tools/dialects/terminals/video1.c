// SPDX-License-Identifier: GPL-2.0
/* The jk82 VIDEO I, as three terminals: its formats, character sets and reports */
#include "video1.h"

#define FORMAT(cols, rows)	((cols) << 8 | (rows))

#define TEXT_MEMORY	16384

/* Firmware 1.1xx; the last digit says that it has all fifteen formats. */
#define FIRMWARE	"1105"

/* Appendix F */
static const uint16_t video1_glyphs[] = u" ↑↓←→↖↗↘↙§µÄÖÜ°²─│┼└┐┌┘├┬┤┴äöüß³";

/* Bit 7 makes a control code printable; large characters lack the underline (handbook 2.5). */
static void video1_print(struct emulator *em, uint8_t byte)
{
	if (byte >= ' ')
		put_character(em, em->character_map[byte & 0x7f],
			      em->page->pen & ~(em->wide || em->tall ? UNDERLINE : 0));
}

static void cold_start(struct emulator *em, int arg)
{
	reset(em, 0);
	host_discard_input();
	em->decoder.codes = &viewpoint_codes;
	for (const char *c = "jk82 VIDEO I 1.105"; *c; c++)
		video1_print(em, *c);
	new_line(em, 0);
}

/* A large character is made of two or four cells of memory (handbook 7.1). */
static void set_format(struct emulator *em, int format)
{
	int cols = format >> 8, rows = format & 0xff;

	em->wide = cols < 80;
	em->tall = rows < 24;
	em->font_changed = true;
	em->repaint = true;
	page_init(em->page, cols, rows, TEXT_MEMORY / (cols << em->wide << em->tall));
	em->rows_back = 0;
}

/* The German letters are among the first 32 glyphs (handbook 2.5, appendix F). */
static void german_set(struct emulator *em, int on)
{
	static const uint8_t letters[][2] = {
		{ '@', 0x09 }, { '[', 0x0b }, { '\\', 0x0c }, { ']', 0x0d },
		{ '{', 0x1b }, { '|', 0x1c }, { '}', 0x1d }, { '~', 0x1e },
	};

	for (int i = 0; i < ARRAY_SIZE(letters); i++)
		em->character_map[letters[i][0]] = letters[i][on];
}

static void remap_character(struct emulator *em, int arg)
{
	const uint8_t *codes = em->decoder.command.parameter;

	em->character_map[codes[0] & 0x7f] = codes[1] & 0x7f;
}

/* The code that would print a glyph now, or else a control code */
static uint8_t code_of_glyph(const struct emulator *em, uint8_t glyph)
{
	if (glyph >= ' ' && em->character_map[glyph] == glyph)
		return glyph;
	for (int code = ' '; code <= DEL; code++)
		if (em->character_map[code] == glyph)
			return code;
	return glyph < ' ' ? glyph : 0;
}

static void report_character(struct emulator *em, int arg)
{
	struct cell cell = page_row(em->page, em->page->y)[em->page->x];
	uint8_t report = code_of_glyph(em, cell.code) | (cell.attributes & UNDERLINE ? 0x80 : 0);

	if (em->wide || em->tall)
		report = 0;
	host_send(&report, 1);
}

static void identify(struct emulator *em, int arg)
{
	uint8_t report[] = FIRMWARE;

	report[4] = report[0] + report[1] + report[2] + report[3] + 1;
	host_send(report, sizeof(report));
}

static const struct action video1_actions[OPERATIONS] = {
	[OP_REPORT_CHARACTER]	= { report_character, 0, 0 },
	[OP_COLD_START]		= { cold_start, 0, 0 },
	[OP_GRAPHICS_256]	= { enter_graphics, 256, 0 },
	[OP_GRAPHICS_512]	= { enter_graphics, 512, 0 },
	[OP_LOAD_TABLE]		= { receive_table, 0, 0 },
	[OP_TERMINAL_5]		= { select_terminal, 5, 0 },
	[OP_TERMINAL_4]		= { select_terminal, 4, 0 },
	[OP_TERMINAL_3]		= { select_terminal, 3, 0 },
	[OP_TERMINAL_2]		= { select_terminal, 2, 0 },
	[OP_TERMINAL_1]		= { select_terminal, 1, 0 },
	[OP_132X24]		= { set_format, FORMAT(132, 24), 0 },
	[OP_96X24]		= { set_format, FORMAT(96, 24), 0 },
	[OP_80X24]		= { set_format, FORMAT(80, 24), 0 },
	[OP_US_SET]		= { german_set, false, 0 },
	[OP_GERMAN_SET]		= { german_set, true, 0 },
	[OP_REMAP_CHARACTER]	= { remap_character, 0, 2 },
	[OP_REMAP_KEY]		= { remap_key, 0, 2 },
	[OP_CLEAR_STRINGS]	= { clear_strings, 0, 0 },
	[OP_LOAD_STRING]	= { load_string, 0, 1 },
	[OP_IDENTIFY]		= { identify, 0, 0 },
	[OP_LOCK_KEYS]		= { lock_keys, true, 0 },
	[OP_UNLOCK_KEYS]	= { lock_keys, false, 0 },
	[OP_UNBUFFER_KEYS]	= { buffer_keys, false, 0 },
	[OP_BUFFER_KEYS]	= { buffer_keys, true, 0 },
	[OP_DISCARD_KEYS]	= { discard_keys, 0, 0 },
	[OP_132X25]		= { set_format, FORMAT(132, 25), 0 },
	[OP_96X25]		= { set_format, FORMAT(96, 25), 0 },
	[OP_80X25]		= { set_format, FORMAT(80, 25), 0 },
	[OP_66X24]		= { set_format, FORMAT(66, 24), 0 },
	[OP_48X24]		= { set_format, FORMAT(48, 24), 0 },
	[OP_40X24]		= { set_format, FORMAT(40, 24), 0 },
	[OP_132X12]		= { set_format, FORMAT(132, 12), 0 },
	[OP_96X12]		= { set_format, FORMAT(96, 12), 0 },
	[OP_80X12]		= { set_format, FORMAT(80, 12), 0 },
	[OP_66X12]		= { set_format, FORMAT(66, 12), 0 },
	[OP_48X12]		= { set_format, FORMAT(48, 12), 0 },
	[OP_40X12]		= { set_format, FORMAT(40, 12), 0 },
};

#define VIDEO1										\
	.cols = 80, .rows = 24, .stored_rows = MAX_STORED_ROWS, .video1 = true,		\
	.local_keys = &video1_keys, .low_glyphs = video1_glyphs,			\
	.actions = video1_actions, .print = video1_print,				\
	.cursor = { AM8052_CURSOR_BLOCK, AM8052_CURSOR_BLINKS }

const struct dialect viewpoint_dialect = {
	"viewpoint", "jk82 VIDEO I, terminal 1: like an ADDS Viewpoint",
	VIDEO1, .codes = &viewpoint_codes,
	.keys = { "\032", "\n", "\006", "\025", "\001" },
};

const struct dialect visa_dialect = {
	"visa", "jk82 VIDEO I, terminal 2: like a Geveke VISA 30/40",
	VIDEO1, .codes = &visa_codes,
	.keys = { "\033\f", "\033\v", "\020", "\b", "\033\022" },
};

const struct dialect adm3a_dialect = {
	"adm3a", "jk82 VIDEO I, terminal 3: like an ADM-3A",
	VIDEO1, .codes = &adm3a_codes,
	/* This terminal's code for right is Tab's, so the arrow sends terminal 1's instead. */
	.keys = { "\v", "\n", "\006", "\b", "\034" },
};
