/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Host tests are GLib tests that register themselves, under their file's name. */
#ifndef AM8052_TEST_H
#define AM8052_TEST_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

void add_test(const char *file, const char *name, GTestFunc run);

#define TEST(name)							\
	static void name(void);						\
	static __attribute__((__constructor__)) void add_##name(void)	\
	{								\
		add_test(__FILE__, #name, name);			\
	}								\
	static void name(void)

#define assert_eq(a, b)		g_assert_cmpint(a, ==, b)
#define assert_hex(a, b)	g_assert_cmphex(a, ==, b)
#define assert_str(a, b)	g_assert_cmpstr(a, ==, b)

#endif
