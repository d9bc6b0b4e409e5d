# SPDX-License-Identifier: GPL-2.0
# Builds the guest's tools and its initramfs. Included by the top Makefile.

WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes -Werror
CFLAGS ?= -O2 -g
TOOL_CFLAGS := -std=gnu11 -D_GNU_SOURCE $(WARNINGS) -Idriver/uapi -Iuserspace/lib

TOOL_LIB := $(wildcard userspace/lib/*.[ch]) driver/uapi/am8052.h
TOOLS := $(B)/userspace/am8052ctl $(B)/userspace/am8052-demo $(B)/userspace/am8052-term

$(B)/userspace/am8052ctl: $(wildcard userspace/ctl/*.[ch])
$(B)/userspace/am8052-demo: $(wildcard userspace/demo/*.[ch])
$(B)/userspace/am8052-term: $(wildcard userspace/term/*.[ch])

$(TOOLS): $(TOOL_LIB) | packages-run
	@mkdir -p $(@D)
	$(call step,$(@F),Building $(@F)) $(CC) $(TOOL_CFLAGS) $(CFLAGS) -o $@ $(filter %.c,$^) -lz

$(B)/guest-base/bin/busybox: userspace/guest/programs.txt userspace/host/make-base \
		$(B)/setting/BUSYBOX
	$(call step,guest-base,Fetching the guest's programs) \
		userspace/host/make-base $(B)/apt $(B)/guest-base
	@touch $@

$(IMAGE)/initramfs.cpio: $(B)/guest-base/bin/busybox $(MODULE) $(TOOLS) \
		userspace/host/make-initramfs $(shell find userspace/guest userspace/terminfo)
	$(call step,initramfs,Packing the initramfs) userspace/host/make-initramfs $@ \
		$(B)/guest-base $(MODULE) $(B)/linux-$(SERIES)/root $(TOOLS)
