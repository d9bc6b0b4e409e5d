# SPDX-License-Identifier: GPL-2.0
# Builds and runs the tests and the linters. Included by the top Makefile.

HOST_TESTS := $(BUILD)/tests
GUEST_TESTS := $(HOST_TESTS)$(ARCH_SUFFIX)
LINUX_TOOLS := $(or $(KSRC),$(BUILD)/linux-tools)
SELFTESTS := $(LINUX_TOOLS)/tools/testing/selftests

CHIP_SOURCES := $(patsubst %,qemu-device/am8052-%.c,chip dma dump frame loader raster row scroll video)
CHIP := $(CHIP_SOURCES) $(wildcard qemu-device/*.h) tests/unit/device/include/qemu/osdep.h
ENGINE := $(wildcard driver/term/*.[ch] tests/unit/include/linux/*.h)
EMULATOR := $(wildcard $(addprefix userspace/tools/dialects/,emulator/*.[ch] terminals/*.[ch] host/host.h)) \
	$(TOOL_LIB) $(ENGINE) $(wildcard tests/unit/dialects/bench.[ch])
UNIT := tests/unit/main.c tests/unit/test.h

TEST_CFLAGS := -std=gnu11 -D_GNU_SOURCE -O1 -g -Wall -Werror -Iqemu-device -Idriver/term \
	-Idriver/uapi -Iuserspace/tools/lib -Iuserspace/library -Itests/unit -Itests/unit/device/include
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
GLIB = $$(pkg-config --cflags --libs glib-2.0)

$(BUILD)/linux-tools/scripts/checkpatch.pl: tests/support/kernel/fetch-source tests/support/kernel/wanted-files | packages-run
	$(call step,linux-tools,Fetching the kernel's test tools) $< $(BUILD)/apt $(BUILD)/linux-tools \
		$$(grep '^\w' tests/support/kernel/wanted-files)

# $(call compile,COMPILER AND FLAGS,LIBRARIES)
compile = $(call step,$(@F),Building $(@F)) bash -c 'mkdir -p $(@D) && "$$@"' - \
	$(1) $(TEST_CFLAGS) -o $@ $(filter %.c,$^) $(2)

# Host unit tests

$(HOST_TESTS)/device: $(wildcard tests/unit/device/*.[ch]) $(UNIT) $(CHIP) | packages-host
	$(call compile,$(CC) $(SANITIZE),$(GLIB))

$(HOST_TESTS)/coverage/device: $(wildcard tests/unit/device/*.[ch]) $(UNIT) $(CHIP) | packages-host
	$(call compile,$(CC) --coverage,-O0 $(GLIB))

$(HOST_TESTS)/term: $(wildcard tests/unit/term/*.[ch]) $(UNIT) $(ENGINE) | packages-host+test-term
	$(call compile,$(CC) $(SANITIZE) -Itests/unit/include,$(GLIB) -lvterm -ltinfo $$(pkg-config --cflags --libs libsixel))

$(HOST_TESTS)/dialects: $(wildcard tests/unit/dialects/*.c) $(UNIT) $(EMULATOR) | packages-host
	$(call compile,$(CC) $(SANITIZE) -Itests/unit/include -Iuserspace/tools/dialects,$(GLIB))

# Fuzzers

FUZZERS := $(HOST_TESTS)/fuzz-device $(HOST_TESTS)/fuzz-term $(HOST_TESTS)/fuzz-psf $(HOST_TESTS)/fuzz-fallback $(HOST_TESTS)/fuzz-dialects
FUZZ_CC := clang $(SANITIZE) -fsanitize=fuzzer

$(HOST_TESTS)/fuzz-device: $(CHIP)
$(HOST_TESTS)/fuzz-term: $(ENGINE)
$(HOST_TESTS)/fuzz-psf: $(TOOL_LIB)
$(HOST_TESTS)/fuzz-fallback: $(FALLBACK_LIB) $(TOOL_LIB) | packages-freetype
$(HOST_TESTS)/fuzz-fallback: FUZZ_LIBS = $(HOST_FREETYPE)
$(HOST_TESTS)/fuzz-term: FUZZ_CC += -Itests/unit/include
$(HOST_TESTS)/fuzz-dialects: $(EMULATOR)
$(HOST_TESTS)/fuzz-dialects: FUZZ_CC += -Itests/unit/include -Iuserspace/tools/dialects
$(HOST_TESTS)/fuzz-device $(HOST_TESTS)/fuzz-dialects: FUZZ_LIBS = $(GLIB)
RUNS_fuzz-dialects := 2500

$(HOST_TESTS)/fuzz-%: tests/fuzz/%.c | packages-host+test-fuzz
	$(call compile,$(FUZZ_CC),$(FUZZ_LIBS))

# qtests, built in QEMU's tree

QTEST := $(QEMU_OBJ)/tests/qtest/am8052-test

$(QTEST): $(QEMU) $(wildcard tests/qtest/*.c tests/unit/device/am8052-program.[ch])
	$(call step,qtest,Building the qtests) $(NINJA) tests/qtest/$(@F)
	@touch $@

# Programs for the guest. On a PC, each kselftest is also a 32-bit program.

KSELFTEST_NAMES := $(basename $(notdir $(wildcard tests/kselftest/*.c)))
KSELFTESTS := $(foreach bits,64 $(if $(CROSS),,32),$(KSELFTEST_NAMES:%=$(GUEST_TESTS)/kselftest/am8052/%_$(bits)))
KSELFTEST_NEEDS := $(wildcard tests/kselftest/*.h) driver/uapi/am8052.h \
	$(LINUX_TOOLS)/scripts/checkpatch.pl

$(GUEST_TESTS)/kselftest/am8052/%_64: tests/kselftest/%.c $(KSELFTEST_NEEDS) | $(GUEST_PACKAGES)
	$(call compile,$(GUEST_CC) -static -isystem $(SELFTESTS))

# Debian's gcc-multilib adds only a link to these headers, and bars cross compilers.
$(GUEST_TESTS)/kselftest/am8052/%_32: tests/kselftest/%.c $(KSELFTEST_NEEDS) | packages-test-32
	$(call compile,$(CC) -m32 -static -isystem $(SELFTESTS) -idirafter /usr/include/x86_64-linux-gnu)

# "make" builds the 64-bit ones for am8052-reload, unless it has no way to get their harness.
$(IMAGE)/update/kselftests.cpio: $(filter %_64,$(KSELFTESTS)) tests/kselftest
	@rm -rf $@.files; install -D -s $(if $(CROSS),--strip-program=$(CPU)-linux-gnu-strip) -t $@.files/usr/bin \
		$(filter %_64,$^); . userspace/launch/lib.sh; save_archive $@.files $@; rm -r $@.files

all: $(if $(KSRC)$(if $(BUSYBOX),,$(DEBIAN_RELEASE)),$(IMAGE)/update/kselftests.cpio)

SMALL_HELPERS := agent console-user drm-helper faults fb-helper flags hog interrupt kexec library-user own-lists \
	pages privileges stall
GUEST_HELPERS := $(addprefix $(GUEST_TESTS)/,abuse example $(SMALL_HELPERS))

$(GUEST_TESTS)/abuse: $(wildcard tests/guest/programs/abuse/*.[ch])
$(GUEST_TESTS)/example: Documentation/example.c
$(GUEST_TESTS)/example: HELPER_CFLAGS := -Wextra
$(GUEST_TESTS)/library-user: $(LIBRARY_SOURCES)
$(GUEST_TESTS)/abuse $(GUEST_TESTS)/drm-helper: tests/guest/programs/kms.h | packages-test-drm
$(GUEST_TESTS)/abuse $(GUEST_TESTS)/own-lists: tests/kselftest/lists.h
$(SMALL_HELPERS:%=$(GUEST_TESTS)/%): $(GUEST_TESTS)/%: tests/guest/programs/%.c

$(GUEST_HELPERS): driver/uapi/am8052.h | $(GUEST_PACKAGES)
	$(call compile,$(GUEST_CC) -static -idirafter /usr/include $(HELPER_CFLAGS))

# Installing it would add it to the host's boot menu.
MEMTEST := $(if $(CROSS),,$(GUEST_TESTS)/memtest)

$(GUEST_TESTS)/memtest: | packages-run
	$(call step,memtest,Fetching memtest86+) $(FETCH) unpack $@ memtest86+

UEFI_USER := $(if $(CROSS),,$(GUEST_TESTS)/uefi-user.efi)

# gnu-efi's way: link a shared object with its start-up code, and convert that.
$(GUEST_TESTS)/uefi-user.so: tests/guest/programs/uefi-user.c | packages-host+rom
	$(call compile,$(CC) -shared -nostdlib -fpic -ffreestanding -fno-stack-protector -fshort-wchar -mno-red-zone \
		-DGNU_EFI_USE_MS_ABI -I/usr/include/efi -I/usr/include/efi/x86_64 -Xlinker -Bsymbolic \
		-T /usr/lib/elf_x86_64_efi.lds /usr/lib/crt0-efi-x86_64.o,-lefi -lgnuefi)

$(GUEST_TESTS)/uefi-user.efi: $(GUEST_TESTS)/uefi-user.so
	@objcopy -j .text -j .data -j .rodata -j .dynamic -j .dynsym -j '.rel*' -O efi-app-x86_64 $< $@

$(GUEST_TESTS)/busybox-static: | packages-run
	$(call step,$(@F),Fetching $(@F)) env $(CROSS) $(FETCH) unpack $@.files $(@F)
	@find $@.files -path '*/bin/busybox' -exec install {} $@ ';'; rm -r $@.files

BUGS := $(IMAGE)/bugs/am8052_bugs.ko
DEATHS := $(IMAGE)/deaths/am8052_deaths.ko

# A kernel that is newer than the host comes with its compiler.
$(BUGS) $(DEATHS): $(IMAGE)/%.ko: tests/guest/programs/%.c $(IMAGE)/vmlinuz | $(GUEST_PACKAGES) packages-linux-$(SERIES)
	@mkdir -p $(@D); cp $< $(@D); echo 'obj-m := $(*F).o' >$(@D)/Kbuild
	$(call step,$(*D),Building $(@F)) env -u MAKEFLAGS $(CROSS) PATH="$(HEADERS)/compiler:$$PATH" \
		make -C $(HEADERS) M=$(abspath $(@D)) KCFLAGS=-g modules

# What tests/support/guest.py needs
HARNESS := $(MACHINE) $(GUEST_TESTS)/agent $(GUEST_TESTS)/busybox-static $(LINUX_TOOLS)/scripts/checkpatch.pl

# The suites. Each has a COMMAND that prints TAP, and NEEDS: all that must be made first.

# These boot many machines, or strain one.
SLOW_SUITES := $(addprefix guest-,abuse faults trouble interruptions view drm walk bounds launcher sessions seat \
	dialect_logins dialects crashes deaths whole_frames workbench host inspector displays web xterm)
# Long suites come first, so that no core waits at the end.
FIRST_SUITES := guest-scroll guest-kselftest guest-shell guest-manual $(SLOW_SUITES) unit-term guest-framebuffer guest-text
GUEST_SUITES := $(patsubst tests/guest/test_%.py,guest-%,$(sort $(wildcard tests/guest/test_*.py)))
UNIT_SUITES := unit-term unit-device unit-dialects unit-display
# Only a PC has the bus that the qtests use.
SUITES := $(FIRST_SUITES) $(filter-out $(FIRST_SUITES),$(GUEST_SUITES) $(if $(CROSS),,qtest) $(UNIT_SUITES)) \
	$(notdir $(FUZZERS)) coverage

$(foreach suite,$(GUEST_SUITES),$(eval COMMAND_$(suite) := tests/support/run-unittest $(suite:guest-%=test_%)) \
	$(eval NEEDS_$(suite) := $(HARNESS)))
$(foreach suite,$(UNIT_SUITES),$(eval NEEDS_$(suite) := $(suite:unit-%=$(HOST_TESTS)/%)) \
	$(eval COMMAND_$(suite) := tests/support/run-glib $(NEEDS_$(suite)) -k))
$(foreach suite,$(notdir $(FUZZERS)),$(eval NEEDS_$(suite) := $(HOST_TESTS)/$(suite) packages-test-fuzz) \
	$(eval COMMAND_$(suite) := tests/fuzz/run $(HOST_TESTS)/$(suite) -seed=8052 -runs=$(or $(RUNS_$(suite)),10000)))

COMMAND_guest-kselftest := tests/support/run-kselftests $(SELFTESTS) $(KSELFTESTS)
NEEDS_guest-kselftest := $(MACHINE) $(LINUX_TOOLS)/scripts/checkpatch.pl $(KSELFTESTS) $(if $(CROSS),,packages-test-32)
COMMAND_qtest := tests/support/run-glib $(QTEST) --tap -k
NEEDS_qtest := $(QTEST)
COMMAND_coverage := tests/unit/device/coverage $(HOST_TESTS)/coverage/device $(CHIP_SOURCES)
NEEDS_coverage := $(HOST_TESTS)/coverage/device
NEEDS_unit-term += packages-test-term
NEEDS_fuzz-fallback += packages-freetype

# $(call need,GUEST SUITES,TARGETS)
need = $(foreach name,$(1),$(eval NEEDS_guest-$(name) += $(2)))

$(call need,abuse trouble,$(GUEST_TESTS)/abuse packages-test-drm)
$(call need,abuse console_tools drm lists seat sessions sixel trouble,$(GUEST_TESTS)/console-user)
$(call need,bounds,$(addprefix $(GUEST_TESTS)/,hog interrupt stall))
$(call need,building,packages-test-fuzz)
$(call need,clipboard,$(GUEST_TESTS)/console-user packages-displays+test-clipboard)
$(call need,crashes,$(BUGS))
$(call need,deaths,$(DEATHS) $(addprefix $(GUEST_TESTS)/,console-user drm-helper fb-helper kexec) packages-test-drm)
$(call need,inspector web,packages-web packages-browser)
$(call need,ctl,$(TOOLS_OUT)/am8052ctl)
$(call need,displays,packages-displays)
$(call need,drm interruptions,$(GUEST_TESTS)/drm-helper packages-test-drm)
$(call need,drm framebuffer,$(GUEST_TESTS)/fb-helper)
$(call need,faults,$(GUEST_TESTS)/faults)
$(call need,follow,$(GUEST_TESTS)/console-user)
$(call need,fonts,packages-test-fonts)
$(call need,host,$(GUEST_TESTS)/privileges)
$(call need,inspector lessons,$(ALL_LESSONS))
$(call need,lessons library,$(GUEST_TESTS)/console-user)
$(call need,library,$(GUEST_TESTS)/library-user library packages-test-fuzz)
$(call need,interruptions,$(GUEST_TESTS)/kexec)
$(call need,trouble,$(GUEST_TESTS)/flags)
$(call need,launcher view walk,packages-test-tmux)
$(call need,interruptions lists trouble workbench,$(GUEST_TESTS)/own-lists)
$(call need,keymaps,packages-displays packages-test-wayland)
$(call need,rom,$(MEMTEST))
$(call need,sixel,packages-test-sixel)
$(call need,text,$(GUEST_TESTS)/example)
$(call need,uefi,$(UEFI_USER) packages-rom packages-uefi)
$(call need,view,packages-test-term)
$(call need,walk,$(NEEDS_guest-kselftest) $(TOOLS) $(FETCHED_SYMBOLS) packages-gdb$(ARCH_SUFFIX))
$(call need,whole_frames,$(GUEST_TESTS)/pages)
$(call need,workbench,$(NEEDS_unit-term) packages-test-clangd)

include tests/unit/display/display.mk

# No test depends on the host's keyboard layout.
TEST_ENV := $(LAUNCH) KEYMAP=none FONT= CONF= AM8052_CONSOLE_DATA=$(AM8052_CONSOLE_DATA) \
	AM8052_TESTS=$(CURDIR)/$(GUEST_TESTS) AM8052_STATES=$(CURDIR)/tests/qtest/states \
	QTEST_QEMU_BINARY=$(QEMU) KSRC=$(abspath $(LINUX_TOOLS)) \
	PYTHONPATH=$(CURDIR)/tests/support:$(CURDIR)/tests/guest:$(CURDIR)/tests/debian

.PHONY: test test-slow test-programs fuzz soak lint screenshot

# $(call with_commands,SUITES): the arguments of run-suites
with_commands = $(foreach suite,$(1),'$(suite)=$(COMMAND_$(suite))')

# test-slow sets this.
AMONG := $(SUITES)
NEEDS = $(foreach suite,$(shell tests/support/run-suites --list $(call with_commands,$(AMONG))),$(NEEDS_$(suite)))
ONE_CORE_EACH := $(HOST_TESTS)/% $(GUEST_TESTS)/%
space := $() $()

# Makes what the suites need that ONLY picks. The packages come first, in one run of apt. Then come the
# steps that use all cores, and last the small programs, side by side.
test-programs: | packages-host
	$(eval needs := $(NEEDS))
	$(eval groups := host $(sort $(patsubst packages-%,%,$(filter packages-%,$(needs)))))
	@$(MAKE) --no-print-directory wanted \
		WANTED="packages-$(subst $(space),+,$(strip $(groups))) $(filter-out packages-% $(ONE_CORE_EACH),$(needs))"
	@$(MAKE) --no-print-directory -j$(JOBS) --output-sync SIDE_BY_SIDE=1 wanted \
		WANTED="$(filter $(ONE_CORE_EACH),$(needs))"

test-slow: AMONG := $(SLOW_SUITES)

test test-slow:
	$(MAKE_IN_TURN) test-programs AMONG="$(AMONG)"
	@$(TEST_ENV) tests/support/run-suites $(BUILD)/log/tests$(KERNEL:%=-%)$(QEMU_VERSION:%=-qemu-%)$(ARCH_SUFFIX) \
		$(call with_commands,$(AMONG))

ifeq ($(KERNEL)$(KDIR)$(CROSS),)
soak:
	@KERNEL=debug $(MAKE) --no-print-directory soak
else
soak:
	$(call build,$(NEEDS_guest-abuse))
	@$(TEST_ENV) tests/guest/soak
endif

# Each keeps what it has learnt in a folder beside it.
fuzz:
	$(call build,$(FUZZERS))
	@mkdir -p $(FUZZERS:%=%.corpus)
	@export seconds=$${TIMEOUT:-300}; [[ $$seconds =~ ^[0-9]+$$ ]]; \
	SUITE_LIMIT=$$((seconds + 600)) tests/support/run-suites $(BUILD)/log/fuzz $(foreach fuzzer,$(FUZZERS), \
		'$(notdir $(fuzzer))=tests/fuzz/run $(fuzzer) -max_total_time=$$seconds $(fuzzer).corpus')

lint: docs $(IMAGE)/vmlinuz $(QEMU) $(LINUX_TOOLS)/scripts/checkpatch.pl | packages-lint
	@tests/support/lint $(LINUX_TOOLS) $(QEMU_TREE) $(QEMU_OBJ) $(HEADERS) $(BUILD)/lint

screenshot:
	$(call build,$(HARNESS) packages-screenshot)
	$(call step,screenshot,Recording the screen) env $(TEST_ENV) \
		/usr/bin/python3 -B tests/support/screenshots.py Documentation
