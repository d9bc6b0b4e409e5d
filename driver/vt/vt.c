// SPDX-License-Identifier: GPL-2.0
/*
 * The console lock covers this file's variables. The operations that printk
 * can reach go through am8052_run_for_printk().
 */
#include <linux/kd.h>
#include <linux/selection.h>

#include "../display/display.h"
#include "../shim/shim.h"
#include "vt.h"

#define VGA_FOREGROUND	GENMASK(11, 8)
#define VGA_BACKGROUND	GENMASK(14, 12)
#define VGA_BLINK	BIT(15)
#define VGA_HIGH_GLYPH	BIT(11)		/* in a font of 512, instead of bright */

/* Linux has one set of VTs, and gives their operations no pointer of ours. */
static struct am8052_vts {
	struct am8052_scene *scene;	/* NULL while no board has them */
	struct am8052_seat *seat;
	struct am8052_write_watch watch;
	int users;
	/* Of the VTs that follow the display. One that has another size was given it by hand. */
	struct am8052_mode size;
	bool fitted;
	/* All the VTs have one font, so they have one map for it. */
	struct uni_pagedict *unicode_map;
} vts;

struct operation {
	struct vc_data *vc;
	const u16 *cells;	/* NULL to erase */
	unsigned int x, y, count, bottom;
	bool on;
};

static struct term *vt_term(void)
{
	return &vts.scene->vt.panes[0]->term;
}

static void redraw(struct work_struct *work)
{
	guard(console)();
	if (vts.scene)
		update_screen(vc_cons[fg_console].d);
}

static DECLARE_WORK(redraw_work, redraw);

/* If printk cannot get the board's lock, a worker redraws the VT later from Linux's own copy. */
static void run(void (*action)(struct am8052_core *, const void *), const void *arg)
{
	if (!am8052_run_for_printk(vts.scene->core, action, arg))
		schedule_work(&redraw_work);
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

static void put_cells(struct am8052_core *core, const void *arg)
{
	const struct operation *op = arg;
	struct term *t = vt_term();
	struct term_cell *cells;
	unsigned int count;

	if (op->y >= t->rows || op->x >= t->cols)
		return;
	cells = term_edit_cells(t, op->x, op->y);
	count = min(op->count, t->cols - op->x);
	if (op->cells) {
		convert_cells(op->vc, cells, op->cells, count);
	} else {
		struct term_cell erased = erased_cell(op->vc);

		for (unsigned int i = 0; i < count; i++)
			cells[i] = erased;
	}
	am8052_display_touch(&vts.scene->vt);
}

static void writing(struct am8052_write_watch *watch, bool on)
{
	guard(am8052)(vts.scene->core);
	if (on)
		am8052_write_begins(vts.scene->vt.panes[0]);
	else
		am8052_write_ends(vts.scene->vt.panes[0]);
}

/* Shows the old text until a program's write ends. Echo comes from a worker, and is not held. */
static void watch_write(struct vc_data *vc)
{
	if (vc->port.tty && am8052_seat_program_is_writing(vts.seat) &&
	    !(current->flags & PF_KTHREAD) && !am8052_crashing(vts.scene->core))
		am8052_write_watch_begin(&vts.watch, vc->port.tty);
}

static void resize(struct am8052_core *core, const void *arg)
{
	const struct vc_data *vc = arg;
	const struct term *t = vt_term();

	if (vc->vc_cols != t->cols || vc->vc_rows != t->rows)
		am8052_screen_set_mode(&vts.scene->vt,
				       &(struct am8052_mode) { vc->vc_cols, vc->vc_rows }, NULL);
}

/* A seat's VT is never drawn, since it holds only a copy of its terminal's screen. */
static bool is_shown(const struct vc_data *vc)
{
	return !am8052_vt_is_a_seat(vc->vc_num);
}

static void vt_putcs(struct vc_data *vc, const u16 *cells, unsigned int count, unsigned int y,
		     unsigned int x)
{
	if (is_shown(vc)) {
		watch_write(vc);
		run(put_cells, &(struct operation) { vc, cells, .x = x, .y = y, .count = count });
	}
}

static void vt_clear(struct vc_data *vc, unsigned int y, unsigned int x, unsigned int count)
{
	vt_putcs(vc, NULL, count, y, x);
}

static void set_cursor(struct am8052_core *core, const void *arg)
{
	const struct operation *op = arg;
	bool block = CUR_SIZE(op->vc->vc_cursor_type) > CUR_LOWER_THIRD;

	term_place_cursor(vt_term(), op->vc->state.x, op->vc->state.y,
			  block ? TERM_CURSOR_BLOCK : TERM_CURSOR_UNDERLINE, op->on);

	/*
	 * Linux hides the cursor before each write and shows it after, so redraw only for the
	 * latter.
	 */
	if (op->on || !op->vc->vc_deccm)
		am8052_display_touch(&vts.scene->vt);
}

static void vt_cursor(struct vc_data *vc, bool on)
{
	if (con_is_visible(vc) && is_shown(vc))
		run(set_cursor, &(struct operation) { vc, .on = on });
}

static void scroll(struct am8052_core *core, const void *arg)
{
	const struct operation *op = arg;
	struct term *t = vt_term();
	struct term_cell erased = erased_cell(op->vc);

	if (op->bottom > t->rows)
		return;
	for (unsigned int i = 0; i < op->count; i++)
		term_fill_row(t, term_scroll_unerased(t, op->y, op->bottom - 1, op->on), 0, erased);
	am8052_display_touch(&vts.scene->vt);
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
		run(scroll, &op);
	}
	return false;
}

