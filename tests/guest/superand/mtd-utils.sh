# SPDX-License-Identifier: GPL-2.0-only
# flash_erase, nandwrite and nanddump work, at the end of the chip too.
# variants: x8 x16-polled x8-polled-nand x16-nand
# newest-variants: x8
# guests: stock newest
# shellcheck shell=dash

load_chip
start=$((MTD_SIZE - ERASE_SIZE))
preload before "$SECTOR" $((start - SECTOR))
preload old "$ERASE_SIZE" "$start"
random_file data $((ERASE_SIZE - 1001))
blank_file expected "$ERASE_SIZE"

flash_erase -q "$MTD" "$start" 1
assert_holds "$SIM/array" "$start" expected

nandwrite -q -p -s "$start" "$MTD" data
put data expected 0
nanddump -q -s "$start" -f dump "$MTD"
assert_same dump expected
assert_holds "$SIM/array" "$start" expected
assert_holds "$SIM/array" $((start - SECTOR)) before
