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

# usage: save_archive FOLDER FILE
# A guest that is running may be reading the old file, so this one gets the name only when it is whole.
save_archive() {
	chmod -R go+rX "$1"
	mkdir -p "$(dirname "$2")"
	pack_folder "$1" >"$2.new"
	mv "$2.new" "$2"
}

# Unless make has named a QEMU and an image, they lie as "make install" put them.
use_installed_files() {
	: "${AM8052_QEMU:=$(realpath -m "$1/am8052-qemu")}" "${AM8052_IMAGE:=$1/../image}"
	[ -x "$AM8052_QEMU" ] || die "there is no $AM8052_QEMU. In a checkout, use 'make run'."
}

# Where the kernel's log, gdb's socket and the saved boots go. make names the checkout's build/.
state_folder() {
	local usual=~/.local/state

	echo "${AM8052_STATE:-${XDG_STATE_HOME:-$usual}/am8052}"
}

kernel_log_name() {
	echo "${KERNEL_LOG:-$(state_folder)/log/kernel.log}"
}

# usage: name_whole_log COPY
# Prints where this guest's log is. If a later guest has taken its name, the copy gets another.
name_whole_log() {
	local log

	log=$(kernel_log_name)
	if [ -f "$log" ] && [ ! -L "$log" ] && ! cmp -s -- "$1" "$log" && (set -C; cat -- "$1" >"$log.$$") 2>/dev/null; then
		log+=.$$
	fi
	echo "$log"
}

# Whether a setting such as GDB is on
is_on() {
	[[ ${!1:-0} = [01] ]] || die "$1 must be 1 or 0"
	[ "${!1-}" = 1 ]
}

private_folder() {
	install -d -m 700 "$1"
}

# usage: make_scratch PREFIX
# Makes a private folder, $scratch. When the script ends, that goes and the script's jobs are ended.
make_scratch() {
	local watched held

	exec {watched}< <(:)
	exec {held}>"/dev/fd/$watched"
	IFS= read -r scratch < <(exec <&"$watched" {held}>&-; keep_scratch "$1") || return
	exec {watched}<&-
	trap 'trap "" HUP INT TERM; end_jobs; remove_scratch' EXIT
}

# No trap of the script's covers its first moment, an exec or SIGKILL. So the folder is made by a
# process that outlasts it, and reads a pipe that the script and all its children hold open.
keep_scratch() {
	trap '' HUP INT PIPE TERM
	scratch=$(mktemp -d -- "$1.XXXXXX") || return
	echo "$scratch" 2>/dev/null || true
	read -r _ || remove_scratch
}

end_jobs() {
	while kill %% || true; disown %%; do :; done 2>/dev/null
}

# A copy of SHARE may have folders that cannot be written.
remove_scratch() {
	[ ! -e "$scratch" ] || rm -rf -- "$scratch" || { chmod -R u+rwx -- "$scratch" && rm -rf -- "$scratch"; } || true
} 2>/dev/null

# usage: kind_of_boot [QEMU_ARG...]
# Prints "saved" if the user's settings allow a saved boot, and else "cold". QEMU's arguments can
# name files that change, and the kernel's can keep init from running. gdb starts at the first
# instruction. A guest with a network should not have its kernel where the last one had.
kind_of_boot() {
	if is_on COLD || is_on GDB || is_on UEFI || [[ $*${QEMU_ARGS-}${NET-} || ${ACCEL:-tcg} != tcg ]] ||
		! [[ " ${APPEND-}" =~ ^(\ +am8052\.[^\ ]+)*\ *$ ]]; then
		echo cold
	else
		echo saved
	fi
}

# The first lines of the kernel's reports, after the time, as extended regular expressions
kernel_report_starts=(
	'^-+\[ cut here \]'
	'^(watchdog: )?BUG:'
	'^WARNING:'
	'^UBSAN'
	'^Oops'
	': [0-9a-f]+ \[#[0-9]+\]'
	'^kernel BUG at '
	'^Kernel panic '
	'^Unable to handle kernel '
	'^irq [0-9]+: nobody cared'
	'^(rcu: )?INFO: (task|rcu|trying)'
	'^kmemleak: .*suspected'
)

# Prints one expression for a log that must be spotless, as in a test or a saved boot. It finds those
# starts anywhere in a line, and any call trace, since a flood of messages can push a start out of the log.
kernel_trouble_pattern() {
	local IFS='|'

	echo "${kernel_report_starts[*]#^}|Call [Tt]race"
}

# Prints each oops, warning and panic in a kernel's log, and fails if there is none.
# The checkers' reports have no last line to know them by, so all that follows one is printed.
kernel_reports() {
	local IFS='|'

	STARTS="${kernel_report_starts[*]}" LC_ALL=C awk '
		{ text = $0; sub(/^(\[[ .0-9]+\](\[[ CT0-9]+\])? )?/, "", text) }
		text ~ ENVIRON["STARTS"] { found = inside = 1 }
		inside { gsub(/[^ -~\t]/, "?"); print }
		text ~ /^---\[ end trace / { inside = 0 }
		END { exit !found }' "$1"
}
