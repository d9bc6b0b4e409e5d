/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: The core
 *
 * The core has the board: its registers and memories, the interrupt, its health and power,
 * and its frames. It lends the chip to one source of the picture at a time (source.h), and
 * knows nothing of text.
 *
 * One spinlock, the board's lock, covers the hardware, the core and the state of every source.
 * Callers of the functions here hold it, unless a comment says otherwise. All of them are safe
 * to call after the board has gone.
 */
#ifndef AM8052_CORE_H
#define AM8052_CORE_H

#include <linux/cleanup.h>
#include <linux/pci.h>
#include <linux/sizes.h>

#include "../shim/compat.h"
#include "../uapi/am8052.h"
#include "hw.h"

struct am8052_core;
struct am8052_source;
struct dentry;

/* The DMA window, from which the chip reads its lists. The core's own lists come first. */
#define AM8052_DMA_BYTES	SZ_512K
#define AM8052_CORE_DMA_BYTES	(48 * SZ_1K)

/* The largest picture has two pages, one above the other. */
#define AM8052_FB_MAX_WIDTH	1920
#define AM8052_FB_MAX_HEIGHT	1080
#define AM8052_FB_MAX_LINES	(2 * AM8052_FB_MAX_HEIGHT)
#define AM8052_FB_BYTES		(AM8052_FB_MAX_WIDTH * AM8052_FB_MAX_LINES * 4)

/* Where each source's part of pixel memory begins */
#define AM8052_PIXELS_FB	0
#define AM8052_PIXELS_DRM	SZ_16M
#define AM8052_PIXELS_TILES	SZ_32M

/* Video RAM has four attribute tables. The core's pictures use the last. */
#define AM8052_TABLE_PICTURE	3

/* Horizontal values are in clocks of @clock_dots, vertical ones in scan lines. */
struct am8052_timing {
	u32 dot_khz;
	u32 clock_dots;
	u16 width, right, hsync, left;
	u16 height, lower, vsync, upper;
	u16 attribute_flag;	/* which codes fetch an attribute (2.6.1); 0 for all */
	u16 blank_delay;	/* dots hidden at the start of a row that has ROW_BLANK_DELAY */
	u32 zoom;		/* the board enlarges the picture to so many halves, unless 0 */
};

