// SPDX-License-Identifier: GPL-2.0
/* A board that misbehaves, and a driver that comes and goes */
#include <err.h>
#include <glob.h>
#include <linux/pci_regs.h>
#include <sys/file.h>
#include <sys/syscall.h>

#include "abuse.h"

#define DRIVER	"/sys/bus/pci/drivers/am8052"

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

/* No driver could quiet a board that is upset while it has none. */
static int take_turn(void)
{
	int fd = open("/run/abuse.lock", O_RDONLY | O_CREAT, 0600);

	while (flock(fd, LOCK_EX) && errno == EINTR)
		;
	return fd;
}

/* Sets a register of configuration space for a while, to (@source's value & @keep) | @set. */
static int upset(off_t target, off_t source, uint32_t keep, uint32_t set)
{
	int turn = take_turn(), fd = open_attribute(DRIVER "/%s/config", any_board(), O_RDWR);
	size_t size = target == PCI_COMMAND ? 2 : 4;
	uint32_t old = 0, new = 0;
	int ret = error_of(pread(fd, &old, size, target)) ?: error_of(pread(fd, &new, size, source));

	new = (new & keep) | set;
	ret = ret ?: error_of(pwrite(fd, &new, size, target));
	usleep(1000 * ONE_OF(1, 20, 150));

	/* Meanwhile the driver may have changed other bits. */
	if (!ret && target == PCI_COMMAND) {
		uint32_t changed = old ^ new;

		ret = error_of(pread(fd, &new, size, target));
		old = (new & ~changed) | (old & changed);
	}
	ret = ret ?: error_of(pwrite(fd, &old, size, target));
	close(fd);
	close(turn);
	return ret;
}

static int hold_interrupts_back(void)
{
	return upset(PCI_COMMAND, PCI_COMMAND, ~0, PCI_COMMAND_INTX_DISABLE);
}

static int stop_dma(void)
{
	return upset(PCI_COMMAND, PCI_COMMAND, ~PCI_COMMAND_MASTER, 0);
}

static int stop_answering(void)
{
	return upset(PCI_COMMAND, PCI_COMMAND, ~PCI_COMMAND_MEMORY, 0);
}

/* The tests give the board a ROM of all ones, and this lays it over the registers. */
static int read_as_all_ones(void)
{
	return upset(PCI_ROM_ADDRESS, PCI_BASE_ADDRESS_0, PCI_ROM_ADDRESS_MASK, PCI_ROM_ADDRESS_ENABLE);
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
	ACTION(hold_interrupts_back), ACTION(read_as_all_ones), ACTION(stop_answering), ACTION(stop_dma),
	ACTION(read_debugfs), { }
};

static int rebind(void)
{
	int turn = take_turn(), ret;
	const char *address = any_board();

	ret = put_and_close(open(DRIVER "/unbind", O_WRONLY), address) ?:
	      put_and_close(open(DRIVER "/bind", O_WRONLY), address);
	close(turn);
	return ret;
}

static int remove_and_rescan(void)
{
	int turn = take_turn();
	int ret = put_and_close(open_attribute(DRIVER "/%s/remove", any_board(), O_WRONLY), "1") ?:
		  put_and_close(open("/sys/bus/pci/rescan", O_WRONLY), "1");

	close(turn);
	return ret;
}

/* With a file open, this has to be refused. */
static int try_unloading(void)
{
	int fd = open("/dev/fb0", O_RDONLY);

	if (fd < 0)
		return errno;
	if (!syscall(SYS_delete_module, "am8052", O_NONBLOCK))
		errx(1, "the module has gone from under an open file");
	close(fd);
	return 0;
}

const struct action binding_actions[] = {
	ACTION(rebind), ACTION(remove_and_rescan), ACTION(try_unloading), { }
};
