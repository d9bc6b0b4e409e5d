// SPDX-License-Identifier: GPL-2.0
/*
 * The framebuffer's pixels: reading, writing, mapping and showing them.
 *
 * Every mode uses the same buffer. At 1 bpp the chip scans its first pages directly. At
 * the other depths, display/picture.c converts the lines that change. Linux's deferred
 * I/O tells which pages of a mapping have been written.
 */
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "internal.h"

#define PAGES	(AM8052_FB_SIZE >> PAGE_SHIFT)

/* Under fb->lock */
void am8052_fb_clear(struct am8052_fb *fb)
{
	struct am8052_chip *chip = fb->scene->chip;

	/* The memory of a new board is clear already. */
	if (fb->width)
		memset(fb->info->screen_buffer, 0, AM8052_FB_SIZE);
	am8052_mono_written(chip, chip->mono->pixels, AM8052_FB_MAX_CELLS);
	am8052_picture_clear(chip);
}

/* Brings the screen up to date with the bytes from @start to @end. */
void am8052_fb_show(struct fb_info *info, size_t start, size_t end)
{
	struct am8052_fb *fb = info->par;
	struct am8052_chip *chip = fb->scene->chip;
	size_t pitch;

	guard(mutex)(&fb->lock);
	pitch = fb->width * fb->depth / 8;
	/* At 1 bpp, sync past the last line too: a taller mode would show those bytes as is. */
	end = min(end, fb->depth == 1 ? sizeof(chip->mono->pixels) : pitch * fb->lines);
	if (fb->removed || start >= end)
		return;

	if (fb->depth == 1) {
		am8052_mono_written(chip, chip->mono->pixels + start, end - start);
		return;
	}
	for (size_t line = start / pitch; line * pitch < end; line++) {
		am8052_picture_reduce(chip, line, fb->width, fb->depth,
				      info->screen_buffer + line * pitch, fb->palette);
		cond_resched();
	}
}

static void show_written_pages(struct fb_info *info, struct list_head *pages)
{
	struct fb_deferred_io_pageref *page;
	size_t start = 0, end = 0;

	list_for_each_entry(page, pages, list) {
		if (page->offset != end) {
			am8052_fb_show(info, start, end);
			start = page->offset;
		}
		end = page->offset + PAGE_SIZE;
	}
	am8052_fb_show(info, start, end);
}

/*
 * Called in a program that draws. That brings the picture to the front, but only once for
 * each open, so that the user can leave a program that keeps drawing. A mapping that is
 * older than that open does not count.
 *
 * The picture also returns when the user comes back to the virtual terminal that the
 * program runs on: fbterm, for one, leaves its VT in text mode.
 */
static void drawn(struct am8052_fb *fb, bool mapped)
{
	const struct am8052_front *front = &fb->scene->front;
	struct am8052_painter painter;
	bool asked, returned;

	am8052_painter_init(&painter);
	guard(am8052)(fb->scene->chip);
	asked = !mapped || fb->newly_mapped;
	returned = fb->switches != front->switches && front->vt.owner == AM8052_VT_LINUX &&
		   am8052_painter_is_in(&painter, front->vt.session);
	am8052_front_draw(fb->scene, &painter, (asked && !fb->raised) || returned);
	fb->raised |= asked;
	fb->newly_mapped &= !mapped;
	fb->switches = front->switches;
}

void am8052_fb_drawn(struct am8052_fb *fb)
{
	drawn(fb, false);
}

static void page_written(struct am8052_write_faults *faults)
{
	drawn(container_of(faults, struct am8052_fb, faults), true);
}

ssize_t am8052_fb_read(struct fb_info *info, char __user *user, size_t count, loff_t *pos)
{
	return simple_read_from_buffer(user, count, pos, info->screen_buffer, AM8052_FB_SIZE);
}

ssize_t am8052_fb_write(struct fb_info *info, const char __user *user, size_t count, loff_t *pos)
{
	ssize_t done;

	if (*pos >= AM8052_FB_SIZE && count)
		return *pos > AM8052_FB_SIZE ? -EFBIG : -ENOSPC;
	done = simple_write_to_buffer(info->screen_buffer, AM8052_FB_SIZE, pos, user, count);
	if (done > 0) {
		am8052_fb_show(info, *pos - done, *pos);
		am8052_fb_drawn(info->par);
	}
	return done;
}

/* The core holds the fb_info's mm_lock. */
int am8052_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct am8052_fb *fb = info->par;
	int ret;

	if (vma->vm_pgoff > PAGES || vma_pages(vma) > PAGES - vma->vm_pgoff)
		return -EINVAL;
	ret = fb_deferred_io_mmap(info, vma);
	if (ret)
		return ret;

	am8052_fbdev_watch_writes(&fb->faults, vma);
	guard(am8052)(fb->scene->chip);
	fb->newly_mapped |= !!(vma->vm_flags & VM_WRITE);
	return 0;
}

/* Returns memory for vfree(), with a reference to each of its pages, or NULL. */
static void *map_pages(struct am8052_mono *mono)
{
	struct page **pages = kvzalloc_objs(*pages, PAGES);
	void *pixels = NULL;
	int n;

	if (!pages)
		return NULL;
	for (n = 0; n < sizeof(mono->pixels) >> PAGE_SHIFT; n++) {
		pages[n] = am8052_mono_page(mono, n);
		get_page(pages[n]);
	}
	while (n < PAGES && (pages[n] = alloc_page(GFP_KERNEL | __GFP_ZERO)))
		n++;
	if (n == PAGES)
		pixels = vmap(pages, PAGES, VM_MAP | VM_MAP_PUT_PAGES, PAGE_KERNEL);
	if (pixels)
		return pixels;

	while (n--)
		put_page(pages[n]);
	kvfree(pages);
	return NULL;
}

int am8052_fb_alloc_pixels(struct fb_info *info)
{
	struct am8052_fb *fb = info->par;
	int ret;

	info->screen_buffer = map_pages(fb->scene->chip->mono);
	if (!info->screen_buffer)
		return -ENOMEM;
	info->fix.smem_len = AM8052_FB_SIZE;

	fb->faults.written = page_written;
	fb->deferred.delay = HZ / 50;
	fb->deferred.sort_pagereflist = true;
	fb->deferred.deferred_io = show_written_pages;
	info->fbdefio = &fb->deferred;
	ret = fb_deferred_io_init(info);
	if (ret)
		info->fbdefio = NULL;
	return ret;
}

void am8052_fb_free_pixels(struct fb_info *info)
{
	if (info->fbdefio)
		am8052_fbdev_end_deferred_io(info);
	vfree(info->screen_buffer);
}
