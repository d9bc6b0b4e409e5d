// SPDX-License-Identifier: GPL-2.0
/*
 * The framebuffer's memory: reading, writing and mapping it, and learning who draws.
 *
 * Programs use the very memory that the board shows. A mapping gets its pages one fault at a
 * time, so the driver learns who reads and who draws. After a VT switch or a change of owner,
 * all of them are unmapped, so that the next use faults again.
 */
#include <linux/pagemap.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "internal.h"

/* How much read() and write() copy under the lock at a time */
#define COPY_BYTES	SZ_256K

static_assert(AM8052_PIXELS_FB + FB_SIZE + PAGE_SIZE <= AM8052_PIXELS_DRM);

/* One mmap(). fork() and partial unmapping make more VMAs of it, which @areas counts. */
struct mapping {
	struct am8052_fb *fb;
	struct list_head node;
	struct address_space *space;	/* of the device node, which the areas keep open */
	unsigned int areas;
	bool drawn_on;
	bool has_zeros;			/* the page of zeros stands in for some of its pages */
};

/* The next use of any mapping will fault. */
void am8052_fb_unmap(struct am8052_fb *fb)
{
	struct mapping *mapping;

	list_for_each_entry(mapping, &fb->mappings, node) {
		unmap_mapping_range(mapping->space, 0, 0, false);
		mapping->has_zeros = false;
	}
}

void am8052_fb_clear(struct am8052_fb *fb)
{
	am8052_fb_unmap(fb);
	if (fb->memory)
		memset(fb->memory, 0, FB_SIZE + PAGE_SIZE);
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
	if (!write) {
		if (!am8052_fb_may_read(fb)) {
			at = FB_SIZE;
			count = min_t(size_t, count, PAGE_SIZE);
		}
		return copy_to_user_nofault(user, fb->memory + at, count) ? 0 : count;
	}
	am8052_fb_claim(fb);
	if (copy_from_user_nofault(fb->memory + at, user, count))
		return 0;
	am8052_fb_drawn(fb, true);
	return count;
}

static ssize_t copy(struct am8052_fb *fb, char __user *user, size_t count, loff_t *pos, bool write)
{
	size_t done = 0;
	ssize_t ret = 0;

	count = *pos < FB_SIZE ? min_t(size_t, count, FB_SIZE - *pos) : 0;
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

	if (*pos >= FB_SIZE && count)
		return *pos > FB_SIZE ? -EFBIG : -ENOSPC;
	return copy(fb, (char __user *)user, count, pos, true);
}

/* Under fb->lock */
static unsigned long pfn_of(struct am8052_fb *fb, pgoff_t page)
{
	resource_size_t start;

	if (fb->removed)
		return vmalloc_to_pfn(fb->memory + page * PAGE_SIZE);
	start = pci_resource_start(am8052_pci_dev(fb->core), BAR_PIXELS);
	return PHYS_PFN(start + AM8052_PIXELS_FB) + page;
}

/* The page comes read-only. A write to it then calls page_written(). */
static vm_fault_t page_wanted(struct vm_fault *vmf)
{
	struct mapping *mapping = vmf->vma->vm_private_data;
	struct am8052_fb *fb = mapping->fb;
	pgoff_t page = vmf->pgoff;

	guard(mutex)(&fb->lock);
	if (!fb->memory || page >= PHYS_PFN(FB_SIZE))
		return VM_FAULT_SIGBUS;
	if (!am8052_fb_may_read(fb)) {
		page = PHYS_PFN(FB_SIZE);
		mapping->has_zeros = true;
	}
	return am8052_insert_mixed(vmf->vma, vmf->address, pfn_of(fb, page));
}

/* If the page is unmapped here, Linux does not make it writable, but faults again. */
static vm_fault_t page_written(struct vm_fault *vmf)
{
	struct mapping *mapping = vmf->vma->vm_private_data;
	struct am8052_fb *fb = mapping->fb;

	guard(mutex)(&fb->lock);
	am8052_fb_claim(fb);
	if (mapping->has_zeros)
		am8052_fb_unmap(fb);
	/*
	 * Only a mapping's first write counts as the first drawing after an open. Otherwise a
	 * program that keeps drawing would cover the text whenever another opened the framebuffer.
	 */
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
	unsigned long pages = PHYS_PFN(FB_SIZE);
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

/* Mappings go on with a copy, or get SIGBUS if there is no memory for one. */
void am8052_fb_leave_board(struct am8052_fb *fb)
{
	void *copy = list_empty(&fb->mappings) ? NULL : vmalloc(FB_SIZE + PAGE_SIZE);

	am8052_fb_unmap(fb);
	if (copy)
		memcpy(copy, fb->memory, FB_SIZE + PAGE_SIZE);
	fb->memory = copy;
	fb->removed = true;
}
