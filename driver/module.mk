# SPDX-License-Identifier: GPL-2.0
# Fetches or builds a kernel, and builds the module for it. Included by the top Makefile.

ifneq ($(KDIR)$(KIMAGE),)
ifneq ($(words $(KDIR)) $(words $(KIMAGE)),1 1)
$(error KDIR= and KIMAGE= go together, and neither path can have a space)
endif
SERIES := own
HEADERS := $(abspath $(KDIR))
VMLINUZ := $(KIMAGE)
KERNEL_SETTINGS := $(BUILD)/setting/KDIR $(BUILD)/setting/KIMAGE
else
SERIES := $(call one_of,KERNEL,6.12 6.1 rt $(if $(CROSS),,debug latest))
HEADERS = $(CURDIR)/$(LINUX)/headers
VMLINUZ = $(LINUX)/vmlinuz
endif

LINUX := $(BUILD)/linux-$(SERIES)$(ARCH_SUFFIX)
IMAGE := $(BUILD)/image-$(SERIES)$(ARCH_SUFFIX)
MODULE := $(IMAGE)/module/am8052.ko
DRIVER_SOURCES := Kbuild $(wildcard driver/*.[ch] driver/*/*.[ch])

$(BUILD)/linux-%$(ARCH_SUFFIX)/vmlinuz: userspace/scripts/fetch-kernel | packages-run
	$(call step,linux-$*,Fetching Linux $*) env $(CROSS) $< $(BUILD)/apt $* $(@D)

$(BUILD)/linux-latest/vmlinuz: userspace/scripts/fetch-latest-kernel | packages-run
	$(call step,linux-latest,Fetching the latest Linux) $< $(BUILD)/apt $(@D)

DEBUG_SOURCE := $(BUILD)/linux-debug/source

$(DEBUG_SOURCE)/Makefile: tests/support/kernel/fetch-source | packages-run
	$(call step,linux-source,Fetching Linux's source) $< $(BUILD)/apt $(@D)
	@touch $@

LATEST_SOURCE := $(BUILD)/linux-latest-source

$(LATEST_SOURCE)/Makefile: tests/support/kernel/fetch-source | packages-run
	$(call step,linux-source,Fetching the latest Linux's source) \
		env DEBIAN_SUITE=trixie-backports $< $(BUILD)/apt $(@D)
	@touch $@

$(BUILD)/linux-debug/vmlinuz: tests/support/kernel/build userspace/guest/kernel.config \
		tests/support/kernel/debug.config $(DEBUG_SOURCE)/Makefile | packages-kernel
	$(call step,linux-debug,Building the checking kernel) $< $(DEBUG_SOURCE) $(filter %.config,$^)
	@ln -sfn source/objects $(@D)/headers
	@cp $(@D)/headers/arch/x86/boot/bzImage $@

$(IMAGE)/vmlinuz: $(VMLINUZ) $(KERNEL_SETTINGS)
	@install -D -m 644 $< $@

$(MODULE): $(DRIVER_SOURCES) $(IMAGE)/vmlinuz | $(GUEST_PACKAGES) packages-linux-$(SERIES)
	$(call step,module-$(SERIES)$(ARCH_SUFFIX),Building am8052.ko) \
		env $(CROSS) driver/run-kbuild $(HEADERS) $(@D) modules
	@touch $@
