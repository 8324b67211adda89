# SPDX-License-Identifier: GPL-2.0-only
# Flipped, torn and failing table sectors are repaired or moved. With every copy
# gone the chip is refused, not formatted, and a saved table brings it back.
# variants: hn29v25611a hn29w12814a
# long: hn29v25611a
# shellcheck shell=dash disable=SC2153 source=/dev/null
. /src/tests/guest/and/table.inc

die=$LAST_DIE

# flip_bits SECTOR COUNT: the magic gets them, as the probe looks at that first
flip_bits() {
	sim_set flip "$die $1 $(seq 0 5 $((5 * $2 - 1)) | xargs)"
}

flip_one() { flip_bits "$1" 1; }
flip_most() { flip_bits "$1" "$STRENGTH"; }
flip_too_many() { sim_set flip "$die $1 $(seq 800 7 $((800 + 7 * STRENGTH)) | xargs)"; }
zero() { filled 0 "$SECTOR" | put_sectors "$die" "$1"; }
erase() { filled 377 "$SECTOR" | put_sectors "$die" "$1"; }

tear() {
	get_sectors "$die" "$1" | head -c 100 >torn
	filled 377 $((SECTOR - 100)) | cat torn - | put_sectors "$die" "$1"
}

wear_out() {
	flip_one "$1"
	sim_set fail "$die $1"
}

# probe_after DAMAGE 'SECTOR...': from the snapshot
probe_after() {
	local sector

	unbind
	sim_set rollback 1
	for sector in $2; do
		"$1" "$sector"
	done
	sim_set ops 0
	log_clear
	bind
}

# assert_sound GROWN-BAD: the map and the data are there, and the table needs nothing more
assert_sound() {
	sim_set ops 0
	rebind
	assert_eq "$(sim_get ops)" 0 'programs and erases of the next probe'
	assert_eq "$(sector_map)" "$map" map
	assert_eq "$(health grown_bad)" "$1" 'grown-bad sectors'
	assert_holds 0 kept
}

assert_repaired() {
	probe_after "$@"
	assert_log 'refreshing the table'
	assert_sound "$DIES"
}

and_load
write_kept_data
cat "$DEVICE/table" >saved
map=$(sector_map)
live=$(live_sectors "$die")
vacant=$(kept_sectors "$die" | grep -vxF "$live")
copy0=$(echo "$live" | head -n "$PIECES")
copy1=$(echo "$live" | tail -n "$PIECES")
sim_set snapshot 1

assert_repaired flip_one "${live##*[!0-9]}"
assert_repaired flip_most "$live"
assert_repaired flip_too_many "$copy0"
assert_repaired tear "$copy1"
assert_repaired zero "$copy0"
assert_repaired erase "$copy1"
# No copy is whole, and together they have every piece.
[ "$PIECES" = 1 ] || assert_repaired tear "$(echo "$live" | sed -n '1p;5p;6p')"

# Every sector kept for the table fails, and spares take over. One that looks new may have been
# torn by a cut in an earlier attempt, so the table is not added to what it holds.
probe_after wear_out "$live $vacant"
for sector in $(live_sectors "$die"); do
	assert_match "$(cat "$SIM/history")" "begin (program2|program4) $die $sector\$"
done
assert_log 'table sector .* failed, moving the table'
assert_sound $((DIES + 23))

for damage in flip_too_many tear erase; do
	probe_after "$damage" "$live"
	assert_refused no-table
done
probe_after zero "${copy0##*[!0-9]} ${copy1##*[!0-9]}"
assert_refused no-table
send restore saved
assert_sound "$DIES"
