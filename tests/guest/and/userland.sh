# SPDX-License-Identifier: GPL-2.0-only
# fw_setenv, flashcp, cat and dd do what they do on any NAND device.
# variants: hn29v25611a hn29w12814a
# long: hn29v25611a
# shellcheck shell=dash

need_programs fw_setenv fw_printenv
and_load
whole=$MTD_NUM
make_partition other $((4 * BLOCK)) "$BLOCK"
other=$MTD
use_mtd_number "$whole"
make_partition env 0 $((4 * BLOCK))
echo 'first=1' >defaults

for copies in 1 2; do
	erase_blocks 0 4
	for copy in $(seq 0 $((copies - 1))); do
		printf '%s 0x%x 0x2000 0x%x\n' "$MTD" $((copy * BLOCK)) "$BLOCK"
	done >config
	for value in one two three four; do
		assert fw_setenv -c config -f defaults name $value
		assert_eq "$(fw_printenv -c config -n name)" $value "the value, with $copies copies,"
	done
done

MTD=$other
random_file whole $((3 * PAGE))
random_file odd $((3 * PAGE + 100))

# copies COMMAND...: puts the file "whole" on flash
copies() {
	erase_blocks 0 1
	assert "$@"
	assert_holds 0 whole
}

copies flashcp whole "$MTD"
copies dd if=whole of="$MTD" bs="$PAGE"
copies sh -c "cat whole >$MTD"

# Like the kernel's NAND drivers, it takes no part of a page.
erase_blocks 0 1
sim_set ops 0
assert_fails_with 'Invalid argument' dd if=odd of="$MTD" bs=100
assert_eq "$(sim_get ops)" 0 programs
assert nandwrite -q -p "$MTD" odd
assert_holds 0 odd
