// SPDX-License-Identifier: GPL-2.0
/* Flips: pointing the chip at a new list, and knowing when it has left the old one */
#include "internal.h"

/*
 * Whether the chip has taken the last flip, and so left the old lists. The frame
 * counter goes up at vertical blank, just before the chip reads its pointers.
 */
bool am8052_settled(const struct am8052_display *d)
{
	return d->frame != d->flip_frame;
}

/* Returns how many frames have passed since the last call. */
u32 am8052_count_frames(struct am8052_display *d)
{
	u32 frames = am8052_read_frames(d->chip) - d->frame;

	d->frame += frames;
	/* A reset of the board sets the counter back. */
	if (frames <= S32_MAX)
		d->counters.frames += frames;
	if (frames || !d->awake)
		d->frame_jiffies = jiffies;
	if (frames) {
		d->work = AM8052_WORK_A_FRAME;
		d->swept = false;
	}
	return frames;
}

/* The chip has just been pointed at a new list. */
void am8052_note_flip(struct am8052_display *d)
{
	am8052_count_frames(d);
	d->flip_frame = d->frame;
	d->counters.flips++;
}

void am8052_write_hard_pointer(struct am8052_display *d, u8 reg, const void *head)
{
	am8052_write_pointer(d->chip, reg, head);
	am8052_note_flip(d);
}

/* Makes a layer's spare list the live one. */
void am8052_flip(struct am8052_display *d, enum am8052_layer_id id)
{
	struct am8052_layer *layer = &d->layers[id];
	const void *old = am8052_list_head(am8052_layer_list(layer, true), id);
	const void *head = am8052_list_head(am8052_layer_list(layer, false), id);
	u8 reg = id == AM8052_BACKGROUND ? CRTC_TOP_HARD : CRTC_TOW_HARD;

	layer->live ^= 1;
	if (head || old)
		am8052_write_hard_pointer(d, reg, head);
}
