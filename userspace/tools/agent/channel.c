// SPDX-License-Identifier: GPL-2.0
/* Messages travel in chunks. Each chunk has a header, and the first has the message's as well. */
#include <endian.h>
#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "channel.h"

#define CHUNK_HEADER	8	/* the sender, the size */
#define CHUNK_BYTES	2048
#define MESSAGE_HEADER	20	/* the protocol, the type, two unused words, the size */
#define PROTOCOL	1
#define FROM_CLIENT	1

static uint32_t word_at(const uint8_t *bytes)
{
	uint32_t word;

	memcpy(&word, bytes, sizeof(word));
	return le32toh(word);
}

uint32_t message_word(const struct message *message, size_t n)
{
	return 4 * (n + 1) <= message->size ? word_at(message->data + 4 * n) : 0;
}

static void *resize(void *memory, size_t size)
{
	memory = realloc(memory, size ?: 1);
	if (!memory)
		err(1, "realloc");
	return memory;
}

static void put_words(struct channel *c, const uint32_t *words, size_t size)
{
	for (; size; size -= 4, c->out_len += 4)
		memcpy(c->out + c->out_len, &(uint32_t) { htole32(*words++) }, 4);
}

void channel_send(struct channel *c, uint32_t type, const uint32_t *words, size_t words_size,
		  const void *text, size_t len)
{
	uint32_t header[] = { PROTOCOL, type, 0, 0, words_size + len };
	size_t head = sizeof(header) + words_size, done = 0;

	/* The other end could ask for ever, and read nothing. */
	if (c->out_len > 3 * CHANNEL_MAX_BYTES)
		return;
	c->out = resize(c->out, c->out_len + head + len + CHUNK_HEADER * (len / CHUNK_BYTES + 2));
	do {
		size_t part = MIN(len - done, CHUNK_BYTES - head);

		put_words(c, (uint32_t []) { FROM_CLIENT, head + part }, CHUNK_HEADER);
		if (head) {
			put_words(c, header, sizeof(header));
			put_words(c, words, words_size);
		}
		if (part)
			memcpy(c->out + c->out_len, (const char *)text + done, part);
		c->out_len += part;
		done += part;
		head = 0;
	} while (done < len);
}

int channel_flush(struct channel *c)
{
	while (c->out_done < c->out_len) {
		ssize_t count = write(c->fd, c->out + c->out_done, c->out_len - c->out_done);

		if (count <= 0)
			return !count || errno == EAGAIN || errno == EINTR ? 1 : -1;
		c->out_done += count;
	}
	free(c->out);
	c->out = NULL;
	c->out_len = 0;
	c->out_done = 0;
	return 0;
}

void channel_restart(struct channel *c)
{
	c->in_len = 0;
	c->in_done = 0;
	c->senders[0].missing = 0;
	c->senders[1].missing = 0;
}

void channel_close(struct channel *c)
{
	close(c->fd);
	free(c->out);
	free(c->senders[0].message.data);
	free(c->senders[1].message.data);
	*c = (struct channel) { .fd = -1 };
}

/* Returns false if the chunk fits no message. */
static bool assemble(struct assembly *a, const uint8_t *bytes, size_t size)
{
	struct message *m = &a->message;
	size_t kept;

	if (!a->missing) {
		if (size < MESSAGE_HEADER || word_at(bytes) != PROTOCOL)
			return false;
		a->missing = word_at(bytes + 16);
		m->type = word_at(bytes + 4);
		m->too_long = a->missing > CHANNEL_MAX_BYTES;
		m->data = resize(m->data, MIN(a->missing, CHANNEL_MAX_BYTES));
		m->size = 0;
		bytes += MESSAGE_HEADER;
		size -= MESSAGE_HEADER;
	}
	if (size > a->missing)
		return false;
	kept = MIN(size, CHANNEL_MAX_BYTES - m->size);
	memcpy(m->data + m->size, bytes, kept);
	m->size += kept;
	a->missing -= size;
	return true;
}

/*
 * Returns a message if the bytes that have been read complete one. After nonsense they are all
 * dropped, since the next write of the other end will begin with a chunk again.
 */
static struct message *take_chunks(struct channel *c)
{
	while (c->in_len - c->in_done >= CHUNK_HEADER) {
		const uint8_t *chunk = c->in + c->in_done;
		uint32_t sender = word_at(chunk) - FROM_CLIENT, size = word_at(chunk + 4);
		bool sane = sender < 2 && size <= CHUNK_BYTES;

		if (sane && c->in_len - c->in_done < CHUNK_HEADER + size)
			break;
		if (!sane || !assemble(&c->senders[sender], chunk + CHUNK_HEADER, size)) {
			channel_restart(c);
			break;
		}
		c->in_done += CHUNK_HEADER + size;
		if (!c->senders[sender].missing)
			return &c->senders[sender].message;
	}
	return NULL;
}

int channel_receive(struct channel *c, struct message *message)
{
	struct message *whole;

	while (!(whole = take_chunks(c))) {
		ssize_t count;

		c->in_len -= c->in_done;
		memmove(c->in, c->in + c->in_done, c->in_len);
		c->in_done = 0;
		count = read(c->fd, c->in + c->in_len, sizeof(c->in) - c->in_len);
		if (count <= 0)
			return count && (errno == EAGAIN || errno == EINTR) ? 0 : -1;
		c->in_len += count;
	}
	*message = *whole;
	return 1;
}
