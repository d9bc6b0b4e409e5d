// SPDX-License-Identifier: GPL-2.0
/* The device that am8052-drm binds to, and the functions that are exported for it */
#include <linux/export.h>
#include <linux/vt_kern.h>

#include "link.h"

static struct am8052_display *display_of(const struct am8052_link *link)
{
	return am8052_display_of(&link->scene->terminal);
}

void am8052_link_set_picture(struct am8052_link *link, const struct am8052_timing *timing,
			     const struct am8052_picture *picture, int first_line)
{
	am8052_display_set_picture(display_of(link), AM8052_SOURCE_DRM, timing, picture,
				   first_line);
}
EXPORT_SYMBOL_GPL(am8052_link_set_picture);

/* The chip has left the old scan lines when the count of frames next goes up. */
void am8052_link_flip(struct am8052_link *link, int first_line)
{
	am8052_display_pan_picture(display_of(link), AM8052_SOURCE_DRM, first_line);
}
EXPORT_SYMBOL_GPL(am8052_link_flip);

/* Passes fg_console, since during a VT switch a program can act before the scene has followed. */
void am8052_link_tell(struct am8052_link *link, enum am8052_drm_news news)
{
	guard(am8052)(link->scene->core);
	am8052_front_drm(link->scene, news, READ_ONCE(fg_console));
}
EXPORT_SYMBOL_GPL(am8052_link_tell);

/* Calls with true and with false must alternate. */
void am8052_link_want_interrupts(struct am8052_link *link, bool wanted)
{
	am8052_count_waiter(display_of(link), wanted ? 1 : -1);
}
EXPORT_SYMBOL_GPL(am8052_link_want_interrupts);

/* A board that has failed gets another try. */
bool am8052_link_makes_frames(struct am8052_link *link)
{
	guard(am8052)(link->scene->core);
	if (!am8052_working(display_of(link)))
		am8052_display_rebuild(display_of(link));
	return am8052_working(display_of(link));
}
EXPORT_SYMBOL_GPL(am8052_link_makes_frames);

u32 am8052_link_count_frames(struct am8052_link *link)
{
	struct am8052_counters counters;

	am8052_read_counters(display_of(link), &counters);
	return counters.frames;
}
EXPORT_SYMBOL_GPL(am8052_link_count_frames);

static void release(struct device *dev)
{
	am8052_scene_put(container_of(dev, struct am8052_link, adev.dev)->scene);
}

static void remove_device(void *adev)
{
	auxiliary_device_delete(adev);
	auxiliary_device_uninit(adev);
}

/* The device lasts until the board is unbound. */
int am8052_link_add(struct am8052_link *link, struct am8052_scene *scene)
{
	struct auxiliary_device *adev = &link->adev;
	struct pci_dev *pdev = scene->core->pdev;
	int ret;

	if (!IS_ENABLED(CONFIG_AUXILIARY_BUS) || !scene->core->pixels)
		return 0;
	link->scene = scene;
	link->memory = scene->core->pixels + AM8052_PIXELS_DRM;
	ATOMIC_INIT_NOTIFIER_HEAD(&link->frames);

	adev->name = "drm";
	adev->id = pci_domain_nr(pdev->bus) << 16 | pci_dev_id(pdev);
	adev->dev.parent = &pdev->dev;
	adev->dev.release = release;
	ret = auxiliary_device_init(adev);
	if (ret)
		return ret;
	am8052_scene_get(scene);
	ret = auxiliary_device_add(adev);
	if (ret) {
		auxiliary_device_uninit(adev);
		return ret;
	}
	return devm_add_action_or_reset(&pdev->dev, remove_device, adev);
}
