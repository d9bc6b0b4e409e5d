/*
 * The Am8052 as a PCI device in QEMU.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "qemu/bswap.h"
#include "qemu/sockets.h"
#include "qemu/units.h"
#include "qapi/error.h"
#include "libqtest.h"
#include "libqos/pci-pc.h"
#include "hw/pci/pci_regs.h"
#if QEMU_VERSION_MAJOR >= 10
#include "qobject/qdict.h"
#include "qobject/qlist.h"
#include "qobject/qstring.h"
#else
#include "qapi/qmp/qdict.h"
#include "qapi/qmp/qlist.h"
#include "qapi/qmp/qstring.h"
#endif
#include "ui/vgafont.h"

#include "am8052-program.h"

enum {
    DATA = 0x00, POINTER = 0x02, ACKNOWLEDGE = 0x04, BASE_LOW = 0x10,
    BASE_HIGH = 0x14, SIZE = 0x18, DOT_CLOCK = 0x1c, CLK1_DOTS = 0x20,
    CLK2_DOTS = 0x24, FRAMES = 0x28, TICKS = 0x2c, BLANK_DELAY = 0x30,
    CONTROL = 0x34, DISPLAY_SIZE = 0x38, DISPLAY_STATUS = 0x3c, ZOOM = 0x40,
    SINCE_BLANK = 0x44,
};

#define SLOT        4
#define BASE        (2 * MiB)
#define WINDOW      (64 * KiB)
#define HEIGHT      16
#define LINES       (4 * HEIGHT)
#define FRAME_NS    ((LINES_BEFORE + LINES + LINES_AFTER) * LINE_NS)
#define GREY        0xaaaaaa

static char *folder;
static QTestState *qts;
static QPCIBus *bus;
static QPCIDevice *dev;
static QPCIBar regs, vram, pixels;
static const char *board_id;
static uint32_t rows[8];
static bool real_clock;

static struct {
    char *file;
    const uint8_t *rgb;
    int width, height;
} shot;

static char *path_of(const char *name)
{
    return g_build_filename(folder, name, NULL);
}

static void open_board(int slot, const char *id)
{
    g_free(dev);
    dev = qpci_device_find(bus, QPCI_DEVFN(slot, 0));
    g_assert_nonnull(dev);
    regs = qpci_iomap(dev, 0, NULL);
    vram = qpci_iomap(dev, 1, NULL);
    qpci_device_enable(dev);
    board_id = id;
}

static void launch(const char *properties, const char *arguments)
{
    g_autofree char *log = path_of("log");

    qts = qtest_initf("-nodefaults -m 16 -d guest_errors -D %s "
                      "-device am8052,id=crtc,addr=%d%s %s",
                      log, SLOT, properties, arguments);
    bus = qpci_new_pc(qts, NULL);
    open_board(SLOT, "crtc");
    memory_used = 0x100;
}

static void quit(void)
{
    qpci_free_pc(bus);
    qtest_quit(qts);
}

void write_register(int reg, uint16_t value)
{
    qpci_io_writew(dev, regs, POINTER, reg);
    qpci_io_writew(dev, regs, DATA, value);
}

static uint16_t read_register(int reg)
{
    qpci_io_writew(dev, regs, POINTER, reg);
    return qpci_io_readw(dev, regs, DATA);
}

static void set(int offset, uint32_t value)
{
    qpci_io_writel(dev, regs, offset, value);
}

static uint32_t get(int offset)
{
    return qpci_io_readl(dev, regs, offset);
}

/* Unlike get(FRAMES), this touches no register. */
static int64_t inspected_frames(void)
{
    QDict *reply = qtest_qmp(qts, "{'execute': 'qom-get', 'arguments':"
                             "{'path': 'crtc', 'property': 'x-inspection'}}");
    int64_t frames = qdict_get_int(qdict_get_qdict(reply, "return"), "frame");

    qobject_unref(reply);
    return frames;
}

static void run_frames(int count)
{
    if (!real_clock) {
        qtest_clock_step(qts, count * FRAME_NS);
        return;
    }
    for (int64_t end = inspected_frames() + count; inspected_frames() < end;) {
        g_usleep(FRAME_NS / 1000);
    }
}

static void upload(uint64_t base)
{
    qtest_memwrite(qts, base, memory, memory_used);
}

/* Shows rows that read @letter and so on, up to the start of frame two. */
static uint32_t show_letters(uint64_t base, char letter, uint16_t control)
{
    uint32_t main;

    put_letter_rows(rows, ARRAY_SIZE(rows), letter, HEIGHT);
    main = put_main(rows[0], control, HEIGHT);
    upload(base);
    set(BASE_LOW, base);
    set(BASE_HIGH, base >> 32);
    set(SIZE, WINDOW);
    set(DOT_CLOCK, DOT_KHZ);
    set_raster(10, LINES);
    write_pointer_register(R_TOP, main);
    write_register(R_MODE1, LINEAR | DE);
    run_frames(1);
    return main;
}

static void take_shot(void)
{
    g_autofree char *path = path_of("shot.ppm");
    int header;

    qtest_qmp_assert_success(qts, "{'execute': 'screendump', 'arguments':"
                             "{'filename': %s, 'device': %s}}", path, board_id);
    g_free(shot.file);
    g_assert_true(g_file_get_contents(path, &shot.file, NULL, NULL));
    g_assert_cmpint(sscanf(shot.file, "P6 %d %d 255%n", &shot.width,
                           &shot.height, &header), ==, 2);
    shot.rgb = (uint8_t *)shot.file + header + 1;
}

static uint32_t pixel(int x, int y)
{
    const uint8_t *p = shot.rgb + 3 * (y * shot.width + x);

    return p[0] << 16 | p[1] << 8 | p[2];
}

static void assert_glyph(int top, uint8_t code, uint32_t lit)
{
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < 8; x++) {
            g_assert_cmphex(pixel(x, top + y), ==,
                            vgafont16[code * 16 + y] & 0x80 >> x ? lit : 0);
        }
    }
}

static void assert_letter(int top, char letter)
{
    take_shot();
    assert_glyph(top, letter, GREY);
}

static void assert_blank(void)
{
    take_shot();
    for (int i = 0; i < 3 * shot.width * shot.height; i++) {
        g_assert_cmpint(shot.rgb[i], ==, 0);
    }
}

/* How many times */
static int logged(const char *text)
{
    g_autofree char *path = path_of("log"), *log = NULL;
    g_auto(GStrv) parts = NULL;

    g_assert_true(g_file_get_contents(path, &log, NULL, NULL));
    parts = g_strsplit(log, text, 0);
    return MAX(g_strv_length(parts), 1) - 1;
}

static bool interrupting(void)
{
    return qpci_config_readw(dev, PCI_STATUS) & PCI_STATUS_INTERRUPT;
}

static void test_identity(void)
{
    launch("", "");
    g_assert_cmphex(qpci_config_readl(dev, PCI_VENDOR_ID), ==, 0x80521234);
    g_assert_cmphex(qpci_config_readw(dev, PCI_CLASS_DEVICE), ==, 0x0380);
    g_assert_cmpint(qpci_config_readb(dev, PCI_INTERRUPT_PIN), ==, 1);
    quit();
}

static void test_board_registers(void)
{
    launch("", "");
    for (int offset = BASE_LOW; offset <= BLANK_DELAY; offset += 4) {
        set(offset, 0xfedcba00 + offset);
    }
    for (int offset = BASE_LOW; offset <= CLK2_DOTS; offset += 4) {
        g_assert_cmphex(get(offset), ==, 0xfedcba00 + offset);
    }
    g_assert_cmphex(get(FRAMES), ==, 0);
    g_assert_cmphex(get(TICKS), ==, 0);
    g_assert_cmphex(get(BLANK_DELAY), ==, 0x10);
    g_assert_true(logged("crtc: write to a read-only board register"));

    /* Accesses of the wrong size do nothing. */
    qpci_io_writew(dev, regs, SIZE, 0);
    qpci_io_writeb(dev, regs, POINTER, 5);
    g_assert_cmphex(get(SIZE), ==, 0xfedcba18);
    g_assert_cmphex(qpci_io_readw(dev, regs, POINTER), ==, 0);
    quit();
}

