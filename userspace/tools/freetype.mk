# SPDX-License-Identifier: GPL-2.0
# How to compile and link with FreeType, on the host and for the guest. Included by guest.mk.

HOST_FREETYPE = $$(pkg-config --cflags --libs freetype2)

# The guest has the library, and those that it needs, from its other programs.
ifdef CROSS
FREETYPE := -I$(TOOLS_OUT)/freetype/usr/include/freetype2 -Wl,--allow-shlib-undefined \
	$(TOOLS_OUT)/freetype/usr/lib/$(CPU)-linux-gnu/libfreetype.so
$(TOOLS_OUT)/am8052ctl: | $(TOOLS_OUT)/freetype
$(TOOLS_OUT)/freetype:
	$(call step,freetype,Fetching FreeType) env $(CROSS) $(FETCH) unpack $@ libfreetype-dev libfreetype6
else
FREETYPE = $(HOST_FREETYPE)
endif

$(TOOLS_OUT)/am8052ctl: TOOL_LIBS = $(FREETYPE)
