# SPDX-License-Identifier: GPL-2.0-only
# UBI, UBIFS and JFFS2 on $MTD. UBI is ubi0, its volume is "data", and mounts go on /mnt.
# shellcheck shell=dash disable=SC2120

# Busybox would run its own applet of this name.
ubirename() {
	/bin/ubirename "$@"
}

# ubi_attach [OPTION...]
ubi_attach() {
	[ -e /dev/ubi_ctrl ] || modprobe ubi
	ubiattach -m "$MTD_NUM" -d 0 "$@" >/dev/null || fail "cannot attach UBI to $MTD"
}

ubi_detach() {
	ubidetach -d 0 || fail "cannot detach UBI"
}

# Format $MTD, give one volume all of it and mount a new UBIFS there.
ubifs_create() {
	ubiformat -q -y "$MTD" || fail "cannot format $MTD"
	ubi_attach
	ubimkvol /dev/ubi0 -N data -m >/dev/null || fail "cannot make a volume"
	ubifs_mount "$@"
}

# ubifs_mount [OPTION...]: attaches UBI first if need be
ubifs_mount() {
	[ -e /dev/ubi0 ] || ubi_attach
	mount -t ubifs "$@" ubi0:data /mnt || fail "cannot mount UBIFS"
}

ubifs_umount() {
	umount /mnt || fail "cannot unmount UBIFS"
	ubi_detach
}

# ubi_image DIRECTORY IMAGE: what a build host would make for $MTD's geometry
ubi_image() {
	local header=$((WRITE_SIZE > 64 ? WRITE_SIZE : 64))

	mkfs.ubifs -r "$1" -m "$WRITE_SIZE" -e $((ERASE_SIZE - 2 * header)) \
		-c $((MTD_SIZE / ERASE_SIZE)) -o "$2.ubifs" || fail "mkfs.ubifs failed"
	printf '%s\n' '[data]' mode=ubi "image=$2.ubifs" vol_id=0 vol_type=dynamic \
		vol_name=data vol_flags=autoresize >"$2.ini"
	ubinize -o "$2" -m "$WRITE_SIZE" -p "$ERASE_SIZE" "$2.ini" || fail "ubinize failed"
}

# For the rest of the test, mount JFFS2 in the byte order of a little-endian CPU.
use_little_endian_jffs2() {
	[ "$GUEST" = s390x ] || return 0
	[ ! -e /sys/module/jffs2 ] || rmmod jffs2
	modprobe jffs2le || fail "cannot load the little-endian JFFS2"
}

# jffs2_mount [OPTION...]
jffs2_mount() {
	mount -t jffs2 "$@" "mtd$MTD_NUM" /mnt || fail "cannot mount JFFS2"
}

jffs2_umount() {
	umount /mnt || fail "cannot unmount JFFS2"
}

# make_files DIRECTORY [COUNT [BYTES]]: random files of growing size, up to BYTES
make_files() {
	local count="${2:-4}" i

	mkdir -p "$1"
	for i in $(seq "$count"); do
		random_file "$1/file$i" $((${3:-65536} * i / count))
	done
}

# tree_sum DIRECTORY: one checksum of its files' names and contents
tree_sum() {
	(cd "$1" && find . -type f -exec md5sum {} + | sort | md5sum)
}

# assert_same_tree DIRECTORY DIRECTORY
assert_same_tree() {
	[ -n "$(find "$1" -type f)" ] || fail "$1 holds no file"
	[ "$(tree_sum "$1")" = "$(tree_sum "$2")" ] || fail "$1 and $2 differ"
}

# Unmount every flash file system and detach every UBI device.
release_flash() {
	local point ubi

	# shellcheck disable=SC2013
	for point in $(awk '$3 ~ /^(ubifs|jffs2|vfat|msdos)$/ && $2 != "/" { print $2 }' /proc/mounts); do
		umount "$point" || fail "cannot unmount $point"
	done
	for ubi in /dev/ubi?; do
		[ ! -e "$ubi" ] || ubidetach -d "${ubi#/dev/ubi}" || fail "cannot detach $ubi"
	done
}