static void test_works_without_a_driver(void)
{
    launch("", "");
    show_letters(BASE, 'A', 0);
    take_shot();
    g_assert_cmpint(shot.width, ==, 80);
    g_assert_cmpint(shot.height, ==, LINES);
    for (int row = 0; row < 4; row++) {
        assert_glyph(row * HEIGHT, 'A' + row, GREY);
    }
    g_assert_false(logged("crtc"));
    quit();
}

/* The worked example of 2.3: 21.23 ms a frame */
static void test_frames_follow_the_virtual_clock(void)
{
    launch("", "");
    show_letters(BASE, 'A', 0);
    write_register(R_MODE1, 0);
    set(DOT_CLOCK, 24000);
    set_example_raster();
    write_register(R_MODE1, LINEAR | DE);

    qtest_clock_step(qts, 1000 * 21233333LL);
    g_assert_cmpint(get(FRAMES), ==, 1 + 1000);
    take_shot();
    g_assert_cmpint(shot.width, ==, 640);
    g_assert_cmpint(shot.height, ==, 510);
    quit();
}

static void test_time_since_blank(void)
{
    uint32_t frames;

    launch("", "");
    qtest_clock_step(qts, FRAME_NS);
    g_assert_cmpint(get(SINCE_BLANK), ==, 0);

    show_letters(BASE, 'A', 0);
    frames = get(FRAMES);
    qtest_clock_step(qts, FRAME_NS - 1 - get(SINCE_BLANK));
    g_assert_cmpint(get(SINCE_BLANK), ==, FRAME_NS - 1);
    g_assert_cmpint(get(FRAMES), ==, frames);
    qtest_clock_step(qts, 1);
    g_assert_cmpint(get(SINCE_BLANK), ==, 0);
    g_assert_cmpint(get(FRAMES), ==, frames + 1);
    qtest_clock_step(qts, 100LL * FRAME_NS + 8052);
    g_assert_cmpint(get(SINCE_BLANK), ==, 8052);
    quit();
}

static void test_interrupt(void)
{
    uint32_t main;

    launch("", "");
    main = show_letters(BASE, 'A', 0);
    qtest_writew(qts, BASE + main + 10, 0x4200);
    run_frames(1);
    write_register(R_MODE2, IEV);

    qtest_clock_step(qts, (LINES_BEFORE + LINES) * LINE_NS - 1);
    g_assert_false(interrupting());
    qtest_clock_step(qts, 1);
    g_assert_true(interrupting());
    g_assert_cmphex(qpci_io_readw(dev, regs, ACKNOWLEDGE), ==, 0x42);
    g_assert_false(interrupting());
    g_assert_cmphex(read_register(R_MODE2), ==, IEV | IPV | IUSV);
    quit();
}

static void test_video_ram(void)
{
    launch("", "");
    show_letters(BASE, 'A', 0);
    assert_letter(0, 'A');
    qpci_io_writel(dev, vram, 0x80000, 0x123456);
    take_shot();
    assert_glyph(0, 'A', 0x123456);
    qpci_io_writel(dev, vram, 'A' * 128, 0x80);
    take_shot();
    g_assert_cmphex(pixel(7, 0), ==, 0x123456);
    quit();
}

/* Once a frame is over, the guest may reuse the glyphs that it had. */
static void test_a_frame_keeps_its_video_ram(void)
{
    launch("", "");
    show_letters(BASE, 'A', 0);
    qtest_writeb(qts, BASE + rows[0] + 18, '*');
    qpci_io_writel(dev, vram, 'A' * 128 + 4 * 8, 0xff);
    assert_letter(0, 'A');
    quit();
}

/*
 * Rows are rewritten at random times. Each frame must show what a row held
 * when it was due (2.1), however the clock is stepped and whoever looks.
 */
static void test_rows_are_read_when_due(void)
{
    enum { ROWS = 8, FIELD = LINES_BEFORE + ROWS * HEIGHT + LINES_AFTER };
    char held[ROWS], loaded[ROWS], shown[ROWS];

    for (int looks = 0; looks < 2; looks++) {
        g_autoptr(GRand) rand = g_rand_new_with_seed(8052);
        int64_t behind = 0;

        launch("", "");
        show_letters(BASE, 'A', 0);
        write_register(R_MODE1, 0);
        set_raster(10, ROWS * HEIGHT);
        write_register(R_MODE1, LINEAR | DE);
        memcpy(held, "ABCDEFGH", ROWS);
        memcpy(loaded, held, ROWS);

        for (int n = 0; n < 12 * FIELD; n++) {
            int line = n % FIELD - LINES_BEFORE;

            if (line >= HEIGHT && line % HEIGHT == 0 &&
                line / HEIGHT + 2 < ROWS) {
                loaded[line / HEIGHT + 2] = held[line / HEIGHT + 2];
            } else if (line == ROWS * HEIGHT) {
                memcpy(shown, loaded, ROWS);
                memcpy(loaded, held, 3);
            }
            if (!g_rand_int_range(rand, 0, 12) || looks ||
                line == ROWS * HEIGHT + 5) {
                int row = g_rand_int_range(rand, 0, ROWS);

                qtest_clock_step(qts, behind + 1);
                behind = -1;
                if (looks) {
                    get(FRAMES);
                }
                held[row] = g_rand_int_range(rand, 'a', 'z');
                qtest_writeb(qts, BASE + rows[row] + 18, held[row]);
            }
            if (line == ROWS * HEIGHT + 5) {
                take_shot();
                for (int row = 0; row < ROWS; row++) {
                    assert_glyph(row * HEIGHT, shown[row], GREY);
                }
            }
            behind += LINE_NS;
        }
        quit();
    }
}

static void test_stopped(void)
{
    launch("", "");
    show_letters(BASE, 'A', 0);
    qtest_writeb(qts, BASE + rows[0] + 18, '*');
    assert_letter(0, 'A');
    qtest_qmp_assert_success(qts, "{'execute': 'stop'}");
    assert_letter(0, '*');

    /* As a debugger might */
    qtest_writeb(qts, BASE + rows[0] + 18, '#');
    qpci_io_writel(dev, vram, 0x80000, 0x123456);
    take_shot();
    assert_glyph(0, '#', 0x123456);

    /* The chip itself has not moved. */
    qpci_io_writel(dev, vram, 0x80000, GREY);
    take_shot();
    qtest_qmp_assert_success(qts, "{'execute': 'cont'}");
    run_frames(1);
    assert_letter(0, 'A');
    g_assert_cmpint(get(FRAMES), ==, 2);
    quit();
}

static void test_only_changed_rows_are_drawn(void)
{
    launch("", "-trace am8052_draw -trace am8052_fetch");
    show_letters(BASE, 'A', 0);
    g_assert_true(logged("Main Definition Block at 0x"));
    g_assert_false(logged("am8052_draw"));
    take_shot();
    g_assert_true(logged("from line 0, 64 lines"));

    qtest_writeb(qts, BASE + rows[2] + 18, '*');
    run_frames(2);
    assert_letter(2 * HEIGHT, '*');
    g_assert_true(logged("from line 32, 16 lines"));
    quit();
}

static void test_frames_are_pushed_while_watched(void)
{
    launch("", "-trace am8052_draw");
    show_letters(BASE, 'A', SUD | SSE);
    run_frames(1);
    get(FRAMES);
    g_assert_cmpint(logged("am8052_draw"), ==, 0);

    take_shot();
    for (int i = 0; i < 10; i++) {
        run_frames(1);
    }
    take_shot();
    g_assert_cmpint(logged("am8052_draw"), ==, 1 + 10);
    quit();
}

