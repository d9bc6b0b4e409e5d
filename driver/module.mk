# SPDX-License-Identifier: GPL-2.0
# Fetches a kernel and builds the module for it. Included by the top Makefile.

ifneq ($(KDIR)$(KIMAGE),)
ifneq ($(words $(KDIR)) $(words $(KIMAGE)),1 1)
$(error KDIR= and KIMAGE= go together, and neither path can have a space)
endif
SERIES := own
HEADERS := $(abspath $(KDIR))
VMLINUZ := $(KIMAGE)
KERNEL_SETTINGS := $(B)/setting/KDIR $(B)/setting/KIMAGE
else
SERIES := $(or $(KERNEL),6.12)
ifneq ($(filter-out 6.1 6.12,$(SERIES))$(word 2,$(SERIES)),)
$(error KERNEL must be 6.1 or 6.12)
endif
HEADERS := $(CURDIR)/$(B)/linux-$(SERIES)/headers
VMLINUZ := $(B)/linux-$(SERIES)/vmlinuz
endif

IMAGE := $(B)/image-$(SERIES)
MODULE := $(IMAGE)/module/am8052.ko
DRIVER_SOURCES := Kbuild $(wildcard driver/*.[ch] driver/*/*.[ch])

$(B)/linux-%/vmlinuz: userspace/host/fetch-kernel | packages-run
	$(call step,linux-$*,Fetching Linux $*) $< $(B)/apt $* $(@D)

$(IMAGE)/vmlinuz: $(VMLINUZ) $(KERNEL_SETTINGS)
	@install -D -m 644 $< $@

$(MODULE): $(DRIVER_SOURCES) $(IMAGE)/vmlinuz
	$(call step,module-$(SERIES),Building am8052.ko) driver/run-kbuild $(HEADERS) $(@D) modules
	@touch $@
