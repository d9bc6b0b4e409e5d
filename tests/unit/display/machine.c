// SPDX-License-Identifier: GPL-2.0
#include "core/trace.h"
#include "machine.h"

#define TURN		(MS / 2)

struct machine m;
unsigned long jiffies;
struct task_struct *current;
int fg_console;

static u8 registers[BOARD_REGS_SIZE], pixels[PIXELS_SIZE];
static struct timer_list *timers[4];
static struct work_struct *works[6];
static int timer_count, work_count;
static irqreturn_t (*handler)(int irq, void *data);
static bool in_handler, in_thread, writing[AM8052_PANES];

int setting(const char *name, int otherwise)
{
	return getenv(name) ? atoi(getenv(name)) : otherwise;
}

int pick(int count)
{
	return g_rand_int_range(m.rand, 0, count);
}

bool chance(int percent)
{
	return percent && pick(100) < percent;
}

static void spend(int64_t ns)
{
	m.now += ns;
	jiffies = m.now / (1000 * MS / HZ);
	model_advance(m.now, m.core.lock);
}

/* What kernel.h declares */

void udelay(int us)
{
	spend(1000 * us);
}

bool irqs_disabled(void)
{
	return m.interrupts_off;
}

void cond_resched(void)
{
	g_assert(!m.core.lock);
	if (in_thread && m.preempt)
		m.preempt();
}

void sleep_a_tick(void)
{
	run_for(1000 * MS / HZ);
}

void timer_setup(struct timer_list *timer, void (*function)(struct timer_list *), int flags)
{
	timer->function = function;
	timers[timer_count++] = timer;
}

bool mod_timer(struct timer_list *timer, unsigned long expires)
{
	bool was_pending = timer->pending;

	timer->expires = expires;
	timer->pending = true;
	return was_pending;
}

void INIT_WORK(struct work_struct *work, void (*function)(struct work_struct *))
{
	work->function = function;
	works[work_count++] = work;
}

int connect_irq(irqreturn_t (*function)(int irq, void *data), void *data)
{
	handler = function;
	return 0;
}

static struct { void (*action)(void *), *data; } at_unbind[4];
static int unbind_count;

int devm_add_action_or_reset(struct device *dev, void (*action)(void *), void *data)
{
	g_assert(unbind_count < ARRAY_SIZE(at_unbind));
	at_unbind[unbind_count].action = action;
	at_unbind[unbind_count++].data = data;
	return 0;
}

bool pci_check_and_mask_intx(struct pci_dev *pdev)
{
	pdev->command |= model_interrupts() ? PCI_COMMAND_INTX_DISABLE : 0;
	return model_interrupts();
}

static bool is_register(const void *address)
{
	if ((uintptr_t)address - (uintptr_t)registers >= sizeof(registers))
		return false;
	spend(chance(m.slow) ? pick(8 * MS) : 1000);
	return true;
}

u32 bus_read(const void *address, int size)
{
	u32 value = 0;

	if (is_register(address))
		return m.dead ? GENMASK(8 * size - 1, 0) : model_read((u8 *)address - registers);
	memcpy(&value, address, size);
	return value;
}

void bus_write(void *address, int size, u32 value)
{
	if (m.dead)
		return;
	if (is_register(address)) {
		model_write((u8 *)address - registers, value);
	} else {
		memcpy(address, &value, size);
		m.drawn_in_handler += in_handler;
	}
}

void trace_am8052_interrupt(const struct am8052_core *core, u16 status)
{
	m.interrupts++;
}

void trace_am8052_flip(const struct am8052_core *core, const char *what, u32 frame)
{
	if (g_test_verbose())
		g_test_message("%ld us: %s in frame %u", m.now / 1000, what, frame);
}

void trace_am8052_scroll(const struct am8052_core *core, const char *from, const char *to, bool up,
			 int steps)
{
	if (g_test_verbose())
		g_test_message("%ld us: %s -> %s, %d queued", m.now / 1000, from, to, steps);
	g_string_append_printf(m.scroll_trace, "%s;", to);
}

void trace_am8052_front(const struct am8052_core *core, const char *from, const char *to)
{
	g_string_append_printf(m.front_trace, "%s ", to);
}

const struct font_desc *find_font(const char *name)
{
	static u8 bits[256][HEIGHT];
	static const struct font_desc font = { 8, HEIGHT, 256, bits };

	for (int i = 0; i < 256; i++)
		bits[i][0] = i == ' ' ? 0 : bitrev8(i);
	return &font;
}

static struct am8052_fallback *rare_characters(void)
{
	struct am8052_fallback *font = am8052_fallback_alloc(RARE_COUNT, RARE_COUNT * HEIGHT);

	memset(font->dots, 0, font->size);
	for (int i = 0; i < RARE_COUNT; i++) {
		font->chars[i] = (struct am8052_fallback_char) { FIRST_RARE + i, i * HEIGHT, 8, HEIGHT };
		font->dots[i * HEIGHT] = bitrev8(FIRST_RARE + i);
		font->dots[i * HEIGHT + 1] = bitrev8((FIRST_RARE + i) >> 8);
	}
	return font;
}

