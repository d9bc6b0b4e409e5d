// SPDX-License-Identifier: GPL-2.0
/* From bytes to commands, a byte at a time, through the tables of a dialect */
#include "emulator.h"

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

/* Whether the pty has put a CR before each LF of the block. One bare LF proves that it has not. */
bool block_was_processed(const struct decoder *d)
{
	bool found = false;

	for (int i = 0; i < d->block_size; i++) {
		if (d->block[i] == '\n' && (!i || d->block[i - 1] != '\r'))
			return false;
		found |= d->block[i] == '\n';
	}
	return found && host_processes_output();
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
	d->missing = action_of(em, d->command.operation)->operands;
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
