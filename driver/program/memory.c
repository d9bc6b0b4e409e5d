// SPDX-License-Identifier: GPL-2.0
/*
 * A program's three memories. Its mappings get their pages one fault at a time, so that the
 * memories can be taken back from a program that has outlived its login or its board.
 */
#include <linux/bitrev.h>
#include <linux/dma-mapping.h>
#include <linux/font.h>

#include "internal.h"

#define GREY		0xaaaaaa
#define WHITE		0xffffff
#define GLYPH_WIDTH	8

/* Clearing this much takes well under a millisecond. */
#define CLEAR_BYTES	SZ_256K

static void clear(void *memory, size_t size)
{
	for (size_t at = 0; at < size; at += CLEAR_BYTES) {
		memset(memory + at, 0, CLEAR_BYTES);
		cond_resched();
	}
}

/* Shows the attribute pins as the Am8152A would. */
static void reset_entry(__le32 *entry, int pins)
{
	u32 lit = pins & ATTR_HIGHLIGHT ? WHITE : GREY;
	bool reverse = !(pins & ATTR_REVERSE) != !(pins & PIN_CURSOR);
	bool glyph = !(pins & ATTR_BLINK);
	bool paper = glyph && (pins & ATTR_UNDERLINES);

	entry[0] = cpu_to_le32(glyph != reverse ? lit : 0);
	entry[1] = cpu_to_le32(paper != reverse ? lit : 0);
}

/* Gives it what the board's first video RAM has after a reset. */
static void reset_video_ram(void *vram, const struct font_desc *font)
{
	const u8 *dots = font->data;

	clear(vram, AM8052_VIDEO_RAM_SIZE);
	for (int glyph = 0; glyph < VRAM_BANK_GLYPHS; glyph++) {
		__le32 *slices = vram + VRAM_SLICES(glyph);

		for (int y = 0; y < font->height; y++)
			slices[y] = cpu_to_le32(bitrev8(*dots++));
	}
	for (int table = 0; table < VRAM_TABLES; table++)
		for (int pins = 0; pins < VRAM_ENTRIES; pins++)
			reset_entry(vram + VRAM_ENTRY(table, pins), pins);
	memset(vram + VRAM_WIDTH(0), GLYPH_WIDTH, VRAM_GLYPHS);
}

int am8052_memories_give(struct am8052_program *program)
{
	struct am8052_memory vram = am8052_second_vram(program->core);
	struct am8052_memory pixels = am8052_second_pixels(program->core);
	const struct font_desc *font = find_font("VGA8x16");

	if (!vram.at || !pixels.at || !font)
		return am8052_refuse(-EOPNOTSUPP,
				     "the board has no BARs 3 and 4: upgrade am8052-qemu on the host, and restart the guest");
	/*
	 * The pages come zeroed. They are never synced for the device, since QEMU's DMA is coherent
	 * on every machine.
	 */
	if (am8052_can_spare(AM8052_WINDOW_SIZE))
		program->window = dma_alloc_pages(&am8052_pci_dev(program->core)->dev,
						  AM8052_WINDOW_SIZE, &program->window_address,
						  DMA_TO_DEVICE, AM8052_GFP_CHARGED);
	if (!program->window)
		return am8052_refuse(-ENOMEM, "there is no memory for the DMA window");
	reset_video_ram(vram.at, font);
	clear(pixels.at, AM8052_PIXELS_SIZE);
	program->programs->holder = program;
	return 0;
}

/* The chip must have left the program's lists. Any later use of a mapping gives SIGBUS. */
void am8052_memories_take_back(struct am8052_program *program)
{
	program->programs->holder = NULL;
	unmap_mapping_range(program->inode->i_mapping, 0, 0, true);
	dma_free_pages(&am8052_pci_dev(program->core)->dev, AM8052_WINDOW_SIZE, program->window,
		       program->window_address, DMA_TO_DEVICE);
}

/* The memories lie this far apart in the file. */
#define MAP_STRIDE	AM8052_MAP_VIDEO_RAM

static_assert(AM8052_MAP_WINDOW == 0 && AM8052_MAP_PIXELS == 2 * MAP_STRIDE);

/* Where a byte of the file is. The program must be the holder. */
static struct am8052_memory find_byte(const struct am8052_program *program, u64 offset)
{
	const struct am8052_memory memories[] = {
		{ page_address(program->window), page_to_phys(program->window) },
		am8052_second_vram(program->core),
		am8052_second_pixels(program->core),
	};
	struct am8052_memory memory = memories[offset / MAP_STRIDE];

	memory.at += offset % MAP_STRIDE;
	memory.physical += offset % MAP_STRIDE;
	return memory;
}

static vm_fault_t page_wanted(struct vm_fault *vmf)
{
	struct am8052_program *program = vmf->vma->vm_file->private_data;

	guard(mutex)(&program->programs->lock);
	if (program->programs->holder != program)
		return VM_FAULT_SIGBUS;
	return vmf_insert_pfn(vmf->vma, vmf->address,
			      PHYS_PFN(find_byte(program, PFN_PHYS(vmf->pgoff)).physical));
}

/* Without this, a debugger could not look at the program's lists. */
static int debugger_access(struct vm_area_struct *vma, unsigned long address, void *buffer,
			   int len, int write)
{
	struct am8052_program *program = vma->vm_file->private_data;
	void *at;

	guard(mutex)(&program->programs->lock);
	if (program->programs->holder != program || (write && !(vma->vm_flags & VM_WRITE)))
		return -EIO;
	at = find_byte(program, PFN_PHYS(vma->vm_pgoff) + address - vma->vm_start).at;
	len = min_t(unsigned long, len, vma->vm_end - address);
	memcpy(write ? at : buffer, write ? buffer : at, len);
	return len;
}

static const struct vm_operations_struct area_ops = {
	.fault = page_wanted,
	.access = debugger_access,
};

int am8052_memories_mmap(struct file *file, struct vm_area_struct *vma)
{
	static const u32 sizes[] = {
		AM8052_WINDOW_SIZE, AM8052_VIDEO_RAM_SIZE, AM8052_PIXELS_SIZE
	};
	unsigned long which = vma->vm_pgoff / PHYS_PFN(MAP_STRIDE);
	unsigned long first_page = vma->vm_pgoff % PHYS_PFN(MAP_STRIDE);

	if (!(vma->vm_flags & VM_SHARED))
		return am8052_refuse(-EINVAL, "the chip's memories need MAP_SHARED");
	if (which >= ARRAY_SIZE(sizes) || first_page + vma_pages(vma) > PHYS_PFN(sizes[which]))
		return am8052_refuse(-EINVAL, "the mapping is not within one of the memories");
	vm_flags_set(vma, VM_PFNMAP | VM_IO | VM_DONTEXPAND | VM_DONTDUMP);
	vma->vm_ops = &area_ops;
	return 0;
}
