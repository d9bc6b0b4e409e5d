/* SPDX-License-Identifier: GPL-2.0 */
/**
 * DOC: A program's own lists
 *
 * A file gives one program at a time the chip, as a source of the picture. The driver never looks
 * at the program's lists. They are safe because the chip then reads only the program's own DMA
 * window, and the board only its second video RAM and pixel memory, which nothing else uses.
 *
 * Documentation/lists.rst describes the file.
 */
#ifndef AM8052_PROGRAM_H
#define AM8052_PROGRAM_H

#include "../core/core.h"

/* What a board has for programs */
struct am8052_programs;
struct file;

/* The caller gets a reference, or NULL. All files end when the board is unbound. */
struct am8052_programs *am8052_programs_create(struct am8052_core *core);
void am8052_programs_put(struct am8052_programs *programs);

/* Sleeps, and allocates. The file is of no use until it has been started. */
struct file *am8052_program_open(struct am8052_programs *programs);

/* Under the board's lock. The picture is to be the caller's, on @vt. */
void am8052_program_start(struct file *file, int vt, bool outlasts_sessions);

#endif
