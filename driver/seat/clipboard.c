// SPDX-License-Identifier: GPL-2.0
/* The text that was last selected. It can be long, so it takes the board's lock piece by piece. */
#include "../alloc.h"
#include "internal.h"

#define PASTE_PIECE	1024

/* With @serial, does nothing if the clipboard has changed since. The caller gives up @text. */
static void replace(struct am8052_seat *seat, u8 *text, size_t len, const unsigned int *serial)
{
	struct am8052_clipboard *clipboard = &seat->clipboard;

	scoped_guard(am8052, seat->scene->core) {
		if (!serial || clipboard->serial == *serial) {
			swap(clipboard->text, text);
			clipboard->len = len;
			clipboard->serial++;
		}
	}
	kvfree(text);
}

void am8052_clipboard_clear(struct am8052_seat *seat)
{
	replace(seat, NULL, 0, NULL);
}

/* Copies the selection of the pane in @slot. With no memory, the clipboard is left empty. */
void am8052_clipboard_copy(struct am8052_seat *seat, int slot)
{
	struct am8052_screen *screen = &seat->scene->terminal;
	unsigned int serial = READ_ONCE(seat->clipboard.serial);
	size_t size = am8052_selection_copy(screen, slot, NULL, 0);
	u8 *text = size && am8052_can_spare(size) ? kvmalloc(size, AM8052_GFP) : NULL;
	size_t len = text ? am8052_selection_copy(screen, slot, text, size) : 0;

	/* Output may have made the selection longer meanwhile. */
	replace(seat, text, len <= size ? len : 0, &serial);
}

struct paste {
	const struct am8052_pane *pane;	/* only compared */
	unsigned int serial;
	size_t done;
};

static void bracket(struct am8052_pane *pane, bool begin)
{
	u8 bytes[TERM_KEY_BYTES];

	am8052_reply(pane, bytes, term_encode_paste(&pane->term, begin, bytes));
}

/* Returns whether there is more. A paste ends if its pane loses the keys. */
static bool paste_piece(struct am8052_seat *seat, struct paste *paste)
{
	const struct am8052_clipboard *clipboard = &seat->clipboard;
	struct am8052_screen *screen = &seat->scene->terminal;
	struct am8052_pane *pane;
	size_t len;

	guard(am8052)(seat->scene->core);
	if (!paste->done) {
		*paste = (struct paste) { screen->focus, clipboard->serial };
		if (!clipboard->len || screen->locked)
			return false;
		bracket(screen->focus, true);
	}
	if (paste->pane != screen->focus || paste->serial != clipboard->serial) {
		/* Its program would take all later keys for pasted text. */
		am8052_for_each_pane(screen, pane)
			if (pane == paste->pane)
				bracket(pane, false);
		return false;
	}

	len = min_t(size_t, clipboard->len - paste->done, PASTE_PIECE);
	while (paste->done + len < clipboard->len &&
	       (clipboard->text[paste->done + len] & 0xc0) == 0x80)
		len++;
	am8052_type_text(seat, clipboard->text + paste->done, len);
	paste->done += len;
	if (paste->done < clipboard->len)
		return true;
	bracket(screen->focus, false);
	return false;
}

/*
 * Types the text on the pane that has the keys. It has no control characters but line ends.
 * Returns whether there was any.
 */
bool am8052_clipboard_paste(struct am8052_seat *seat)
{
	struct paste paste = { };

	while (paste_piece(seat, &paste))
		cond_resched();
	return paste.done;
}
