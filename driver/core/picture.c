// SPDX-License-Identifier: GPL-2.0
/*
 * The list of a picture that fills the screen.
 *
 * The dots lie in pixel memory, and the lists carry only addresses (5.3, the first design).
 * Each scan line of the picture has an entry in the attribute table, and a row of up to 32
 * scan lines that begins there. So a pan to any scan line is a change of the first row.
 *
 * All pictures share one list, which is linked anew when another is shown.
 */
#include "internal.h"

#define STRIP_CELL_DOTS		16
#define WHITE			0xffffff

/* Only code 0 fetches an attribute. It is latched, so it holds for the rest of the row. */
#define FLAG_CODE_0		0xff00

enum { PALETTE_COLOURS, PALETTE_BLACK_AND_WHITE };

/* The start of the DMA window */
struct lists {
	struct crtc_main_block main;
	struct crtc_format formats[CRTC_ROW_LINES];	/* one for each height */
	struct crtc_row rows[AM8052_FB_MAX_LINES];
	__le16 attrs[AM8052_FB_MAX_LINES];
	u8 codes[CRTC_ROW_CELLS];
};

static_assert(sizeof(struct lists) <= AM8052_CORE_DMA_BYTES);
static_assert(AM8052_FB_MAX_WIDTH / STRIP_CELL_DOTS <= CRTC_ROW_CELLS);
static_assert(AM8052_FB_MAX_LINES <= VRAM_ENTRIES);

/* An attribute has 11 pins for the entry's number. Its cursor bit drives a twelfth. */
static __le16 attribute_for(int entry)
{
	return cpu_to_le16(ATTR_LATCHED | (entry & ATTR_PINS) |
			   (entry & PIN_CURSOR ? ATTR_CURSOR : 0));
}

/* This cannot tear: only one word changes, and the chip reads that only in vertical blank. */
static void point_at_first_line(const struct am8052_picture *picture)
{
	struct lists *lists = picture->source.core->dma;

	am8052_point(picture->source.core, &lists->main.first_row,
		     &lists->rows[picture->first_line], 0);
}

/* The rows form a ring, so a pan past the end wraps. The chip must be stopped. */
static void link_picture(struct am8052_core *core, const struct am8052_picture *picture)
{
	const struct am8052_layout *layout = &picture->layout;
	struct lists *lists = core->dma;
	struct am8052_strip strip = {
		.address = layout->offset,
		.pitch = layout->pitch,
		.depth = layout->depth,
		.cell_width = STRIP_CELL_DOTS,
		.palette = layout->depth == 1 ? PALETTE_BLACK_AND_WHITE : PALETTE_COLOURS,
	};

	for (int y = 0; y < layout->lines; y++, strip.address += strip.pitch) {
		int height = min(layout->lines - y, CRTC_ROW_LINES);
		struct crtc_row *row = &lists->rows[y];

		am8052_point(core, &row->next, &lists->rows[(y + height) % layout->lines],
			     POINTER_LNK);
		am8052_point(core, &row->format, &lists->formats[height - 1], 0);
		am8052_set_segment(core, &row->segment, lists->codes, &lists->attrs[y],
				   DIV_ROUND_UP(layout->width, STRIP_CELL_DOTS), false);
		am8052_write_strip(core, AM8052_TABLE_PICTURE, y, &strip);
	}
	point_at_first_line(picture);

	am8052_write_palette(core, PALETTE_BLACK_AND_WHITE, 0, (const u32 []) { 0, WHITE }, 2);
	am8052_write_palette(core, PALETTE_COLOURS, 0, picture->colours, VRAM_PALETTE_COLOURS);
}

static enum am8052_need serve(struct am8052_source *source, u16 status, u32 frames, bool flip)
{
	struct am8052_picture *picture = container_of(source, struct am8052_picture, source);
	struct am8052_core *core = source->core;
	struct lists *lists = core->dma;

	if (core->linked != source) {
		am8052_chip_stop(core);
		link_picture(core, picture);
		core->linked = source;
	}
	am8052_set_raster(core, &picture->timing);
	if (!core->unlisted)
		return AM8052_NEED_NOTHING;

	if (am8052_may_flip(core, flip)) {
		am8052_chip_prepare(core, ATTR_REDEFINABLE);
		am8052_write_pointer(core, CRTC_TOW_HARD, NULL);
		am8052_write_pointer(core, CRTC_TOP_HARD, &lists->main);
		am8052_note_flip(core, "picture");
		am8052_chip_run(core);
	}
	return AM8052_NEED_FRAMES;
}

