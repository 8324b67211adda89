# SPDX-License-Identifier: GPL-2.0-only
# A factory-fresh chip is scanned and carries UBIFS over GPIOs alone.
# variants: hn29v25611a hn29w12814a,ready_pin=0 hn29w6411a
# long: yes
# timeout: 3000
# shellcheck shell=dash

and_insert bus=gpio
and_start
assert_eq "$(chip_state) $(health factory_bad)" "ready $((327 * DIES))"
sim_set timing typical
small_partition "$UBI_BLOCKS"
make_files files
ubifs_create
cp files/* /mnt
ubifs_umount
ubifs_mount
assert_same_tree files /mnt
