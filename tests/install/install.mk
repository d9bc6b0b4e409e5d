# SPDX-License-Identifier: GPL-2.0
# Tests what leaves the checkout, and every version. Included by the top Makefile.

BUILT_IN := $(B)/linux-built-in

$(BUILT_IN)/vmlinuz: tests/kernel/build-in tests/kernel/built-in.config $(LINUX_PATCH) \
		$(DEBUG_SOURCE)/Makefile | packages-kernel
	$(call step,linux-built-in,Building the driver into a kernel) $< $(DEBUG_SOURCE) $(LINUX_PATCH) $(@D)

# This one is not made again when our packages change: debian.py puts their files on it at each boot.
PROGRAMS_DISK := $(B)/debian-programs/disk.img

$(PROGRAMS_DISK): tests/install/programs.txt $(wildcard $(PACKAGING)/debian-guest/*) $(B)/linux-6.12/vmlinuz \
		| $(DKMS_DEB) $(TOOLS_DEB) packages-debian
	$(call step,debian-programs,Installing Debian for the tests) \
		$(PACKAGING)/make-debian $(B)/apt $(@D) $< $(DKMS_DEB) $(TOOLS_DEB)

INSTALL_TESTS := $(basename $(notdir $(sort $(wildcard tests/install/test_*.py))))
INSTALL_SUITES := $(foreach name,$(INSTALL_TESTS),'install-$(name:test_%=%)=tests/system/run $(name)')

.PHONY: test-install test-all

test-install: $(HARNESS) $(GUEST_HELPERS) deb patches $(DEBIAN)/disk.img $(PROGRAMS_DISK) $(BUILT_IN)/vmlinuz
	@$(TEST_ENV) PATIENCE=400 PYTHONPATH=tests/install tests/run-suites $(B)/log/tests $(INSTALL_SUITES)

test-all:
	@tests/run-matrix $(B)/log/matrix
