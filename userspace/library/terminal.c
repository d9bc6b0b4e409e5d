// SPDX-License-Identifier: GPL-2.0
/* The terminal that the program runs on: its keys, and its modes when a signal comes */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/timerfd.h>
#include <termios.h>
#include <unistd.h>

#include "internal.h"

/* How long the rest of a key's escape sequence may take to come */
#define SEQUENCE_MS	50
/* How often a job in the background looks whether it still is */
#define BACKGROUND_MS	200

static const int signals[] = {
	SIGTSTP, SIGHUP, SIGINT, SIGQUIT, SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGUSR1, SIGSEGV,
	SIGUSR2, SIGPIPE, SIGALRM, SIGTERM, SIGXCPU, SIGXFSZ, SIGSYS,
};

static int tty = -1, timer = -1;
static struct termios saved;
static volatile sig_atomic_t modes_changed, suspensions;
/* A child that the program forks must leave the terminal and the picture alone as it ends. */
static pid_t owner;

static void change_modes(void)
{
	struct termios modes;

	/* After "bg", tcdrain() stops the job again until "fg". Till then the modes are the shell's. */
	if (TEMP_FAILURE_RETRY(tcdrain(tty)) || tcgetattr(tty, &saved))
		return;
	modes = saved;
	modes.c_lflag &= ~(ICANON | ECHO);
	modes.c_cc[VMIN] = 1;
	modes.c_cc[VTIME] = 0;
	modes_changed = true;
	tcsetattr(tty, TCSANOW, &modes);
}

static void restore_modes(void)
{
	sigset_t ttou, before;

	if (!modes_changed || getpid() != owner)
		return;
	/* If a script that runs the program has stopped first, the job is in the background now. */
	sigemptyset(&ttou);
	sigaddset(&ttou, SIGTTOU);
	sigprocmask(SIG_BLOCK, &ttou, &before);
	tcsetattr(tty, TCSANOW, &saved);
	modes_changed = false;
	sigprocmask(SIG_SETMASK, &before, NULL);
}

/* Nothing tells a running job of "fg". Setting the timer also clears its last expiry. */
static void look_again_soon(void)
{
	struct itimerspec once = { .it_value.tv_nsec = BACKGROUND_MS * 1000000 };

	if (timer < 0)
		timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC);
	timerfd_settime(timer, 0, &once, NULL);
}

void am8052_take_keys(void)
{
	pid_t foreground;

	if (modes_changed)
		return;
	if (tty < 0)
		tty = isatty(STDIN_FILENO) ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3) :
					     open("/dev/tty", O_RDWR | O_CLOEXEC);
	if (tty < 0)
		return;
	/* This fails for a tty that is not the controlling one, which has no background. */
	foreground = tcgetpgrp(tty);
	if (foreground < 0 || foreground == getpgrp())
		change_modes();
	if (!modes_changed)
		look_again_soon();
}

void am8052_release_keys(void)
{
	restore_modes();
	if (tty >= 0)
		close(tty);
	if (timer >= 0)
		close(timer);
	tty = timer = -1;
}

bool am8052_has_keys(void)
{
	return modes_changed;
}

int am8052_keys_fd(void)
{
	return modes_changed ? tty : timer;
}

static int read_byte(int timeout_ms)
{
	struct pollfd input = { .fd = tty, .events = POLLIN };
	uint8_t byte;

	return TEMP_FAILURE_RETRY(poll(&input, 1, timeout_ms)) > 0 && read(tty, &byte, 1) == 1 ? byte : -1;
}

int am8052_read_key(void)
{
	/* In the order of AM8052_KEY_UP and those after it */
	static const char letters[] = "ABCDHF";
	int byte = read_byte(0), number = 0;

	if (byte < 0)
		return am8052_fail(EIO, "the terminal that gives the keys has hung up");
	if (byte != '\033')
		return byte;
	byte = read_byte(SEQUENCE_MS);
	if (byte < 0)
		return '\033';
	if (byte != '[' && byte != 'O')
		return AM8052_KEY_OTHER;

	for (byte = read_byte(SEQUENCE_MS); byte >= '0' && byte <= '9'; byte = read_byte(SEQUENCE_MS))
		number = number < 100 ? 10 * number + byte - '0' : number;
	/* Pass over the modifiers, and the second bracket of a function key on Linux's console. */
	while ((byte >= ' ' && byte < '@') || byte == '[') {
		number = byte == '[' ? -1 : number;
		byte = read_byte(SEQUENCE_MS);
	}
	if (number >= 0 && byte > 0 && strchr(letters, byte))
		return AM8052_KEY_UP + (strchr(letters, byte) - letters);
	switch (byte == '~' ? number : 0) {
	case 1:
		return AM8052_KEY_HOME;
	case 4:
		return AM8052_KEY_END;
	case 5:
		return AM8052_KEY_PAGE_UP;
	case 6:
		return AM8052_KEY_PAGE_DOWN;
	default:
		return AM8052_KEY_OTHER;
	}
}

static void on_signal(int number);

/* The handler is reset as it begins and does not block its signal, so raise() acts at once. */
static void catch_signal(int number)
{
	struct sigaction action = {
		.sa_handler = on_signal,
		.sa_flags = SA_RESETHAND | SA_NODEFER | SA_RESTART,
	};

	sigaction(number, &action, NULL);
}

static void on_signal(int number)
{
	bool is_owner = getpid() == owner, had_keys = modes_changed && is_owner;
	int error = errno;
	/* If the signal ends the program, the kernel brings the text back. */
	bool had_picture = number == SIGTSTP && is_owner && am8052_run_display(false);

	restore_modes();
	raise(number);

	/* The program was stopped, and goes on. */
	if (had_keys)
		change_modes();
	catch_signal(number);
	if (had_picture)
		am8052_run_display(true);
	suspensions++;
	errno = error;
}

int am8052_suspensions(void)
{
	return suspensions;
}

static bool has_handler(int number, void (*handler)(int))
{
	struct sigaction action;

	return !sigaction(number, NULL, &action) && action.sa_handler == handler;
}

void am8052_catch_signals(void)
{
	owner = getpid();
	for (size_t i = 0; i < sizeof(signals) / sizeof(*signals); i++)
		if (has_handler(signals[i], SIG_DFL))
			catch_signal(signals[i]);
}

void am8052_release_signals(void)
{
	for (size_t i = 0; i < sizeof(signals) / sizeof(*signals); i++)
		if (has_handler(signals[i], on_signal))
			signal(signals[i], SIG_DFL);
}

/* This runs at exit(), after the program's own atexit() functions. */
static __attribute__((destructor)) void at_exit(void)
{
	restore_modes();
}
