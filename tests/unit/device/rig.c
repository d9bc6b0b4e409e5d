/*
 * The chip and the video stage on a bench, with memory and a clock
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "rig.h"

Rig rig;

static uint8_t vram[AM8052_VRAM_SIZE];
static char answer[300];

static const char *rig_read(void *opaque, uint32_t addr, void *buf, size_t len)
{
    g_assert_cmphex(addr + len, <=, MEMORY_SIZE);
    assert_eq(addr & 1, 0);
    if (addr + len > rig.memory_end) {
        return "no memory";
    }
    memcpy(buf, memory + addr, len);
    rig.words_read += len / 2;
    return NULL;
}

static void rig_set_irq(void *opaque, bool level)
{
    rig.irq = level;
}

static void rig_error(void *opaque, const char *message)
{
    rig.errors++;
    g_strlcpy(rig.error, message, sizeof(rig.error));
}

static void rig_fetched(void *opaque, Am8052Block block, uint32_t addr,
                        const uint16_t *words, int count)
{
    g_assert_cmpint(count, >, 0);
}

static void rig_event(void *opaque, Am8052Event event, const char *message)
{
    size_t len = strlen(rig.events);

    snprintf(rig.events + len, sizeof(rig.events) - len, "%s: %s\n",
             am8052_event_name(event), message);
}

static const Am8052Ops rig_ops = {
    rig_read, rig_set_irq, rig_error, rig_fetched, rig_event,
};

void rig_reset(void)
{
    /* Each glyph's lines are its code, but for the last, which is empty. */
    uint8_t font[256 * 16];

    for (size_t i = 0; i < sizeof(font); i++) {
        font[i] = i % 16 == 15 ? 0 : i / 16;
    }
    memset(&rig, 0, sizeof(rig));
    memset(memory, 0, 0x40000);
    memory_used = 0x100;
    segmented = false;
    rig.memory_end = MEMORY_SIZE;
    rig.video.vram = vram;

    am8052_init(&rig.chip, &rig_ops, NULL);
    am8052_reset(&rig.chip);
    am8052_video_reset(&rig.video, font);
    am8052_set_clocks(&rig.chip, &(Am8052Clocks) { DOT_KHZ, 8, 8 });
    set_raster(COLUMNS, ROWS * HEIGHT);
}

void write_register(int reg, uint16_t value)
{
    am8052_advance(&rig.chip, rig.now);
    am8052_write_pointer(&rig.chip, reg);
    am8052_write_data(&rig.chip, value);
}

uint16_t read_register(int reg)
{
    am8052_advance(&rig.chip, rig.now);
    am8052_write_pointer(&rig.chip, reg);
    return am8052_read_data(&rig.chip);
}

void run_ns(int64_t ns)
{
    int64_t end = rig.now + ns;

    while (am8052_deadline(&rig.chip) <= end) {
        g_assert_cmpint(am8052_deadline(&rig.chip), >, rig.now);
        rig.now = am8052_deadline(&rig.chip);
        am8052_advance(&rig.chip, rig.now);
    }
    rig.now = end;
}

void next_frame(void)
{
    uint32_t frames = rig.chip.frames;

    while (rig.chip.frames == frames && rig.chip.raster.running) {
        run_ns(am8052_deadline(&rig.chip) - rig.now);
    }
    g_assert_true(am8052_state_valid(&rig.chip));
}

void start(uint32_t main, uint16_t mode1)
{
    write_pointer_register(R_TOP, main);
    write_register(R_MODE1, mode1 | DE | (segmented ? 0 : LINEAR));
    next_frame();
}

uint32_t show(uint32_t first_row, uint16_t mode1)
{
    uint32_t main = put_main(first_row, 0, HEIGHT);

    start(main, mode1);
    return main;
}

static const Am8052Band *band_at(int line)
{
    const Am8052Frame *frame = am8052_shown_frame(&rig.chip);

    for (int i = 0; i < frame->band_count; i++) {
        if (line < frame->band[i].top + frame->band[i].lines) {
            return &frame->band[i];
        }
    }
    return NULL;
}

const char *codes_at(int line, int count)
{
    const Am8052Band *band = band_at(line);

    memset(answer, 0, sizeof(answer));
    if (band) {
        memcpy(answer, band->cells.code, count);
    }
    return answer;
}

Am8052Output output_at(int column, int line)
{
    const Am8052Band *band = band_at(line);

    g_assert(band);
    return am8052_band_output(band, column, line - band->top);
}

uint32_t pixel(int x, int y)
{
    static uint32_t picture[AM8052_MAX_WIDTH * AM8052_MAX_HEIGHT];
    const Am8052Geometry *geometry = &am8052_shown_frame(&rig.chip)->geometry;

    am8052_video_draw(&rig.video, geometry, band_at(y / geometry->line_repeat),
                      picture, geometry->width);
    return picture[y * geometry->width + x];
}

#define MARKS(count, condition) ({                  \
    memset(answer, 0, sizeof(answer));              \
    for (int i = 0; i < (count); i++) {             \
        answer[i] = (condition) ? '#' : '-';        \
    }                                               \
    answer;                                         \
})

const char *pin_across(int line, uint16_t pins)
{
    return MARKS(COLUMNS, output_at(i, line).pins & pins);
}

const char *pin_down(int column, int top, uint16_t pins)
{
    return MARKS(HEIGHT, output_at(column, top + i).pins & pins);
}

const char *dots_at(int x, int y, int count)
{
    return MARKS(count, pixel(x + i, y));
}
