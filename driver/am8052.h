/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The driver's state. Documentation/design.rst explains how the parts fit.
 *
 * A board has two screens of text: the terminal's and the virtual terminals'.
 * A screen has panes: one that fills it, and hardware windows. Each pane is a
 * terminal engine. Writers change only the engine; once a frame, display.c
 * turns what is in front into the chip's lists.
 */
#ifndef AM8052_H
#define AM8052_H

#include <linux/console.h>
#include <linux/fb.h>
#include <linux/interrupt.h>
#include <linux/kfifo.h>
#include <linux/kref.h>
#include <linux/notifier.h>
#include <linux/pci.h>
#include <linux/spinlock.h>
#include <linux/timer.h>
#include <linux/tty.h>
#include <linux/wait.h>

#include "compat.h"
#include "dma.h"
#include "term/term.h"

#define AM8052_PANES		(1 + AM8052_MAX_WINDOWS)
#define AM8052_HISTORY		1024	/* rows of scrollback, at the least */

/* How the attribute pins of text are used. Subscript and superscript give way. */
#define TEXT_FOREGROUND		GENMASK(6, 3)
#define TEXT_BACKGROUND		GENMASK(9, 7)
#define TEXT_CACHED		BIT(10)		/* the second bank of the screen */

enum am8052_table {
	AM8052_TABLE_TERMINAL,
	AM8052_TABLE_BAR,	/* the terminal's, for a bar cursor */
	AM8052_TABLE_VT,
	AM8052_TABLE_PICTURE,
};

/* The blank delay, which must be wider than any cell (5.2) */
#define AM8052_DUMMY_DOTS	(AM8052_MAX_GLYPH_WIDTH + 1)

/* Horizontal values are in clocks of @clock_dots, vertical ones in lines. */
struct am8052_timing {
	u32 dot_khz;
	u32 clock_dots;
	u16 width, right, hsync, left;
	u16 height, lower, vsync, upper;
};

struct am8052_rect {
	int x, y, cols, rows;
};

struct am8052_typeface {
	unsigned int width, height;
	unsigned int count;
	unsigned int mapping_count;
	bool proportional;
	s16 latin1[256];	/* glyph, or -1 */
	struct am8052_glyph glyphs[AM8052_MAX_GLYPHS];
	struct am8052_mapping mappings[];	/* sorted by code */
};

#define AM8052_MEMO_BITS	10

/* The bank for every glyph that is not among a font's first 256 */
struct am8052_glyph_cache {
	u32 key[VRAM_BANK_GLYPHS];	/* 0 if free */
	bool overflowed;

	/* Cells that have been looked up, 0 if free; their glyphs, -1 if there was no room */
	u64 memo_cell[1 << AM8052_MEMO_BITS];
	s16 memo_glyph[1 << AM8052_MEMO_BITS];
};

struct am8052_pane {
	struct am8052_screen *screen;
	struct am8052_port *port;	/* NULL for the virtual terminals */
	int slot;
	struct am8052_rect rect;
	bool hidden;

	/* The page's cell at the top left, and dots that it is shifted left by */
	int view_x, view_y, view_dots;
	struct am8052_pan pan;		/* where they are heading */
	int pan_frames;			/* waited, at the slow rates */
	int back;			/* rows of history that are in view */
	unsigned int history_serial;

	/* The policy is JUMP or AUTO; the engine's TERM_SMOOTH overrides it. */
	struct am8052_scroll scroll;

	void *storage;
	struct term term;
};

struct am8052_screen {
	struct am8052 *am;
	enum am8052_table table;
	int first_bank;			/* of four: font, cache, and both with a bar */
	struct am8052_typeface *face;
	struct am8052_glyph_cache cache;
	struct am8052_palette palette;
	struct am8052_blink blink;
	unsigned int generation;	/* lines made in an older one are stale */
	int lookups;			/* left for this frame; below 0, rows have had to wait */
	bool refilling;			/* the cache, after an overflow */

