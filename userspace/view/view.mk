# SPDX-License-Identifier: GPL-2.0
# Builds the viewer of UI=text, which runs on the host. Included by the top Makefile.

VIEW := $(BUILD)/am8052-view

$(VIEW): $(wildcard userspace/view/*.[ch] userspace/tools/lib/width.[ch] userspace/tools/agent/channel.[ch]) \
	driver/term/width-table.h | packages-run
	$(call step,$(@F),Building $(@F)) $(CC) -std=gnu11 -D_GNU_SOURCE $(WARNINGS) $(CPPFLAGS) $(CFLAGS) \
		$(LDFLAGS) -o $@ $(filter %.c,$^) $$(pkg-config --cflags --libs ncursesw)

export AM8052_VIEW := $(CURDIR)/$(VIEW)
