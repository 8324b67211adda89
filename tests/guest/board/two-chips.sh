# SPDX-License-Identifier: GPL-2.0-only
# Two chips of one kind work at the same time, each keeps its own data, and one outlasts
# the removal of the other. Joined by mtdconcat, they take one write across the joint.
# variants: and-2die superand superand-nand nor
# long: superand
# needs: and superand nor board
# shellcheck shell=dash

# exercise NAME: write the file of that name to the MTD of that name
exercise() {
	use_mtd "$1"
	assert flash_erase -q "$MTD" "$AREA" 1
	assert dd if="$1" of="$MTD" bs=4096 seek=$((AREA / 4096)) status=none
}

assert_holds_own_data() {
	use_mtd "$1"
	assert dd if="$MTD" of=seen bs=4096 skip=$((AREA / 4096)) count=2 status=none
	assert_same seen "$1"
}

chip_load label=first
second_chip_load label=second
assert_eq "$(mtd_names)" 'first second' "the devices"
assert_no_log 'already|duplicate|[Ff]ailed|cannot'

random_file first 8192
random_file second 8192
echo typical | tee "$SIM/timing" >"$SECOND_SIM/timing"
exercise first &
exercise second
wait
echo none | tee "$SIM/timing" >"$SECOND_SIM/timing"
assert_holds_own_data first
assert_holds_own_data second

unbind
assert_holds_own_data second
bind
assert_holds_own_data first

use_mtd first
half=$MTD_SIZE
assert modprobe mtd_joiner names=first,second
use_mtd joined
assert_eq "$MTD_SIZE" $((2 * half)) "the size of both"
mtd-ioctls "$MTD" geometry >answers
[ "$(mtd_attr type)" != nand ] || assert_match "$(cat answers)" 'ECCGETLAYOUT good: ok.*, free bytes'

make_partition across $((half - 3 * BLOCK)) $((6 * BLOCK))
assert flash_erase -q "$MTD" 0 0
random_file image $((6 * BLOCK))
assert dd if=image of="$MTD" bs=$((6 * BLOCK)) status=none
assert_same "$MTD" image
use_mtd second
assert dd if="$MTD" of=seen bs="$BLOCK" count=3 status=none
tail -c $((3 * BLOCK)) image | assert_same seen -
