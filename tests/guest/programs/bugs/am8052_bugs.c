// SPDX-License-Identifier: GPL-2.0
/* A module that warns or crashes when asked, for the tests of what the launchers then do */
#include <linux/module.h>
#include <linux/pci.h>

/* Nothing sets this, which the compiler cannot know. */
int *am8052_bugs_nowhere;

static noinline void crash(void)
{
	WRITE_ONCE(*am8052_bugs_nowhere, 1);	/* the NULL write */
}

static int cause(const char *what, const struct kernel_param *param)
{
	if (sysfs_streq(what, "oops"))
		crash();	/* the call */
	else
		WARN_ON(1);	/* the warning */
	return 0;
}

module_param_call(cause, cause, NULL, NULL, 0200);

/* Only a board that has no driver gets here, so only when this stands in for am8052.ko. */
static int bugs_probe(struct pci_dev *pdev, const struct pci_device_id *id)
{
	crash();	/* in the probe */
	return -ENODEV;
}

static const struct pci_device_id bugs_ids[] = {
	{ PCI_DEVICE(0x1234, 0x8052) },
	{ }
};

static struct pci_driver bugs_driver = {
	.name = KBUILD_MODNAME,
	.id_table = bugs_ids,
	.probe = bugs_probe,
};
module_pci_driver(bugs_driver);

MODULE_DESCRIPTION("Planted bugs for am8052's tests");
MODULE_LICENSE("GPL");
