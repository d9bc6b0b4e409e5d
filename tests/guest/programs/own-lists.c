// SPDX-License-Identifier: GPL-2.0
/*
 * usage: own-lists <COMMANDS
 *
 * Uses the chip's file as a test says, with no library between. A command is a word and numbers:
 *
 *   put OFFSET WORD...       writes 16-bit words at that offset of the file
 *   save OFFSET SIZE         copies from there to the output
 *   ring CONTROL             makes the rows of lists.h, and flips to row 0
 *   register NUMBER VALUE    changes one of the chip's, which start as for a VGA
 *   board KHZ CLK1 CLK2 DELAY CONTROL
 *   show                     sets the registers
 *   flip FLAGS PAGE WINDOW
 *   scroll CONTROL AHEAD ROWS  scrolls the ring, with so many pointers queued
 *   ready                    makes the file "ready"
 *   key                      copies a line from the controlling terminal to the output
 *   end                      waits for the file to end
 */
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../../kselftest/lists.h"

#define CHECK(call)	({ long result = (long)(call); if (result == -1) err(1, "%s", #call); result; })

static int chip;
static char *memories[3];

static char *byte_at(long offset)
{
	return memories[offset / AM8052_MAP_VIDEO_RAM] + offset % AM8052_MAP_VIDEO_RAM;
}

static void flip(__u32 flags, __u32 page, __u32 window)
{
	CHECK(ioctl(chip, AM8052_FLIP, &(struct am8052_flip) { flags, page, window }));
}

static void scroll(int control, int ahead, int rows)
{
	/* A scroll down takes each list before its row moves, and so needs one more to stop. */
	int lists = control & SUD ? rows : rows + 1;
	struct am8052_event event;

	CHECK(ioctl(chip, AM8052_SET_EVENTS, &(__u32) { AM8052_EVENT_RELINK }));
	for (int n = 1; n <= lists + ahead; n++) {
		int top = control & SUD ? n : RING - MIN(n, rows) % RING;

		if (n > ahead)
			CHECK(read(chip, &event, sizeof(event)));
		if (n <= lists) {
			__u32 page = put_page_at(memories[0], PAGE(n), top, n < lists ? control : 0);

			CHECK(ioctl(chip, AM8052_QUEUE, &(struct am8052_soft_pointer) { AM8052_TOP_OF_PAGE, page }));
		}
		if (n == ahead)
			put_page(memories[0], 0, control);
	}
}

static void obey(const char *command, const long *n, int count)
{
	static struct am8052_registers registers = vga;
	char line[80];

	if (!strcmp(command, "put")) {
		for (int i = 1; i < count; i++)
			((uint16_t *)byte_at(n[0]))[i - 1] = n[i];
	} else if (!strcmp(command, "save")) {
		fwrite(byte_at(n[0]), n[1], 1, stdout);
	} else if (!strcmp(command, "ring")) {
		put_ring(memories[0]);
		flip(AM8052_TOP_OF_PAGE, put_page(memories[0], 0, n[0]), 0);
	} else if (!strcmp(command, "register")) {
		registers.chip[n[0]] = n[1];
	} else if (!strcmp(command, "board")) {
		memcpy(&registers.dot_khz, (__u32 []) { n[0], n[1], n[2], n[3], n[4] }, 5 * sizeof(__u32));
	} else if (!strcmp(command, "show")) {
		CHECK(ioctl(chip, AM8052_SET_REGISTERS, &registers));
	} else if (!strcmp(command, "flip")) {
		flip(n[0], n[1], n[2]);
	} else if (!strcmp(command, "scroll")) {
		scroll(n[0], n[1], n[2]);
	} else if (!strcmp(command, "ready")) {
		close(CHECK(creat("ready", 0644)));
	} else if (!strcmp(command, "key")) {
		fwrite(line, CHECK(read(CHECK(open("/dev/tty", O_RDONLY)), line, sizeof(line))), 1, stdout);
	} else if (!strcmp(command, "end")) {
		CHECK(poll(&(struct pollfd) { chip }, 1, -1));
	} else {
		errx(2, "there is no command %s", command);
	}
	fflush(stdout);
}

int main(void)
{
	static const size_t sizes[] = { AM8052_WINDOW_SIZE, AM8052_VIDEO_RAM_SIZE, AM8052_PIXELS_SIZE };
	int tty = CHECK(open(getenv("TERMINAL") ?: "/dev/ttyCRT0", O_RDWR | O_NOCTTY));
	static char line[16384];
	static long numbers[sizeof(line) / 2];

	chip = CHECK(ioctl(tty, AM8052_OPEN_CHIP, &(__u32) { 0 }));
	close(tty);
	for (int i = 0; i < 3; i++)
		memories[i] = (char *)CHECK(map_memory(chip, i * AM8052_MAP_VIDEO_RAM, sizes[i]));

	while (fgets(line, sizeof(line), stdin)) {
		char *command = strtok(line, "\n "), *word;
		int count = 0;

		while ((word = strtok(NULL, "\n ")))
			numbers[count++] = strtol(word, NULL, 0);
		if (command)
			obey(command, numbers, count);
	}
	return 0;
}
