// SPDX-License-Identifier: GPL-2.0
/* A pane's storage, and changing a pane's size with no long wait under any lock */
#include <linux/vmalloc.h>

#include "internal.h"

/*
 * If memory is short this fails, and starts no OOM kill.
 * kvzalloc() would round the size up to a power of two, and waste megabytes.
 */
int am8052_storage_alloc(struct term_storage *storage, gfp_t gfp)
{
	storage->memory = __vmalloc(term_storage_size(storage),
				    gfp | __GFP_ZERO | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);
	return storage->memory ? 0 : -ENOMEM;
}

/* Under the lock. Describes the storage for @pane at a new size, or none if it needs none. */
static void plan(struct am8052_resize *resize, const struct am8052_pane *pane, int cols, int rows)
{
	if (!pane || (cols == pane->term.cols && rows == pane->term.rows) ||
	    cols < TERM_MIN_COLS || cols > TERM_MAX_COLS || rows < 1 || rows > TERM_MAX_ROWS)
		return;

	/* The storage never shrinks: in narrower rows, the same text takes more of them. */
	resize->storage = pane->term.storage;
	resize->storage.memory = NULL;
	resize->storage.cols = max(resize->storage.cols, cols);
	resize->storage.rows = max(resize->storage.rows, rows);
	resize->storage.flow_cols = cols;
}

static int allocate(struct am8052_resize *resize, gfp_t gfp)
{
	return resize->storage.cols ? am8052_storage_alloc(&resize->storage, gfp) : 0;
}

/*
 * The main pane's storage outlasts the session that resizes it, so no user's cgroup is charged
 * for it. Such resizes therefore take turns, or one user could allocate any number of copies.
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
	return allocate(resize, GFP_KERNEL);
}

int am8052_resize_prepare_window(struct am8052_resize *resize, struct am8052_screen *screen,
				 const struct am8052_window *window)
{
	scoped_guard(am8052, screen->scene->core)
		plan(resize, am8052_window_find(screen, window->line), window->cols, window->rows);
	return allocate(resize, GFP_KERNEL_ACCOUNT);
}

static bool holds(const struct term_storage *storage, int cols, int rows)
{
	return storage->memory && cols <= storage->cols && rows <= storage->rows;
}

/*
 * Sets the size that programs see. The caller then fits the pane's rect to it. This
 * fails only for a window that has been replaced since @resize was prepared.
 */
int am8052_pane_resize(struct am8052_pane *pane, int cols, int rows, struct am8052_resize *resize)
{
	struct term *t = &pane->term;
	struct term_storage old = t->storage;
	bool reflows = resize && holds(&resize->storage, cols, rows);

	am8052_assert_locked(pane->screen->scene->core);
	if (!reflows && !holds(&old, cols, rows))
		return -EBUSY;
	t->setup.fixed_width = true;
	t->setup.cols = cols;
	am8052_pointer_hide(pane);
	if (!reflows) {
		term_resize(t, cols, rows);
		return 0;
	}
	term_reflow_begin(t, &resize->reflow, &resize->storage, cols, rows);
	resize->storage = old;
	resize->pane = pane;
	return 0;
}

static bool take_step(struct am8052_resize *resize)
{
	guard(am8052)(resize->pane->screen->scene->core);
	return term_reflow_step(&resize->pane->term, &resize->reflow);
}

void am8052_resize_finish(struct am8052_resize *resize)
{
	while (resize->pane && take_step(resize))
		cond_resched();
	vfree(resize->storage.memory);
	if (resize->turn)
		mutex_unlock(resize->turn);
	*resize = (struct am8052_resize) { };
}
