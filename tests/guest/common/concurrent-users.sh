# SPDX-License-Identifier: GPL-2.0-only
# Two readers, two writers and an eraser at once, each in its own partition.
# variants: and and-2die superand nor nor-2bank
# arm-variants: and-2die superand-x16 nor-2bank
# smp-variants: and-2die superand-x16 nor-2bank
# guests: stock arm smp
# long: arm
# shellcheck shell=dash

move_to_cpu 0
chip_load
# One reader and one writer are a megabyte on, in the other bank of a NOR chip with two.
far=$((AREA / BLOCK))
for first in 0 "$far" 1 $((far + 1)) 2; do
	add_partition "user$first" "$first" 1
	set -- "$@" "$MTD"
done
sim_set timing typical
mtd-race 2 "$@" >race.log || fail "the race failed"
! has_two_cpus || assert grep -q '^overlaps [1-9]' race.log
assert_nothing_retired
