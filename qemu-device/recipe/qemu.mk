# SPDX-License-Identifier: GPL-2.0-or-later
# Builds QEMU with the device. Included by the top Makefile.

RECIPE := qemu-device/recipe

# Where Debian keeps each version
SUITE_7.2 := bookworm
SUITE_10.0 := trixie
SUITE_11.1 := trixie-backports

# The host's own version is the default, and has no suffix.
HOST_QEMU := $(if $(filter trixie,$(DEBIAN_RELEASE)),10.0,7.2)
QEMU_SERIES := $(call one_of,QEMU_VERSION,$(HOST_QEMU) $(filter-out $(HOST_QEMU),7.2 10.0 11.1))
QEMU_SUITE := $(SUITE_$(QEMU_SERIES))
QEMU_HOME := $(BUILD)/qemu$(addprefix -,$(filter-out $(HOST_QEMU),$(QEMU_SERIES)))
QEMU := $(QEMU_HOME)-system-$(CPU)

# The newer versions need Python modules that Debian 12 lacks, and a newer Meson.
ifneq ($(QEMU_SERIES),7.2)
MESON := $(QEMU_HOME)-meson
# The modules that apt installs are for Debian's Python, which need not be the first in PATH.
WITH_MESON := env PYTHON=/usr/bin/python3 PYTHONPATH=$(CURDIR)/$(MESON)/usr/lib/python3/dist-packages

$(MESON): | packages-new-qemu
	$(call step,meson,Fetching Meson) env DEBIAN_SUITE=$(QEMU_SUITE) $(FETCH) unpack $@ \
		meson python3-pycotap $(if $(filter 11.1,$(QEMU_SERIES)),python3-qemu-qmp)
endif

QEMU_TREE := $(QEMU_HOME)-src
# The same without the device, for "make patches"
PLAIN_QEMU := $(QEMU_HOME)-plain
QEMU_OBJ := $(QEMU_HOME)$(ARCH_SUFFIX)-obj
# The one that is installed. It is built from the same tree, with all of QEMU's usual devices.
WHOLE_QEMU := $(QEMU_HOME)/whole/qemu-system-$(CPU)
WHOLE_OBJ := $(QEMU_HOME)$(ARCH_SUFFIX)-whole-obj
FIRMWARE := $(QEMU_HOME)/share/qemu
# Debian's packages as they were first downloaded. The mirror may have other versions later.
KEPT := $(QEMU_HOME)-downloads

# A tree given as QEMU_SRC is copied, and so stays as it is.
$(QEMU_TREE)/.fetched $(PLAIN_QEMU)/.fetched: $(BUILD)/setting/QEMU_SRC
ifeq ($(QEMU_SRC),)
	$(call step,qemu-fetch,Fetching QEMU's source) env DEBIAN_SUITE=$(QEMU_SUITE) DEBIAN_KEEP=$(KEPT)/source \
		$(RECIPE)/fetch-source $(BUILD)/apt $(QEMU_SERIES) $(@D)
else
	@rm -rf $(@D)
	$(call step,qemu-fetch,Copying QEMU's source) cp -aT -- "$$QEMU_SRC/." $(@D)
endif
	@touch $@

# The folder is a prerequisite because its time changes when a file is added.
$(QEMU_TREE)/.patched: $(QEMU_TREE)/.fetched qemu-device tests/qtest/meson.build \
		$(addprefix $(RECIPE)/,add-to-tree Kconfig meson.build trace-events) \
		$(wildcard $(RECIPE)/*.mak $(RECIPE)/patches/* $(RECIPE)/patches/*/*)
	@$(RECIPE)/add-to-tree $(@D)
	@touch $@

$(WHOLE_OBJ)/.configured: | packages-whole-qemu

$(QEMU_OBJ)/.configured $(WHOLE_OBJ)/.configured: $(QEMU_TREE)/.fetched $(RECIPE)/configure-qemu \
		| $(QEMU_TREE)/.patched $(MESON)
	$(call step,qemu-configure,Configuring QEMU) \
		$(WITH_MESON) $(RECIPE)/configure-qemu $(QEMU_TREE) $(@D) $(CPU) $(if $(filter $(WHOLE_OBJ),$(@D)),whole)
	@touch $@

$(FIRMWARE)/bios-256k.bin: $(QEMU_TREE)/.fetched $(RECIPE)/install-firmware
	$(call step,firmware,Fetching firmware) env DEBIAN_SUITE=$(QEMU_SUITE) DEBIAN_KEEP=$(KEPT)/firmware \
		$(RECIPE)/install-firmware $(BUILD)/apt $(QEMU_TREE) $(@D)

# The option ROM is x86 code, which only an x86 host's compiler makes. The board works without it.
ROM := $(if $(filter x86_64,$(shell uname -m)),$(FIRMWARE)/am8052.rom)

$(ROM): $(wildcard qemu-device/rom/* qemu-device/rom/*/*) | packages-run+rom
	@mkdir -p $(@D)
	$(call step,rom,Building the option ROM) qemu-device/rom/build $@

# QEMU takes patches only for its newest version. So unless one is named, that series is exported too.
ifeq ($(QEMU_VERSION)$(QEMU_SRC),)
patches: $(BUILD)/patches/qemu-11.1.patch

$(BUILD)/patches/qemu-11.1.patch: FORCE
	@$(MAKE) --no-print-directory -s QEMU_VERSION=11.1 $@
endif

NINJA := $(WITH_MESON) ninja -C $(QEMU_OBJ) -j$(JOBS)

$(QEMU): $(QEMU_OBJ)/.configured $(QEMU_TREE)/.patched $(wildcard qemu-device/*.[ch]) \
		| $(FIRMWARE)/bios-256k.bin $(ROM)
	$(call step,qemu-build,Building QEMU) $(NINJA) qemu-system-$(CPU)
	@install -D $(QEMU_OBJ)/qemu-system-$(CPU) $(QEMU_HOME)/bin/qemu-system-$(CPU)
	@ln -sfr $(QEMU_HOME)/bin/qemu-system-$(CPU) $@

$(WHOLE_QEMU): $(WHOLE_OBJ)/.configured $(QEMU_TREE)/.patched $(wildcard qemu-device/*.[ch]) \
		| $(FIRMWARE)/bios-256k.bin $(ROM)
	$(call step,qemu-whole,Building the whole QEMU) $(WITH_MESON) ninja -C $(WHOLE_OBJ) -j$(JOBS) $(@F)
	@install -D $(WHOLE_OBJ)/$(@F) $@
