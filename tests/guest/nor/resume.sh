# SPDX-License-Identifier: GPL-2.0-only
# After a system resume, an erase that the firmware left running or suspended may finish.
# variants: hy29lv320t upd29f032204alb+bare
# shellcheck shell=dash

# after_resume STEPS
after_resume() {
	sim_set timing none
	assert put "$AT" 1234
	echo freeze >/sys/power/state
	sim_set timing max
	by_hand "$1"
	assert_erased "$AT" 64
	assert_count hardware_resets 0
	assert_idle
}

nor_load "$VARIANT"
AT=$((2 * SECTOR))
echo platform >/sys/power/pm_test
trap 'echo none >/sys/power/pm_test' EXIT
echo 0 >/sys/module/suspend/parameters/pm_test_delay

after_resume "$ERASE; $(cycle "$AT" 30)"
# Three sectors take longer than the timeout for one.
THREE="$ERASE; $(cycle "$AT" 30); $(cycle $((AT + SECTOR)) 30); $(cycle $((AT + 2 * SECTOR)) 30)"
after_resume "$THREE; wait 60000; $(cycle "$AT" b0); wait 20000"
