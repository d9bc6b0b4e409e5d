# SPDX-License-Identifier: GPL-2.0

obj-m += am8052.o

am8052-y := $(addprefix driver/, \
	chip.o console.o debugfs.o display.o draw.o fb.o fb-io.o fb-mode.o font.o \
	glyph.o ioctl.o ioctl-font.o ioctl-text.o keyboard.o line.o list.o pane.o \
	pci.o picture.o queue.o screen.o scroll.o tty.o view.o vt.o window.o)

am8052-y += $(addprefix driver/term/, \
	buffer.o charset.o csi.o cursor.o escape.o keys.o modes.o parser.o report.o \
	sgr.o softfont.o text.o unicode.o)