static const uint8_t *vnc_read(int fd, size_t len)
{
    static uint8_t data[4 * 80 * LINES];

    g_assert_cmpint(len, <=, sizeof(data));
    g_assert_cmpint(recv(fd, data, len, MSG_WAITALL), ==, len);
    return data;
}

static void vnc_wait_for_update(int fd, bool incremental)
{
    const uint8_t request[] = { 3, incremental, 0, 0, 0, 0, 0, 80, 0, LINES };

    g_assert_cmpint(write(fd, request, sizeof(request)), ==, sizeof(request));
    for (int rects = lduw_be_p(vnc_read(fd, 4) + 2); rects; rects--) {
        const uint8_t *rect = vnc_read(fd, 12);

        vnc_read(fd, 4 * lduw_be_p(rect + 4) * lduw_be_p(rect + 6));
    }
}

static int vnc_connect(const char *path)
{
    int fd = unix_connect(path, &error_abort);

    vnc_read(fd, 12);
    g_assert_cmpint(write(fd, "RFB 003.003\n\1", 13), ==, 13);
    vnc_read(fd, ldl_be_p(vnc_read(fd, 28) + 24));
    return fd;
}

/* A server that only polls would need a poll for each of these frames. */
static void test_vnc_needs_no_polls(void)
{
    g_autofree char *path = path_of("vnc");
    g_autofree char *arguments =
        g_strdup_printf("-trace am8052_poll -vnc unix:%s", path);
    int fd;

    launch("", arguments);
    show_letters(BASE, 'A', SUD | SSE);
    take_shot();
    fd = vnc_connect(path);
    vnc_wait_for_update(fd, false);

    for (int i = 0; i < 200; i++) {
        run_frames(1);
        vnc_wait_for_update(fd, true);
    }
    g_assert_cmpint(logged("am8052_poll"), <, 100);
    close(fd);
    quit();
}

#define SETTLE_NS   (100 * 1000 * 1000)

static void launch_with_vnc(const char *more)
{
    g_autofree char *path = path_of("vnc");
    g_autofree char *arguments =
        g_strdup_printf("-trace am8052_ui_info -vnc unix:%s %s", path, more);

    launch("", arguments);
}

/* A viewer's SetDesktopSize. The board has heard of it on return. */
static void resize_display(int width, int height)
{
    uint8_t message[8] = { 251, 0, width >> 8, width, height >> 8, height };
    g_autofree char *path = path_of("vnc");
    int fd = vnc_connect(path), before = logged("am8052_ui_info");

    g_assert_cmpint(write(fd, message, sizeof(message)), ==, sizeof(message));
    while (logged("am8052_ui_info") == before) {
        g_usleep(1000);
    }
    close(fd);
}

static void test_display_size(void)
{
    launch_with_vnc("");
    g_assert_cmphex(get(DISPLAY_SIZE), ==, 0);
    resize_display(1280, 720);
    qtest_clock_step(qts, SETTLE_NS);
    g_assert_cmphex(get(DISPLAY_SIZE), ==, 720 << 16 | 1280);
    g_assert_cmphex(get(DISPLAY_STATUS), ==, 0);
    g_assert_false(interrupting());

    /* Of sizes that come quickly, only the last is told. */
    set(DISPLAY_STATUS, 1);
    for (int width = 700; width <= 800; width += 20) {
        resize_display(width, 600);
        qtest_clock_step(qts, SETTLE_NS / 2);
        g_assert_false(interrupting());
    }
    qtest_clock_step(qts, SETTLE_NS / 2);
    g_assert_true(interrupting());
    g_assert_cmphex(get(DISPLAY_SIZE), ==, 600 << 16 | 800);
    g_assert_cmphex(get(DISPLAY_STATUS), ==, 3);

    /* The chip shares the pin, and neither clears the other's interrupt. */
    write_register(R_MODE2, 0);
    set(CONTROL, 4);
    set(DISPLAY_STATUS, 1);
    g_assert_true(interrupting());
    write_register(R_MODE2, IES | IPS);
    set(DISPLAY_STATUS, 3);
    g_assert_true(interrupting());
    write_register(R_MODE2, 0);
    g_assert_false(interrupting());

    resize_display(0, 500);
    qtest_clock_step(qts, SETTLE_NS);
    g_assert_false(interrupting());
    resize_display(65535, 65535);
    qtest_clock_step(qts, SETTLE_NS);
    g_assert_true(interrupting());

    set(ZOOM, 4);
    qtest_qmp_assert_success(qts, "{'execute': 'system_reset'}");
    qtest_qmp_eventwait(qts, "RESET");
    open_board(SLOT, "crtc");
    g_assert_false(interrupting());
    g_assert_cmphex(get(DISPLAY_STATUS), ==, 0);
    g_assert_cmpint(get(ZOOM), ==, 2);
    g_assert_cmphex(get(DISPLAY_SIZE), ==, 16384 << 16 | 16384);
    quit();
}

/* Each pixel is the mean of the dots that it covers, but for rounding. */
static void assert_zoomed(int zoom, const char *letters)
{
    take_shot();
    g_assert_cmpint(shot.width, ==, 80 * zoom / 2);
    g_assert_cmpint(shot.height, ==, LINES * zoom / 2);
    for (int y = 0; y < shot.height; y++) {
        for (int x = 0; x < 8 * zoom / 2; x++) {
            int sum = 0;

            for (int corner = 0; corner < 4; corner++) {
                int dot = (2 * x + corner % 2) / zoom;
                int line = (2 * y + corner / 2) / zoom;
                int glyph = (uint8_t)letters[line / HEIGHT] * 16;

                if (vgafont16[glyph + line % HEIGHT] & 0x80 >> dot) {
                    sum += 0xaa;
                }
            }
            g_assert_cmphex(pixel(x, y), ==, sum / 4 * 0x010101);
        }
    }
}

static void test_zoom(void)
{
    launch("", "");
    show_letters(BASE, 'A', 0);
    for (int zoom = 16; zoom >= 2; zoom--) {
        set(ZOOM, zoom);
        run_frames(1);
        assert_zoomed(zoom, "ABCD");
        qtest_writeb(qts, BASE + rows[2] + 18, 0xb1);
        run_frames(2);
        assert_zoomed(zoom, "AB\xb1" "D");
        qtest_writeb(qts, BASE + rows[2] + 18, 'C');
        run_frames(1);
    }

    set(ZOOM, 1);
    set(ZOOM, 17);
    g_assert_cmpint(logged("crtc: the zoom is not"), >, 0);
    g_assert_cmpint(get(ZOOM), ==, 2);

    /* 800 dots can be trebled, but four times as many are too many. */
    write_register(R_MODE1, 0);
    set_raster(100, LINES);
    write_register(R_MODE1, LINEAR | DE);
    for (int zoom = 6; zoom <= 8; zoom += 2) {
        set(ZOOM, zoom);
        run_frames(20);
        take_shot();
        g_assert_cmpint(shot.width, ==, zoom == 6 ? 2400 : 800);
    }
    quit();
}

static void test_phosphor(void)
{
    launch(",phosphor=amber", "");
    show_letters(BASE, 'A', 0);
    qpci_io_writel(dev, vram, 0x80000, 0xffffff);
    take_shot();
    assert_glyph(0, 'A', 0xffb000);

    qtest_qmp_assert_success(qts, "{'execute': 'qom-set', 'arguments': {"
        "'path': 'crtc', 'property': 'phosphor', 'value': 'green'}}");
    take_shot();
    assert_glyph(0, 'A', 0x33ff33);
    quit();
}

