/* SPDX-License-Identifier: GPL-2.0 */
/* The DRM driver is a second module, so that the console needs no DRM. It binds to this device. */
#ifndef AM8052_DRM_DEVICE_H
#define AM8052_DRM_DEVICE_H

#include <linux/auxiliary_bus.h>
#include <linux/notifier.h>

struct am8052_drm_device {
	struct auxiliary_device adev;
	struct am8052_core *core;		/* which this is part of, and has a reference to */
	struct atomic_notifier_head interrupts;	/* called after each, with no lock held */
};

#endif
