# SPDX-License-Identifier: GPL-2.0-only
# A write that starts or ends inside a page changes nothing; a read may start anywhere.
# variants: hn29v25611a hn29w12814a
# shellcheck shell=dash

and_load
random_file data $((4 * PAGE))
erase_blocks 0 1
put 0 data

sim_set ops 0
for write in "$((4 * PAGE + 1)) $PAGE" "$((4 * PAGE + PAGE / 2)) $((PAGE / 2))" \
	"$((4 * PAGE)) 100" "$((4 * PAGE)) $((PAGE + 1))"; do
	assert_fails_with 'Invalid argument' dd if=data of="$MTD" oflag=seek_bytes \
		seek="${write% *}" bs="${write#* }" count=1 conv=notrunc
done
assert_eq "$(sim_get ops)" 0 'programs and erases'

for read in '1 1' "$((PAGE - 1)) 2" "7 $((3 * PAGE + 1))" "$((PAGE + 3)) $((PAGE - 3))"; do
	for source in "$MTD" data; do
		dd if="$source" of="got-${source##*/}" iflag=skip_bytes skip="${read% *}" \
			bs="${read#* }" count=1 2>/dev/null
	done
	assert_same "got-${MTD##*/}" got-data
done