	struct am8052_pane *panes[AM8052_PANES];	/* [0] fills the screen */
	struct am8052_pane *focus;
};

/* A row of a pane, in the chip's terms */
struct am8052_line {
	struct am8052_line_data *data;
	const struct term_row *row;	/* only compared, never followed */
	unsigned int generation;
	u8 size;
	u8 users;			/* lists and the scroll queue */
};

struct am8052_list {
	struct am8052_list_data *data;
	int count;
	struct am8052_line *lines[AM8052_LIST_ROWS];
	DECLARE_BITMAP(has_dummy, AM8052_LIST_ROWS);
	int view_x;			/* the page's column at its left edge */
};

enum am8052_layer_id {
	AM8052_BACKGROUND,
	AM8052_WINDOWS,
};

struct am8052_layer {
	struct am8052_list lists[2];
	int live;			/* the one that the hard pointer names */
};

/* One row's worth of scrolling. @top and @bottom count from the pane's top. */
struct am8052_step {
	struct am8052_pane *pane;
	int top, bottom;
	bool up;
	bool pans;			/* the view moves, not the text */
	struct am8052_line *departed;
};

struct am8052_scroller {
	struct am8052_step queue[AM8052_SCROLL_QUEUE];
	int count;
	unsigned long flood_ends;	/* in jiffies; AUTO jumps until then */
	bool printing;			/* a kernel message, which always jumps */

	/* A run is what the chip scrolls between setting SIP and clearing it. */
	bool running;
	struct am8052_step run;
	enum am8052_layer_id layer;
	bool moving;			/* the first interrupt has come */
	bool armed;			/* the spare list is in the soft pointer */
	bool stopping;			/* and ends the run */
	bool abandoned;			/* its steps have left the queue */
	u8 lines, frames;		/* the present rate */
	unsigned int progress;		/* into this row, to tell a late relink */
	unsigned int silent_frames;	/* since the last interrupt */
};

enum am8052_front {
	AM8052_FRONT_TERMINAL,
	AM8052_FRONT_VT,
	AM8052_FRONT_PICTURE,
	AM8052_FRONT_BLANK,
};

struct am8052_display {
	unsigned int page;		/* AM8052_PAGE_* */
	bool picture;			/* the fb page shows fb0, not a VT */
	bool blanked;			/* the fb page does */
	bool vt_graphics;		/* the VT in front is in KD_GRAPHICS */
	struct am8052_timing picture_timing;

	/* A picture that a program has brought to the front */
	unsigned int page_behind;
	bool keys_stay;			/* the program runs on our terminal */
	bool picture_open;

	struct am8052_timing timing;	/* what the chip has */
	u16 redefined;			/* likewise */
	bool restart;			/* it has to be programmed anew */
	bool dirty;			/* its lists are out of date */
	bool awake;			/* the vertical interrupt is on */
	bool failed;			/* the board does not answer */
	bool stalled;			/* it does, but has shown no frame since */
	u32 frame;			/* the board's counter, as last read */
	u32 flip_frame;			/* its value when a hard pointer was written */
	u32 edit_frame;			/* and when anything in sight last changed */
	unsigned long frame_jiffies;

	int waiters;
	wait_queue_head_t wait;
	struct timer_list watchdog;
	struct am8052_layer layers[2];
};

struct am8052 {
	struct kref ref;
	struct pci_dev *pdev;
	void __iomem *regs;
	void __iomem *vram;
	struct am8052_dma *dma;
	dma_addr_t dma_handle;

	/* Orders changes of geometry, fonts and windows. Taken before @lock. */
	struct mutex config_lock;

	/* Covers the registers and all below. Take it with am8052_lock(). */
	spinlock_t lock;
	int lock_cpu;
	bool gone;			/* unbound: no register or DMA memory may be touched */
	bool suspended;
	bool pin_masked;
	bool has_keys;
	bool has_vts;
	bool panicked;
	bool lock_lost;			/* to a CPU that the panic has stopped */
	bool crash_shown;

