// SPDX-License-Identifier: GPL-2.0
/* The module, and the probe and removal that put the layers together */
#include <linux/debugfs.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/vt_kern.h>

#include "board.h"

#define PCI_VENDOR_ID_QEMU	0x1234
#define PCI_DEVICE_ID_AM8052	0x8052

static char *mode = "80x25";
module_param(mode, charp, 0444);
MODULE_PARM_DESC(mode, "Columns and rows at the start (default: 80x25)");

static int vt = -1;
module_param(vt, int, 0444);
MODULE_PARM_DESC(vt, "Show Linux's virtual terminals: 0 no, 1 yes, -1 if there is no other display (default)");

static struct dentry *debugfs_root;

static const struct pci_device_id am8052_ids[] = {
	{ PCI_DEVICE(PCI_VENDOR_ID_QEMU, PCI_DEVICE_ID_AM8052) },
	{ }
};
MODULE_DEVICE_TABLE(pci, am8052_ids);

static void scene_changed(struct am8052_screen *screen, enum am8052_change change)
{
	am8052_display_changed(screen, change);
	am8052_mirror_touch(am8052_of_chip(screen->scene->chip));
}

static const struct am8052_events events = {
	.changed = scene_changed,
	.scrolling = am8052_pane_scrolling,
	.jumped = am8052_pane_jumped,
	.reply = am8052_port_input,
	.bell = am8052_port_bell,
	.flash = am8052_port_flash,
	.resized = am8052_port_resized,
	.writable = am8052_port_writable,
};

/* Each of these undoes one step of the probe. They run in reverse. */
static void put_board(void *am)
{
	am8052_put(am);
}

static void stop_board(void *data)
{
	struct am8052 *am = data;
	unsigned long flags = am8052_lock(&am->chip);

	am8052_display_stop(&am->display);
	am8052_mask_pin(&am->chip, true);
	am->chip.gone = true;
	am8052_unlock(&am->chip, flags);

	timer_delete_sync(&am->display.watchdog);
	pci_clear_master(am->chip.pdev);
}

static void remove_seat(void *am)
{
	am8052_mirror_remove(am);
	am8052_keyboard_remove(am);
	am8052_seat_remove(am);
	am8052_vt_font_exit(am);
}

static void remove_pointer(void *am)
{
	am8052_pointer_remove(am);
}

static void remove_ttys(void *data)
{
	struct am8052 *am = data;

	mutex_lock(&am->config_lock);
	am8052_windows_remove(am, true);
	am8052_port_remove(am->scene.terminal.panes[0]->port);
	mutex_unlock(&am->config_lock);
}

static void remove_console(void *am)
{
	am8052_console_remove(am);
}

static void remove_fb(void *am)
{
	am8052_fb_remove(am);
}

static void remove_vts(void *am)
{
	am8052_vt_remove(am);
}

static void remove_debugfs(void *am)
{
	debugfs_remove(((struct am8052 *)am)->debugfs);
}

