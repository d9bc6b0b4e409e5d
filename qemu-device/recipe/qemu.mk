# SPDX-License-Identifier: GPL-2.0-or-later
# Builds QEMU with the device. Included by the top Makefile.

QEMU := $(B)/qemu-system-x86_64
QEMU_TREE := $(B)/qemu-src
QEMU_OBJ := $(B)/qemu-obj
RECIPE := qemu-device/recipe

# A tree given as QEMU_SRC is copied, and so stays as it is.
$(QEMU_TREE)/.fetched: $(B)/setting/QEMU_SRC
ifeq ($(QEMU_SRC),)
	$(call step,qemu-fetch,Fetching QEMU's source) $(FETCH) source $(@D) qemu
else
	@rm -rf $(@D)
	$(call step,qemu-fetch,Copying QEMU's source) cp -aT -- "$$QEMU_SRC/." $(@D)
endif
	@touch $@

# The folder is a prerequisite because its time changes when a file is added.
$(QEMU_TREE)/.patched: $(QEMU_TREE)/.fetched qemu-device tests/qtest/meson.build \
		$(addprefix $(RECIPE)/,add-to-tree Kconfig meson.build trace-events devices.mak)
	@$(RECIPE)/add-to-tree $(@D)
	@touch $@

$(QEMU_OBJ)/.configured: $(QEMU_TREE)/.fetched $(RECIPE)/configure-qemu | $(QEMU_TREE)/.patched
	$(call step,qemu-configure,Configuring QEMU) $(RECIPE)/configure-qemu $(QEMU_TREE) $(@D)
	@touch $@

$(B)/qemu/share/qemu/bios-256k.bin: $(QEMU_TREE)/.fetched $(RECIPE)/install-firmware
	$(call step,firmware,Fetching firmware) \
		$(RECIPE)/install-firmware $(B)/apt $(QEMU_TREE) $(@D)

$(QEMU): $(QEMU_OBJ)/.configured $(QEMU_TREE)/.patched $(wildcard qemu-device/*.[ch]) \
		| $(B)/qemu/share/qemu/bios-256k.bin
	$(call step,qemu-build,Building QEMU) ninja -C $(QEMU_OBJ) -j$(JOBS) $(@F)
	@install -D $(QEMU_OBJ)/$(@F) $(B)/qemu/bin/$(@F)
	@ln -sf qemu/bin/$(@F) $@
