# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the two scripts that export patches share. They work in a scratch
# repository that has only the files that the patch touches.

# begin_patch OUTPUT TREE FILE...
begin_patch() {
	local file

	mkdir -p "$(dirname "$1")"
	output=$(realpath "$1")
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT

	# Whoever exports a patch signs it off.
	GIT_AUTHOR_NAME=$(git config user.name || echo The am8052 project)
	GIT_AUTHOR_EMAIL=$(git config user.email || echo am8052@project.invalid)
	export GIT_AUTHOR_NAME GIT_AUTHOR_EMAIL GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_SYSTEM=/dev/null
	export GIT_COMMITTER_NAME=$GIT_AUTHOR_NAME GIT_COMMITTER_EMAIL=$GIT_AUTHOR_EMAIL
	unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE

	for file in "${@:3}"; do
		mkdir -p "$scratch/$(dirname "$file")"
		sed '/^# am8052 begin$/,/^# am8052 end$/d' "$2/$file" >"$scratch/$file"
	done
	cd "$scratch" || exit
	git init -q -b base
	git add -A
	git commit -qm base
}

# insert_before FILE PATTERN: puts standard input before the first line that matches.
insert_before() {
	local line

	line=$(grep -n -m 1 -E "$2" "$1" | cut -d : -f 1) || die "$1 has no line like $2"
	sed -i "$((line - 1))r /dev/stdin" "$1"
}

# Standard input is the commit message.
end_patch() {
	git add -A
	git commit -q --signoff -F -
	git format-patch -1 --stdout --no-signature >"$output"
}
