# SPDX-License-Identifier: GPL-2.0-only
# Flipped bits in an erased sector read as FFh with a count, and upset neither writes nor UBIFS.
# variants: hn29v25611a hn29w12814a
# guests: stock mips
# long: mips
# shellcheck shell=dash disable=SC2153

and_load
erase_blocks 0 1
filled 377 "$PAGE" >blank
random_file data "$PAGE"

page=0
for place in 10 $((PAGE + CHECK_AT)) $((PAGE + OOB - 2)) $((PAGE + FREE_AT)); do
	for count in 1 "$STRENGTH"; do
		flip $page "$place" "$count"
		assert_eq "$(get $page 1)" "$count $count 0" "ECC counts for flips at byte $place"
		assert_same data.out blank
		put $page data
		assert_holds $page data
		page=$((page + 1))
	done
done

flip $page 10 $((STRENGTH + 1))
assert_fails_with 'Bad message' get $page 1

small_partition "$UBI_BLOCKS"
make_files files
ubifs_create
cp files/* /mnt
ubifs_umount
# The last two pages of each block, where they are blank: data in one, check bytes in the other.
for die in $(each_die); do
	pool "$die" | sed "s/^/$die /"
done >pools
for block in $(seq 0 $((UBI_BLOCKS - 1))); do
	get $(((block + 1) * PAGES - 2)) 1 >/dev/null
	! cmp -s data.out blank || echo last $(((block + 5) * PAGES - 1))
done | awk -v dies="$DIES" -v bits="$STRENGTH" -v check=$((PAGE + CHECK_AT)) '
	function flip(page, byte,  die, home, i) {
		die = page % dies
		home = int(page / dies)
		printf "%d %d", die, (die, home) in spare ? spare[die, home] : home
		for (i = 0; i < bits; i++)
			printf " %d", 8 * byte + i
		print ""
	}
	$1 != "last" { spare[$1, $3] = $2 }
	$1 == "last" { flip($2 - 1, 100); flip($2, check) }' pools - >flips
sim_set flip "$(cat flips)"
before=$(mtd_attr corrected_bits)
log_clear
ubifs_mount
assert_same_tree files /mnt
assert_ge "$(mtd_attr corrected_bits)" $((before + STRENGTH)) 'corrected bits'
assert_no_log 'error|warning|recovery|corrupted PEBs: [1-9]'
