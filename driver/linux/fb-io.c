// SPDX-License-Identifier: GPL-2.0
/*
 * Reading, writing and mapping the pixels.
 *
 * The DMA memory must be given back when the board goes, whoever has it mapped.
 * So its pages are mapped on demand and taken away at removal, which
 * dma_mmap_coherent() does not allow. The program then draws on the shadow.
 */
#include <linux/dma-map-ops.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "fb.h"

#define BOUNCE_SIZE	512

/* One mmap() of the DMA memory, and the areas that fork() and munmap() make of it */
struct mono_map {
	struct kref ref;
	struct list_head node;
	struct fb_info *info;
	struct address_space *mapping;
};

/* Returns how much lies before the end, or an error. */
static ssize_t transfer(struct fb_info *info, u8 *bounce, size_t count, loff_t pos, bool write)
{
	struct am8052_fb *fb = info->par;
	ssize_t ret;

	mutex_lock(&fb->lock);
	if (fb->removed) {
		ret = -ENODEV;
	} else if (pos >= am8052_fb_size(fb)) {
		ret = !write ? 0 : pos > am8052_fb_size(fb) ? -EFBIG : -ENOSPC;
	} else {
		u8 *pixels = fb->depth == 1 ? fb->am->chip.dma->picture : (u8 *)info->screen_buffer;

		ret = min_t(size_t, count, am8052_fb_size(fb) - pos);
		memcpy(write ? pixels + pos : bounce, write ? bounce : pixels + pos, ret);
	}
	mutex_unlock(&fb->lock);
	cond_resched();
	return ret;
}

ssize_t am8052_fb_read(struct fb_info *info, char __user *user, size_t count, loff_t *pos)
{
	u8 bounce[BOUNCE_SIZE];
	ssize_t len = 0;
	size_t done;

	for (done = 0; done < count; done += len) {
		len = transfer(info, bounce, min(count - done, sizeof(bounce)), *pos + done, false);
		if (len > 0 && copy_to_user(user + done, bounce, len))
			len = -EFAULT;
		if (len <= 0)
			break;
	}
	*pos += done;
	return done ?: len;
}

ssize_t am8052_fb_write(struct fb_info *info, const char __user *user, size_t count, loff_t *pos)
{
	u8 bounce[BOUNCE_SIZE];
	ssize_t len = 0;
	size_t done;

	for (done = 0; done < count; done += len) {
		len = min(count - done, sizeof(bounce));
		len = copy_from_user(bounce, user + done, len) ? -EFAULT :
		      transfer(info, bounce, len, *pos + done, true);
		if (len < 0)
			break;
	}
	if (!done)
		return len;
	am8052_fb_reduce(info, *pos, *pos + done);
	am8052_fb_raise(info->par);
	*pos += done;
	return done;
}

static vm_fault_t mono_fault(struct vm_fault *vmf)
{
	const struct mono_map *map = vmf->vma->vm_private_data;
	struct am8052_fb *fb = map->info->par;
	vm_fault_t ret;
	void *pixels;

	mutex_lock(&fb->lock);
	pixels = fb->removed ? (void *)map->info->screen_buffer : fb->am->chip.dma->picture;
	pixels += vmf->pgoff << PAGE_SHIFT;
	ret = vmf_insert_pfn(vmf->vma, vmf->address, is_vmalloc_addr(pixels) ?
			     vmalloc_to_pfn(pixels) : page_to_pfn(virt_to_page(pixels)));
	mutex_unlock(&fb->lock);
	return ret;
}

static void mono_open(struct vm_area_struct *vma)
{
	kref_get(&((struct mono_map *)vma->vm_private_data)->ref);
}

static void mono_release(struct kref *ref)
{
	struct mono_map *map = container_of(ref, struct mono_map, ref);
	struct am8052_fb *fb = map->info->par;

	mutex_lock(&fb->lock);
	list_del(&map->node);
	mutex_unlock(&fb->lock);
	kfree(map);
}

static void mono_close(struct vm_area_struct *vma)
{
	kref_put(&((struct mono_map *)vma->vm_private_data)->ref, mono_release);
}

static const struct vm_operations_struct mono_ops = {
	.open = mono_open,
	.close = mono_close,
	.fault = mono_fault,
};

/* Under fb->lock. Page frames cannot be copied on write, so a private map is for reading. */
static int map_mono(struct fb_info *info, struct vm_area_struct *vma)
{
	struct am8052_fb *fb = info->par;
	unsigned long pages = sizeof(fb->am->chip.dma->picture) >> PAGE_SHIFT;
	bool private = is_cow_mapping(vma->vm_flags);
	struct mono_map *map;

	if (vma->vm_pgoff > pages || vma_pages(vma) > pages - vma->vm_pgoff ||
	    (private && (vma->vm_flags & VM_WRITE)))
		return -EINVAL;
	map = kzalloc(sizeof(*map), GFP_KERNEL_ACCOUNT);
	if (!map)
		return -ENOMEM;
	kref_init(&map->ref);
	map->info = info;
	map->mapping = vma->vm_file->f_mapping;
	list_add(&map->node, &fb->mono_maps);

	vm_flags_mod(vma, VM_PFNMAP | VM_DONTEXPAND | VM_DONTDUMP, private ? VM_MAYWRITE : 0);
	vma->vm_page_prot = pgprot_decrypted(vma->vm_page_prot);
	if (!dev_is_dma_coherent(info->device))
		vma->vm_page_prot = pgprot_writecombine(vma->vm_page_prot);
	vma->vm_ops = &mono_ops;
	vma->vm_private_data = map;
	return 0;
}

int am8052_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct am8052_fb *fb = info->par;
	int ret;

	mutex_lock(&fb->lock);
	ret = fb->removed ? -ENODEV :
	      fb->depth == 1 ? map_mono(info, vma) : fb_deferred_io_mmap(info, vma);
	mutex_unlock(&fb->lock);

	if (!ret && (vma->vm_flags & VM_WRITE))
		am8052_fb_raise(fb);
	return ret;
}

/* Under fb->lock */
void am8052_fb_revoke_maps(struct am8052_fb *fb)
{
	const struct mono_map *map;

	list_for_each_entry(map, &fb->mono_maps, node)
		unmap_mapping_range(map->mapping, 0, 0, false);
}
