// SPDX-License-Identifier: GPL-2.0
/* From bytes to commands, a byte at a time, through the tables of a dialect */
#include "emulator.h"

void reset(struct emulator *em, int arg)
{
	const struct dialect *dialect = em->dialect;

	memset((char *)em + offsetof(struct emulator, decoder), 0,
	       sizeof(*em) - offsetof(struct emulator, decoder));
	em->decoder.codes = dialect->codes;
	em->page = &em->pages[PANE_MAIN];
	page_init(em->page, dialect->cols, dialect->rows, dialect->stored_rows);
	em->page->visible = true;

	em->font_changed = true;
	em->cursor = dialect->cursor;
	em->blink = (struct am8052_blink) { 64, 50, 64, 75 };
	em->scroll = (struct am8052_scroll) { AM8052_SCROLL_JUMP, .lines = 1, .frames = 1 };
	for (int code = 0; code < ARRAY_SIZE(em->character_map); code++)
		em->character_map[code] = code;
	for (int code = 0; code < ARRAY_SIZE(em->keyboard.map); code++)
		em->keyboard.map[code] = code;
	if (dialect->reset)
		dialect->reset(em);
}

void emulator_init(struct emulator *em, const struct dialect *dialect)
{
	memset(em, 0, offsetof(struct emulator, decoder));
	em->dialect = dialect;
	reset(em, 0);
}

int look_up(const struct code_table *table, enum table_level level, uint8_t byte)
{
	if (level == AFTER_EXTEND && table->numbered)
		return byte >= OP_BACKSPACE && byte <= OP_LAST_NUMBERED ? byte : OP_NONE;
	return table->operation[level][byte];
}

void select_level(struct emulator *em, int level)
{
	em->decoder.level = level;
}

void print_byte(struct emulator *em, int arg)
{
	em->dialect->print(em, em->decoder.command.parameter[0]);
}

void ignore(struct emulator *em, int arg)
{
}

/* AMD's firmware repeats any control, not only a character, and does so once. */
void repeat(struct emulator *em, int arg)
{
	struct decoder *d = &em->decoder;
	int times = d->command.count > 1 ? 0 : d->command.parameter[0] ?: 1;

	d->command = d->previous;
	d->previous.operation = OP_NONE;
	while (times--)
		run_operation(em, d->command.operation);
}

void complete_command(struct emulator *em)
{
	struct decoder *d = &em->decoder;
	enum operation operation = d->command.operation;

	if (operation != OP_ESCAPE && operation != OP_CSI && operation != OP_REP)
		d->previous = d->command;
	run_operation(em, operation);
}

void read_block(struct emulator *em, const char *name, int size, void (*done)(struct emulator *))
{
	struct decoder *d = &em->decoder;

	d->block_name = name;
	d->block_size = size;
	d->block_filled = 0;
	d->block_done = done;
}

static void fill_block(struct emulator *em, uint8_t byte)
{
	struct decoder *d = &em->decoder;

	d->block[d->block_filled++] = byte;
	if (d->block_filled == d->block_size) {
		d->block_name = NULL;
		d->block_done(em);
	}
}

static void begin_command(struct emulator *em, uint8_t byte)
{
	struct decoder *d = &em->decoder;
	enum table_level level = d->level;

	if (level == AFTER_ESCAPE)
		byte &= ~em->dialect->ignored_escape_bits;
	d->level = FIRST_BYTE;
	d->command = (struct command) { .operation = look_up(d->codes, level, byte) };
	if (!d->command.operation && level == FIRST_BYTE)
		d->command = (struct command) { OP_PRINT, .count = 1, .parameter = { byte } };
	d->missing = operand_count(d->command.operation);
}

static void decode(struct emulator *em, uint8_t byte)
{
	struct decoder *d = &em->decoder;

	if (d->block_name) {
		fill_block(em, byte);
		return;
	}
	if (d->reader) {
		d->reader(em, byte);
		return;
	}

	if (d->missing) {
		d->command.parameter[d->command.count++] = byte;
		d->missing--;
	} else {
		begin_command(em, byte);
	}
	if (!d->missing)
		complete_command(em);
}

size_t emulator_output(struct emulator *em, const uint8_t *bytes, size_t len)
{
	size_t taken = 0;

	em->scrolled = false;
	while (taken < len && !em->scrolled && !em->panning && !em->browsing)
		decode(em, bytes[taken++] & ~em->dialect->ignored_bits);
	return taken;
}

/* A block has no end mark, so only the end of the output shows that it was cut. */
void emulator_finish(struct emulator *em)
{
	const struct decoder *d = &em->decoder;

	if (d->block_name)
		host_complain("the %s was not loaded: the output ended after %d of its %d bytes",
			      d->block_name, d->block_filled, d->block_size);
}
