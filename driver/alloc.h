/* SPDX-License-Identifier: GPL-2.0 */
/* Memory for what a user asks for. If it is short, the request fails, and nobody is killed. */
#ifndef AM8052_ALLOC_H
#define AM8052_ALLOC_H

#include <linux/mm.h>
#include <linux/slab.h>

#define AM8052_GFP		(GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)
#define AM8052_GFP_CHARGED	(AM8052_GFP | __GFP_ACCOUNT)

/*
 * Ask this before taking megabytes. Those flags keep only our own allocation from calling the
 * OOM killer. While it holds the last free pages, another task's would.
 */
static inline bool am8052_can_spare(size_t bytes)
{
	return bytes / PAGE_SIZE <= si_mem_available() / 4 * 3;
}

#endif
