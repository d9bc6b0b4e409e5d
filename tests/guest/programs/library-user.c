// SPDX-License-Identifier: GPL-2.0
/*
 * usage: library-user mistakes   makes each, and prints what the library says
 *        library-user memory     strains the allocator
 *        library-user FIFO       shows three panes, and obeys the commands that come by FIFO
 *
 * The panes are L, the page, with rows of 16, 20 and 24 scan lines if it is told "heights", and
 * the windows A and B on its right. Each key's value is added to the page's row 10.
 */
#include <assert.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <libam8052.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define RING	100

static struct pane {
	struct am8052_row *rows;
	struct am8052_window_block *window;
	int top;
} panes[3];

static struct am8052_main_block *page;

static void check(int result)
{
	if (result < 0)
		errx(1, "%s", am8052_error());
}

static void refused(int result)
{
	printf("%s: %s\n", result < 0 ? strerrorname_np(errno) : "accepted", am8052_error());
}

static void make_mistakes(void)
{
	static struct am8052_row outside;
	struct am8052_registers registers;
	struct am8052_event event;
	struct am8052_row *rows;
	int result;

	refused(am8052_next_event(&event, -1));
	errno = 0;
	refused(am8052_get_video_ram() ? 0 : -1);
	errno = 0;
	refused(am8052_get_pixels() ? 0 : -1);
	refused(am8052_open("/dev/null", 0));
	check(am8052_open(NULL, 0));
	refused(am8052_open(NULL, 0));
	rows = am8052_new_rows(2, 80, 16);
	page = am8052_new_page(rows);
	refused(am8052_scroll_up(NULL, rows, 1));
	check(am8052_flip_page(page));

	refused(am8052_set_register(AM8052_HTD, 200));
	refused(am8052_set_register(AM8052_MODE2, AM8052_IEV));
	refused(am8052_set_register(32, 0));
	check(am8052_get_registers(&registers));
	registers.dot_khz = 100;
	refused(am8052_set_registers(&registers));
	refused(am8052_set_raster(641, 400));
	refused(am8052_set_events(0x4000));

	refused(am8052_new_rows(1, 80, 33) ? 0 : -1);
	refused(am8052_new_window(rows, 100, 0, 40, 1) ? 0 : -1);
	refused(am8052_alloc(SIZE_MAX) ? 0 : -1);
	refused(am8052_new_rows(INT_MAX, 80, 16) ? 0 : -1);
	refused(am8052_join_rows((struct am8052_row *[]){ &rows[0], &rows[1] }, 2) ? 0 : -1);
	am8052_link(rows, &outside);
	refused(am8052_flip_page(page));
	am8052_new_window(rows, -1, 0, 1, 1);
	am8052_print(NULL, 0, 0, "lost");
	refused(am8052_next_event(&event, 0));
	am8052_pointer_to(am8052_codes_of(rows) + 1, 0);
	refused(am8052_flip_windows(NULL));
	am8052_free(&rows[1]);
	refused(am8052_flip_windows(NULL));
	am8052_set_ink(16, 0, 0, 0);
	refused(am8052_flip_windows(NULL));

	refused(am8052_scroll_up(NULL, rows, 9));
	refused(am8052_scroll_up(am8052_new_window(rows, 0, 0, 1, 1), rows, 1));
	do
		result = am8052_scroll_up(NULL, rows, -8);
	while (!result);
	refused(result);
}

static void strain_memory(void)
{
	static struct {
		uint8_t *start;
		size_t size;
	} blocks[200];
	struct am8052_row *rows;

	check(am8052_open(NULL, 0));
	/* In all this takes the window several times over. */
	for (int i = 0; i < 2000; i++) {
		int n = rand() % 200;

		for (size_t at = 0; at < blocks[n].size; at += 7)
			assert(blocks[n].start[at] == n + 1);
		am8052_free(blocks[n].start);
		blocks[n].size = 1 + rand() % 8000;
		blocks[n].start = am8052_alloc(blocks[n].size);
		assert(blocks[n].start && !blocks[n].start[0] && !blocks[n].start[blocks[n].size - 1]);
		memset(blocks[n].start, n + 1, blocks[n].size);
	}
	for (int n = 0; n < 200; n++)
		am8052_free(blocks[n].start);
	rows = am8052_alloc(AM8052_WINDOW_SIZE - 0x10000);
	assert(rows && !am8052_alloc(1));
	for (int i = 0; i < 2000; i++) {
		assert(!am8052_pointer_to(am8052_new_page(rows), 0).upper);
		assert(!am8052_pointer_to(am8052_new_window(rows, 0, 0, 1, 1), 0).upper);
	}
	am8052_close();
	check(am8052_open(NULL, 0));
	assert(am8052_alloc(AM8052_WINDOW_SIZE - 0x10000));
}