/* The entry for @pins in table 0 shows a strip of pixel memory. */
static void set_strip(int pins, int depth, uint32_t address, int cell_width,
                      int pitch)
{
    qpci_io_writel(dev, vram, 0x80000 + 8 * pins,
                   0x80000000 | depth << 28 | address);
    qpci_io_writel(dev, vram, 0x80004 + 8 * pins,
                   (cell_width - 1) << 16 | pitch);
}

static void turn_pixel_memory_on(void)
{
    uint64_t size;

    pixels = qpci_iomap(dev, 2, &size);
    g_assert_cmpint(size, ==, 64 * MiB);
    set(CONTROL, 1);
    g_assert_cmpint(get(CONTROL), ==, 1);
}

static uint32_t palette_colour(int index)
{
    return 0x010203 * (index + 1) & 0xffffff;
}

static uint32_t colour_of(const uint8_t *line, int depth, int x)
{
    int r, g, b;

    switch (depth) {
    case 0:
        return palette_colour(line[x / 8] >> x % 8 & 1);
    case 1:
        return palette_colour(line[x]);
    case 2:
        r = extract32(lduw_le_p(line + 2 * x), 11, 5);
        g = extract32(lduw_le_p(line + 2 * x), 5, 6);
        b = extract32(lduw_le_p(line + 2 * x), 0, 5);
        return (r * 33 / 4) << 16 | (g * 65 / 16) << 8 | b * 33 / 4;
    default:
        return ldl_le_p(line + 4 * x) & 0xffffff;
    }
}

/*
 * The recipe for a framebuffer in Documentation/board.rst, with two pages
 * of noise at 1920x1080 and 60 Hz
 */
static void test_framebuffer(const void *data)
{
    enum { WIDTH = 1920, PAGE = 1080, CELLS = WIDTH / 16, NS = 16666667 };
    static const int pans[] = { 0, 333, PAGE };
    int depth = GPOINTER_TO_INT(data);
    int pitch = WIDTH * (depth ? 4 << depth : 1) / 8;
    g_autofree uint8_t *noise = g_malloc(2 * PAGE * pitch);
    uint32_t row[2 * PAGE], codes[2], format, main;

    launch("", "");
    turn_pixel_memory_on();
    for (int i = 0; i < 2 * PAGE * pitch; i += 4) {
        stl_le_p(noise + i, g_test_rand_int());
    }
    for (int y = 0; y < 2 * PAGE; y++) {
        qtest_bufwrite(qts, pixels.addr + y * pitch, noise + y * pitch, pitch);
    }
    for (int i = 0; i < 256; i++) {
        qpci_io_writel(dev, vram, 0xc0000 + 4 * i, palette_colour(i));
    }
    for (int pair = 0; pair < PAGE; pair++) {
        set_strip(pair, depth, 2 * pair * pitch, 16, pitch);
    }

    for (int odd = 0; odd < 2; odd++) {
        codes[odd] = memory_used;
        memory[memory_used++] = 0xff;
        for (int i = 0; i <= CELLS; i++) {
            memory[memory_used++] = odd * CELLS + i;
        }
    }
    format = put_format(32, 0);
    for (int y = 2 * PAGE - 1; y >= 0; y--) {
        row[y] = ROW(format, { .chars = codes[y % 2], .visible = CELLS,
                               .hidden = 1, .attrs = WORDS(LATCHED | y / 2) });
        if (y + 32 < 2 * PAGE) {
            CHAIN(row[y], row[y + 32]);
        }
    }
    main = put_main(row[0], 0, 32);
    upload(BASE);

    set(BASE_LOW, BASE);
    set(SIZE, WINDOW);
    set(DOT_CLOCK, 148500);
    set(CLK1_DOTS, 4);
    set_raster(WIDTH / 4, PAGE);
    write_register(R_HTC, 2200 / 4 - 1);
    write_register(R_VTOT, 1125 - 3);
    write_register(R_FLAG, 0xffff);
    write_register(R_REDEFINE, 0x1f);
    write_pointer_register(R_TOP, main);
    write_register(R_MODE1, CLK1 | IAF | LINEAR | DE);

    for (int i = 0; i < ARRAY_SIZE(pans); i++) {
        qtest_writew(qts, BASE + main + 2, row[pans[i]]);
        qtest_clock_step(qts, 2 * NS);
        take_shot();
        g_assert_cmpint(shot.width, ==, WIDTH);
        g_assert_cmpint(shot.height, ==, PAGE);
        for (int y = 0; y < PAGE; y++) {
            const uint8_t *line = noise + (pans[i] + y) * pitch;

            for (int x = 0; x < WIDTH; x++) {
                g_assert_cmphex(pixel(x, y), ==, colour_of(line, depth, x));
            }
        }
    }
    g_test_message("bus load: %.1f%%", get(TICKS) * 60 / 80000.0);
    /* Under a tenth of the ticks that 8 MHz gives in a frame */
    g_assert_cmpint(get(TICKS), <, 8000000 / 60 / 10);
    g_assert_false(logged("crtc"));
    quit();
}

/* Row 2 is a picture, in which line y has the colour 100h + y. */
static void show_letters_and_picture(uint16_t control)
{
    show_letters(BASE, 'A', control);
    turn_pixel_memory_on();
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < 8; x++) {
            qpci_io_writel(dev, pixels, 16 * MiB + 4 * (8 * y + x), 0x100 + y);
        }
    }
    set_strip(0x80, 3, 16 * MiB - 4 * 8 * 'C', 8, 4 * 8);
    poke_pointer(rows[2] + 10, WORDS(0x80));
    upload(BASE);
    write_register(R_FLAG, 0xff00 | 'C');
    run_frames(2);
}

static void assert_picture_at(int top)
{
    assert_letter(top - HEIGHT, 'B');
    assert_glyph(top + HEIGHT, 'D', GREY);
    for (int y = 0; y < HEIGHT; y++) {
        g_assert_cmphex(pixel(7, top + y), ==, 0x100 + y);
    }
}

static void test_a_picture_scrolls_with_text(void)
{
    launch("", "");
    show_letters_and_picture(SUD | SSE);
    for (int moved = 2; moved < HEIGHT; moved++) {
        assert_picture_at(2 * HEIGHT - moved);
        run_frames(1);
    }
    quit();
}

static void test_only_changed_pictures_are_drawn(void)
{
    launch("", "-trace am8052_draw");
    show_letters_and_picture(0);
    assert_picture_at(2 * HEIGHT);

    qpci_io_writel(dev, pixels, 8 * MiB, 0x123456);
    run_frames(2);
    take_shot();
    g_assert_cmpint(logged("am8052_draw"), ==, 1);

    qpci_io_writel(dev, pixels, 16 * MiB, 0x123456);
    take_shot();
    g_assert_cmphex(pixel(0, 2 * HEIGHT), ==, 0x123456);
    g_assert_cmpint(logged("from line 32, 16 lines"), ==, 1);
    quit();
}

/* As after a page flip: the frame is over, and the guest reuses its dots. */
static void test_a_frame_keeps_its_pixels(void)
{
    launch("", "");
    show_letters_and_picture(0);
    qtest_writeb(qts, BASE + rows[2] + 18, '*');
    run_frames(1);
    qpci_io_writel(dev, pixels, 16 * MiB + 4 * 7, 0x123456);
    assert_picture_at(2 * HEIGHT);
    quit();
}

/*
 * The second video RAM has one glyph, a red block for 'B', and shows 'C' from
 * the last cell of the second pixel memory.
 */
