// SPDX-License-Identifier: GPL-2.0
/* Whether the caller could open a tty's node */
#include <linux/fs.h>
#include <linux/major.h>
#include <linux/mount.h>
#include <linux/path.h>

#include "../board.h"

/*
 * An ioctl is not told its file, and the device node may be anywhere. So this looks
 * among the tty's open files. /dev/tty does not count, since anyone may open it.
 * /dev/console will do if nobody has the node itself open.
 */
static bool find_node(struct tty_struct *tty, struct path *path)
{
	const struct file *found = NULL;
	struct tty_file_private *entry;

	spin_lock(&tty->files_lock);
	list_for_each_entry(entry, &tty->tty_files, list) {
		dev_t device = file_inode(entry->file)->i_rdev;

		if (device == tty_devnum(tty)) {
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
	spin_unlock(&tty->files_lock);
	return found;
}

/* Whoever may open the node for reading could read the keys anyway. May sleep. */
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
