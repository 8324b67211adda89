# SPDX-License-Identifier: GPL-2.0-only
# The manual's recipes work as written, on the whole chip.
# files: Documentation/superand.md
# long: yes
# shellcheck shell=dash

# follow WORDS: run the manual's shell block that contains them
follow() {
	awk -v words="$1" '
		/^```sh$/ { block = ""; next }
		/^```$/ && index(block, words) { printf "%s", block; exit }
		{ block = block $0 "\n" }' /src/Documentation/superand.md >recipe
	assert test -s recipe
	# shellcheck disable=SC1091
	. ./recipe
}

load_chip timing=none
modprobe ubi
make_files rootfs 3 20000

follow ubimkvol
assert cp rootfs/* /mnt
ubifs_umount

follow ubinize
ubifs_mount
assert_same_tree rootfs /mnt
ubifs_umount

follow mkfs.jffs2
assert_same_tree rootfs /mnt
jffs2_umount

driver_unload superandsim
follow mkfs.vfat
assert cp rootfs/* /mnt
assert umount /mnt

sim_set spoil $((0x1a800 / SECTOR))
follow fsck.vfat
assert_eq "$(sim_get spoiled)" '' 'spoiled sectors'
