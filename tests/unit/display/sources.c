// SPDX-License-Identifier: GPL-2.0
/*
 * Which source shows, and what a logout clears: the core with the rules of fb0 and of DRM. The
 * tests play the users, and Linux's VTs. DISPLAY_SEEDS and SEED are as in property.c.
 */
#include "machine.h"
#include "drm/claim.h"
#include "fb/internal.h"

#define ELSEWHERE	(SEAT + 1)	/* another board's seat */
#define USERS		3		/* root is 0 */
#define STEPS		300

static const int vts[] = { 0, 1, SEAT, ELSEWHERE };

struct program {
	struct task_struct task;
	bool has_fb0, mapping_used;
};

struct vt {
	bool graphics;
	struct task_struct shell;
	struct pid *reader;		/* the job in the foreground there */
	int painters;			/* a bit for each user whose picture may show there */
};

static struct world {
	struct am8052_fb fb;
	struct am8052_claim drm;
	struct vt vt[ELSEWHERE + 1];
	bool blanked, crashed;
	int dots;			/* a bit for each user who has some in fb0's memory */
	struct program *painter;	/* the last */
	int drm_vt;			/* where DRM's master took the display, or -1 */
	struct program programs[6];
	struct pid pids[STEPS + 2 * ARRAY_SIZE(vts)];
	int pid_count;
} w;

/* What fb/memory.c would do */
void am8052_fb_unmap(struct am8052_fb *fb)
{
}

void am8052_fb_clear(struct am8052_fb *fb)
{
	w.dots = 0;
}

static void unmap_work(struct work_struct *work)
{
}

static void logout_work(struct work_struct *work)
{
	am8052_fb_clear_abandoned(&w.fb);
}

static struct am8052_source *text_of(int vt)
{
	return am8052_screen_source(vt < SEAT ? &m.scene.vt : the_screen);
}

/* What seat/foreground.c would do */
static void follow(void)
{
	guard(am8052)(&m.core);
	am8052_tell_foreground(&m.core, &(struct am8052_foreground) {
		.vt = fg_console,
		.kind = fg_console < SEAT ? AM8052_VT_ORDINARY :
			fg_console == SEAT ? AM8052_VT_OWN : AM8052_VT_ELSEWHERE,
		.graphics = w.vt[fg_console].graphics,
		.blanked = w.blanked && !w.vt[fg_console].graphics,
		.ground = text_of(fg_console),
	});
}

static void switch_to(int vt)
{
	w.crashed &= vt == fg_console;
	w.blanked = false;
	fg_console = vt;
	follow();
}

static void set_graphics(int vt, bool on)
{
	w.vt[vt].graphics = on;
	follow();
}

static void press_key(void)
{
	w.crashed &= fg_console == ELSEWHERE;
	scoped_guard(am8052, &m.core)
		am8052_tell_key(&m.core, w.vt[fg_console].reader);
	w.blanked = false;
	follow();
}

/* The last session's programs live on, with no controlling terminal. */
static void log_in(int vt, int user)
{
	struct pid *ended = w.vt[vt].shell.session, *next = &w.pids[w.pid_count++];

	scoped_guard(am8052, &m.core)
		am8052_tell_logout(&m.core, vt, ended, NULL);
	for (int i = 0; i < ARRAY_SIZE(w.programs); i++)
		if (w.programs[i].task.session == ended)
			w.programs[i].task.vt = AM8052_ON_NO_CONSOLE;
	if (w.drm_vt == vt)
		w.drm_vt = -1;
	w.vt[vt] = (struct vt) {
		.shell = { user, next, next, vt < SEAT ? vt : AM8052_ON_A_TERMINAL }, .reader = next
	};
	follow();
}

static void close_fb0(struct program *p)
{
	current = &p->task;
	if (p->has_fb0)
		am8052_fb_closed(&w.fb);
	p->has_fb0 = false;
}

/* A new job in the foreground of @vt, which opens fb0 */
static struct program *run(int slot, int vt)
{
	struct program *p = &w.programs[slot];

	close_fb0(p);
	if (w.painter == p)
		w.painter = NULL;
	*p = (struct program) { w.vt[vt].shell, .has_fb0 = true };
	p->task.job = &w.pids[w.pid_count++];
	w.vt[vt].reader = p->task.job;
	am8052_fb_opened(&w.fb);
	return p;
}

