# SPDX-License-Identifier: GPL-2.0-only
# With "spread", erases take different times around the typical one, and the same for one seed.
# variants: andsim superandsim nor29sim
# needs: and superand nor bench
# files: tests/bench/lib.sh
# shellcheck shell=dash source=tests/bench/lib.sh
. /src/tests/bench/lib.sh

# Each of these erases is one operation, but AND's block is eleven.
case $VARIANT in
andsim) parameters='part=hn29w6411a factory_bad=0' typical=8800000 ;;
superandsim) parameters=erase_size=2048 typical=2200000 ;;
nor29sim) parameters='' typical=500000000 ;;
esac
# shellcheck disable=SC2086
sim_load "$VARIANT" timing=none $parameters
modprobe mtdbench
at=$((4 * ERASE_SIZE))

# timed_erase SEED: set $took and $drawn
timed_erase() {
	sim_set timing none
	job write "$MTD_NUM" "$at" "$ERASE_SIZE" "$ERASE_SIZE"
	sim_set timing typical
	sim_set seed "$1"
	sim_set spread_ns 0
	job erase "$MTD_NUM" "$at" "$ERASE_SIZE" "$ERASE_SIZE"
	took=$(result ns)
	read -r drawn <"$SIM/spread_ns"
}

job erase "$MTD_NUM" "$at" "$ERASE_SIZE" "$ERASE_SIZE"
timed_erase 1
assert_eq "$(sim_get spread) $drawn" '0 0' 'the spread by default'
steady=$took

assert_fails sh -c "echo 100 >$SIM/spread"
sim_set spread 25
longer=0 shorter=0
for seed in 1 2 3 4 5 6 7 8; do
	timed_erase "$seed"
	assert_le "${drawn#-}" $((typical / 4)) 'the deviation'
	error=$((took - steady - drawn))
	assert_le "${error#-}" $((typical / 25)) 'the time that spread_ns does not explain'
	longer=$((longer + (drawn > typical / 25)))
	shorter=$((shorter + (drawn < -typical / 25)))
done
assert_ge "$longer" 1 'the number of long erases'
assert_ge "$shorter" 1 'the number of short erases'

before=$drawn
timed_erase 8
assert_eq "$drawn" "$before" 'the deviation from the same seed'
