// SPDX-License-Identifier: GPL-2.0
/*
 * A picture that fills the screen, and the blank screen.
 *
 * The dots lie in pixel memory, and the lists carry only addresses (5.3, the first design).
 * Each scan line of the picture has an entry in the attribute table, and a row of up to 32
 * scan lines that begins there. So a pan to any scan line is a change of the first row.
 *
 * A board without pixel memory gets bit-mapped rows (5.3, the second design): each scan line
 * is a row in DMA memory, and each code is eight dots.
 */
#include "internal.h"

#define STRIP_CELL_DOTS		16
#define BITMAP_CELL_DOTS	8

/* Only code 0 fetches an attribute. It is latched, so it holds for the rest of the row. */
#define FLAG_CODE_0		0xff00

/* The entries of AM8052_TABLE_PICTURE */
enum { ENTRY_BLACK, ENTRY_BITMAP, FIRST_LINE_ENTRY };

enum { PALETTE_COLOURS, PALETTE_BLACK_AND_WHITE };

#define WHITE			0xffffff

static_assert(AM8052_FB_MAX_WIDTH / STRIP_CELL_DOTS <= CRTC_ROW_CELLS);
static_assert(FIRST_LINE_ENTRY + AM8052_FB_MAX_LINES <= VRAM_ENTRIES);

/* The attribute cursor drives the twelfth pin. */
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

static void link_row(struct am8052_chip *chip, struct crtc_row *row, const struct crtc_row *next,
		     const struct crtc_format *format)
{
	am8052_point(chip, &row->next, next, POINTER_LNK);
	am8052_point(chip, &row->format, format, 0);
}

/* The manual advises a blank list in place of the VB bit (2.3). */
static void init_blank_list(struct am8052_chip *chip)
{
	struct am8052_blank_list *blank = &chip->dma->blank;

	blank->attr = attribute_for(ENTRY_BLACK);
	set_format(&blank->format, CRTC_ROW_LINES, true);
	link_row(chip, &blank->row, &blank->row, &blank->format);
	am8052_set_segment(chip, &blank->row.segment, NULL, &blank->attr, CRTC_ROW_CELLS, false);
	am8052_point(chip, &blank->main.first_row, &blank->row, 0);
	blank->main.cursor = cpu_to_le16(CURSOR_NOWHERE);
	blank->main.fill = cpu_to_le16(FILL_FAT);
}

void am8052_picture_init(struct am8052_chip *chip)
{
	struct am8052_picture_list *list = &chip->dma->picture;

	init_blank_list(chip);
	list->main.cursor = cpu_to_le16(CURSOR_NOWHERE);
	for (int i = 0; i < ARRAY_SIZE(list->formats); i++)
		set_format(&list->formats[i], i + 1, !chip->pixels);
	for (int x = 0; x < ARRAY_SIZE(list->codes); x++)
		list->codes[x] = x;
	for (int y = 0; y < ARRAY_SIZE(list->attrs); y++)
		list->attrs[y] = attribute_for(chip->pixels ? FIRST_LINE_ENTRY + y : ENTRY_BITMAP);
}

/* The rows form a ring, so a pan past the end wraps. The chip must not be reading them. */
static void link_rows(struct am8052_chip *chip, const struct am8052_picture *picture)
{
	struct am8052_picture_list *list = &chip->dma->picture;
	int cells = DIV_ROUND_UP(picture->width, chip->pixels ? STRIP_CELL_DOTS : BITMAP_CELL_DOTS);

	for (int y = 0; y < picture->lines; y++) {
		int height = chip->pixels ? min(picture->lines - y, CRTC_ROW_LINES) : 1;
		struct crtc_row *row = &list->rows[y];

		link_row(chip, row, &list->rows[(y + height) % picture->lines],
			 &list->formats[height - 1]);
		if (chip->pixels)
			am8052_set_segment(chip, &row->segment, list->codes, &list->attrs[y], cells,
					   false);
		else
			am8052_set_segment(chip, &row->segment,
					   chip->dma->bitmap + picture->offset + y * picture->pitch,
					   list->attrs, cells, false);
	}
}

static void write_strips(struct am8052_chip *chip, const struct am8052_picture *picture)
{
	struct am8052_strip strip = {
		.address = picture->offset,
		.pitch = picture->pitch,
		.depth = picture->depth,
		.cell_width = STRIP_CELL_DOTS,
		.palette = picture->depth == 1 ? PALETTE_BLACK_AND_WHITE : PALETTE_COLOURS,
	};

	for (int y = 0; chip->pixels && y < picture->lines; y++, strip.address += strip.pitch)
		am8052_write_strip(chip, AM8052_TABLE_PICTURE, FIRST_LINE_ENTRY + y, &strip);
}

/* Fills the picture's part of video RAM. */
void am8052_picture_load(struct am8052_display *d)
{
	static const u32 black_and_white[] = { 0, WHITE };

	am8052_write_entry(d->chip, AM8052_TABLE_PICTURE, ENTRY_BLACK, 0, 0, 0);
	am8052_write_entry(d->chip, AM8052_TABLE_PICTURE, ENTRY_BITMAP, WHITE, 0, 0);
	am8052_write_palette(d->chip, PALETTE_BLACK_AND_WHITE, black_and_white, 2);
	am8052_write_palette(d->chip, PALETTE_COLOURS, d->picture_colours, VRAM_PALETTE_COLOURS);
	write_strips(d->chip, &d->picture);
}

/* One word changes, and the chip reads it only in vertical blank. */
static void pan(struct am8052_chip *chip, int line)
{
	struct am8052_picture_list *list = &chip->dma->picture;

	am8052_point(chip, &list->main.first_row, &list->rows[line], 0);
}

/* Sets what AM8052_SHOWN_PICTURE shows, with scan line @first_line at the top. */
void am8052_display_set_picture(struct am8052_display *d, const struct am8052_timing *timing,
				const struct am8052_picture *picture, int first_line)
{
	guard(am8052)(d->chip);
	if (d->chip->gone)
		return;
	d->picture_timing = *timing;
	d->picture_timing.attribute_flag = d->chip->pixels ? FLAG_CODE_0 : 0;
	if (memcmp(&d->picture, picture, sizeof(*picture))) {
		if (am8052_shown(d->scene) == AM8052_SHOWN_PICTURE)
			am8052_start_afresh(d, true);
		d->picture = *picture;
		link_rows(d->chip, picture);
		write_strips(d->chip, picture);
	}
	pan(d->chip, first_line);
	if (!am8052_front_screen(d->scene))
		am8052_display_rebuild(d);
}

/* The chip has left the old scan lines once am8052_wait_frame() returns. */
void am8052_display_pan_picture(struct am8052_display *d, int first_line)
{
	guard(am8052)(d->chip);
	if (!d->chip->gone)
		pan(d->chip, first_line);
}

/* The VRAM_PALETTE_COLOURS colours of a picture of 8 bits a dot, as 0xRRGGBB */
void am8052_display_set_colours(struct am8052_display *d, const u32 *colours)
{
	guard(am8052)(d->chip);
	memcpy(d->picture_colours, colours, sizeof(d->picture_colours));
	am8052_write_palette(d->chip, PALETTE_COLOURS, colours, VRAM_PALETTE_COLOURS);
}
