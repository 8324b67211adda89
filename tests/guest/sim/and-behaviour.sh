# SPDX-License-Identifier: GPL-2.0-only
# andsim leaves the factory, keeps time, stores data and fails as its datasheets say.
# variants: hn29v25611a hn29w12814a
# needs: and
# shellcheck shell=dash source=tests/guest/sim/and.inc
. /src/tests/guest/sim/and.inc

case $VARIANT in
hn29v25611a) id=9a dies=1 erase_us=1000 erase_max_us=100000 program_us=1000 covered=d0 ;;
*) id=92 dies=2 erase_us=800 erase_max_us=20000 program_us=300 covered=90 ;;
esac

# lasts SCRIPT MICROSECONDS: the busy period, on the pin and in the status
lasts() {
	local falls='wait 149; get rdy0; wait 1; get rdy0'
	local rises="wait $(($2 * 1000 - 151)); get rdy; r command; get rdy0; r command"

	bus "$CE; $1; $falls; $rises; $END"
	assert_eq "$REPLY" '1 0 0 00 1 80' "readiness around the end of '$1'"
}

marker_of() {
	hexdump -v -s $(($1 * SIZE + MARKER)) -n 6 -e '/1 "%02x"' "$SIM/array"
}

sim_insert andsim part="$VARIANT" seed=5 bad_sectors=40
sim_get factory_bad >first
assert_eq "$(wc -l <first)" $((327 * dies)) 'factory-bad sectors'
assert grep -qx '0 40' first
head -n 12 first | while read -r _ bad; do
	marker=$(marker_of "$bad")
	assert_eq ${#marker} 12
	assert_ne "$marker" 1c71c71c71c7 "the marker of bad sector $bad"
done
rmmod andsim
sim_insert andsim part="$VARIANT" seed=5 bad_sectors=40
assert_eq "$(sim_get factory_bad)" "$(cat first)" 'the same seed again'
rmmod andsim

sim_insert andsim part="$VARIANT" factory_bad=0
assert_eq "$(marker_of 1)" 1c71c71c71c7
assert_eq "$(sector 1 | bytes_other_than 377)" 6 'bytes in use in a fresh sector'
gives "$CE; w command 90; r command; r address; $END" "07 $id"

lasts "$(erase 1)" "$erase_us"
assert_eq "$(sector 1 | bytes_other_than 377)" 0 'bytes left by an erase'
lasts "$(program 1f 1 5a "$SIZE")" "$program_us"
gives "$CE; $(at f0 1); r data 2; $END" '5a 5a'
sim_set timing max
lasts "$(erase 2)" "$erase_max_us"
lasts "$(program 1f 2 00 "$SIZE")" 20000
sim_set timing typical

sim_set flip '0 1 0 9'
gives "$CE; $(at 00 1); r data 3; $END" '5b 58 5a'
sim_set stuck_bits '0 1 7 0'
gives "$CE; $(erase 1); $FINISH; $(at 00 1); r data 2; $END" '80 7f ff'

sim_set fail '0 3 erase'
gives "$CE; $(erase 3); $FINISH; $END; $CE; r command; w command 50; $END" 'a0 80'
assert_ge "$(sector 3 | bytes_other_than 377)" 90 'bytes left by a failed erase'
gives "$CE; $(erase 3); $END; wait 3000000; $CE; r command; w command 50; $END" a0
gives "$CE; $(erase 3); wait 3000000; $END; $CE; r command; w command 50; $END" 80
assert_eq "$(counter failures_lost)" 1
sim_set fail_next '2 program correctable'
gives "$CE; $(erase 4); $FINISH; $(program 10 4 ff "$SIZE"); $FINISH; $END" '80 80'
gives "$CE; $(program 10 4 00 "$SIZE"); $FINISH; w command 50; $END" "$covered"
assert_le "$(sector 4 | bytes_other_than 000)" 2 'bytes spoiled by a slight failure'
assert_eq "$(sim_get fail | xargs)" '0 3 0 4' 'failing sectors'

if [ "$dies" = 1 ]; then
	lasts "$(program 10 5 0f 2)" 1500
	lasts "$(program 11 5 f0 1)" 2000
	gives "$CE; $(at 00 5); r data 2; w address 20; w address 8; r data; $END" 'f0 0f 1c'
	gives "$CE; w command 0; w address 5; w address 0; wait 44999; get rdy0; wait 1; get rdy0" '0 1'
	sim_set fail '0 5'
	gives "$END; $CE; $(at 10 5); w data ff 2; w data 33; w command 40; $FINISH" 90
	gives 'w command 01; wait 50000; r data 3' 'f0 0f 33'
	gives "$(at 12 6); w command 40; $FINISH; $(at 00 6); r data 3; $END" '80 f0 0f 33'
	assert_eq "$(counter programmed_twice)" 2
else
	verify='w command a0; w address 11; w address 0; w command a0; wait 20000; r command'
	gives "$CE; $verify; $END" 88
	lasts "$(erase 13 7f)" 800
	gives "$CE; $verify; $END" 80
	assert_eq "$(marker_of 15) $(marker_of 23) $(marker_of 24)" \
		'1c71c71c71c7 ffffffffffff 1c71c71c71c7' 'markers around an erased block'
	sim_set history 0
	both="$CE; $(erase 7); $END; wait 1000; pin ce1 0; $(erase 8); wait 799000"
	gives "$both; get rdy0; get rdy1; get rdy; wait 1000; get rdy; pin ce1 1" '1 0 0 1'
	assert_eq "$(counter both_busy)" 1
	assert_eq "$(sim_get history | xargs)" \
		'begin erase 0 7 begin erase 1 8 end erase 0 7 end erase 1 8'
fi
assert_eq "$(sim_get breaches)" 0
