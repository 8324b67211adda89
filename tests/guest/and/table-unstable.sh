# SPDX-License-Identifier: GPL-2.0-only
# A cut leaves a sector of the newest table that can be read at one probe and not at
# another. Whichever map the next probe takes, the later ones take too.
# variants: hn29v25611a hn29w6411a
# long: hn29v25611a
# shellcheck shell=dash disable=SC2153 source=/dev/null
. /src/tests/guest/and/table.inc

# tear_table PROGRAM SEED: a few weak bits, and as many flips as the code can take
tear_table() {
	local sector

	and_load
	write_kept_data
	sim_set seed "$2"
	sim_set cut_on program
	sim_set cut_mode unstable
	sim_set tear late
	sim_set cut_after "$1"
	assert_fails mark_bad 3
	unbind
	sim_set power 1
	sector=$(sim_get history | awk '/^begin program/ { last = $4 } END { print last }')
	sim_set flip "0 $sector $(seq 800 $((799 + STRENGTH)) | xargs)"
	sim_set snapshot 1
}

# Starts from the same cells each time, and adds what the first probe chose to $seen.
probe_repeatedly() {
	local first luck

	for luck in 1 2 3 4 5 6; do
		sim_set rollback 1
		sim_set seed "$luck"
		bind
		first=$(table_hex 1300 1)
		for _ in 1 2; do
			rebind
			assert_eq "$(table_hex 1300 1)" "$first" "SEED=$SEED: the bad blocks of a later probe"
		done
		assert_holds 0 kept
		unbind
		seen="$seen $first"
	done
}

# The last sector of copy 0 completes a table, which is not enough to take it.
seen=
tear_table "$PIECES" "$SEED"
probe_repeatedly
assert_eq "$seen" ' 00 00 00 00 00 00' 'the bad blocks of each first probe'

# The first of copy 1 confirms it. Find a tear that leaves the outcome to luck.
for seed in $(seq "$SEED" $((SEED + 9))); do
	and_stop
	seen=
	tear_table $((PIECES + 1)) "$seed"
	probe_repeatedly
	case $seen in
	*00*08* | *08*00*) exit 0 ;;
	esac
done
fail 'no tear was on the edge'
