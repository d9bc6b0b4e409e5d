// SPDX-License-Identifier: GPL-2.0
/*
 * The memory of a picture of 1 bpp, which both programs and the chip use.
 *
 * It is the start of the framebuffer, which must be mapped as one piece with the rest,
 * and can outlive the board. Coherent DMA memory allows neither. So these are ordinary
 * pages with a streaming mapping, and a DMA window of their own.
 */
#include <linux/dma-mapping.h>

#include "chip.h"

/* The framebuffer has references of its own to the pages of the pixels. */
static void free_mono(void *data)
{
	struct am8052_chip *chip = data;

	dma_unmap_single(&chip->pdev->dev, chip->mono_handle, sizeof(*chip->mono), DMA_TO_DEVICE);
	free_pages_exact(chip->mono, sizeof(*chip->mono));
}

/* The memory is device-managed: an unbind frees it. */
int am8052_mono_alloc(struct am8052_chip *chip)
{
	struct device *dev = &chip->pdev->dev;

	chip->mono = alloc_pages_exact(sizeof(*chip->mono), GFP_KERNEL | __GFP_ZERO);
	if (!chip->mono)
		return -ENOMEM;
	chip->mono_handle = dma_map_single(dev, chip->mono, sizeof(*chip->mono), DMA_TO_DEVICE);
	if (dma_mapping_error(dev, chip->mono_handle)) {
		free_pages_exact(chip->mono, sizeof(*chip->mono));
		return -ENOMEM;
	}
	return devm_add_action_or_reset(dev, free_mono, chip);
}

/* Page @n of the pixels */
struct page *am8052_mono_page(struct am8052_mono *mono, int n)
{
	return virt_to_page(mono->pixels + n * PAGE_SIZE);
}

/* Lets the chip see a change. Where DMA is coherent, as on a PC, it already does. */
void am8052_mono_written(struct am8052_chip *chip, const void *start, size_t len)
{
	dma_sync_single_range_for_device(&chip->pdev->dev, chip->mono_handle,
					 start - (void *)chip->mono, len, DMA_TO_DEVICE);
}