	struct am8052_screen terminal, vt;
	struct am8052_display display;
	struct am8052_scroller scroller;
	struct am8052_line lines[AM8052_LINES];
	unsigned int next_line;
	struct am8052_line *view[AM8052_MAX_ROWS];	/* too big for the stack */
	struct am8052_counters counters;

	struct console console;
	struct notifier_block panic_notifier;
	DECLARE_KFIFO(nested_printk, u8, 2048);

	struct fb_info *fb;
	struct dentry *debugfs;
};

/* A pane's tty */
struct am8052_port {
	struct tty_port port;
	struct am8052 *am;
	unsigned int line;
	struct work_struct work;

	/* Under the board's lock */
	struct am8052_pane *pane;	/* NULL once it has been removed */
	DECLARE_KFIFO(output, u8, 256);	/* taken from the writer, but held back */
	bool held;
	bool stopped;			/* by Ctrl-S */

	atomic_t bell;
	struct winsize size;		/* as the tty was last told */
	bool opened_before;

	/* A window's node belongs to the user who opened the window. */
	struct device *dev;
	kuid_t owner;
};

/* pci.c */
void am8052_get(struct am8052 *am);
void am8052_put(struct am8052 *am);

/* chip.c */
u16 am8052_read(struct am8052 *am, u8 reg);
void am8052_write(struct am8052 *am, u8 reg, u16 value);
void am8052_write_pointer(struct am8052 *am, u8 reg, const void *target);
void am8052_chip_stop(struct am8052 *am);
void am8052_mask_pin(struct am8052 *am, bool masked);
void am8052_chip_setup(struct am8052 *am, const struct am8052_timing *timing);
void am8052_chip_start(struct am8052 *am);
void am8052_write_glyph(struct am8052 *am, int index, const u32 *slices, int width);
void am8052_write_entry(struct am8052 *am, enum am8052_table table, int pins, u32 foreground,
			u32 background, int bank);
void am8052_point(struct am8052 *am, struct crtc_pointer *pointer, const void *target, u16 flag);
void am8052_set_segment(struct am8052 *am, struct crtc_segment *segment, const u8 *codes,
			const __le16 *attrs, int count, bool more);

/* line.c */
void am8052_lines_init(struct am8052 *am);
struct am8052_line *am8052_line_get(struct am8052_pane *pane, int y);
void am8052_lines_refresh(struct am8052_screen *screen);

static inline struct am8052_line *am8052_line_hold(struct am8052_line *line)
{
	line->users++;
	return line;
}

static inline void am8052_line_put(struct am8052_line *line)
{
	line->users--;
}

/* list.c */
void am8052_lists_init(struct am8052 *am);
void am8052_list_release(struct am8052_list *list);
struct am8052_list *am8052_build_spare(struct am8052_screen *screen, enum am8052_layer_id layer,
				       int done, const struct am8052_step *entering);
void am8052_update_main_block(struct am8052_screen *screen, struct am8052_list *list, u16 scroll);
const void *am8052_list_head(const struct am8052_list *list, enum am8052_layer_id layer);

/* queue.c */
void am8052_queue_scroll(struct am8052_step step);
void am8052_queue_pop(struct am8052 *am);
void am8052_queue_flush(struct am8052 *am);
void am8052_queue_flush_pane(struct am8052_pane *pane);
bool am8052_queue_involves(const struct am8052_pane *pane);
bool am8052_queue_holds_writer(const struct am8052_pane *pane);
void am8052_queue_view(struct am8052_pane *pane, int done, struct am8052_line **lines);
enum am8052_layer_id am8052_step_layer(const struct am8052_step *step);

/* scroll.c */
void am8052_scroll_start(struct am8052_screen *screen);
void am8052_scroll_serve(struct am8052_screen *screen, u16 status, u32 frames);
void am8052_scroll_forget(struct am8052 *am);
u16 am8052_scroll_control(const struct am8052 *am);

