// SPDX-License-Identifier: GPL-2.0
/*
 * Pictures as bit-mapped rows (5.3): each scan line is a row, and each code is
 * eight dots. Its attribute gives the two colours that those dots can have.
 *
 * There are two lists, which are kept alike. One shows the framebuffer's own
 * memory at 1 bpp. The other shows what a deeper picture has been reduced to.
 */
#include "internal.h"

#define SLICE_DOTS	8

/* A colour has two bits a channel, so the twelve pins can select any pair of colours. */
#define LEVEL_STEP	85
#define COLOUR_BITS	6
#define COLOUR_WHITE	0x3f

/* How far the checkerboard sways a dot's choice between the two colours */
#define CHECKER_BIAS	12

static u32 colour_rgb(int colour)
{
	return ((colour >> 4) << 16 | (colour >> 2 & 3) << 8 | (colour & 3)) * LEVEL_STEP;
}

/* The attribute cursor drives the twelfth pin. */
static __le16 pair_attribute(int lit, int unlit)
{
	u16 pins = lit | unlit << COLOUR_BITS;

	return cpu_to_le16(ATTR_LATCHED | (pins & ATTR_PINS) |
			   (pins & PIN_CURSOR ? ATTR_CURSOR : 0));
}

void am8052_picture_load(struct am8052_chip *chip)
{
	for (int pins = 0; pins < VRAM_ENTRIES; pins++)
		am8052_write_entry(chip, AM8052_TABLE_PICTURE, pins,
				   colour_rgb(pins & COLOUR_WHITE),
				   colour_rgb(pins >> COLOUR_BITS), 0);
}

struct am8052_picture_list *am8052_picture_list(struct am8052_chip *chip, bool mono)
{
	return mono ? &chip->mono->list : &chip->dma->picture_list;
}

static void init_list(struct am8052_picture_list *list)
{
	u16 row = ROW_BITMAP | FIELD_PREP(ROW_TABLE, AM8052_TABLE_PICTURE);

	list->format.subscript = cpu_to_le16(FIELD_PREP(FORMAT_TOP, row));
	list->main.cursor = cpu_to_le16(CURSOR_NOWHERE);
}

void am8052_picture_init(struct am8052_chip *chip)
{
	struct am8052_mono *mono = chip->mono;
	struct am8052_dma *dma = chip->dma;

	init_list(&dma->picture_list);
	init_list(&mono->list);
	for (int i = 0; i < ARRAY_SIZE(mono->attrs); i++)
		mono->attrs[i] = pair_attribute(COLOUR_WHITE, 0);
	am8052_mono_written(chip, mono, offsetof(struct am8052_mono, pixels));

	/* The manual advises a blank list in place of the VB bit (2.3). */
	dma->blank_attr = pair_attribute(0, 0);
	am8052_point(chip, &dma->blank_row.next, &dma->blank_row, POINTER_LNK);
	am8052_set_segment(chip, &dma->blank_row.segment, NULL, &dma->blank_attr, CRTC_ROW_CELLS,
			   false);
	am8052_point(chip, &dma->blank_row.format, &dma->picture_list.format, 0);
	am8052_point(chip, &dma->blank_main.first_row, &dma->blank_row, 0);
	dma->blank_main.cursor = cpu_to_le16(CURSOR_NOWHERE);
	dma->blank_main.fill = cpu_to_le16(FILL_FAT);
}

static void link_row(struct am8052_chip *chip, struct am8052_picture_list *list, int y, int next,
		     const u8 *codes, const __le16 *attrs, int cells)
{
	struct crtc_row *row = &list->rows[y];

	am8052_point(chip, &row->next, &list->rows[next], POINTER_LNK);
	am8052_set_segment(chip, &row->segment, codes, attrs, cells, false);
	am8052_point(chip, &row->format, &list->format, 0);
}

/* The rows form a ring, so a pan past the end wraps. The chip must not be reading them. */
void am8052_picture_link(struct am8052_chip *chip, int width, int lines)
{
	struct am8052_mono *mono = chip->mono;
	struct am8052_dma *dma = chip->dma;
	int cells = width / SLICE_DOTS;

	for (int y = 0; y < lines; y++) {
		int next = (y + 1) % lines, at = y * cells;

		link_row(chip, &dma->picture_list, y, next, &dma->picture[at],
			 &dma->picture_attrs[at], cells);
		link_row(chip, &mono->list, y, next, &mono->pixels[at], mono->attrs, cells);
	}
	am8052_mono_written(chip, &mono->list, sizeof(mono->list));
}

/* One word changes, and the chip reads it only in vertical blank. */
void am8052_picture_pan(struct am8052_chip *chip, int line)
{
	struct am8052_picture_list *reduced = &chip->dma->picture_list, *mono = &chip->mono->list;

	am8052_point(chip, &reduced->main.first_row, &reduced->rows[line], 0);
	am8052_point(chip, &mono->main.first_row, &mono->rows[line], 0);
	am8052_mono_written(chip, &mono->main, sizeof(mono->main));
}

