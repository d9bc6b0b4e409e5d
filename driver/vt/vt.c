// SPDX-License-Identifier: GPL-2.0
/*
 * Linux's virtual terminals on the chip's character rows.
 *
 * This is a console driver of its own, like vgacon. fbcon would be monochrome
 * while fb0 is at 1 bpp, and it scrolls by redrawing. The VT layer does the
 * parsing, so the pane's engine only stores the cells.
 *
 * The console lock covers this file's variables. The operations that printk
 * can reach go through am8052_run_for_printk().
 */
#include <linux/kd.h>
#include <linux/selection.h>
#include <linux/slab.h>
#include <linux/vt_kern.h>

#include "../board.h"

#define VGA_FOREGROUND	GENMASK(11, 8)
#define VGA_BACKGROUND	GENMASK(14, 12)
#define VGA_BLINK	BIT(15)
#define VGA_HIGH_GLYPH	BIT(11)		/* in a font of 512, instead of bright */

static struct am8052 *board;
static int users;
static struct am8052_write_watch watch;

/* All the VTs have one font, so they have one map for it. */
static struct uni_pagedict *unicode_map;

struct operation {
	struct vc_data *vc;
	const u16 *cells;	/* NULL to erase */
	unsigned int x, y, count, bottom;
	bool on;
};

static struct term *vt_term(struct am8052 *am)
{
	return &am->scene.vt.panes[0]->term;
}

static u64 convert_attribute(const struct vc_data *vc, u16 cell)
{
	u32 fg = color_table[FIELD_GET(VGA_FOREGROUND, cell & ~vc->vc_hi_font_mask)];
	u32 bg = color_table[FIELD_GET(VGA_BACKGROUND, cell)];

	return term_style(TERM_INDEXED(fg), TERM_INDEXED(bg)) | (cell & VGA_BLINK ? TERM_BLINK : 0);
}

/* Neighbours mostly have the same upper byte, so that is converted only where it changes. */
static void convert_cells(const struct vc_data *vc, struct term_cell *to, const u16 *from,
			  unsigned int count)
{
	const u16 *end = from + count;

	while (from < end) {
		u32 first_code = AM8052_GLYPH_CODE + (*from & vc->vc_hi_font_mask ? 0x100 : 0);
		u64 style = convert_attribute(vc, *from);
		u16 upper = *from >> 8;

		for (; from < end && *from >> 8 == upper; from++)
			*to++ = TERM_CELL(first_code + (u8)*from, style);
	}
}

static struct term_cell erased_cell(const struct vc_data *vc)
{
	struct term_cell cell;

	convert_cells(vc, &cell, &vc->vc_video_erase_char, 1);
	return cell;
}

/* In a crash the terminal comes to the front instead, if it is a console too. */
static void changed(struct am8052 *am)
{
	if (!am8052_emergency(&am->chip)) {
		am8052_display_touch(&am->scene.vt);
		return;
	}
	if (am8052_crashing(&am->chip) && !(am->console.flags & CON_ENABLED))
		am8052_front_crash(&am->scene.vt);
	am8052_display_force(&am->display);
}

static void put_cells(struct am8052_chip *chip, const void *arg)
{
	struct am8052 *am = am8052_of_chip(chip);
	const struct operation *op = arg;
	struct term *t = vt_term(am);
	struct term_row *row;
	unsigned int count;

	if (op->y >= t->rows || op->x >= t->cols)
		return;
	row = term_row(t, op->y);
	count = min(op->count, t->cols - op->x);
	if (op->cells) {
		convert_cells(op->vc, &row->cell[op->x], op->cells, count);
	} else {
		struct term_cell erased = erased_cell(op->vc);

		for (unsigned int i = 0; i < count; i++)
			row->cell[op->x + i] = erased;
	}
	row->dirty = true;
	changed(am);
}

static void watch_write(struct vc_data *vc)
{
	if (vc->port.tty && !am8052_crashing(&board->chip))
		am8052_write_watch(&watch, vc->port.tty);
}

