# SPDX-License-Identifier: GPL-2.0
# The driver's lower layers on the host, driving the model of the chip. Included by tests.mk.

DISPLAY_BUILD := $(HOST_TESTS)/display-parts
DISPLAY_DRIVER := $(wildcard $(addprefix driver/,*.h display/*.[ch] screen/*.[ch] font/*.[ch] term/*.[ch] core/*.[ch] \
	fb/*.h fb/show.c drm/claim.[ch] uapi/*.h))
DISPLAY_TESTS := $(filter-out %/model.c,$(wildcard tests/unit/display/*.c))
DISPLAY_KERNEL_SIDE := $(patsubst %.c,$(DISPLAY_BUILD)/%.o,$(DISPLAY_TESTS) \
	$(filter-out %/debugfs.c %/hibernate.c %/parameter.c %/pci.c %/trace.c %.h,$(DISPLAY_DRIVER)))
DISPLAY_DEVICE_SIDE := $(patsubst %.c,$(DISPLAY_BUILD)/%.o,$(CHIP_SOURCES) tests/unit/display/model.c tests/unit/main.c)

# kernel.h stands for all of the kernel's headers, so those that the driver names are empty.
$(DISPLAY_BUILD)/include/made: $(DISPLAY_DRIVER)
	@sed -n 's/^#include <\(.*\)>/\1/p' $^ | sort -u | grep -vE '/(errno|ioctl|kernel|limits|string|types)\.h' | \
		while read -r name; do install -D -m 644 /dev/null $(@D)/$$name; done
	@touch $@

$(DISPLAY_KERNEL_SIDE): SIDE_CFLAGS = -Itests/unit/include -I$(DISPLAY_BUILD)/include -Idriver -include tests/unit/display/kernel.h
$(DISPLAY_KERNEL_SIDE): | $(DISPLAY_BUILD)/include/made
# The driver has a function of this name too.
$(DISPLAY_DEVICE_SIDE): SIDE_CFLAGS = -Dam8052_write_pointer=am8052_write_pointer_port

$(DISPLAY_BUILD)/%.o: %.c | packages-host
	@mkdir -p $(@D); $(CC) $(SANITIZE) $(TEST_CFLAGS) $(SIDE_CFLAGS) $$(pkg-config --cflags glib-2.0) -MD -MP -c -o $@ $<

$(HOST_TESTS)/display: $(DISPLAY_KERNEL_SIDE) $(DISPLAY_DEVICE_SIDE)
	$(call compile,$(CC) $(SANITIZE),$^ $(GLIB))

-include $(wildcard $(DISPLAY_KERNEL_SIDE:.o=.d) $(DISPLAY_DEVICE_SIDE:.o=.d))
