# SPDX-License-Identifier: GPL-2.0
# Builds the guest's tools and its initramfs. Included by the top Makefile.

WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wshadow -Wmissing-prototypes -Werror
CFLAGS ?= -O2 -g
TOOL_CFLAGS := -std=gnu11 -D_GNU_SOURCE $(WARNINGS) -Idriver/uapi -Iuserspace/tools/lib
# Set later, by packaging.mk
VERSION_FLAG = -DVERSION='"$(VERSION)"'

U := $(B)/userspace$(ARCH_SUFFIX)
BASE := $(B)/guest-base$(ARCH_SUFFIX)

TOOL_LIB := $(wildcard userspace/tools/lib/*.[ch]) driver/uapi/am8052.h
TOOL_DATA := userspace/scripts/install-data $(wildcard userspace/tools/dialects/data/* userspace/tools/completion/*)
TOOLS := $(U)/am8052ctl $(U)/am8052-demo $(U)/am8052-term

FALLBACK_LIB := $(wildcard userspace/tools/fallback/*.[ch])

$(U)/am8052ctl: $(wildcard userspace/tools/ctl/*.[ch]) $(FALLBACK_LIB)
$(U)/am8052-demo: $(wildcard userspace/tools/demo/*.[ch])
$(U)/am8052-term: $(wildcard userspace/tools/dialects/*.[ch] userspace/tools/dialects/*/*.[ch])
$(U)/am8052-term: TOOL_CFLAGS += -Iuserspace/tools/dialects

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

$(BASE)/bin/busybox: userspace/guest/programs.txt userspace/scripts/make-base \
		$(B)/setting/BUSYBOX
	$(call step,guest-base,Fetching the guest's programs) \
		env $(CROSS) userspace/scripts/make-base $(B)/apt $(BASE)
	@touch $@

# Unifont is read here, so that the guest's boot need not. Without Debian there is none.
UNIFONT := $(if $(BUSYBOX),,$(B)/unifont.fallback)

$(B)/pack-fallback: userspace/scripts/pack-fallback.c userspace/tools/lib/util.c $(FALLBACK_LIB) | packages-run
	$(call step,$(@F),Building $(@F)) $(CC) $(TOOL_CFLAGS) -O2 -o $@ $(filter %.c,$^)

$(B)/unifont: | packages-run
	$(call step,unifont,Fetching Unifont) $(FETCH) unpack $@ unifont fonts-unifont

$(B)/unifont.fallback: $(B)/pack-fallback | $(B)/unifont
	@$< $|/usr/share/{unifont/unifont.hex,fonts/opentype/unifont/unifont_upper.otf} >$@

$(IMAGE)/initramfs.cpio: $(UNIFONT)
$(IMAGE)/initramfs.cpio: $(BASE)/bin/busybox $(MODULE) $(TOOLS) $(TOOL_DATA) \
		userspace/scripts/make-initramfs $(shell find userspace/guest userspace/tools/terminfo)
	$(call step,initramfs,Packing the initramfs) env $(CROSS) UNIFONT=$(UNIFONT) \
		userspace/scripts/make-initramfs $@ $(BASE) $(MODULE) $(LINUX)/root $(TOOLS)
