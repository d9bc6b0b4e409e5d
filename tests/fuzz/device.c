// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A hostile guest for the chip and the video stage. The input is both the
 * guest's memory and a program of register accesses and waits.
 */
#undef NDEBUG
#include <assert.h>

#include "qemu/osdep.h"
#include "am8052-chip.h"
#include "am8052-video.h"

/* Memory repeats at this size, so that nearly every pointer leads somewhere. */
#define MEMORY_SIZE	512
#define MAX_STEPS	64

/* The bound of Documentation/device.rst, and one field's budget to start with */
#define NS_PER_WORD	64
#define FIELD_WORDS	(1 << 20)

static uint8_t memory[MEMORY_SIZE], vram[AM8052_VRAM_SIZE];
static uint8_t pixel_memory[AM8052_PIXEL_MEMORY_SIZE];
static Am8052Chip chip, saved;
static uint8_t second_pixel_memory[AM8052_SECOND_PIXEL_MEMORY_SIZE];
static Am8052Video video = { .vram = vram };
static int64_t now, words_read;

static const char *read_memory(void *opaque, uint32_t addr, void *buf, size_t len)
{
	assert(!(addr & 1) && len && addr + len <= 0x1000000);
	if (addr >> 16 == 0x55)
		return "no memory";
	for (size_t i = 0; i < len; i++)
		((uint8_t *)buf)[i] = memory[(addr + i) % MEMORY_SIZE];
	words_read += len / 2;
	return NULL;
}

static void set_irq(void *opaque, bool level)
{
}

static void take_text(void *opaque, const char *text)
{
	assert(strlen(text));
}

static void fetched(void *opaque, Am8052Block block, uint32_t addr, const uint16_t *words, int n)
{
}

static void take_note(void *opaque, const Am8052Note *note)
{
	take_text(opaque, note->text);
}

static void event(void *opaque, Am8052Event event, const char *text)
{
	assert(am8052_event_name(event));
	take_text(opaque, text);
}

static const Am8052Ops ops = { read_memory, set_irq, take_text, fetched, event };

static void write_register(int reg, uint16_t value)
{
	am8052_write_pointer(&chip, reg);
	am8052_write_data(&chip, value);
}

/* As when a program gets the chip. It gets a working raster, since random numbers seldom make one. */
static void reset_and_restart(void)
{
	static const uint16_t registers[][2] = {
		{ AM8052_ATTR_ENABLE, 0x67ff }, { AM8052_BURST, 0xff }, { AM8052_VSYNC, 0x41 },
		{ AM8052_VACTIVE, 50 }, { AM8052_VTOTAL, 60 }, { AM8052_HDISPLAY, 12 },
		{ AM8052_HTOTAL, 19 }, { AM8052_TOW_HARD_LO, 14 }, { AM8052_MODE1, 0x801 },
	};

	am8052_reset(&chip);
	am8052_advance(&chip, now);
	am8052_set_clocks(&chip, &(Am8052Clocks) { 8000, 4, 8 });
	for (size_t i = 0; i < sizeof(registers) / sizeof(registers[0]); i++)
		write_register(registers[i][0], registers[i][1]);
}

static void wait_for_deadlines(int count)
{
	while (count-- && am8052_deadline(&chip) != AM8052_NEVER) {
		int64_t then = now;

		now = am8052_deadline(&chip);
		words_read = 0;
		am8052_advance(&chip, now > then ? now : then);
		assert(words_read <= (now > then ? now - then : 0) / NS_PER_WORD + 2 * FIELD_WORDS);
		now = chip.now_ns;
	}
}

/* The picture has exactly its size, so that ASan sees any stray pixel. */
static void draw(int which)
{
	const Am8052Frame *frame = am8052_shown_frame(&chip);
	const Am8052Geometry *g = &frame->geometry;
	uint32_t *picture;
	Am8052Span span;

	if (!frame->band_count)
		return;
	picture = malloc(sizeof(*picture) * g->width * am8052_picture_height(g));
	am8052_video_draw(&video, g, &frame->band[which % frame->band_count], picture, g->width);
	am8052_video_draw(&video, g, &frame->band[frame->band_count - 1], picture, g->width);
	assert(am8052_video_columns(&video, g, frame->band) > 0);
	span = am8052_video_pixel_span(&video, g, frame->band);
	assert(span.start <= span.end && span.end <= video.pixel_memory_size);
	free(picture);
}

/* Each memory has exactly its size, so that ASan sees a read of the second stray past its end. */
static void use_pixel_memory(bool second, bool on)
{
	video.pixel_memory = !on ? NULL : second ? second_pixel_memory : pixel_memory;
	video.pixel_memory_size = second ? sizeof(second_pixel_memory) : sizeof(pixel_memory);
}

