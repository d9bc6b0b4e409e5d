# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Keeps a guest to the folders that it is given. Source this file after lib.sh; do not run it.

mount_folder=

# usage: read_name VARIABLE realpath|readlink ARG...
# A guest can end a name with a newline, which $(...) would drop.
read_name() {
	IFS= read -rd '' "$1" < <("$2" -z "${@:3}")
}

# usage: is_within FOLDER PATH, both without links
is_within() {
	[[ $2/ = "${1%/}"/* ]]
}

# Prints each folder that has been a guest's MOUNT, with a null byte after each.
list_mounted() {
	cat "$(state_folder)/mounted" 2>/dev/null || true
}

# usage: check_link SETTING FOLDER NAME
check_link() {
	local home target folder folders

	mapfile -d '' folders < <(list_mounted)
	read_name home realpath -m -- "$2/"
	read_name target realpath -m -- "$2/$3"
	for folder in "${folders[@]}" ${mount_folder:+"$mount_folder"}; do
		if is_within "$folder" "$home" && ! is_within "$folder" "$target"; then
			die "$1 goes through the link $(printf %q "$home/$3"), which leads out of a folder that a guest" \
				"has had as MOUNT. If the link is your own, name its target: $(printf %q "$target")"
		fi
	done
}

# usage: check_paths SETTING...
# A guest's links are real links on the host, and outlast it. This goes along the path in
# each setting as the kernel would, and refuses one that such a link may have led astray.
check_paths() {
	local setting rest folder name target links

	for setting; do
		rest=${!setting-} folder=. links=0
		while [ -n "$rest" ]; do
			[[ $rest != /* ]] || folder=
			rest=${rest#"${rest%%[!/]*}"}
			name=${rest%%/*}
			rest=${rest#"$name"}
			if [ -L "$folder/$name" ] && read_name target readlink -- "$folder/$name"; then
				[ $((++links)) -le 40 ] || die "$setting goes through too many links"
				check_link "$setting" "$folder" "$name"
				rest=$target$rest
			else
				folder+=/$name rest=${rest#"${rest%%[!/]*}"}
			fi
		done
	done
}

remember_mount() {
	local state known

	state=$(state_folder)
	while IFS= read -rd '' known; do
		[ "$known" != "$mount_folder" ] || return 0
	done < <(list_mounted)
	{ mkdir -p "$state" && printf '%s\0' "$mount_folder" >>"$state/mounted"; } 2>/dev/null ||
		echo "Cannot write $state/mounted, so later runs will trust the links in MOUNT." >&2
}

# usage: check_settings SETTING...
# Each launcher calls this before it opens a file that the user has named.
check_settings() {
	if [ -n "${MOUNT-}" ]; then
		check_paths MOUNT
		[ -d "$MOUNT" ] || die "MOUNT is not a folder: $MOUNT"
		read_name mount_folder realpath -- "$MOUNT"
		remember_mount
	fi
	check_paths "$@"
}

# usage: settle_links FOLDER COPY
# A link that is absolute, or climbs, could mean something else in the guest.
settle_links() {
	local link target

	while IFS= read -rd '' link; do
		read_name target realpath -m -- "$1/$link"
		rm -- "$2/$link"
		if is_within "$1" "$target"; then
			ln -srT -- "$2/${target#"$1"}" "$2/$link"
		else
			printf '%s: SHARE is copied without %q, a link that leads out of it\n' "${0##*/}" "$link" >&2
		fi
	done < <(find "$2" -type l '(' -lname '/*' -o -lname '*..*' ')' -printf '%P\0')
}

# usage: copy_share COPY
copy_share() {
	local folder

	[ -d "$SHARE" ] || die "SHARE is not a folder: $SHARE"
	read_name folder realpath -- "$SHARE"
	# The guest's memory has to hold four times that, below 3 GiB.
	awk '(bytes += $1) > 670 * 2^20 { exit 1 }' < <(find "$folder" -printf '%s\n' 2>/dev/null) ||
		die "SHARE is too large; the limit is 640 MiB. MOUNT has none."

	mkdir "$1"
	# Unlike cp, tar follows no link even if a running guest puts one in a folder's place meanwhile.
	# Its status is 1 if a file has merely changed. make_scratch's folder may lie in SHARE.
	# shellcheck disable=SC2154
	{
		env -C "$folder" tar -cf - --hard-dereference --warning=no-file-ignored --exclude="${scratch##*/}" . ||
			[ $? = 1 ]
	} | env -C "$1" tar -xf - --same-permissions --no-same-owner --touch || die "cannot copy SHARE"
	find "$1" -type d ! -perm -u=w -exec chmod u+w {} +
	settle_links "$folder" "$1"
}

# usage: pack_with_share FOLDER
# Adds SHARE to a folder of files for the guest, and writes that as an archive.
pack_with_share() {
	[ -z "${SHARE-}" ] || copy_share "$1/share"
	pack_folder "$1"
}
