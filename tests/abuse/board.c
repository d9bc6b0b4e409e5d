// SPDX-License-Identifier: GPL-2.0
/* A board that misbehaves, and a driver that comes and goes */
#include <glob.h>
#include <linux/pci_regs.h>
#include <sys/syscall.h>

#include "abuse.h"

#define DRIVER	"/sys/bus/pci/drivers/am8052"
#define WORKING	(PCI_COMMAND_MEMORY | PCI_COMMAND_MASTER)

/* The PCI address of a bound board */
static const char *any_board(void)
{
	static char address[16];
	glob_t found;

	if (!glob(DRIVER "/0000:*", 0, NULL, &found)) {
		snprintf(address, sizeof(address), "%s", basename(found.gl_pathv[below(found.gl_pathc)]));
		globfree(&found);
	}
	return address;
}

static int open_attribute(const char *format, const char *name, int flags)
{
	char path[128];

	snprintf(path, sizeof(path), format, name);
	return open(path, flags);
}

static int put_and_close(int fd, const char *text)
{
	int ret = error_of(write(fd, text, strlen(text)));

	close(fd);
	return ret;
}

static int upset_for_a_while(uint16_t command)
{
	int fd = open_attribute(DRIVER "/%s/config", any_board(), O_WRONLY);
	int ret = error_of(pwrite(fd, &command, sizeof(command), PCI_COMMAND));

	usleep(1000 * ONE_OF(1, 20, 150));
	command = WORKING;
	ret = ret ?: error_of(pwrite(fd, &command, sizeof(command), PCI_COMMAND));
	close(fd);
	return ret;
}

static int hold_interrupts_back(void)
{
	return upset_for_a_while(WORKING | PCI_COMMAND_INTX_DISABLE);
}

static int read_as_all_ones(void)
{
	return upset_for_a_while(PCI_COMMAND_MASTER);
}

static int stop_dma(void)
{
	return upset_for_a_while(PCI_COMMAND_MEMORY);
}

static int spurious_interrupt(void)
{
	int fd = open_attribute(DRIVER "/%s/irq", any_board(), O_RDONLY);
	char irq[16] = "";

	if (read(fd, irq, sizeof(irq) - 1) > 0)
		irq[strcspn(irq, "\n")] = 0;
	close(fd);
	return put_and_close(open_attribute("/sys/kernel/debug/irq/irqs/%s", irq, O_WRONLY), "trigger");
}

static int read_debugfs(void)
{
	int fd = open_attribute(below(2) ? "/sys/kernel/debug/am8052/%s/lists" :
				"/sys/kernel/debug/am8052/%s/registers", any_board(), O_RDONLY);
	char text[100];
	int ret = error_of(read(fd, text, sizeof(text)));

	close(fd);
	return ret;
}

const struct action hardware_actions[] = {
	ACTION(hold_interrupts_back), ACTION(read_as_all_ones), ACTION(stop_dma),
	ACTION(spurious_interrupt), ACTION(read_debugfs), { }
};

static int rebind(void)
{
	const char *address = any_board();

	return put_and_close(open(DRIVER "/unbind", O_WRONLY), address) ?:
	       put_and_close(open(DRIVER "/bind", O_WRONLY), address);
}

static int remove_and_rescan(void)
{
	return put_and_close(open_attribute(DRIVER "/%s/remove", any_board(), O_WRONLY), "1") ?:
	       put_and_close(open("/sys/bus/pci/rescan", O_WRONLY), "1");
}

/* While files are open, this has to be refused. */
static int unload(void)
{
	int fd, ret;

	if (syscall(SYS_delete_module, "am8052", O_NONBLOCK))
		return errno == EWOULDBLOCK ? 0 : errno;
	fd = open("/lib/modules/am8052.ko", O_RDONLY);
	do
		ret = error_of(syscall(SYS_finit_module, fd, "", 0));
	while (ret == EINTR);
	close(fd);
	return ret;
}

const struct action binding_actions[] = {
	ACTION(rebind), ACTION(remove_and_rescan), ACTION(unload), { }
};
