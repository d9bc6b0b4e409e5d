# SPDX-License-Identifier: GPL-2.0
# gdb, and what an editor needs. Included by the top Makefile.

.PHONY: gdb compile_commands.json

# A kernel that was built here has its own symbols. A packaged one is asked for them.
HAS_VMLINUX := $(filter debug,$(SERIES))$(and $(KDIR),$(wildcard $(HEADERS)/vmlinux))
FETCHED_SYMBOLS := $(if $(HAS_VMLINUX),,$(IMAGE)/kernel-symbols)
KERNEL_SYMBOLS := $(or $(FETCHED_SYMBOLS),$(HEADERS)/vmlinux)

$(IMAGE)/kernel-symbols: $(IMAGE)/vmlinuz userspace/scripts/pack-symbols.py | $(MACHINE)
	$(call step,kernel-symbols,Reading the kernel's symbols) env -i PATH="$$PATH" $(LAUNCH) \
		UI=none MOUNT=$(@D) KERNEL_LOG=/dev/stderr APPEND='nokaslr panic=-1 rdinit=/etc/am8052/save-symbols' \
		timeout --foreground 600 userspace/launch/am8052-run -no-reboot
	@userspace/scripts/pack-symbols.py $(CPU) <$(@D)/kallsyms >$@
	@rm $(@D)/kallsyms

GDB_NEEDS := $(if $(filter 1,$(GDB)),$(FETCHED_SYMBOLS))

# This builds nothing, so that the module's file stays the one that the guest has.
gdb:
	$(call build,packages-gdb$(ARCH_SUFFIX))
	@[ -S $(BUILD)/gdb/socket ] || { echo "No guest waits for gdb. Start one with: make run GDB=1" >&2; exit 1; }
	@[ -f $(KERNEL_SYMBOLS) ] || { echo "Give make gdb the KERNEL= that the guest was given." >&2; exit 1; }
	@$(CROSS) AM8052_IMAGE=$(IMAGE) AM8052_SYMBOLS=$(KERNEL_SYMBOLS) AM8052_HEADERS=$(HEADERS) \
		AM8052_SOCKET=$(BUILD)/gdb/socket exec gdb$(if $(CROSS),-multiarch) -q -x userspace/launch/attach-gdb.py

compile_commands.json: $(MODULE) $(QEMU)
	@userspace/scripts/list-commands.py $(IMAGE)/module $(HEADERS) $(QEMU_OBJ) \
		'userspace Documentation=$(TOOL_CFLAGS) -Iuserspace/tools/dialects -DVERSION="$(VERSION)"' \
		'tests/kselftest tests/guest=$(TEST_CFLAGS) -isystem $(SELFTESTS)' \
		"tests=$(TEST_CFLAGS) -Itests/unit/include -Iuserspace/tools/dialects $$(pkg-config --cflags glib-2.0)" >$@
