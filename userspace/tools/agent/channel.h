/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Either end of a port that speaks SPICE's agent protocol, as qemu-vdagent also does. It never
 * blocks, and trusts nothing that it reads.
 *
 * A message is a few little-endian words of 32 bits, and then perhaps a text. Each of the
 * messages about the clipboard begins with a SELECTION_*.
 */
#ifndef AM8052_CHANNEL_H
#define AM8052_CHANNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	MSG_MOUSE = 1,			/* x, y, buttons */
	MSG_REPLY = 3,			/* the type that is answered, REPLY_* */
	MSG_CLIPBOARD = 4,		/* selection, format, text */
	MSG_ANNOUNCE = 6,		/* whether to answer with the same, capabilities */
	MSG_GRAB = 7,			/* selection, formats: the sender has a new text */
	MSG_REQUEST = 8,		/* selection, format: asks for MSG_CLIPBOARD */
	MSG_RELEASE = 9,		/* selection: the sender's text has gone */
	MSG_CLIENT_GONE = 13,
	MSG_PASTE = 0x80520001,		/* ours: a text to paste now, with no key pressed */
};

enum { SELECTION_CLIPBOARD, SELECTION_PRIMARY };
enum { FORMAT_NONE, FORMAT_TEXT };
enum { REPLY_DONE = 1, REPLY_FAILED, REPLY_LOCKED };

/* The most that is kept of a message: 8 MiB of text, with its words and a NUL */
#define CHANNEL_MAX_BYTES	((8 << 20) + 16)

struct message {
	uint32_t type;
	uint8_t *data;			/* good until the next channel_receive() */
	size_t size;
	bool too_long;			/* @data is only its start */
};

/* It starts zeroed, but for @fd, which must not block. */
struct channel {
	int fd;

	uint8_t *out;
	size_t out_len, out_done;

	uint8_t in[16384];
	size_t in_len, in_done;

	/* SPICE's client and its server each send their own messages, whose chunks can alternate. */
	struct assembly {
		struct message message;
		uint32_t missing;
	} senders[2];
};

/* Queues a message: @words_size bytes of @words, in the host's order, and then @text. */
void channel_send(struct channel *c, uint32_t type, const uint32_t *words, size_t words_size,
		  const void *text, size_t len);

/* Writes what the port takes now. Returns 1 if more is left, 0 if not, or -1 if it has closed. */
int channel_flush(struct channel *c);

/* Returns 1 for a whole message, 0 if there is none now, or -1 if the port has closed. */
int channel_receive(struct channel *c, struct message *message);

/* Forgets any message that has come only in part. */
void channel_restart(struct channel *c);

/* Also frees the channel's memory. */
void channel_close(struct channel *c);

/* The message's word number @n, or 0 if it has none */
uint32_t message_word(const struct message *message, size_t n);

#endif
