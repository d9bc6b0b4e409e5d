# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the two scripts that export a series of patches share. They work in a
# scratch repository that has only the files that the series touches.

# begin_series OUTPUT TREE FILE...
begin_series() {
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

	(cd "$2" && cp --parents "${@:3}" "$scratch")
	cd "$scratch" || exit
	git init -q -b base
	git add -A
	git commit -qm base
	git checkout -qb series
}

# insert_before FILE PATTERN: puts standard input before the first line that matches.
insert_before() {
	local line

	line=$(grep -n -m 1 -E "$2" "$1" | cut -d : -f 1) || die "$1 has no line like $2"
	sed -i "$((line - 1))r /dev/stdin" "$1"
}

# copy_page FROM TO: a page of the manual. Its links would lead nowhere, and become text.
copy_page() {
	mkdir -p "$(dirname "$2")"
	perl -0pe 's/`([^`<]+?)\s+<(?!http)[^`>]+>`__?/$1/g' "$1" >"$2"
}

# cite_pages PREFIX PAGE...: copies source code. Where its comments cite one of these pages of the
# manual, they get its path in the tree. The series does not have the others.
cite_pages() {
	PREFIX=$1 PAGES=" ${*:2} " perl -pe '
		s{\bDocumentation/([\w/-]+)\.rst}{
			index($ENV{PAGES}, " $1 ") < 0 ? "am8052\x27s out-of-tree manual" : "$ENV{PREFIX}$1.rst"
		}ge and length > 101 and s/^( \* .{1,97}) /$1\n * /'
}

# Makes a patch of all that has changed. Standard input is its message.
commit() {
	git add -Af
	git commit -q --signoff -F -
}

end_series() {
	git format-patch base --stdout --no-signature >"$output"
}
