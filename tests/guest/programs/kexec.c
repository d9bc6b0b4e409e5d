// SPDX-License-Identifier: GPL-2.0
/* usage: kexec COMMAND_LINE <KERNEL */
#include <err.h>
#include <linux/kexec.h>
#include <string.h>
#include <sys/reboot.h>
#include <sys/syscall.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	if (argc == 2 && !syscall(SYS_kexec_file_load, STDIN_FILENO, -1, strlen(argv[1]) + 1, argv[1],
				  KEXEC_FILE_NO_INITRAMFS))
		reboot(RB_KEXEC);
	err(1, "kexec");
}