static int map_board(struct am8052 *am)
{
	struct pci_dev *pdev = am->chip.pdev;
	int ret = pcim_enable_device(pdev);

	if (ret)
		return ret;
	if (pci_resource_len(pdev, 0) < BOARD_REGS_SIZE || pci_resource_len(pdev, 1) < VRAM_SIZE)
		return -ENODEV;
	ret = pcim_iomap_regions(pdev, BIT(0) | BIT(1), KBUILD_MODNAME) ?:
	      dma_set_mask_and_coherent(&pdev->dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;

	am->chip.regs = pcim_iomap_table(pdev)[0];
	am->chip.vram = pcim_iomap_table(pdev)[1];
	am->chip.dma = dmam_alloc_coherent(&pdev->dev, sizeof(*am->chip.dma), &am->chip.dma_handle,
					   GFP_KERNEL);
	return am->chip.dma ? am8052_mono_alloc(&am->chip) : -ENOMEM;
}

static int start_board(struct am8052 *am)
{
	struct device *dev = &am->chip.pdev->dev;
	unsigned long flags;
	int cols, rows, ret;
	char extra;

	if (sscanf(mode, "%4dx%4d%c", &cols, &rows, &extra) != 2)
		cols = rows = 0;
	am8052_display_init(&am->display, &am->scene);
	ret = am8052_screen_add(&am->scene.terminal, cols, rows, AM8052_HISTORY);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up a terminal of %s\n", mode);
	am->first_mode = (struct am8052_mode) { cols, rows };
	am8052_settings_init(&am->scene.machine, &am->first_mode, am->scene.terminal.face);

	if (!am->chip.pdev->irq)
		return dev_err_probe(dev, -ENXIO, "has no IRQ\n");
	ret = devm_request_irq(dev, am->chip.pdev->irq, am8052_interrupt, IRQF_SHARED,
			       KBUILD_MODNAME, &am->display);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get IRQ %d\n", am->chip.pdev->irq);
	pci_set_master(am->chip.pdev);

	flags = am8052_lock(&am->chip);
	am8052_display_rebuild(&am->display);
	am8052_unlock(&am->chip, flags);
	return devm_add_action_or_reset(dev, stop_board, am);
}

static int add_seat(struct am8052 *am)
{
	struct device *dev = &am->chip.pdev->dev;
	int ret;

	am8052_vt_font_init(am);
	ret = am8052_seat_add(am);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get a virtual terminal to stand on\n");
	am8052_keyboard_add(am);
	am8052_mirror_add(am);
	return devm_add_action_or_reset(dev, remove_seat, am) ?: am8052_pointer_add(am) ?:
	       devm_add_action_or_reset(dev, remove_pointer, am);
}

static int add_terminal(struct am8052 *am)
{
	struct device *dev = &am->chip.pdev->dev;
	int ret;

	ret = PTR_ERR_OR_ZERO(am8052_port_add(am->scene.terminal.panes[0], false)) ?:
	      devm_add_action_or_reset(dev, remove_ttys, am);
	if (ret)
		return dev_err_probe(dev, ret, "cannot add the tty\n");
	am8052_console_add(am);
	return devm_add_action_or_reset(dev, remove_console, am);
}

static int add_framebuffer(struct am8052 *am)
{
	struct fb_info *placeholder = vt > 0 ? NULL : am8052_hold_fb0(am);
	struct device *dev = &am->chip.pdev->dev;
	int ret;

	ret = PTR_ERR_OR_ZERO(placeholder) ?: am8052_fb_add(am) ?:
	      devm_add_action_or_reset(dev, remove_fb, am);
	if (!IS_ERR_OR_NULL(placeholder))
		unregister_framebuffer(placeholder);
	return ret ? dev_err_probe(dev, ret, "cannot add the framebuffer\n") : 0;
}

/* Another display keeps its console and its keys, unless the user says otherwise. */
static int share_with_other_displays(struct am8052 *am)
{
	bool alone = !am8052_other_display_present(am);
	bool wants_vts = vt < 0 ? alone : vt;
	bool wants_keys = wants_vts ? !am8052_vt_is_console() : alone;
	struct device *dev = &am->chip.pdev->dev;
	int ret;

	am->seat.only_display = alone && !wants_vts;
	/* Linux may refuse the VT switch. That is no error: the user can switch later. */
	if ((am->console.flags & CON_CONSDEV) || (wants_keys && !am8052_seated_on(fg_console)))
		am8052_show_page(am, AM8052_PAGE_TTY);
	if (!wants_vts)
		return 0;

	ret = am8052_vt_add(am) ?: devm_add_action_or_reset(dev, remove_vts, am);
	return ret ? dev_err_probe(dev, ret, "cannot take the virtual terminals\n") : 0;
}

static int am8052_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct am8052 *am = am8052_alloc(pdev, &events);
	struct device *dev = &pdev->dev;
	int ret;

	if (!am)
		return -ENOMEM;
	pci_set_drvdata(pdev, am);

	ret = devm_add_action_or_reset(dev, put_board, am) ?: map_board(am);
	if (ret)
		return dev_err_probe(dev, ret, "cannot map the board\n");
	ret = start_board(am) ?: add_seat(am) ?: add_terminal(am) ?: add_framebuffer(am) ?:
	      share_with_other_displays(am);
	if (ret)
		return ret;

	am8052_debugfs_add(am, debugfs_root);
	dev_info(dev, "ttyCRT%d and fb%d, on virtual terminal %d\n", am->console.index,
		 am->fb->node, am->seat.number + 1);
	return devm_add_action_or_reset(dev, remove_debugfs, am);
}

static int am8052_suspend(struct device *dev)
{
	struct am8052 *am = dev_get_drvdata(dev);
	unsigned long flags = am8052_lock(&am->chip);

	am8052_display_stop(&am->display);
	am->chip.suspended = true;
	am8052_unlock(&am->chip, flags);
	return 0;
}

/* am8052_display_stop() marked the board as failed, so the rebuild reloads everything. */
static int am8052_resume(struct device *dev)
{
	struct am8052 *am = dev_get_drvdata(dev);
	unsigned long flags = am8052_lock(&am->chip);

	am->chip.suspended = false;
	am8052_display_rebuild(&am->display);
	am8052_unlock(&am->chip, flags);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(am8052_pm_ops, am8052_suspend, am8052_resume);

static struct pci_driver am8052_driver = {
	.name = KBUILD_MODNAME,
	.id_table = am8052_ids,
	.probe = am8052_probe,
	.driver.pm = pm_sleep_ptr(&am8052_pm_ops),
};

static int __init am8052_init(void)
{
	int ret = am8052_ports_init(&am8052_tty_ops);

	if (ret)
		return ret;
	debugfs_root = debugfs_create_dir(KBUILD_MODNAME, NULL);
	ret = pci_register_driver(&am8052_driver);
	if (ret) {
		debugfs_remove(debugfs_root);
		am8052_ports_exit();
	}
	return ret;
}
module_init(am8052_init);

static void __exit am8052_exit(void)
{
	pci_unregister_driver(&am8052_driver);
	debugfs_remove(debugfs_root);
	am8052_ports_exit();
}
module_exit(am8052_exit);

MODULE_DESCRIPTION("AMD Am8052 CRT controller: terminal, console and framebuffer");
MODULE_LICENSE("GPL");
