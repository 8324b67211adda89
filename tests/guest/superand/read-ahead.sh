# SPDX-License-Identifier: GPL-2.0-only
# Small reads in a row share the chip's fetches, and nothing kept is stale or hides damage.
# variants: x8 x16-nand
# shellcheck shell=dash

load_chip timing=none "erase_size=$SECTOR"
stay_awake
preload data $((32 * SECTOR))

for size in 512 701 4144; do
	sim_set stats 0
	dd if="$MTD" bs="$size" count=$((32 * SECTOR / size)) status=none >got
	assert_holds data 0 got
	assert_le "$(chip_count fetch)" 48 "fetches for reads of $size bytes"
done

# After these the driver has sector 2 at hand.
RUN="read 0 $SECTOR read $SECTOR $SECTOR"
NEXT="read $((2 * SECTOR)) $SECTOR"

# after STEPS...: leave in "got" what the run's next read gives
after() {
	# shellcheck disable=SC2086
	mtd-steps "$MTD" $RUN "$@" $NEXT >all || fail "cannot run $*"
	tail -c "$SECTOR" all >got
}

after set "$SIM/stats" 0
assert_eq "$(chip_count fetch)" 0 'fetches for data that is at hand'

blank_file blank "$SECTOR"
after erase $((2 * SECTOR)) "$SECTOR"
assert_same got blank

random_file new "$SECTOR"
after write $((2 * SECTOR)) new
assert_same got new

echo devices >/sys/power/pm_test
echo 0 >/sys/module/suspend/parameters/pm_test_delay
after set /sys/power/state freeze set "$SIM/stats" 0
assert_ge "$(chip_count fetch)" 1 'fetches after a resume'

# A second read of the same place sees new damage at once.
# shellcheck disable=SC2086
after $NEXT set "$SIM/spoil" 2
assert_eq "$(mtd_attr ecc_failures)" 1 'ECC failures after a read-back'

# A spoiled sector counts when it is asked for, and not when it is only read ahead.
# shellcheck disable=SC2086
mtd-steps "$MTD" $RUN >/dev/null
assert_eq "$(mtd_attr ecc_failures)" 1 'ECC failures after a run that ends before it'
after
assert_eq "$(mtd_attr ecc_failures)" 2 'ECC failures after a run into it'