static void show_second_memories(void)
{
    QPCIBar first_vram;
    uint64_t size;

    show_letters_and_picture(0);
    first_vram = vram;
    pixels = qpci_iomap(dev, 4, &size);
    g_assert_cmpint(size, ==, 16 * MiB);
    vram = qpci_iomap(dev, 3, &size);
    g_assert_cmpint(size, ==, 1 * MiB);

    qpci_io_writel(dev, vram, 0x80000, 0xff0000);
    qpci_io_writel(dev, vram, 'B' * 128, 0xff);
    qpci_io_writel(dev, pixels, 16 * MiB - 4, 0x123456);
    set_strip(0x80, 3, 16 * MiB - 4 * 8 * ('C' + 1), 8, 4 * 8);
    vram = first_vram;
    run_frames(1);
    assert_picture_at(2 * HEIGHT);
    set(CONTROL, 3);
    run_frames(1);
}

static void assert_second_memories(void)
{
    g_assert_cmpint(get(CONTROL), ==, 3);
    take_shot();
    for (int y = 0; y < LINES; y++) {
        for (int x = 0; x < 8; x++) {
            g_assert_cmphex(pixel(x, y), ==,
                            y == HEIGHT ? 0xff0000 :
                            y == 2 * HEIGHT && x == 7 ? 0x123456 : 0);
        }
    }
}

static void test_second_memories(void)
{
    launch("", "");
    show_second_memories();
    assert_second_memories();

    /* A write to the memory that is out of use shows when it is back. */
    qpci_io_writel(dev, vram, 0x80000, 0x00ff00);
    run_frames(1);
    assert_second_memories();
    set(CONTROL, 1);
    take_shot();
    assert_glyph(0, 'A', 0x00ff00);
    quit();
}

static void test_chip_reset(void)
{
    launch("", "");
    show_letters(BASE, 'A', SUD | SSE);
    write_register(R_MODE2, IES | IPS);
    set(CONTROL, 5);
    run_frames(2);
    g_assert_false(interrupting());
    g_assert_cmphex(read_register(R_MODE1) | read_register(R_MODE2), ==, 0);
    g_assert_cmphex(read_register(R_TOP + 1), ==, 0);
    assert_blank();

    g_assert_cmpint(get(CONTROL), ==, 1);
    g_assert_cmpint(get(FRAMES), ==, 1);
    g_assert_cmpint(get(SIZE), ==, WINDOW);
    quit();
}

/* Under TCG, while the guest follows the beam and once the board idles */
static void test_writes_show_on_the_real_clock(void)
{
    enum { BIOS_SIZE = 64 * KiB, HLT = 0xf4 };
    g_autofree char *path = path_of("bios");
    g_autofree char *bios = g_strnfill(BIOS_SIZE, HLT);
    g_autofree char *arguments = g_strdup_printf("-accel tcg -bios %s", path);

    g_assert_true(g_file_set_contents(path, bios, BIOS_SIZE, NULL));
    launch("", arguments);
    real_clock = true;
    show_letters_and_picture(0);

    for (int idle = 0; idle < 2; idle++) {
        run_frames(idle ? 1200000000 / FRAME_NS : 1);
        qpci_io_writel(dev, vram, 0x80000, 0x123450 + idle);
        qpci_io_writel(dev, pixels, 16 * MiB, 0x654320 + idle);
        qtest_writeb(qts, BASE + rows[0] + 18, 'x' + idle);
        run_frames(2);
        take_shot();
        assert_glyph(0, 'x' + idle, 0x123450 + idle);
        g_assert_cmphex(pixel(0, 2 * HEIGHT), ==, 0x654320 + idle);
    }
    real_clock = false;
    quit();
}

static void test_window_edge(void)
{
    uint32_t end;

    launch("", "");
    end = show_letters(BASE, 'A', 0) + 14;
    set(SIZE, end);
    run_frames(2);
    assert_letter(0, 'A');

    set(SIZE, end - 1);
    run_frames(2);
    assert_blank();
    g_assert_true(logged("crtc: row 0: Main Definition Block at 0x0001aa: "
                         "outside the DMA window"));

    /* Base and offset must not wrap round to low memory. */
    upload(0);
    set(SIZE, UINT32_MAX);
    set(BASE_LOW, 0xfffffffe);
    set(BASE_HIGH, 0xffffffff);
    write_register(R_TOP, end - 14 + 2);
    run_frames(2);
    assert_blank();
    quit();
}

static void test_window_above_4g(void)
{
    launch("", "-m 4G");
    show_letters(4 * GiB + BASE, 'A', 0);
    assert_letter(0, 'A');
    quit();
}

static void test_bus_master(void)
{
    launch("", "");
    show_letters(BASE, 'A', 0);
    qpci_config_writew(dev, PCI_COMMAND, PCI_COMMAND_MEMORY);
    run_frames(2);
    assert_blank();
    g_assert_true(logged("bus mastering is off"));

    qpci_device_enable(dev);
    run_frames(2);
    assert_letter(0, 'A');
    quit();
}

/* A read of the acknowledge port would set IUSV. */
static void test_dma_at_its_own_registers(void)
{
    launch("", "");
    show_letters(BASE, 'A', 0);
    write_register(R_MODE2, IEV | IPV);
    set(BASE_LOW, regs.addr);
    write_register(R_TOP, ACKNOWLEDGE);
    run_frames(2);
    g_assert_cmphex(read_register(R_MODE2), ==, IEV | IPV);
    g_assert_true(logged("no readable RAM there"));
    quit();
}

static void test_display_list(void)
{
    QDict *reply;
    QList *lines;

    launch("", "");
    show_letters(BASE, 'A', 0);
    reply = qtest_qmp(qts, "{'execute': 'qom-get', 'arguments':"
                      "{'path': 'crtc', 'property': 'display-list'}}");
    lines = qdict_get_qlist(reply, "return");
    /* Two for the frame, and four for each of four rows and two below */
    g_assert_cmpint(qlist_size(lines), ==, 2 + 4 * 6);
    g_assert_nonnull(strstr(qstring_get_str(qobject_to(QString,
                            qlist_peek(lines))), "80x64 dots"));
    qobject_unref(reply);
    quit();
}

static void test_events(void)
{
    uint32_t next;

    launch("", "-trace 'am8052_event_*'");
    show_letters(BASE, 'A', 7 << 3 | SUD | SSE);
    next = put_main(rows[1], 0, HEIGHT);
    upload(BASE);
    write_pointer_register(R_TOP_SOFT, next);
    write_register(R_MODE2, IES);
    run_frames(3);
    g_assert_cmpint(logged("am8052_event_hard_pointer"), ==, 1);
    g_assert_cmpint(logged("am8052_event_soft_pointer"), ==, 1);
    g_assert_cmpint(logged("am8052_event_relink"), ==, 1);
    g_assert_true(logged("frame 2: Top of Page takes 0x0001b8 from its soft"));
    g_assert_true(logged("frame 2: scroll interrupt, with SIP clear"));
    quit();
}

static void stop_at(const char *point)
{
    qtest_qmp_assert_success(qts, "{'execute': 'qom-set', 'arguments': {"
        "'path': 'crtc', 'property': 'stop-at', 'value': %s}}", point);
}

static void wait_for_status(const char *command, const char *wanted)
{
    bool done;

    do {
        QDict *reply = qtest_qmp(qts, "{'execute': %s}", command);

        done = !g_strcmp0(wanted, qdict_get_try_str(qdict_get_qdict(reply,
                                                    "return"), "status"));
        qobject_unref(reply);
    } while (!done);
}

static void test_stop_at(void)
{
    launch("", "");
    show_letters(BASE, 'A', 0);
    stop_at("frame");
    run_frames(1);
    wait_for_status("query-status", "paused");

    stop_at("interrupt");
    qtest_qmp_assert_success(qts, "{'execute': 'cont'}");
    run_frames(2);
    g_assert_cmpint(get(FRAMES), ==, 4);
    write_register(R_MODE2, IEV);
    run_frames(1);
    wait_for_status("query-status", "paused");
    g_assert_true(interrupting());
    quit();
}

