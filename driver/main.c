// SPDX-License-Identifier: GPL-2.0
/* The module, and the probe that puts a board's parts together */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/reboot.h>
#include <linux/vgaarb.h>

#include "core/parameter.h"
#include "display/display.h"
#include "shim/shim.h"
#include "tty/tty.h"
#include "vt/vt.h"

#define PCI_VENDOR_ID_QEMU	0x1234
#define PCI_DEVICE_ID_AM8052	0x8052

#define DEFAULT_COLS	80
#define DEFAULT_ROWS	25
#define MAX_SCALE	8
#define VT_IF_ALONE	(-1)

AM8052_TEXT_PARAMETER(mode, "auto",
		      "The size: COLSxROWS, auto to follow the display, or COLSxROWS,auto to start so");
AM8052_PARAMETER(scale, 1, "Cells that follow the display are at least so many times the font");
AM8052_PARAMETER(history, AM8052_HISTORY, "Rows of scrollback, from 0 to 100000");
AM8052_PARAMETER(vt, -1,
		 "Show Linux's virtual terminals: 0 no, 1 yes, -1 if there is no other display");

static struct dentry *debugfs_root;
static bool kexec_begun;

/* It lasts as long as its scene, which open files can keep after the board has gone. */
struct am8052 {
	struct am8052_scene scene;
	struct am8052_console *console;
	struct am8052_seat *seat;
	struct am8052_fb *fb;
	struct am8052_programs *programs;
	struct am8052_terminal *terminal;
};

static struct am8052 *board_of(struct am8052_scene *scene)
{
	return container_of(scene, struct am8052, scene);
}

static void changed(struct am8052_screen *screen, enum am8052_change change)
{
	struct am8052_seat *seat = board_of(screen->scene)->seat;

	am8052_display_changed(screen, change);
	if (seat)
		am8052_seat_touch(seat);
}

static void written(struct am8052_pane *pane, size_t len)
{
	struct am8052_seat *seat = board_of(pane->screen->scene)->seat;

	am8052_pane_written(pane, len);
	if (seat)
		am8052_seat_written(seat);
}

static void reply(struct am8052_pane *pane, const u8 *bytes, size_t len)
{
	struct am8052_seat *seat = board_of(pane->screen->scene)->seat;

	if (!seat || !am8052_seat_take_reply(seat, bytes, len))
		am8052_port_input(pane, bytes, len);
}

static void copy(struct am8052_pane *pane, const u8 *bytes, size_t len, bool first, bool last)
{
	struct am8052_seat *seat = board_of(pane->screen->scene)->seat;

	if (seat)
		am8052_seat_take_copy(seat, pane, bytes, len, first, last);
}

static void refit(struct am8052_scene *scene)
{
	struct am8052_terminal *terminal = board_of(scene)->terminal;

	if (terminal)
		am8052_terminal_refit(terminal);
	am8052_vts_refit(scene);
}

static void release(struct am8052_scene *scene)
{
	struct am8052 *am = board_of(scene);

	kfree(am->terminal);
	am8052_programs_put(am->programs);
	am8052_seat_free(am->seat);
	am8052_scene_free(scene);
	kvfree(scene->display);
	am8052_core_put(scene->core);
	kvfree(am);
}

static const struct am8052_events events = {
	.changed = changed,
	.written = written,
	.scrolling = am8052_pane_scrolling,
	.part_scrolling = am8052_pane_part_scrolling,
	.jumped = am8052_pane_jumped,
	.copy = copy,
	.reply = reply,
	.bell = am8052_port_bell,
	.flash = am8052_port_flash,
	.resized = am8052_port_resized,
	.writable = am8052_port_writable,
	.refit = refit,
	.release = release,
};

static void put_scene(void *scene)
{
	am8052_scene_put(scene);
}

static struct am8052 *create_board(struct am8052_core *core)
{
	struct am8052 *am = kvzalloc_obj(*am);

	if (!am)
		return NULL;
	am8052_core_get(core);
	am8052_scene_init(&am->scene, core, am8052_display_alloc(), &events);
	return am8052_on_unbind(core, put_scene, &am->scene) || !am->scene.display ? NULL : am;
}

