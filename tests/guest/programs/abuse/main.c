// SPDX-License-Identifier: GPL-2.0
/*
 * usage: abuse SEED STEPS WORKER...
 *
 * Runs the workers at once, each doing random things to the boards until all
 * have done STEPS. Prints how often each action was tried and how often it
 * worked. Fails if a worker is killed, as by a fault in a mapping.
 */
#include <err.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>

#include "abuse.h"

#define MAX_ACTIONS	32
#define MAX_FILES	32

static const struct worker {
	const char *name;
	const struct action *actions;
	/* These would leave the others nothing to work on, were they as quick. */
	unsigned int steps_between;
} workers[] = {
	{ "output", output_actions },
	{ "tty", tty_actions },
	{ "vt", vt_actions },
	{ "fb", fb_actions },
	{ "drm", drm_actions },
	{ "lists", lists_actions },
	{ "hardware", hardware_actions, 10 },
	{ "binding", binding_actions, 100 },
};

static struct {
	unsigned int running;
	unsigned long steps;
} *shared;

unsigned int below(unsigned int limit)
{
	return random() % limit;
}

/* Now and then this is a value at an edge instead. */
unsigned int usually_below(unsigned int limit)
{
	return below(16) ? below(limit) :
	       ONE_OF(0, limit, limit + 1, 255, 256, INT16_MAX, UINT16_MAX, INT32_MAX, UINT32_MAX);
}

void scramble(void *data, size_t size)
{
	for (size_t i = 0; i < size; i++)
		((uint8_t *)data)[i] = random();
}

/* Files stay open for a while, so they outlive windows and boards. */
int open_file(const char *path)
{
	static struct { char path[32]; int fd; } files[MAX_FILES];
	int i = 0;

	while (files[i].path[0] && strcmp(files[i].path, path))
		i++;
	if (!files[i].path[0] || files[i].fd < 0 || !below(8)) {
		if (files[i].path[0])
			close(files[i].fd);
		snprintf(files[i].path, sizeof(files[i].path), "%s", path);
		files[i].fd = open(path, O_RDWR | O_NOCTTY | (below(2) ? O_NONBLOCK : 0));
	}
	return files[i].fd;
}

int any_file(const char *prefix, unsigned int count)
{
	char path[32];

	snprintf(path, sizeof(path), "%s%u", prefix, below(count));
	return open_file(path);
}

int try_ioctl(int fd, unsigned long request, void *arg)
{
	return error_of(ioctl(fd, request, below(50) ? arg : NULL));
}

static void interrupt(int signal)
{
}

static void work(const struct worker *worker, unsigned long steps)
{
	/* Another worker may have stopped the output, or the raster. */
	const struct itimerval impatience = { { .tv_usec = 200000 }, { .tv_usec = 200000 } };
	unsigned long tried[MAX_ACTIONS] = { }, worked[MAX_ACTIONS] = { };
	unsigned int count = 0;

	sigaction(SIGALRM, &(struct sigaction) { .sa_handler = interrupt }, NULL);
	setitimer(ITIMER_REAL, &impatience, NULL);
	while (worker->actions[count].run)
		count++;

	/* Each action comes once at the start. */
	for (unsigned long step = 1; shared->running || step <= count; step++) {
		unsigned long next = shared->steps + worker->steps_between;
		unsigned int n = step <= count ? step - 1 : below(count);

		while (shared->steps < next && shared->running)
			usleep(10000);
		tried[n]++;
		worked[n] += !worker->actions[n].run();
		if (worker->steps_between)
			continue;
		if (step <= steps)
			__atomic_add_fetch(&shared->steps, 1, __ATOMIC_SEQ_CST);
		else
			usleep(10000);
		if (step == steps)
			__atomic_sub_fetch(&shared->running, 1, __ATOMIC_SEQ_CST);
	}
	for (unsigned int n = 0; n < count; n++)
		printf("%s %lu %lu\n", worker->actions[n].name, tried[n], worked[n]);
}

static const struct worker *find_worker(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(workers); i++)
		if (!strcmp(workers[i].name, name))
			return &workers[i];
	errx(2, "there is no worker %s", name);
}

int main(int argc, char **argv)
{
	int status, failed = 0;

	shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (argc < 4 || shared == MAP_FAILED)
		errx(2, "usage: abuse SEED STEPS WORKER...");
	for (int i = 3; i < argc; i++)
		shared->running += !find_worker(argv[i])->steps_between;

	for (int i = 3; i < argc; i++) {
		if (!fork()) {
			srandom(atoi(argv[1]) * argc + i);
			work(find_worker(argv[i]), atol(argv[2]));
			return 0;
		}
	}
	while (wait(&status) > 0) {
		if (status) {
			warnx("a worker ended with status %#x", status);
			shared->running = 0;
			failed = 1;
		}
	}
	return failed;
}
