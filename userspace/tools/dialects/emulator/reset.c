// SPDX-License-Identifier: GPL-2.0
/* The state in which a terminal starts */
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
	em->repaint = true;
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
	memcpy(em->keys, dialect->keys, sizeof(em->keys));
	reset(em, 0);
}
