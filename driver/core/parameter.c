// SPDX-License-Identifier: GPL-2.0
/* Module parameters that can be given any text */
#include "parameter.h"

#define LONGEST_TEXT	64

/* No parameter may be empty, so the probe warns of these two mistakes as well. */
static int set_text(const char *text, const struct kernel_param *parameter)
{
	return param_set_charp(text && strlen(text) <= LONGEST_TEXT ? text : "", parameter);
}

const struct kernel_param_ops am8052_parameter_ops = {
	.flags = KERNEL_PARAM_OPS_FL_NOARG,
	.set = set_text,
	.get = param_get_charp,
	.free = param_free_charp,
};

/* Warns of a mistake, and then returns @fallback. */
int am8052_parameter_number(struct device *dev, const char *name, const char *text, int least,
			    int most, int fallback)
{
	int number;

	if (!kstrtoint(text, 0, &number) && number >= least && number <= most)
		return number;
	dev_err(dev, "%s=%s is not a number from %d to %d; using the default\n", name, text, least,
		most);
	return fallback;
}
