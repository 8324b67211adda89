# SPDX-License-Identifier: GPL-2.0-only
# Wherever a stretch of the pool is worn out, a bad sector is replaced at the first request.
# variants: hn29v25611a hn29w12814a
# long: hn29w12814a
# shellcheck shell=dash

and_load
random_file pages $((2 * PAGE))
erase_blocks 0 1
sim_set snapshot 1

# write_with_worn AWK-CONDITION: on a slot's sector, $1, and its entry, $2
write_with_worn() {
	unbind
	sim_set rollback 1
	bind
	pool 0 | awk "\$2 >= 65534 && ($1) { print 0, \$1 }" >"$SIM/fail"
	# The second of these two failures is not isolated, so it needs a test sector.
	sim_set fail "$(locate 4) program"
	sim_set fail "$(locate 5) program"
	put 4 pages
	power_cycle
	assert_holds 4 pages
}

for first in $HOMES $((HOMES + 100)) $((HOMES + 400)); do
	write_with_worn "\$1 >= $first && \$1 < $first + 240"
done
# With every table sector worn too, the search has to find a spare beyond the stretch.
write_with_worn "\$2 == 65534 || \$1 < $HOMES + 200"
