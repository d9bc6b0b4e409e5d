/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A machine with one board, on a clock of its own. Interrupts, timers, the driver's thread
 * and the writers take turns, so a seed decides everything.
 *
 * In its fonts each glyph spells out its own code, so the text can be read from video RAM.
 */
#ifndef AM8052_MACHINE_H
#define AM8052_MACHINE_H

#include "core/internal.h"
#include "display/internal.h"
#include "model.h"

/* GLib asks the compiler about attributes of these names. */
#undef fallthrough
#undef noinline
#include "test.h"

#define MS		1000000LL
#define FRAME		(1000 * MS / 60)
#define HEIGHT		16
#define SEAT		11

/* The characters of the fallback font */
#define FIRST_RARE	0xe100
#define RARE_COUNT	6000

struct machine {
	struct pci_dev pdev;
	struct am8052_core core;
	struct am8052_scene scene;
	struct am8052_display *display;
	int64_t now;
	GRand *rand;

	/* Of 100 chances, how many are taken */
	int late;		/* to keep an interrupt, a writer or the thread waiting */
	int lost;		/* to lose an interrupt */
	int early;		/* to call the handler for nothing */
	int slow;		/* to take milliseconds over a register */

	bool thread_starves, interrupts_off;
	bool dead;		/* the registers read as all ones */
	void (*preempt)(void);	/* runs when the thread lets go of the lock */

	int interrupts;
	int drawn_in_handler;	/* writes to video RAM */
	GString *scroll_trace, *front_trace, *unwritten[AM8052_PANES];
};

extern struct machine m;

#define the_screen	(&m.scene.terminal)
#define main_pane	(m.scene.terminal.panes[0])

/* Probes a board that shows an empty screen. Whatever was there before is removed. */
void boot(int cols, int rows, int seed);

int setting(const char *name, int otherwise);	/* from the environment */
int pick(int count);
bool chance(int percent);

void run_for(int64_t ns);

/* Runs until all is written and shown, and the board has gone quiet. */
void run_to_rest(void);

/* Begins a write(), or makes the one that is under way longer. */
void __printf(2, 3) say_to(struct am8052_pane *pane, const char *format, ...);
#define say(...)	say_to(main_pane, __VA_ARGS__)

/* As the console does. This takes the lock. */
void print_message(const char *text);

/* As say(), for a character in the colours that only it has */
void paint(struct am8052_pane *pane, u32 code);
struct am8052_pair colours_of(u32 code);

void set_scroll(struct am8052_pane *pane, int policy, int lines, int frames);
void blank(bool on);		/* under the lock */
struct am8052_pane *open_window(int col, int row, int cols, int rows);
void close_window(struct am8052_pane *pane);

/* A row of the last frame, with '~' for what is not ASCII, and no spaces at its end */
const char *row_seen(int y);

/* Fails unless the last frame has the engines' characters, each painted one in its colours. */
void assert_frame_is_screen(void);

#endif
