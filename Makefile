# SPDX-License-Identifier: GPL-2.0
#
# "make help-all" lists the targets. Everything is built under build/.

SHELL := /bin/bash
.SHELLFLAGS := -euo pipefail -c
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
# Each step uses all cores by itself, and shows its progress on one line.
ifndef SIDE_BY_SIDE
.NOTPARALLEL:
endif

ifneq ($(words $(CURDIR)),1)
$(error Kbuild and QEMU cannot build in a path that has a space: $(CURDIR))
endif

# Settings reach the scripts through the environment and unexpanded, so that
# quotes, spaces and dollar signs in them stay text.
SETTINGS := SCRIPT SHARE SHOT TIMEOUT APPEND QEMU_ARGS UI VNC SCALE ACCEL PHOSPHOR \
	    KERNEL QEMU_VERSION GUEST_ARCH QEMU_SRC KDIR KIMAGE KSRC BUSYBOX ONLY SEED \
	    PREFIX DESTDIR MOUNT NET GDB KERNEL_LOG ALLOW_REPORTS UEFI DISK PACKAGES N COLD \
	    FONT KEYMAP CONF
$(foreach name,$(SETTINGS),$(eval override export $(name) := $$(value $(name))))
MAKEOVERRIDES := $(if $(filter command,$(origin BUILD)),BUILD=$(BUILD))

export QUIET := $(if $(findstring s,$(firstword -$(MAKEFLAGS))),1)

BUILD := build
JOBS := $(shell nproc)
DEBIAN_RELEASE := $(shell . userspace/scripts/lib.sh && debian_release)
FETCH := userspace/scripts/debian-fetch $(BUILD)/apt

# $(call step,LOG,TITLE) COMMAND
step = @userspace/scripts/step $(BUILD)/log/$(1).log "$(2)"

# $(call one_of,SETTING,VALUES): its value, which is the first if it is not set
one_of = $(if $(filter-out $(2),$($(1)))$(word 2,$($(1))), \
	$(error $(1) must be one of: $(2)))$(or $($(1)),$(firstword $(2)))

MAKE_IN_TURN = +@userspace/scripts/take-turn $(BUILD)/lock $(MAKE) --no-print-directory

# $(call build,TARGETS): makes them when no other make is building here
build = $(MAKE_IN_TURN) wanted WANTED="$(strip $(1))"

# These go on for long, and must not keep other makes waiting. So they have no prerequisites,
# and their recipes begin by calling build. Every other goal takes its turn as a whole.
LASTING := run guest run-debian lesson gdb test test-slow test-install test-patches test-hosts test-all \
	soak fuzz bench screenshot
GOALS := $(filter-out help help-all clean distclean,$(or $(MAKECMDGOALS),all))

.PHONY: help help-all clean distclean FORCE

# On other systems, make runs again in a Debian container, unless it is given what it would fetch.
OWN_PARTS := $(QEMU_SRC)$(KDIR)$(BUSYBOX)
ENGINE_FOUND := $(if $(DEBIAN_RELEASE)$(OWN_PARTS),,$(shell . userspace/scripts/lib.sh && container_engine))

ifneq ($(RUN_IN)$(ENGINE_FOUND),)

.PHONY: $(GOALS) in-container

$(GOALS): in-container
	@:

in-container:
	@SETTINGS="$(SETTINGS)" userspace/scripts/in-container $(GOALS)

else ifneq ($(if $(HAS_TURN),,$(filter-out $(LASTING),$(GOALS))),)

.PHONY: $(GOALS)

$(filter-out $(LASTING),$(GOALS)):
	$(MAKE_IN_TURN) $@

$(filter $(LASTING),$(GOALS)):
	@$(MAKE) --no-print-directory $@

else

# What is built for the usual guest has no suffix.
ifeq ($(call one_of,GUEST_ARCH,amd64 arm64),arm64)
CPU := aarch64
ARCH_SUFFIX := -arm64
CROSS := DEBIAN_ARCH=arm64 ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-
GUEST_CC := aarch64-linux-gnu-gcc
GUEST_PACKAGES := packages-run packages-arm64
else
CPU := x86_64
GUEST_CC := $(CC)
GUEST_PACKAGES := packages-run
endif

include qemu-device/recipe/qemu.mk
include driver/module.mk
include userspace/guest.mk
include userspace/view/view.mk
include userspace/launch/console-data.mk

# The checking and real-time kernels have two processors, so that they can see races.
# A saved boot needs virtio and cpio, which the user's own kernel or busybox may lack.
LAUNCH := AM8052_QEMU=$(CURDIR)/$(QEMU) AM8052_IMAGE=$(CURDIR)/$(IMAGE) AM8052_STATE=$(CURDIR)/$(BUILD) \
	AM8052_CPUS=$(if $(filter debug rt,$(SERIES)),2,1) $(if $(KDIR)$(BUSYBOX),COLD=1)

# What a guest needs to boot
UEFI_PACKAGES := $(if $(filter 1,$(UEFI)),packages-uefi)
MACHINE := $(QEMU) $(VIEW) $(CONSOLE_DATA) $(GUEST_IMAGE) $(UEFI_PACKAGES)
WEB_PACKAGES := $(if $(filter web inspect,$(UI)),packages-web)

include userspace/workbench.mk
include Documentation/lessons/lessons.mk
include tests/tests.mk
include userspace/packaging/packaging.mk
include tests/debian/debian.mk
include tests/bench/bench.mk
include Documentation/docs.mk