static void test_inspection(void)
{
    QDict *reply, *state, *block;
    QList *blocks;

    launch("", "");
    show_letters(BASE, 'A', 0);
    poke_pointer(rows[1], 0xff0000 | FLAG);
    upload(BASE);
    run_frames(3);
    reply = qtest_qmp(qts, "{'execute': 'qom-get', 'arguments':"
                      "{'path': 'crtc', 'property': 'x-inspection'}}");
    state = qdict_get_qdict(reply, "return");
    g_assert_cmpint(qdict_get_int(state, "frame"), ==, 4);
    blocks = qdict_get_qlist(state, "blocks");
    /* The Main Definition, four for each of two rows, and the error */
    g_assert_cmpint(qlist_size(blocks), ==, 1 + 2 * 4 + 1);
    block = qobject_to(QDict, qlist_peek(blocks));
    g_assert_cmphex(qdict_get_int(block, "link"), ==, rows[0]);
    /* The mistake came in each frame, but is kept once. */
    g_assert_cmpint(qlist_size(qdict_get_qlist(state, "mistakes")), ==, 1);
    qobject_unref(reply);
    quit();
}

static void test_screen_text(void)
{
    QDict *reply;
    const char *text;

    launch("", "");
    show_letters_and_picture(0);
    /* B is an italic e with an acute accent. */
    qpci_io_writel(dev, vram, 0xa2000 + 16 * 'B', 'e');
    qpci_io_writel(dev, vram, 0xa2004 + 16 * 'B', 0x301);
    qpci_io_writel(dev, vram, 0xa200c + 16 * 'B', 4);
    reply = qtest_qmp(qts, "{'execute': 'qom-get', 'arguments':"
                      "{'path': 'crtc', 'property': 'screen-text'}}");
    text = qdict_get_str(reply, "return");
    g_assert_true(g_str_has_prefix(text, "d50+40 r1 saaaaaa+000000+0 c41 c2e"));
    g_assert_nonnull(strstr(text, " r1 saaaaaa+000000+4 u65+301 s"));
    g_assert_nonnull(strstr(text, " r1 p s"));
    qobject_unref(reply);
    quit();
}

static void test_reset(void)
{
    launch("", "");
    show_letters(BASE, 'A', SUD | SSE);
    write_register(R_MODE2, IES | IPS);
    qpci_io_writel(dev, vram, 0x80000, 0x123456);
    set(CONTROL, 1);
    g_assert_true(interrupting());

    qtest_qmp_assert_success(qts, "{'execute': 'system_reset'}");
    qtest_qmp_eventwait(qts, "RESET");
    open_board(SLOT, "crtc");
    run_frames(2);
    g_assert_false(interrupting());
    g_assert_cmphex(read_register(R_MODE1) | read_register(R_MODE2), ==, 0);
    g_assert_cmphex(get(SIZE) | get(FRAMES) | get(BASE_LOW), ==, 0);
    g_assert_cmphex(get(CONTROL), ==, 0);
    assert_blank();

    show_letters(BASE, 'K', 0);
    assert_letter(0, 'K');
    quit();
}

static void test_two_boards(void)
{
    launch("", "-device am8052,id=second,addr=5");
    show_letters(BASE, 'A', 0);
    open_board(5, "second");
    show_letters(2 * BASE, 'N', 0);
    assert_letter(0, 'N');
    g_assert_cmpint(get(FRAMES), ==, 1);
    board_id = "crtc";
    assert_letter(0, 'A');
    quit();
}

static void test_hot_unplug(void)
{
    launch("", "");
    for (int i = 0; i < 2; i++) {
        show_letters(BASE, 'A' + i, SUD | SSE);
        write_register(R_MODE2, IES | IPS);
        assert_letter(0, 'A' + i);
        qpci_unplug_acpi_device_test(qts, "crtc", SLOT);
        run_frames(3);

        qtest_qmp_device_add(qts, "am8052", "crtc", "{'addr': '4'}");
        open_board(SLOT, "crtc");
        g_assert_cmpint(get(FRAMES), ==, 0);
    }
    quit();
}

/*
 * The BIOS makes the processor read and write the chip's ports in a loop, so
 * that it is nearly always waiting for the lock when the board is ejected.
 */
static void test_unplug_during_an_access(void)
{
    enum { BIOS_SIZE = 64 * KiB, PORTS = 0xa0000, ACPI_EJECT = 0xae08 };
    static const uint8_t loop[] = {
        0xb8, 0x00, 0xa0,       /* mov ax, PORTS >> 4 */
        0x8e, 0xd8,             /* mov ds, ax */
        0x83, 0x0e, 0, 0, DE,   /* again: or word [DATA], DE */
        0xeb, 0xf9,             /* jmp again */
    };
    g_autofree char *path = path_of("bios"), *bios = g_malloc0(BIOS_SIZE);
    g_autofree char *arguments = g_strdup_printf("-accel tcg -bios %s", path);

    memcpy(bios + BIOS_SIZE - 16, loop, sizeof(loop));
    g_assert_true(g_file_set_contents(path, bios, BIOS_SIZE, NULL));
    /* Freed memory is spoilt, so that a use of it shows. */
    g_setenv("GLIBC_TUNABLES",
             "glibc.malloc.perturb=165:glibc.malloc.tcache_count=0", true);
    launch("", arguments);
    g_unsetenv("GLIBC_TUNABLES");

    for (int i = 0; i < 20; i++) {
        qpci_config_writel(dev, PCI_BASE_ADDRESS_0, PORTS);
        while (!(qtest_readw(qts, PORTS + DATA) & DE)) {
            continue;
        }
        qtest_outl(qts, ACPI_EJECT, 1 << SLOT);
        /* The board is freed only when the processor leaves its loop. */
        qtest_qmp_assert_success(qts, "{'execute': 'stop'}");
        qtest_qmp_eventwait(qts, "DEVICE_DELETED");
        qtest_qmp_assert_success(qts, "{'execute': 'cont'}");
        qtest_qmp_device_add(qts, "am8052", "crtc", "{'addr': '4'}");
        open_board(SLOT, "crtc");
    }
    quit();
}

/*
 * Stops in the sixth frame of a scroll, at two lines a frame, with the soft
 * pointer written, and with a row changed that the chip has already read.
 */
static void run_into_scroll(void)
{
    uint32_t next;

    show_letters(BASE, 'A', 1 << 3 | SUD | SSE);
    next = put_main(rows[1], 0, HEIGHT);
    upload(BASE);
    write_pointer_register(R_TOP_SOFT, next);
    write_register(R_MODE2, IES);
    qtest_clock_step(qts, 4 * FRAME_NS + FRAME_NS / 2);
    qtest_writeb(qts, BASE + rows[2] + 18, '*');
}

static void assert_scroll_goes_on(void)
{
    assert_letter(2 * HEIGHT - 8, 'C');
    qtest_clock_step(qts, FRAME_NS / 2);
    assert_letter(2 * HEIGHT - 10, 'C');
    run_frames(1);
    assert_letter(2 * HEIGHT - 12, '*');
    g_assert_false(interrupting());
    run_frames(2);
    assert_letter(0, 'B');
    g_assert_true(interrupting());
    g_assert_cmphex(read_register(R_MODE2), ==, IES | IPS | IPV);
    g_assert_cmpint(get(FRAMES), ==, 9);
}

static GByteArray *save_and_quit(void)
{
    g_autofree char *path = path_of("stream");
    g_autofree char *uri = g_strdup_printf("exec:cat >%s", path);
    char *stream;
    size_t len;

    qtest_qmp_assert_success(qts, "{'execute': 'migrate', 'arguments':"
                             "{'uri': %s}}", uri);
    wait_for_status("query-migrate", "completed");
    quit();
    g_assert_true(g_file_get_contents(path, &stream, &len, NULL));
    return g_byte_array_new_take((uint8_t *)stream, len);
}

static GByteArray *save_in_mid_scroll(void)
{
    launch("", "");
    run_into_scroll();
    return save_and_quit();
}

