# SPDX-License-Identifier: GPL-2.0-only
# The driver works on a chip model written elsewhere: the x8 flash of QEMU's Zynq board.
# guests: arm
# timeout: 240
# shellcheck shell=dash disable=SC2034

DEVICE=/sys/bus/platform/devices/e2000000.flash
DRIVER=/sys/bus/platform/drivers/nor29

release_override() {
	echo >"$DEVICE/driver_override"
}
trap release_override EXIT

driver_load nor29sim
echo nor29 >"$DEVICE/driver_override"
bind
assert_log 'nor29 e2000000.flash: generic CFI chip .*, 65536 KiB, x8'
assert_eq "$MTD_SIZE $ERASE_SIZE" "$((64 << 20)) $((128 << 10))" "the geometry"
assert_match "$(flash_lock -i "$MTD" 0 1)" 'status: unlocked'

make_partition stress $((63 << 20)) $((2 * ERASE_SIZE))
mtd_test stresstest count=12

use_first_mtd
make_partition files $((1 << 20)) $((24 * ERASE_SIZE))
make_files files 4 8192
ubifs_create
cp files/* /mnt
ubifs_umount

rebind
make_partition files $((1 << 20)) $((24 * ERASE_SIZE))
ubifs_mount
assert_same_tree files /mnt
