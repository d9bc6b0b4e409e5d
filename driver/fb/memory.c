// SPDX-License-Identifier: GPL-2.0
/*
 * The framebuffer's memory: reading, writing and mapping it, and learning who draws.
 *
 * Programs use the very memory that the board shows. A mapping gets its pages one fault at a
 * time, so the first write to each page of memory tells us who is drawing. After a VT switch
 * or a change of painter, all of them are unmapped, so that the next write faults again.
 */
#include <linux/dma-mapping.h>
#include <linux/pagemap.h>
#include <linux/scatterlist.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "internal.h"

/* How much read() and write() copy under the lock at a time */
#define COPY_BYTES	SZ_256K

/* One mmap(). fork() and partial unmapping make more VMAs of it, which @areas counts. */
struct mapping {
	struct am8052_fb *fb;
	struct list_head node;
	struct address_space *space;	/* of the device node, which the areas keep open */
	unsigned int areas;
	bool drawn_on;
};

/* Under fb->lock. The next write through any mapping will fault. */
static void unmap(struct am8052_fb *fb)
{
	struct mapping *mapping;

	list_for_each_entry(mapping, &fb->mappings, node)
		unmap_mapping_range(mapping->space, 0, 0, false);
}

/* Under fb->lock */
void am8052_fb_clear(struct am8052_fb *fb)
{
	unmap(fb);
	memset(fb->memory, 0, fb->size);
}

static void foreground_changed(struct work_struct *work)
{
	struct am8052_fb *fb = container_of(work, struct am8052_fb, watcher);

	guard(mutex)(&fb->lock);
	unmap(fb);
}

/*
 * Under fb->lock: notes that the caller has drawn. With @may_raise the picture comes to the
 * front, but only once for each open, or the user could never leave a program that keeps drawing.
 *
 * The picture also returns when the user comes back to the virtual terminal that the
 * program runs on: fbterm, for one, leaves its VT in text mode.
 */
void am8052_fb_drawn(struct am8052_fb *fb, bool may_raise)
{
	const struct am8052_front *front = &fb->scene->front;
	struct am8052_painter painter;
	bool returned, same;

	am8052_painter_init(&painter);
	scoped_guard(am8052, fb->scene->core) {
		same = am8052_painter_equal(&painter, &front->painter);
		returned = fb->switches != front->switches && front->vt.owner == AM8052_VT_LINUX &&
			   am8052_painter_is_in(&painter, front->vt.session);
		am8052_front_draw(fb->scene, &painter, (may_raise && !fb->raised) || returned);
		fb->raised |= may_raise;
		fb->switches = front->switches;
	}
	/* Make the old painter fault again, or its drawing would count as the new one's. */
	if (!same)
		unmap(fb);
}

/*
 * Returns how many bytes it has copied, which may be none, or an error. The user's buffer may
 * be a mapping of this framebuffer, so its faults have to be taken before the lock.
 */
static ssize_t copy_some(struct am8052_fb *fb, size_t at, char __user *user, size_t count,
			 bool write)
{
	count -= write ? fault_in_readable(user, count) : fault_in_writeable(user, count);
	if (!count)
		return -EFAULT;

	guard(mutex)(&fb->lock);
	if (fb->removed)
		return -ENODEV;
	if (!write)
		return copy_to_user_nofault(user, fb->memory + at, count) ? 0 : count;
	if (copy_from_user_nofault(fb->memory + at, user, count))
		return 0;
	am8052_fb_drawn(fb, true);
	return count;
}

static ssize_t copy(struct am8052_fb *fb, char __user *user, size_t count, loff_t *pos, bool write)
{
	size_t done = 0;
	ssize_t ret = 0;

	count = *pos < fb->size ? min_t(size_t, count, fb->size - *pos) : 0;
	while (done < count && !fatal_signal_pending(current)) {
		ret = copy_some(fb, *pos + done, user + done,
				min_t(size_t, count - done, COPY_BYTES), write);
		if (ret < 0)
			break;
		done += ret;
		cond_resched();
	}
	*pos += done;
	return done ?: ret;
}

ssize_t am8052_fb_read(struct fb_info *info, char __user *user, size_t count, loff_t *pos)
{
	return copy(info->par, user, count, pos, false);
}

ssize_t am8052_fb_write(struct fb_info *info, const char __user *user, size_t count, loff_t *pos)
{
	struct am8052_fb *fb = info->par;

	if (*pos >= fb->size && count)
		return *pos > fb->size ? -EFBIG : -ENOSPC;
	return copy(fb, (char __user *)user, count, pos, true);
}

