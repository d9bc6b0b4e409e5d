# SPDX-License-Identifier: GPL-2.0

obj-m += am8052.o

# The layers, from the top down. Each calls only those after it.
am8052-y := $(addprefix driver/, main.o)

am8052-y += $(addprefix driver/tty/, \
	follow.o input.o ioctl.o ioctl-console.o ioctl-font.o ioctl-settings.o ioctl-text.o \
	node.o ops.o output.o port.o session.o terminal.o window.o)

am8052-y += $(addprefix driver/vt/, vt.o)

am8052-y += $(addprefix driver/seat/, \
	agent.o blank.o clipboard.o foreground.o ioctl.o keyboard.o keys.o mirror.o mouse.o page.o \
	pointer.o relay.o seat.o zoom.o)

am8052-y += $(addprefix driver/console/, console.o)

am8052-y += $(addprefix driver/display/, \
	display.o draft.o draw.o entry.o frame.o glyph.o hold.o line.o list.o queue.o scroll.o \
	stopgap.o)

am8052-y += $(addprefix driver/screen/, \
	export.o fit.o pane.o resize.o scene.o screen.o selection.o settings.o view.o window.o)

am8052-y += $(addprefix driver/font/, \
	colour.o compose.o draw.o fallback.o powerline.o typeface.o)

am8052-y += $(addprefix driver/term/, \
	area.o buffer.o charset.o clipboard.o csi.o cursor.o escape.o format.o keys.o modes.o \
	mouse.o palette.o parser.o reflow.o report.o setup.o sgr.o sixel.o softfont.o state.o \
	storage.o text.o tiles.o unicode.o userkeys.o)

am8052-y += $(addprefix driver/program/, check.o events.o file.o memory.o show.o)

am8052-y += $(addprefix driver/fb/, fb.o memory.o mode.o show.o)

am8052-y += $(addprefix driver/core/, \
	chip.o core.o debugfs.o frame.o health.o hibernate.o lend.o lock.o monitor.o parameter.o \
	pci.o picture.o source.o trace.o vram.o wait.o)
CFLAGS_driver/core/trace.o := -I$(src)/driver/core

am8052-y += $(addprefix driver/shim/, \
	fbdev.o lockup.o tty-state.o vt-driver.o vt-keys.o write-watch.o)

# The DRM driver is a module of its own, for kernels that have what it needs.
ifneq ($(and $(CONFIG_AUXILIARY_BUS),$(CONFIG_DRM_KMS_HELPER),$(CONFIG_DRM_GEM_SHMEM_HELPER)),)
obj-m += am8052-drm.o
endif
am8052-drm-y := $(addprefix driver/drm/, claim.o connector.o drv.o pages.o pipe.o)
