# SPDX-License-Identifier: GPL-2.0-only
# dd, cat and flashcp take a file of any length; fw_setenv and flashrom work or refuse in time.
# variants: nor nand rewrite
# shellcheck shell=dash

need_programs fw_setenv fw_printenv flashrom
case $VARIANT in
nor) mode= ;;
*) mode=${VARIANT}_mode=1 ;;
esac
# shellcheck disable=SC2086
sim_load superandsim timing=none $mode
make_partition neighbour 0 0x20000
use_first_mtd
make_partition data 0x20000 0x40000

# The blank stretch covers a page, and parts of two sectors.
random_file image 10001
blank_file gap 1700
put gap image 1500
copy_by_cat() {
	cat image >"$MTD"
}

for copy in "dd if=image of=$MTD" "flashcp image $MTD" copy_by_cat; do
	flash_erase -q "$MTD" 0 0
	# shellcheck disable=SC2086
	assert $copy
	assert_holds "$MTD" 0 image
done
assert_eq "$(sim_get reprograms)" 0 'pages programmed twice'

# As NOR, the second copy of an environment needs a write of one byte, and flashrom many.
[ "$VARIANT" != nor ] || exit 0

{ cat image && head -c $((MTD_SIZE - 10001)) /dev/zero; } >whole
if [ "$VARIANT" = nand ]; then
	sim_set ops 0
	assert_fails flashrom -p "linux_mtd:dev=$MTD_NUM" -w whole
	assert_eq "$(sim_get ops)" 0 'programs and erases'
else
	assert flashrom -p "linux_mtd:dev=$MTD_NUM" -w whole
	assert_holds "$MTD" 0 whole
fi

echo slot=0 >defaults
echo "$MTD 0 0x4000 0x20000" >single
echo "$MTD 0x20000 0x4000 0x20000" | cat single - >redundant
for config in single redundant; do
	flash_erase -q "$MTD" 0 0
	for value in 1 2 3 4; do
		assert fw_setenv -c "$config" -f defaults slot "$value"
	done
	assert_eq "$(fw_printenv -c "$config" slot)" slot=4 "the $config environment"
done
use_mtd neighbour
put image "$MTD" 0
assert_holds "$MTD" 0 image
