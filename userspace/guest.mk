# SPDX-License-Identifier: GPL-2.0
# Builds the guest's tools and its initramfs. Included by the top Makefile.

WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wshadow -Wmissing-prototypes -Werror
CFLAGS ?= -O2 -g
TOOL_CFLAGS := -std=gnu11 -D_GNU_SOURCE $(WARNINGS) -Idriver/uapi -Iuserspace/lib
# Set later, by packaging.mk
VERSION_FLAG = -DVERSION='"$(VERSION)"'

U := $(B)/userspace$(ARCH_SUFFIX)
BASE := $(B)/guest-base$(ARCH_SUFFIX)

TOOL_LIB := $(wildcard userspace/lib/*.[ch]) driver/uapi/am8052.h
TOOL_DATA := userspace/host/install-data $(wildcard userspace/dialects/data/* userspace/completion/*)
TOOLS := $(U)/am8052ctl $(U)/am8052-demo $(U)/am8052-term

$(U)/am8052ctl: $(wildcard userspace/ctl/*.[ch])
$(U)/am8052-demo: $(wildcard userspace/demo/*.[ch])
$(U)/am8052-term: $(wildcard userspace/dialects/*.[ch] userspace/dialects/*/*.[ch])
$(U)/am8052-term: TOOL_CFLAGS += -Iuserspace/dialects

# Debian's cross compilers come with libc alone.
ifdef CROSS
ZLIB := -idirafter $(U)/zlib/usr/include $(U)/zlib/usr/lib/$(CPU)-linux-gnu/libz.a
$(TOOLS): | $(U)/zlib
$(U)/zlib:
	$(call step,zlib,Fetching zlib) env $(CROSS) $(FETCH) unpack $@ zlib1g-dev
else
ZLIB := -lz
endif

$(TOOLS): $(TOOL_LIB) userspace/packaging/packaging.mk | $(GUEST_PACKAGES)
	@mkdir -p $(@D)
	$(call step,$(@F),Building $(@F)) $(GUEST_CC) $(TOOL_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
		$(VERSION_FLAG) -o $@ $(filter %.c,$^) $(ZLIB)

$(BASE)/bin/busybox: userspace/guest/programs.txt userspace/host/make-base \
		$(B)/setting/BUSYBOX
	$(call step,guest-base,Fetching the guest's programs) \
		env $(CROSS) userspace/host/make-base $(B)/apt $(BASE)
	@touch $@

$(IMAGE)/initramfs.cpio: $(BASE)/bin/busybox $(MODULE) $(TOOLS) $(TOOL_DATA) \
		userspace/host/make-initramfs $(shell find userspace/guest userspace/terminfo)
	$(call step,initramfs,Packing the initramfs) env $(CROSS) userspace/host/make-initramfs $@ \
		$(BASE) $(MODULE) $(LINUX)/root $(TOOLS)
