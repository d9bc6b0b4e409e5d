/* SPDX-License-Identifier: GPL-2.0 */
/* The six terminals. Each gives the emulator its codes, its keys and the operations only it has. */
#ifndef AM8052_TERMINALS_H
#define AM8052_TERMINALS_H

#include "emulator/emulator.h"

extern const struct dialect amd_dialect, intel_dialect, national_dialect;
extern const struct dialect viewpoint_dialect, visa_dialect, adm3a_dialect;

/* list.c. The list ends with NULL. */
extern const struct dialect *const dialects[];
const struct dialect *find_dialect(const char *name);

/* video1-table.c. These return NULL, or else what is wrong with the table. */
const char *load_table(struct emulator *em, const uint8_t *bytes, size_t len);
/* Also selects it as terminal 5, and has the arrow keys send its codes. */
const char *start_with_table(struct emulator *em, const uint8_t *bytes, size_t len);

#endif
