# SPDX-License-Identifier: GPL-2.0-only
# An access of the wrong width or place is a breach, and does not reach the chip.
# needs: superand nor stray-access
# shellcheck shell=dash source=tests/guest/sim/mapped.inc
. /src/tests/guest/sim/mapped.inc

# breaks RULE WINDOW HOW OFFSET [SKIP]
breaks() {
	local rule="$1"

	shift
	expect_breach "$rule"
	sim_set breaches 0
	sim_set trace 1
	stray "$@"
	assert_eq "$(sim_get rules)" "$rule 1" "breaches by $*"
	assert_eq "$(sim_get trace | cut -d' ' -f2-)" "breach $rule" "cycles of $*"
}

# reaches CYCLE WINDOW HOW OFFSET
reaches() {
	local cycle="$1"

	shift
	sim_set trace 1
	stray "$@"
	assert_eq "$(sim_get trace | cut -d' ' -f2-)" "$cycle" "cycles of $*"
}

assert_fails modprobe superandsim mapped=1 bus=gpio
assert_log 'mapped=1 needs windows'

sim_insert superandsim mapped=1 part=hn29v128a0a timing=none
reaches 'w command ff' command writeb 0
reaches 'r data ffff' data readw 0
breaks access-width command writew 0
breaks access-width data readb 0
breaks access-width data readl 0
breaks access-place command writeb 1
breaks access-place data readw 0 16
breaks access-unmapped command writeb 16

# With the other's trap still in place.
sim_insert nor29sim mapped=1 timing=none
reaches 'r 2 ffff' memory readw 2
breaks access-width memory writeb 0
breaks access-width memory readl 0
breaks access-place memory readw 1
breaks access-place memory readw 0 $((0x400000))
