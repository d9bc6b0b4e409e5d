/* SPDX-License-Identifier: GPL-2.0 */
/* What compat.h does, for DRM. Include it after DRM's own headers. */
#ifndef AM8052_DRM_COMPAT_H
#define AM8052_DRM_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define drm_atomic_helper_check_crtc_primary_plane(state) \
	drm_atomic_helper_check_crtc_state(state, false)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#define AM8052_DRM_DATE		.date = "0",
#else
#define AM8052_DRM_DATE
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define AM8052_INFO_ARG(info)
#else
#define AM8052_INFO_ARG(info)	info,
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 19, 0)
#define drm_crtc_vblank_atomic_flush	am8052_vblank_atomic_flush

static inline void am8052_vblank_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	if (!new->event)
		return;
	spin_lock_irq(&crtc->dev->event_lock);
	if (drm_crtc_vblank_get(crtc))
		drm_crtc_send_vblank_event(crtc, new->event);
	else
		drm_crtc_arm_vblank_event(crtc, new->event);
	spin_unlock_irq(&crtc->dev->event_lock);
	new->event = NULL;
}
#else
#include <drm/drm_vblank_helper.h>
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(7, 2, 0)
#define drm_atomic_commit	drm_atomic_state
#endif

#endif
