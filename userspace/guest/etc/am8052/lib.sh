# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# What init, am8052-reload and save-symbols share. Source this file; do not run it.

# Loads a folder of the kernel's own modules, once.
load_modules() {
	[ ! -e "/run/modules-$1" ] || return 0
	for module in "/lib/modules/$1"/*.ko; do
		[ ! -f "$module" ] || insmod "$module"
	done
	: >"/run/modules-$1"
}

# usage: load_driver [PARAMETER...]
# Unlike modprobe, insmod does not take parameters from the command line.
load_driver() {
	parameters=
	set -f
	read -r arguments </proc/cmdline
	for argument in $arguments; do
		case $argument in
		am8052.*) parameters="$parameters ${argument#am8052.}" ;;
		esac
	done
	# shellcheck disable=SC2086
	set -- $parameters "$@"
	set +f
	insmod /lib/modules/am8052.ko "$@"
}

set_up_terminal() {
	# The boot log is on the screen. From here on, only warnings interrupt the user.
	dmesg -n 5
	[ ! -f /usr/share/am8052/unifont.fallback ] || am8052ctl fallback unifont
	if [ -e /etc/am8052.conf ] || [ -d /etc/am8052/host ]; then
		/usr/share/am8052/apply-settings /dev/ttyCRT0 /etc/am8052/host/font /etc/am8052/host/keymap 2>/dev/ttyCRT0
	fi
}

# usage: mount_host TAG FOLDER
mount_host() {
	load_modules 9p
	mount -t 9p -o nosuid,nodev,trans=virtio,version=9p2000.L,msize=262144 "$1" "$2"
}

# The addresses are those that QEMU's user-mode network has by default.
start_network() {
	load_modules net
	echo nameserver 10.0.2.3 >/etc/resolv.conf
	ip link set lo up && ip link set eth0 up && ip address add 10.0.2.15/24 dev eth0 &&
		ip route add default via 10.0.2.2
}
