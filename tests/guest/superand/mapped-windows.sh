# SPDX-License-Identifier: GPL-2.0-only
# Memory-mapped windows move data at the right width, and unusable ones are named.
# guests: stock arm
# needs: windows
# shellcheck shell=dash

assert modprobe mtd_window_test "address=$KEEP_ADDR"
assert_log 'the narrow window works'
assert_log 'the wide window works'
assert_log 'the "small" window is too small for a 16-bit bus'
assert_log 'the "odd" window is not aligned for a 16-bit bus'
assert_log 'no "absent" window in reg and reg-names'
