// SPDX-License-Identifier: GPL-2.0
/*
 * The board's memories in a hibernation.
 *
 * The image has only the machine's RAM. Pixel memory has the only copy of most pictures, and the
 * second memories that of a program's fonts and pictures. So these are copied to RAM first,
 * whichever source uses them, but for the pages that are blank.
 */
#include <linux/suspend.h>

#include "../alloc.h"
#include "internal.h"

#define PAGES	((PIXELS_SIZE + AM8052_VIDEO_RAM_SIZE + AM8052_PIXELS_SIZE) / PAGE_SIZE)

struct saved_pixels {
	struct am8052_core *core;
	struct notifier_block notifier;
	void **pages;		/* during a hibernation; NULL for a blank page */
};

/* Counts through the three memories. Returns NULL past the end of those that the board has. */
static void *board_page(const struct am8052_core *core, size_t n)
{
	size_t at = n * PAGE_SIZE;

	if (at < PIXELS_SIZE)
		return core->pixels + at;
	if (n == PAGES || !core->second_vram.at || !core->second_pixels.at)
		return NULL;
	at -= PIXELS_SIZE;
	return at < AM8052_VIDEO_RAM_SIZE ? core->second_vram.at + at :
					    core->second_pixels.at + at - AM8052_VIDEO_RAM_SIZE;
}

static int save(struct saved_pixels *saved)
{
	struct device *dev = &saved->core->pdev->dev;
	const void *page;

	for (size_t n = 0; (page = board_page(saved->core, n)); n++) {
		cond_resched();
		if (!saved->pages[n] && !memchr_inv(page, 0, PAGE_SIZE))
			continue;
		saved->pages[n] = saved->pages[n] ?: kmalloc(PAGE_SIZE, AM8052_GFP);
		if (!saved->pages[n]) {
			dev_err(dev, "there is no memory to keep the pictures in\n");
			return -ENOMEM;
		}
		memcpy(saved->pages[n], page, PAGE_SIZE);
	}
	return 0;
}

static void forget(struct saved_pixels *saved)
{
	for (size_t n = 0; saved->pages && n < PAGES; n++)
		kfree(saved->pages[n]);
	kvfree(saved->pages);
	saved->pages = NULL;
}

/* Linux sets aside little memory for a driver's freeze operation, so most is taken here. */
static int prepare(struct saved_pixels *saved)
{
	int ret;

	saved->pages = kvcalloc(PAGES, sizeof(*saved->pages), AM8052_GFP);
	ret = saved->pages ? save(saved) : -ENOMEM;
	if (ret)
		forget(saved);
	return ret;
}

static int power_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct saved_pixels *saved = container_of(notifier, struct saved_pixels, notifier);

	if (event == PM_HIBERNATION_PREPARE)
		return notifier_from_errno(prepare(saved));
	if (event == PM_POST_HIBERNATION)
		forget(saved);
	return NOTIFY_DONE;
}

static void release(struct device *dev, void *data)
{
	struct saved_pixels *saved = data;

	unregister_pm_notifier(&saved->notifier);
	forget(saved);
}

/* Programs have drawn until they were frozen, so this copies again. */
int am8052_pixels_freeze(struct device *dev)
{
	struct saved_pixels *saved = devres_find(dev, release, NULL, NULL);

	/* The kernel that loads the image is frozen too, and has nothing to keep. */
	return saved->pages ? save(saved) : 0;
}

/* That kernel may have drawn. Blank pages are only read, since a host need not back those. */
int am8052_pixels_restore(struct device *dev)
{
	struct saved_pixels *saved = devres_find(dev, release, NULL, NULL);
	void *page;

	for (size_t n = 0; saved->pages && (page = board_page(saved->core, n)); n++) {
		if (saved->pages[n])
			memcpy(page, saved->pages[n], PAGE_SIZE);
		else if (memchr_inv(page, 0, PAGE_SIZE))
			memset(page, 0, PAGE_SIZE);
		cond_resched();
	}
	return 0;
}

/* This lasts until the board is unbound. */
int am8052_pixels_watch_power(struct am8052_core *core)
{
	struct saved_pixels *saved = devres_alloc(release, sizeof(*saved), GFP_KERNEL);

	if (!saved)
		return -ENOMEM;
	saved->core = core;
	saved->notifier.notifier_call = power_event;
	devres_add(&core->pdev->dev, saved);
	return register_pm_notifier(&saved->notifier);
}
