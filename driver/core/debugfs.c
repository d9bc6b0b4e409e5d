// SPDX-License-Identifier: GPL-2.0
/* am8052/<PCI address>/ in debugfs: the registers, and the lists decoded */
#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "internal.h"

/* Limits of the walk, which the driver's own lists stay within */
#define MOST_ROWS	(AM8052_MAX_ROWS + 2)
#define MOST_SEGMENTS	3

static int registers_show(struct seq_file *s, void *unused)
{
	struct am8052_core *core = s->private;
	const struct am8052_timing *t = &core->timing;

	guard(am8052)(core);
	seq_printf(s, "mode 1: %04x\n", am8052_read(core, CRTC_MODE1));
	seq_printf(s, "mode 2: %04x\n", am8052_read(core, CRTC_MODE2));
	seq_printf(s, "port enable: %04x\n", am8052_read(core, CRTC_PORT_ENABLE));
	seq_printf(s, "top of page: %04x\n", am8052_read(core, CRTC_TOP_HARD + 1));
	seq_printf(s, "top of window: %04x\n", am8052_read(core, CRTC_TOW_HARD + 1));
	seq_printf(s, "frames: %u\n", readl(core->regs + BOARD_FRAMES));
	seq_printf(s, "bus ticks: %u\n", readl(core->regs + BOARD_BUS_TICKS));

	if (core->lent)
		return 0;
	/* These registers are write-only, so this is what was written. */
	seq_printf(s, "clock: %u kHz, %u dots\n", t->dot_khz, t->clock_dots);
	seq_printf(s, "clocks: %u active, %u front, %u sync, %u back\n",
		   t->width, t->right, t->hsync, t->left);
	seq_printf(s, "lines: %u active, %u front, %u sync, %u back\n",
		   t->height, t->lower, t->vsync, t->upper);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(registers);

static u32 address(const struct crtc_pointer *pointer)
{
	return (u8)le16_to_cpu(pointer->upper) << 16 | le16_to_cpu(pointer->lower);
}

static bool flag(const struct crtc_pointer *pointer)
{
	return le16_to_cpu(pointer->upper) & BIT(15);
}

/* Turns a chip address into a pointer, or NULL if it is outside the DMA window. */
static const void *resolve(const struct am8052_core *core, u32 at, size_t size)
{
	return at + size <= AM8052_DMA_BYTES ? core->dma + at : NULL;
}

static void show_segment(struct seq_file *s, const struct crtc_segment *segment, bool text)
{
	u8 count = le16_to_cpu(segment->count);
	u32 at = address(&segment->chars);
	const u8 *codes = resolve(s->private, at, count);

	seq_printf(s, " %u at %06x", count, at);
	if (!at || !codes || !text)
		return;
	seq_puts(s, " |");
	for (int i = 0; i < count; i++)
		seq_putc(s, codes[i] >= ' ' && codes[i] <= '~' ? codes[i] : '.');
	seq_putc(s, '|');
}

static int height_of(const struct am8052_core *core, const struct crtc_row *row)
{
	const struct crtc_format *format = resolve(core, address(&row->format), sizeof(*format));

	return format ? FIELD_GET(FORMAT_TOP, le16_to_cpu(format->normal)) + 1 : 1;
}

/* Goes on for @count rows of text, or for @count scan lines of a picture. */
static void show_rows(struct seq_file *s, u32 at, int count, bool text)
{
	for (int y = 0; count > 0; y++) {
		const struct crtc_row *row = resolve(s->private, at, MOST_SEGMENTS * sizeof(*row));
		const struct crtc_segment *segments = (void *)row + sizeof(row->next);

		if (!row)
			return;
		seq_printf(s, "  row %d at %06x:", y, at);
		for (int i = 0; i < MOST_SEGMENTS; i++) {
			show_segment(s, &segments[i], text);
			if (!flag(&segments[i].chars))
				break;
		}
		seq_putc(s, '\n');
		if (address(&row->next) == at)
			return;
		at = address(&row->next);
		count -= text ? 1 : height_of(s->private, row);
	}
}

static void show_windows(struct seq_file *s, u32 at)
{
	for (int n = 0; at && n <= AM8052_MAX_WINDOWS; n++) {
		const struct crtc_window_block *w = resolve(s->private, at, sizeof(*w));
		u16 rows, columns;

		if (!w)
			return;
		rows = le16_to_cpu(w->rows);
		columns = le16_to_cpu(w->columns);
		seq_printf(s, "window at %06x: rows %u-%u, columns %u-%u%s\n", at,
			   rows >> 8, (u8)rows, columns >> 8, (u8)columns,
			   flag(&w->first_row) ? ", scrolls" : "");
		show_rows(s, address(&w->first_row), (u8)rows - (rows >> 8) + 1, true);
		at = address(&w->next);
	}
}

/* During a smooth scroll, TOP and TOW read back the soft pointer, whose list is a row ahead. */
static int lists_show(struct seq_file *s, void *unused)
{
	struct am8052_core *core = s->private;
	u32 load = am8052_read_bus_load(core);
	const struct crtc_main_block *main;
	bool text;
	u16 top;

	guard(am8052)(core);
	if (core->lent) {
		seq_puts(s, "a program's own lists, which QEMU's display-list property decodes\n");
		return 0;
	}
	top = am8052_read(core, CRTC_TOP_HARD + 1) & ~1;
	main = resolve(core, top, sizeof(*main));
	text = top >= AM8052_CORE_DMA_BYTES;
	seq_printf(s, "main at %06x: cursor %04x, control %04x\n", top, le16_to_cpu(main->cursor),
		   le16_to_cpu(main->control));
	show_rows(s, address(&main->first_row), text ? MOST_ROWS : core->timing.height, text);
	show_windows(s, am8052_read(core, CRTC_TOW_HARD + 1) & ~1);
	seq_printf(s, "bus load: %u.%02u%% at 8 MHz\n", load / 100, load % 100);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(lists);

static void remove_folder(void *folder)
{
	debugfs_remove(folder);
}

int am8052_debugfs_add(struct am8052_core *core, struct dentry *parent)
{
	struct dentry *folder = debugfs_create_dir(pci_name(core->pdev), parent);

	debugfs_create_file("registers", 0400, folder, core, &registers_fops);
	debugfs_create_file("lists", 0400, folder, core, &lists_fops);
	return am8052_on_unbind(core, remove_folder, folder);
}
