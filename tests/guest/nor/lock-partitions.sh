# SPDX-License-Identifier: GPL-2.0-only
# A lock or unlock never changes a partition that it does not touch.
# variants: hy29lv320b+pins upd29f032202alt+pins
# shellcheck shell=dash

# partition NAME OFFSET SIZE: below $MTD; prints its device
partition() {
	assert mtdpart add "$MTD" "$1" $(($2)) $(($3))
	echo "/dev/mtd$(mtd_number "$1")"
}

locks_are() {
	assert_eq "$(sim_get protected)" "$1" "the protected ranges"
}

# refused VICTIM COMMAND...
refused() {
	local victim="$1" locks

	shift
	locks=$(sim_get protected)
	log_clear
	sim_set stats 0
	assert_fails_with 'Invalid argument' "$@"
	assert_log "will not .* reaches into partition \"$victim\""
	assert_count protect_pulses 0
	locks_are "$locks"
	sleep 5	# for the log's rate limit
}

nor_load "$VARIANT"
WHOLE=$MTD
boot=$(partition boot 0 0x30000)
env=$(partition env 0x30000 0x10000)
kernel=$(partition kernel 0x40000 0x50000)
spare=$(partition spare 0xc0000 0x10000)

refused boot flash_lock "$env"
refused env flash_lock "$boot"
refused boot flash_lock "$WHOLE" $((0x30000)) 1
# Nothing would change, so there is nothing to refuse.
assert flash_unlock "$env"
assert flash_lock "$WHOLE" 0 4
locks_are 0-40000
assert flash_lock "$env"
refused boot flash_unlock "$env"
refused env flash_unlock "$boot"

# A request may widen within what it touches, and into space that no partition has.
assert flash_unlock "$WHOLE" $((0x20000)) 2
locks_are 0-10000
assert flash_lock "$kernel" 0 1
assert flash_lock "$spare"
locks_are "0-10000 40000-80000 c0000-100000"
