# SPDX-License-Identifier: GPL-2.0-only
# A partition within a partition is kept from its neighbour's lock too.
# guests: arm
# shellcheck shell=dash

nor_load hy29lv320b node=nested
use_mtd first
assert_fails flash_lock "$MTD"
assert_log 'will not lock .* reaches into partition "second"'
assert_eq "$(sim_get protected)" none "the protected ranges"

use_mtd outer
assert flash_lock "$MTD"
assert_eq "$(sim_get protected)" 100000-180000 "the protected ranges"
