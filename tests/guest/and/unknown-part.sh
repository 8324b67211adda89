# SPDX-License-Identifier: GPL-2.0-only
# A part that the board describes gives a raw device and takes no write. The simulator's
# siblings count every command that is not a read as a breach.
# variants: hn29w12811
# shellcheck shell=dash

# assert_reads SECTORS-IN-ALL SECTOR: its own data, from there
assert_reads() {
	assert_eq "$MTD_SIZE" $(($1 * PAGE)) size
	random_file sector "$SECTOR"
	put_sectors 0 "$2" <sector
	nanddump -q --oob --noecc -s $(($2 * PAGE)) -l "$PAGE" -f dump "$MTD"
	assert_same dump sector
}

PAGE=512 SECTOR=528
and_insert part=hn29w12814a claim=and-flash claim_size=512
and_start
assert_reads 32768 32767
assert_eq "$(sim_get ops)" 0 'programs and erases'
rmmod andsim

PAGE=2048 SECTOR=2112
and_insert part=hn29v51211 timing=typical
sim_find
assert_log 'unknown part with ID 07 9d, taken as 1 x 32768 sectors of 2048 \+ 64 bytes'
assert_eq "$(chip_state) $(grep -c ^mtd /proc/mtd) $(mtd_attr flags)" 'unknown-part 1 0x0'
assert_match "$(mtd_attr name)" '-raw$'
assert_reads 32768 32767
assert_fails flash_erase "$MTD" 0 1
assert_fails_with Read-only ask format erase
assert_fails_with Read-only ask restore_stale outdated
assert_fails ask retest 1
assert_fails_with 'No data' cat "$DEVICE/table"
rmmod andsim

and_insert part=hn29v102414 sectors=96 bus=gpio timing=typical
sim_find
assert_reads 192 96
rmmod andsim

# Long wires need a slower SC.
and_insert sectors=64 bus=gpio timing=typical sc_period_ns=20000
sim_find
sim_set sc_access_ns 10000
assert_reads 64 63
assert_eq "$(sim_get breaches)" 0 breaches
rmmod andsim

probe_fails 'hit,sectors-per-die must be given' sectors=64 claim_sectors=0
probe_fails 'hit,sectors-per-die must be given' sectors=64 claim_sectors=100
probe_fails 'hit,sectors-per-die must be given' sectors=64 claim_sectors=131072
probe_fails 'hit,sector-size must be 512 or 2048' sectors=64 claim_size=1024
probe_fails 'ce-gpios must have an entry for each die' sectors=64 unwired=ce
probe_fails 'hit,sc-period-ns must be at most' sectors=64 bus=gpio sc_period_ns=30001
probe_fails 'hit,sc-period-ns needs data-gpios' sectors=64 sc_period_ns=100

and_insert sectors=64 bus=gpio timing=typical
sim_find
sim_set sc_access_ns 10000
expect_breach tSAC
assert_reads 64 63
