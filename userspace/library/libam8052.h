/* SPDX-License-Identifier: GPL-2.0 */
/*
 * libam8052: a program's own lists on the Am8052. The reference is libam8052(3).
 *
 * A function that fails returns -1 or NULL, sets errno, and leaves its cause for am8052_error().
 * Those that only write into lists cannot fail. A mistake in a call of theirs fails the next
 * flip, scroll or wait for an event.
 */
#ifndef LIBAM8052_H
#define LIBAM8052_H

#include <am8052-blocks.h>
#include <am8052.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The chip */

int am8052_open(const char *terminal, unsigned int events);
void am8052_close(void);
const char *am8052_error(void);

int am8052_set_raster(int width, int height);
int am8052_get_registers(struct am8052_registers *registers);
int am8052_set_registers(const struct am8052_registers *registers);
int am8052_set_register(int number, uint16_t value);
int am8052_get_status(struct am8052_status *status);

/* Blocks. am8052_alloc() and am8052_pointer_to() are in <am8052-blocks.h>. */

#define AM8052_ROW_CELLS	132

void am8052_free(void *memory);
void *am8052_target(struct am8052_pointer pointer);

struct am8052_row *am8052_new_rows(int count, int cells, int height);
struct am8052_row *am8052_join_rows(struct am8052_row *const parts[], int count);
struct am8052_main_block *am8052_new_page(const struct am8052_row *first);
struct am8052_window_block *am8052_new_window(const struct am8052_row *first, int left, int top,
					      int columns, int rows);
void am8052_link(struct am8052_row *row, const struct am8052_row *next);
void am8052_set_height(struct am8052_row *row, int height);

uint8_t *am8052_codes_of(const struct am8052_row *row);
uint16_t *am8052_attributes_of(const struct am8052_row *row);
struct am8052_format *am8052_format_of(const struct am8052_row *row);

/* Text */

void am8052_set_ink(int ink, uint32_t colour, uint32_t paper, int bank);
void am8052_make_proportional(int bank);

void am8052_clear(struct am8052_row *row, uint16_t attribute);
__attribute__((__format__(__printf__, 4, 5)))
int am8052_print(struct am8052_row *row, int column, uint16_t attribute, const char *format, ...);
const char *am8052_justify(struct am8052_row *row, int column, uint16_t attribute, const char *text,
			   int dots);
void am8052_slide(struct am8052_row *row, uint16_t attribute, const char *text, unsigned int dots);

/* Flips and smooth scroll */

#define AM8052_MAX_STEPS	256

int am8052_flip_page(struct am8052_main_block *page);
int am8052_flip_windows(struct am8052_window_block *first);
int am8052_has_flipped(void);

int am8052_scroll_up(struct am8052_window_block *window, const struct am8052_row *first, int speed);
int am8052_scroll_down(struct am8052_window_block *window, const struct am8052_row *first, int speed);
int am8052_steps_left(void);
int am8052_queue(unsigned int which, const void *block);

/* Events. The other types are in <am8052.h>. */

#define AM8052_EVENT_KEY	0x10000

/* The value of a key's event is a byte, or one of these. */
#define AM8052_KEY_UP		0x100
#define AM8052_KEY_DOWN		0x101
#define AM8052_KEY_RIGHT	0x102
#define AM8052_KEY_LEFT		0x103
#define AM8052_KEY_HOME		0x104
#define AM8052_KEY_END		0x105
#define AM8052_KEY_PAGE_UP	0x106
#define AM8052_KEY_PAGE_DOWN	0x107
#define AM8052_KEY_OTHER	0x1ff

struct pollfd;

int am8052_set_events(unsigned int events);
int am8052_next_event(struct am8052_event *event, int timeout_ms);
void am8052_get_poll_fds(struct pollfd *two);

#ifdef __cplusplus
}
#endif

#endif
