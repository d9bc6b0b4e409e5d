# SPDX-License-Identifier: GPL-2.0
# What the launchers need on the host for FONT and KEYMAP. Included by the top Makefile.

CONSOLE_OUT := $(BUILD)/console-data
CONSOLE_DATA := $(addprefix $(CONSOLE_OUT)/,pack-font wayland-keymap accents $(if $(BUSYBOX),,ckbcomp))

# Installing console-setup would change the host's own console.
$(CONSOLE_OUT)/ckbcomp: | packages-run
	$(call step,console-data,Fetching console-setup) $(FETCH) unpack $@.files console-setup console-setup-linux
	@rm -rf $(@D)/fonts; mv $@.files/usr/share/consolefonts $(@D)/fonts; mv $@.files/usr/bin/ckbcomp $@; rm -r $@.files

$(CONSOLE_OUT)/accents: userspace/scripts/list-accents.py | packages-run
	@mkdir -p $(@D); $< >$@

$(CONSOLE_OUT)/pack-font: $(addprefix userspace/tools/ctl/,font-choice.c font-file.c unpack.c ctl.h font-file.h) \
	$(TOOL_LIB) $(FALLBACK_LIB)
$(CONSOLE_OUT)/pack-font: HOST_LIBS = $(HOST_FREETYPE) -lz
$(CONSOLE_OUT)/wayland-keymap: HOST_LIBS = $$(pkg-config --cflags --libs wayland-client)

$(CONSOLE_OUT)/pack-font $(CONSOLE_OUT)/wayland-keymap: $(CONSOLE_OUT)/%: userspace/launch/%.c | packages-run
	@mkdir -p $(@D)
	$(call step,$(@F),Building $(@F)) $(CC) $(TOOL_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ \
		$(filter %.c,$^) $(HOST_LIBS)

export AM8052_CONSOLE_DATA := $(CURDIR)/$(CONSOLE_OUT)
