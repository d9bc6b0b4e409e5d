// SPDX-License-Identifier: GPL-2.0
/* The module, the DRM device, and whose picture is shown */
#include <linux/module.h>

#include <drm/drm_file.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "kms.h"
#include "../core/drm-device.h"
#include "../shim/drm-compat.h"

#define MAX_FRAMEBUFFER_DOTS	8192

struct am8052_kms {
	struct am8052_drm_device *device;
	struct am8052_claim claim;
	struct am8052_pipe pipe;
	struct notifier_block interrupted;

	struct mutex files_lock;	/* for @files; taken before DRM's modeset locks */
	int files;

	/* For the two files below, which are only compared. It is taken after DRM's locks. */
	struct mutex owner_lock;
	struct drm_file *newcomer;	/* a master that has yet to show something */
	struct drm_file *owner;		/* who put the present framebuffer on the plane */
};

static void master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	struct am8052_kms *kms = drm->dev_private;

	guard(mutex)(&kms->owner_lock);
	kms->newcomer = file;
}

static void master_drop(struct drm_device *drm, struct drm_file *file)
{
	struct am8052_kms *kms = drm->dev_private;

	guard(mutex)(&kms->owner_lock);
	kms->newcomer = NULL;
	if (file == kms->owner)
		am8052_claim_let_go(&kms->claim);
}

/*
 * Returns the new master if @state puts a framebuffer of its own on the plane, or else NULL. If
 * it only keeps the last master's framebuffer, it must not bring that into view on its own VT.
 */
static struct drm_file *claimant(struct am8052_kms *kms, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, &kms->pipe.plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, &kms->pipe.plane);

	if (!new || !new->fb || state == state->dev->mode_config.suspend_state)
		return NULL;
	guard(mutex)(&kms->owner_lock);
	return new->fb != old->fb || kms->newcomer == kms->owner ? kms->newcomer : NULL;
}

/*
 * A new master's first commit ignores damage clips and blocks, and only then is the picture
 * shown on its VT. Otherwise a part of the last user's picture could stay, or show for a frame.
 */
static int commit(struct drm_device *drm, struct drm_atomic_commit *state, bool nonblock)
{
	struct am8052_kms *kms = drm->dev_private;
	struct drm_file *file = claimant(kms, state);
	struct drm_plane_state *plane;
	int ret;

	if (!file)
		return drm_atomic_helper_commit(drm, state, nonblock);

	plane = drm_atomic_get_new_plane_state(state, &kms->pipe.plane);
	drm_property_replace_blob(&plane->fb_damage_clips, NULL);
	ret = drm_atomic_helper_commit(drm, state, false);

	guard(mutex)(&kms->owner_lock);
	if (!ret && kms->newcomer == file) {
		kms->newcomer = NULL;
		kms->owner = file;
		am8052_claim_take(&kms->claim);
	}
	return ret;
}

/* Replaces the helper's tail, which would warn if a busy host delays a frame by 100 ms. */
static void commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.mode_valid = am8052_mode_valid,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = commit,
};

static const struct drm_mode_config_helper_funcs mode_config_helper_funcs = {
	.atomic_commit_tail = commit_tail,
};

static int file_opened(struct drm_device *drm, struct drm_file *file)
{
	struct am8052_kms *kms = drm->dev_private;

	guard(mutex)(&kms->files_lock);
	if (!kms->files++)
		drm_crtc_vblank_on(&kms->pipe.crtc);
	return 0;
}

/* Drops a framebuffer that a program has left behind, and turns the interrupts off. */
static void turn_off(struct drm_device *drm)
{
	struct am8052_kms *kms = drm->dev_private;

	drm_atomic_helper_shutdown(drm);
	drm_crtc_vblank_off(&kms->pipe.crtc);
}

static void file_closed(struct drm_device *drm, struct drm_file *file)
{
	struct am8052_kms *kms = drm->dev_private;

	scoped_guard(mutex, &kms->owner_lock) {
		if (file == kms->owner) {
			kms->owner = NULL;
			am8052_claim_end(&kms->claim);
		}
	}
	guard(mutex)(&kms->files_lock);
	if (!--kms->files && !drm_dev_is_unplugged(drm))
		turn_off(drm);
}

DEFINE_DRM_GEM_FOPS(am8052_drm_fops);

static const struct drm_driver am8052_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "am8052",
	.desc = "AMD Am8052 CRT controller",
	.major = 1,
	AM8052_DRM_DATE
	.fops = &am8052_drm_fops,
	.open = file_opened,
	.postclose = file_closed,
	.master_set = master_set,
	.master_drop = master_drop,
	DRM_GEM_SHMEM_DRIVER_OPS,
};

static int interrupted(struct notifier_block *block, unsigned long unused, void *data)
{
	drm_crtc_handle_vblank(&container_of(block, struct am8052_kms, interrupted)->pipe.crtc);
	return NOTIFY_OK;
}

