# SPDX-License-Identifier: GPL-2.0-only
# Each chip operation leaves a trace event.
# shellcheck shell=dash

load_chip "erase_size=$SECTOR"
tracing=/sys/kernel/debug/tracing
echo >$tracing/trace
echo 1 >$tracing/events/superand/enable

random_file data "$SECTOR"
wait_until 2 chip_mode_is deep-standby-command
erase "$SECTOR"
put data "$MTD" "$SECTOR"
slice "$MTD" 4 8 >/dev/null
slice "$MTD" 0 4096 >/dev/null
echo 0 >$tracing/events/superand/enable

events=$(cat $tracing/trace)
assert_match "$events" 'superand_state: .* from=standby-command to=idle result=0'
assert_match "$events" 'superand_erase: .* offset=0x000800 len=2048 result=0'
assert_match "$events" 'superand_program: .* offset=0x000800 len=2048 result=0'
assert_match "$events" 'superand_page_read: .* offset=0x000004 len=8 result=0'
assert_match "$events" 'superand_sequential_read: .* offset=0x000000 len=4096 result=0'
