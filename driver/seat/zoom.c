// SPDX-License-Identifier: GPL-2.0
/*
 * Ctrl+plus, Ctrl+minus and Ctrl+0.
 *
 * With Ctrl, a keymap may give anything for these keys: a Spanish plus is Ctrl+], and a French
 * minus is Ctrl+\. So what counts is the key's character without Ctrl. A module cannot look into
 * Linux's keymap, but it sees the entries that are used, and those that pass through our tty.
 */
#include <linux/keyboard.h>

#include "internal.h"

#define UNKNOWN		0
#define NOT_ASCII	0xff

#define CTRL(c)		((c) & 0x1f)

static u8 character_of(u16 keysym)
{
	bool latin = KTYP(keysym) == KT_LATIN || KTYP(keysym) == KT_LETTER;

	return latin && KVAL(keysym) && KVAL(keysym) < 0x80 ? KVAL(keysym) : NOT_ASCII;
}

/* @table is a mask of KG_ bits. Returns NULL for an entry that does not matter. */
static u8 *entry_of(struct am8052_zoom *zoom, unsigned int table, unsigned int keycode)
{
	if ((table & ~(BIT(KG_SHIFT) | BIT(KG_CTRL))) || keycode >= ARRAY_SIZE(zoom->keymap))
		return NULL;
	return &zoom->keymap[keycode][!!(table & BIT(KG_CTRL))][!!(table & BIT(KG_SHIFT))];
}

/* A program has set or read an entry of the keymap. */
void am8052_zoom_note_entry(struct am8052_seat *seat, const struct kbentry *kbentry)
{
	u8 *entry = entry_of(&seat->zoom, kbentry->kb_table, kbentry->kb_index);

	guard(am8052)(seat->scene->core);
	if (entry)
		*entry = character_of(kbentry->kb_value);
}

/* Linux has looked a key up. If it has found something new, the keymap is another one. */
void am8052_zoom_note_key(struct am8052_seat *seat, unsigned int table, unsigned int keycode,
			  u16 keysym)
{
	u8 *entry = entry_of(&seat->zoom, table, keycode);

	guard(am8052)(seat->scene->core);
	if (!entry)
		return;
	if (*entry != UNKNOWN && *entry != character_of(keysym))
		memset(seat->zoom.keymap, UNKNOWN, sizeof(seat->zoom.keymap));
	*entry = character_of(keysym);
}

/* For a key whose character is unknown: what it is in most keymaps that give @key for it */
static u8 likely_character(const struct am8052_key *key)
{
	u8 with_ctrl = character_of(key->keysym);

	if (key->mods & TERM_MOD_SHIFT)
		return with_ctrl;
	if (key->keycode == KEY_0)
		return '0';
	if (key->keycode > KEY_0 && with_ctrl == CTRL('_'))
		return '-';
	/* These are the places on a German keyboard. A US keymap gives other codes for them. */
	if (key->keycode == KEY_SLASH && !key->len)
		return '-';
	if (key->keycode == KEY_RIGHTBRACE && (with_ctrl == CTRL('~') || !key->len))
		return '+';
	return with_ctrl;
}

static u8 character_without_ctrl(struct am8052_seat *seat, const struct am8052_key *key)
{
	const u8 *entry = entry_of(&seat->zoom, key->mods & TERM_MOD_SHIFT ? BIT(KG_SHIFT) : 0,
				   key->keycode);

	switch (key->keycode) {
	case KEY_KPPLUS:
		return '+';
	case KEY_KPMINUS:
		return '-';
	case KEY_KP0:
		return '0';
	}
	return entry && *entry != UNKNOWN ? *entry : likely_character(key);
}

/* Returns whether @key has been taken for a change of the cells' size. */
bool am8052_zoom_by_key(struct am8052_seat *seat, const struct am8052_key *key)
{
	struct am8052_screen *screen = &seat->scene->terminal;

	if ((key->mods & ~TERM_MOD_SHIFT) != TERM_MOD_CTRL)
		return false;
	guard(am8052)(seat->scene->core);
	switch (character_without_ctrl(seat, key)) {
	case '+':
	case '=':
		return seat->ops->zoom(screen, 1);
	case '-':
		return seat->ops->zoom(screen, -1);
	case '0':
		return seat->ops->zoom(screen, 0);
	}
	return false;
}
