# SPDX-License-Identifier: GPL-2.0-only
# With the VID switch, locks go by sector group, and an unlock keeps the other groups locked.
# variants: hy29lv320t+pins hy29lv320b+pins+pair upd29f032202alt+pins+x8 upd29f032204alb+pins
# shellcheck shell=dash

# locks_are START-END...: in the addresses of one chip
locks_are() {
	local range expected=

	for range; do
		expected="$expected $(printf %x-%x $((0x${range%-*} * CHIPS)) $((0x${range#*-} * CHIPS)))"
	done
	expected=${expected# }
	assert_eq "$(sim_get protected)" "${expected:-none}" "the protected ranges"
	assert_eq "$(nor-io locks "$MTD")" "${expected:-none}" "the reported ranges"
	assert_idle
}

# change lock|unlock START END
change() {
	nor-io "$1" "$MTD" $((0x$2 * CHIPS)) $(((0x$3 - 0x$2) * CHIPS))
}

nor_load "$VARIANT" timing=typical
sim_set erase_us 1000
locks_are

assert flash_lock "$MTD" $((8 * SECTOR)) 4
locks_are 80000-c0000
assert_fails put $((9 * SECTOR)) 0000
assert_fails erase $((11 * SECTOR))

# The odd groups at both ends, and one boot sector
case $PART in
hy*t) boot=3fa000-3fc000 ;;
upd*t) boot=3f2000-3f4000 ;;
*) boot=4000-6000 ;;
esac
assert change lock "${boot%-*}" "${boot#*-}"
assert change lock 20000 30000
assert change lock 3c0000 3d0000
case $PART in
*t) locks_are 10000-40000 80000-c0000 3c0000-3f0000 "$boot" ;;
*) locks_are "$boot" 10000-40000 80000-c0000 3c0000-3f0000 ;;
esac

assert flash_unlock "$MTD" $((8 * SECTOR)) 4
assert change unlock 3c0000 3f0000
kept="$boot 10000-40000"
[ "$BOOT_BLOCK" -eq 0 ] || kept="10000-40000 $boot"
# shellcheck disable=SC2086
locks_are $kept
assert_usable $((9 * SECTOR))
power_cycle
# shellcheck disable=SC2086
locks_are $kept

assert flash_lock "$MTD"
locks_are 0-400000

# A worn chip needs several pulses. One that never yields gets an error.
sim_set faulty_chips "$CHIPS"
sim_set protect_pulses 3
assert flash_unlock "$MTD"
locks_are
sim_set protect_pulses 25
assert change lock 80000 c0000
locks_are 80000-c0000
sim_set protect_pulses 100000
sim_set stats 0
assert_fails change lock 100000 140000
assert_count protect_pulses 25
assert_idle "after a failed lock"
assert_fails change unlock 80000 c0000
assert_idle "after a failed unlock"
assert_eq "$(nor-io locks "$MTD")" "$(sim_get protected)" "the reported ranges after the failures"