static void resize(struct am8052_chip *chip, const void *arg)
{
	struct am8052 *am = am8052_of_chip(chip);
	const struct vc_data *vc = arg;
	const struct term *t = vt_term(am);

	if (vc->vc_cols != t->cols || vc->vc_rows != t->rows)
		am8052_screen_set_mode(&am->scene.vt,
				       &(struct am8052_mode) { vc->vc_cols, vc->vc_rows });
}

/* The VT that a terminal stands on is never shown, unless a crash is printed there. */
static bool is_shown(const struct vc_data *vc)
{
	if (!am8052_seated_on(vc->vc_num))
		return true;
	return am8052_crashing(&board->chip) && am8052_run_for_printk(&board->chip, resize, vc);
}

static void vt_putcs(struct vc_data *vc, const u16 *cells, unsigned int count, unsigned int y,
		     unsigned int x)
{
	struct operation op = { vc, cells, .x = x, .y = y, .count = count };

	if (!is_shown(vc))
		return;
	watch_write(vc);
	am8052_run_for_printk(&board->chip, put_cells, &op);
}

static void vt_clear(struct vc_data *vc, unsigned int y, unsigned int x, unsigned int count)
{
	vt_putcs(vc, NULL, count, y, x);
}

static void set_cursor(struct am8052_chip *chip, const void *arg)
{
	struct am8052 *am = am8052_of_chip(chip);
	const struct operation *op = arg;
	struct term *t = vt_term(am);

	t->cursor.x = min_t(int, op->vc->state.x, t->cols - 1);
	t->cursor.y = min_t(int, op->vc->state.y, t->rows - 1);
	t->cursor_shape = CUR_SIZE(op->vc->vc_cursor_type) > CUR_LOWER_THIRD ?
			  TERM_CURSOR_BLOCK : TERM_CURSOR_UNDERLINE;
	t->modes = op->on ? t->modes | TERM_CURSOR_VISIBLE : t->modes & ~TERM_CURSOR_VISIBLE;

	/* Each write hides the cursor first; the showing after it is enough to act on. */
	if (op->on || !op->vc->vc_deccm)
		changed(am);
}

static void vt_cursor(struct vc_data *vc, bool on)
{
	if (con_is_visible(vc) && is_shown(vc))
		am8052_run_for_printk(&board->chip, set_cursor,
				      &(struct operation) { vc, .on = on });
}

static void scroll(struct am8052_chip *chip, const void *arg)
{
	struct am8052 *am = am8052_of_chip(chip);
	const struct operation *op = arg;
	struct term *t = vt_term(am);
	struct term_cell erased = erased_cell(op->vc);

	if (op->bottom > t->rows)
		return;
	for (unsigned int i = 0; i < op->count; i++)
		term_fill_row(t, term_scroll_unerased(t, op->y, op->bottom - 1, op->on), 0, erased);
	changed(am);
}

/* Returning false leaves the VT layer to scroll its own copy of the text. */
static bool vt_scroll(struct vc_data *vc, unsigned int top, unsigned int bottom,
		      enum con_scroll direction, unsigned int count)
{
	struct operation op = {
		vc, .y = top, .bottom = bottom, .count = count, .on = direction == SM_UP
	};

	if (is_shown(vc)) {
		watch_write(vc);
		am8052_run_for_printk(&board->chip, scroll, &op);
	}
	return false;
}

static const struct consw vt_ops;

/* A switch to the terminal will then come through vt_switch(), so the seat need not listen. */
static void rest_seat(struct work_struct *work)
{
	console_lock();
	if (board && board->seat.vc->vc_sw == &vt_ops && !am8052_seated_on(fg_console))
		am8052_seat_stop_listening(board);
	console_unlock();
}

static DECLARE_WORK(rest_seat_work, rest_seat);

/* This is also called for a mere redraw. The seat hears of a switch once that is drawn. */
static bool vt_switch(struct vc_data *vc)
{
	if (vc->vc_num != board->seat.foreground)
		am8052_seat_listen(board);
	if (board->seat.listening && !am8052_emergency(&board->chip))
		schedule_work(&rest_seat_work);
	if (is_shown(vc))
		am8052_run_for_printk(&board->chip, resize, vc);
	return true;
}