static void leave_core(struct drm_device *drm, void *data)
{
	struct am8052_kms *kms = data;

	am8052_claim_remove(&kms->claim);
	put_device(&kms->device->adev.dev);
}

static int set_up(struct drm_device *drm, struct am8052_drm_device *device)
{
	struct am8052_kms *kms = drmm_kzalloc(drm, sizeof(*kms), GFP_KERNEL);
	int ret;

	if (!kms)
		return -ENOMEM;
	drm->dev_private = kms;
	kms->device = device;
	kms->interrupted.notifier_call = interrupted;
	mutex_init(&kms->files_lock);
	mutex_init(&kms->owner_lock);
	get_device(&device->adev.dev);
	am8052_claim_add(&kms->claim, device->core);
	ret = drmm_add_action_or_reset(drm, leave_core, kms);
	if (ret)
		return ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;
	drm->mode_config.max_width = MAX_FRAMEBUFFER_DOTS;
	drm->mode_config.max_height = MAX_FRAMEBUFFER_DOTS;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &mode_config_funcs;
	drm->mode_config.helper_private = &mode_config_helper_funcs;
	ret = am8052_pipe_init(&kms->pipe, drm, &kms->claim);
	if (ret)
		return ret;

	drm->max_vblank_count = U32_MAX;
	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;
	drm_mode_config_reset(drm);

	/* plymouth does not probe the connector, since fbdev emulation has in other drivers. */
	guard(mutex)(&drm->mode_config.mutex);
	drm_helper_probe_single_connector_modes(&kms->pipe.connector, 0, 0);
	return 0;
}

static void put_drm(void *drm)
{
	drm_dev_put(drm);
}

static int am8052_drm_probe(struct auxiliary_device *adev, const struct auxiliary_device_id *id)
{
	struct am8052_drm_device *device = container_of(adev, struct am8052_drm_device, adev);
	struct drm_device *drm;
	struct am8052_kms *kms;
	int ret;

	/*
	 * libdrm knows no auxiliary bus, so the parent has to be the PCI device. With that parent,
	 * devm_drm_dev_alloc() would keep the DRM device after this module has been unloaded.
	 */
	drm = drm_dev_alloc(&am8052_drm_driver, adev->dev.parent);
	if (IS_ERR(drm))
		return PTR_ERR(drm);
	ret = devm_add_action_or_reset(&adev->dev, put_drm, drm);
	if (ret)
		return ret;
	ret = set_up(drm, device);
	if (ret)
		return ret;
	auxiliary_set_drvdata(adev, drm);

	kms = drm->dev_private;
	atomic_notifier_chain_register(&device->interrupts, &kms->interrupted);
	ret = drm_dev_register(drm, 0);
	if (ret)
		atomic_notifier_chain_unregister(&device->interrupts, &kms->interrupted);
	return ret;
}

static void am8052_drm_remove(struct auxiliary_device *adev)
{
	struct drm_device *drm = auxiliary_get_drvdata(adev);
	struct am8052_kms *kms = drm->dev_private;

	drm_dev_unplug(drm);
	turn_off(drm);
	atomic_notifier_chain_unregister(&kms->device->interrupts, &kms->interrupted);
	am8052_claim_remove(&kms->claim);
}

static int am8052_drm_suspend(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);
	struct am8052_kms *kms = drm->dev_private;
	int ret = drm_mode_config_helper_suspend(drm);

	if (!ret)
		drm_crtc_vblank_off(&kms->pipe.crtc);
	return ret;
}

static int am8052_drm_resume(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);
	struct am8052_kms *kms = drm->dev_private;
	int ret = drm_mode_config_helper_resume(drm);

	guard(mutex)(&kms->files_lock);
	if (kms->files)
		drm_crtc_vblank_on(&kms->pipe.crtc);
	return ret;
}

static DEFINE_SIMPLE_DEV_PM_OPS(am8052_drm_pm_ops, am8052_drm_suspend, am8052_drm_resume);

static const struct auxiliary_device_id am8052_drm_ids[] = {
	{ .name = "am8052.drm" },
	{ }
};
MODULE_DEVICE_TABLE(auxiliary, am8052_drm_ids);

static struct auxiliary_driver am8052_drm_auxiliary_driver = {
	.id_table = am8052_drm_ids,
	.probe = am8052_drm_probe,
	.remove = am8052_drm_remove,
	.driver.pm = pm_sleep_ptr(&am8052_drm_pm_ops),
};

static int __init am8052_drm_init(void)
{
	return auxiliary_driver_register(&am8052_drm_auxiliary_driver);
}
/* Built in, drivers/tty/ starts before drivers/gpu/, and the probe needs DRM's core. */
late_initcall(am8052_drm_init);

static void __exit am8052_drm_exit(void)
{
	auxiliary_driver_unregister(&am8052_drm_auxiliary_driver);
}
module_exit(am8052_drm_exit);

MODULE_DESCRIPTION("AMD Am8052 CRT controller: DRM");
MODULE_LICENSE("GPL");
