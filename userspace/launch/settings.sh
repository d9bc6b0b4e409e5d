# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Hands FONT, KEYMAP and CONF to the guest, whose apply-settings is the other half.
# This is a part of am8052-run, and uses its variables. Source this file; do not run it.
# shellcheck disable=SC2154

console_data=${AM8052_CONSOLE_DATA:-$here/../console}

# usage: pack_font OUTPUT
pack_font() {
	local FONT=$FONT height=0 problem

	[[ -e $FONT || ! $FONT =~ ^(.+):([1-9][0-9]?)$ ]] || FONT=${BASH_REMATCH[1]} height=${BASH_REMATCH[2]}
	check_paths FONT
	if [ -e "$FONT" ]; then
		[[ $FONT = /* ]] || FONT=./$FONT
	elif [[ $FONT != */* && -f $console_data/fonts/${FONT%.psf*}.psf.gz ]]; then
		FONT=$console_data/fonts/${FONT%.psf*}.psf.gz
	else
		die "FONT: there is no file $FONT, and no such font in $(realpath -m "$console_data/fonts")." \
			"Try FONT=Lat15-Terminus20x10."
	fi
	problem=$("$console_data/pack-font" "$FONT" "$height" 2>&1 >"$1") || die "FONT: ${problem#pack-font: }"
}

# usage: copy_conf FOLDER
# The file names the fonts that am8052ctl has saved beside it by their folder.
copy_conf() {
	local file

	check_paths CONF
	{ [ -f "$CONF" ] && cat -- "$CONF" >"$1/am8052.conf"; } || die "CONF: cannot read the file $CONF"
	read_name file realpath -- "$CONF"
	[ ! -d "$file.fonts" ] || cp -RP -- "$file.fonts" "$1" || die "CONF: cannot read $file.fonts"
}

# The small guest gets an archive, which a saved boot can take too. Any other reads QEMU's fw_cfg.
add_settings() {
	local root=$scratch/settings keymap=${KEYMAP-} file
	local files=$root/etc/am8052/host

	[ -z "${AM8052_PROGRAM-}" ] || return 0
	# A script types nothing, and UI=text types characters, so neither needs the host's layout.
	[[ $keymap || $UI = text || $UI${VNC-} = none ]] || keymap=host
	[[ ${FONT-}${CONF-} || ${keymap:-none} != none ]] || return 0

	(umask 022 && mkdir -p "$files")
	[ -z "${FONT-}" ] || pack_font "$files/font"
	[ "${keymap:-none}" = none ] || "$here/make-keymap" "$console_data" "$keymap" "$files/keymap" || exit
	if [ -z "${AM8052_INITRD-}" ]; then
		[ -z "${CONF-}" ] || copy_conf "$root/etc"
		settings_archive=$root.cpio
		pack_folder "$root" >"$settings_archive"
		return
	fi

	[ -z "${CONF-}" ] || die "CONF is for the small guest. This one has its own /etc/am8052.conf."
	for file in "$files"/{font,keymap}; do
		if [ -f "$file" ]; then
			qemu+=(-fw_cfg "name=opt/am8052/${file##*/},file=${file//,/,,}")
			append+=("AM8052_HOST_${file##*/}")
		fi
	done
}
