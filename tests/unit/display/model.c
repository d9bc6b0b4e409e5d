// SPDX-License-Identifier: GPL-2.0
/* The board's registers (Documentation/board.rst), and a guard over the lists */
#include "qemu/osdep.h"

#include "am8052-chip.h"
#include "am8052-video.h"
#include "model.h"
#include "test.h"

/* The driver's DMA window */
#define GUARDED		0x80000

/* The row attributes that choose the last attribute table, which has no text */
#define PICTURE_TABLE	0xc

uint8_t model_vram[AM8052_VRAM_SIZE];
void (*model_frame_ended)(void);
bool model_guards_lists;
int model_misaligned_rows;
struct span model_unguarded[2];

static Am8052Chip chip;
static Am8052Video video = { .vram = model_vram };
static Am8052Clocks clocks;
static uint64_t window;
static uint32_t window_size;
static bool irq;
static bool began_in_driver;	/* this frame did */

/* Memory as it was when the chip last took a pointer to rows, and what it has read since */
static uint8_t before[GUARDED];
static struct { uint32_t at, len; } reads[8192];
static int read_count;

static const uint8_t *memory(void)
{
	return (const uint8_t *)(uintptr_t)window;
}

static void check_reads(void)
{
	for (int i = 0; i < read_count && model_guards_lists; i++)
		if (memcmp(before + reads[i].at, memory() + reads[i].at, reads[i].len))
			g_error("%#x changed while the chip could see it", reads[i].at);
	read_count = 0;
}

static const char *read_memory(void *opaque, uint32_t addr, void *buf, size_t len)
{
	if (addr + len > window_size)
		return "outside the DMA window";
	memcpy(buf, memory() + addr, len);
	return NULL;
}

/* Only the blocks that lead to rows may change, a word at a time. */
static void fetched(void *opaque, Am8052Block block, uint32_t addr, const uint16_t *words,
		    int count)
{
	if (!model_guards_lists)
		return;
	for (int i = 0; i < G_N_ELEMENTS(model_unguarded); i++)
		if (addr >= model_unguarded[i].from && addr < model_unguarded[i].to)
			return;
	if (block == AM8052_MAIN_DEFINITION ||
	    (block == AM8052_WINDOW_DEFINITION && chip.loader.row)) {
		check_reads();
		memcpy(before, memory(), MIN(window_size, GUARDED));
	} else if (block != AM8052_WINDOW_DEFINITION && addr + 2 * count <= GUARDED) {
		g_assert(read_count < G_N_ELEMENTS(reads));
		reads[read_count].at = addr;
		reads[read_count++].len = 2 * count;
	}
}

static void set_irq(void *opaque, bool level)
{
	irq = level;
}

/* TOP and TOW are two registers. A frame that begins between their writes gets one old list. */
static void guest_error(void *opaque, const char *message)
{
	if (!began_in_driver || !strstr(message, "crosses an edge of the window"))
		g_error("in frame %u the chip says: %s", chip.frames, message);
	model_misaligned_rows++;
}

static void event(void *opaque, Am8052Event kind, const char *message)
{
	if (g_test_verbose())
		g_test_message("frame %u: %s", chip.frames, message);
}

void model_reset(void)
{
	static const Am8052Ops ops = {
		.read = read_memory, .set_irq = set_irq, .guest_error = guest_error,
		.fetched = fetched, .event = event,
	};
	static const uint8_t no_font[256 * 16];

	memset(&chip, 0, sizeof(chip));
	read_count = 0;
	model_misaligned_rows = 0;
	am8052_init(&chip, &ops, NULL);
	am8052_reset(&chip);
	am8052_video_reset(&video, no_font);
}

void model_advance(int64_t now_ns, bool in_driver)
{
	int64_t next;

	do {
		uint32_t frames = chip.frames;
		bool began = began_in_driver;

		began_in_driver |= in_driver;
		next = MIN(am8052_deadline(&chip), now_ns);
		am8052_advance(&chip, next);
		began_in_driver = chip.frames != frames ? in_driver : began;
		if (chip.frames != frames && model_frame_ended)
			model_frame_ended();
	} while (next < now_ns);
}

uint32_t model_read(int offset)
{
	return !offset ? am8052_read_data(&chip) : offset == 0x28 ? chip.frames : 0;
}

void model_write(int offset, uint32_t value)
{
	switch (offset) {
	case 0x00:
		am8052_write_data(&chip, value);
		if (!chip.raster.running)
			check_reads();
		break;
	case 0x02:
		am8052_write_pointer(&chip, value);
		break;
	case 0x10:
		window = value;
		break;
	case 0x14:
		window |= (uint64_t)value << 32;
		break;
	case 0x18:
		window_size = value;
		break;
	case 0x1c:
		clocks.dot_khz = value;
		break;
	case 0x20:
		clocks.clk1_dots = value;
		am8052_set_clocks(&chip, &clocks);
		break;
	}
}

bool model_interrupts(void)
{
	return irq;
}

void model_lose_interrupts(void)
{
	chip.reg[AM8052_MODE2] &= ~(AM8052_MODE2_IPS | AM8052_MODE2_IPV);
	irq = false;
}

bool model_cursor_at(int x, int y)
{
	const Am8052Frame *frame = am8052_shown_frame(&chip);

	for (unsigned int i = 0; i < frame->band_count; i++)
		if (frame->band[i].top == y && (frame->band[i].flags & AM8052_BAND_HAS_CURSOR))
			return frame->band[i].cursor_x == x;
	return false;
}

bool model_cursor_blinks(void)
{
	return chip.loader.main[AM8052_MD_CONTROL] & AM8052_MD_XY_CURSOR_BLINK;
}

int model_lines(void)
{
	return am8052_shown_frame(&chip)->geometry.lines;
}

struct seen model_cell(int x, int line)
{
	const Am8052Frame *frame = am8052_shown_frame(&chip);
	const Am8052Band *band = frame->band;
	const uint8_t *glyph;
	Am8052Output output;
	Am8052Ink ink;

	while (band < frame->band + frame->band_count && line >= band->top + band->lines)
		band++;
	if (band == frame->band + frame->band_count ||
	    (am8052_band_row_attributes(band) & PICTURE_TABLE) == PICTURE_TABLE)
		return (struct seen) { ' ', .slice = -1 };

	output = am8052_band_output(band, x, line - band->top);
	ink = am8052_video_ink(&video, am8052_band_row_attributes(band),
			       output.pins & ~AM8052_PIN_CURSOR);
	glyph = model_vram + (256 * ink.bank + band->cells.code[x]) * AM8052_GLYPH_SLICES * 4;
	return (struct seen) {
		(glyph[0] | glyph[4] << 8) ?: ' ', ink.foreground, ink.background, output.slice
	};
}
