# SPDX-License-Identifier: GPL-2.0-only
# Each kind of chip operation leaves a trace event.
# shellcheck shell=dash

nor_load hy29lv320b+pins
tracing=/sys/kernel/debug/tracing
echo >$tracing/trace
echo 1 >$tracing/events/nor29/enable

rebind
nor-io pattern 1 64 | assert nor-io write "$MTD" $((2 * SECTOR))
assert flash_lock "$MTD" 0 1
quick_erases 2000
assert nor-race "$MTD" erase "$SECTOR" "$SECTOR" read=$((2 * SECTOR))
echo 0 >$tracing/events/nor29/enable

events=$(cat $tracing/trace)
assert_match "$events" 'nor29_recover: nor29 ret=0'
assert_match "$events" 'nor29_program: nor29 ofs=0x20000 len=64 mode=accelerated ret=0'
assert_match "$events" 'nor29_protect: nor29 ofs=0x0 len=65536 lock=1 ret=0'
assert_match "$events" 'nor29_suspend: nor29 ofs=0x10000 ret=0'
assert_match "$events" 'nor29_resume: nor29 ofs=0x10000 held_ns=[1-9]'
assert_match "$events" 'nor29_erase: nor29 ofs=0x10000 len=65536 ret=0'
