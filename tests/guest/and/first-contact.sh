# SPDX-License-Identifier: GPL-2.0-only
# A factory-fresh chip gets its table unasked, and shows its geometry and health.
# variants: hn29v25611a hn29w12814a hn29w6411a
# shellcheck shell=dash

# The ends of both areas, and a run that spans a block erase's eight sectors.
and_insert seed=9 bad_sectors=0,15743,15744,16383,$(seq -s, 100 109)
and_start

assert_eq "$(chip_state)" ready
assert_eq "$(grep -c ^mtd /proc/mtd)" 1 'MTD devices'
assert_log "$(echo "$PART" | tr '[:lower:]' '[:upper:]'), .* ECC $STRENGTH bits .* spares left"
assert_log 'scanning for bad sectors'
assert_eq "$(counter erase) $(counter block_erase)" '0 0' 'erases, which lose markers,'

case $PART in
hn29v25611a) expected='nand 32243712 131072 2048 2048 64 32 8 6' ;;
hn29w12814a) expected='nand 16121856 16384 512 512 16 2 3 3' ;;
hn29w6411a) expected='nand 8060928 16384 512 512 16 2 3 3' ;;
esac
assert_eq "$(cd "$MTD_SYS" && cat type size erasesize writesize subpagesize oobsize oobavail \
	ecc_strength bitflip_threshold | xargs)" "$expected" geometry
assert_eq "$(mtd_attr bad_blocks)" 0

for die in $(each_die); do
	assert_eq "$(cd "$DEVICE/die$die" && cat factory_bad grown_bad spares_left | xargs)" \
		'327 0 290' "die $die's health"
	pool "$die" | awk -v die="$die" '$2 < 16384 { print die, $2 } $2 == 65533 { print die, $1 }' |
		sort -n -k2
done >found
sim_get factory_bad >made
assert_same found made

# Unused pages read as erased, whatever a factory-bad home holds.
filled 377 $((4 * BLOCK)) >blank
assert_holds 0 blank

cp "$DEVICE/table" table
sim_set ops 0
log_clear
rebind
assert_same "$DEVICE/table" table
assert_eq "$(sim_get ops)" 0 'writes by the second probe'
assert_no_log scanning
exercise
