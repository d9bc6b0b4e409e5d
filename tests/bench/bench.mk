# SPDX-License-Identifier: GPL-2.0
# Builds and runs the benchmarks. Included by the top Makefile.

$(HOST_TESTS)/pour $(HOST_TESTS)/paint: $(HOST_TESTS)/%: tests/bench/%.c | packages-host
	$(call compile,$(CC) -static)

$(HOST_TESTS)/update: tests/bench/update.c tests/kselftest/lists.h driver/uapi/am8052.h | packages-host
	$(call compile,$(CC) -static)

$(HOST_TESTS)/x-watch: tests/bench/x-watch.c | packages-displays+bench
	$(call compile,$(CC),-lX11 -lXdamage)

# The last -O counts, and QEMU builds the device with -O2.
$(HOST_TESTS)/bench-frame: tests/bench/frame.c $(wildcard tests/unit/device/rig.[ch] tests/unit/device/am8052-program.[ch]) \
		$(CHIP) | packages-host
	$(call compile,$(CC),-O2 $(GLIB))

$(HOST_TESTS)/peer-modules/ttynull.ko: tests/bench/collect-modules $(IMAGE)/vmlinuz $(BUILD)/setting/KERNEL \
		$(LINUX_TOOLS)/scripts/checkpatch.pl
	$(call step,peer-modules,Collecting the other consoles) $< $(BUILD)/linux-$(SERIES)/root $(HEADERS) \
		$(LINUX_TOOLS) $(@D)

$(HOST_TESTS)/kmscon.tar: tests/bench/collect-kmscon | packages-run
	$(call step,kmscon,Fetching kmscon) $< $(BUILD)/apt $@

# Only the measures of X need Debian's disk, which takes minutes to make.
comma := ,
BENCH_OF_X := $(strip $(foreach text,$(or $(subst $(comma), ,$(ONLY)),x),$(findstring $(text),x_updates_counted)))

.PHONY: bench

bench:
	$(call build,$(HARNESS) packages-test-tmux $(if $(BENCH_OF_X),$(PROGRAMS_DISK)) \
		$(addprefix $(HOST_TESTS)/,pour paint update own-lists x-watch bench-frame peer-modules/ttynull.ko kmscon.tar))
	@$(TEST_ENV) PYTHONDONTWRITEBYTECODE=1 tests/bench/run