/* The VT layer redraws after a resize, through vt_switch(). */
static int vt_check_size(struct vc_data *vc, unsigned int cols, unsigned int rows, bool from_user)
{
	return am8052_screen_check_size(board->scene.vt.face, cols, rows) ? -EINVAL : 0;
}

static void blank(struct am8052_chip *chip, const void *arg)
{
	const struct operation *op = arg;

	am8052_front_blank_console(&am8052_of_chip(chip)->scene, op->on);
}

/* With @mode_switch, the VT is going into KD_GRAPHICS or coming out of it. */
static bool vt_blank(struct vc_data *vc, AM8052_BLANK_MODE mode, bool mode_switch)
{
	am8052_seat_update(board);
	am8052_run_for_printk(&board->chip, blank,
			      &(struct operation) { vc, .on = mode && !mode_switch });
	return true;
}

static void set_palette(struct am8052_chip *chip, const void *arg)
{
	struct am8052 *am = am8052_of_chip(chip);
	const struct operation *op = arg;
	struct am8052_palette palette;

	for (int i = 0; i < ARRAY_SIZE(palette.rgb); i++) {
		const u8 *rgb = &op->vc->vc_palette[3 * i];

		palette.rgb[i] = rgb[0] << 16 | rgb[1] << 8 | rgb[2];
	}
	am8052_screen_set_palette(&am->scene.vt, &palette);
}

static void vt_set_palette(struct vc_data *vc, const unsigned char *table)
{
	if (con_is_visible(vc))
		am8052_run_for_printk(&board->chip, set_palette, &(struct operation) { vc });
}

static void describe_font(struct vc_data *vc)
{
	const struct am8052_typeface *face = board->scene.vt.face;

	vc->vc_font.width = face->width;
	vc->vc_font.height = face->height;
	vc->vc_font.charcount = face->count;
	vc->vc_cell_height = face->height;
	vc->vc_scan_lines = vc->vc_rows * face->height;
	vc->vc_hi_font_mask = face->count > VRAM_BANK_GLYPHS ? VGA_HIGH_GLYPH : 0;
}

static struct vc_data *our_vc_from(int n)
{
	for (; n < MAX_NR_CONSOLES; n++)
		if (vc_cons[n].d && vc_cons[n].d->vc_sw == &vt_ops)
			return vc_cons[n].d;
	return NULL;
}

#define for_each_our_vc(vc) for (vc = our_vc_from(0); vc; vc = our_vc_from(vc->vc_num + 1))

/* The VTs keep their size in cells, and the raster changes. */
static int use_face(const struct vc_data *chosen, struct am8052_typeface *face)
{
	int ret = PTR_ERR_OR_ZERO(face);
	unsigned long flags;
	struct vc_data *vc;

	if (ret)
		return ret;
	/* A terminal's VT has that terminal's size, but is not shown in this font. */
	for_each_our_vc(vc)
		if (!ret && !am8052_seated_on(vc->vc_num))
			ret = am8052_screen_check_size(face, vc->vc_cols, vc->vc_rows);
	if (ret) {
		kvfree(face);
		return -EINVAL;
	}
	am8052_pass_font_on(chosen, face);
	flags = am8052_lock(&board->chip);
	ret = am8052_screen_swap_face(&board->scene.vt, &face);
	am8052_unlock(&board->chip, flags);
	kvfree(face);

	for_each_our_vc(vc) {
		u16 old_mask = vc->vc_hi_font_mask;

		describe_font(vc);
		/* This bit means bright in a font of 256 glyphs, but not in one of 512. */
		if (old_mask != vc->vc_hi_font_mask)
			for (int n = 0; n < vc->vc_screenbuf_size / 2; n++)
				vc->vc_screenbuf[n] &= ~VGA_HIGH_GLYPH;
		if (con_is_visible(vc))
			update_screen(vc);
	}
	return ret;
}

