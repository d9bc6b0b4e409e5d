// SPDX-License-Identifier: GPL-2.0
/*
 * usage: interrupt TTY FILE signal|kill|ctrl-c|key-and-ctrl-c|sysrq-k|none
 *
 * Has a process write() all of FILE to TTY at once, and after a moment stops it in the given
 * way. Then writes a line there itself, which with "none" has to get past the writer.
 *
 * Prints the microseconds from the stop to the end of the write, those that the line then took, and
 * what write() returned, or -1 if the writer did not live to say. The clock must be virtual.
 */
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/input.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define MOMENT_US	3000
#define MOST_DEVICES	16

static int devices[MOST_DEVICES], device_count;
static char text[1 << 20];

static long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static int must_open(const char *path, int flags)
{
	int fd = open(path, flags | O_NOCTTY);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

static void say(const char *path, const char *line)
{
	int fd = must_open(path, O_WRONLY);

	if (write(fd, line, strlen(line)) != strlen(line) || close(fd))
		err(1, "%s", path);
}

/* Only the keyboard has these keys. The other input devices ignore them. */
static void move_key(int code, int down)
{
	struct input_event events[] = { { .type = EV_KEY, .code = code, .value = down }, { } };

	for (int n = 0; n < device_count; n++)
		if (write(devices[n], events, sizeof(events)) < 0)
			err(1, "typing");
}

static void press(int code)
{
	move_key(code, 1);
	move_key(code, 0);
}

static void open_input_devices(void)
{
	glob_t found;

	if (glob("/dev/input/event*", 0, NULL, &found))
		errx(1, "no input devices");
	for (; device_count < found.gl_pathc && device_count < MOST_DEVICES; device_count++)
		devices[device_count] = must_open(found.gl_pathv[device_count], O_WRONLY);
}

static void ignore(int signal)
{
}

int main(int argc, char **argv)
{
	volatile long *count = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	volatile long *returned = count + 1;
	const char *tty = argv[1], *how = argv[3];
	ssize_t size = read(must_open(argv[2], O_RDONLY), text, sizeof(text));
	long start, end;
	pid_t writer;

	if (strstr(how, "ctrl-c"))
		open_input_devices();
	if (sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &(struct sched_param) { 50 }))
		err(1, "real-time priority");
	writer = fork();
	if (!writer) {
		int fd = must_open(tty, O_RDWR);

		if (strstr(how, "ctrl-c") && (setsid() < 0 || ioctl(fd, TIOCSCTTY, 1)))
			err(1, "taking the tty");
		signal(SIGUSR1, ignore);
		signal(SIGINT, SIG_DFL);
		*count = -1;
		*count = write(fd, text, size);
		*returned = now_us();
		_exit(0);
	}
	do
		usleep(MOMENT_US);
	while (!*count && !waitpid(writer, NULL, WNOHANG));
	usleep(MOMENT_US);

	start = now_us();
	if (!strcmp(how, "signal") || !strcmp(how, "kill")) {
		kill(writer, *how == 's' ? SIGUSR1 : SIGKILL);
	} else if (strstr(how, "ctrl-c")) {
		if (*how == 'k')
			press(KEY_K);
		move_key(KEY_LEFTCTRL, 1);
		press(KEY_C);
		move_key(KEY_LEFTCTRL, 0);
	} else if (!strcmp(how, "sysrq-k")) {
		say("/proc/sysrq-trigger", "k");
	}
	if (strcmp(how, "none"))
		waitpid(writer, NULL, 0);
	printf("%ld ", (*returned ?: now_us()) - start);

	/* SysRq-K goes on to kill whoever has the other ttys open. */
	if (!strcmp(how, "sysrq-k"))
		usleep(10 * MOMENT_US);
	end = now_us();
	say(tty, "\r\nnext\r\n");
	printf("%ld ", now_us() - end);
	waitpid(writer, NULL, 0);
	printf("%ld\n", *count);
	return 0;
}
