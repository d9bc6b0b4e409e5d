// SPDX-License-Identifier: GPL-2.0
/* Dots and vectors */
#include <stdlib.h>

#include "video1.h"

static bool inside(const struct graphics *g, int x, int y)
{
	return x >= 0 && x < PICTURE_WIDTH && y >= 0 && y < g->height;
}

bool dot_is_lit(const struct graphics *g, int x, int y)
{
	return inside(g, x, y) && g->dots[y][x / 8] >> x % 8 & 1;
}

void draw_dot(struct graphics *g, int x, int y, enum ink ink)
{
	if (inside(g, x, y) && (ink == INK_INVERT || dot_is_lit(g, x, y) != (ink == INK_SET)))
		g->dots[y][x / 8] ^= 1 << x % 8;
}

/* The coordinate after @step of @steps, rounded alike from either end */
static int between(int from, int to, int step, int steps)
{
	return (2 * ((int64_t)from * (steps - step) + (int64_t)to * step) + steps) / (2 * steps);
}

void draw_vector(struct graphics *g, int x0, int y0, int x1, int y1)
{
	int steps = abs(x1 - x0) > abs(y1 - y0) ? abs(x1 - x0) : abs(y1 - y0);

	draw_dot(g, x0, y0, g->ink);
	for (int step = 1; step <= steps; step++)
		draw_dot(g, between(x0, x1, step, steps), between(y0, y1, step, steps), g->ink);
}
