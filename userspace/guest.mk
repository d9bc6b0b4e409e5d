# SPDX-License-Identifier: GPL-2.0
# Builds the guest's tools and its initramfs. Included by the top Makefile.

WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wshadow -Wmissing-prototypes -Werror
CFLAGS ?= -O2 -g
TOOL_CFLAGS := -std=gnu11 -D_GNU_SOURCE $(WARNINGS) -Idriver/uapi -Iuserspace/tools/lib
# Set later, by packaging.mk
VERSION_FLAG = -DVERSION='"$(VERSION)"'

TOOLS_OUT := $(BUILD)/userspace$(ARCH_SUFFIX)
BASE := $(BUILD)/guest-base$(ARCH_SUFFIX)

TOOL_LIB := $(wildcard userspace/tools/lib/*.[ch]) driver/uapi/am8052.h
TOOL_DATA := userspace/scripts/install-data $(wildcard userspace/tools/dialects/data/* userspace/tools/completion/*)
TOOLS := $(TOOLS_OUT)/am8052ctl $(TOOLS_OUT)/am8052-demo $(TOOLS_OUT)/am8052-term

FALLBACK_LIB := $(wildcard userspace/tools/fallback/*.[ch])

$(TOOLS_OUT)/am8052ctl: $(wildcard userspace/tools/ctl/*.[ch]) $(FALLBACK_LIB)
$(TOOLS_OUT)/am8052-demo: $(wildcard userspace/tools/demo/*.[ch])
$(TOOLS_OUT)/am8052-term: $(wildcard userspace/tools/dialects/*.[ch] userspace/tools/dialects/*/*.[ch])
$(TOOLS_OUT)/am8052-term: TOOL_CFLAGS += -Iuserspace/tools/dialects

# Debian's cross compilers come with libc alone.
ifdef CROSS
ZLIB := -idirafter $(TOOLS_OUT)/zlib/usr/include $(TOOLS_OUT)/zlib/usr/lib/$(CPU)-linux-gnu/libz.a
$(TOOLS): | $(TOOLS_OUT)/zlib
$(TOOLS_OUT)/zlib:
	$(call step,zlib,Fetching zlib) env $(CROSS) $(FETCH) unpack $@ zlib1g-dev
else
ZLIB := -lz
endif

include userspace/tools/freetype.mk

$(TOOLS): $(TOOL_LIB) userspace/packaging/packaging.mk | $(GUEST_PACKAGES)
	@mkdir -p $(@D)
	$(call step,$(@F),Building $(@F)) $(GUEST_CC) $(TOOL_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
		$(VERSION_FLAG) -o $@ $(filter %.c,$^) $(ZLIB) $(TOOL_LIBS)

$(BASE)/bin/busybox: userspace/guest/programs.txt userspace/scripts/make-base \
		$(BUILD)/setting/BUSYBOX
	$(call step,guest-base,Fetching the guest's programs) \
		env $(CROSS) userspace/scripts/make-base $(BUILD)/apt $(BASE)
	@touch $@

# Unifont is read here, so that the guest's boot need not. Without Debian there is none.
UNIFONT := $(if $(BUSYBOX),,$(BUILD)/unifont.fallback)

$(BUILD)/pack-fallback: userspace/scripts/pack-fallback.c $(TOOL_LIB) $(FALLBACK_LIB) | packages-run
	$(call step,$(@F),Building $(@F)) $(CC) $(TOOL_CFLAGS) -O2 -o $@ $(filter %.c,$^) $(HOST_FREETYPE)

$(BUILD)/unifont: | packages-run
	$(call step,unifont,Fetching Unifont) $(FETCH) unpack $@ unifont fonts-unifont

$(BUILD)/unifont.fallback: $(BUILD)/pack-fallback | $(BUILD)/unifont
	@$< $|/usr/share/{unifont/unifont.hex,fonts/opentype/unifont/unifont_upper.otf} >$@

SEND_LOG := $(TOOLS_OUT)/send-log

$(SEND_LOG): userspace/guest/send-log.c | $(GUEST_PACKAGES)
	@mkdir -p $(@D)
	$(call step,$(@F),Building $(@F)) $(GUEST_CC) $(TOOL_CFLAGS) $(CFLAGS) -o $@ $<

$(IMAGE)/kernel-modules: userspace/scripts/collect-kernel-modules $(IMAGE)/vmlinuz
	$(call step,kernel-modules,Collecting the kernel's modules) $< $(LINUX)/root $@

$(IMAGE)/initramfs.cpio: $(UNIFONT) $(SEND_LOG) $(IMAGE)/kernel-modules
$(IMAGE)/initramfs.cpio: $(BASE)/bin/busybox $(MODULE) $(TOOLS) $(TOOL_DATA) \
		userspace/scripts/make-initramfs $(shell find userspace/guest userspace/tools/terminfo)
	$(call step,initramfs,Packing the initramfs) env $(CROSS) UNIFONT=$(UNIFONT) \
		userspace/scripts/make-initramfs $(@D) $(BASE) $(SEND_LOG) $(TOOLS)
