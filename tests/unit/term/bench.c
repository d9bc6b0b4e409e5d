// SPDX-License-Identifier: GPL-2.0
#include "bench.h"

struct term *t;
int bells;

static GString *pending, *answer;

static void reply(struct term *term, const u8 *bytes, size_t len)
{
	g_string_append_len(pending, (const char *)bytes, len);
}

static void bell(struct term *term)
{
	bells++;
}

static void scroll(struct term *term, int top, int bottom, bool up)
{
}

static void nothing(struct term *term)
{
}

static const struct term_ops ops = { reply, bell, scroll, nothing, nothing };

void open_term_in(struct term_storage storage, int cols, int rows)
{
	pending = pending ? g_string_truncate(pending, 0) : g_string_new("");
	answer = answer ?: g_string_new("");
	if (t) {
		g_free(t->storage.memory);
		g_free(t->storage.ring);
	}
	g_free(t);
	t = g_new(struct term, 1);
	storage.memory = g_malloc(term_storage_size(&storage));
	term_init(t, &ops, &storage, cols, rows);
	bells = 0;
}

void open_term(int cols, int rows)
{
	open_term_in((struct term_storage) { TERM_MAX_COLS, TERM_MAX_ROWS, HISTORY }, cols, rows);
}

void send(const char *bytes)
{
	for (size_t len = strlen(bytes), done = 0; done < len;)
		done += term_write(t, (const u8 *)bytes + done, len - done);
}

const char *replies(void)
{
	g_string_assign(answer, pending->str);
	g_string_truncate(pending, 0);
	return answer->str;
}

const char *rows_text(int first, int last)
{
	g_string_truncate(answer, 0);
	for (int y = first; y <= last; y++) {
		for (int x = 0; x < t->cols; x++) {
			struct term_cell cell = term_row_cell(term_row(t, y), x);

			if (term_cell_code(cell))
				g_string_append_unichar(answer, term_cell_code(cell));
			for (int n = 0; n < TERM_MARKS && term_cell_mark(cell, n); n++)
				g_string_append_unichar(answer, term_cell_mark(cell, n));
		}
		while (answer->len && answer->str[answer->len - 1] == ' ')
			g_string_truncate(answer, answer->len - 1);
		if (y < last)
			g_string_append_c(answer, '|');
	}
	return answer->str;
}