static const struct consw vt_ops;

/* This is also called for a mere redraw. */
static bool vt_switch(struct vc_data *vc)
{
	if (is_shown(vc))
		run(resize, vc);
	return true;
}

/* The VT layer redraws after a resize, through vt_switch(). */
static int vt_check_size(struct vc_data *vc, unsigned int cols, unsigned int rows, bool from_user)
{
	return am8052_screen_check_size(vts.scene->vt.face->height, cols, rows) ? -EINVAL : 0;
}

/* This call is the only notice that the VT in front has gone into KD_GRAPHICS. */
static bool vt_blank(struct vc_data *vc, AM8052_BLANK_MODE mode, bool mode_switch)
{
	am8052_seat_follow(vts.seat);
	return true;
}

static void set_palette(struct am8052_core *core, const void *arg)
{
	const struct operation *op = arg;
	struct am8052_palette palette;

	for (int i = 0; i < ARRAY_SIZE(palette.rgb); i++) {
		const u8 *rgb = &op->vc->vc_palette[3 * i];

		palette.rgb[i] = rgb[0] << 16 | rgb[1] << 8 | rgb[2];
	}
	am8052_screen_set_palette(&vts.scene->vt, &palette);
}

static void vt_set_palette(struct vc_data *vc, const unsigned char *table)
{
	if (con_is_visible(vc))
		run(set_palette, &(struct operation) { vc });
}

