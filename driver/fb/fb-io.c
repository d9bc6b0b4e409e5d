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

/* Brings the screen up to date with the bytes from @start to @end. */
void am8052_fb_show(struct fb_info *info, size_t start, size_t end)
{
	struct am8052_fb *fb = info->par;
	struct am8052_chip *chip = &fb->am->chip;
	size_t pitch;

	mutex_lock(&fb->lock);
	pitch = fb->width * fb->depth / 8;
	/* At 1 bpp, sync past the last line too: a taller mode would show those bytes as is. */
	end = min(end, fb->depth == 1 ? sizeof(chip->mono->pixels) : pitch * fb->lines);
	if (fb->removed || start >= end)
		goto unlock;

	if (fb->depth == 1) {
		am8052_mono_written(chip, chip->mono->pixels + start, end - start);
		goto unlock;
	}
	for (size_t line = start / pitch; line * pitch < end; line++) {
		am8052_picture_reduce(chip, line, fb->width, fb->depth,
				      info->screen_buffer + line * pitch, fb->palette);
		cond_resched();
	}
unlock:
	mutex_unlock(&fb->lock);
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
 * Called in a program that draws. With @asked, this brings the picture to the front,
 * but only once for each open, so that the user can leave a program that keeps drawing.
 * With or without it, the picture returns when the user comes back to the virtual
 * terminal that the program runs on: fbterm, for one, leaves its VT in text mode.
 */
void am8052_fb_raise(struct am8052_fb *fb, bool asked)
{
	struct am8052 *am = fb->am;
	const struct pid *job = am8052_callers_job(am);
	unsigned long flags = am8052_lock(&am->chip);
	bool returned = job && fb->switches != am->seat.switches &&
			am->scene.front.foreground == AM8052_FOREGROUND_LINUX;

	if ((asked && !fb->raised) || returned)
		am8052_front_draw(&am->scene, job);
	fb->raised |= asked;
	WRITE_ONCE(fb->switches, am->seat.switches);
	am8052_unlock(&am->chip, flags);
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
		am8052_fb_raise(info->par, true);
	}
	return done;
}

/* Unlike the deferred work, this runs in the program that draws. */
static vm_fault_t page_written(struct vm_fault *vmf)
{
	struct am8052_fb *fb = container_of(vmf->vma->vm_ops, struct am8052_fb, vm_ops);
	bool first = READ_ONCE(fb->newly_mapped);

	if (first)
		WRITE_ONCE(fb->newly_mapped, false);
	if (first || READ_ONCE(fb->switches) != READ_ONCE(fb->am->seat.switches))
		am8052_fb_raise(fb, first);
	return fb->deferred_ops->page_mkwrite(vmf);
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

	if (!fb->deferred_ops) {
		fb->deferred_ops = vma->vm_ops;
		fb->vm_ops = *vma->vm_ops;
		fb->vm_ops.page_mkwrite = page_written;
	}
	vma->vm_ops = &fb->vm_ops;
	if (vma->vm_flags & VM_WRITE)
		WRITE_ONCE(fb->newly_mapped, true);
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

	info->screen_buffer = map_pages(fb->am->chip.mono);
	if (!info->screen_buffer)
		return -ENOMEM;
	info->fix.smem_len = AM8052_FB_SIZE;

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
	if (info->fbdefio) {
		fb_deferred_io_cleanup(info);
		/* The cleanup leaves ->mapping set in pages that were only read. */
		for (size_t at = 0; at < AM8052_FB_SIZE; at += PAGE_SIZE)
			vmalloc_to_page(info->screen_buffer + at)->mapping = NULL;
	}
	vfree(info->screen_buffer);
}
