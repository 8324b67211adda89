# SPDX-License-Identifier: GPL-2.0-only
# Another driver reads nvmem cells that the device tree puts in a partition, across two pages,
# and in NOR's OTP area. It may come before the flash driver or after it.
# variants: and-2die superand nor
# guests: arm
# long: yes
# overlays: tests/guest/board/nvmem-cells.dts
# needs: and superand nor board
# shellcheck shell=dash

case $FAMILY in
and) node=hn29w12814a-partitions ;;
superand) node=hn29v128a1a ;;
nor) node=hy29lv320 ;;
esac

cell_was_read() {
	kernel_log | grep -q " $FAMILY-consumer: mac is $mac"
}

chip_load "node=$node"
use_mtd log
write_sample
mac=$(od -An -tx1 -j $((0x7fd)) -N 6 sample | tr -d ' ')
[ "$FAMILY" != nor ] || printf ABCD | flash_otp_write -u "$MTD" 0

assert modprobe cell_reader
wait_until 5 cell_was_read
[ "$FAMILY" != nor ] || assert_log 'serial is 424344'

rmmod cell_reader
unbind
log_clear
assert modprobe cell_reader
assert_no_log 'mac is'
bind
wait_until 5 cell_was_read
