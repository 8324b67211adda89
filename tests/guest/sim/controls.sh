# SPDX-License-Identifier: GPL-2.0-only
# The controls that all simulators share do what they say, shown on andsim.
# variants: hn29w6411a
# needs: and
# shellcheck shell=dash source=tests/guest/sim/and.inc
. /src/tests/guest/sim/and.inc

assert_fails modprobe andsim part=hn29x
assert_log 'part must be'
assert_fails modprobe andsim timing=slow
assert_log 'timing must be'
sim_insert andsim part="$VARIANT" factory_bad=0
assert_fails sh -c "echo sideways >$SIM/cut_mode"
assert_fails sh -c "echo 'w nowhere 0' >$SIM/bus"

bus "$CE; $(erase 1); $FINISH; $END"
sim_set snapshot 1

# cut_with MODE TEAR: lose power while sector 1 is programmed with 0Fh
cut_with() {
	sim_set rollback 1
	sim_set seed 7
	sim_set cut_mode "$1"
	sim_set tear "$2"
	sim_set cut_after 2
	gives "$CE; $(erase 2); $FINISH; $(program 1f 1 0f "$SIZE"); r command; $END" '80 ff'
	assert_eq "$(sim_get power) $(sim_get state)" '0 off'
	sim_set power 1
}

read_sector() {
	bus "$CE; $(at 00 1); r data $SIZE; $END"
	echo "$REPLY"
}

cut_with clean half
assert_eq "$(sector 1 | bytes_other_than 377)" 0 'bytes changed by a clean cut'
cut_with 'done' half
assert_eq "$(sector 1 | bytes_other_than 017)" 0 'bytes wrong after a finished program'
cut_with torn early
assert_le "$(sector 1 | bytes_other_than 377)" 20 'bytes changed by an early tear'
cut_with torn late
assert_le "$(sector 1 | bytes_other_than 017)" 20 'bytes unfinished by a late tear'
cut_with torn half
torn=$(read_sector)
assert_ge "$(sector 1 | bytes_other_than 017)" 400 'unfinished bytes'
assert_ge "$(sector 1 | bytes_other_than 377)" 400 'changed bytes'
assert_match "$torn" '^(.f ?)*$'
assert_eq "$(read_sector)" "$torn" 'a second read'
cut_with torn half
assert_eq "$(read_sector)" "$torn" 'the tear from the same seed'

cut_with unstable half
assert_ne "$(read_sector)" "$(read_sector)" 'a second read'
sim_set snapshot 1
bus "$CE; $(erase 1); $FINISH; $END"
assert_match "$(read_sector)" '^(ff ?)*$'
sim_set rollback 1
assert_ne "$(read_sector)" "$(read_sector)" 'a second read after the rollback'

sim_set ops 0
sim_set cut_on program
sim_set cut_after 1
gives "$CE; $(erase 1); $FINISH; $END" 80
assert_eq "$(sim_get cut_after) $(sim_get ops)" '1 1'
sim_set cut_after 0

for level in 00 ff; do
	sim_set dead_bus $level
	gives "$CE; $(erase 3); r command; $END" $level
done
sim_set dead_bus off
assert_eq "$(sim_get ops)" 1 'operations through a dead bus'

sim_set stuck 1
gives "$CE; $(erase 3); wait 900000000; r command" 00
assert_eq "$(sim_get state)" busy
sim_set stuck 0
gives 'r command' 80
sim_set stuck 1
gives "$(erase 3); $END; wait 1000; pin res 0; pin res 1; wait $T_RP; $CE; r command" 80
assert_eq "$(sim_get stuck)" 0

# Neither this write nor the reads are accesses to the chip.
sim_set hold 1
assert_eq "$(sim_get state) $(sim_get hold)" 'idle no'
sim_set hold 0

sim_set trace 1
bus "w command 90; r address"
assert_eq "$(sim_get state)" mid-command
bus "$END"
sim_set trace 0
assert_eq "$(cut -d' ' -f2- "$SIM/trace" | xargs)" 'w command 90 r address 92 pin ce0 1'

random_file image "$SIZE"
dd if=image of="$SIM/array" bs="$SIZE" seek=1 conv=notrunc 2>/dev/null
assert_eq "$(read_sector)" "$(hexdump -v -e '/1 "%02x "' image | xargs)" 'a loaded sector'
assert_eq "$(sim_get breaches)" 0
