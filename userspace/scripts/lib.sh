# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Helpers for the build's scripts. Source this file; do not run it.

die() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
	exit 1
}

# Prints the host's code name if it is a Debian that the build knows, and else fails.
debian_release() {
	# shellcheck disable=SC1091
	(. /etc/os-release && [[ ${ID-}-${VERSION_ID-} = debian-1[23] ]] && echo "$VERSION_CODENAME") 2>/dev/null
}

# Prints the program that can run a container, or fails.
container_engine() {
	local engine

	for engine in podman docker; do
		command -v $engine >/dev/null && echo $engine && return
	done
	return 1
}

# Copies a list of packages. Of a name written A|B, Debian 12 gets A and Debian 13 gets B.
for_this_release() {
	if [ "$(debian_release)" = trixie ]; then
		sed -E 's/[^ |]+\|//g'
	else
		sed -E 's/\|[^ |]+//g'
	fi
}

# Copies standard input to a file. An unchanged file keeps its time stamp, so
# nothing is rebuilt because of it.
write_if_changed() {
	local file=$1 text

	text=$(cat)
	[ -f "$file" ] && [ "$text" = "$(cat "$file")" ] && return
	printf '%s\n' "$text" >"$file"
}
