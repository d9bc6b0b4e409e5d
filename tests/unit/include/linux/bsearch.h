/* SPDX-License-Identifier: GPL-2.0 */
#include <stdlib.h>

#define __inline_bsearch	bsearch
