// SPDX-License-Identifier: GPL-2.0
/* A pane's storage, and changing a pane's size with no long wait under any lock */
#include <linux/sched/signal.h>
#include <linux/vmalloc.h>

#include "internal.h"

/* kvzalloc() would round the size up to a power of two, and waste megabytes. */
void *am8052_storage_alloc(size_t size, gfp_t gfp)
{
	return am8052_can_spare(size) ? __vmalloc(size, gfp | __GFP_ZERO) : NULL;
}

static bool holds(const struct term_storage *storage, int cols, int rows)
{
	return cols <= storage->cols && rows <= storage->rows;
}

/* Under the lock. Describes the storage for @pane at a new size, or none if the size stays. */
static void plan(struct am8052_resize *resize, const struct am8052_pane *pane, int cols, int rows)
{
	const struct term_storage *old = &pane->term.storage;

	resize->cols = cols;
	resize->rows = rows;
	if (cols == pane->term.cols && rows == pane->term.rows)
		return;

	/* The storage never shrinks: in narrower rows, the same text takes more of them. */
	resize->storage = (struct term_storage) {
		max(old->cols, cols), max(old->rows, rows), old->history, .flow_cols = cols,
	};
	resize->grows = !holds(old, cols, rows);
}

/* The text is rewrapped where it lies. Only a window that outgrows its storage needs another. */
static int allocate(struct am8052_resize *resize, gfp_t gfp)
{
	struct term_storage *s = &resize->storage;

	if (!s->flow_cols)
		return 0;
	s->ring = am8052_storage_alloc(term_ring_size(s), gfp);
	if (s->ring && resize->grows)
		s->memory = am8052_storage_alloc(term_storage_size(s), gfp);
	return s->ring && (s->memory || !resize->grows) ? 0 : -ENOMEM;
}

/*
 * The main pane's storage outlasts the session that resizes it, so no user's cgroup is charged
 * for it. Such resizes therefore take turns, or one user could allocate any number of rings.
 */
int am8052_resize_prepare_mode(struct am8052_resize *resize, struct am8052_screen *screen,
			       const struct am8052_mode *mode)
{
	if (mutex_lock_interruptible(&screen->scene->resizing))
		return -ERESTARTSYS;
	resize->turn = &screen->scene->resizing;
	scoped_guard(am8052, screen->scene->core)
		plan(resize, screen->panes[0], mode->page_cols ?: mode->cols,
		     mode->page_rows ?: mode->rows);
	return allocate(resize, AM8052_GFP);
}

int am8052_resize_prepare_window(struct am8052_resize *resize, struct am8052_screen *screen,
				 const struct am8052_window *window, bool privileged)
{
	scoped_guard(am8052, screen->scene->core) {
		int ret = am8052_window_check(screen, window, privileged);

		if (ret)
			return ret;
		plan(resize, am8052_window_find(screen, window->line), window->cols, window->rows);
	}
	return allocate(resize, AM8052_GFP_CHARGED);
}

/* The size that fits the display may have changed since @resize was prepared. */
bool am8052_resize_is_for(const struct am8052_resize *resize, const struct am8052_mode *mode)
{
	return resize->cols == (mode->page_cols ?: mode->cols) &&
	       resize->rows == (mode->page_rows ?: mode->rows);
}

/* Another request may have resized or replaced a window since @resize was prepared. */
static bool suits(const struct am8052_resize *resize, const struct term_storage *old)
{
	const struct term_storage *new = &resize->storage;

	return holds(new, old->cols, old->rows) &&
	       (resize->grows || holds(old, new->cols, new->rows));
}

/* Sets the size that programs see. The caller then fits the pane's rect to it. */
int am8052_pane_resize(struct am8052_pane *pane, int cols, int rows, struct am8052_resize *resize)
{
	struct term *t = &pane->term;
	struct term_storage old = t->storage;
	bool reflows = resize && resize->storage.ring;

	am8052_assert_locked(pane->screen->scene->core);
	if (reflows ? !suits(resize, &old) : !holds(&old, cols, rows))
		return restart_syscall();
	t->setup.fixed_width = true;
	t->setup.cols = cols;
	am8052_pointer_hide(pane);
	if (!reflows) {
		term_resize(t, cols, rows);
		return 0;
	}
	if (!resize->grows)
		swap(resize->storage.memory, old.memory);
	term_reflow_begin(t, &resize->storage, cols, rows);
	resize->storage = old;
	resize->pane = pane;
	return 0;
}

static bool take_step(struct am8052_resize *resize)
{
	guard(am8052)(resize->pane->screen->scene->core);
	return term_reflow_step(&resize->pane->term);
}

void am8052_resize_finish(struct am8052_resize *resize)
{
	while (resize->pane && take_step(resize))
		cond_resched();
	vfree(resize->storage.memory);
	vfree(resize->storage.ring);
	if (resize->turn)
		mutex_unlock(resize->turn);
	*resize = (struct am8052_resize) { };
}
