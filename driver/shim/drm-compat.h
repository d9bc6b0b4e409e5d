/* SPDX-License-Identifier: GPL-2.0 */
/* What compat.h does, for DRM. Include it after DRM's own headers. */
#ifndef AM8052_DRM_COMPAT_H
#define AM8052_DRM_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#define AM8052_DRM_DATE		.date = "0",
#else
#define AM8052_DRM_DATE
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 2, 0)
#define drm_atomic_commit	drm_atomic_state
#endif

#endif
