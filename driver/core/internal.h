/* SPDX-License-Identifier: GPL-2.0 */
/* The core's state, and the calls between its files. Include this before its other headers. */
#ifndef AM8052_CORE_INTERNAL_H
#define AM8052_CORE_INTERNAL_H

#include <linux/export.h>
#include <linux/interrupt.h>
#include <linux/io.h>
#include <linux/kref.h>
#include <linux/timer.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#define AM8052_CORE_WRITES
#include "drm-device.h"
#include "source.h"

/* Only am8052_health_become() changes this. */
enum am8052_health {
	AM8052_HEALTH_OFF,		/* not started yet, or removed */
	AM8052_HEALTH_SUSPENDED,
	AM8052_HEALTH_FAILED,		/* the board does not answer, or makes no frames */
	AM8052_HEALTH_ON_TRIAL,		/* it answers again, but has made no frame yet */
	AM8052_HEALTH_WELL,
};

struct am8052_core {
	struct kref ref;
	struct pci_dev *pdev;
	void __iomem *regs;
	void __iomem *vram;
	void *pixels;
	struct am8052_memory second_vram, second_pixels;
	void *dma;
	dma_addr_t dma_handle;

	spinlock_t lock;		/* the board's lock; take it with guard(am8052) */
	struct task_struct *holder;
	bool lock_stuck;		/* printk has given up waiting for this holder */
	bool panicked;
	struct notifier_block panic_notifier;

	enum am8052_health health;
	bool gone;			/* unbound: neither registers nor memories may be touched */
	bool leaving;			/* suspended for a kexec */
	bool pin_masked;
	struct work_struct warning;

	struct list_head sources;	/* the last to be offered comes first */
	struct am8052_foreground foreground;
	int vt;				/* whose sources the board shows */
	struct am8052_source *crash;	/* has a report that nobody has put away, or NULL */
	struct am8052_picture black;
	struct am8052_source *shown;
	struct am8052_source *linked;	/* the picture that the core's list is made for, or NULL */
	bool announcing;		/* the sources are being told some news */

	struct am8052_size display_size;
	struct am8052_timing timing;
	u64 frame_ns;			/* of the raster that the chip has */
	bool stopped;			/* the chip waits for its first lists */
	bool lent;			/* it has a program's registers, and not @timing */
	struct am8052_registers lent_registers;
	bool unlisted;			/* the source that is shown has given it no lists yet */
	bool awake;			/* the vertical interrupt is on */
	u32 frame;			/* the board's counter, as last read */
	u32 flip_frame;			/* its value when the chip was last given a list */
	u64 last_pan;			/* counters.frames when a picture was last panned */
	bool pan_promised;		/* another will follow, with what has been drawn already */
	unsigned long frame_jiffies;
	struct am8052_counters counters;
	struct timer_list watchdog;

	int waiters;
	wait_queue_head_t wait;
	struct am8052_drm_device drm;
};

/* Whether the registers may be touched */
static inline bool am8052_powered(const struct am8052_core *core)
{
	return core->health >= AM8052_HEALTH_FAILED;
}

/* What Mode Register 2 holds while the chip runs, but for its interrupts */
static inline u16 am8052_mode2_settings(const struct am8052_core *core)
{
	return MODE2_NV | (core->lent ? core->lent_registers.chip[CRTC_MODE2] :
					MODE2_CUE | MODE2_XY_PIN_PART);
}

/* core.c */
void am8052_core_init(struct am8052_core *core);

/* chip.c */
u16 am8052_read(struct am8052_core *core, u8 reg);
void am8052_write(struct am8052_core *core, u8 reg, u16 value);
void am8052_mask_pin(struct am8052_core *core, bool masked);
void am8052_set_window(struct am8052_core *core, dma_addr_t start, u32 size);
void am8052_chip_reset(struct am8052_core *core);
void am8052_chip_start(struct am8052_core *core, u16 mode1);
u32 am8052_count_frames(struct am8052_core *core);
u64 am8052_frames_so_far(struct am8052_core *core);

/* vram.c */
void am8052_write_palette(struct am8052_core *core, int palette, int first, const u32 *colours,
			  int count);

/* hibernate.c */
int am8052_pixels_watch_power(struct am8052_core *core);

/* health.c */
void am8052_health_become(struct am8052_core *core, enum am8052_health health);
bool am8052_health_check(struct am8052_core *core, u16 status);
void am8052_health_check_frames(struct am8052_core *core, u32 frames);
bool am8052_health_silence(struct am8052_core *core, u16 status);
void am8052_health_warn(struct work_struct *work);

/* monitor.c */
bool am8052_monitor_watch(struct am8052_core *core, bool on);
bool am8052_monitor_is_interrupting(struct am8052_core *core);

/* frame.c. These take the lock. */
irqreturn_t am8052_interrupt(int irq, void *data);
void am8052_watchdog(struct timer_list *timer);

/* source.c */
void am8052_hand_over(struct am8052_core *core, struct am8052_source *source);
void am8052_announce(struct am8052_core *core, const struct am8052_news *news);

/* picture.c */
void am8052_pictures_init(struct am8052_core *core);

#endif
