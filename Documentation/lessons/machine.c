// SPDX-License-Identifier: GPL-2.0-or-later
/* What lessons 2 to 6 share on either machine: a raster, colours and a format. */
#include "machine.h"

const struct am8052_format *text_format;

/* The chip only raises pins. This table decides what they look like. */
static void set_colours(void)
{
	struct am8052_entry *table = am8052_get_video_ram()->tables[0];

	for (int pins = 0; pins < 4096; pins++)
		table[pins] = am8052_text_entry(pins, am8052_first_colour(pins >> 7), 0);
}

void print(char *codes, int width, const char *text, int number)
{
	for (int i = 0; i < width; i++)
		codes[i] = *text ? *text++ : ' ';
	for (int i = width - 1; i >= 0; i--) {
		if (codes[i] == '#') {
			codes[i] = '0' + number % 10;
			number /= 10;
		}
	}
}

void start_lesson(void)
{
	static const uint16_t registers[][2] = {
		{ AM8052_MODE1, AM8052_LINEAR }, { AM8052_MODE2, 0 },
		{ AM8052_BURST, 0xff }, { AM8052_HSYNC, 11 },
		{ AM8052_HSD, 17 }, { AM8052_HTD, 97 }, { AM8052_HTC, 99 },
		{ AM8052_VSYNC, 34 << 6 | 1 }, { AM8052_VAL, 434 }, { AM8052_VTOT, 446 },
		{ AM8052_PORT_ENABLE, AM8052_ALL_PINS }, { AM8052_REDEFINITION, 0 },
		{ AM8052_ATTRIBUTE_FLAG, 1 },
	};
	struct am8052_format *format = NEW(struct am8052_format, 1);

	for (size_t i = 0; i < sizeof(registers) / sizeof(*registers); i++)
		chip_write(registers[i][0], registers[i][1]);
	set_colours();
	*format = am8052_text_format(HEIGHT, HEIGHT);
	text_format = format;
	lesson();
}
