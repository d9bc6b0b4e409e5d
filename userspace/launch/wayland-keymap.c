// SPDX-License-Identifier: GPL-2.0
/* Prints the keymap of the Wayland desktop's keyboard, in XKB's text. Fails if there is none. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <wayland-client.h>

static void print_keymap(void *data, struct wl_keyboard *keyboard, uint32_t format, int fd,
			 uint32_t size)
{
	const char *text = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);

	if (format != WL_KEYBOARD_KEYMAP_FORMAT_XKB_V1 || text == MAP_FAILED)
		errx(1, "the keymap cannot be read");
	exit(!fwrite(text, strnlen(text, size), 1, stdout) || fflush(stdout));
}

static void find_keyboard(void *data, struct wl_seat *seat, uint32_t capabilities)
{
	/* A client that has no window is sent no keys. */
	static const struct wl_keyboard_listener listener = { .keymap = print_keymap };

	if (capabilities & WL_SEAT_CAPABILITY_KEYBOARD)
		wl_keyboard_add_listener(wl_seat_get_keyboard(seat), &listener, NULL);
}

static void find_seat(void *data, struct wl_registry *registry, uint32_t name,
		      const char *interface, uint32_t version)
{
	static const struct wl_seat_listener listener = { .capabilities = find_keyboard };

	if (!strcmp(interface, wl_seat_interface.name))
		wl_seat_add_listener(wl_registry_bind(registry, name, &wl_seat_interface, 1),
				     &listener, NULL);
}

static void ignore_removal(void *data, struct wl_registry *registry, uint32_t name)
{
}

int main(void)
{
	static const struct wl_registry_listener listener = { find_seat, ignore_removal };
	struct wl_display *display = wl_display_connect(NULL);

	if (!display)
		err(1, "cannot reach the desktop");
	wl_registry_add_listener(wl_display_get_registry(display), &listener, NULL);
	/* The answers bring the seats, then their keyboards, and then the keymap. */
	for (int i = 0; i < 3; i++)
		wl_display_roundtrip(display);
	errx(1, "the desktop has no keyboard");
}
