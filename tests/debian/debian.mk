# SPDX-License-Identifier: GPL-2.0
# Tests what leaves the checkout, and every version. Included by the top Makefile.

BUILT_IN := $(BUILD)/linux-built-in

$(BUILT_IN)/vmlinuz: tests/support/kernel/build-in tests/support/kernel/built-in.config $(LINUX_PATCH) \
		$(LATEST_SOURCE)/Makefile | packages-kernel
	$(call step,linux-built-in,Building the driver into a kernel) $< $(LATEST_SOURCE) $(LINUX_PATCH) $(@D)

PATCHED_QEMU := $(BUILD)/patched/$(notdir $(QEMU_HOME))-obj/qemu-system-x86_64

$(PATCHED_QEMU): tests/debian/build-patched-qemu $(QEMU_PATCH) | $(MESON)
	$(call step,qemu-patched,Building QEMU with the patches) \
		$(WITH_MESON) $< $(PLAIN_QEMU) $(QEMU_PATCH) $(BUILD)/patched/$(notdir $(QEMU_HOME))-src $(@D)

# This one is not made again when our packages change: debian.py puts their files on it at each boot.
PROGRAMS_DISK := $(BUILD)/debian-programs/disk.img

$(PROGRAMS_DISK): tests/debian/programs.txt $(wildcard $(PACKAGING)/debian-guest/*) $(BUILD)/linux-6.12/vmlinuz \
		| $(DKMS_DEB) $(TOOLS_DEB) packages-debian
	$(call step,debian-programs,Installing Debian for the tests) \
		$(PACKAGING)/make-debian $(BUILD)/apt $(@D) $< $(DKMS_DEB) $(TOOLS_DEB)

# Installing these would change how the host boots.
SIGNED_LOADERS := $(GUEST_TESTS)/signed

$(SIGNED_LOADERS): | packages-run
	$(call step,signed,Fetching Debian's signed boot loaders) $(FETCH) unpack $@ shim-signed grub-efi-amd64-signed

# The last release builds its own QEMU, which makes the snapshots that must still load.
RELEASE_COMMIT := 8d213f5
RELEASED_QEMU := $(BUILD)/release/build/$(notdir $(QEMU))
HAS_HISTORY = $(shell git rev-parse --quiet --verify $(RELEASE_COMMIT)^{commit} 2>/dev/null)

$(RELEASED_QEMU):
	@mkdir -p $(BUILD)/release; git archive $(RELEASE_COMMIT) | tar -x -C $(BUILD)/release
	$(call step,qemu-release,Building the last release's QEMU) \
		env -u MAKEFLAGS -u HAS_TURN make -C $(BUILD)/release build/$(@F)

INSTALL_TESTS := $(basename $(notdir $(sort $(wildcard tests/debian/test_*.py))))
INSTALL_SUITES := $(foreach name,$(INSTALL_TESTS),'install-$(name:test_%=%)=tests/support/run-unittest $(name)')

.PHONY: test-install test-patches test-hosts test-all

test-install:
	$(call build,$(HARNESS) $(GUEST_HELPERS) deb $(DEBIAN)/disk.img $(PROGRAMS_DISK) $(BUILT_IN)/vmlinuz \
		$(SIGNED_LOADERS) packages-uefi+test-uefi+libvirt $(if $(HAS_HISTORY),$(RELEASED_QEMU)) \
		$(PATCHED_QEMU) packages-lintian+test-tmux+test-sixel+test-spice)
	@KERNEL=debug $(MAKE) --no-print-directory all
	@$(TEST_ENV) PATIENCE=400 tests/support/run-suites $(BUILD)/log/tests $(INSTALL_SUITES)

test-patches:
	$(call build,$(HARNESS) $(BUILT_IN)/vmlinuz $(PATCHED_QEMU))
	@$(TEST_ENV) PATIENCE=400 tests/support/run-suites $(BUILD)/log/tests \
		'install-patches=tests/support/run-unittest test_patches'

# This builds everything again, on another system.
test-hosts:
	$(call build,packages-host+debian+hosts+patches+test-tmux)
	@$(TEST_ENV) SUITE_LIMIT=7200 tests/support/run-suites $(BUILD)/log/tests \
		'hosts=tests/support/run-unittest hosts'

test-all:
	@tests/support/run-matrix $(BUILD)/log/matrix
