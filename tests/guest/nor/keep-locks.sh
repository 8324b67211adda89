# SPDX-License-Identifier: GPL-2.0-only
# With keep_locks, fw_setenv works on a board with VID and changes no lock. Without, the probe warns.
# shellcheck shell=dash

keep_locks=/sys/module/nor29/parameters/keep_locks
danger='such as fw_setenv can set locks'

need_programs fw_setenv fw_printenv
DRIVER_ARGS=keep_locks=1 nor_load hy29lv320b+pins
assert_no_log "$danger"
sim_set protected 0x100000
make_partition env 0x80000 0x40000
echo "$MTD 0 0x2000 0x10000" >config
echo count=0 >defaults

for count in 1 2; do
	assert fw_setenv -c config -f defaults count "$count"
	assert_eq "$(fw_printenv -c config count)" "count=$count" "the variable"
done
use_first_mtd
assert_fails_with 'not supported' flash_lock "$MTD" 0 1
assert_fails_with 'not supported' flash_unlock "$MTD"
assert_log 'keep_locks is set'
assert_count protect_pulses 0
assert_count unprotect_pulses 0
assert_eq "$(nor-io locks "$MTD")" 100000-140000 "the locks"

echo 0 >$keep_locks
assert flash_unlock "$MTD"
assert_eq "$(sim_get protected)" none "the locks after a deliberate unlock"

rebind
assert flash_lock "$MTD" 0 1
assert_eq "$(kernel_log | grep -c "$danger")" 1 "the number of warnings"

# Neither a board without VID nor a read-only one is in danger.
log_clear
nor_unload
nor_load hy29lv320b
nor_unload
nor_load hy29lv320b+pins read_only=1
assert_no_log "$danger"
