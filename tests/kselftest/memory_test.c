// SPDX-License-Identifier: GPL-2.0
/* With no memory, a bad request gets its own error, a good one ENOMEM, and nobody is killed. */
#include <linux/kd.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "fixture.h"

#define CGROUPS		"/sys/fs/cgroup"
#define POOR		CGROUPS "/am8052-poor"
#define WINDOW(fd, request, ...) SET(fd, request, struct am8052_window, __VA_ARGS__)

static bool put(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY);

	return say(fd, value) && !close(fd);
}

/* What the process has stays charged to its old group, so the limit is for what it asks next. */
static bool make_poor_group(void)
{
	if (access(CGROUPS "/cgroup.procs", F_OK))
		mount("none", CGROUPS, "cgroup2", 0, NULL);
	mkdir(POOR, 0755);
	return put(CGROUPS "/cgroup.subtree_control", "+memory") && put(POOR "/memory.max", "16K");
}

TEST_F(tty, requests_are_checked_first_and_fail_without_a_kill)
{
	struct am8052_window small = { .cols = 2, .rows = 1 };
	struct am8052_font font = { 8, 16, 256, .glyphs = (uintptr_t)cells };
	struct console_font_op get = { KD_FONT_OP_GET, 0, 32, 32, 512, (void *)cells };
	struct console_font_op set = { KD_FONT_OP_SET, 0, 16, 16, 512, (void *)cells };
	struct unimapdesc map = { 1, (void *)cells };
	int fd = self->fd, back, owner, got[16], n = 0;
	static const int expected[] = {
		ENOMEM, ENOMEM, ENOMEM, ENOMEM, ENOMEM, ENOMEM, ENOMEM, ENOMEM, ENOMEM,
		ERANGE, ERANGE, ERANGE, ERANGE, EINVAL, E2BIG,
	};

	if (!make_poor_group())
		SKIP(return, "this kernel has no control groups for memory");
	ASSERT_EQ(0, SET_MODE(fd, 80, 100));
	owner = ioctl(fd, AM8052_OPEN_WINDOW, &small);
	back = open(CGROUPS "/cgroup.procs", O_WRONLY);
	ASSERT_GE(owner, 0);
	ASSERT_EQ(0, mlockall(MCL_CURRENT));
	ASSERT_TRUE(put(POOR "/cgroup.procs", "0"));

	got[n++] = read_screen(fd);
	got[n++] = SET(fd, READ_HISTORY, struct am8052_history, (uintptr_t)cells, 1000);
	got[n++] = TRY(fd, AM8052_SET_FONT, &font);
	got[n++] = SET(fd, SET_GLYPH, struct am8052_one_glyph, .index = 'a');
	got[n++] = TRY(fd, KDFONTOP, &get);
	got[n++] = TRY(fd, KDFONTOP, &set);
	got[n++] = TRY(fd, PIO_UNIMAP, &map);
	got[n++] = WINDOW(fd, OPEN_WINDOW, .row = 10, .cols = 80, .rows = 20);
	got[n++] = WINDOW(fd, SET_WINDOW, small.line, .cols = 80, .rows = 20);

	font.height = 32;
	map.entry_ct = AM8052_MAX_MAPPINGS + 1;
	got[n++] = WINDOW(fd, OPEN_WINDOW, .row = 10, .cols = 81, .rows = 20);
	got[n++] = WINDOW(fd, SET_WINDOW, small.line, .cols = 81, .rows = 20);
	got[n++] = TRY(fd, AM8052_SET_FONT, &font);
	got[n++] = SET(fd, SET_FONT, struct am8052_font, 99, 16, 256);
	got[n++] = SET(fd, SET_GLYPH, struct am8052_one_glyph, .index = 9999);
	got[n++] = TRY(fd, PIO_UNIMAP, &map);

	ASSERT_TRUE(say(back, "0"));
	rmdir(POOR);
	close(owner);
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		EXPECT_EQ(expected[i], got[i])
			TH_LOG("request %zu", i);
	}
}

TEST_HARNESS_MAIN
