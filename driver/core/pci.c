// SPDX-License-Identifier: GPL-2.0
/* Making a core for a PCI device, and the device that am8052-drm binds to */
#include <linux/aperture.h>
#include <linux/dma-mapping.h>
#include <linux/panic_notifier.h>

#include "internal.h"

/* For a memory that programs map too. Leaves @memory empty if the board has no such BAR. */
static int map_memory(struct pci_dev *pdev, int bar, size_t size, struct am8052_memory *memory)
{
	if (pci_resource_len(pdev, bar) < size)
		return 0;
	memory->physical = pci_resource_start(pdev, bar);
	/* A removed efifb keeps its claim for as long as a program has it open, as plymouth may. */
	if (!devm_request_mem_region(&pdev->dev, memory->physical, size, KBUILD_MODNAME))
		dev_warn(&pdev->dev, "a program may still have the firmware's framebuffer open\n");
	/*
	 * This mapping must have the same caching as those of programs. x86 gives theirs the type
	 * of this one, and allows no write-back caching of PCI memory. On other machines theirs are
	 * write-back, which is safe since the host backs this memory with RAM.
	 */
	memory->at = devm_memremap(&pdev->dev, memory->physical, size,
				   IS_ENABLED(CONFIG_X86) ? MEMREMAP_WC : MEMREMAP_WB);
	return IS_ERR(memory->at) ? -ENOMEM : 0;
}

static int map_board(struct am8052_core *core)
{
	struct pci_dev *pdev = core->pdev;
	struct am8052_memory pixels = { };
	int ret;

	if (pci_resource_len(pdev, BAR_PIXELS) < PIXELS_SIZE) {
		dev_err(&pdev->dev,
			"this board has no pixel memory: upgrade am8052-qemu on the host, and restart the guest\n");
		return -ENODEV;
	}
	if (pci_resource_len(pdev, 0) < BOARD_REGS_SIZE || pci_resource_len(pdev, 1) < VRAM_SIZE)
		return -ENODEV;
	/* Under UEFI, efifb or simpledrm has a framebuffer in pixel memory. */
	ret = aperture_remove_conflicting_pci_devices(pdev, KBUILD_MODNAME) ?:
	      pcim_enable_device(pdev) ?: pcim_iomap_regions(pdev, BIT(0) | BIT(1), KBUILD_MODNAME);
	if (ret)
		return ret;
	core->regs = pcim_iomap_table(pdev)[0];
	core->vram = pcim_iomap_table(pdev)[1];

	ret = dma_set_mask_and_coherent(&pdev->dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;
	core->dma = dmam_alloc_coherent(&pdev->dev, AM8052_DMA_BYTES, &core->dma_handle,
					GFP_KERNEL);
	if (!core->dma)
		return -ENOMEM;

	ret = map_memory(pdev, BAR_PIXELS, PIXELS_SIZE, &pixels) ?:
	      map_memory(pdev, BAR_SECOND_VRAM, AM8052_VIDEO_RAM_SIZE, &core->second_vram) ?:
	      map_memory(pdev, BAR_SECOND_PIXELS, AM8052_PIXELS_SIZE, &core->second_pixels);
	core->pixels = pixels.at;
	return ret ?: am8052_pixels_watch_power(core);
}

static void release(struct kref *ref)
{
	kfree(container_of(ref, struct am8052_core, ref));
}

void am8052_core_get(struct am8052_core *core)
{
	kref_get(&core->ref);
}

void am8052_core_put(struct am8052_core *core)
{
	kref_put(&core->ref, release);
}

/* panic() prints its last messages after oops_in_progress is clear, so keep a flag of our own. */
static int note_panic(struct notifier_block *notifier, unsigned long event, void *data)
{
	container_of(notifier, struct am8052_core, panic_notifier)->panicked = true;
	return NOTIFY_DONE;
}

static void unbound(void *data)
{
	struct am8052_core *core = data;

	atomic_notifier_chain_unregister(&panic_notifier_list, &core->panic_notifier);
	am8052_core_put(core);
}

struct am8052_core *am8052_core_create(struct pci_dev *pdev)
{
	struct am8052_core *core = kzalloc_obj(*core);
	int ret;

	if (!core)
		return ERR_PTR(-ENOMEM);
	kref_init(&core->ref);
	core->pdev = pdev;
	core->panic_notifier.notifier_call = note_panic;
	atomic_notifier_chain_register(&panic_notifier_list, &core->panic_notifier);

	ret = devm_add_action_or_reset(&pdev->dev, unbound, core) ?: map_board(core);
	if (ret)
		return ERR_PTR(ret);
	am8052_core_init(core);
	return core;
}

static void release_drm_device(struct device *dev)
{
	am8052_core_put(container_of(dev, struct am8052_core, drm.adev.dev));
}

static void remove_drm_device(void *adev)
{
	auxiliary_device_delete(adev);
	auxiliary_device_uninit(adev);
}

int am8052_drm_device_add(struct am8052_core *core)
{
	struct auxiliary_device *adev = &core->drm.adev;
	struct pci_dev *pdev = core->pdev;
	int ret;

	if (!IS_ENABLED(CONFIG_AUXILIARY_BUS))
		return 0;
	core->drm.core = core;
	adev->name = "drm";
	adev->id = pci_domain_nr(pdev->bus) << 16 | pci_dev_id(pdev);
	adev->dev.parent = &pdev->dev;
	adev->dev.release = release_drm_device;
	ret = auxiliary_device_init(adev);
	if (ret)
		return ret;

	am8052_core_get(core);
	ret = auxiliary_device_add(adev);
	if (ret)
		auxiliary_device_uninit(adev);
	return ret ?: am8052_on_unbind(core, remove_drm_device, adev);
}