/* Makes the reduced picture black. */
void am8052_picture_clear(struct am8052_chip *chip)
{
	memset16((__force u16 *)chip->dma->picture_attrs, (__force u16)pair_attribute(0, 0),
		 AM8052_FB_MAX_CELLS);
}

static int channel(u32 rgb, int c)
{
	return rgb >> 8 * c & 0xff;
}

static int spread(const int *value)
{
	int low = value[0], high = value[0];

	for (int i = 1; i < SLICE_DOTS; i++) {
		low = min(low, value[i]);
		high = max(high, value[i]);
	}
	return high - low;
}

/* Gives each dot a value to split by: its brightness, unless one channel varies far more. */
static void find_key(const u32 *rgb, int *key)
{
	int best, value[SLICE_DOTS];

	for (int i = 0; i < SLICE_DOTS; i++)
		key[i] = (2 * channel(rgb[i], 2) + 5 * channel(rgb[i], 1) + channel(rgb[i], 0)) / 8;
	best = 2 * spread(key);

	for (int c = 0; c < 3; c++) {
		for (int i = 0; i < SLICE_DOTS; i++)
			value[i] = channel(rgb[i], c);
		if (spread(value) > best) {
			best = spread(value);
			memcpy(key, value, sizeof(value));
		}
	}
}

/*
 * Chooses which of eight dots get the lit colour: those above the middle of their
 * range. A bias turns a slice of even colour into a checkerboard, for dithering.
 */
static u8 split_slice(const u32 *rgb, int line)
{
	int key[SLICE_DOTS], low = INT_MAX, high = INT_MIN;
	u8 dots = 0;

	find_key(rgb, key);
	for (int i = 0; i < SLICE_DOTS; i++) {
		key[i] += (i + line) & 1 ? CHECKER_BIAS : -CHECKER_BIAS;
		low = min(low, key[i]);
		high = max(high, key[i]);
	}
	for (int i = 0; i < SLICE_DOTS; i++)
		dots |= (2 * key[i] > low + high) << i;
	return dots;
}

/* The mean of some dots. A @threshold below LEVEL_STEP leaves exact colours exact. */
static int mean_colour(const u32 *rgb, u8 dots, int threshold)
{
	int count = hweight8(dots), colour = 0;

	for (int c = 0; c < 3 && count; c++) {
		int sum = 0;

		for (int i = 0; i < SLICE_DOTS; i++)
			sum += dots & BIT(i) ? channel(rgb[i], c) : 0;
		colour |= (sum / count + threshold) / LEVEL_STEP << 2 * c;
	}
	return colour;
}

/* Five bits cannot hold the board's two middle levels. The nearest values stand for them. */
static u32 from_five_bits(u32 value)
{
	return value == 10 ? LEVEL_STEP : value == 21 ? 2 * LEVEL_STEP : value * 255 / 31;
}

static u32 pixel_rgb(const void *pixels, int n, int depth, const u32 *palette)
{
	u16 rgb565;

	switch (depth) {
	case 8:
		return palette[((const u8 *)pixels)[n]];
	case 16:
		rgb565 = ((const u16 *)pixels)[n];
		return from_five_bits(rgb565 >> 11) << 16 | (rgb565 >> 5 & 63) * 255 / 63 << 8 |
		       from_five_bits(rgb565 & 31);
	default:
		return ((const u32 *)pixels)[n];
	}
}

/*
 * Shows a line of @width pixels, which at a @depth of 8 are looked up in
 * @palette. The dither is ordered, so a line depends on no other.
 */
void am8052_picture_reduce(struct am8052_chip *chip, int line, int width, int depth,
			   const void *pixels, const u32 *palette)
{
	static const u8 order[2][4] = { { 0, 4, 2, 6 }, { 5, 1, 7, 3 } };
	int cells = width / SLICE_DOTS;

	for (int x = 0; x < cells; x++) {
		/* The unlit dots take the lower half of the thresholds. */
		int threshold = (2 * order[x & 1][line & 3] + 1) * LEVEL_STEP / 32;
		u32 rgb[SLICE_DOTS];
		u8 dots;

		for (int i = 0; i < SLICE_DOTS; i++)
			rgb[i] = pixel_rgb(pixels, x * SLICE_DOTS + i, depth, palette);
		dots = split_slice(rgb, line);

		chip->dma->picture[line * cells + x] = dots;
		chip->dma->picture_attrs[line * cells + x] =
			pair_attribute(mean_colour(rgb, dots, threshold + LEVEL_STEP / 2),
				       mean_colour(rgb, ~dots, threshold));
	}
}
