# SPDX-License-Identifier: GPL-2.0
# Builds the guest's tools and its initramfs. Included by the top Makefile.

WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wshadow -Wmissing-prototypes -Werror
CFLAGS ?= -O2 -g
TOOL_CFLAGS := -std=gnu11 -D_GNU_SOURCE $(WARNINGS) -Idriver/uapi -Iuserspace/tools/lib -Iuserspace/library
# Set later, by packaging.mk
VERSION_FLAG = -DVERSION='"$(VERSION)"'

TOOLS_OUT := $(BUILD)/userspace$(ARCH_SUFFIX)
BASE := $(BUILD)/guest-base$(ARCH_SUFFIX)

include userspace/library/library.mk

TOOL_LIB := $(wildcard userspace/tools/lib/*.[ch]) driver/uapi/am8052.h driver/term/width-table.h
TOOL_DATA := userspace/scripts/install-data userspace/tools/apply-settings \
	$(wildcard userspace/tools/dialects/data/* userspace/tools/completion/*)
TOOLS := $(TOOLS_OUT)/am8052ctl $(TOOLS_OUT)/am8052-demo $(TOOLS_OUT)/am8052-term $(TOOLS_OUT)/am8052-agent

FALLBACK_LIB := $(wildcard userspace/tools/fallback/*.[ch])

# Under TCG, loading its libraries takes two thirds of the time of a call of am8052ctl. So the
# small guest has a static one, where the libraries for that are known to be there.
STATIC_CTL := $(TOOLS_OUT)/static/am8052ctl
GUEST_TOOLS := $(if $(CROSS)$(if $(DEBIAN_RELEASE),,other),$(TOOLS),$(STATIC_CTL) $(filter-out %/am8052ctl,$(TOOLS)))

$(STATIC_CTL): TOOL_LIBS = -static $$(pkg-config --static --cflags --libs freetype2)
$(TOOLS_OUT)/am8052ctl $(STATIC_CTL): $(wildcard userspace/tools/ctl/*.[ch]) $(FALLBACK_LIB)
$(TOOLS_OUT)/am8052-agent: $(wildcard userspace/tools/agent/*.[ch])
$(TOOLS_OUT)/am8052-demo: $(wildcard userspace/tools/demo/*.[ch]) $(LIBRARY)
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

$(TOOLS) $(STATIC_CTL): $(TOOL_LIB) userspace/packaging/packaging.mk | $(GUEST_PACKAGES)
	@mkdir -p $(@D)
	$(call step,$(@F),Building $(@F)) $(GUEST_CC) $(TOOL_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
		$(VERSION_FLAG) -o $@ $(filter %.c %.a,$^) $(ZLIB) $(TOOL_LIBS)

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

INIT_PROGRAMS := $(TOOLS_OUT)/resume $(TOOLS_OUT)/send-log

$(INIT_PROGRAMS): $(TOOLS_OUT)/%: userspace/guest/%.c | $(GUEST_PACKAGES)
	@mkdir -p $(@D)
	$(call step,$(@F),Building $(@F)) $(GUEST_CC) $(TOOL_CFLAGS) $(CFLAGS) -o $@ $<

$(IMAGE)/kernel-modules: userspace/scripts/collect-kernel-modules $(IMAGE)/vmlinuz
	$(call step,kernel-modules,Collecting the kernel's modules) $< $(LINUX)/root $@

$(IMAGE)/initramfs.cpio: $(BASE)/bin/busybox $(UNIFONT) $(INIT_PROGRAMS) $(IMAGE)/kernel-modules \
		userspace/scripts/make-initramfs userspace/launch/lib.sh $(shell find userspace/guest)
	$(call step,initramfs,Packing the initramfs) env $(CROSS) UNIFONT=$(UNIFONT) \
		userspace/scripts/make-initramfs $(@D) $(BASE) $(INIT_PROGRAMS)

$(IMAGE)/update/ours.cpio: $(BASE)/bin/busybox $(IMAGE)/kernel-modules $(MODULE) $(GUEST_TOOLS) $(TOOL_DATA) \
		userspace/scripts/pack-ours $(shell find userspace/tools/terminfo)
	$(call step,ours,Packing our modules and tools) \
		env $(CROSS) userspace/scripts/pack-ours $(IMAGE) $(BASE) $(GUEST_TOOLS)

GUEST_IMAGE := $(IMAGE)/vmlinuz $(IMAGE)/initramfs.cpio $(IMAGE)/update/ours.cpio