/*
 * Gives the first cell's entry an address near the end of pixel memory, where a mistake would
 * read past it, and draws. The other entries point anywhere.
 */
static void draw_last_pixels(const uint8_t *op)
{
	const Am8052Band *band = am8052_shown_frame(&chip)->band;
	int table = FIELD_EX16(am8052_band_row_attributes(band), AM8052_ROW, TABLE);
	int pins = am8052_band_output(band, 0, 0).pins;
	uint8_t *entry = vram + AM8052_VRAM_TABLES + 8 * (table * AM8052_TABLE_ENTRIES + pins);
	bool second = op[0] & 0x80;
	uint32_t size = second ? sizeof(second_pixel_memory) : sizeof(pixel_memory);
	uint32_t words[] = {
		GUINT32_TO_LE((8u | op[1]) << 28 | (size - op[2] * op[3])),
		GUINT32_TO_LE((uint32_t)op[2] << 24 | op[3] << 16 | op[1] >> 3),
	};
	uint8_t old[sizeof(words)];

	memcpy(old, entry, sizeof(old));
	memcpy(entry, words, sizeof(words));
	use_pixel_memory(second, true);
	draw(0);
	memcpy(entry, old, sizeof(old));
}

/* Damages a byte as a snapshot could, and goes on if the check lets it pass. */
static void damage(size_t offset, uint8_t value)
{
	size_t first = offsetof(Am8052Chip, clocks), end = offsetof(Am8052Chip, frame[0].band[2]);
	bool *flags[] = {
		&chip.top[0].armed, &chip.top[1].armed, &chip.raster.running, &chip.raster.in_blank,
		&chip.raster.odd_field, &chip.scroll.active, &chip.scroll.up, &chip.scroll.windows,
		&chip.scroll.awaiting_row, &chip.loader.running, &chip.loader.has_window,
		&chip.loader.has_pending_attr,
	};
	uint8_t *byte = (uint8_t *)&chip + first + offset % (end - first);

	memcpy(&saved, &chip, end);
	for (size_t i = 0; i < sizeof(flags) / sizeof(flags[0]); i++)
		if (byte == (uint8_t *)flags[i])
			value = !!value;
	*byte = value;
	if (!am8052_state_valid(&chip))
		memcpy(&chip, &saved, end);
}

static void step(const uint8_t *op)
{
	uint16_t value = op[2] | op[3] << 8;

	switch (op[0] % 13) {
	case 0 ... 2:
		write_register(op[1], value);
		break;
	case 3:
		am8052_write_pointer(&chip, op[1]);
		am8052_read_data(&chip);
		am8052_acknowledge(&chip);
		break;
	case 4:
		am8052_set_clocks(&chip, &(Am8052Clocks) { (uint32_t)value << op[1] % 17,
							   op[1] % 40, op[1] / 7 });
		break;
	case 5:
		memory[value % MEMORY_SIZE] = op[1];
		break;
	case 6:
		wait_for_deadlines(op[1] % 6);
		break;
	case 7:
		now += (int64_t)value << op[1] % 16;
		if (op[1] & 16)
			am8052_advance_in_field(&chip, now);
		else
			am8052_advance(&chip, now);
		break;
	case 8:
		use_pixel_memory(op[3] & 0x40, op[3] & 0x80);
		video.blank_delay = op[2] % (AM8052_MAX_BLANK_DELAY + 1);
		video.phosphor = op[3] % 3;
		draw(op[1]);
		break;
	case 9:
		if (op[1] < 16)
			am8052_dump(&chip, take_note, NULL);
		if (op[1] >= 240)
			reset_and_restart();
		break;
	case 10:
		if (am8052_shown_frame(&chip)->band_count)
			draw_last_pixels(op);
		break;
	default:
		damage(value, op[1]);
	}
	assert(am8052_state_valid(&chip));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static bool filled;

	for (size_t i = 0; i < sizeof(vram) && !filled; i++)
		vram[i] = i * 2654435761u >> 13;
	filled = true;

	memset(&chip, 0, offsetof(Am8052Chip, frame[0].band[2]));
	memset(&chip.frame[1], 0, offsetof(Am8052Frame, band));
	for (size_t i = 0; i < MEMORY_SIZE; i++)
		memory[i] = i < size ? data[size - 1 - i] : 0;

	now = 0;
	am8052_init(&chip, &ops, NULL);
	use_pixel_memory(false, false);
	reset_and_restart();
	for (size_t i = 0; i + 4 <= size && i < 4 * MAX_STEPS; i += 4)
		step(data + i);
	return 0;
}
