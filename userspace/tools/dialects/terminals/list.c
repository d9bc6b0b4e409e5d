// SPDX-License-Identifier: GPL-2.0
/* The terminals by name */
#include "terminals.h"

const struct dialect *const dialects[] = {
	&amd_dialect, &viewpoint_dialect, &visa_dialect, &adm3a_dialect, &intel_dialect,
	&national_dialect, NULL
};

const struct dialect *find_dialect(const char *name)
{
	for (int i = 0; dialects[i]; i++)
		if (!strcasecmp(dialects[i]->name, name))
			return dialects[i];
	return NULL;
}
