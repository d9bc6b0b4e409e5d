// SPDX-License-Identifier: GPL-2.0
/* The machine's other displays, which keep the virtual terminals */
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/vgaarb.h>

#include "../board.h"

/* Whether there is a display on the bus, but for @except and boards like ours */
static bool find_display(const struct am8052 *am, const struct pci_dev *except)
{
	const struct pci_dev *ours = am->chip.pdev;
	struct pci_dev *pdev = NULL;
	bool found = false;

	for_each_pci_dev(pdev)
		found |= pdev->class >> 16 == PCI_BASE_CLASS_DISPLAY && pdev != except &&
			 !(pdev->vendor == ours->vendor && pdev->device == ours->device);
	return found;
}

/*
 * Looks at fbdev and PCI. The current console driver is no guide: on a PC with no VGA,
 * vgacon still finds a CGA.
 */
bool am8052_other_display_present(const struct am8052 *am)
{
	return am->fb->node > 0 || find_display(am, NULL);
}

static void remove_parent(void *parent)
{
	platform_device_unregister(parent);
}

/*
 * Xorg's fbdev driver accepts a PCI framebuffer only if the device is a VGA. So when
 * the board is the only display, its framebuffer is the child of a platform device, as
 * the firmware's are. Beside another display it stays on PCI, so that X ignores it.
 */
struct device *am8052_fb_parent(struct am8052 *am)
{
	struct device *dev = &am->chip.pdev->dev;
	struct platform_device *parent;
	int ret;

	if (find_display(am, NULL))
		return dev;
	parent = platform_device_register_simple("am8052-fb", PLATFORM_DEVID_AUTO, NULL, 0);
	ret = PTR_ERR_OR_ZERO(parent) ?: devm_add_action_or_reset(dev, remove_parent, parent);
	return ret ? ERR_PTR(ret) : &parent->dev;
}

static int refuse_open(struct fb_info *info, int user)
{
	return -ENODEV;
}

static const struct fb_ops placeholder_ops = {
	.owner = THIS_MODULE,
	.fb_open = refuse_open,
	.fb_destroy = framebuffer_release,
};

/*
 * fbcon binds only to the machine's VGA or to fb0. So fb0 has to stay free for any
 * other display whose driver comes after ours. A framebuffer takes the lowest free
 * number, so a placeholder holds number 0 while ours is being registered.
 *
 * Returns what to unregister afterwards, NULL if nothing, or an error.
 */
struct fb_info *am8052_hold_fb0(struct am8052 *am)
{
	struct fb_info *info;

	if (!find_display(am, vga_default_device()))
		return NULL;
	info = framebuffer_alloc(0, &am->chip.pdev->dev);
	if (!info)
		return ERR_PTR(-ENOMEM);
	info->fbops = &placeholder_ops;
	info->skip_vt_switch = true;
	info->node = -1;

	/* An error may only mean that refuse_open() turned fbcon away, so check the node. */
	register_framebuffer(info);
	if (info->node < 0) {
		framebuffer_release(info);
		return ERR_PTR(-ENOMEM);
	}
	if (!info->node)
		return info;
	unregister_framebuffer(info);
	return NULL;
}
