# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Helpers for the launchers, which are installed with it. Source this file; do not run it.

die() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
	exit 1
}

# Writes a folder as an initramfs, which the kernel unpacks over any before it.
pack_folder() {
	(cd "$1" && find . -mindepth 1 -print0 | cpio --quiet -0 -o -H newc -R 0:0)
}

# Unless make has named a QEMU and an image, they lie as "make install" put them.
use_installed_files() {
	: "${AM8052_QEMU:=$(realpath -m "$1/am8052-qemu")}" "${AM8052_IMAGE:=$1/../image}"
	[ -x "$AM8052_QEMU" ] || die "there is no $AM8052_QEMU. In a checkout, use 'make run'."
}
