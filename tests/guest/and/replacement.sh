# SPDX-License-Identifier: GPL-2.0-only
# A sector that fails is replaced by the datasheet's flow, and the caller sees success.
# variants: hn29v25611a hn29w12814a
# guests: stock mips
# long: mips
# shellcheck shell=dash

and_load timing=typical
random_file data $((8 * PAGE))
random_oob free "$FREE"
retired=0

# write_with FAILURE SECTORS-RETIRED: page 3 fails in this way
write_with() {
	sim_set fail "$(locate 3) $1"
	sim_set stats 0
	erase_blocks 0 1
	put 0 data
	assert_ge "$(counter failures)" 1 "failures for '$1'"
	assert_holds 0 data
	retired=$((retired + $2))
	assert_eq "$(health grown_bad) $(health spares_left)" "$retired $((290 * DIES - retired))" \
		"health after '$1'"
	sim_set fail clear
}

home=$(locate 3)
write_with program 1
assert_log "sector ${home#* } failed to program, replaced by spare"
[ "$PART" != hn29v25611a ] || assert_eq "$(counter recovery_write)" 1 'data recovery writes'
write_with erase 1
assert_log 'failed to erase, replaced by spare'
write_with 'program uncorrectable' 1
write_with 'erase uncorrectable' 1
# Only the HN29V25611A can say that ECC may cover a failure.
write_with 'program correctable' $((PAGE == 512))
write_with 'erase correctable' $((PAGE == 512))

# Data that was in the sector before an addition failed goes along to the spare.
sim_set fail "$(locate 4) program"
put 4 /dev/null auto free
get 4 0 auto "$FREE" >/dev/null
assert_same oob.out free
assert_holds 0 data
retired=$((retired + 1))

# Spares that fail in their turn.
die=$((5 % DIES))
erase_blocks 0 1
sim_set fail "$(locate 5) program"
pool $die | awk -v die=$die '$2 == 65535 { print die, $1 }' >spares
{ head -n 3 spares; tail -n 3 spares; } >"$SIM/fail"
put 0 data
assert_holds 0 data
assert_ge "$(health grown_bad)" $((retired + 2)) 'retired sectors'

# All of it lasts, and no retired sector is touched again.
cp "$DEVICE/table" table
power_cycle
assert_same "$DEVICE/table" table
assert_holds 0 data
sim_set stats 0
erase_blocks 0 1
put 0 data
assert_holds 0 data
assert_eq "$(counter failures) $(counter failed_reused)" '0 0'
