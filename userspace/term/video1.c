// SPDX-License-Identifier: GPL-2.0
/* What only the jk82 VIDEO I has: formats, character sets and emulation tables */
#include "emulator.h"

#define TEXT_MEMORY	16384
#define SUBTABLE_BYTES	(TABLE_BYTES / 3)

/* Firmware 1.1xx; the last digit says that it has all fifteen formats. */
#define VERSION		"1105"

void cold_start(struct emulator *em, int arg)
{
	reset(em, 0);
	host_discard_input();
	em->decoder.codes = &viewpoint_codes;
	for (const char *c = "jk82 VIDEO I 1.105"; *c; c++)
		video1_print(em, *c);
	new_line(em, 0);
}

/* A large character is made of two or four cells of memory (handbook 7.1). */
void set_format(struct emulator *em, int format)
{
	int cols = format >> 8, rows = format & 0xff;

	em->wide = cols < 80;
	em->tall = rows < 24;
	em->font_changed = true;
	page_init(em->page, cols, rows, TEXT_MEMORY / (cols << em->wide << em->tall));
	em->rows_back = 0;
}

void select_terminal(struct emulator *em, int number)
{
	static const struct code_table *const in_rom[] = {
		&viewpoint_codes, &visa_codes, &adm3a_codes,
	};

	if (number <= ARRAY_SIZE(in_rom))
		em->decoder.codes = in_rom[number - 1];
	else if (number == 5 && em->table_loaded)
		em->decoder.codes = &em->loaded_table;
	else
		host_complain("terminal %d has no emulation table; the old one stays", number);
}

/* Each of the three tables has function 1 in its last byte (handbook 5.2, appendix E). */
const char *load_table(struct emulator *em, const uint8_t *bytes, size_t len)
{
	static char problem[100];
	struct code_table table = { };
	bool empty = true;

	if (len > TABLE_BYTES)
		return "it is longer than 384 bytes";
	if (len < TABLE_BYTES) {
		snprintf(problem, sizeof(problem), "it ends after %zu of 384 bytes", len);
		return problem;
	}
	for (int i = 0; i < TABLE_BYTES; i++) {
		int level = i / SUBTABLE_BYTES, function = SUBTABLE_BYTES - i % SUBTABLE_BYTES;

		if (!bytes[i] || function > OP_LAST_NUMBERED)
			continue;
		if (level == FIRST_BYTE && bytes[i] >= ' ') {
			snprintf(problem, sizeof(problem),
				 "byte %d gives function %d the code %02Xh, which is no control code",
				 i, function, bytes[i]);
			return problem;
		}
		table.operation[level][bytes[i]] = function;
		empty &= level != FIRST_BYTE;
	}
	if (empty)
		return "it gives no control code a function";
	em->loaded_table = table;
	em->table_loaded = true;
	return NULL;
}

static void table_received(struct emulator *em)
{
	const char *problem = load_table(em, em->decoder.block, TABLE_BYTES);

	if (problem)
		host_complain("the emulation table was not loaded: %s", problem);
}

void receive_table(struct emulator *em, int arg)
{
	read_block(em, "emulation table", TABLE_BYTES, table_received);
}

/* The German letters are among the first 32 glyphs (handbook 2.5, appendix F). */
void german_set(struct emulator *em, int on)
{
	static const uint8_t letters[][2] = {
		{ '@', 0x09 }, { '[', 0x0b }, { '\\', 0x0c }, { ']', 0x0d },
		{ '{', 0x1b }, { '|', 0x1c }, { '}', 0x1d }, { '~', 0x1e },
	};

	for (int i = 0; i < ARRAY_SIZE(letters); i++)
		em->character_map[letters[i][0]] = letters[i][on];
}

void remap_character(struct emulator *em, int arg)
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

void report_character(struct emulator *em, int arg)
{
	struct cell cell = page_row(em->page, em->page->y)[em->page->x];
	uint8_t report = code_of_glyph(em, cell.code) | (cell.attributes & UNDERLINE ? 0x80 : 0);

	if (em->wide || em->tall)
		report = 0;
	host_send(&report, 1);
}

void identify(struct emulator *em, int arg)
{
	uint8_t report[] = VERSION;

	report[4] = report[0] + report[1] + report[2] + report[3] + 1;
	host_send(report, sizeof(report));
}
