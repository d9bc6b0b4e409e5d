/* SPDX-License-Identifier: GPL-2.0 */
/* What is in front. Only front.c writes these structures, under the board's lock. */
#ifndef AM8052_FRONT_H
#define AM8052_FRONT_H

#include <linux/uidgid.h>

struct am8052_scene;
struct am8052_screen;
struct pid;
struct work_struct;

enum am8052_shown {
	AM8052_SHOWN_TERMINAL,
	AM8052_SHOWN_VT,
	AM8052_SHOWN_PICTURE,		/* that of /dev/fb0 */
	AM8052_SHOWN_DRM,
	AM8052_SHOWN_BLANK,
};

enum am8052_vt_owner {
	AM8052_VT_LINUX,		/* an ordinary virtual terminal (VT) */
	AM8052_VT_OWN,			/* the seat of this board's terminal */
	AM8052_VT_OTHER_BOARD,
};

/* The VT that Linux has in the foreground */
struct am8052_foreground {
	int number;			/* from 0; -1 until it is known */
	enum am8052_vt_owner owner;
	bool graphics;
	bool blanked;
	const struct pid *session;	/* whose controlling terminal it is; only compared */
};

/*
 * A program that draws. sudo and the like run a command in a session of its own, so the
 * jobs of its parents count too, one for each session. The pointers are only compared.
 */
struct am8052_painter {
	kuid_t uid;
	struct {
		const struct pid *session, *group;
	} jobs[4];
};

/* What is shown in place of the foreground */
enum am8052_cover {
	AM8052_COVER_NONE,
	AM8052_COVER_PICTURE,		/* until the next key */
	AM8052_COVER_PROGRAM,		/* the same, but keys for its painter leave it there */
	AM8052_COVER_BLACK,		/* "show fb" was asked for another user's picture */
	AM8052_COVER_CRASH_TERMINAL,
	AM8052_COVER_CRASH_VT,
};

enum am8052_drm_news {
	AM8052_DRM_OFF,			/* the CRTC has no mode */
	AM8052_DRM_DARK,		/* it has one, but is not active */
	AM8052_DRM_LIT,

	AM8052_DRM_CLAIMED,		/* a new master has put its picture there */
	AM8052_DRM_LET_GO,		/* that program is master no more */
	AM8052_DRM_RELEASED,		/* it has closed the device */
};

struct am8052_front {
	bool has_vts;			/* this board shows Linux's ordinary VTs */
	struct am8052_foreground vt;
	unsigned int switches;		/* counts VT switches */
	enum am8052_cover cover;
	bool cover_is_lit;		/* it came after Linux's blanking, so it still shows */
	bool fb_blanked;
	struct work_struct *watcher;	/* see am8052_front_watch() */

	struct am8052_painter painter;	/* the last one */
	int picture_vt;			/* the VT in graphics mode that it drew for, or -1 */
	bool picture_open;		/* some program has the framebuffer open */
	bool picture_waits;		/* "show fb" goes to the picture, and not to a VT */

	enum am8052_drm_news drm_crtc;	/* OFF, DARK or LIT */
	int drm_vt;			/* the VT that DRM's picture belongs to, or -1 */
	bool drm_let_go;		/* its master has let go; a key or a switch hides it */
};

/* These need no lock. The first fills in @painter from the current task. */
void am8052_painter_init(struct am8052_painter *painter);
bool am8052_painter_is_in(const struct am8052_painter *painter, const struct pid *session);
bool am8052_painter_equal(const struct am8052_painter *a, const struct am8052_painter *b);

void am8052_front_init(struct am8052_scene *scene);
enum am8052_shown am8052_shown(const struct am8052_scene *scene);
struct am8052_screen *am8052_front_screen(struct am8052_scene *scene);
unsigned int am8052_front_page(const struct am8052_scene *scene);
bool am8052_picture_is_others(const struct am8052_scene *scene);

void am8052_front_watch(struct am8052_scene *scene, struct work_struct *watcher);
void am8052_front_take_vts(struct am8052_scene *scene, bool taken);
void am8052_front_follow(struct am8052_scene *scene, const struct am8052_foreground *vt);
void am8052_front_draw(struct am8052_scene *scene, const struct am8052_painter *painter,
		       bool raise);
void am8052_front_show_picture(struct am8052_scene *scene, bool privileged);
void am8052_front_picture_open(struct am8052_scene *scene, bool open);
void am8052_front_picture_wiped(struct am8052_scene *scene);
void am8052_front_key(struct am8052_scene *scene, bool graphics, const struct pid *group);
void am8052_front_uncover(struct am8052_scene *scene);
void am8052_front_end_session(struct am8052_scene *scene, int vt);
void am8052_front_drm(struct am8052_scene *scene, enum am8052_drm_news news, int vt);
void am8052_front_blank_fb(struct am8052_scene *scene, bool blanked);
void am8052_front_crash(struct am8052_screen *screen);

#endif
