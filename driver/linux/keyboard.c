// SPDX-License-Identifier: GPL-2.0
/*
 * Keys. The keyboard notifier hands them over already translated by the layout
 * that loadkeys set. Those for our terminal are kept from the virtual
 * terminals; modifiers, locks and SysRq are left to the kernel.
 */
#include <linux/kbd_kern.h>
#include <linux/keyboard.h>
#include <linux/input.h>

#include "board.h"

/* The board that the keyboard types on, if any. Taken before its lock. */
static DEFINE_SPINLOCK(owner_lock);
static struct am8052 *owner;
static int dead_key = -1;

static const struct {
	u16 legend, mark;
} dead_keys[] = {
	[KVAL(K_DGRAVE)]	= { '`', 0x300 },
	[KVAL(K_DACUTE)]	= { '\'', 0x301 },
	[KVAL(K_DCIRCM)]	= { '^', 0x302 },
	[KVAL(K_DTILDE)]	= { '~', 0x303 },
	[KVAL(K_DDIERE)]	= { '"', 0x308 },
	[KVAL(K_DCEDIL)]	= { ',', 0x327 },
	[KVAL(K_DMACRON)]	= { '_', 0x304 },
	[KVAL(K_DBREVE)]	= { 0x2d8, 0x306 },
	[KVAL(K_DABDOT)]	= { '.', 0x307 },
	[KVAL(K_DABRING)]	= { 0xb0, 0x30a },
	[KVAL(K_DDBACUTE)]	= { 0x2dd, 0x30b },
	[KVAL(K_DCARON)]	= { 0x2c7, 0x30c },
	[KVAL(K_DOGONEK)]	= { 0x2db, 0x328 },
};

struct keypress {
	struct am8052_pane *pane;
	int mods;
	int len;
	u8 bytes[2 * TERM_KEY_BYTES];
};

static void add_char(struct keypress *k, u32 code)
{
	k->len += term_encode_char(&k->pane->term, code, k->bytes + k->len);
}

static void add_key(struct keypress *k, enum term_key key)
{
	k->len += term_encode_key(&k->pane->term, key, k->mods, k->bytes + k->len);
}

/* An accent that does not go with the character is typed by itself. */
static void type_char(struct keypress *k, u32 code)
{
	if (dead_key >= 0 && code >= ' ' && code != 0x7f) {
		u32 legend = dead_keys[dead_key].legend;
		u32 composed = code == ' ' ? legend : term_compose(code, dead_keys[dead_key].mark);

		if (composed)
			code = composed;
		else
			add_char(k, legend);
	}
	dead_key = -1;

	if (code == 0x7f)
		add_key(k, TERM_KEY_BACKSPACE);
	else if (code == '\t' && (k->mods & TERM_MOD_SHIFT))
		add_key(k, TERM_KEY_BACK_TAB);
	else
		add_char(k, code);
}

static void type_dead_key(struct keypress *k, int key)
{
	bool twice = key == dead_key;

	if (dead_key >= 0)
		type_char(k, ' ');
	if (!twice && key < ARRAY_SIZE(dead_keys))
		dead_key = key;
}

/* Some layouts give a dead key by its legend. */
static void type_dead_legend(struct keypress *k, u32 legend)
{
	for (int key = 0; key < ARRAY_SIZE(dead_keys); key++)
		if (dead_keys[key].legend == legend)
			return type_dead_key(k, key);
	type_char(k, legend);
}

static void type_function_key(struct keypress *k, u16 keysym)
{
	if (keysym >= K_FIND && keysym <= K_PGDN) {
		add_key(k, TERM_KEY_HOME + keysym - K_FIND);
	} else if (keysym <= K_F20) {
		/* The layout has used Shift to get here. */
		k->mods &= ~TERM_MOD_SHIFT;
		add_key(k, TERM_KEY_F1 + KVAL(keysym));
	}
}

