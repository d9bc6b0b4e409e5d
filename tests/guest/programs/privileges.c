// SPDX-License-Identifier: GPL-2.0
/* Asks for privileged files in the current folder, in the ways that the shell has no command for. */
#include <err.h>
#include <fcntl.h>
#include <linux/capability.h>
#include <sys/stat.h>
#include <sys/xattr.h>

int main(void)
{
	struct vfs_cap_data capabilities = {
		.magic_etc = VFS_CAP_REVISION_2 | VFS_CAP_FLAGS_EFFECTIVE,
		.data[0].permitted = 1 << CAP_NET_RAW,
	};
	int file = open("created", O_CREAT | O_WRONLY, 06755);

	if (file < 0 || mknod("node", S_IFREG | 06755, 0))
		err(1, "cannot make the files");
	if (!fsetxattr(file, "security.capability", &capabilities, sizeof(capabilities), 0))
		warnx("the capabilities were taken");
	return 0;
}