/* In pixels */
struct am8052_size {
	u16 width, height;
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

/* A memory on the board. @at is NULL if the board lacks it. */
struct am8052_memory {
	void *at;
	phys_addr_t physical;
};

/*
 * pci.c, core.c and debugfs.c. These take their own locks. The PCI device has the first reference,
 * and loses it with the debugfs files and DRM's device when it is unbound.
 */
struct am8052_core *am8052_core_create(struct pci_dev *pdev);
void am8052_core_get(struct am8052_core *core);
void am8052_core_put(struct am8052_core *core);
int am8052_core_start(struct am8052_core *core, struct am8052_source *ground);
void am8052_core_suspend(struct am8052_core *core);
void am8052_core_resume(struct am8052_core *core);
void am8052_core_leave(struct am8052_core *core);
int am8052_drm_device_add(struct am8052_core *core);
int am8052_debugfs_add(struct am8052_core *core, struct dentry *parent);

/* hibernate.c: power operations, by which all pictures last through a hibernation */
int am8052_pixels_freeze(struct device *dev);
int am8052_pixels_restore(struct device *dev);

/* These need no lock. The memories go when the board is unbound. */
struct pci_dev *am8052_pci_dev(const struct am8052_core *core);
void *am8052_dma_window(const struct am8052_core *core);
void *am8052_pixel_memory(const struct am8052_core *core);
struct am8052_memory am8052_second_vram(const struct am8052_core *core);
struct am8052_memory am8052_second_pixels(const struct am8052_core *core);

/* Each part undoes its own start this way, so the parts go in the reverse order of the probe. */
#define am8052_on_unbind(core, action, data) \
	devm_add_action_or_reset(&am8052_pci_dev(core)->dev, action, data)

/* lock.c. The caller of am8052_run_for_printk() may or may not hold the lock. */
unsigned long am8052_lock(struct am8052_core *core);
void am8052_unlock(struct am8052_core *core, unsigned long flags);
void am8052_lock_break(struct am8052_core *core);
void am8052_check_lock(const struct am8052_core *core);
bool am8052_run_for_printk(struct am8052_core *core,
			   void (*action)(struct am8052_core *, const void *), const void *arg);
bool am8052_lock_is_held(const struct am8052_core *core);
bool am8052_crashing(const struct am8052_core *core);

/* guard(am8052)(core) holds the board's lock until the end of the scope. */
DEFINE_LOCK_GUARD_1(am8052, struct am8052_core, _T->flags = am8052_lock(_T->lock),
		    am8052_unlock(_T->lock, _T->flags), unsigned long flags)

static inline void am8052_assert_locked(const struct am8052_core *core)
{
	if (IS_ENABLED(CONFIG_LOCKDEP))
		am8052_check_lock(core);
}

/* chip.c. Only the source that is shown may use the chip. */
bool am8052_set_raster(struct am8052_core *core, const struct am8052_timing *timing);
void am8052_chip_stop(struct am8052_core *core);
void am8052_chip_prepare(struct am8052_core *core, u16 redefinition);
void am8052_chip_run(struct am8052_core *core);
void am8052_write_pointer(struct am8052_core *core, u8 reg, const void *target);
void am8052_note_flip(struct am8052_core *core, const char *what);
void am8052_note_pan(struct am8052_core *core);
bool am8052_settled(const struct am8052_core *core);
bool am8052_may_flip(const struct am8052_core *core, bool flip);
u32 am8052_frame(const struct am8052_core *core);
u32 am8052_frame_now(struct am8052_core *core);

/* These two only fill in the DMA window. */
void am8052_point(struct am8052_core *core, struct crtc_pointer *pointer, const void *target,
		  u16 flag);
void am8052_set_segment(struct am8052_core *core, struct crtc_segment *segment, const u8 *codes,
			const __le16 *attrs, int count, bool more);

/* lend.c: the chip as a program has set it. The first two need no lock. */
u64 am8052_field_ns(const struct am8052_registers *registers);
u32 am8052_clock_dots(const struct am8052_registers *registers);
bool am8052_lend_chip(struct am8052_core *core, const struct am8052_registers *registers,
		      dma_addr_t window, u32 top_of_page, u32 top_of_window);
bool am8052_is_lent(const struct am8052_core *core);
void am8052_write_address(struct am8052_core *core, u8 reg, u32 address);
bool am8052_scroll_interrupt_is_pending(struct am8052_core *core);
void am8052_count_relink(struct am8052_core *core, bool late);
u32 am8052_bus_ticks(struct am8052_core *core);

/* vram.c */
void am8052_write_glyph(struct am8052_core *core, int index, const u32 *slices, int width,
			u8 text_code);
void am8052_name_glyph(struct am8052_core *core, int index, const u32 name[NAME_WORDS]);
void am8052_read_glyph(struct am8052_core *core, int index, struct am8052_glyph *glyph);
void am8052_write_entry(struct am8052_core *core, int table, int pins, u32 foreground,
			u32 background, int bank);
void am8052_write_strip(struct am8052_core *core, int table, int pins,
			const struct am8052_strip *strip);

/* health.c. A board that is working but not well has failed, and has made no frame since. */
bool am8052_working(const struct am8052_core *core);
bool am8052_well(const struct am8052_core *core);
bool am8052_chip_can_show(struct am8052_core *core);

/* monitor.c. The size of the host's window or viewer is 0x0 until one has told it. */
struct am8052_size am8052_display_size(const struct am8052_core *core);
struct am8052_picture_size am8052_picture_size(const struct am8052_core *core);

/* frame.c */
void am8052_serve_now(struct am8052_core *core, bool flip);
void am8052_wake(struct am8052_core *core);

/* wait.c. All but the first take the lock, and @done is called under it. */
bool am8052_at_rest(const struct am8052_core *core, u64 pan);
int am8052_wait_promised_pan(struct am8052_core *core, long timeout);
u64 am8052_last_pan(struct am8052_core *core);
void am8052_read_counters(struct am8052_core *core, struct am8052_counters *counters);
u32 am8052_read_bus_load(struct am8052_core *core);
u32 am8052_ns_since_blank(struct am8052_core *core);
bool am8052_try_board(struct am8052_core *core);
u32 am8052_count_waiter(struct am8052_core *core, int change);
int am8052_wait_until(struct am8052_core *core, bool (*done)(const void *arg), const void *arg,
		      long timeout);
int am8052_wait_frame(struct am8052_core *core, long timeout);

#endif
