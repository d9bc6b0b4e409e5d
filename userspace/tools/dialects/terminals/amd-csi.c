// SPDX-License-Identifier: GPL-2.0
/*
 * Control sequences, as C_Switch of AMD's firmware reads them: parameters stop
 * at 255, and a control character ends a sequence and is lost with it.
 */
#include "amd.h"

static bool is_intermediate(uint8_t byte)
{
	return byte >= ' ' && byte < '0';
}

static void finish(struct emulator *em, enum table_level level, uint8_t final)
{
	struct decoder *d = &em->decoder;

	d->reader = NULL;
	d->command.operation = look_up(d->codes, level, final);
	if (d->command.malformed && d->command.operation == OP_LOAD_CELL)
		host_complain("a font cell was not loaded: it has too many or bad parameters");
	if (d->command.malformed)
		d->command.operation = OP_NONE;
	complete_command(em);
}

static void read_unknown(struct emulator *em, uint8_t byte)
{
	if (!is_intermediate(byte))
		em->decoder.reader = NULL;
}

void skip_intermediates(struct emulator *em, int arg)
{
	em->decoder.previous.operation = OP_NONE;
	em->decoder.reader = read_unknown;
}

static void read_after_space(struct emulator *em, uint8_t byte)
{
	if (is_intermediate(byte))
		skip_intermediates(em, 0);
	else
		finish(em, CSI_SPACE_FINAL, byte);
}

static void add_parameter_byte(struct command *command, uint8_t byte)
{
	bool first = !command->count;
	uint8_t *value;

	command->count += first;
	value = &command->parameter[command->count - 1];
	if (byte <= '9')
		*value = clamp(*value * 10 + byte - '0', 0, 255);
	else if (byte == ';' && command->count < MAX_PARAMETERS)
		command->count++;
	else if (byte > ';' && first)
		command->private = true;
	else
		command->malformed = true;
}

static void read_parameters(struct emulator *em, uint8_t byte)
{
	if (byte == ' ')
		em->decoder.reader = read_after_space;
	else if (is_intermediate(byte))
		skip_intermediates(em, 0);
	else if (byte >= '0' && byte <= '?')
		add_parameter_byte(&em->decoder.command, byte);
	else
		finish(em, CSI_FINAL, byte);
}

void begin_csi(struct emulator *em, int arg)
{
	em->decoder.reader = read_parameters;
}

/* AMD's firmware repeats any control, not only a character. A second REP repeats nothing. */
void repeat(struct emulator *em, int arg)
{
	struct decoder *d = &em->decoder;
	int times = d->command.count > 1 ? 0 : d->command.parameter[0] ?: 1;

	d->command = d->previous;
	d->previous.operation = OP_NONE;
	while (times--)
		run_operation(em, d->command.operation);
}
