# SPDX-License-Identifier: GPL-2.0
# Installing, Debian packages, a Debian guest, and patches. Included by the top Makefile.

PACKAGING := userspace/packaging
PACKAGING_FILES := $(shell find $(PACKAGING) -type f)
VERSION := $(shell sed -E 's/.*[(](.*)[)].*/\1/; q' $(PACKAGING)/debian/changelog)

$(TOOLS) $(STATIC_CTL): $(PACKAGING)/debian/changelog

INSTALL_ENV := $(CROSS) RELEASE=$(VERSION) TOOLS="$(TOOLS)" LIBRARY=$(LIBRARY_OUT) \
	QEMU=$(WHOLE_QEMU) FIRMWARE=$(FIRMWARE) IMAGE=$(IMAGE)

# What each part is made of
PART_dkms := $(DRIVER_SOURCES)
PART_tools := $(TOOLS) $(TOOL_DATA) $(wildcard userspace/tools/man/* userspace/tools/terminfo/*) \
	$(wildcard Documentation/* Documentation/lessons/*)
PART_library := $(SHARED_LIBRARY)
PART_headers := $(LIBRARY) $(wildcard userspace/library/*)
PART_qemu := $(WHOLE_QEMU) $(ROM) $(VIEW) $(CONSOLE_DATA) $(GUEST_IMAGE) \
	$(wildcard userspace/launch/* userspace/inspector/*.* userspace/inspector/screen/*)

.PHONY: install install-dkms install-tools install-library install-headers install-qemu deb run-debian patches

install: install-dkms install-tools install-library install-headers install-qemu

install-tools: $(PART_tools)
install-library: $(PART_library)
install-headers: $(PART_headers)
install-qemu: $(PART_qemu)

install-dkms install-tools install-library install-headers install-qemu: install-%:
	@$(INSTALL_ENV) $(PACKAGING)/install $*

DKMS_DEB := $(BUILD)/deb/am8052-dkms_$(VERSION)_all.deb
TOOLS_DEB := $(BUILD)/deb/am8052-tools_$(VERSION)_amd64.deb
QEMU_DEB := $(BUILD)/deb/am8052-qemu_$(VERSION)_amd64.deb
LIBRARY_DEB := $(BUILD)/deb/libam8052-0_$(VERSION)_amd64.deb
HEADERS_DEB := $(BUILD)/deb/libam8052-dev_$(VERSION)_amd64.deb
GUEST_DEBS := $(DKMS_DEB) $(TOOLS_DEB) $(LIBRARY_DEB) $(HEADERS_DEB)

deb: $(GUEST_DEBS) $(QEMU_DEB)
	@printf '%s\n' $^

$(DKMS_DEB): $(PART_dkms)
$(TOOLS_DEB): $(PART_tools)
$(LIBRARY_DEB): $(PART_library)
$(HEADERS_DEB): $(PART_headers)
$(QEMU_DEB): $(PART_qemu)

# In a recipe: the package that is being made, and its tree, above which dpkg-buildpackage writes
DEB_NAME = $(firstword $(subst _, ,$(@F)))
DEB_PART = $(patsubst am8052-%,%,$(subst libam8052-0,library,$(subst libam8052-dev,headers,$(DEB_NAME))))
STAGING = $(BUILD)/staging/$(DEB_NAME)/tree

$(GUEST_DEBS) $(QEMU_DEB): $(PACKAGING_FILES) | packages-run packages-deb
	$(if $(CROSS),$(error The packages are for amd64 only))
	@rm -rf $(dir $(STAGING)) $(@D)/$(DEB_NAME)_*.deb
	@$(INSTALL_ENV) PREFIX=/usr DESTDIR=$(STAGING) $(PACKAGING)/install $(DEB_PART)
	@cp -r $(PACKAGING)/debian $(STAGING)
	$(call step,deb,Packing $(@F)) env -C $(STAGING) -u MAKEFLAGS PACKAGE=$(DEB_NAME) \
		dpkg-buildpackage --build=binary --no-sign --no-pre-clean --ignore-builtin-builddeps
	@install -D -m 644 $(STAGING)/../$(@F) $@
	@rm -r $(dir $(STAGING))

DEBIAN := $(BUILD)/debian

$(DEBIAN)/disk.img: $(GUEST_DEBS) | packages-debian
	$(call step,debian,Installing Debian) $(PACKAGING)/make-debian $(BUILD)/apt $(@D) \
		$(PACKAGING)/debian-guest/kernel.txt $^

# PACKAGES has a disk of its own, so that going back to the plain one costs nothing.
$(DEBIAN)-more/disk.img: $(GUEST_DEBS) $(BUILD)/setting/PACKAGES | packages-debian
	$(call step,debian,Installing Debian) env MORE_PACKAGES="$$PACKAGES" \
		$(PACKAGING)/make-debian $(BUILD)/apt $(@D) $(PACKAGING)/debian-guest/kernel.txt $(filter %.deb,$^)

CHOSEN_DEBIAN := $(DEBIAN)$(if $(PACKAGES),-more)

# A DISK that exists needs no installing.
run-debian:
	$(call build,$(QEMU) $(VIEW) $(CONSOLE_DATA) $(WEB_PACKAGES) $(UEFI_PACKAGES) \
		$$([ -e "$$DISK" ] || echo $(CHOSEN_DEBIAN)/disk.img))
	@$(LAUNCH) AM8052_CPUS=1 userspace/launch/run-debian $(CHOSEN_DEBIAN)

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
