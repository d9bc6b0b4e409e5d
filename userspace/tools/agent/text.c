// SPDX-License-Identifier: GPL-2.0
/* Getting texts from the driver, and giving it texts to paste */
#include <err.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "agent.h"

/* On whatever is in front. That is /dev/tty0 for the board's terminal too. */
void tell_user(const char *what)
{
	int tty = open("/dev/tty0", O_WRONLY | O_NOCTTY | O_NONBLOCK);

	warnx("%s", what);
	dprintf(tty, "\r\nam8052-agent: %s\r\n", what);
	close(tty);
}

/* What is not UTF-8 is taken for Latin-1, as VNC's older viewers send. A NUL is left out. */
static struct text to_utf8(struct text from)
{
	struct text to = { allocate(2 * from.len + 1, 1) };

	for (size_t at = 0; at < from.len;) {
		uint32_t code;
		int size = decode_utf8(from.bytes + at, from.len - at, &code);

		if (!size)
			code = from.bytes[at];
		if (code)
			to.len += encode_utf8(code, (char *)to.bytes + to.len);
		at += size ?: 1;
	}
	return to;
}

/* 0 if the screen is locked */
size_t text_length(int driver, uint32_t which)
{
	struct am8052_selection_text request = { .which = which };

	ioctl(driver, AM8052_GET_SELECTION, &request);
	return request.size;
}

/* The caller frees the bytes. There are none if the screen is locked. */
struct text text_get(int driver, uint32_t which)
{
	uint8_t *bytes = allocate(AM8052_MAX_PASTE, 1);
	struct am8052_selection_text request = { (uintptr_t)bytes, AM8052_MAX_PASTE, which };
	size_t len = ioctl(driver, AM8052_GET_SELECTION, &request) ? 0 : request.size;
	struct text text = to_utf8((struct text) { bytes, len });

	free(bytes);
	return text;
}

static int paste_on_terminal(int driver, uint32_t ticket, struct text text)
{
	struct am8052_paste request = { (uintptr_t)text.bytes, text.len, ticket };

	return ioctl(driver, AM8052_PASTE, &request) ? errno : 0;
}

static int paste(int driver, struct am8052_clipboard_event where, struct text text)
{
	int error;

	if (text.len > AM8052_MAX_PASTE)
		return E2BIG;
	if (where.type == AM8052_CLIPBOARD_PASTE_VT)
		return vt_paste(where.value, text);
	error = paste_on_terminal(driver, where.value, text);
	return error == ENXIO ? vt_paste(0, text) : error;
}

/* @where is the key's event. With a ticket of 0, the text goes to whatever has the keys now. */
int text_paste(int driver, struct am8052_clipboard_event where, struct text text)
{
	struct text converted = to_utf8(text);
	int error = paste(driver, where, converted);

	free(converted.bytes);
	if (error == E2BIG)
		tell_user("not pasted: the text is over 8 MiB");
	else if (error == ENOMEM)
		tell_user("not pasted: memory is short");
	/* Later keys would wait behind the paste. */
	if (error && where.type == AM8052_CLIPBOARD_PASTE && where.value)
		paste_on_terminal(driver, where.value, (struct text) { });
	return error;
}