/* Taking turns */

static void interrupt_turn(void)
{
	if (model_interrupts() && chance(m.lost))
		model_lose_interrupts();
	if ((model_interrupts() && !(m.pdev.command & PCI_COMMAND_INTX_DISABLE) &&
	     !chance(m.late)) || chance(m.early)) {
		in_handler = true;
		handler(m.pdev.irq, &m.core);
		in_handler = false;
	}
	for (int i = 0; i < timer_count; i++) {
		if (timers[i]->pending && !time_after(timers[i]->expires, jiffies)) {
			timers[i]->pending = false;
			timers[i]->function(timers[i]);
		}
	}
}

/* As a tty does, gives the engine a piece at a time. */
static void writer_turn(struct am8052_pane *pane)
{
	GString *text = m.unwritten[pane->slot];

	guard(am8052)(&m.core);
	while (text->len && !am8052_queue_holds_writer(pane) && !chance(m.late)) {
		size_t len = min(text->len, 256);

		if (!writing[pane->slot])
			am8052_write_begins(pane);
		len = am8052_pane_write(pane, (u8 *)text->str, len);
		g_string_erase(text, 0, len);
		writing[pane->slot] = text->len;
		if (!text->len)
			am8052_write_ends(pane);
	}
}

static void thread_turn(void)
{
	for (int i = 0; i < work_count && !in_thread && !m.thread_starves; i++) {
		if (works[i]->pending && !chance(m.late)) {
			works[i]->pending = false;
			in_thread = true;
			works[i]->function(works[i]);
			in_thread = false;
		}
	}
}

void run_for(int64_t ns)
{
	struct am8052_pane *pane;

	for (int64_t end = m.now + ns; m.now < end; spend(TURN)) {
		interrupt_turn();
		am8052_for_each_pane(the_screen, pane)
			writer_turn(pane);
		thread_turn();
	}
}

static bool quiet(void)
{
	for (int slot = 0; slot < AM8052_PANES; slot++)
		if (m.unwritten[slot]->len)
			return false;
	return !m.core.awake;
}

void run_to_rest(void)
{
	for (int64_t end = m.now + 600000 * MS; !quiet(); run_for(FRAME))
		if (m.now > end)
			g_error("the display never comes to rest");
	run_for(2 * FRAME);
}

/* The board */

static void ignore(struct am8052_pane *pane)
{
}

static void ignore_copy(struct am8052_pane *pane, const u8 *bytes, size_t len, bool first, bool last)
{
}

static void ignore_reply(struct am8052_pane *pane, const u8 *bytes, size_t len)
{
}

static void release(struct am8052_scene *scene)
{
	am8052_scene_free(scene);
	kvfree(scene->display);
}

static const struct am8052_events events = {
	.changed = am8052_display_changed,
	.written = am8052_pane_written,
	.scrolling = am8052_pane_scrolling,
	.part_scrolling = am8052_pane_part_scrolling,
	.jumped = am8052_pane_jumped,
	.copy = ignore_copy,
	.reply = ignore_reply,
	.bell = ignore,
	.flash = ignore,
	.resized = ignore,
	.writable = ignore,
	.release = release,
};

static void remove_board(void)
{
	for (; unbind_count; unbind_count--)
		at_unbind[unbind_count - 1].action(at_unbind[unbind_count - 1].data);
	for (int slot = 0; slot < AM8052_PANES; slot++) {
		if (slot && the_screen->panes[slot])
			close_window(the_screen->panes[slot]);
		g_string_free(m.unwritten[slot], true);
	}
	am8052_scene_put(&m.scene);
	g_string_free(m.scroll_trace, true);
	g_string_free(m.front_trace, true);
	g_rand_free(m.rand);
}

void boot(int cols, int rows, int seed)
{
	static struct task_struct root;
	static void *dma;

	model_frame_ended = NULL;
	if (m.rand)
		remove_board();
	dma = dma ?: aligned_alloc(SZ_64K, AM8052_DMA_BYTES);
	memset(dma, 0, AM8052_DMA_BYTES);
	memset(&m, 0, sizeof(m));
	memset(writing, 0, sizeof(writing));
	timer_count = 0;
	work_count = 0;
	jiffies = 0;
	current = &root;
	fg_console = SEAT;
	model_reset();
	model_guards_lists = true;
	model_unguarded[0] = (struct span) { offsetof(struct am8052_dma, stopgap_lines),
					     offsetof(struct am8052_dma, window_lists) };
	model_unguarded[1] = (struct span) { offsetof(struct am8052_dma, stopgap),
					     sizeof(struct am8052_dma) };

	m.rand = g_rand_new_with_seed(seed);
	m.scroll_trace = g_string_new("");
	m.front_trace = g_string_new("");
	for (int slot = 0; slot < AM8052_PANES; slot++)
		m.unwritten[slot] = g_string_new("");
	m.pdev.irq = 10;
	m.core = (struct am8052_core) {
		.pdev = &m.pdev, .regs = registers, .vram = model_vram, .pixels = pixels,
		.dma = dma, .dma_handle = (uintptr_t)dma,
	};
	am8052_core_init(&m.core);
	m.display = am8052_display_alloc();
	am8052_scene_init(&m.scene, &m.core, m.display, &events);
	g_assert(!am8052_display_start(&m.scene));
	g_assert(!am8052_settings_init(&m.scene, cols, rows, true, 1));
	g_assert(!am8052_screen_init(the_screen, cols, rows, 50));
	scoped_guard(am8052, &m.core)
		am8052_scene_set_fallback(&m.scene, rare_characters());
	g_assert(!am8052_core_start(&m.core, am8052_screen_source(the_screen)));
	scoped_guard(am8052, &m.core)
		blank(false);
	g_string_truncate(m.front_trace, 0);
	run_to_rest();
}

