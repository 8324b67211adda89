# SPDX-License-Identifier: GPL-2.0-only
# A table that lies under valid checksums, on flash or in a saved file, is refused
# with its reason and without a write. SET="SEED=N CASE=NAME" replays one.
# variants: hn29w12814a hn29v25611a
# arm-variants: hn29w6411a hn29v25611a
# guests: stock arm
# long: hn29v25611a
# timeout: 600
# shellcheck shell=dash disable=SC2153 source=/dev/null
. /src/tests/guest/and/table.inc

# The verdicts, by the shell's own commands, as there are many cases.
check_outcome() {
	local state ops

	read -r state <"$DEVICE/state"
	read -r ops <"$SIM/ops"
	assert_eq "$state" "$1" "$what: state"
	assert_eq "$ops" 0 "$what: programs and erases"
	dmesg -c | grep -q -- "$2" || fail "$what: the kernel did not log '$2'"
}

probe_with() {
	sim_set rollback 1
	dd if="corpus/$1.flash" of="$SIM/array" bs="$SECTOR" seek="$first" conv=notrunc 2>/dev/null
	bind
}

and_load
write_kept_data
cat "$DEVICE/table" >saved
host_put saved
format_script hostile "$PART" saved "$SEED" "${RANDOM_CASES:-16}" corpus
host_run tar -c corpus | tar -x
live=$(live_sectors "$LAST_DIE")
unbind
sim_set snapshot 1
sim_set ops 0

what='a newer table beside a valid one'
read -r _ first _ <corpus/cases
probe_with newer
check_outcome newer-format 'newer format.*not writing to it'
assert_fails_with 'not permitted' send restore saved
check_outcome newer-format 'cannot restore.*newer format'
unbind

sim_set rollback 1
for sector in $live; do
	filled 377 "$SECTOR" | put_sectors "$LAST_DIE" "$sector"
done
sim_set snapshot 1

# The ARM guest is slow, so its quick pass takes the cases that could overrun a buffer.
wanted=^${CASE-}
[ "$GUEST:$PART:${CASE-}" != arm:hn29w6411a: ] || wanted='^(piece-|copy-255|home-7fff|block-1023)'
grep -E -- "$wanted" corpus/cases >chosen

count=0
while read -r name _ state reason; do
	what="SEED=$SEED CASE=$name"
	probe_with "$name"
	if [ "$state" = ready ]; then
		assert_same "$DEVICE/table" "corpus/$name.file"
		check_outcome ready "$reason"
	else
		check_outcome "$state" "$reason.*not writing to it"
		if [ -e "corpus/$name.file" ]; then
			assert_fails_with 'Invalid argument' send restore_stale "corpus/$name.file"
			check_outcome "$state" "cannot restore.*$reason"
		fi
	fi
	unbind
	count=$((count + 1))
done <chosen
assert_ge "$count" 1 cases
note "$count tables"

what='a file of the wrong size'
probe_with sequence-ffffffff
for size in 1 1431 $((1432 * DIES + 1)) 4096; do
	cat saved saved saved | head -c "$size" >wrong
	assert_fails_with 'Invalid argument' send restore wrong
	check_outcome bad-table "cannot restore: got $size bytes"
done

# The true table puts right what the false one did.
send restore saved
rebind
assert_holds 0 kept
unbind

# The sequence number does not wrap: the last update is refused, and the data stays.
probe_with last-but-one
sim_set fail "$(locate $((PAGES + LAST_DIE))) erase"
erase_blocks 1 1
sim_set fail "$(locate $((2 * PAGES + LAST_DIE))) erase"
assert_fails mtd_debug erase "$MTD" $((2 * BLOCK)) "$BLOCK"
assert mtd_debug erase "$MTD" $((3 * BLOCK)) "$BLOCK"
rebind
assert_eq "$(table_hex $((1432 * LAST_DIE + 16)) 4)" ffffff7f 'sequence number'
assert_holds 0 kept
