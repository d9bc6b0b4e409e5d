# SPDX-License-Identifier: GPL-2.0
# Builds libam8052. Included by guest.mk.

LIBRARY_SOURCES := $(wildcard userspace/library/*.[ch]) driver/uapi/am8052.h
LIBRARY_OUT := $(TOOLS_OUT)/library
LIBRARY := $(LIBRARY_OUT)/libam8052.a
SHARED_LIBRARY := $(LIBRARY_OUT)/libam8052.so.0

$(LIBRARY_OUT)/library.o: $(LIBRARY_SOURCES) | $(GUEST_PACKAGES)
	@mkdir -p $(@D)
	$(call step,library,Building the library) $(GUEST_CC) $(TOOL_CFLAGS) $(CPPFLAGS) $(CFLAGS) -fPIC -r \
		-o $@ $(filter %.c,$^)

$(LIBRARY): $(LIBRARY_OUT)/library.o
	@$(if $(CROSS),$(CPU)-linux-gnu-)ar rcsD $@ $<

$(SHARED_LIBRARY): $(LIBRARY_OUT)/library.o
	@$(GUEST_CC) $(LDFLAGS) -shared -Wl,-soname,$(@F),-z,defs -o $@ $<

# With this folder in PKG_CONFIG_PATH, a program builds against the checkout.
$(LIBRARY_OUT)/am8052.pc: userspace/library/am8052.pc.in userspace/library/library.mk userspace/packaging/debian/changelog
	@mkdir -p $(@D)
	@sed -e 's|@PREFIX@|$${pcfiledir}/../../..|; s|@LIBDIR@|$(@D)|; s|@VERSION@|$(VERSION)|' \
		-e 's|/include$$|/userspace/library|; /^Cflags/s|$$| -I$${prefix}/driver/uapi|' $< >$@

.PHONY: library

library: $(LIBRARY) $(LIBRARY_OUT)/am8052.pc