static void type_keypad(struct keypress *k, int value, bool num_lock)
{
	static const char legends[] = "0123456789+-*/\r,.?()#";
	static const s8 editing[] = {
		TERM_KEY_INSERT, TERM_KEY_END, TERM_KEY_DOWN, TERM_KEY_PAGE_DOWN, TERM_KEY_LEFT,
		-1, TERM_KEY_RIGHT, TERM_KEY_HOME, TERM_KEY_UP, TERM_KEY_PAGE_UP,
	};
	const struct term *t = &k->pane->term;
	bool edits = !num_lock && !(t->modes & TERM_KEYPAD);

	if (value >= sizeof(legends) - 1)
		return;
	if (edits && value < ARRAY_SIZE(editing)) {
		if (editing[value] >= 0)
			add_key(k, editing[value]);
	} else if (edits && strchr(",.", legends[value])) {
		add_key(k, TERM_KEY_DELETE);
	} else {
		k->len = term_encode_keypad(t, legends[value], k->bytes);
	}
}

static void type_special(struct keypress *k, u16 keysym)
{
	int half_screen = max(k->pane->rect.rows / 2, 1);

	switch (keysym) {
	case K_ENTER:
		add_key(k, TERM_KEY_ENTER);
		break;
	case K_DECRCONSOLE:
		add_key(k, TERM_KEY_LEFT);
		break;
	case K_INCRCONSOLE:
		add_key(k, TERM_KEY_RIGHT);
		break;
	case K_SPAWNCONSOLE:
		add_key(k, TERM_KEY_UP);
		break;
	case K_SCROLLBACK:
		am8052_view_scroll_back(k->pane, half_screen);
		break;
	case K_SCROLLFORW:
		am8052_view_scroll_back(k->pane, -half_screen);
		break;
	}
}

static void translate(struct keypress *k, u16 keysym, unsigned int leds)
{
	static const u8 arrows[] = { TERM_KEY_DOWN, TERM_KEY_LEFT, TERM_KEY_RIGHT, TERM_KEY_UP };
	int value = KVAL(keysym);

	switch (KTYP(keysym)) {
	case KT_LATIN:
	case KT_LETTER:
		type_char(k, value);
		break;
	case KT_META:
		add_char(k, '\e');
		add_char(k, value);
		break;
	case KT_DEAD:
		type_dead_key(k, value);
		break;
	case KT_DEAD2:
		type_dead_legend(k, value);
		break;
	case KT_FN:
		type_function_key(k, keysym);
		break;
	case KT_PAD:
		type_keypad(k, value, leds & BIT(VC_NUMLOCK));
		break;
	case KT_CUR:
		add_key(k, arrows[value % ARRAY_SIZE(arrows)]);
		break;
	case KT_SPEC:
		type_special(k, keysym);
		break;
	}
}

static void type(struct am8052_pane *pane, bool unicode, u16 keysym,
		 const struct keyboard_notifier_param *param)
{
	struct term *t = &pane->term;
	struct keypress k = {
		.pane = pane,
		.mods = (param->shift & BIT(KG_SHIFT) ? TERM_MOD_SHIFT : 0) |
			(param->shift & BIT(KG_ALT) ? TERM_MOD_ALT : 0) |
			(param->shift & BIT(KG_CTRL) ? TERM_MOD_CTRL : 0),
	};

	/* Stray output can lock the keyboard, and a PC has no Set-Up key. */
	if (!unicode && keysym == K_PAUSE)
		t->modes &= ~TERM_KEYBOARD_LOCKED;
	if (param->down == 2 && !(t->modes & TERM_AUTOREPEAT))
		return;

	if (unicode)
		type_char(&k, keysym);
	else
		translate(&k, keysym, param->ledstate);
	if (!k.len || (t->modes & TERM_KEYBOARD_LOCKED) || !pane->port)
		return;

	am8052_view_scroll_back(pane, -pane->back);
	am8052_port_input(pane, k.bytes, k.len);
	if (!(t->modes & TERM_NO_ECHO))
		am8052_port_echo(pane->port, k.bytes, k.len);
}

static bool belongs_to_kernel(u16 keysym)
{
	switch (keysym) {
	case K_CAPS:
	case K_CAPSON:
	case K_NUM:
	case K_BARENUMLOCK:
	case K_BOOT:
	case K_SH_REGS:
	case K_SH_MEM:
	case K_SH_STAT:
		return true;
	}
	return KTYP(keysym) == KT_SHIFT || KTYP(keysym) == KT_LOCK || KTYP(keysym) == KT_SLOCK;
}