static void take_in(GByteArray *stream, int64_t clock_ns)
{
    g_autofree char *path = path_of("stream");
    g_autofree char *uri = g_strdup_printf("exec:cat %s", path);

    g_assert_true(g_file_set_contents(path, (char *)stream->data, stream->len,
                                      NULL));
    /* qtest's clock does not migrate. */
    qtest_clock_set(qts, clock_ns);
    qtest_qmp_assert_success(qts, "{'execute': 'migrate-incoming',"
                             "'arguments': {'uri': %s}}", uri);
    wait_for_status("query-status", "running");
}

static void load(GByteArray *stream, int64_t clock_ns)
{
    launch("", "-incoming defer");
    take_in(stream, clock_ns);
}

static void load_and_check(GByteArray *stream)
{
    load(stream, 5 * FRAME_NS + FRAME_NS / 2);
    assert_scroll_goes_on();
    quit();
}

static void test_migration(void)
{
    g_autoptr(GByteArray) stream = save_in_mid_scroll();

    load_and_check(stream);
}

/* Only a guest that has asked is interrupted for the new host's display. */
static void test_migration_to_another_display(void)
{
    for (int asked = 0; asked <= 1; asked++) {
        g_autoptr(GByteArray) stream = NULL;

        launch_with_vnc("");
        resize_display(800, 600);
        qtest_clock_step(qts, SETTLE_NS);
        set(DISPLAY_STATUS, asked);
        set(ZOOM, 2 + asked);
        show_letters(BASE, 'A', 0);
        stream = save_and_quit();

        launch_with_vnc("-incoming defer");
        resize_display(1024, 768);
        take_in(stream, SETTLE_NS + FRAME_NS);
        run_frames(1);
        g_assert_cmphex(get(DISPLAY_SIZE), ==, 768 << 16 | 1024);
        g_assert_cmpint(interrupting(), ==, asked);
        assert_zoomed(2 + asked, "ABCD");
        quit();
    }
}

static GByteArray *save_with_picture(void)
{
    launch("", "");
    show_letters_and_picture(0);
    return save_and_quit();
}

static void load_and_check_picture(GByteArray *stream)
{
    load(stream, 3 * FRAME_NS);
    assert_picture_at(2 * HEIGHT);
    run_frames(2);
    assert_picture_at(2 * HEIGHT);
    quit();
}

static void test_migration_of_pixels(void)
{
    g_autoptr(GByteArray) stream = save_with_picture();

    load_and_check_picture(stream);
}

static GByteArray *save_with_second_memories(void)
{
    launch("", "");
    show_second_memories();
    return save_and_quit();
}

static void load_and_check_second_memories(GByteArray *stream)
{
    load(stream, 5 * FRAME_NS);
    assert_second_memories();
    run_frames(2);
    assert_second_memories();
    quit();
}

static void test_migration_of_second_memories(void)
{
    g_autoptr(GByteArray) stream = save_with_second_memories();

    load_and_check_second_memories(stream);
}

#ifdef AM8052_OUT_OF_TREE /* which has the stored streams */
/* Finds the device's section, from its version number up to its footer. */
static size_t find_section(GByteArray *stream, size_t *len)
{
    static const char name[] = "\x13" "0000:00:04.0/am8052";
    uint8_t *end = stream->data + stream->len, footer[5] = { 0x7e }, *start;

    /* The name of the video RAM begins the same, but has another length. */
    start = memmem(stream->data, stream->len, name, strlen(name));
    g_assert_nonnull(start);
    memcpy(footer + 1, start - 4, 4);
    start += strlen(name) + 4;
    *len = (uint8_t *)memmem(start, end - start, footer, 5) - start;
    return start - stream->data;
}

/* The files hold the device's section of the same stream, as released. */
static GByteArray *with_stored_section(GByteArray *stream, const char *name)
{
    g_autofree char *path = g_build_filename(getenv("AM8052_STATES"), name,
                                             NULL);
    GByteArray *old = g_byte_array_new();
    g_autofree char *section = NULL;
    size_t len, start = find_section(stream, &len), old_len;

    if (getenv("AM8052_STORE_STATE") &&
        !g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_file_set_contents(path, (char *)stream->data + start, len, NULL);
    }
    g_assert_true(g_file_get_contents(path, &section, &old_len, NULL));
    g_byte_array_append(old, stream->data, start);
    g_byte_array_append(old, (uint8_t *)section, old_len);
    g_byte_array_append(old, stream->data + start + len,
                        stream->len - start - len);
    return old;
}

/* Appends what comes before @bytes to @out, and moves @from past them. */
static void copy_up_to(GByteArray *out, GByteArray *in, size_t *from,
                       const void *bytes, size_t len)
{
    uint8_t *start = in->data + *from;
    uint8_t *found = memmem(start, in->len - *from, bytes, len);

    g_assert_nonnull(found);
    g_byte_array_append(out, start, found - start);
    *from = found + len - in->data;
}

/* Frees @from, and returns it without a memory, which must be all zeros. */
static GByteArray *without_ram(GByteArray *from, const char *name, size_t size)
{
    enum { ZERO_PAGE = 0x02, SAME_BLOCK = 0x20, PAGE = 4 * KiB };
    static const char section[] = "\3ram\0\0\0\0\0\0\0\4";
    g_autofree char *block = g_strdup_printf(" 0000:00:04.0/am8052.%s", name);
    g_autoptr(GByteArray) stream = from;
    GByteArray *old = g_byte_array_new();
    uint8_t record[9] = { };
    size_t at = 0;

    block[0] = strlen(block) - 1;

    /* The section begins with the total, then each block's name and size. */
    copy_up_to(old, stream, &at, section, sizeof(section) - 1);
    g_byte_array_append(old, (uint8_t *)section, sizeof(section) - 1);
    stq_be_p(record, ldq_be_p(stream->data + at) - size);
    g_byte_array_append(old, record, 8);
    at += 8;
    copy_up_to(old, stream, &at, block, strlen(block));
    at += 8;

    /* A page is its offset and flags, the block's name if new, and a zero. */
    copy_up_to(old, stream, &at, block, strlen(block));
    g_byte_array_set_size(old, old->len - 8);
    at += 1;
    for (uint64_t offset = PAGE; offset < size; offset += PAGE) {
        stq_be_p(record, offset | ZERO_PAGE | SAME_BLOCK);
        copy_up_to(old, stream, &at, record, sizeof(record));
    }
    g_byte_array_append(old, stream->data + at, stream->len - at);
    return old;
}

static GByteArray *without_second_ram(GByteArray *from)
{
    return without_ram(without_ram(from, "second-vram", 1 * MiB),
                       "second-pixels", 16 * MiB);
}

/* The board that made the stream had no BAR 2. A reset brings the memory. */
static void test_stored_without_pixel_memory(const void *name)
{
    g_autoptr(GByteArray) smaller =
        without_ram(without_second_ram(save_in_mid_scroll()), "pixels",
                    64 * MiB);
    g_autoptr(GByteArray) old = with_stored_section(smaller, name);

    load(old, 5 * FRAME_NS + FRAME_NS / 2);
    assert_scroll_goes_on();
    g_assert_cmphex(qpci_config_readl(dev, PCI_BASE_ADDRESS_2), ==, 0);
    g_assert_cmpint(get(CONTROL), ==, 0);

    qtest_qmp_assert_success(qts, "{'execute': 'system_reset'}");
    qtest_qmp_eventwait(qts, "RESET");
    open_board(SLOT, "crtc");
    show_letters_and_picture(0);
    assert_picture_at(2 * HEIGHT);
    quit();
}

static void test_stored_pixel_memory(void)
{
    g_autoptr(GByteArray) stream = without_second_ram(save_with_picture());
    g_autoptr(GByteArray) old = with_stored_section(stream, "pixel-memory.bin");

    load_and_check_picture(old);
}