/* Under fb->lock */
static unsigned long pfn_of(struct am8052_fb *fb, pgoff_t page)
{
	struct am8052_core *core = fb->scene->core;
	struct sg_page_iter iter;

	if (fb->removed)
		return vmalloc_to_pfn(fb->memory + page * PAGE_SIZE);
	if (core->pixels)
		return PHYS_PFN(pci_resource_start(core->pdev, BAR_PIXELS) + AM8052_PIXELS_FB) +
		       page;
	for_each_sgtable_page(&fb->dma_pages, &iter,
			      PHYS_PFN(offsetof(struct am8052_dma, bitmap)) + page)
		break;
	return page_to_pfn(sg_page_iter_page(&iter));
}

/* The page comes read-only. A write to it then calls page_written(). */
static vm_fault_t page_wanted(struct vm_fault *vmf)
{
	struct mapping *mapping = vmf->vma->vm_private_data;
	struct am8052_fb *fb = mapping->fb;

	guard(mutex)(&fb->lock);
	if (!fb->memory || vmf->pgoff >= PHYS_PFN(fb->size))
		return VM_FAULT_SIGBUS;
	return am8052_insert_mixed(vmf->vma, vmf->address, pfn_of(fb, vmf->pgoff));
}

/* Only a mapping's first write may raise the picture, or any open would let an old one raise it. */
static vm_fault_t page_written(struct vm_fault *vmf)
{
	struct mapping *mapping = vmf->vma->vm_private_data;
	struct am8052_fb *fb = mapping->fb;

	guard(mutex)(&fb->lock);
	if (!fb->removed)
		am8052_fb_drawn(fb, !mapping->drawn_on);
	mapping->drawn_on = true;
	return 0;
}

static void area_opened(struct vm_area_struct *vma)
{
	struct mapping *mapping = vma->vm_private_data;

	guard(mutex)(&mapping->fb->lock);
	mapping->areas++;
}

static void area_closed(struct vm_area_struct *vma)
{
	struct mapping *mapping = vma->vm_private_data;

	guard(mutex)(&mapping->fb->lock);
	if (!--mapping->areas) {
		list_del(&mapping->node);
		kfree(mapping);
	}
}

static const struct vm_operations_struct area_ops = {
	.open = area_opened,
	.close = area_closed,
	.fault = page_wanted,
	.pfn_mkwrite = page_written,
};

int am8052_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct am8052_fb *fb = info->par;
	unsigned long pages = PHYS_PFN(fb->size);
	struct mapping *mapping;

	if (vma->vm_pgoff > pages || vma_pages(vma) > pages - vma->vm_pgoff)
		return -EINVAL;

	guard(mutex)(&fb->lock);
	if (fb->removed)
		return -ENODEV;
	mapping = kzalloc_obj(*mapping, GFP_KERNEL_ACCOUNT);
	if (!mapping)
		return -ENOMEM;
	mapping->fb = fb;
	mapping->space = vma->vm_file->f_mapping;
	mapping->areas = 1;
	list_add(&mapping->node, &fb->mappings);

	/* VM_PFNMAP would not allow private mappings. */
	vm_flags_set(vma, VM_MIXEDMAP | VM_IO | VM_DONTEXPAND | VM_DONTDUMP);
	vma->vm_private_data = mapping;
	vma->vm_ops = &area_ops;
	return 0;
}

/* Call am8052_fb_free_memory() afterwards, even if this fails. */
int am8052_fb_find_memory(struct am8052_fb *fb)
{
	struct am8052_core *core = fb->scene->core;

	INIT_LIST_HEAD(&fb->mappings);
	INIT_WORK(&fb->watcher, foreground_changed);
	if (core->pixels) {
		fb->memory = core->pixels + AM8052_PIXELS_FB;
		fb->size = PAGE_ALIGN(AM8052_FB_BYTES);
		return 0;
	}
	fb->memory = core->dma->bitmap;
	fb->size = sizeof(core->dma->bitmap);
	return dma_get_sgtable(&core->pdev->dev, &fb->dma_pages, core->dma, core->dma_handle,
			       sizeof(*core->dma));
}

/* Under fb->lock. Mappings go on with a copy, or get SIGBUS if there is no memory for one. */
void am8052_fb_leave_board(struct am8052_fb *fb)
{
	void *copy = list_empty(&fb->mappings) ? NULL : vmalloc(fb->size);

	unmap(fb);
	if (copy)
		memcpy(copy, fb->memory, fb->size);
	fb->memory = copy;
	fb->removed = true;
}

void am8052_fb_free_memory(struct am8052_fb *fb)
{
	sg_free_table(&fb->dma_pages);
	if (fb->removed)
		vfree(fb->memory);
}