/* Through a mapping */
static void draw(struct program *p)
{
	int vt = p->task.vt == AM8052_ON_A_TERMINAL ? SEAT : p->task.vt;

	if (!p->has_fb0)
		return;
	current = &p->task;
	am8052_fb_claim(&w.fb);
	w.dots |= BIT(p->task.uid);
	w.painter = p;
	/* Only the first drawing may show on another VT than the program's own. */
	if (!p->mapping_used || vt == fg_console ||
	    (vt == AM8052_ON_NO_CONSOLE && w.vt[fg_console].graphics))
		w.vt[fg_console].painters |= BIT(p->task.uid);
	am8052_fb_drawn(&w.fb, !p->mapping_used);
	p->mapping_used = true;
}

static void show_fb(void)
{
	current = &w.vt[fg_console].shell;
	w.vt[fg_console].painters |= current->uid ? BIT(current->uid) : ~0;
	guard(am8052)(&m.core);
	am8052_fb_show(&w.fb);
}

#define DRM_FILE	((struct drm_file *)&w)
#define DRM_BUFFER	((struct drm_framebuffer *)&w)

static void take_drm(void)
{
	current = &w.vt[fg_console].shell;
	w.drm_vt = fg_console;
	am8052_claim_set_crtc(&w.drm, true, true);
	am8052_claim_set_master(&w.drm, DRM_FILE);
	g_assert(am8052_claim_expect(&w.drm, DRM_BUFFER, NULL));
	am8052_claim_take(&w.drm, DRM_BUFFER);
}

static void crash(void)
{
	w.crashed = true;
	guard(am8052)(&m.core);
	am8052_source_report_crash(am8052_screen_source(the_screen));
}

/* User n + 1 is logged in on tty1 and tty2, and user 1 on the seats too. */
static void begin(int seed)
{
	static const struct am8052_timing timing = { 25175, 8, 80, 2, 12, 6, 40, 400, 2, 35 };

	boot(10, 3, seed);
	g_assert(!am8052_screen_init(&m.scene.vt, 10, 3, 0));
	memset(&w, 0, sizeof(w));
	w.fb.core = &m.core;
	INIT_WORK(&w.fb.unmap_work, unmap_work);
	INIT_WORK(&w.fb.logout_work, logout_work);
	am8052_fb_add_sources(&w.fb);
	am8052_claim_add(&w.drm, &m.core);
	am8052_picture_set_mode(&w.fb.picture, &timing, &(struct am8052_layout) { 0, 80, 640, 40, 1 }, 0);
	am8052_picture_set_mode(&w.drm.picture, &timing, &(struct am8052_layout) { 0, 80, 640, 80, 1 }, 0);
	w.drm_vt = -1;
	for (int i = 0; i < ARRAY_SIZE(vts); i++)
		log_in(vts[i], vts[i] == 1 ? 2 : 1);
}

#define assert_shows(what)	assert_str(m.core.shown->name, what)

TEST(the_newest_source_of_the_foreground_vt_shows)
{
	begin(1);
	draw(run(0, SEAT));
	assert_shows("picture");
	take_drm();
	assert_shows("drm");
	switch_to(0);
	assert_shows("vt");
	switch_to(SEAT);
	assert_shows("drm");
	am8052_claim_close(&w.drm, DRM_FILE);
	assert_shows("terminal");
}

TEST(a_crash_report_comes_before_all_until_a_key)
{
	begin(1);
	crash();
	take_drm();
	am8052_claim_set_crtc(&w.drm, true, false);
	assert_shows("terminal");
	press_key();
	assert_shows("blank");
}

TEST(while_another_display_has_the_keys_the_board_keeps_its_picture)
{
	begin(1);
	take_drm();
	switch_to(ELSEWHERE);
	press_key();
	assert_shows("drm");
	draw(run(0, ELSEWHERE));
	press_key();
	assert_shows("picture");
	switch_to(SEAT);
	assert_shows("drm");
}

TEST(a_picture_stays_for_the_keys_of_its_job_until_that_closes_it)
{
	begin(1);
	run(1, 0);
	draw(run(0, SEAT));
	press_key();
	assert_shows("picture");
	close_fb0(&w.programs[0]);
	assert_shows("picture");
	press_key();
	assert_shows("terminal");
}

TEST(each_vt_in_graphics_mode_gets_the_picture_when_its_program_draws)
{
	begin(1);
	for (int turn = 0; turn < 4; turn++) {
		switch_to(turn % 2);
		set_graphics(turn % 2, true);
		assert_shows("blank");
		draw(turn < 2 ? run(turn, turn) : &w.programs[turn % 2]);
		assert_shows("picture");
	}
}