void say_to(struct am8052_pane *pane, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	g_string_append_vprintf(m.unwritten[pane->slot], format, args);
	va_end(args);
}

void print_message(const char *text)
{
	guard(am8052)(&m.core);
	am8052_display_print(main_pane, (const u8 *)text, strlen(text));
	am8052_display_show_now(the_screen);
	am8052_display_touch(the_screen);
}

struct am8052_pair colours_of(u32 code)
{
	return (struct am8052_pair) { 0x800000 | code << 3, code * 40503 & 0x7fffff };
}

void paint(struct am8052_pane *pane, u32 code)
{
	struct am8052_pair pair = colours_of(code);

	say_to(pane, "\033[38;2;%d;%d;%d;48;2;%d;%d;%dm", pair.fg >> 16, (u8)(pair.fg >> 8),
	       (u8)pair.fg, pair.bg >> 16, (u8)(pair.bg >> 8), (u8)pair.bg);
	g_string_append_unichar(m.unwritten[pane->slot], code);
	say_to(pane, "\033[m");
}

void set_scroll(struct am8052_pane *pane, int policy, int lines, int frames)
{
	guard(am8052)(&m.core);
	am8052_settings_set_scroll(pane, (struct am8052_scroll) {
		policy, .lines = lines, .frames = frames
	}, false);
}

void blank(bool on)
{
	am8052_tell_foreground(&m.core, &(struct am8052_foreground) {
		SEAT, AM8052_VT_OWN, .blanked = on, .ground = am8052_screen_source(the_screen)
	});
}

struct am8052_pane *open_window(int col, int row, int cols, int rows)
{
	struct am8052_window window = { .col = col, .row = row, .cols = cols, .rows = rows };
	struct am8052_pane *pane = am8052_window_alloc(the_screen, &window, false);
	int ret = 0;

	if (IS_ERR(pane))
		return pane;
	scoped_guard(am8052, &m.core)
		ret = am8052_window_attach(pane, &window);
	if (ret)
		am8052_pane_free(pane);
	return ret ? ERR_PTR(ret) : pane;
}

void close_window(struct am8052_pane *pane)
{
	g_string_truncate(m.unwritten[pane->slot], 0);
	writing[pane->slot] = false;
	scoped_guard(am8052, &m.core)
		am8052_window_detach(pane);
	am8052_pane_free(pane);
}

const char *row_seen(int y)
{
	static char text[AM8052_MAX_COLS + 1];

	memset(text, 0, sizeof(text));
	for (int x = 0; x < main_pane->rect.cols; x++)
		text[x] = min(model_cell(x, y * HEIGHT).code, '~');
	return g_strchomp(text);
}

static struct term_cell cell_at(int x, int y)
{
	struct am8052_pane *pane, *top = main_pane;

	am8052_for_each_pane(the_screen, pane)
		if (x >= pane->rect.x && x < pane->rect.x + pane->rect.cols &&
		    y >= pane->rect.y && y < pane->rect.y + pane->rect.rows)
			top = pane;
	return term_row_cell(term_row(&top->term, top->view_y - top->back + y - top->rect.y),
			     top->view_x + x - top->rect.x);
}

void assert_frame_is_screen(void)
{
	assert_eq(model_lines(), main_pane->rect.rows * HEIGHT);
	for (int y = 0; y < main_pane->rect.rows; y++) {
		for (int x = 0; x < main_pane->rect.cols; x++) {
			struct seen seen = model_cell(x, y * HEIGHT);
			struct term_cell cell = cell_at(x, y);
			u64 style = term_style(TERM_RGB(seen.fg), TERM_RGB(seen.bg));

			if (seen.slice || seen.code != cell.text ||
			    (cell.text != ' ' && cell.style && cell.style != style))
				g_error("cell %d of row %d shows %#x in %06x on %06x, for %#x", x, y,
					seen.code, seen.fg, seen.bg, term_cell_code(cell));
		}
	}
}
