// SPDX-License-Identifier: GPL-2.0
/* The VIDEO I's emulation tables: choosing one, and loading the fifth (handbook 5, appendix E) */
#include "video1.h"

#define SUBTABLE_BYTES	(TABLE_BYTES / 3)

/* What an EPROM holds where nothing was programmed */
#define ERASED		0xff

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

/* Each of the three tables has function 1 in its last byte. */
static const char *read_table(const uint8_t *bytes, struct code_table *table)
{
	bool empty = true;

	for (int i = 0; i < TABLE_BYTES; i++) {
		int level = i / SUBTABLE_BYTES, function = SUBTABLE_BYTES - i % SUBTABLE_BYTES;
		uint8_t *entry = &table->operation[level][bytes[i]];

		if (!bytes[i] || function > OP_LAST_NUMBERED)
			continue;
		if (level == FIRST_BYTE && bytes[i] >= ' ')
			return trouble("byte %d gives function %d the code %02Xh, which is no control code",
				       i, function, bytes[i]);
		if (*entry && bytes[i] != ERASED)
			return trouble("byte %d gives function %d the code %02Xh, which function %d has too",
				       i, function, bytes[i], *entry);
		*entry = function;
		empty &= level != FIRST_BYTE;
	}
	return empty ? "it gives no control code a function" : NULL;
}

const char *load_table(struct emulator *em, const uint8_t *bytes, size_t len)
{
	struct code_table table = { };
	const char *wrong;

	if (len > TABLE_BYTES)
		return memmem(bytes, len, "\r\n", 2) ?
		       "it is longer than 384 bytes; has a CR been put before each LF?" :
		       "it is longer than 384 bytes";
	if (len < TABLE_BYTES)
		return trouble("it ends after %zu of 384 bytes", len);
	wrong = read_table(bytes, &table);
	if (!wrong) {
		em->loaded_table = table;
		em->table_loaded = true;
	}
	return wrong;
}

/* A tab is left to the Tab key. */
static uint8_t code_of(const struct code_table *table, enum table_level level, int operation)
{
	const uint8_t *codes = table->operation[level], *found = memchr(codes, operation, 256);

	return !found || (level == FIRST_BYTE && found - codes == '\t') ? 0 : found - codes;
}

/* Leaves @key as it is if the table has no code of one or two bytes for the operation. */
static void assign_key(char *key, const struct code_table *table, enum operation operation)
{
	uint8_t control = code_of(table, FIRST_BYTE, operation);
	uint8_t prefix = code_of(table, FIRST_BYTE, OP_ESCAPE);
	uint8_t second = code_of(table, AFTER_ESCAPE, operation);

	if (control)
		memcpy(key, (char[KEY_BYTES]) { control }, KEY_BYTES);
	else if (prefix && second)
		memcpy(key, (char[KEY_BYTES]) { prefix, second }, KEY_BYTES);
}

const char *start_with_table(struct emulator *em, const uint8_t *bytes, size_t len)
{
	/* If the table has both operations for a key, the later one here wins. */
	static const struct {
		enum key key;
		enum operation operation;
	} moves[] = {
		{ KEY_UP, OP_REVERSE_FEED }, { KEY_UP, OP_UP },
		{ KEY_DOWN, OP_LINE_FEED }, { KEY_DOWN, OP_DOWN },
		{ KEY_RIGHT, OP_FORWARD }, { KEY_RIGHT, OP_RIGHT },
		{ KEY_LEFT, OP_BACKSPACE }, { KEY_LEFT, OP_LEFT },
		{ KEY_HOME, OP_HOME },
	};
	const char *wrong = load_table(em, bytes, len);

	if (wrong)
		return wrong;
	select_terminal(em, 5);
	for (int i = 0; i < ARRAY_SIZE(moves); i++)
		assign_key(em->keys[moves[i].key], &em->loaded_table, moves[i].operation);
	return NULL;
}

/* A CR that the pty has added would shift the prefix (function 1) out of its place. */
static void table_received(struct emulator *em)
{
	const uint8_t *bytes = em->decoder.block;
	bool prefix_in_place = bytes[SUBTABLE_BYTES - 1] && !bytes[SUBTABLE_BYTES];
	const char *wrong = !prefix_in_place && block_was_processed(&em->decoder) ?
			    PROCESSED_OUTPUT : load_table(em, bytes, TABLE_BYTES);

	if (wrong)
		host_complain("the emulation table was not loaded: %s", wrong);
}

void receive_table(struct emulator *em, int arg)
{
	read_block(em, "emulation table", TABLE_BYTES, table_received);
}
