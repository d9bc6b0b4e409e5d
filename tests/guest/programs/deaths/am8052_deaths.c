// SPDX-License-Identifier: GPL-2.0
/* A module that hangs or crashes the machine, for the tests of what the screen then shows */
#include <linux/console.h>
#include <linux/kmsg_dump.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/tracepoint.h>

static char *how = "";
module_param(how, charp, 0);
MODULE_PARM_DESC(how, "hang, warn, panic, lockup, or flood, which the machine survives");

static char *when = "now";
module_param(when, charp, 0);
MODULE_PARM_DESC(when, "now, worst, reboot, suspend, or locked: under am8052's own lock");

static void __noreturn spin(void)
{
	for (;;)
		cpu_relax();
}

static void strike(void)
{
	static bool struck;

	if (struck)
		return;
	struck = true;

	if (!strcmp(how, "flood")) {
		for (int n = 1; n <= 400; n++)
			pr_crit("line %03d of a flood that is too long to be kept for later\n", n);
		return;
	}
	if (!strcmp(how, "lockup")) {
		preempt_disable();
		spin();
	}
	local_irq_disable();
	if (!strcmp(how, "panic"))
		panic("planted");
	WARN_ON(!strcmp(how, "warn"));
	for (int n = 1; n <= 3; n++)
		pr_crit("last words %d\n", n);
	spin();
}

/*
 * Dumpers run after every device has been shut down, just before the reset or the next kernel.
 * The types of their arguments depend on the kernel's version.
 */
static struct kmsg_dumper dumper = { .dump = (void *)strike, .max_reason = KMSG_DUMP_SHUTDOWN };

static int at_suspend(struct device *dev)
{
	strike();
	return 0;
}

static const struct dev_pm_ops sleep_ops = { .suspend_late = at_suspend };
static struct platform_driver sleeper = { .driver = { .name = KBUILD_MODNAME, .pm = &sleep_ops } };

static void in_handler(void *data, const void *core, u16 status)
{
	strike();
}

/* The driver's interrupt handler has this tracepoint under the lock. */
static int find_tracepoint(struct notifier_block *notifier, unsigned long event, void *data)
{
	const struct module *module = ((struct tp_module *)data)->mod;

	for (int i = 0; i < module->num_tracepoints; i++) {
		struct tracepoint *point = tracepoint_ptr_deref(&module->tracepoints_ptrs[i]);

		if (event == MODULE_STATE_COMING && !strcmp(point->name, "am8052_interrupt"))
			tracepoint_probe_register(point, in_handler, NULL);
	}
	return NOTIFY_OK;
}

static struct notifier_block finder = { .notifier_call = find_tracepoint };

static int __init deaths_init(void)
{
	if (!strcmp(when, "reboot"))
		return kmsg_dump_register(&dumper);
	if (!strcmp(when, "locked"))
		return register_tracepoint_module_notifier(&finder);
	if (!strcmp(when, "suspend"))
		return platform_driver_register(&sleeper) ?:
		       PTR_ERR_OR_ZERO(platform_device_register_simple(KBUILD_MODNAME, 0, NULL, 0));
	/* While a task that has lost the processor holds the console lock, no console gets a word. */
	if (!strcmp(when, "worst")) {
		unsigned long end = jiffies + HZ;

		while (time_before(jiffies, end) && !is_console_locked())
			cond_resched();
	}
	strike();
	return 0;
}
module_init(deaths_init);

MODULE_DESCRIPTION("Planted hangs and crashes for am8052's tests");
MODULE_LICENSE("GPL");