static void describe_font(struct vc_data *vc)
{
	const struct am8052_typeface *face = vts.scene->vt.face;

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

/* Gives the VTs the size that fills the display in the font @face. */
static void fit_vts(const struct am8052_typeface *face)
{
	struct am8052_screen *screen = &vts.scene->vt;
	struct am8052_mode old = vts.size;
	struct vc_data *vc;

	scoped_guard(am8052, vts.scene->core) {
		if (!am8052_screen_follows(screen) || am8052_crash_is_shown(vts.scene->core))
			return;
		vts.size = am8052_screen_fit(screen, face);
		vts.fitted = true;
	}
	for_each_our_vc(vc)
		if (is_shown(vc) && vc->vc_cols == old.cols && vc->vc_rows == old.rows)
			vc_resize(vc, vts.size.cols, vts.size.rows);

	guard(am8052)(vts.scene->core);
	am8052_screen_fill_display(screen);
}

static void refit(struct work_struct *work)
{
	guard(console)();
	if (vts.scene)
		fit_vts(vts.scene->vt.face);
}

static DECLARE_WORK(refit_work, refit);

void am8052_vts_refit(struct am8052_scene *scene)
{
	if (READ_ONCE(vts.scene) == scene)
		schedule_work(&refit_work);
}

static bool all_fit(const struct am8052_typeface *face)
{
	struct vc_data *vc;

	/* A seat has its terminal's size, but is not shown in this font. */
	for_each_our_vc(vc)
		if (is_shown(vc) &&
		    am8052_screen_check_size(face->height, vc->vc_cols, vc->vc_rows))
			return false;
	return true;
}

/* VTs that follow no display keep their size in cells. Drops the reference to @face. */
static int use_face(struct am8052_typeface *face)
{
	struct vc_data *vc;
	int ret = -EINVAL;

	if (IS_ERR(face))
		return PTR_ERR(face);
	/* The rows that they have now may be too many for a taller font. */
	if (face->height > vts.scene->vt.face->height)
		fit_vts(face);
	if (all_fit(face)) {
		guard(am8052)(vts.scene->core);
		ret = am8052_screen_set_face(&vts.scene->vt, face);
	}
	am8052_typeface_put(face);
	if (ret)
		return ret;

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
	return 0;
}

static int vt_font_set(struct vc_data *vc, const struct console_font *font, unsigned int vpitch,
		       unsigned int flags)
{
	if (font->charcount != 256 && font->charcount != 512)
		return -EINVAL;
	return use_face(am8052_face_from_console(font, vpitch));
}

static int vt_font_get(struct vc_data *vc, struct console_font *font, unsigned int vpitch)
{
	return am8052_face_to_console(vts.scene->vt.face, font, vpitch);
}

static int vt_font_default(struct vc_data *vc, struct console_font *font, const char *name)
{
	struct am8052_typeface *face = vts.scene->first.face;

	if (name)
		return -ENOENT;
	font->width = face->width;
	font->height = face->height;
	return use_face(am8052_typeface_get(face));
}

static const char *vt_startup(void)
{
	return "Am8052";
}

static void vt_init(struct vc_data *vc, bool first)
{
	int cols = vts.fitted ? vts.size.cols : vt_term()->cols;
	int rows = vts.fitted ? vts.size.rows : vt_term()->rows;

	vc->vc_can_do_color = true;
	vc->vc_complement_mask = 0x7700;
	if (first) {
		vc->vc_cols = cols;
		vc->vc_rows = rows;
	} else {
		vc_resize(vc, cols, rows);
	}
	describe_font(vc);

	vts.users++;
	vc->uni_pagedict_loc = &vts.unicode_map;
	if (!vts.unicode_map)
		con_set_default_unimap(vc);
}

/* The VT layer frees the map that a VT points at, so only the last may keep the shared one. */
static void vt_deinit(struct vc_data *vc)
{
	if (--vts.users)
		vc->uni_pagedict_loc = &vc->uni_pagedict;
}

AM8052_DEFINE_CONSW_OPS

/* There is no .owner, which would pin the module. Removing the board unbinds the VTs. */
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

static void give_back(void *data)
{
	struct am8052_scene *scene = data;

	scoped_guard(console) {
		if (vts.scene != scene)
			return;
		if (con_is_bound(&vt_ops))
			do_take_over_console(&dummy_con, 0, MAX_NR_CONSOLES - 1, true);
		do_unregister_con_driver(&vt_ops);
		am8052_write_watch_exit(&vts.watch);
		am8052_seat_show_vts(vts.seat, false);
		guard(am8052)(scene->core);
		vts.scene = NULL;
	}
	flush_work(&redraw_work);
	flush_work(&refit_work);
}

int am8052_vts_take(struct am8052_scene *scene, struct am8052_seat *seat)
{
	const struct am8052_rect *rect = &scene->terminal.panes[0]->rect;
	struct am8052_scroll jump = scene->first.scroll;
	int ret = am8052_on_unbind(scene->core, give_back, scene);

	guard(console)();
	if (ret || vts.scene)
		return ret;
	ret = am8052_screen_init(&scene->vt, rect->cols, rect->rows, 0);
	if (ret)
		return ret;

	/* Kernel messages must not scroll smoothly, and here they look like any other text. */
	jump.policy = AM8052_SCROLL_JUMP;
	scoped_guard(am8052, scene->core) {
		am8052_glyphs_load(&scene->vt);
		am8052_settings_set_scroll(scene->vt.panes[0], jump, false);
	}

	vts = (struct am8052_vts) { scene, seat, .watch.writing = writing };
	vts.size = (struct am8052_mode) { vt_term()->cols, vt_term()->rows };
	am8052_write_watch_init(&vts.watch);
	ret = do_take_over_console(&vt_ops, 0, MAX_NR_CONSOLES - 1, true);
	if (ret) {
		vts.scene = NULL;
		return ret;
	}
	am8052_seat_show_vts(seat, true);
	fit_vts(scene->vt.face);
	return 0;
}
