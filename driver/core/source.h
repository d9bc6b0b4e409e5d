/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: Sources
 *
 * A source is something that can fill the screen. Its own part offers it for a virtual
 * terminal (VT), and withdraws it. The board shows the newest source of the foreground VT,
 * or else that VT's ground: its text. A crash report comes before all.
 *
 * While another display has the foreground VT, the board stays with the VT that it had,
 * unless the foreground one has a source on this board.
 *
 * VTs count from 0 here. Callers hold the board's lock, unless a comment says otherwise.
 */
#ifndef AM8052_SOURCE_H
#define AM8052_SOURCE_H

#include <linux/list.h>
#include <linux/uidgid.h>

#include "core.h"

/* Other parts may read the fields under this, but the compiler lets only the core write them. */
#ifndef AM8052_CORE_WRITES
#define AM8052_CORE_WRITES	const
#endif

enum am8052_vt_kind {
	AM8052_VT_ELSEWHERE,		/* another display shows it */
	AM8052_VT_ORDINARY,		/* one of Linux's own, which this board shows */
	AM8052_VT_OWN,			/* the seat of this board's terminal */
};

/* The VT that has the keys */
struct am8052_foreground {
	int vt;
	enum am8052_vt_kind kind;
	bool graphics;			/* it is in KD_GRAPHICS */
	bool blanked;			/* console blanking darkens this board */
	struct am8052_source *ground;
};

/* Whom a source belongs to. It holds a reference to each pid. */
struct am8052_owner {
	int vt;
	kuid_t uid;			/* INVALID_UID for nobody */
	struct pid *session;
	struct pid *job;		/* the process group that is using it, or NULL */
};

/* What the core tells every source, shown or not */
struct am8052_news {
	enum {
		AM8052_NEWS_FOREGROUND,	/* the foreground has changed, and @was like this */
		AM8052_NEWS_KEY,	/* a key goes to a VT that this board shows */
		AM8052_NEWS_LOGOUT,	/* the session @ended has lost @vt, and @next has it */
		AM8052_NEWS_RESET,	/* the board may have lost its video RAM */
		AM8052_NEWS_DISPLAY,	/* am8052_display_size() has changed */
	} kind;
	const struct am8052_foreground *was;
	const struct pid *reader;	/* the process group that will read the key, or NULL */
	int vt;
	const struct pid *ended, *next;	/* either may be NULL */
};

/* What a source needs of the chip after it has been served */
enum am8052_need {
	AM8052_NEED_NOTHING,
	AM8052_NEED_FRAMES,		/* the vertical interrupt */
	AM8052_NEED_SCROLL,		/* that, and every scroll interrupt */
};

/**
 * struct am8052_source_ops - how a source drives the chip
 * @shown: It has the chip, whose lists are still another's. Optional.
 * @hidden: It loses the chip, and must end any smooth scroll. Optional. When the board fails or
 *	comes back, the source is hidden and then shown again.
 * @serve: An interrupt, or a stand-in for one, on a board that works. @status is Mode Register 2,
 *	and @frames have passed since the last call. @flip is for am8052_may_flip().
 */
struct am8052_source_ops {
	void (*shown)(struct am8052_source *source);
	void (*hidden)(struct am8052_source *source);
	enum am8052_need (*serve)(struct am8052_source *source, u16 status, u32 frames, bool flip);
};

struct am8052_source {
	/* Its part sets these before it adds the source. One that is always dark needs no @ops. */
	const char *name;
	const struct am8052_source_ops *ops;
	void (*notice)(struct am8052_source *source, const struct am8052_news *news);

	AM8052_CORE_WRITES struct {
		struct am8052_core *core;
		struct list_head node;
		struct am8052_owner owner;
		bool offered;
		bool dark;		/* the board shows black in its place */
	};
};

/* source.c. Once a source has been removed, calls for it do no harm. */
void am8052_source_add(struct am8052_source *source, struct am8052_core *core);
void am8052_source_remove(struct am8052_source *source);
void am8052_source_offer(struct am8052_source *source, int vt);
void am8052_source_withdraw(struct am8052_source *source);
void am8052_source_darken(struct am8052_source *source, bool dark);
void am8052_source_report_crash(struct am8052_source *source);
bool am8052_crash_is_shown(const struct am8052_core *core);

bool am8052_owner_set_to_caller(struct am8052_owner *owner);
void am8052_owner_clear(struct am8052_owner *owner);
bool am8052_source_own(struct am8052_source *source, int vt);
void am8052_source_offer_as(struct am8052_source *source, struct am8052_owner *owner, int vt);
void am8052_source_disown(struct am8052_source *source);
void am8052_source_end_job(struct am8052_source *source);
bool am8052_logout_covers(const struct am8052_news *logout, const struct am8052_source *source);

const struct am8052_foreground *am8052_foreground(const struct am8052_core *core);
struct am8052_source *am8052_newest_source(const struct am8052_core *core, int vt);
struct am8052_source *am8052_chosen_source(const struct am8052_core *core);

/* The part that watches the VTs calls these. */
void am8052_tell_foreground(struct am8052_core *core, const struct am8052_foreground *foreground);
bool am8052_tell_key(struct am8052_core *core, const struct pid *reader);
void am8052_tell_logout(struct am8052_core *core, int vt, const struct pid *ended,
			const struct pid *next);

/* Where a picture's dots are in pixel memory */
struct am8052_layout {
	u32 offset, pitch;		/* in bytes */
	int width;			/* in dots */
	int lines;			/* scan lines in memory; at most AM8052_FB_MAX_LINES */
	int depth;			/* 1, 8, 16 or 32 */
};

/* A source of dots, whose lists the core makes. It needs a mode before it is offered. */
struct am8052_picture {
	struct am8052_source source;

	AM8052_CORE_WRITES struct {
		struct am8052_layout layout;
		struct am8052_timing timing;
		int first_line;
		u32 colours[VRAM_PALETTE_COLOURS];	/* for 8 bits a dot, as 0xRRGGBB */
	};
};

/* picture.c. These take the lock. */
void am8052_picture_add(struct am8052_picture *picture, struct am8052_core *core);
void am8052_picture_set_mode(struct am8052_picture *picture, const struct am8052_timing *timing,
			     const struct am8052_layout *layout, int first_line);
void am8052_picture_pan(struct am8052_picture *picture, int first_line);
bool am8052_picture_is_panning(const struct am8052_picture *picture);
void am8052_picture_promise_pan(struct am8052_picture *picture, bool promised);
void am8052_picture_set_colour(struct am8052_picture *picture, u8 index, u32 rgb);

#endif
