/* SPDX-License-Identifier: GPL-2.0 */
/* What the library's files share. Each calls only those that stand above it here. */
#ifndef LIBAM8052_INTERNAL_H
#define LIBAM8052_INTERNAL_H

#include <errno.h>
#include <stdbool.h>

#include "libam8052.h"

/* The dots that are hidden at the left of a row that slides: the most that the board can hide */
#define BLANK_DELAY	31

#pragma GCC visibility push(hidden)

/* error.c */

/* Sets errno and the cause, and returns -1. */
__attribute__((__format__(__printf__, 2, 3))) int am8052_fail(int error, const char *format, ...);
/* For functions that return no status. The first mistake is kept for am8052_report_mistake(). */
__attribute__((__format__(__printf__, 1, 2))) void am8052_note_mistake(const char *format, ...);
int am8052_report_mistake(void);

/* chip.c */

/* Like am8052_fail(), with what the error means for the chip's file */
int am8052_fail_with(int error);
int am8052_chip_open(const char *terminal);
void am8052_chip_close(void);
int am8052_chip_fd(void);
/* NULL while the chip is not open */
uint8_t *am8052_chip_window(void);
int am8052_request(unsigned long request, const void *argument);
/* The kernel is asked for the events that either of these wants. */
enum asker { FOR_PROGRAM, FOR_SCROLL };
int am8052_ask_for_events(enum asker asker, uint32_t events);
/* Sets or clears DE, and returns what it was. A signal handler may call it. */
bool am8052_run_display(bool on);

/* memory.c */

void am8052_forget_allocations(void);
/* For the blocks that Top of Page and Top of Window point at */
void *am8052_alloc_definition(size_t size);
/* Whether the chip can read a @what there. If not, it notes the mistake. */
bool am8052_check_block(const void *block, size_t size, const char *what);
uint32_t am8052_address_of(const void *block);

/* scroll.c */

/* To be called at each event of a scroll */
int am8052_advance_scroll(void);
void am8052_forget_lists(void);

/* terminal.c */

void am8052_catch_signals(void);
void am8052_release_signals(void);
/* How often Ctrl+Z has stopped the program */
int am8052_suspensions(void);
/* Sets the tty up for keys, unless the program is in the background. */
void am8052_take_keys(void);
void am8052_release_keys(void);
bool am8052_has_keys(void);
/* Readable when a key has come or, in the background, when am8052_take_keys() should try again */
int am8052_keys_fd(void);
int am8052_read_key(void);

#pragma GCC visibility pop

#endif
