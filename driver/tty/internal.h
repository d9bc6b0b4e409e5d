/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the ttys share */
#ifndef AM8052_TTY_INTERNAL_H
#define AM8052_TTY_INTERNAL_H

#include <linux/kfifo.h>

#include "../display/display.h"
#include "../refuse.h"
#include "../seat/turn.h"
#include "../shim/shim.h"
#include "tty.h"

/* Belongs to session.c */
struct am8052_session {
	/* Under the board's lock */
	struct pid *leader;
	struct pid *hung_up;		/* the leader that the last hangup threw out */
	bool used;			/* there may be something on it to wipe */
	bool configured;		/* an ordinary user has changed settings */

	/* Also under that lock: what has yet to be cleared after sessions that have ended */
	struct am8052_leftovers {
		struct tty_struct *tty;		/* with a reference, if it is to be wiped */
		bool hung_up;
	} leftovers;
	struct work_struct work;
};

struct am8052_terminal {
	struct am8052_scene *scene;
	struct am8052_seat *seat;
	struct am8052_fb *fb;		/* not to be used once @port is unbound */
	struct am8052_programs *programs;
	struct am8052_port *port;	/* the main pane's */
	struct am8052_session session;
	struct work_struct fitting;	/* belongs to follow.c */

	/*
	 * Keeps panes from being freed or resized, and ioctls from racing with a session's end. It
	 * is taken before the board's lock. A task that the OOM killer has chosen needs it to free
	 * its windows, so no holder may allocate or touch user memory.
	 */
	struct mutex config_lock;
	bool unimap_cleared;		/* the next PIO_UNIMAP replaces the whole map */
};

/* Belongs to input.c. Under the board's lock. */
struct am8052_input {
	struct list_head queue;		/* a paste, and all that has come since */
	int count;
	struct list_head spent;		/* for @work to free */
	bool pasted;			/* the tty has got a paste since its input was discarded */
	struct delayed_work work;
};

/* Belongs to output.c */
struct am8052_output {
	/* Under the board's lock */
	DECLARE_KFIFO(backlog, u8, 4096);	/* taken from the tty, but held back */
	bool held;			/* by a smooth scroll */
	bool stopped;			/* by Ctrl-S */
	bool echo_due;			/* n_tty has input that it may not have echoed yet */

	/* Pieces of one write(), which are to go to the engine together */
	struct mutex gather_lock;
	const struct task_struct *writer;	/* only compared; NULL between writes */
	struct am8052_turn turn;
	bool giving_way;		/* no more is taken until n_tty has let go of its locks */
	int last_bytes;			/* but for so many, to get to the end of a sequence */
	bool gathering;
	size_t gathered_len;
	u8 gathered[2048];
};

/* Belongs to node.c */
struct am8052_node {
	struct device *dev;
	int vt;
	spinlock_t lock;
	struct list_head files;		/* that are open on the tty, the newest first */
};

/*
 * A tty number. Like a serial port, it lasts as long as the module. So files that have been
 * hung up can stay open on it, while it is bound to one pane after another.
 */
struct am8052_port {
	struct tty_port port;
	unsigned int number;
	bool was_terminal;		/* no window gets it: /dev/console survives a hangup */
	bool is_window;
	bool has_tty;			/* a file is open on it, if only a hung-up one */

	/* Both NULL unless it is bound. They change under the lock of that terminal's board. */
	struct am8052_terminal *terminal;
	struct am8052_pane *pane;

	bool opened_before;		/* since it was bound */
	bool bell;
	struct winsize size;		/* of the pane */
	bool size_changed;
	bool size_by_hand;		/* the tty has another, from stty */
	const struct file *owner;	/* under config_lock: a window lasts as long as this */

	struct am8052_input input;
	struct am8052_output output;
	struct am8052_node node;
	struct work_struct work, hangup;
	struct delayed_work flash_end;
};

static inline struct am8052_port *am8052_port_of(struct tty_struct *tty)
{
	return container_of(tty->port, struct am8052_port, port);
}

/* A backlog can take long, and in a processor's own queue would hold up the SAK's work. */
static inline void am8052_port_queue_work(struct am8052_port *port)
{
	queue_work(system_dfl_wq, &port->work);
}

/* port.c */
struct am8052_bound {
	struct am8052_pane *pane;
	unsigned long flags;
};

struct am8052_bound am8052_port_lock(struct am8052_port *port);

static inline void am8052_port_unlock(struct am8052_bound bound)
{
	if (bound.pane)
		am8052_unlock(bound.pane->screen->scene->core, bound.flags);
}

/*
 * After CLASS(am8052_bound, bound)(port), bound.pane is the port's pane, and the board's
 * lock is held until the end of the scope. Or it is NULL, and no lock is held.
 */
DEFINE_CLASS(am8052_bound, struct am8052_bound, am8052_port_unlock(_T), am8052_port_lock(port),
	     struct am8052_port *port)

