# SPDX-License-Identifier: GPL-2.0
#
# "make help" lists the targets. Everything is built under build/.

SHELL := /bin/bash
.SHELLFLAGS := -euo pipefail -c
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
# Each step uses all cores by itself, and shows its progress on one line.
.NOTPARALLEL:

ifneq ($(words $(CURDIR)),1)
$(error Kbuild and QEMU cannot build in a path that has a space: $(CURDIR))
endif

# Settings reach the scripts through the environment and unexpanded, so that
# quotes, spaces and dollar signs in them stay text.
SETTINGS := SCRIPT SHARE SHOT TIMEOUT APPEND QEMU_ARGS UI VNC ACCEL PHOSPHOR \
	    KERNEL QEMU_SRC KDIR KIMAGE KSRC BUSYBOX ONLY
$(foreach name,$(SETTINGS),$(eval override export $(name) := $$(value $(name))))
MAKEOVERRIDES :=

export QUIET := $(if $(findstring s,$(firstword -$(MAKEFLAGS))),1)

B := build
JOBS := $(shell nproc)
FETCH := userspace/host/debian-fetch $(B)/apt

# $(call step,LOG,TITLE) COMMAND
step = @userspace/host/step $(B)/log/$(1).log "$(2)"

include qemu-device/recipe/qemu.mk
include driver/module.mk
include userspace/guest.mk
include tests/tests.mk
include tests/bench/bench.mk

.PHONY: all run guest help clean distclean FORCE

all: $(QEMU) $(IMAGE)/vmlinuz $(IMAGE)/initramfs.cpio

LAUNCH := AM8052_QEMU=$(QEMU) AM8052_IMAGE=$(IMAGE)

run: all
	@$(LAUNCH) userspace/host/am8052-run

guest: all
	@$(LAUNCH) userspace/host/am8052-script

packages-%: FORCE
	@userspace/host/install-packages $(B)/log/packages.log $*

# Holds a setting's value, so that what depends on it is rebuilt if it changes.
.PRECIOUS: $(B)/setting/%
$(B)/setting/%: FORCE | packages-run
	@mkdir -p $(@D); . userspace/host/lib.sh; write_if_changed $@ <<<"$$$*"

clean:
	rm -rf $(B)/image-* $(B)/userspace $(B)/tests $(B)/log

distclean:
	rm -rf $(B)

define HELP
make run          Set everything up and boot Linux to a shell on the Am8052
    UI=window|text|none   where the screen goes (default: a window if there
                          is a desktop, else this terminal)
    VNC=N                 also serve VNC on 127.0.0.1, port 5900+N
make -s guest SCRIPT=f.sh
                  Run a script as root in a guest and print only its output
    SHARE=dir             show the folder's files at /share
    SHOT=f.png            save the screen as the script left it
    TIMEOUT=seconds       give up after this long (default: 300)
make test         Set everything up and run all tests
    ONLY=text             only the suites whose names contain the text
make bench        Compare our console's speed with others' (ONLY= picks measures)
make fuzz         Run each fuzzer for TIMEOUT seconds (default: 300)
make lint         Run the linters and type checkers
make all          Build without booting
make screenshot   Record the README's picture and animation again
make clean        Remove what is quick to build again
make distclean    Remove all of build/, with QEMU and the downloads

Settings for run and guest:
    KERNEL=6.12|6.1       Debian's kernel series (default: 6.12)
    APPEND=...            more kernel arguments
    QEMU_ARGS=...         more QEMU arguments
    PHOSPHOR=white|green|amber
    ACCEL=tcg|kvm         (default: tcg)
In place of Debian 12's packages (see Documentation/building.rst):
    QEMU_SRC=dir  KDIR=dir  KIMAGE=file  BUSYBOX=file  KSRC=dir
endef

help:
	@:$(info $(HELP))