/* Returns whether the size is to follow the display. */
static bool read_mode(struct device *dev, int *cols, int *rows)
{
	char rest[sizeof(",auto") + 1] = "";

	if (sscanf(mode_parameter, "%4dx%4d%6s", cols, rows, rest) >= 2 &&
	    (!*rest || !strcmp(rest, ",auto")) &&
	    *cols >= AM8052_MIN_COLS && *cols <= AM8052_MAX_COLS &&
	    *rows >= 1 && *rows <= AM8052_MAX_ROWS)
		return *rest;
	if (strcmp(mode_parameter, "auto"))
		dev_err(dev,
			"mode=%s is not auto, nor COLSxROWS from %dx1 to %dx%d; using the default\n",
			mode_parameter, AM8052_MIN_COLS, AM8052_MAX_COLS, AM8052_MAX_ROWS);
	*cols = DEFAULT_COLS;
	*rows = DEFAULT_ROWS;
	return true;
}

static int show_terminal(struct am8052_scene *scene, struct device *dev)
{
	int history = am8052_parameter_number(dev, "history", history_parameter, 0,
					      AM8052_MAX_HISTORY, AM8052_HISTORY);
	int scale = am8052_parameter_number(dev, "scale", scale_parameter, 1, MAX_SCALE, 1);
	int cols, rows, ret;
	bool follow = read_mode(dev, &cols, &rows);

	ret = am8052_display_start(scene) ?: am8052_settings_init(scene, cols, rows, follow, scale);
	if (ret)
		return ret;
	ret = am8052_screen_init(&scene->terminal, cols, rows, history);
	if (ret == -ENOMEM && history > AM8052_HISTORY) {
		dev_err(dev, "history=%d is not possible in this memory; using the default\n",
			history);
		ret = am8052_screen_init(&scene->terminal, cols, rows, AM8052_HISTORY);
	}
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up the terminal\n");
	return am8052_core_start(scene->core, am8052_screen_source(&scene->terminal));
}

/* Whether the machine has a PCI display other than @except and Am8052 boards */
static bool find_display(const struct pci_dev *except)
{
	struct pci_dev *pdev = NULL;
	bool found = false;

	for_each_pci_dev(pdev)
		found |= pdev->class >> 16 == PCI_BASE_CLASS_DISPLAY && pdev != except &&
			 !(pdev->vendor == PCI_VENDOR_ID_QEMU &&
			   pdev->device == PCI_DEVICE_ID_AM8052);
	return found;
}

/*
 * If the machine has another display, that keeps the VTs and the keys unless a parameter
 * says otherwise. A bound console driver does not prove that it has: with no VGA, vgacon
 * still finds a CGA.
 */
static int share_with_other_displays(struct am8052 *am, int vt)
{
	bool alone = !am8052_fb_number(am->fb) && !find_display(NULL);
	bool wants_vts = vt == VT_IF_ALONE ? alone : vt;
	bool wants_keys = wants_vts ? !am8052_vt_is_console() : alone;

	if (alone && !wants_vts)
		am8052_seat_confine(am->seat);
	/* Linux may refuse the switch. That is no error: the user can switch later. */
	if (am8052_console_is_preferred(am->console) ||
	    (wants_keys && !am8052_vt_is_a_seat(am8052_vt_foreground())))
		am8052_seat_show_terminal(am->seat);
	return wants_vts ? am8052_vts_take(&am->scene, am->seat) : 0;
}

