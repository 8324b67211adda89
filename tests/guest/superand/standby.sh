# SPDX-License-Identifier: GPL-2.0-only
# An idle chip goes into deep standby in the way that its wiring allows, and wakes.
# variants: x8 x16-1v8-polled x8-cs-nodse x8-noce x8-noce-nodse
# shellcheck shell=dash

case $VARIANT in
*-noce-nodse) standby=idle ;;
*-noce) standby=deep-standby-dse ;;
*) standby=deep-standby-command ;;
esac

assert_sleeps() {
	wait_until 2 grep -q suspended "$DEVICE/power/runtime_status"
	assert_eq "$(sim_get mode)" "$standby"
}

load_chip pre=1
sim_set stats 0
random_file data $((2 * SECTOR))
assert_sleeps
put data "$MTD" 0
assert_sleeps
assert_holds "$MTD" 0 data
assert_sleeps

stay_awake
assert chip_mode_is 'idle.*'
echo auto >"$DEVICE/power/control"
assert_sleeps

# The next owner gets a chip that is awake.
unbind
assert_eq "$(sim_get mode) $(chip_count excused)" 'idle 0' 'the mode, and cycles out of turn'
