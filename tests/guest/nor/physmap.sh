# SPDX-License-Identifier: GPL-2.0-only
# The kernel's physmap driver loads and uses nor29 when a board names it in probe_type.
# guests: arm
# needs: nor physmap
# shellcheck shell=dash

# Keep physmap off the same flash's device-tree node.
override=/sys/bus/platform/devices/e2000000.flash/driver_override
echo none >$override
trap 'echo >$override' EXIT

modprobe -a physmap physmap-board
assert_log 'nor29 physmap-flash: generic CFI chip'
use_mtd physmap-flash
assert_fails rmmod nor29
vpp_calls=/sys/module/physmap_board/parameters/vpp_calls
assert_eq "$(cat $vpp_calls)" 0 "calls of set_vpp in the probe"

random_file data 256
assert flash_erase -q "$MTD" 0 1
assert nor-io write "$MTD" 3 <data
assert_holds 3 data
assert_ge "$(cat $vpp_calls)" 4 "calls of set_vpp for an erase and a write"
rmmod physmap-board physmap

# A second window is not dropped without a word.
modprobe physmap-board two_chips=1
assert_log 'not a second chip at .mem 0xe6000000-0xe6ffffff'
rmmod physmap-board
assert rmmod nor29
