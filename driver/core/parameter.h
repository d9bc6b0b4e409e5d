/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Module parameters. A mistake in one must not cost the machine its console, but Linux refuses to
 * load a module if it cannot parse a value. So each is taken as text, and is parsed by the probe.
 */
#ifndef AM8052_PARAMETER_H
#define AM8052_PARAMETER_H

#include <linux/device.h>
#include <linux/moduleparam.h>
#include <linux/stringify.h>

extern const struct kernel_param_ops am8052_parameter_ops;

/* Defines the variable NAME_parameter. */
#define AM8052_TEXT_PARAMETER(name, default, description)			\
	static char *name##_parameter = default;				\
	module_param_cb(name, &am8052_parameter_ops, &name##_parameter, 0444);	\
	MODULE_PARM_DESC(name, description " (default: " default ")")

#define AM8052_PARAMETER(name, default, description)				\
	AM8052_TEXT_PARAMETER(name, __stringify(default), description)

int am8052_parameter_number(struct device *dev, const char *name, const char *text, int least,
			    int most, int fallback);

#endif
