# SPDX-License-Identifier: GPL-2.0
# Builds and runs the benchmarks. Included by the top Makefile.

$(T)/pour: tests/bench/pour.c | packages-test
	$(call compile,$(CC) -static)

$(T)/x-watch: tests/bench/x-watch.c | packages-displays
	$(call compile,$(CC),-lX11 -lXdamage)

# The last -O counts, and QEMU builds the device with -O2.
$(T)/bench-frame: tests/bench/frame.c $(wildcard tests/unit/device/rig.[ch] tests/unit/device/am8052-program.[ch]) \
		$(CHIP) | packages-test
	$(call compile,$(CC),-O2 $(GLIB))

$(T)/peer-modules/ttynull.ko: tests/bench/collect-modules $(IMAGE)/vmlinuz $(B)/setting/KERNEL \
		$(LINUX_TOOLS)/scripts/checkpatch.pl
	$(call step,peer-modules,Collecting the other consoles) $< $(B)/linux-$(SERIES)/root $(HEADERS) \
		$(LINUX_TOOLS) $(@D)

$(T)/kmscon.tar: tests/bench/collect-kmscon | packages-run
	$(call step,kmscon,Fetching kmscon) $< $(B)/apt $@

.PHONY: bench

bench: $(HARNESS) $(T)/pour $(T)/x-watch $(T)/bench-frame $(T)/peer-modules/ttynull.ko $(T)/kmscon.tar
	@$(TEST_ENV) PYTHONDONTWRITEBYTECODE=1 tests/bench/run
