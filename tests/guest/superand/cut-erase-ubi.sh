# SPDX-License-Identifier: GPL-2.0-only
# After a cut at any sector of an erase, UBI finds the whole block or none of it. The block's
# data ends in the magic number of a JFFS2 summary.
# variants: x8-nand x8
# shellcheck shell=dash

use_partition() {
	make_partition ubi 0 $((8 * ERASE_SIZE))
}

load_chip timing=none erase_size=16384
use_partition
size=$((ERASE_SIZE - 2 * SECTOR))
random_file data $((size - 4))
printf '\205\030\205\002' >>data
blank_file blank "$size"

ubiformat -q -y "$MTD"
ubi_attach
ubimkvol /dev/ubi0 -N data -S 1 >/dev/null
ubiupdatevol /dev/ubi0_0 data
ubi_detach
block=0
until slice "$MTD" $((block + 2 * SECTOR)) "$size" | cmp -s - data; do
	block=$((block + ERASE_SIZE))
	assert_ne "$block" "$MTD_SIZE" 'the offset of the data'
done
sim_set snapshot 1

for position in $(seq $((ERASE_SIZE / SECTOR))); do
	unbind
	sim_set rollback 1
	bind
	use_partition
	sim_set cut_after "$position"
	assert_fails erase "$block"

	power_cycle
	use_partition
	ubi_attach
	assert cp /dev/ubi0_0 found
	cmp -s found blank || assert_same found data
	ubi_detach
done
