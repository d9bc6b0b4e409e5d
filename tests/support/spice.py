# SPDX-License-Identifier: GPL-2.0
"""A SPICE client, made of the library that virt-manager and remote-viewer use."""

import contextlib
import time
from ctypes import CDLL, CFUNCTYPE, byref, c_char_p, c_int, c_size_t, c_uint, c_void_p, string_at

from guest import wait_for

MAIN, INPUTS = 1, 3
CLIPBOARD, PRIMARY, TEXT = 0, 1, 1
CLIENT_MOUSE = 2


class SpiceClient(contextlib.ExitStack):
    """`has` is the host's text, for each selection."""

    def __init__(self, path):
        super().__init__()
        self._lib = CDLL("libspice-client-glib-2.0.so.8")
        self._handlers, self._channels, self.has = [], {}, {}
        self._lib.spice_session_new.restype = c_void_p
        session = c_void_p(self._lib.spice_session_new())
        self._lib.g_object_set(session, b"unix-path", str(path).encode(), b"enable-audio", 0,
                               b"enable-usbredir", 0, None)
        self._on(session, "channel-new", self._add_channel, c_void_p)
        self._lib.spice_session_connect(session)
        self.callback(self._lib.spice_session_disconnect, session)
        self.wait_for(lambda: len(self._channels) == 2 and self.has_agent(), "the agent")

    def has_agent(self):
        return all((self._get(self._channels[MAIN], "agent-connected"), self._get(self._channels[MAIN], "agent-caps-0"),
                    self._get(self._channels[MAIN], "mouse-mode") == CLIENT_MOUSE))

    def _on(self, instance, signal, handler, *types):
        self._handlers.append(CFUNCTYPE(c_int, c_void_p, *types)(lambda _, *values: handler(*values) or 1))
        self._lib.g_signal_connect_data(instance, signal.encode(), self._handlers[-1], None, None, 0)

    def _get(self, instance, name):
        self._lib.g_object_get(instance, name.encode(), byref(value := c_int()), None)
        return value.value

    def _add_channel(self, address):
        channel = c_void_p(address)
        kind = self._get(channel, "channel-type")
        if kind == MAIN:
            self._channels[MAIN] = channel
            self._on(channel, "main-clipboard-selection-grab", self._fetch, c_uint)
            self._on(channel, "main-clipboard-selection", self._take, c_uint, c_uint, c_void_p, c_uint)
            self._on(channel, "main-clipboard-selection-request", self._give, c_uint)
        elif kind == INPUTS:
            self._on(channel, "channel-event", lambda: self._channels.update({INPUTS: channel}))
            self._lib.spice_channel_connect(channel)

    def _fetch(self, selection):
        self._lib.spice_main_channel_clipboard_selection_request(self._channels[MAIN], selection, TEXT)

    def _take(self, selection, kind, data, size):
        self.has[selection] = string_at(data, size).decode()

    def _give(self, selection):
        data = self.has[selection].encode()
        self._lib.spice_main_channel_clipboard_selection_notify(self._channels[MAIN], selection, TEXT, c_char_p(data),
                                                                c_size_t(len(data)))

    def wait_for(self, probe, what):
        """The client works only in here. It sends a long text in many turns, so it goes on while it has work."""
        def work_and_probe():
            while self._lib.g_main_context_iteration(None, 0) or time.sleep(0.02) or \
                    self._lib.g_main_context_pending(None):
                pass
            return probe()

        return wait_for(work_and_probe, what)

    def copy(self, text):
        self.has[CLIPBOARD] = text
        self._lib.spice_main_channel_clipboard_selection_grab(self._channels[MAIN], CLIPBOARD, byref(c_uint(TEXT)), 1)

    def press(self, *scan_codes):
        for code in scan_codes:
            self._lib.spice_inputs_channel_key_press(self._channels[INPUTS], code)
        for code in reversed(scan_codes):
            self._lib.spice_inputs_channel_key_release(self._channels[INPUTS], code)

    def drag(self, start, end):
        inputs = self._channels[INPUTS]
        self._lib.spice_inputs_channel_position(inputs, *start, 0, 0)
        self._lib.spice_inputs_channel_button_press(inputs, 1, 0)
        self._lib.spice_inputs_channel_position(inputs, *end, 0, 1)
        self._lib.spice_inputs_channel_button_release(inputs, 1, 1)
