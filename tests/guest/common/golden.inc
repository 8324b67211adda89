# SPDX-License-Identifier: GPL-2.0-only
# For superand/golden and nor/golden. A variant names an image that
# tests/golden/make-file-systems.sh made, and ends with its file system.
# It starts with the release and a comma, unless the first release wrote the image.
# shellcheck shell=dash

FS=${VARIANT##*-}

# fact NAME: the rest of its lines
fact() {
	sed -n "s/^$1 //p" "/src/$IMAGE.facts"
}

# golden_load FAMILY: put the image on its chip, and then load the driver
golden_load() {
	local sector

	case $VARIANT in
	*,*) IMAGE=tests/golden/${VARIANT%,*}/$1/${VARIANT#*,} ;;
	*) IMAGE=tests/golden/$1/$VARIANT ;;
	esac
	# shellcheck disable=SC2046
	sim_insert $(fact board) timing=none
	host_run "xz -dc \"\$SRC/$IMAGE.raw.xz\"" >cells
	assert_eq "$(stat -c %s cells)" "$(stat -c %s "$SIM/array")" 'the size of the image'
	dd if=cells "of=$SIM/array" bs=1M conv=notrunc status=none
	rm cells
	for sector in $(fact spoiled); do
		sim_set spoil "$sector"
	done
	fact file >sums
	use_little_endian_jffs2
	driver_load "$SIM_NAME"
	sim_find
	assert_eq "$(sim_get ops)" 0 'programs and erases of the probe'
}

assert_released_geometry() {
	local name value

	assert_eq "$(mtd_debug info "$MTD" | sed '/^$/d; s/ *$//')" "$(fact info)" 'the device'
	while read -r name value; do
		assert_eq "$(mtd_attr "$name")" "$value" "$name"
	done <<-END
		$(fact attribute)
	END
}

golden_mount() {
	# shellcheck disable=SC2046
	make_partition golden $(fact partition)
	"${FS}_mount"
}

# The files in "sums" are whole. The only other is the one that the cut left unfinished.
assert_files() {
	assert_eq "$(cd /mnt && find . -type f ! -name unfinished -exec md5sum {} + | sort -k2)" \
		"$(sort -k2 sums)" 'the list of files'
	[ -e /mnt/unfinished ] || return 0
	# UBIFS may have stored its size, and then what is missing reads as zeros.
	assert tr -d '\0' </mnt/unfinished >written
	yes unfinished | head -c "$(stat -c %s written)" | assert cmp - written
}

# Add, overwrite and delete, with more than the eraseblock in use can take.
change_files() {
	mkdir -p new
	random_file new/added $((ERASE_SIZE + 5000))
	random_file new/patched 3000
	cp new/* /mnt
	rm /mnt/overwritten
	sync
	sed -i '/overwritten$/d; /patched$/d' sums
	(cd new && md5sum ./*) >>sums
}

# As power_cycle, but JFFS2 does not run on over a dead chip, which can crash it.
cut_power() {
	sim_set snapshot 1
	release_flash
	unbind
	sim_set rollback 1
	bind
}

assert_whole_and_writable() {
	golden_mount
	assert_files
	change_files
	cut_power
	golden_mount
	assert_files
	release_flash
}