/* Alt+F12 is ours. The other Alt+Fn go on to switch the virtual terminal. */
static bool switch_page(struct am8052 *am, int console)
{
	struct am8052_front *d = &am->scene.front;

	if (console == 11) {
		if (d->page == AM8052_PAGE_TTY && am->scene.front.has_keys)
			am8052_window_focus_next(&am->scene.terminal);
		am->scene.front.has_keys = true;
		am8052_show(&am->scene, AM8052_PAGE_TTY);
		return true;
	}
	if (am->scene.front.has_vts)
		am8052_vt_show(am, console);
	else
		am->scene.front.has_keys = false;	/* they are on another display */
	return false;
}

/* A key puts away a picture whose program has ended. Returns whether it did. */
static bool dismiss_picture(struct am8052 *am)
{
	struct am8052_front *d = &am->scene.front;

	if (am8052_shown(&am->scene) != AM8052_SHOWN_PICTURE || d->picture_open || d->vt_graphics ||
	    (d->page_behind == AM8052_PAGE_FB && !am->scene.front.has_vts))
		return false;
	d->picture = d->page_behind != AM8052_PAGE_FB;
	d->page = d->page_behind;
	am8052_display_rebuild(&am->display);
	return true;
}

/* Returns whether the key is to be kept from the virtual terminals. */
static bool take_key(struct am8052 *am, bool unicode, const struct keyboard_notifier_param *param)
{
	u16 keysym = unicode ? param->value : param->value & 0x0fff;
	struct am8052_front *d = &am->scene.front;

	if (!unicode && belongs_to_kernel(keysym))
		return false;
	if (!unicode && KTYP(keysym) == KT_CONS)
		return switch_page(am, KVAL(keysym));
	if (!am->scene.front.has_keys)
		return false;

	if (dismiss_picture(am) && !d->keys_stay)
		return true;
	if (d->page != AM8052_PAGE_TTY && !d->keys_stay)
		return false;
	type(am->scene.terminal.focus, unicode, keysym, param);
	return true;
}

static int keyboard_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	const struct keyboard_notifier_param *param = data;
	unsigned long flags, board_flags;
	bool taken = false;

	if (!param->down || (event != KBD_KEYSYM && event != KBD_UNICODE))
		return NOTIFY_DONE;

	spin_lock_irqsave(&owner_lock, flags);
	if (owner) {
		board_flags = am8052_lock(&owner->chip);
		taken = take_key(owner, event == KBD_UNICODE, param);
		am8052_unlock(&owner->chip, board_flags);
	}
	spin_unlock_irqrestore(&owner_lock, flags);
	return taken ? NOTIFY_STOP : NOTIFY_DONE;
}

static struct notifier_block keyboard_notifier = {
	.notifier_call = keyboard_event,
};

/* The board gets no keys yet, but Alt+F12 will bring them. */
void am8052_keyboard_stand_by(struct am8052 *am)
{
	spin_lock_irq(&owner_lock);
	if (!owner)
		owner = am;
	spin_unlock_irq(&owner_lock);
}

/* Unless the user has @asked, another board keeps the keyboard. */
void am8052_keyboard_take(struct am8052 *am, bool asked)
{
	unsigned long flags;

	spin_lock_irq(&owner_lock);
	flags = am8052_lock(&am->chip);
	if ((asked || !owner || !owner->scene.front.has_keys) && !am->chip.gone) {
		owner = am;
		am->scene.front.has_keys = true;
	}
	am8052_unlock(&am->chip, flags);
	spin_unlock_irq(&owner_lock);
}

void am8052_keyboard_release(struct am8052 *am)
{
	spin_lock_irq(&owner_lock);
	if (owner == am)
		owner = NULL;
	spin_unlock_irq(&owner_lock);
}

int am8052_keyboard_init(void)
{
	return register_keyboard_notifier(&keyboard_notifier);
}

void am8052_keyboard_exit(void)
{
	unregister_keyboard_notifier(&keyboard_notifier);
}