.PHONY: all run guest wanted

# As goals, each file that is up to date would be reported.
wanted: $(WANTED)
	@:

all: $(MACHINE) $(TOOLS)

run:
	$(call build,$(MACHINE) $(GDB_NEEDS) $(WEB_PACKAGES))
	@$(LAUNCH) userspace/launch/am8052-run

guest:
	$(call build,$(MACHINE) $(GDB_NEEDS))
	@$(LAUNCH) userspace/launch/am8052-script

# packages-A+B installs both groups in one run of apt.
packages-%: FORCE
	@userspace/scripts/install-packages $(BUILD)/log/packages.log $(subst +, ,$*)

# Holds a setting's value, so that what depends on it is rebuilt if it changes.
.PRECIOUS: $(BUILD)/setting/%
$(BUILD)/setting/%: FORCE | packages-run
	@mkdir -p $(@D); . userspace/scripts/lib.sh; write_if_changed $@ <<<"$$$*"

endif

clean:
	rm -rf $(BUILD)/image-* $(BUILD)/userspace* $(BUILD)/tests* $(BUILD)/docs $(BUILD)/log $(BUILD)/boots

distclean:
	rm -rf $(BUILD) compile_commands.json

define HELP
make run          Set everything up and boot Linux to a shell on the Am8052
    UI=web            show it in a browser (or: window, text, inspect, none)
make -s guest SCRIPT=f.sh
                  Run a script as root in a guest and print only its output
make run-debian   Install Debian with our packages, and boot it to a login
make lesson N=1   Open one of the 7 lessons on programming the chip

make              Build without booting; am8052-reload in a guest then loads it
make test         Set everything up and run the tests
    ONLY=word,word    only the suites, or else the tests, that are named so
make lint         Run the linters and type checkers
make bench        Compare our console's speed with others'
make docs         Build the manual as HTML: build/docs/index.html

make deb          Build the Debian packages, in build/deb/
make clean        Remove what is quick to build again

make help-all     These, and all other targets and settings
endef

define MORE_HELP

Settings for run and guest:
    SHARE=dir         copy the folder's files to /share
    MOUNT=dir         have the folder at /mnt, live and writable (run-debian too)
    NET=user          give the guest a network (run-debian too)
    UEFI=1            boot by UEFI, and not by the BIOS (run-debian too)
    GDB=1             wait for "make gdb"
    COLD=1            boot from the start, and not from a saved boot
    KERNEL_LOG=file|none  (default: build/log/kernel.log)
    APPEND=...        more kernel arguments
    QEMU_ARGS=...     more QEMU arguments
    FONT=name|file[:height]  such as Lat15-Terminus20x10, or a TrueType file
    KEYMAP=layout     such as de or 'de(nodeadkeys)' (default for run: the host's)
    CONF=file         the guest's /etc/am8052.conf
    PHOSPHOR=white|green|amber
    ACCEL=tcg|kvm     (default: tcg)
For run:
    UI=window|text    the default: a window if there is a desktop, else this terminal
    UI=inspect        a browser, with the chip's lists, registers and interrupts
    SCALE=N           the window's size, as a multiple of the picture
    VNC=N             also serve VNC on 127.0.0.1, port 5900+N, with a password
For guest:
    SHOT=f.png        save the screen as the script left it
    TIMEOUT=seconds   give up after this long (default: 300)
    ALLOW_REPORTS=1   do not fail for an oops or a warning of the kernel
For run-debian:
    DISK=file         keep the system in this file, which is made once
    PACKAGES='a b'    install these too
For run, guest and test, each with its default first:
    KERNEL=6.12|6.1|rt|latest|debug
                      Debian's kernels, or one built with KASAN and lockdep
    QEMU_VERSION=7.2|10.0|11.1  (on Debian 13, the default is 10.0)
    GUEST_ARCH=amd64|arm64

make gdb          Attach gdb to a guest that was started with GDB=1
make lessons      Build all lessons in build/lessons/, bare and for Linux
make library      Build libam8052, for your own programs
make compile_commands.json
                  Tell clangd and other editors' tools how each file is compiled
make install      Install under PREFIX (default: /usr/local) and DESTDIR
make patches      Export the device and the driver as patches, in build/patches/
make screenshot   Record the README's picture and animation again
make distclean    Remove all of build/, with QEMU and the downloads

make test ONLY=suite:test
                  Run only that test of that suite
make test-slow    Run only the suites that boot many machines, or strain one
make test-install Test the packages, the Debian guest and the patches
make test-patches Test only the patches: apply, build and boot them
make test-hosts   Test Debian 13 from nothing, and the container
make test-all     Run them all, with every kernel, QEMU and machine
make soak         Abuse the checking kernel for TIMEOUT seconds (default: 1200)
    SEED=number       the first round's seed
make fuzz         Run each fuzzer for TIMEOUT seconds (default: 300)
make bench ONLY=word,word
                  Take only the measures with one of these in their name

On other systems than Debian 12 and 13, all runs in a container:
    RUN_IN=podman|docker  (default: the one that is installed)
    BASE_IMAGE=name   what it is made from (default: debian:13)
In place of Debian's packages (see Documentation/building.rst):
    QEMU_SRC=dir  KDIR=dir  KIMAGE=file  BUSYBOX=file  KSRC=dir
endef

help:
	@:$(info $(HELP))

help-all: help
	@:$(info $(MORE_HELP))