TEST(a_logout_clears_the_pictures_of_its_vt_and_its_session_and_no_others)
{
	begin(1);
	switch_to(0);
	take_drm();
	switch_to(1);
	draw(run(0, SEAT));
	log_in(ELSEWHERE, 2);
	run_for(FRAME);
	assert_hex(w.dots, BIT(1));
	log_in(SEAT, 2);
	run_for(FRAME);
	assert_hex(w.dots, 0);
	assert_shows("vt");
	switch_to(0);
	assert_shows("drm");
	log_in(0, 2);
	assert_shows("vt");
}

static void check_secrecy(void)
{
	struct task_struct reader = { };

	g_assert_cmpint(__builtin_popcount(w.dots), <=, 1);
	current = &reader;
	for (reader.uid = 1; reader.uid < USERS; reader.uid++)
		if (am8052_fb_may_read(&w.fb))
			assert_hex(w.dots & ~BIT(reader.uid), 0);
	current = &w.vt[SEAT].shell;
}

static void check_screen(void)
{
	const struct am8052_source *shown = m.core.shown;

	if (w.crashed)
		assert_shows("terminal");
	else if (fg_console == ELSEWHERE)
		g_assert_true(shown != text_of(0));
	else if (shown == &w.fb.picture.source)
		assert_hex(w.dots & ~w.vt[fg_console].painters, 0);
	else if (shown == &w.drm.picture.source)
		assert_eq(w.drm_vt, fg_console);
	else
		g_assert_true(shown == text_of(fg_console) || shown == &m.core.black.source);
}

/* In text mode, a key goes to the text in sight, or to the program whose picture is. */
static void check_key(void)
{
	const struct am8052_source *chosen = am8052_chosen_source(&m.core);

	if (fg_console == ELSEWHERE || w.vt[fg_console].graphics)
		return;
	if (chosen == &w.fb.picture.source)
		g_assert_true(w.painter && w.painter->has_fb0 &&
			      w.painter->task.job == w.vt[fg_console].reader);
	else if (chosen == &w.drm.picture.source)
		g_assert_false(w.drm.let_go);
	else
		g_assert_true(m.core.shown == text_of(fg_console));
}

static void act(void)
{
	int slot = pick(ARRAY_SIZE(w.programs)), what = pick(100);
	int vt = chance(70) ? fg_console : vts[pick(ARRAY_SIZE(vts))];

	if (g_test_verbose())
		g_test_message("action %d, program %d, VT %d", what, slot, vt);
	if (what < 12) {
		draw(run(slot, vt));
	} else if (what < 15) {
		run(slot, vt);
	} else if (what < 35) {
		draw(&w.programs[slot]);
	} else if (what < 42) {
		close_fb0(&w.programs[slot]);
	} else if (what < 54) {
		switch_to(vts[pick(ARRAY_SIZE(vts))]);
	} else if (what < 68) {
		press_key();
		check_key();
	} else if (what < 75) {
		log_in(vt, pick(USERS));
	} else if (what < 83) {
		set_graphics(vt, chance(50));
	} else if (what < 87) {
		show_fb();
	} else if (what < 90) {
		take_drm();
	} else if (what < 93) {
		am8052_claim_drop_master(&w.drm, DRM_FILE);
	} else if (what < 95) {
		am8052_claim_set_crtc(&w.drm, chance(70), chance(70));
	} else if (what < 97) {
		am8052_fb_blank(&w.fb, chance(50));
	} else if (what < 99) {
		w.blanked = true;
		follow();
	} else {
		crash();
	}
}

TEST(in_any_story_no_user_gets_anothers_picture_and_what_has_the_keys_shows)
{
	int first = setting("SEED", 1), count = setting("DISPLAY_SEEDS", 40), pictures = 0;

	for (int seed = first; seed < first + count; seed++) {
		g_test_message("SEED=%d", seed);
		begin(seed);
		for (int step = 0; step < STEPS; step++) {
			act();
			check_secrecy();
			check_screen();
			pictures += m.core.shown == &w.fb.picture.source;
			run_for(chance(20) ? pick(2 * FRAME) : 0);
		}

		for (int i = 0; i < ARRAY_SIZE(vts); i++)
			log_in(vts[i], 1);
		switch_to(0);
		switch_to(SEAT);
		say("login:");
		run_to_rest();
		assert_str(row_seen(0), "login:");
		assert_hex(w.dots, 0);
		for (int i = 0; i < w.pid_count; i++)
			assert_eq(w.pids[i].references, 0);
	}
	g_assert_cmpint(pictures, >, count * STEPS / 10);
}
