// SPDX-License-Identifier: GPL-2.0
/* A tty's device node, and whether the caller could open it */
#include <linux/cred.h>
#include <linux/major.h>
#include <linux/namei.h>

#include "internal.h"

struct open_file {
	struct list_head list;
	struct file *file;
};

struct window_device {
	struct device dev;
	kuid_t owner;
};

static char *window_devnode(AM8052_DEVNODE_CONST struct device *dev, umode_t *mode, kuid_t *uid,
			    kgid_t *gid)
{
	if (uid)
		*uid = container_of(dev, struct window_device, dev)->owner;
	return NULL;
}

static void window_release(struct device *dev)
{
	kfree(container_of(dev, struct window_device, dev));
}

static const struct device_type window_type = {
	.name = "window",
	.devnode = window_devnode,
	.release = window_release,
};

static struct class window_class = {
	.name = KBUILD_MODNAME,
};

/* The node belongs to the caller. The tty class cannot do that, so windows have their own. */
static struct device *add_window(struct tty_driver *driver, unsigned int number,
				 struct device *parent)
{
	struct window_device *window = kzalloc_obj(*window);
	struct device *dev;
	int ret;

	if (!window)
		return ERR_PTR(-ENOMEM);
	window->owner = current_fsuid();
	dev = &window->dev;
	device_initialize(dev);
	dev->class = &window_class;
	dev->type = &window_type;
	dev->parent = parent;
	dev->devt = MKDEV(driver->major, driver->minor_start + number);

	ret = dev_set_name(dev, "%s%u", driver->name, number) ?: device_add(dev);
	if (ret) {
		put_device(dev);
		return ERR_PTR(ret);
	}
	return dev;
}

/* The VT that a terminal stands on, from 1, as logind and chvt want it */
static ssize_t vt_show(struct device *dev, struct device_attribute *attr, char *text)
{
	return sysfs_emit(text, "%d\n", ((const struct am8052_node *)dev_get_drvdata(dev))->vt + 1);
}
static DEVICE_ATTR_RO(vt);

static struct attribute *terminal_attrs[] = { &dev_attr_vt.attr, NULL };
ATTRIBUTE_GROUPS(terminal);

/* @vt is for a terminal only. */
int am8052_node_add(struct am8052_port *port, struct tty_driver *driver, struct device *parent,
		    int vt)
{
	struct device *dev;

	port->node.vt = vt;
	if (port->is_window)
		dev = add_window(driver, port->number, parent);
	else
		dev = tty_register_device_attr(driver, port->number, parent, &port->node,
					       terminal_groups);
	port->node.dev = IS_ERR(dev) ? NULL : dev;
	return PTR_ERR_OR_ZERO(dev);
}

void am8052_node_remove(struct am8052_port *port)
{
	if (port->node.dev)
		device_unregister(port->node.dev);
	port->node.dev = NULL;
}

/* A tty's ioctl is not given its file, so keep the open files, to find the node's permissions. */
int am8052_node_opened(struct am8052_port *port, struct file *file)
{
	struct open_file *entry = kzalloc_obj(*entry, GFP_KERNEL_ACCOUNT);

	if (!entry)
		return -ENOMEM;
	entry->file = file;
	scoped_guard(spinlock, &port->node.lock)
		list_add(&entry->list, &port->node.files);
	return 0;
}

void am8052_node_closed(struct am8052_port *port, struct file *file)
{
	struct open_file *entry;

	spin_lock(&port->node.lock);
	list_for_each_entry(entry, &port->node.files, list) {
		if (entry->file == file) {
			list_del(&entry->list);
			kfree(entry);
			break;
		}
	}
	spin_unlock(&port->node.lock);
}

/* Finds the tty's own node, or else /dev/console. /dev/tty does not count: anyone may open it. */
static bool find_node(struct tty_struct *tty, struct path *path)
{
	struct am8052_node *node = &am8052_port_of(tty)->node;
	const struct file *found = NULL;
	struct open_file *entry;

	spin_lock(&node->lock);
	list_for_each_entry(entry, &node->files, list) {
		dev_t device = file_inode(entry->file)->i_rdev;

		if (device == tty_devnum(tty) && !tty_hung_up_p(entry->file)) {
			found = entry->file;
			break;
		}
		if (device == MKDEV(TTYAUX_MAJOR, 1))
			found = entry->file;
	}
	if (found) {
		*path = found->f_path;
		path_get(path);
	}
	spin_unlock(&node->lock);
	return found;
}

/* Whoever may open the node could read the keys anyway, and so may read the screen. May sleep. */
bool am8052_may_open_node(struct tty_struct *tty)
{
	struct path path;
	bool permitted;

	if (!find_node(tty, &path))
		return false;
	permitted = !path_permission(&path, MAY_READ | MAY_WRITE);
	path_put(&path);
	return permitted;
}

void am8052_node_init(struct am8052_node *node)
{
	spin_lock_init(&node->lock);
	INIT_LIST_HEAD(&node->files);
}

/* Registers the device numbers of @driver, and the class of its windows. */
int am8052_nodes_init(struct tty_driver *driver)
{
	int ret = tty_register_driver(driver);

	if (ret)
		return ret;
	ret = class_register(&window_class);
	if (ret)
		tty_unregister_driver(driver);
	return ret;
}

void am8052_nodes_exit(struct tty_driver *driver)
{
	class_unregister(&window_class);
	tty_unregister_driver(driver);
}
