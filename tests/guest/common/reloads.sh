# SPDX-License-Identifier: GPL-2.0-only
# A hundred reloads of the driver change no data and lose no memory. On ARM, kmemleak looks too.
# variants: and superand-x16 nor
# guests: stock arm
# long: arm and
# timeout: 600
# shellcheck shell=dash

# KiB in slab caches and vmalloc areas
memory_in_use() {
	sleep 2
	echo 3 >/proc/sys/vm/drop_caches
	awk '/^VmallocUsed|^SUnreclaim/ { sum += $2 } END { print sum }' /proc/meminfo
}

reload() {
	for _ in $(seq "$1"); do
		driver_unload "$SIM_NAME"
		driver_load "$SIM_NAME"
	done
	sim_find
}

chip_load
add_partition data 0 1
write_sample
sim_set ops 0
reload 10
before=$(memory_in_use)
reload 90
after=$(memory_in_use)
# KASAN holds freed memory back, so there the figure says nothing.
[ "$GUEST" = arm ] || assert_le $((after - before)) 256 "KiB lost in 90 reloads"
assert_eq "$(sim_get ops)" 0 "programs and erases"
add_partition data 0 1
assert_sample
