# SPDX-License-Identifier: GPL-2.0
# Builds the lessons, and opens one in the inspector. Included by the top Makefile.

LESSON_SOURCES := Documentation/lessons
LESSONS_OUT := $(BUILD)/lessons
BARE_LESSONS := $(patsubst $(LESSON_SOURCES)/%.c,$(LESSONS_OUT)/%.elf,$(wildcard $(LESSON_SOURCES)/[1-6]-*.c))
LINUX_LESSONS := $(basename $(filter-out %/1-hello.elf,$(BARE_LESSONS)))
DRIVER_LESSON := $(IMAGE)/lesson

BARE_CFLAGS := -m32 -march=i386 -mgeneral-regs-only -std=gnu11 -O1 -g -Wall -Werror -ffreestanding -fno-pic \
	-fno-stack-protector -fcf-protection=none -fno-asynchronous-unwind-tables \
	-Iuserspace/library -nostdlib -static -no-pie -Wl,-Ttext-segment=0x100000,--build-id=none

LESSON_MACHINE := $(LESSON_SOURCES)/machine.c $(LESSON_SOURCES)/machine.h userspace/library/am8052-blocks.h

$(LINUX_LESSONS:%=%.elf): $(LESSON_MACHINE) $(LESSON_SOURCES)/bare.c

$(LESSONS_OUT)/%.elf: $(LESSON_SOURCES)/%.c | packages-run
	@mkdir -p $(@D)
	$(call step,lesson-$*,Building lesson $*) $(CC) $(BARE_CFLAGS) -o $@ $(filter %.c,$^)

$(LINUX_LESSONS): $(LESSONS_OUT)/%: $(LESSON_SOURCES)/%.c $(LESSON_MACHINE) $(LESSON_SOURCES)/linux.c $(LIBRARY)
	@mkdir -p $(@D)
	$(call step,lesson-$*,Building lesson $* for Linux) $(CC) $(TOOL_CFLAGS) $(CFLAGS) -static -o $@ $(filter %.c %.a,$^)

$(DRIVER_LESSON)/lesson.ko: $(LESSON_SOURCES)/7-driver.c $(IMAGE)/vmlinuz | $(GUEST_PACKAGES) packages-linux-$(SERIES)
	@mkdir -p $(@D); ln -sfr $< $(@D)/lesson.c; echo 'obj-m := lesson.o' >$(@D)/Kbuild
	$(call step,lesson-7,Building lesson 7-driver) env -u MAKEFLAGS PATH="$(HEADERS)/compiler:$$PATH" \
		make -C $(HEADERS) M=$(CURDIR)/$(@D) modules
	@touch $@

# The usual guest, with another /init
$(DRIVER_LESSON)/initramfs.cpio: $(IMAGE)/initramfs.cpio $(DRIVER_LESSON)/lesson.ko $(LESSON_SOURCES)/7-init
	@install -D $(LESSON_SOURCES)/7-init $(@D)/root/init; objcopy --strip-debug $(@D)/lesson.ko $(@D)/root/lesson.ko
	@. userspace/launch/lib.sh; { cat $<; pack_folder $(@D)/root; } >$@

.PHONY: lessons lesson

# They are programs for a PC. The driver is written for Linux 6.6 and later.
ifeq ($(CROSS)$(shell uname -m),x86_64)
ALL_LESSONS := $(BARE_LESSONS) $(LINUX_LESSONS) $(if $(filter 6.1,$(SERIES)),,$(DRIVER_LESSON)/initramfs.cpio)
endif

lessons: $(ALL_LESSONS)
	@$(if $^,:,$(error The lessons need an x86-64 host and guest))

ifneq ($(filter lesson,$(MAKECMDGOALS)),)
LESSON_NUMBER := $(call one_of,N,1 2 3 4 5 6 7)
LESSON := $(filter $(if $(filter 7,$(LESSON_NUMBER)),%.cpio,$(LESSONS_OUT)/$(LESSON_NUMBER)-%.elf),$(ALL_LESSONS))
$(if $(LESSON),,$(error This lesson needs an x86-64 host and guest, and lesson 7 needs Linux 6.6 or later))
endif

lesson:
	$(call build,$(QEMU) $(LESSON) $(if $(UI),$(WEB_PACKAGES),packages-web))
	@echo "This lesson's page is $(wildcard $(LESSON_SOURCES)/$(LESSON_NUMBER)-*.rst)" >&2
	@$(LAUNCH) UI=$${UI:-inspect} $(if $(filter %.elf,$(LESSON)),AM8052_PROGRAM,AM8052_INITRD)=$(LESSON) \
		userspace/launch/am8052-run -set device.crtc.addr=4