/* Black keeps the raster that the chip has, so the host's window keeps its size. */
static void black_shown(struct am8052_source *source)
{
	struct am8052_core *core = source->core;

	core->black.timing = core->timing;
	core->black.timing.attribute_flag = FLAG_CODE_0;
}

static const struct am8052_source_ops picture_ops = { .serve = serve };
static const struct am8052_source_ops black_ops = { .shown = black_shown, .serve = serve };

void am8052_pictures_init(struct am8052_core *core)
{
	u16 row_attributes = FIELD_PREP(ROW_TABLE, AM8052_TABLE_PICTURE);
	struct lists *lists = core->dma;

	lists->main.cursor = cpu_to_le16(CURSOR_NOWHERE);
	for (int last = 0; last < ARRAY_SIZE(lists->formats); last++)
		lists->formats[last] = (struct crtc_format) {
			.normal = cpu_to_le16(FIELD_PREP(FORMAT_TOP, last) |
					      FIELD_PREP(FORMAT_END, last)),
			.subscript = cpu_to_le16(FIELD_PREP(FORMAT_TOP, row_attributes)),
		};
	for (int x = 0; x < ARRAY_SIZE(lists->codes); x++)
		lists->codes[x] = x;
	for (int y = 0; y < ARRAY_SIZE(lists->attrs); y++)
		lists->attrs[y] = attribute_for(y);

	/* Dots past the end of pixel memory are black. The manual advises against VB (2.3). */
	core->black.source = (struct am8052_source) { "blank", &black_ops, .core = core };
	core->black.layout = (struct am8052_layout) {
		.offset = PIXELS_SIZE, .width = CRTC_ROW_CELLS * STRIP_CELL_DOTS,
		.lines = CRTC_ROW_LINES, .depth = 32,
	};
	/* A VGA's, in case black comes before any other source has set a raster */
	core->timing = (struct am8052_timing) { 25175, 8, 80, 2, 12, 6, 400, 12, 2, 35 };
}

void am8052_picture_add(struct am8052_picture *picture, struct am8052_core *core)
{
	guard(am8052)(core);
	picture->source.ops = &picture_ops;
	am8052_source_add(&picture->source, core);
}
EXPORT_SYMBOL_GPL(am8052_picture_add);

/* Scan line @first_line of @layout is to be at the top. */
void am8052_picture_set_mode(struct am8052_picture *picture, const struct am8052_timing *timing,
			     const struct am8052_layout *layout, int first_line)
{
	struct am8052_core *core = picture->source.core;

	guard(am8052)(core);
	if (core->linked == &picture->source && memcmp(&picture->layout, layout, sizeof(*layout)))
		core->linked = NULL;
	picture->layout = *layout;
	picture->timing = *timing;
	picture->timing.attribute_flag = FLAG_CODE_0;
	picture->first_line = first_line;
	if (core->linked == &picture->source)
		point_at_first_line(picture);
	if (core->shown == &picture->source)
		am8052_serve_now(core, false);
}
EXPORT_SYMBOL_GPL(am8052_picture_set_mode);

/* The chip has left the old scan lines when the count of frames next goes up. */
void am8052_picture_pan(struct am8052_picture *picture, int first_line)
{
	struct am8052_core *core = picture->source.core;

	guard(am8052)(core);
	picture->first_line = first_line;
	if (core->linked == &picture->source) {
		point_at_first_line(picture);
		am8052_note_pan(core);
	}
}
EXPORT_SYMBOL_GPL(am8052_picture_pan);

/* Whether the chip may yet read the scan lines that it showed before the last pan */
bool am8052_picture_is_panning(const struct am8052_picture *picture)
{
	struct am8052_core *core = picture->source.core;

	guard(am8052)(core);
	return core->shown == &picture->source && am8052_working(core) &&
	       am8052_frames_so_far(core) == core->last_pan;
}
EXPORT_SYMBOL_GPL(am8052_picture_is_panning);

/* While a pan is @promised, the screen does not come to rest without it. */
void am8052_picture_promise_pan(struct am8052_picture *picture, bool promised)
{
	guard(am8052)(picture->source.core);
	picture->source.core->pan_promised = promised;
}
EXPORT_SYMBOL_GPL(am8052_picture_promise_pan);

void am8052_picture_set_colour(struct am8052_picture *picture, u8 index, u32 rgb)
{
	struct am8052_core *core = picture->source.core;

	guard(am8052)(core);
	picture->colours[index] = rgb;
	if (core->linked == &picture->source)
		am8052_write_palette(core, PALETTE_COLOURS, index, &rgb, 1);
}