/* The chip would log an error if it read the old page again. */
static void flip_and_spoil_the_old_page(struct am8052_row *first)
{
	struct am8052_main_block *old = page;

	page = am8052_new_page(first);
	check(am8052_flip_page(page));
	while (!am8052_has_flipped())
		usleep(1000);
	old->first_row.upper = 0xff;
}

static void obey(const char *line)
{
	char verb[16], name = 'L';
	int count = 0, speed = 0;
	struct pane *pane;

	if (sscanf(line, "%15s %c %d %d", verb, &name, &count, &speed) < 1)
		return;
	pane = &panes[name == 'A' ? 1 : name == 'B' ? 2 : 0];
	if (!strcmp(verb, "up")) {
		while (count--)
			check(am8052_scroll_up(pane->window, &pane->rows[++pane->top % RING], speed));
	} else if (!strcmp(verb, "down")) {
		while (count--)
			check(am8052_scroll_down(pane->window, &pane->rows[--pane->top % RING], speed));
	} else if (!strcmp(verb, "heights")) {
		for (int i = 0; i < RING; i++)
			am8052_set_height(&pane->rows[i], 16 + 4 * (i % 3));
	} else if (!strcmp(verb, "flip")) {
		pane->top = count;
		flip_and_spoil_the_old_page(&pane->rows[count]);
	} else if (!strcmp(verb, "print")) {
		am8052_print(&panes[0].rows[0], 5, 0, "%s", line + strlen("print "));
	} else if (!strcmp(verb, "raster")) {
		check(am8052_set_raster(count, speed));
	} else if (!strcmp(verb, "stop")) {
		raise(SIGSTOP);
	} else if (!strcmp(verb, "exit")) {
		exit(3);
	}
}

static void show_panes(void)
{
	check(am8052_open(NULL, AM8052_EVENT_KEY));
	for (int n = 0; n < 3; n++) {
		struct am8052_row *rows = am8052_new_rows(RING, 40, 16);

		for (int i = 0; i < RING; i++) {
			am8052_print(&rows[i], 0, 0, "%c %02d", "LAB"[n], i);
			am8052_link(&rows[i], &rows[(i + 1) % RING]);
		}
		panes[n] = (struct pane){ rows, n ? am8052_new_window(rows, 40, 13 * (n - 1), 40, 8) : NULL };
	}
	panes[1].window->next = am8052_pointer_to(panes[2].window, 0);
	check(am8052_flip_windows(panes[1].window));
	page = am8052_new_page(panes[0].rows);
	check(am8052_flip_page(page));
}

static void serve(const char *fifo)
{
	struct pollfd fds[3] = { [2] = { .fd = open(fifo, O_RDWR), .events = POLLIN } };
	int column = 5;

	for (show_panes();;) {
		struct am8052_event event;
		char text[256] = "";

		am8052_get_poll_fds(fds);
		if (poll(fds, 3, -1) > 0 && fds[2].revents && read(fds[2].fd, text, sizeof(text) - 1) > 0)
			for (char *line = strtok(text, ";\n"); line; line = strtok(NULL, ";\n"))
				obey(line);
		check(am8052_next_event(&event, 0));
		if (event.type == AM8052_EVENT_KEY)
			column = am8052_print(&panes[0].rows[10], column, 0, "%x ", event.value);
	}
}

int main(int argc, char **argv)
{
	if (!strcmp(argv[1], "mistakes"))
		make_mistakes();
	else if (!strcmp(argv[1], "memory"))
		strain_memory();
	else
		serve(argv[1]);
	return 0;
}
