# SPDX-License-Identifier: GPL-2.0
# Tests what leaves the checkout, and every version. Included by the top Makefile.

BUILT_IN := $(B)/linux-built-in

$(BUILT_IN)/vmlinuz: tests/kernel/build-in tests/kernel/built-in.config $(LINUX_PATCH) \
		$(DEBUG_SOURCE)/Makefile | packages-kernel
	$(call step,linux-built-in,Building the driver into a kernel) $< $(DEBUG_SOURCE) $(LINUX_PATCH) $(@D)

INSTALL_SUITES := $(foreach name,debian packages patches,'install-$(name)=tests/system/run test_$(name)')

.PHONY: test-install test-all

test-install: $(HARNESS) deb patches $(DEBIAN)/disk.img $(BUILT_IN)/vmlinuz
	@$(TEST_ENV) PATIENCE=400 PYTHONPATH=tests/install tests/run-suites $(B)/log/tests $(INSTALL_SUITES)

test-all:
	@tests/run-matrix $(B)/log/matrix
