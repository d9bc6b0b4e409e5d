/* SPDX-License-Identifier: GPL-2.0 */
/* Saying why a request is refused, by dynamic debug */
#ifndef AM8052_REFUSE_H
#define AM8052_REFUSE_H

#include <linux/printk.h>

/* Evaluates to @error. */
#define am8052_refuse(error, why, ...) ({				\
	pr_debug(KBUILD_MODNAME ": " why "\n", ##__VA_ARGS__);		\
	error;								\
})

#endif
