// SPDX-License-Identifier: GPL-2.0
/*
 * The lists of a picture that fills the screen, and of the blank screen.
 *
 * The dots lie in pixel memory, and the lists carry only addresses (5.3, the first design).
 * Each scan line of the picture has an entry in the attribute table, and a row of up to 32
 * scan lines that begins there. So a pan to any scan line is a change of the first row.
 *
 * A board without pixel memory gets bit-mapped rows (5.3, the second design): each scan line
 * is a row in DMA memory, and each code is eight dots.
 */
#include "core.h"

#define STRIP_CELL_DOTS		16
#define BITMAP_CELL_DOTS	8

/* The entries of AM8052_TABLE_PICTURE */
enum { ENTRY_BLACK, ENTRY_BITMAP, FIRST_LINE_ENTRY };

enum { PALETTE_COLOURS, PALETTE_BLACK_AND_WHITE };

#define WHITE			0xffffff

static_assert(AM8052_FB_MAX_WIDTH / STRIP_CELL_DOTS <= CRTC_ROW_CELLS);
static_assert(FIRST_LINE_ENTRY + AM8052_FB_MAX_LINES <= VRAM_ENTRIES);

/* An attribute has 11 pins for the entry's number. Its cursor bit drives a twelfth. */
static __le16 attribute_for(int entry)
{
	return cpu_to_le16(ATTR_LATCHED | (entry & ATTR_PINS) |
			   (entry & PIN_CURSOR ? ATTR_CURSOR : 0));
}

static void set_format(struct crtc_format *format, int height, bool bitmap)
{
	u16 row = FIELD_PREP(ROW_TABLE, AM8052_TABLE_PICTURE) | (bitmap ? ROW_BITMAP : 0);

	format->normal = cpu_to_le16(FIELD_PREP(FORMAT_TOP, height - 1) |
				     FIELD_PREP(FORMAT_END, height - 1));
	format->subscript = cpu_to_le16(FIELD_PREP(FORMAT_TOP, row));
}

static void link_row(struct am8052_core *core, struct crtc_row *row, const struct crtc_row *next,
		     const struct crtc_format *format)
{
	am8052_point(core, &row->next, next, POINTER_LNK);
	am8052_point(core, &row->format, format, 0);
}

/* The manual advises a blank list in place of the VB bit (2.3). */
static void init_blank_list(struct am8052_core *core)
{
	struct am8052_blank_list *blank = &core->dma->blank;

	blank->attr = attribute_for(ENTRY_BLACK);
	set_format(&blank->format, CRTC_ROW_LINES, true);
	link_row(core, &blank->row, &blank->row, &blank->format);
	am8052_set_segment(core, &blank->row.segment, NULL, &blank->attr, CRTC_ROW_CELLS, false);
	am8052_point(core, &blank->main.first_row, &blank->row, 0);
	blank->main.cursor = cpu_to_le16(CURSOR_NOWHERE);
	blank->main.fill = cpu_to_le16(FILL_FAT);
}

void am8052_picture_init(struct am8052_core *core)
{
	struct am8052_picture_list *list = &core->dma->picture;

	init_blank_list(core);
	list->main.cursor = cpu_to_le16(CURSOR_NOWHERE);
	for (int i = 0; i < ARRAY_SIZE(list->formats); i++)
		set_format(&list->formats[i], i + 1, !core->pixels);
	for (int x = 0; x < ARRAY_SIZE(list->codes); x++)
		list->codes[x] = x;
	for (int y = 0; y < ARRAY_SIZE(list->attrs); y++)
		list->attrs[y] = attribute_for(core->pixels ? FIRST_LINE_ENTRY + y : ENTRY_BITMAP);
}

/* The rows form a ring, so a pan past the end wraps. */
static void link_rows(struct am8052_core *core, const struct am8052_picture *picture)
{
	struct am8052_picture_list *list = &core->dma->picture;
	int cells = DIV_ROUND_UP(picture->width, core->pixels ? STRIP_CELL_DOTS : BITMAP_CELL_DOTS);

	for (int y = 0; y < picture->lines; y++) {
		int height = core->pixels ? min(picture->lines - y, CRTC_ROW_LINES) : 1;
		struct crtc_row *row = &list->rows[y];

		link_row(core, row, &list->rows[(y + height) % picture->lines],
			 &list->formats[height - 1]);
		if (core->pixels)
			am8052_set_segment(core, &row->segment, list->codes, &list->attrs[y], cells,
					   false);
		else
			am8052_set_segment(core, &row->segment,
					   core->dma->bitmap + picture->offset + y * picture->pitch,
					   list->attrs, cells, false);
	}
}

static void write_strips(struct am8052_core *core, const struct am8052_picture *picture)
{
	struct am8052_strip strip = {
		.address = picture->offset,
		.pitch = picture->pitch,
		.depth = picture->depth,
		.cell_width = STRIP_CELL_DOTS,
		.palette = picture->depth == 1 ? PALETTE_BLACK_AND_WHITE : PALETTE_COLOURS,
	};

	for (int y = 0; core->pixels && y < picture->lines; y++, strip.address += strip.pitch)
		am8052_write_strip(core, AM8052_TABLE_PICTURE, FIRST_LINE_ENTRY + y, &strip);
}

/* The chip must not be reading the picture's list. */
void am8052_picture_link(struct am8052_core *core, const struct am8052_picture *picture)
{
	link_rows(core, picture);
	write_strips(core, picture);
}

/* This cannot tear: only one word changes, and the chip reads that only in vertical blank. */
void am8052_picture_pan(struct am8052_core *core, int first_line)
{
	struct am8052_picture_list *list = &core->dma->picture;

	am8052_point(core, &list->main.first_row, &list->rows[first_line], 0);
}

/* The VRAM_PALETTE_COLOURS colours of a picture of 8 bits a dot, as 0xRRGGBB */
void am8052_picture_write_colours(struct am8052_core *core, const u32 *colours)
{
	am8052_write_palette(core, PALETTE_COLOURS, colours, VRAM_PALETTE_COLOURS);
}

/* Fills the picture's part of video RAM, except the palette for 8 bits a dot. */
void am8052_picture_load(struct am8052_core *core, const struct am8052_picture *picture)
{
	static const u32 black_and_white[] = { 0, WHITE };

	am8052_write_entry(core, AM8052_TABLE_PICTURE, ENTRY_BLACK, 0, 0, 0);
	am8052_write_entry(core, AM8052_TABLE_PICTURE, ENTRY_BITMAP, WHITE, 0, 0);
	am8052_write_palette(core, PALETTE_BLACK_AND_WHITE, black_and_white, 2);
	write_strips(core, picture);
}
