# SPDX-License-Identifier: GPL-2.0-only
# A bad mark goes with an erase in expert_analysis_mode, and retired sectors that pass
# a test on request come back. Bad ones stay out, and factory-bad ones are not touched.
# variants: hn29v25611a hn29w12814a
# long: hn29v25611a
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

and_load
write_kept_data
whole=$MTD_NUM

small_partition 4
mark_bad 1
mark_bad 2
assert_fails mtd_debug erase "$MTD" "$BLOCK" "$BLOCK"
tell_runner allow mtd_check_expert_analysis_mode
echo 1 >/sys/kernel/debug/mtd/expert_analysis_mode
flash_erase -q -N "$MTD" "$BLOCK" 1
echo 0 >/sys/kernel/debug/mtd/expert_analysis_mode
assert_eq "$(mtd_attr bad_blocks)" 1 "the partition's bad blocks"
use_mtd_number "$whole"
assert_eq "$(mtd_attr bad_blocks)" 1 'bad blocks'
rebind
assert_eq "$(mtd-page "$MTD" is-bad $((5 * BLOCK))) $(mtd-page "$MTD" is-bad $((6 * BLOCK)))" '0 1'
put $((5 * PAGES)) kept
assert_holds $((5 * PAGES)) kept

# Retire a home with a blank page, one that has a stuck bit, a spare and a table sector.
sim_set fail "$(locate $((PAGES + 8))) erase"
stuck=$(locate $((PAGES + 10)))
sim_set fail "$stuck erase"
erase_blocks 1 1
sim_set fail "$(locate 2) program"
sim_set fail "0 $(live_sectors 0 | head -n 1) erase"
random_oob free "$FREE"
put 2 /dev/null auto free
assert_eq "$(health grown_bad)" $((DIES + 4)) 'grown-bad sectors'

cat "$DEVICE/table" >before
assert_fails_with 'Invalid argument' ask retest yes
ask retest 1
assert_same "$DEVICE/table" before

sim_set fail clear
sim_set stuck_bits "$stuck 77 1"
flip 2 9 1
ask retest 1
assert_log '1 stay retired'
power_cycle
assert_eq "$(health factory_bad) $(health grown_bad) $(health spares_left)" \
	"$((327 * DIES)) 1 $((290 * DIES - 1))" health
assert_eq "$(get 0 8)" '0 0 0' 'ECC counts'
assert_same data.out kept
get 2 0 auto "$FREE" >/dev/null
assert_same oob.out free
put $((PAGES + 8)) kept
assert_holds $((PAGES + 8)) kept

# The table from before would send pages back to spares that no longer hold them.
assert_fails_with 'File exists' send restore before
cat "$DEVICE/table" >after
lose_table
assert_fails_with Stale send restore before
send restore after
DRIVER_ARGS=read_only=1 driver_reload
assert_fails_with Read-only ask retest 1
