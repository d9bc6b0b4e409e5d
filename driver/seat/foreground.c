// SPDX-License-Identifier: GPL-2.0
/*
 * Following Linux: which VT is in front, in what mode, whether it is blanked or locked, and who
 * is logged in on each. The console lock covers this file's variables.
 */
#include "internal.h"

static struct am8052_seat *seats[MAX_NR_CONSOLES];
static int seat_count;

bool am8052_vt_is_a_seat(int vt)
{
	return READ_ONCE(seats[vt]);
}

struct state {
	struct am8052_seat *seat;
	struct am8052_foreground fg;
	bool locked;
};

static void pass_on(struct am8052_core *core, const void *arg)
{
	const struct state *state = arg;
	struct am8052_screen *terminal = &state->seat->scene->terminal;

	if (!seats[state->fg.vt])
		WRITE_ONCE(state->seat->last_linux_vt, state->fg.vt);
	am8052_tell_foreground(core, &state->fg);
	am8052_screen_give_keys(terminal, state->fg.kind == AM8052_VT_OWN);
	am8052_screen_lock(terminal, state->locked);
}

/* This comes after every write to every VT, so it takes the board's lock only for a change. */
void am8052_seat_follow(struct am8052_seat *seat)
{
	struct am8052_scene *scene = seat->scene;
	const struct am8052_foreground *old = am8052_foreground(scene->core);
	struct state state = { seat, .locked = am8052_vt_is_guarded(seat->vc) };
	const struct vc_data *vc = am8052_vt_in_front();
	struct am8052_foreground *fg = &state.fg;
	bool switched;

	if (!vc)
		return;
	fg->vt = am8052_vt_number(vc);
	switched = fg->vt != old->vt;
	if (switched)
		am8052_blank_poke(seat);
	fg->kind = vc == seat->vc ? AM8052_VT_OWN :
		   seat->shows_vts && !seats[fg->vt] ? AM8052_VT_ORDINARY : AM8052_VT_ELSEWHERE;
	fg->graphics = am8052_vt_is_graphics(vc);
	fg->blanked = !fg->graphics && am8052_blank_applies(seat, fg->kind);
	if (!switched && fg->kind == old->kind && fg->graphics == old->graphics &&
	    fg->blanked == old->blanked && state.locked == scene->terminal.locked)
		return;

	fg->ground = am8052_screen_source(fg->kind == AM8052_VT_ORDINARY ? &scene->vt :
									   &scene->terminal);
	am8052_run_for_printk(scene->core, pass_on, &state);
	if (switched)
		wake_up_all(&seat->switched);
}

void am8052_seat_show_vts(struct am8052_seat *seat, bool shown)
{
	WRITE_ONCE(seat->shows_vts, shown);
	am8052_seat_follow(seat);
}

bool am8052_seat_shows_vts(const struct am8052_seat *seat)
{
	return READ_ONCE(seat->shows_vts);
}

/* Whether the board shows the terminal, or would if it were not blanked */
bool am8052_seat_is_on_page_tty(const struct am8052_seat *seat)
{
	const struct am8052_foreground *fg = am8052_foreground(seat->scene->core);

	return am8052_chosen_source(seat->scene->core) ==
		am8052_screen_source(&seat->scene->terminal) &&
	       !(fg->graphics && fg->kind == AM8052_VT_OWN);
}

/*
 * A program has written to @vc. Linux tells no console driver of a logout, but the next login's
 * prompt comes this way. A display server may change a VT's session while it has graphics mode.
 */
void am8052_seat_check_login(struct am8052_seat *seat, struct vc_data *vc)
{
	struct pid **login = &seat->logins[am8052_vt_number(vc)], *ended = *login;
	struct tty_struct *tty __free(tty_ref) = NULL;

	if (likely(am8052_vt_session_is(vc, ended)) || am8052_vt_is_graphics(vc))
		return;
	tty = am8052_vt_get_tty(vc);
	*login = tty ? am8052_tty_get_session(tty) : NULL;
	if (ended && ended != *login) {
		guard(am8052)(seat->scene->core);
		am8052_tell_logout(seat->scene->core, am8052_vt_number(vc), ended, *login);
	}
	put_pid(ended);
}

/* Linux tells nobody when a screen lock begins or dies, so call this before acting on any input. */
void am8052_seat_check_lock(struct am8052_seat *seat)
{
	if (!am8052_vt_may_be_guarded(seat->vc) && !READ_ONCE(seat->scene->terminal.locked))
		return;
	guard(console)();
	am8052_seat_follow(seat);
}

static void all_follow(void)
{
	for (int vt = 0; vt < MAX_NR_CONSOLES; vt++)
		if (seats[vt])
			am8052_seat_follow(seats[vt]);
}

/* Linux sends no VT_UPDATE for a forced blank. */
static int blanked(int blank)
{
	all_follow();
	return 0;
}

int am8052_seats_add(struct am8052_seat *seat)
{
	guard(console)();
	if (seats[seat->number])
		return -EBUSY;
	WRITE_ONCE(seats[seat->number], seat);
	if (!seat_count++)
		am8052_vt_swap_blank_hook(NULL, blanked);
	all_follow();
	return 0;
}

void am8052_seats_remove(struct am8052_seat *seat)
{
	guard(console)();
	WRITE_ONCE(seats[seat->number], NULL);
	if (!--seat_count)
		am8052_vt_swap_blank_hook(blanked, NULL);
	for (int vt = 0; vt < MAX_NR_CONSOLES; vt++)
		put_pid(seat->logins[vt]);
	all_follow();
}
