// SPDX-License-Identifier: GPL-2.0
/* The module, and the DRM device with its files */
#include <linux/module.h>

#include <drm/drm_file.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "kms.h"
#include "../core/drm-device.h"
#include "../shim/drm-compat.h"

struct am8052_kms {
	struct am8052_drm_device *device;
	struct am8052_pipe pipe;
	struct am8052_connector *connector;
	struct notifier_block interrupted;

	struct mutex files_lock;	/* for @files; taken before DRM's modeset locks */
	int files;
};

static struct am8052_kms *kms_of(struct drm_device *drm)
{
	return container_of(am8052_pipe_of(drm), struct am8052_kms, pipe);
}

static void master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	am8052_claim_set_master(&am8052_pipe_of(drm)->claim, file);
}

static void master_drop(struct drm_device *drm, struct drm_file *file)
{
	am8052_claim_drop_master(&am8052_pipe_of(drm)->claim, file);
}

static int file_opened(struct drm_device *drm, struct drm_file *file)
{
	struct am8052_kms *kms = kms_of(drm);

	guard(mutex)(&kms->files_lock);
	kms->files++;
	return 0;
}

/* The last file to close drops a framebuffer that a program has left behind. */
static void file_closed(struct drm_device *drm, struct drm_file *file)
{
	struct am8052_kms *kms = kms_of(drm);

	am8052_claim_close(&kms->pipe.claim, file);
	guard(mutex)(&kms->files_lock);
	if (!--kms->files && !drm_dev_is_unplugged(drm))
		drm_atomic_helper_shutdown(drm);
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

	am8052_claim_remove(&kms->pipe.claim);
	put_device(&kms->device->adev.dev);
}

static int set_up(struct drm_device *drm, struct am8052_drm_device *device)
{
	struct am8052_kms *kms = drmm_kzalloc(drm, sizeof(*kms), GFP_KERNEL);
	int ret;

	if (!kms)
		return -ENOMEM;
	kms->device = device;
	kms->pipe.core = device->core;
	kms->interrupted.notifier_call = interrupted;
	mutex_init(&kms->files_lock);
	get_device(&device->adev.dev);
	am8052_claim_add(&kms->pipe.claim, device->core);
	ret = drmm_add_action_or_reset(drm, leave_core, kms) ?: am8052_pipe_init(&kms->pipe, drm);
	if (ret)
		return ret;
	kms->connector = am8052_connector_create(&kms->pipe.crtc);
	return PTR_ERR_OR_ZERO(kms->connector);
}

static void start(struct drm_device *drm)
{
	struct am8052_kms *kms = kms_of(drm);

	drm_mode_config_reset(drm);
	am8052_connector_start(kms->connector, kms->pipe.core);
	atomic_notifier_chain_register(&kms->device->interrupts, &kms->interrupted);
	drm_crtc_vblank_on(&kms->pipe.crtc);
}

static void stop(void *drm)
{
	struct am8052_kms *kms = kms_of(drm);

	am8052_connector_stop(kms->connector);
	drm_atomic_helper_shutdown(drm);
	am8052_pages_stop(kms->pipe.pages);
	drm_crtc_vblank_off(&kms->pipe.crtc);
	atomic_notifier_chain_unregister(&kms->device->interrupts, &kms->interrupted);
	am8052_claim_remove(&kms->pipe.claim);
}

static void put_drm(void *drm)
{
	drm_dev_put(drm);
}

static int am8052_drm_probe(struct auxiliary_device *adev, const struct auxiliary_device_id *id)
{
	struct drm_device *drm;
	int ret;

	/*
	 * libdrm knows no auxiliary bus, so the parent has to be the PCI device. With that parent,
	 * devm_drm_dev_alloc() would keep the DRM device after this module has been unloaded.
	 */
	drm = drm_dev_alloc(&am8052_drm_driver, adev->dev.parent);
	if (IS_ERR(drm))
		return PTR_ERR(drm);
	ret = devm_add_action_or_reset(&adev->dev, put_drm, drm) ?:
	      set_up(drm, container_of(adev, struct am8052_drm_device, adev));
	if (ret)
		return ret;
	auxiliary_set_drvdata(adev, drm);
	start(drm);
	return devm_add_action_or_reset(&adev->dev, stop, drm) ?: drm_dev_register(drm, 0);
}

static void am8052_drm_remove(struct auxiliary_device *adev)
{
	drm_dev_unplug(auxiliary_get_drvdata(adev));
}

static int am8052_drm_suspend(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);
	int ret = drm_mode_config_helper_suspend(drm);

	if (!ret)
		drm_crtc_vblank_off(&am8052_pipe_of(drm)->crtc);
	return ret;
}

static int am8052_drm_resume(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);
	int ret = drm_mode_config_helper_resume(drm);

	drm_crtc_vblank_on(&am8052_pipe_of(drm)->crtc);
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
	if (drm_firmware_drivers_only())
		return -ENODEV;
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
