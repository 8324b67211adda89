# SPDX-License-Identifier: GPL-2.0-only
# The driver loads from its node's alias, binds to it and shows its partitions.
# variants: and-2die superand nor
# guests: arm
# shellcheck shell=dash

case $FAMILY in
and) node=hn29w12814a-partitions layout='boot 0 262144 log 262144 262144 root 524288 4194304' ;;
superand) node=hn29v128a1a layout='data 0 15728640 log 15728640 1048576' ;;
nor) node=hy29lv320 layout='data 0 3145728 log 3145728 1048576' ;;
esac

# shellcheck disable=SC2086
sim_insert $CHIP timing=none "node=$node"
assert_fails grep -E '^(hitachi_and|superand |nor29 )' /proc/modules
alias=$(cat "/sys/bus/platform/devices/$(sim_get device)/modalias")
assert_match "$alias" "^of:N${node}T"
# Like udev, load every module that has this alias.
assert modprobe "$alias"
sim_find

# shellcheck disable=SC2086
set -- $layout
assert_eq "$(grep -c ^mtd /proc/mtd)" $(($# / 3)) "the number of partitions"
while [ $# -gt 0 ]; do
	use_mtd "$1"
	assert_eq "$(mtd_attr offset) $MTD_SIZE" "$2 $3" "the offset and size of $1"
	shift 3
done

use_mtd log
write_sample
rebind
use_mtd log
assert_sample