/* view.c */
int am8052_view_top(const struct am8052_pane *pane);
void am8052_view_reset(struct am8052_pane *pane);
void am8052_view_scroll_back(struct am8052_pane *pane, int rows);
void am8052_view_track(struct am8052_pane *pane);
void am8052_view_pan(struct am8052_pane *pane, bool new_frame);

/* display.c */
void am8052_display_init(struct am8052 *am);
irqreturn_t am8052_interrupt(int irq, void *data);
enum am8052_front am8052_front(const struct am8052 *am);
struct am8052_screen *am8052_front_screen(struct am8052 *am);
void am8052_flip(struct am8052 *am, enum am8052_layer_id layer);
void am8052_display_touch(struct am8052_screen *screen);
void am8052_display_rebuild(struct am8052 *am);
void am8052_display_force(struct am8052 *am);
void am8052_display_stop(struct am8052 *am);
void am8052_show(struct am8052 *am, unsigned int page);
void am8052_read_counters(struct am8052 *am, struct am8052_counters *counters);
int am8052_wait_frame(struct am8052 *am, long timeout);
int am8052_wait_scrolled(struct am8052_port *port, long timeout);
int am8052_wait_rest(struct am8052_port *port, long timeout);

/* font.c */
struct am8052_typeface *am8052_typeface_alloc(unsigned int mapping_count);
struct am8052_typeface *am8052_typeface_builtin(void);
int am8052_typeface_finish(struct am8052_typeface *face);
int am8052_glyph_check(const struct am8052_typeface *face, const struct am8052_glyph *glyph);
int am8052_typeface_find(const struct am8052_typeface *face, u32 code);

/* glyph.c */
void am8052_glyphs_load(struct am8052_screen *screen);
void am8052_glyphs_flush(struct am8052_screen *screen);
void am8052_glyph_reload(struct am8052_screen *screen, int index);
int am8052_glyph_for_cell(struct am8052_pane *pane, u64 cell);

/* draw.c */
bool am8052_draw_char(const struct am8052_typeface *face, u32 code, struct am8052_glyph *glyph);
void am8052_draw_missing(const struct am8052_typeface *face, u64 cell, struct am8052_glyph *glyph);
void am8052_draw_soft(const struct am8052_typeface *face, const struct term_soft_font *font,
		      int index, struct am8052_glyph *glyph);
void am8052_draw_script(const struct am8052_typeface *face, bool super, struct am8052_glyph *glyph);
u32 am8052_lookalike(u32 code);

/* screen.c */
int am8052_screen_init(struct am8052 *am, struct am8052_screen *screen, int cols, int rows);
void am8052_screen_free(struct am8052_screen *screen);
void am8052_screen_load(struct am8052_screen *screen);
void am8052_screen_load_palette(struct am8052_screen *screen);
void am8052_screen_timing(const struct am8052_screen *screen, struct am8052_timing *timing);
int am8052_screen_check_size(const struct am8052_typeface *face, int cols, int rows);
int am8052_screen_set_mode(struct am8052_screen *screen, const struct am8052_mode *mode);
int am8052_screen_set_face(struct am8052_screen *screen, struct am8052_typeface *face);
void am8052_screen_adjust_panes(struct am8052_screen *screen);

/* pane.c */
struct am8052_pane *am8052_pane_alloc(struct am8052_screen *screen, int cols, int rows,
				      int history);
void am8052_pane_attach(struct am8052_pane *pane, int slot);
void am8052_pane_resize(struct am8052_pane *pane, int cols, int rows);
void am8052_pane_free(struct am8052_pane *pane);

/* The first pane in slot @slot or a later one, or NULL */
static inline struct am8052_pane *am8052_pane_from(const struct am8052_screen *screen, int slot)
{
	while (slot < AM8052_PANES && !screen->panes[slot])
		slot++;
	return slot < AM8052_PANES ? screen->panes[slot] : NULL;
}

