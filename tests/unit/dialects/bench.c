// SPDX-License-Identifier: GPL-2.0
#include "bench.h"

#undef ARRAY_SIZE
#include "term.h"

static struct emulator the_emulator;
struct emulator *const emulator = &the_emulator;
struct board board;

static struct term terms[PANES];
static GString *input, *complaints, *answer;

static void reply(struct term *t, const u8 *bytes, size_t len)
{
	g_error("the emulator asked the terminal a question");
}

static void bell(struct term *t)
{
	board.bells++;
}

static void scroll(struct term *t, int top, int bottom, bool up)
{
	board.scrolls[t - terms]++;
}

static void nothing(struct term *t)
{
}

static void open_engine(enum pane_id pane, int cols, int rows)
{
	static const struct term_ops ops = { reply, bell, scroll, nothing, nothing };
	struct term_storage storage = { TERM_MAX_COLS, TERM_MAX_ROWS };

	storage.memory = terms[pane].storage.memory ?: g_malloc(term_storage_size(&storage));
	term_init(&terms[pane], &ops, &storage, cols, rows);
}

void host_write(enum pane_id pane, const char *bytes, size_t len)
{
	g_assert_true(pane == PANE_MAIN || board.window[pane].cols);
	for (size_t done = 0; done < len;)
		done += term_write(&terms[pane], (const u8 *)bytes + done, len - done);
}

/* It insists on what the driver does. */
void host_set(enum pane_id pane, unsigned long request, const void *setting)
{
	if (request == AM8052_SET_MODE) {
		g_assert_true(!board.window[PANE_MESSAGE].cols && !board.window[PANE_WINDOW].cols);
		memcpy(&board.mode, setting, sizeof(board.mode));
		term_resize(&terms[pane], board.mode.page_cols, board.mode.page_rows);
	} else if (request == AM8052_SET_PAN) {
		memcpy(&board.pan, setting, sizeof(board.pan));
		g_assert_cmpint(board.pan.col + board.mode.cols, <=, board.mode.page_cols);
		g_assert_cmpint(board.pan.row + board.mode.rows, <=, board.mode.page_rows);
	} else if (request == AM8052_SET_SCROLL) {
		memcpy(&board.scroll[pane], setting, sizeof(board.scroll[pane]));
	} else if (request == AM8052_SET_CURSOR) {
		memcpy(&board.cursor[pane], setting, sizeof(board.cursor[pane]));
	} else {
		assert_hex(request, AM8052_SET_BLINK);
		memcpy(&board.blink, setting, sizeof(board.blink));
	}
}

void host_window(enum pane_id pane, const struct am8052_window *place)
{
	if (place && !board.window[pane].cols)
		open_engine(pane, place->cols, place->rows);
	board.window[pane] = place ? *place : (struct am8052_window) { };
	g_assert_cmpint(board.window[pane].col + board.window[pane].cols, <=, board.mode.cols);
	g_assert_cmpint(board.window[pane].row + board.window[pane].rows, <=, board.mode.rows);
}

void host_set_font(const struct font *font)
{
	board.font = *font;
}

bool host_at_rest(void)
{
	return true;
}

void host_show_picture(int height)
{
	board.picture_height = height;
}

void host_draw_lines(int first, int count, const uint8_t *dots)
{
	g_assert_cmpint(first + count, <=, board.picture_height);
	memcpy(board.picture[first], dots, count * PICTURE_PITCH);
}

void host_resize(int cols, int rows)
{
	board.pty_cols = cols;
	board.pty_rows = rows;
}

void host_send(const void *bytes, size_t len)
{
	g_string_append_len(input, bytes, len);
}

void host_discard_input(void)
{
	g_string_truncate(input, 0);
}

bool host_processes_output(void)
{
	return board.pty_processes_output;
}

void host_complain(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	g_string_append_vprintf(complaints, fmt, args);
	va_end(args);
}

static const struct font *plain_font(void)
{
	static struct font font = { 8, 16, .glyph_count = 256, .mapping_count = DEL };

	for (int code = 0; code < DEL; code++) {
		font.mappings[code] = (struct am8052_mapping) { code, code };
		for (int y = 0; y < 16; y++)
			font.glyphs[code].slice[y] = code;
	}
	return &font;
}

void start(const char *dialect)
{
	input = g_string_truncate(input ?: g_string_new(""), 0);
	complaints = g_string_truncate(complaints ?: g_string_new(""), 0);
	answer = answer ?: g_string_new("");
	memset(&board, 0, sizeof(board));
	open_engine(PANE_MAIN, 80, 25);
	emulator_init(emulator, find_dialect(dialect));
	emulator->base_font = plain_font();
	paint(emulator);
}

void output_bytes(const void *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		emulator_output(emulator, (const uint8_t *)bytes + i, 1);
		emulator->panning = false;
	}
	paint(emulator);
}

void type_bytes(const void *bytes, size_t len)
{
	emulator_keys(emulator, bytes, len);
	paint(emulator);
}

GBytes *take_input(void)
{
	GBytes *bytes = g_bytes_new(input->str, input->len);

	g_string_truncate(input, 0);
	return bytes;
}

const char *messages(void)
{
	g_string_assign(answer, complaints->str);
	g_string_truncate(complaints, 0);
	return answer->str;
}

uint32_t code_at(enum pane_id pane, int x, int y)
{
	return term_cell_code(term_row_cell(term_row(&terms[pane], y), x));
}

int attributes_at(enum pane_id pane, int x, int y)
{
	u64 cell = term_row_cell(term_row(&terms[pane], y), x).style;

	return (cell & TERM_BOLD ? BOLD : 0) | (cell & TERM_DIM ? DIM : 0) |
	       (cell & TERM_UNDERLINE ? UNDERLINE : 0) | (cell & TERM_BLINK ? BLINK : 0) |
	       (cell & TERM_REVERSE ? REVERSE : 0) | (cell & TERM_STRIKE ? STRIKE : 0) |
	       (cell & TERM_SUPERSCRIPT ? SUPERSCRIPT : 0) | (cell & TERM_SUBSCRIPT ? SUBSCRIPT : 0);
}

int cursor_in(enum pane_id pane)
{
	const struct term *t = &terms[pane];

	return t->modes & TERM_CURSOR_VISIBLE ? 1000 * t->cursor.y + t->cursor.x : -1;
}

bool is_reversed(enum pane_id pane)
{
	return terms[pane].modes & TERM_REVERSE_SCREEN;
}

static void trim(char end)
{
	while (answer->len && answer->str[answer->len - 1] == end)
		g_string_truncate(answer, answer->len - 1);
}

static const char *text(enum pane_id pane, int left, int top, int cols, int rows)
{
	g_string_truncate(answer, 0);
	for (int y = top; y < top + rows; y++) {
		for (int x = left; x < left + cols; x++)
			g_string_append_unichar(answer, code_at(pane, x, y));
		trim(' ');
		g_string_append_c(answer, '|');
	}
	trim('|');
	return answer->str;
}

const char *pane_text(enum pane_id pane)
{
	if (pane == PANE_MAIN)
		return text(pane, board.pan.col, board.pan.row, board.mode.cols, board.mode.rows);
	return text(pane, 0, 0, board.window[pane].cols, board.window[pane].rows);
}

const char *row_text(int y)
{
	return text(PANE_MAIN, board.pan.col, board.pan.row + y, board.mode.cols, 1);
}
