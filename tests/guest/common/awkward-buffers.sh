# SPDX-License-Identifier: GPL-2.0-only
# Odd offsets and lengths across sector edges, with misaligned and vmalloc buffers.
# variants: and and-2die superand superand-x16 nor nor-2bank
# variants: superand-x16-mapped nor-mapped
# arm-variants: and-2die superand-x16 nor
# guests: stock arm
# long: and-2die@arm superand-x16-mapped nor-mapped
# needs: and superand nor common
# shellcheck shell=dash

chip_load
add_partition buffers 0 2
modprobe mtd_buffers "dev=$MTD_NUM" || fail "$(kernel_log | grep mtd_buffers:)"
assert_log 'mtd_buffers: [1-9][0-9]* reads and [1-9][0-9]* writes were right'
