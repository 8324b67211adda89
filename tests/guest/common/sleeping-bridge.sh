# SPDX-License-Identifier: GPL-2.0-only
# Behind a bridge whose regmaps sleep, a panic is not written, and does not hang either.
# variants: and-2die superand-nand
# long: yes
# guests: arm
# boots: 2
# needs: and superand nor common
# shellcheck shell=dash

chip_load "keep_at=$KEEP_ADDR" bridge_sleeps=1
add_partition oops 1 2
if [ "$BOOT" = 2 ]; then
	assert_eq "$(tr -d '\377' <"$MTD" | wc -c)" 0 "bytes in the log"
	exit 0
fi

assert flash_erase -q "$MTD" 0 0
assert modprobe mtdoops mtddev=oops
panic_now