static int vt_font_set(struct vc_data *vc, const struct console_font *font, unsigned int vpitch,
		       unsigned int flags)
{
	if (font->charcount != 256 && font->charcount != 512)
		return -EINVAL;
	return use_face(vc, am8052_face_from_console(font, vpitch));
}

static int vt_font_get(struct vc_data *vc, struct console_font *font, unsigned int vpitch)
{
	return am8052_face_to_console(board->scene.vt.face, font, vpitch);
}

static int vt_font_default(struct vc_data *vc, struct console_font *font, const char *name)
{
	struct am8052_typeface *face = name ? ERR_PTR(-ENOENT) : am8052_typeface_builtin();

	if (IS_ERR(face))
		return PTR_ERR(face);
	font->width = face->width;
	font->height = face->height;
	return use_face(vc, face);
}

static const char *vt_startup(void)
{
	return "Am8052";
}

static void vt_init(struct vc_data *vc, bool first)
{
	const struct term *t = vt_term(board);

	vc->vc_can_do_color = true;
	vc->vc_complement_mask = 0x7700;
	if (first) {
		vc->vc_cols = t->cols;
		vc->vc_rows = t->rows;
	} else {
		vc_resize(vc, t->cols, t->rows);
	}
	describe_font(vc);

	users++;
	vc->uni_pagedict_loc = &unicode_map;
	if (!unicode_map)
		con_set_default_unimap(vc);
}

/* The VT layer frees the map that a VT is left with. */
static void vt_deinit(struct vc_data *vc)
{
	/* Another driver may be taking the VTs over. */
	am8052_seat_listen(board);
	if (--users)
		vc->uni_pagedict_loc = &vc->uni_pagedict;
}

AM8052_DEFINE_CONSW_OPS

/* No owner: the module can be unloaded, because removing the board unbinds. */
static const struct consw vt_ops = {
	.con_startup = vt_startup,
	.con_init = vt_init,
	.con_deinit = vt_deinit,
	.con_clear = vt_clear,
	.con_scroll = vt_scroll,
	.con_switch = vt_switch,
	.con_set_palette = vt_set_palette,
	AM8052_CONSW_OP(putcs, vt_putcs),
	AM8052_CONSW_OP(cursor, vt_cursor),
	AM8052_CONSW_OP(blank, vt_blank),
	AM8052_CONSW_OP(resize, vt_check_size),
	AM8052_CONSW_OP(font_set, vt_font_set),
	AM8052_CONSW_OP(font_get, vt_font_get),
	AM8052_CONSW_OP(font_default, vt_font_default),
	AM8052_CONSW_EXTRA_OPS
};

static void show_vts(struct am8052 *am, bool shown)
{
	unsigned long flags = am8052_lock(&am->chip);

	am8052_front_take_vts(&am->scene, shown);
	am8052_unlock(&am->chip, flags);
}

/* Only one board can have the virtual terminals. */
int am8052_vt_add(struct am8052 *am)
{
	const struct am8052_rect *rect = &am->scene.terminal.panes[0]->rect;
	int ret = 0;

	console_lock();
	if (!board) {
		ret = am8052_screen_add(&am->scene.vt, rect->cols, rect->rows, 0);
		if (!ret) {
			/* Kernel messages come here too, and cannot be told from the rest. */
			am->scene.vt.panes[0]->scroll.policy = AM8052_SCROLL_JUMP;
			board = am;
			am8052_write_watch_init(&watch, &am->chip, &am->scene.vt.panes[0]);
			ret = do_take_over_console(&vt_ops, 0, MAX_NR_CONSOLES - 1, true);
		}
		if (ret)
			board = NULL;
		else
			show_vts(am, true);
	}
	console_unlock();
	return ret;
}

void am8052_vt_remove(struct am8052 *am)
{
	console_lock();
	if (board == am) {
		if (con_is_bound(&vt_ops))
			do_take_over_console(&dummy_con, 0, MAX_NR_CONSOLES - 1, true);
		do_unregister_con_driver(&vt_ops);
		am8052_write_watch_cancel(&watch);
		show_vts(am, false);
		board = NULL;
	}
	console_unlock();
	flush_work(&rest_seat_work);
}
