// SPDX-License-Identifier: GPL-2.0-or-later
#include "test.h"

static struct {
	const char *file, *name;
	GTestFunc run;
} tests[1000];
static size_t count;

/* Constructors run before g_test_init(), so the tests wait here. */
void add_test(const char *file, const char *name, GTestFunc run)
{
	g_assert_cmpuint(count, <, G_N_ELEMENTS(tests));
	tests[count].file = file;
	tests[count].name = name;
	tests[count++].run = run;
}

int main(int argc, char **argv)
{
	g_test_init(&argc, &argv, NULL);
	g_test_set_nonfatal_assertions();

	for (size_t i = 0; i < count; i++) {
		const char *file = strrchr(tests[i].file, '/') + 1;
		char path[200];

		g_snprintf(path, sizeof(path), "/%.*s/%s", (int)strcspn(file, "."), file,
			   tests[i].name);
		g_test_add_func(path, tests[i].run);
	}
	return g_test_run();
}
