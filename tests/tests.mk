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
	-Idriver/uapi -Iuserspace/tools/lib -Itests/unit -Itests/unit/device/include
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
GLIB = $$(pkg-config --cflags --libs glib-2.0)

$(BUILD)/linux-tools/scripts/checkpatch.pl: tests/support/kernel/fetch-source tests/support/kernel/wanted-files | packages-run
	$(call step,linux-tools,Fetching the kernel's test tools) $< $(BUILD)/apt $(BUILD)/linux-tools \
		$$(grep '^\w' tests/support/kernel/wanted-files)

# $(call compile,COMPILER AND FLAGS,LIBRARIES)
compile = $(call step,$(@F),Building $(@F)) bash -c 'mkdir -p $(@D) && "$$@"' - \
	$(1) $(TEST_CFLAGS) -o $@ $(filter %.c,$^) $(2)

# Host unit tests

$(HOST_TESTS)/device: $(wildcard tests/unit/device/*.[ch]) $(UNIT) $(CHIP) | packages-test
	$(call compile,$(CC) $(SANITIZE),$(GLIB))

$(HOST_TESTS)/coverage/device: $(wildcard tests/unit/device/*.[ch]) $(UNIT) $(CHIP) | packages-test
	$(call compile,$(CC) --coverage,-O0 $(GLIB))

$(HOST_TESTS)/term: $(wildcard tests/unit/term/*.[ch]) $(UNIT) $(ENGINE) | packages-test
	$(call compile,$(CC) $(SANITIZE) -Itests/unit/include,$(GLIB) -lvterm -ltinfo $$(pkg-config --cflags --libs libsixel))

$(HOST_TESTS)/dialects: $(wildcard tests/unit/dialects/*.c) $(UNIT) $(EMULATOR) | packages-test
	$(call compile,$(CC) $(SANITIZE) -Itests/unit/include -Iuserspace/tools/dialects,$(GLIB))

# Fuzzers

FUZZERS := $(HOST_TESTS)/fuzz-device $(HOST_TESTS)/fuzz-term $(HOST_TESTS)/fuzz-psf $(HOST_TESTS)/fuzz-fallback $(HOST_TESTS)/fuzz-dialects
FUZZ_CC := clang $(SANITIZE) -fsanitize=fuzzer

$(HOST_TESTS)/fuzz-device: $(CHIP)
$(HOST_TESTS)/fuzz-term: $(ENGINE)
$(HOST_TESTS)/fuzz-psf: $(TOOL_LIB)
$(HOST_TESTS)/fuzz-fallback: $(FALLBACK_LIB) $(TOOL_LIB)
$(HOST_TESTS)/fuzz-fallback: FUZZ_LIBS = $(HOST_FREETYPE)
$(HOST_TESTS)/fuzz-term: FUZZ_CC += -Itests/unit/include
$(HOST_TESTS)/fuzz-dialects: $(EMULATOR)
$(HOST_TESTS)/fuzz-dialects: FUZZ_CC += -Itests/unit/include -Iuserspace/tools/dialects
$(HOST_TESTS)/fuzz-device $(HOST_TESTS)/fuzz-dialects: FUZZ_LIBS = $(GLIB)
RUNS_fuzz-dialects := 2500

$(HOST_TESTS)/fuzz-%: tests/fuzz/%.c | packages-test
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
$(GUEST_TESTS)/kselftest/am8052/%_32: tests/kselftest/%.c $(KSELFTEST_NEEDS) | packages-test
	$(call compile,$(CC) -m32 -static -isystem $(SELFTESTS) -idirafter /usr/include/x86_64-linux-gnu)

SMALL_HELPERS := agent console-user drm-helper faults fb-helper kexec pages stall
GUEST_HELPERS := $(addprefix $(GUEST_TESTS)/,abuse example $(SMALL_HELPERS))

$(GUEST_TESTS)/abuse: $(wildcard tests/guest/programs/abuse/*.[ch])
$(GUEST_TESTS)/example: Documentation/example.c
$(GUEST_TESTS)/example: HELPER_CFLAGS := -Wextra
$(GUEST_TESTS)/abuse $(GUEST_TESTS)/drm-helper: tests/guest/programs/kms.h | packages-test
$(SMALL_HELPERS:%=$(GUEST_TESTS)/%): $(GUEST_TESTS)/%: tests/guest/programs/%.c

$(GUEST_HELPERS): driver/uapi/am8052.h | $(GUEST_PACKAGES)
	$(call compile,$(GUEST_CC) -static -idirafter /usr/include $(HELPER_CFLAGS))

# Installing it would add it to the host's boot menu.
MEMTEST := $(if $(CROSS),,$(GUEST_TESTS)/memtest)

$(GUEST_TESTS)/memtest: | packages-run
	$(call step,memtest,Fetching memtest86+) $(FETCH) unpack $@ memtest86+

BUGS := $(IMAGE)/bugs/am8052_bugs.ko

# A kernel that is newer than the host comes with its compiler.
$(BUGS): tests/guest/programs/bugs/am8052_bugs.c $(IMAGE)/vmlinuz | $(GUEST_PACKAGES) packages-linux-$(SERIES)
	@mkdir -p $(@D); cp $< $(@D); echo 'obj-m := am8052_bugs.o' >$(@D)/Kbuild
	$(call step,bugs,Building $(@F)) env -u MAKEFLAGS $(CROSS) PATH="$(HEADERS)/compiler:$$PATH" \
		make -C $(HEADERS) M=$(abspath $(@D)) KCFLAGS=-g modules

# What tests/support/guest.py needs
HARNESS := all $(GUEST_TESTS)/agent $(LINUX_TOOLS)/scripts/checkpatch.pl

# The suites. Long ones come first, so that no core waits at the end.

GUEST_NAMES := $(patsubst tests/guest/test_%.py,%,$(sort $(wildcard tests/guest/test_*.py)))
guest_suites = $(foreach name,$(1),'guest-$(name)=tests/support/run-unittest test_$(name)')

# These boot many machines, strain one, or drive the programs around it.
SLOW_NAMES := trouble drm interruptions launcher sessions view seat walk bounds crashes dialect_logins \
	dialects whole_frames abuse workbench xterm displays inspector faults
SLOW_SUITES := $(call guest_suites,$(SLOW_NAMES))

# Only a PC has the bus that the qtests use.
SUITES := $(call guest_suites,$(filter-out $(SLOW_NAMES),$(GUEST_NAMES))) \
	'guest-kselftest=tests/support/run-kselftests $(SELFTESTS) $(GUEST_TESTS)/kselftest' \
	$(if $(CROSS),,'qtest=tests/support/run-glib $(QTEST) --tap -k') \
	'unit-device=tests/support/run-glib $(HOST_TESTS)/device -k' \
	'unit-term=tests/support/run-glib $(HOST_TESTS)/term -k' \
	'unit-dialects=tests/support/run-glib $(HOST_TESTS)/dialects -k' \
	'coverage=tests/unit/device/coverage $(HOST_TESTS)/coverage/device $(CHIP_SOURCES)' \
	$(foreach fuzzer,$(FUZZERS),'$(notdir $(fuzzer))=tests/fuzz/run $(fuzzer) -seed=8052 -runs=$(or $(RUNS_$(notdir $(fuzzer))),10000)')

include tests/unit/display/display.mk

TEST_ENV := $(LAUNCH) AM8052_TESTS=$(CURDIR)/$(GUEST_TESTS) AM8052_STATES=$(CURDIR)/tests/qtest/states \
	QTEST_QEMU_BINARY=$(QEMU) KSRC=$(abspath $(LINUX_TOOLS)) \
	PYTHONPATH=$(CURDIR)/tests/support:$(CURDIR)/tests/guest:$(CURDIR)/tests/debian

.PHONY: test test-slow test-programs slow-programs small-programs fuzz soak lint screenshot

# Each of these takes one core. Whatever they fetch or install is there first, as apt runs only once at a time.
test-programs: all $(MEMTEST) $(if $(CROSS),,$(QTEST)) $(LINUX_TOOLS)/scripts/checkpatch.pl | packages-test
	@$(MAKE) --no-print-directory -j$(JOBS) --output-sync SIDE_BY_SIDE=1 small-programs

small-programs: $(FUZZERS) $(HOST_TESTS)/device $(HOST_TESTS)/coverage/device $(HOST_TESTS)/term $(HOST_TESTS)/dialects $(KSELFTESTS) $(GUEST_HELPERS)
	@:

slow-programs: test-programs $(BUGS) $(FETCHED_SYMBOLS) | packages-displays

RUN_SUITES := $(TEST_ENV) tests/support/run-suites \
	$(BUILD)/log/tests$(KERNEL:%=-%)$(QEMU_VERSION:%=-qemu-%)$(ARCH_SUFFIX)

# ONLY= picks from the slow suites too.
ifeq ($(ONLY),)
test: test-programs
	@echo "Left for make test-slow: $(sort $(SLOW_NAMES))" | fmt -w 80 >&2
	@$(RUN_SUITES) $(SUITES)
else
test: slow-programs
	@$(RUN_SUITES) $(SLOW_SUITES) $(SUITES)
endif

test-slow: slow-programs
	@$(RUN_SUITES) $(SLOW_SUITES)

ifeq ($(KERNEL)$(KDIR)$(CROSS),)
soak:
	@KERNEL=debug $(MAKE) --no-print-directory soak
else
soak: $(HARNESS) $(GUEST_TESTS)/abuse $(GUEST_TESTS)/console-user
	@$(TEST_ENV) tests/guest/soak
endif

# Each keeps what it has learnt in a folder beside it.
fuzz: $(FUZZERS)
	@mkdir -p $(FUZZERS:%=%.corpus)
	@export seconds=$${TIMEOUT:-300}; [[ $$seconds =~ ^[0-9]+$$ ]]; \
	SUITE_LIMIT=$$((seconds + 600)) tests/support/run-suites $(BUILD)/log/fuzz $(foreach fuzzer,$(FUZZERS), \
		'$(notdir $(fuzzer))=tests/fuzz/run $(fuzzer) -max_total_time=$$seconds $(fuzzer).corpus')

lint: docs $(IMAGE)/vmlinuz $(QEMU) $(LINUX_TOOLS)/scripts/checkpatch.pl | packages-lint
	@tests/support/lint $(LINUX_TOOLS) $(QEMU_TREE) $(QEMU_OBJ) $(HEADERS) $(BUILD)/lint

screenshot: $(HARNESS) | packages-screenshot
	$(call step,screenshot,Recording the screen) env $(TEST_ENV) \
		/usr/bin/python3 -B tests/support/screenshots.py Documentation