static void test_stored_second_memories(void)
{
    g_autoptr(GByteArray) stream = save_with_second_memories();
    g_autoptr(GByteArray) old = with_stored_section(stream,
                                                    "second-memories.bin");

    load_and_check_second_memories(old);
}
#endif

static void hmp_ok(const char *command)
{
    g_autofree char *reply = qtest_hmp(qts, "%s", command);

    g_assert_cmpstr(reply, ==, "");
}

/* A snapshot needs a qcow2 image to live in. */
static char *launch_with_disk(void)
{
    char *path = path_of("disk.qcow2");
    QDict *reply;
    bool done;

    g_assert_true(g_file_set_contents(path, "", 0, NULL));
    launch("", "");
    qtest_qmp_assert_success(qts, "{'execute': 'blockdev-add', 'arguments': {"
        "'driver': 'file', 'node-name': 'file', 'filename': %s}}", path);
    qtest_qmp_assert_success(qts, "{'execute': 'blockdev-create', 'arguments':"
        "{'job-id': 'job', 'options':"
        "{'driver': 'qcow2', 'file': 'file', 'size': 512}}}");
    do {
        reply = qtest_qmp(qts, "{'execute': 'job-dismiss', 'arguments':"
                          "{'id': 'job'}}");
        done = qdict_haskey(reply, "return");
        qobject_unref(reply);
    } while (!done);
    qtest_qmp_assert_success(qts, "{'execute': 'blockdev-add', 'arguments': {"
        "'driver': 'qcow2', 'node-name': 'disk', 'file': 'file'}}");
    return path;
}

static void test_snapshot(void)
{
    g_autofree char *disk = launch_with_disk();

    run_into_scroll();
    hmp_ok("savevm mid-scroll");
    write_register(R_MODE1, 0);
    set(SIZE, 0);
    qpci_io_writel(dev, vram, 0x80000, 0x123456);
    assert_blank();
    hmp_ok("loadvm mid-scroll");
    assert_scroll_goes_on();
    quit();
}

static void test_snapshot_of_no_picture(void)
{
    g_autofree char *disk = launch_with_disk();

    hmp_ok("savevm unused");
    show_letters(BASE, 'A', 0);
    assert_letter(0, 'A');
    hmp_ok("loadvm unused");
    assert_blank();
    quit();
}

/* The picture's width comes right before its 64 lines. */
static void test_damaged_snapshot(void)
{
    static const uint8_t geometry[] = { 0, 80, 0, LINES, 1, 8, 0, 0, 0 };

    for (int field = 0; field <= 6; field += 6) {
        g_autofree char *disk = launch_with_disk();
        g_autofree char *image = NULL, *reply = NULL;
        char *found;
        size_t len;
        int fd;

        run_into_scroll();
        hmp_ok("savevm mid-scroll");
        g_assert_true(g_file_get_contents(disk, &image, &len, NULL));
        found = memmem(image, len, geometry, sizeof(geometry));
        g_assert_nonnull(found);
        /* A width, or a count of bands, that is far too large */
        fd = open(disk, O_WRONLY);
        g_assert_cmpint(pwrite(fd, "\x7f", 1, found - image + field), ==, 1);
        close(fd);

        reply = qtest_hmp(qts, "loadvm mid-scroll");
        g_assert_nonnull(strstr(reply, "Error"));
        assert_blank();
        quit();
    }
}

int main(int argc, char **argv)
{
    static const char *const files[] = {
        "log", "shot.ppm", "stream", "disk.qcow2", "bios", "vnc", "",
    };
    int ret;

    g_test_init(&argc, &argv, NULL);
    folder = g_dir_make_tmp("am8052-XXXXXX", NULL);

    qtest_add_func("/am8052/identity", test_identity);
    qtest_add_func("/am8052/board-registers", test_board_registers);
    qtest_add_func("/am8052/without-a-driver", test_works_without_a_driver);
    qtest_add_func("/am8052/clock", test_frames_follow_the_virtual_clock);
    qtest_add_func("/am8052/since-blank", test_time_since_blank);
    qtest_add_func("/am8052/interrupt", test_interrupt);
    qtest_add_func("/am8052/video-ram", test_video_ram);
    qtest_add_func("/am8052/whole-frame", test_a_frame_keeps_its_video_ram);
    qtest_add_func("/am8052/rows-when-due", test_rows_are_read_when_due);
    qtest_add_func("/am8052/stopped", test_stopped);
    qtest_add_func("/am8052/changed-rows", test_only_changed_rows_are_drawn);
    qtest_add_func("/am8052/push", test_frames_are_pushed_while_watched);
    qtest_add_func("/am8052/vnc", test_vnc_needs_no_polls);
    qtest_add_func("/am8052/real-clock", test_writes_show_on_the_real_clock);
    qtest_add_func("/am8052/display-size", test_display_size);
    qtest_add_func("/am8052/zoom", test_zoom);
    qtest_add_func("/am8052/phosphor", test_phosphor);
    for (int depth = 0; depth < 4; depth++) {
        g_autofree char *name = g_strdup_printf("/am8052/pixels/%d-bpp",
                                                depth ? 4 << depth : 1);

        qtest_add_data_func(name, GINT_TO_POINTER(depth), test_framebuffer);
    }
    qtest_add_func("/am8052/pixels/scroll", test_a_picture_scrolls_with_text);
    qtest_add_func("/am8052/pixels/changed",
                   test_only_changed_pictures_are_drawn);
    qtest_add_func("/am8052/pixels/whole-frame", test_a_frame_keeps_its_pixels);
    qtest_add_func("/am8052/second-memories", test_second_memories);
    qtest_add_func("/am8052/chip-reset", test_chip_reset);
    qtest_add_func("/am8052/dma/window-edge", test_window_edge);
    qtest_add_func("/am8052/dma/above-4g", test_window_above_4g);
    qtest_add_func("/am8052/dma/bus-master", test_bus_master);
    qtest_add_func("/am8052/dma/own-registers", test_dma_at_its_own_registers);
    qtest_add_func("/am8052/display-list", test_display_list);
    qtest_add_func("/am8052/events", test_events);
    qtest_add_func("/am8052/stop-at", test_stop_at);
    qtest_add_func("/am8052/inspection", test_inspection);
    qtest_add_func("/am8052/screen-text", test_screen_text);
    qtest_add_func("/am8052/reset", test_reset);
    qtest_add_func("/am8052/two-boards", test_two_boards);
    qtest_add_func("/am8052/hot-unplug", test_hot_unplug);
    qtest_add_func("/am8052/unplug-race", test_unplug_during_an_access);
    qtest_add_func("/am8052/state/migration", test_migration);
    qtest_add_func("/am8052/state/pixels", test_migration_of_pixels);
    qtest_add_func("/am8052/state/second", test_migration_of_second_memories);
    qtest_add_func("/am8052/state/display", test_migration_to_another_display);
    qtest_add_func("/am8052/state/snapshot", test_snapshot);
    qtest_add_func("/am8052/state/no-picture", test_snapshot_of_no_picture);
    qtest_add_func("/am8052/state/damaged", test_damaged_snapshot);
#ifdef AM8052_OUT_OF_TREE
    qtest_add_data_func("/am8052/state/version-1", "version-1.bin",
                        test_stored_without_pixel_memory);
    qtest_add_data_func("/am8052/state/no-pixel-memory", "no-pixel-memory.bin",
                        test_stored_without_pixel_memory);
    qtest_add_func("/am8052/state/pixel-memory", test_stored_pixel_memory);
    qtest_add_func("/am8052/state/second-memories",
                   test_stored_second_memories);
#endif
    ret = g_test_run();

    for (int i = 0; i < ARRAY_SIZE(files); i++) {
        g_autofree char *path = path_of(files[i]);

        remove(path);
    }
    return ret;
}
