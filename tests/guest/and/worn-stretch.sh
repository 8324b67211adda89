# SPDX-License-Identifier: GPL-2.0-only
# Wherever a stretch of the pool is worn out, a bad sector is replaced at the first request.
# variants: hn29v25611a hn29w12814a
# long: hn29w12814a
# shellcheck shell=dash

and_load
random_file pages $((2 * PAGE))
erase_blocks 0 1
sim_set snapshot 1

for first in 0 100 400; do
	unbind
	sim_set rollback 1
	bind
	pool 0 | awk -v first=$((HOMES + first)) \
		'$1 >= first && $1 < first + 240 && $2 >= 65534 { print 0, $1 }' >"$SIM/fail"
	# The second of these two failures is not isolated, so it needs a test sector.
	sim_set fail "$(locate 4) program"
	sim_set fail "$(locate 5) program"
	sim_set stats 0
	put 4 pages
	# Test sectors side by side would fail in their hundreds.
	[ "$first" != 0 ] || assert_le "$(counter failures)" 80 failures
	power_cycle
	assert_holds 4 pages
done
