# SPDX-License-Identifier: GPL-2.0-only
# However many requests fail in a sag, few spares are written. Spares that a re-test has freed
# serve as test sectors too.
# variants: hn29w6411a
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

new_slots() {
	get_sectors 0 "$HOMES" 640 | hexdump -v -e "$SECTOR/1 \"%02x\" \"\\n\"" |
		grep -c '^f*1c71c71c71c7f*$'
}

and_load
before=$(new_slots)
sim_set fail_next '1 once repeat'
for _ in 1 2 3; do
	assert_fails_with 'Remote I/O' mark_bad 3
done
sim_set fail_next 0
assert_ge "$(new_slots)" $((before - 23 - 41)) 'slots that are as the factory left them'

# Every spare is retired and taken back. Then the free table sectors wear out.
random_file page "$PAGE"
erase_blocks 0 1
pool 0 | awk '$2 == 65535 { print 0, $1 }' >"$SIM/fail"
sim_set fail "$(locate 1) program"
assert_fails_with 'Input/output' put 1 page
sim_set fail clear
ask retest 1
kept_sectors 0 | grep -vxF "$(live_sectors 0)" | awk '{ print 0, $1 }' >"$SIM/fail"
mark_bad 3
assert_eq "$(mtd_attr bad_blocks)" 1 'bad blocks'