#define am8052_for_each_pane(screen, pane) \
	for (pane = am8052_pane_from(screen, 0); pane; \
	     pane = am8052_pane_from(screen, pane->slot + 1))

static inline bool am8052_is_window(const struct am8052_pane *pane)
{
	return pane->slot;
}

/* window.c */
bool am8052_window_near(const struct am8052_screen *screen, const struct am8052_pane *except,
			int top, int bottom);
bool am8052_window_permitted(const struct am8052_pane *pane, bool privileged);
struct file *am8052_window_open(struct am8052 *am, struct am8052_window *window);
int am8052_window_get(struct am8052 *am, struct am8052_window *window);
int am8052_window_set(struct am8052 *am, const struct am8052_window *window, bool privileged);
void am8052_window_focus_next(struct am8052_screen *screen);
void am8052_windows_remove(struct am8052 *am);

/* tty.c */
int am8052_tty_init(void);
void am8052_tty_exit(void);
struct am8052_port *am8052_port_add(struct am8052_pane *pane, bool window);
void am8052_port_remove(struct am8052_port *port);
void am8052_port_input(struct am8052_port *port, const u8 *bytes, size_t len);
void am8052_port_echo(struct am8052_port *port, const u8 *bytes, size_t len);
void am8052_ports_resume(struct am8052 *am);
bool am8052_tty_is_ours(const struct tty_struct *tty);
struct tty_driver *am8052_tty_driver(void);

/* ioctl.c */
int am8052_ioctl(struct am8052_port *port, struct tty_struct *tty, unsigned int cmd,
		 void __user *user);

/* ioctl-font.c */
int am8052_get_font(struct am8052_screen *screen, struct am8052_font *font);
int am8052_set_font(struct am8052_screen *screen, const struct am8052_font *font);
int am8052_set_glyph(struct am8052_screen *screen, const struct am8052_one_glyph *one);

/* ioctl-text.c */
int am8052_read_text(struct am8052_pane *pane, struct am8052_text *text, bool privileged);

/* console.c */
void am8052_lock_init(struct am8052 *am);
unsigned long am8052_lock(struct am8052 *am) __acquires(&am->lock);
void am8052_unlock(struct am8052 *am, unsigned long flags) __releases(&am->lock);
bool am8052_run_for_printk(struct am8052 *am, void (*action)(struct am8052 *, const void *),
			   const void *arg);
bool am8052_emergency(const struct am8052 *am);
bool am8052_vt_is_console(void);
void am8052_console_add(struct am8052 *am);
void am8052_console_remove(struct am8052 *am);

/* keyboard.c */
int am8052_keyboard_init(void);
void am8052_keyboard_exit(void);
void am8052_keyboard_stand_by(struct am8052 *am);
void am8052_keyboard_take(struct am8052 *am, bool asked);
void am8052_keyboard_release(struct am8052 *am);

/* vt.c */
void am8052_vt_show(struct am8052 *am, int console);
int am8052_vt_add(struct am8052 *am);
void am8052_vt_remove(struct am8052 *am);

/* fb.c */
int am8052_fb_add(struct am8052 *am);
void am8052_fb_remove(struct am8052 *am);

/* fb-mode.c */
extern const struct fb_var_screeninfo am8052_fb_default_mode;
int am8052_fb_check_mode(struct fb_var_screeninfo *var, struct fb_info *info);
void am8052_fb_timing(const struct fb_var_screeninfo *var, struct am8052_timing *timing);

/* picture.c */
void am8052_picture_init(struct am8052 *am);
void am8052_picture_load(struct am8052 *am);
void am8052_picture_link(struct am8052 *am, int width, int lines);
void am8052_picture_pan(struct am8052 *am, int line);
void am8052_picture_set_mono(struct am8052 *am, int cells);
void am8052_picture_reduce(struct am8052 *am, int line, int width, const void *pixels,
			   const u32 *palette);

/* debugfs.c */
void am8052_debugfs_add(struct am8052 *am, struct dentry *parent);

#endif
