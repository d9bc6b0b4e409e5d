# SPDX-License-Identifier: GPL-2.0
# Installing, Debian packages, a Debian guest, and patches. Included by the top Makefile.

VERSION := 1.1
PACKAGING := userspace/packaging
PACKAGING_FILES := $(shell find $(PACKAGING) -type f)

INSTALL_ENV := RELEASE=$(VERSION) TOOLS="$(TOOLS)" QEMU=$(QEMU) FIRMWARE=$(FIRMWARE) IMAGE=$(IMAGE)

# What each part is made of
PART_dkms := $(DRIVER_SOURCES)
PART_tools := $(TOOLS) $(TOOL_DATA) $(wildcard userspace/tools/man/* userspace/tools/terminfo/* Documentation/*)
PART_qemu := $(QEMU) $(ROM) $(IMAGE)/vmlinuz $(IMAGE)/initramfs.cpio $(wildcard userspace/launch/*)

.PHONY: install install-dkms install-tools install-qemu deb run-debian patches

install: install-dkms install-tools install-qemu

install-tools: $(PART_tools)
install-qemu: $(PART_qemu)

install-dkms install-tools install-qemu: install-%:
	@$(INSTALL_ENV) $(PACKAGING)/install $*

DKMS_DEB := $(BUILD)/deb/am8052-dkms_$(VERSION)_all.deb
TOOLS_DEB := $(BUILD)/deb/am8052-tools_$(VERSION)_amd64.deb
QEMU_DEB := $(BUILD)/deb/am8052-qemu_$(VERSION)_amd64.deb

deb: $(DKMS_DEB) $(TOOLS_DEB) $(QEMU_DEB)
	@printf '%s\n' $^

$(DKMS_DEB): $(PART_dkms)
$(TOOLS_DEB): $(PART_tools)
$(QEMU_DEB): $(PART_qemu)

$(DKMS_DEB) $(TOOLS_DEB) $(QEMU_DEB): $(PACKAGING_FILES) | packages-run
	$(if $(CROSS),$(error The packages are for amd64 only))
	$(call step,deb,Packing $(@F)) env $(INSTALL_ENV) $(PACKAGING)/make-deb $@

DEBIAN := $(BUILD)/debian

$(DEBIAN)/disk.img: $(DKMS_DEB) $(TOOLS_DEB) | packages-debian
	$(call step,debian,Installing Debian) $(PACKAGING)/make-debian $(BUILD)/apt $(@D) \
		$(PACKAGING)/debian-guest/kernel.txt $^

run-debian: $(QEMU) $(DEBIAN)/disk.img
	@AM8052_QEMU=$(QEMU) userspace/launch/run-debian $(DEBIAN)

QEMU_PATCH := $(BUILD)/patches/$(notdir $(QEMU_HOME)).patch
LINUX_PATCH := $(BUILD)/patches/linux.patch

patches: $(QEMU_PATCH) $(LINUX_PATCH)
	@printf '%s\n' $^

PATCH_NEEDS := $(PACKAGING)/patches.sh $(wildcard Documentation/*.rst)

$(QEMU_PATCH): $(PLAIN_QEMU)/.fetched $(PATCH_NEEDS) \
		$(wildcard qemu-device/*.[ch] $(RECIPE)/* tests/qtest/*.c tests/unit/device/am8052-*) | packages-patches
	@$(RECIPE)/export-patch $@ $(PLAIN_QEMU)

$(LINUX_PATCH): $(LATEST_SOURCE)/Makefile $(PATCH_NEEDS) $(DRIVER_SOURCES) \
		$(wildcard driver/recipe/* tests/kselftest/*) | packages-patches
	@driver/recipe/export-patch $@ $(LATEST_SOURCE)