static int am8052_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	struct am8052_core *core = am8052_core_create(pdev);
	struct am8052_terminal *terminal;
	struct device *dev = &pdev->dev;
	struct am8052_seat *seat;
	struct am8052 *am;
	int vt, ret;

	if (IS_ERR(core))
		return dev_err_probe(dev, PTR_ERR(core), "cannot map the board\n");
	am = create_board(core);
	if (!am)
		return -ENOMEM;
	pci_set_drvdata(pdev, am);

	ret = show_terminal(&am->scene, dev);
	if (ret)
		return ret;

	am->console = am8052_console_create(&am->scene);
	if (IS_ERR(am->console))
		return PTR_ERR(am->console);

	seat = am8052_seat_create(&am->scene, am->console, &am8052_tty_seat_ops);
	if (IS_ERR(seat))
		return dev_err_probe(dev, PTR_ERR(seat),
				     "cannot get a virtual terminal to stand on\n");
	scoped_guard(am8052, core)
		am->seat = seat;

	vt = am8052_parameter_number(dev, "vt", vt_parameter, VT_IF_ALONE, 1, VT_IF_ALONE);
	/* fbcon binds to the machine's VGA whatever its number, but to any other only as fb0. */
	am->fb = am8052_fb_create(core, vt <= 0 && find_display(vga_default_device()));
	if (IS_ERR(am->fb))
		return dev_err_probe(dev, PTR_ERR(am->fb), "cannot add the framebuffer\n");

	am->programs = am8052_programs_create(core);
	if (!am->programs)
		return -ENOMEM;

	terminal = am8052_terminal_create(&am->scene, seat, am->fb, am->programs);
	if (IS_ERR(terminal))
		return dev_err_probe(dev, PTR_ERR(terminal), "cannot add the tty\n");
	scoped_guard(am8052, core)
		am->terminal = terminal;
	am8052_terminal_fit_now(terminal);

	ret = am8052_console_register(am->console, am8052_tty_driver(),
				      am8052_terminal_number(am->terminal));
	if (ret)
		return ret;

	ret = share_with_other_displays(am, vt);
	if (ret)
		return dev_err_probe(dev, ret, "cannot take the virtual terminals\n");

	ret = am8052_drm_device_add(core);
	if (ret)
		return dev_err_probe(dev, ret, "cannot add the device for DRM\n");

	dev_info(dev, "ttyCRT%d and fb%d, on virtual terminal %d\n",
		 am8052_terminal_number(am->terminal), am8052_fb_number(am->fb),
		 am8052_seat_vt(am->seat) + 1);
	return am8052_debugfs_add(core, debugfs_root);
}

static int note_reboot(struct notifier_block *notifier, unsigned long event, void *command)
{
	kexec_begun = am8052_is_kexec(command);
	return NOTIFY_DONE;
}

static struct notifier_block reboot_notifier = { .notifier_call = note_reboot };

/* Unless another kernel is to have the memory, the chip runs on and shows the last messages. */
static void am8052_shutdown(struct pci_dev *pdev)
{
	struct am8052 *am = pci_get_drvdata(pdev);

	if (kexec_begun)
		am8052_core_leave(am->scene.core);
}

static int am8052_suspend(struct device *dev)
{
	struct am8052 *am = dev_get_drvdata(dev);

	am8052_core_suspend(am->scene.core);
	am8052_console_stay_awake(am->console);
	return 0;
}

static int am8052_resume(struct device *dev)
{
	struct am8052 *am = dev_get_drvdata(dev);

	am8052_core_resume(am->scene.core);
	am8052_console_stay_awake(am->console);
	return 0;
}

static const struct dev_pm_ops am8052_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(am8052_suspend, am8052_resume)
	.freeze_noirq = am8052_pixels_freeze,
	.restore_noirq = am8052_pixels_restore,
};

static const struct pci_device_id am8052_ids[] = {
	{ PCI_DEVICE(PCI_VENDOR_ID_QEMU, PCI_DEVICE_ID_AM8052) },
	{ }
};
MODULE_DEVICE_TABLE(pci, am8052_ids);

static struct pci_driver am8052_driver = {
	.name = KBUILD_MODNAME,
	.id_table = am8052_ids,
	.probe = am8052_probe,
	.shutdown = am8052_shutdown,
	.driver.pm = pm_sleep_ptr(&am8052_pm_ops),
};

static int __init am8052_init(void)
{
	int ret = am8052_ttys_init(&am8052_tty_ops);

	if (ret)
		return ret;
	debugfs_root = debugfs_create_dir(KBUILD_MODNAME, NULL);
	register_reboot_notifier(&reboot_notifier);
	ret = pci_register_driver(&am8052_driver);
	if (ret) {
		unregister_reboot_notifier(&reboot_notifier);
		debugfs_remove(debugfs_root);
		am8052_ttys_exit();
	}
	return ret;
}
module_init(am8052_init);

static void __exit am8052_exit(void)
{
	pci_unregister_driver(&am8052_driver);
	unregister_reboot_notifier(&reboot_notifier);
	debugfs_remove(debugfs_root);
	am8052_ttys_exit();
}
module_exit(am8052_exit);

MODULE_DESCRIPTION("AMD Am8052 CRT controller: terminal, console and framebuffer");
MODULE_LICENSE("GPL");
