/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The chip
 *
 * The bottom layer: the board's registers and video RAM (hw.h), the layouts of
 * its DMA memory and pixel memory (dma.h), and the board's lock.
 *
 * That one spinlock covers the hardware and the state of the screen and display
 * layers. Callers of the functions here hold it, unless a comment says otherwise.
 */
#ifndef AM8052_CORE_H
#define AM8052_CORE_H

#include <linux/cleanup.h>
#include <linux/pci.h>
#include <linux/spinlock.h>

#include "../shim/compat.h"
#include "../term/cell.h"
#include "dma.h"

/*
 * For sideways panning, a row begins with a dummy character, which the board hides by
 * delaying the end of horizontal blank (5.2). This delay must be wider than any cell.
 */
#define AM8052_DUMMY_DOTS	(AM8052_MAX_GLYPH_WIDTH + 1)

/* Video RAM has four attribute tables. Text uses one of the first three at a time. */
#define AM8052_TEXT_TABLES	3
#define AM8052_TABLE_PICTURE	3

/* Horizontal values are in clocks of @clock_dots, vertical ones in scan lines. */
struct am8052_timing {
	u32 dot_khz;
	u32 clock_dots;
	u16 width, right, hsync, left;
	u16 height, lower, vsync, upper;
	u32 attribute_flag;	/* which codes fetch an attribute (2.6.1); 0 for all */
};

/* A whole frame, with its margins */
static inline u64 am8052_frame_dots(const struct am8052_timing *t)
{
	return (u64)(t->width + t->right + t->hsync + t->left) * t->clock_dots *
	       (t->height + t->lower + t->vsync + t->upper);
}

/* The dots of 256 cells, side by side in pixel memory. A cell's code chooses among them. */
struct am8052_strip {
	u32 address, pitch;	/* in bytes */
	u8 depth;		/* 1, 8, 16 or 32 */
	u8 cell_width;
	u8 palette;
	bool inverted;
};

/*
 * A picture that fills the screen: a part of pixel memory. On a board without that memory,
 * it is a part of am8052_dma.bitmap, and @depth must be 1.
 */
struct am8052_picture {
	u32 offset, pitch;		/* in bytes */
	int width;			/* in dots */
	int lines;			/* scan lines in memory; at most AM8052_FB_MAX_LINES */
	int depth;			/* 1, 8, 16 or 32 */
};

struct am8052_core {
	struct pci_dev *pdev;
	void __iomem *regs;
	void __iomem *vram;
	struct am8052_dma *dma;
	dma_addr_t dma_handle;
	void *pixels;			/* NULL if the board has no pixel memory */

	spinlock_t lock;		/* the board's lock; take it with guard(am8052) */
	struct task_struct *holder;
	bool lock_lost;			/* a panic has stopped its holder for good */
	bool panicked;

	bool gone;			/* unbound: no register or DMA memory may be touched */
	bool pin_masked;
};

/* lock.c. The caller of am8052_run_for_printk() may or may not hold the lock. */
void am8052_lock_break(struct am8052_core *core);
unsigned long am8052_lock(struct am8052_core *core);
void am8052_unlock(struct am8052_core *core, unsigned long flags);
bool am8052_run_for_printk(struct am8052_core *core,
			   void (*action)(struct am8052_core *, const void *), const void *arg);

/* guard(am8052)(core) holds the board's lock until the end of the scope. */
DEFINE_LOCK_GUARD_1(am8052, struct am8052_core, _T->flags = am8052_lock(_T->lock),
		    am8052_unlock(_T->lock, _T->flags), unsigned long flags)

static inline bool am8052_crashing(const struct am8052_core *core)
{
	return oops_in_progress || core->panicked;
}

/* In a crash or a shutdown no interrupt may come again, so text has to be drawn at once. */
static inline bool am8052_emergency(const struct am8052_core *core)
{
	return am8052_crashing(core) || system_state > SYSTEM_RUNNING;
}

/* In a crash, the console may go ahead without the lock. */
static inline void am8052_assert_locked(const struct am8052_core *core)
{
	if (IS_ENABLED(CONFIG_LOCKDEP) && !am8052_crashing(core))
		lockdep_assert_held(&core->lock);
}

/* chip.c */
u16 am8052_read(struct am8052_core *core, u8 reg);
void am8052_write(struct am8052_core *core, u8 reg, u16 value);
void am8052_write_pointer(struct am8052_core *core, u8 reg, const void *target);
u32 am8052_read_frames(struct am8052_core *core);
u32 am8052_read_bus_load(struct am8052_core *core, const struct am8052_timing *timing);
void am8052_chip_stop(struct am8052_core *core);
void am8052_mask_pin(struct am8052_core *core, bool masked);
void am8052_chip_setup(struct am8052_core *core, const struct am8052_timing *timing);
void am8052_chip_start(struct am8052_core *core);
void am8052_write_glyph(struct am8052_core *core, int index, const u32 *slices, int width,
			u8 text_code);
void am8052_name_glyph(struct am8052_core *core, int index, struct term_cell name);
void am8052_read_glyph(struct am8052_core *core, int index, struct am8052_glyph *glyph);
void am8052_write_entry(struct am8052_core *core, int table, int pins, u32 foreground,
			u32 background, int bank);
void am8052_write_strip(struct am8052_core *core, int table, int pins,
			const struct am8052_strip *strip);
void am8052_write_palette(struct am8052_core *core, int palette, const u32 *colours, int count);

/* These two only fill in DMA memory. */
void am8052_point(struct am8052_core *core, struct crtc_pointer *pointer, const void *target,
		  u16 flag);
void am8052_set_segment(struct am8052_core *core, struct crtc_segment *segment, const u8 *codes,
			const __le16 *attrs, int count, bool more);

/* picture.c. The first needs no lock. */
void am8052_picture_init(struct am8052_core *core);
void am8052_picture_link(struct am8052_core *core, const struct am8052_picture *picture);
void am8052_picture_pan(struct am8052_core *core, int first_line);
void am8052_picture_write_colours(struct am8052_core *core, const u32 *colours);
void am8052_picture_load(struct am8052_core *core, const struct am8052_picture *picture);

#endif
