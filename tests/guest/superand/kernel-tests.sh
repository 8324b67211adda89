# SPDX-License-Identifier: GPL-2.0-only
# The kernel's MTD test modules pass.
# variants: x8 x16-polled x8-polled-nand x16-nand
# newest-variants: x16-nand
# guests: stock newest
# shellcheck shell=dash

load_chip timing=none erase_size=$((8 * SECTOR))
make_partition test 0 $((8 * ERASE_SIZE))

mtd_test stresstest count=200
mtd_test readtest
if board_is nand; then
	mtd_test pagetest
	mtd_test subpagetest
	assert nandtest -p 1 "$MTD"
fi
mtd_test torturetest eb=0 ebcnt=2 cycles_count=4
assert_eq "$(sim_get reprograms)" 0 'pages programmed twice'
assert_eq "$(mtd_attr ecc_failures)" 0 'ECC failures'
