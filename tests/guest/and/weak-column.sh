# SPDX-License-Identifier: GPL-2.0-only
# If every program ends in "failed, ECC may cover it", the driver corrects and goes on, in the
# pool too. A raw page cannot be corrected: it fails, and costs no spare.
# variants: hn29v25611a
# shellcheck shell=dash disable=SC2153 source=/dev/null
. /src/tests/guest/and/table.inc

and_load
random_file page "$PAGE"
erase_blocks 0 2
bad=$(locate 2)
{
	pool 0 | awk '$2 >= 65534 { print 0, $1 }'
	for page in 1 3 "$PAGES"; do
		locate "$page"
	done
} >weak
awk '{ print $0, "program correctable" }' weak >"$SIM/fail"
sim_set fail "$bad program"

put 1 page
put 2 page
assert_eq "$(health grown_bad)" 1 'retired sectors'
assert_fails_with 'Remote I/O' put 3 page raw

# The table has wrong bits now, so each probe writes it again.
power_cycle
assert_log 'refreshing the table'
put "$PAGES" page
mark_bad 9
power_cycle
for page in 1 2 "$PAGES"; do
	assert_holds "$page" page
done
assert_eq "$(health grown_bad) $(mtd_attr bad_blocks)" '1 1' 'retired sectors and bad blocks'
