/* SPDX-License-Identifier: GPL-2.0 */
#ifndef AM8052_DEBUGFS_H
#define AM8052_DEBUGFS_H

#include "display/display.h"

struct dentry;

/* The files last until the board is unbound. */
int am8052_debugfs_add(struct am8052_scene *scene, struct dentry *parent);

#endif
