// SPDX-License-Identifier: GPL-2.0
/* Reading the screen and the scrollback */
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "ioctl.h"

#define MAX_CELLS	(AM8052_MAX_COLS * AM8052_MAX_ROWS)

int am8052_prepare_text(struct am8052_request *r)
{
	if (r->arg.text.reserved)
		return am8052_refuse(-EINVAL, "a reserved field is set");
	r->buffer = kvmalloc_array(MAX_CELLS, sizeof(struct am8052_full_cell), AM8052_GFP_CHARGED);
	return r->buffer ? 0 : -ENOMEM;
}

int am8052_read_text(struct am8052_request *r)
{
	struct am8052_full_cell *cells = r->buffer;
	struct am8052_text *text = &r->arg.text;

	am8052_export_size(r->pane, text);
	for (int y = 0; y < text->rows; y++)
		am8052_export_row(r->pane, y, cells + y * text->cols, r->privileged);
	return 0;
}

static int to_user(struct am8052_request *r, size_t cell_size)
{
	const struct am8052_text *text = &r->arg.text;
	u32 count = text->cols * text->rows;

	if (count > text->cell_count)
		return am8052_refuse(-ENOSPC, "the screen has %u cells", count);
	if (copy_to_user(u64_to_user_ptr(text->cells), r->buffer, count * cell_size))
		return -EFAULT;
	return 0;
}

int am8052_cells_to_user(struct am8052_request *r)
{
	return to_user(r, sizeof(struct am8052_full_cell));
}

int am8052_text_to_user(struct am8052_request *r)
{
	const struct am8052_full_cell *full = r->buffer;
	struct am8052_cell *simple = r->buffer;
	int cols = r->arg.text.cols;

	/* Finding the nearest colours of a large screen takes over a frame, so let others run. */
	for (int y = 0; y < r->arg.text.rows; y++) {
		am8052_simplify_row(simple + y * cols, full + y * cols, cols);
		cond_resched();
	}
	return to_user(r, sizeof(*simple));
}

int am8052_prepare_history(struct am8052_request *r)
{
	if (r->arg.history.flags & ~(AM8052_HISTORY_START | AM8052_HISTORY_ALTERNATE))
		return am8052_refuse(-EINVAL, "a flag is unknown");
	if (r->arg.history.cell_count <= AM8052_MAX_COLS)
		return am8052_refuse(-EINVAL, "there is no room for a row and its end");
	r->buffer = kvmalloc_array(AM8052_HISTORY_PART * (AM8052_MAX_COLS + 1),
				   sizeof(struct am8052_full_cell), AM8052_GFP_CHARGED);
	return r->buffer ? 0 : -ENOMEM;
}

int am8052_read_history(struct am8052_request *r)
{
	am8052_export_history(r->pane, &r->arg.history, r->buffer);
	return 0;
}

int am8052_history_to_user(struct am8052_request *r)
{
	const struct am8052_history *history = &r->arg.history;
	size_t size = history->cell_count * sizeof(struct am8052_full_cell);

	return copy_to_user(u64_to_user_ptr(history->cells), r->buffer, size) ? -EFAULT : 0;
}
