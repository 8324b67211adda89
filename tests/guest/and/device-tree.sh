# SPDX-License-Identifier: GPL-2.0-only
# A node's partitions reach the right cells, a read-only one stays so, and wrong nodes are
# refused. common/device-tree checks their layout.
# variants: hn29v25611a hn29w12814a
# guests: arm
# long: hn29v25611a
# timeout: 300
# shellcheck shell=dash

and_load node="$PART-partitions"
assert test -e "$DEVICE/of_node/partitions"
use_mtd boot
assert_fails flash_erase "$MTD" 0 1
use_mtd root
random_file data "$BLOCK"
erase_blocks 0 1
sim_set fail_next 3
put 0 data
assert_holds 0 data
assert_eq "$(health grown_bad)" 1
cells $((524288 / PAGE)) | head -c "$PAGE" >stored
assert_eq "$(hex stored)" "$(hex data 0 "$PAGE")" "the partition's first page"
rmmod andsim

# refused MESSAGE PARAMETER
refused() {
	log_clear
	sim_insert andsim part=hn29w6411a factory_bad=0 "$2"
	assert_log "$1"
	assert_eq "$(grep -c ^mtd /proc/mtd)" 0 'MTD devices'
	rmmod andsim
}

refused 'cannot get ce-gpios for die 0' node=no-ce
refused 'cannot get ce-gpios for die 1' node=one-ce-for-two-dies
refused 'data-gpios has 7 pins' node=seven-data-lines
refused 'has ID 07 92' node=hn29v25611a-mmio
