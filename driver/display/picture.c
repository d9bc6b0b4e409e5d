// SPDX-License-Identifier: GPL-2.0
/* The pictures of /dev/fb0 and of DRM. core/picture.c has one list, which is relinked for each. */
#include "internal.h"

/* Only code 0 fetches an attribute. It is latched, so it holds for the rest of the row. */
#define FLAG_CODE_0		0xff00

static void relink(struct am8052_display *d)
{
	if (!am8052_front_screen(d->scene))
		am8052_start_afresh(d, true);
	am8052_picture_link(d->core, &d->linked->picture);
	am8052_picture_pan(d->core, d->linked->first_line);
}

/* Links the picture that is @shown, and returns its timing. A blank screen keeps the last one's. */
const struct am8052_timing *am8052_follow_picture(struct am8052_display *d, enum am8052_shown shown)
{
	struct am8052_source *source = &d->sources[shown == AM8052_SHOWN_DRM];

	if (shown != AM8052_SHOWN_BLANK && source != d->linked) {
		d->linked = source;
		relink(d);
	}
	return &d->linked->timing;
}

/* Sets what a source shows when it is in front, with scan line @first_line at the top. */
void am8052_display_set_picture(struct am8052_display *d, enum am8052_source_id id,
				const struct am8052_timing *timing,
				const struct am8052_picture *picture, int first_line)
{
	struct am8052_source *source = &d->sources[id];
	bool changed;

	guard(am8052)(d->core);
	changed = memcmp(&source->picture, picture, sizeof(*picture));
	*source = (struct am8052_source) { *picture, *timing, first_line };
	source->timing.attribute_flag = d->core->pixels ? FLAG_CODE_0 : 0;
	if (d->core->gone || source != d->linked)
		return;
	if (changed)
		relink(d);
	am8052_picture_pan(d->core, first_line);
	if (!am8052_front_screen(d->scene))
		am8052_display_rebuild(d);
}

/* The chip has left the old scan lines once am8052_wait_frame() returns. */
void am8052_display_pan_picture(struct am8052_display *d, enum am8052_source_id id, int first_line)
{
	guard(am8052)(d->core);
	d->sources[id].first_line = first_line;
	if (!d->core->gone && d->linked == &d->sources[id]) {
		am8052_picture_pan(d->core, first_line);
		d->last_pan = am8052_frames_so_far(d);
	}
}

void am8052_display_set_colours(struct am8052_display *d, const u32 *colours)
{
	guard(am8052)(d->core);
	memcpy(d->picture_colours, colours, sizeof(d->picture_colours));
	am8052_picture_write_colours(d->core, colours);
}