struct am8052_terminal *am8052_port_get_terminal(struct am8052_port *port);

static inline void am8052_terminal_put(struct am8052_terminal *terminal)
{
	if (terminal)
		am8052_scene_put(terminal->scene);
}

DEFINE_FREE(am8052_terminal, struct am8052_terminal *, am8052_terminal_put(_T))

struct am8052_port *am8052_port_by_number(unsigned int number);
struct am8052_port *am8052_port_take(bool window);
void am8052_port_bind(struct am8052_port *port, struct am8052_terminal *terminal,
		      struct am8052_pane *pane);
void am8052_port_unbind(struct am8052_port *port);
void am8052_port_give_back(struct am8052_port *port);
int am8052_port_install(struct am8052_port *port, struct tty_struct *tty);
void am8052_port_uninstall(struct tty_struct *tty);
int am8052_port_resize(struct tty_struct *tty, struct winsize *size);
void am8052_port_restore_size(struct am8052_port *port);
void am8052_port_forget_size(struct am8052_port *port);

/* follow.c. The first two are under the board's lock. */
bool am8052_terminal_follows(const struct am8052_terminal *terminal);
bool am8052_terminal_zoom(struct am8052_screen *screen, int direction);
void am8052_follow_init(struct am8052_terminal *terminal);

/* node.c */
int am8052_nodes_init(struct tty_driver *driver);
void am8052_nodes_exit(struct tty_driver *driver);
void am8052_node_init(struct am8052_node *node);
int am8052_node_add(struct am8052_port *port, struct tty_driver *driver, struct device *parent,
		    int vt);
void am8052_node_remove(struct am8052_port *port);
int am8052_node_opened(struct am8052_port *port, struct file *file);
void am8052_node_closed(struct am8052_port *port, struct file *file);
bool am8052_may_open_node(struct tty_struct *tty);

/* input.c. The first five are under the board's lock. */
void am8052_input_key(struct am8052_port *port, const u8 *bytes, size_t len);
int am8052_input_paste(struct am8052_port *port, struct am8052_clip *text, u32 ticket);
int am8052_input_fill_paste(struct am8052_screen *screen, u32 ticket, struct am8052_clip *text);
void am8052_input_give_up_pastes(struct am8052_screen *screen);
void am8052_input_drop(struct am8052_port *port);
void am8052_input_discard(struct tty_struct *tty);
void am8052_input_init(struct am8052_input *input);
void am8052_input_free(struct am8052_input *input);

/* output.c */
void am8052_output_init(struct am8052_output *output);
void am8052_output_start(struct am8052_port *port);
ssize_t am8052_output_write(struct tty_struct *tty, const u8 *bytes, size_t count, bool promised);
void am8052_output_flush(struct tty_struct *tty);
unsigned int am8052_output_room(struct tty_struct *tty);
void am8052_output_echo(struct am8052_port *port, const u8 *bytes, size_t len);
void am8052_output_expect_echo(struct am8052_port *port, bool due);
void am8052_output_drain(struct am8052_port *port);
void am8052_output_discard(struct am8052_port *port, bool jump);
void am8052_output_set_stopped(struct am8052_port *port, bool stopped);
int am8052_output_wait_scrolled(struct am8052_port *port, long timeout);
int am8052_output_wait_rest(struct am8052_terminal *terminal, struct am8052_port *port,
			    long timeout);

/* session.c. The first two are under the board's lock. */
void am8052_session_used(struct am8052_terminal *terminal);
void am8052_session_configured(struct am8052_terminal *terminal);
void am8052_session_init(struct am8052_terminal *terminal);
void am8052_session_exit(struct am8052_terminal *terminal);
void am8052_session_check(struct am8052_terminal *terminal, struct tty_struct *tty);
void am8052_session_hangup(struct tty_struct *tty);
void am8052_session_clear(struct am8052_terminal *terminal);
void am8052_session_kill(struct am8052_screen *screen);

/* window.c */
struct am8052_new_window {
	struct am8052_pane *pane;	/* this and @port are NULL once it is attached */
	struct am8052_port *port;
	struct file *owner;
};

int am8052_window_prepare(struct am8052_terminal *terminal, struct am8052_new_window *new,
			  const struct am8052_window *window, bool outlasts_sessions);
int am8052_window_open(struct am8052_terminal *terminal, struct am8052_new_window *new,
		       struct am8052_window *window);
int am8052_window_finish(struct am8052_new_window *new, int error);

struct am8052_closed_windows {
	int count;
	struct am8052_pane *panes[AM8052_MAX_WINDOWS];
	struct am8052_port *ports[AM8052_MAX_WINDOWS];
};

void am8052_windows_close(struct am8052_terminal *terminal, bool all,
			  struct am8052_closed_windows *closed);
void am8052_windows_free(struct am8052_closed_windows *closed);

/* ioctl.c */
long am8052_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg);

#endif
