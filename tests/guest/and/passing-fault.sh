# SPDX-License-Identifier: GPL-2.0-only
# While the whole chip fails, as on a sagging supply, no sector is retired and the table
# stays. A short fault is ridden out; a long one gives an error that is not EIO.
# variants: hn29v25611a hn29w12814a hn29w6411a
# long: hn29w6411a
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

# for_a_while HOW COMMAND...
for_a_while() {
	sim_set stats 0
	sim_set fail_next "1 once repeat $1"
	(usleep 500000; sim_set fail_next 0) &
	shift
	assert "$@"
	wait
	assert_ge "$(counter failures)" 3 "failures in '$*'"
}

assert_unharmed() {
	assert_eq "$(chip_state) $(health grown_bad) $(health spares_left)" \
		"ready $DIES $((289 * DIES))" "the chip after $1"
	assert_holds 0 kept
}

and_load
write_kept_data
random_file data $((2 * PAGE))

for how in '' program; do
	erase_blocks 1 1
	for_a_while "$how" put "$PAGES" data
	assert_holds "$PAGES" data
	assert_unharmed 'a write'
done
for_a_while erase erase_blocks 1 1
for_a_while '' mark_bad 7
assert_unharmed 'an erase and a mark'
assert_log 'check its supply'

# Failures that leave readable cells, and failures between which something works.
set -- 1 '2 program'
[ "$PAGE" != 512 ] || set -- "$@" '1 program correctable' '4 program'
for fault; do
	erase_blocks 1 1
	sim_set fail_next "$fault once repeat"
	assert_fails_with 'Remote I/O' mark_bad 8
	assert_fails_with 'Remote I/O' put "$PAGES" data
	sim_set fail_next 0
	power_cycle
	assert_unharmed "'$fault'"
done

# With no spare to try, the chip's fault still does not become a bad block.
pool 0 | awk '$2 == 65535 { print 0, $1 }' >"$SIM/fail"
sim_set fail "$(locate $((2 * PAGES))) erase"
assert_fails_with 'Input/output' mtd_debug erase "$MTD" $((2 * BLOCK)) "$BLOCK"
assert_eq "$(cat "$DEVICE/die0/spares_left")" 0 spares
erase_blocks 1 1
for_a_while program put "$PAGES" data
assert_holds "$PAGES" data
