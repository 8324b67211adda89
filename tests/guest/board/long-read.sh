# SPDX-License-Identifier: GPL-2.0-only
# One long read on a kernel that does not preempt leaves time for a watchdog's feeder.
# No ready pin is wired and timers are coarse, so no wait for the chip sleeps.
# variants: and-2die superand nor
# long: and-2die nor
# cmdline: preempt=none highres=off
# shellcheck shell=dash

chip_load ready_pin=0
sim_set timing typical
mtd-long-read "$MTD" $((2 << 20)) >result
read -r took waited <result
note "$VARIANT: the read took $took ms, and another thread waited at most $waited ms"
assert_le "$waited" $((took / 3)) "the longest wait in ms"
