# SPDX-License-Identifier: GPL-2.0-only
# What only AND's markers and dies can show, and answers that are no line's fault.
# variants: hn29w12814a
# needs: and
# shellcheck shell=dash

# An unknown part's probe does not scan the chip, which is quicker.
PART=hn29v102414 fit_chip sectors=512
load_read_only
reads 0
said '^No data line is stuck, and no two are swapped'
said 'confirmed 1\. '
said 'confirmed 2\. '
said 'die 1: 502 sectors have one'

rewire late_bytes 1
reads 4 chip.raw
said 'comes a byte late'
said 'REFUTED +1\. '
assert test ! -e chip.raw
reads 4 --force chip.raw
said 'do not trust it'
assert_eq "$(wc -c <chip.raw)" $((1024 * 2112)) 'the size of a forced dump'
rewire late_bytes -1
reads 4
said 'comes a byte early'
rewire late_bytes 0

rewire one_die 1
reads 4
said 'Both dies give the same'
said 'REFUTED +2\. '
rewire one_die 0

# An unknown part's ID is not compared, and its addresses must not become commands.
rewire cde_low 1
reads 4 blind.raw
said 'Check CDE'
assert_eq "$(sim_get breaches)" 0 breaches
rewire cde_low 0

# As it reads with no SC.
head -c $((1024 * 2112)) /dev/zero | put_cells 0
reads 4 blind.raw
said 'Check SC'
assert test ! -e blind.raw

for level in 00 ff; do
	rewire dead_bus $level
	reads 4
	said '^Nothing answers'
done
assert_never_written
rmmod andsim

PART=hn29w25611 fit_chip sectors=512 claim_sectors=1024
reads 4
said 'a die has 512 sectors or fewer'
rmmod andsim

PART=hn29w6411a fit_chip claim=hn29v25611a
reads 4
said 'If the chip is an HN29W12814A or HN29W6411A'
rmmod andsim

PART=hn29w25611 fit_chip sectors=32 claim=hn29v25611a
allow_breach undefined-command
reads 4
said 'use the compatible hit,and-flash'
rmmod andsim

PART=hn29w6411a fit_chip claim=hn29w12814a
reads 4
said 'Die 0 answers and die 1 does not'
rmmod andsim
reads 1
said 'no chip has been probed'

# One new die that shows twice is not formatted, even if writes are allowed.
driver_unload andsim
fit_chip
sim_set one_die 1
driver_load andsim
assert_log 'die 1: it has the bad sectors of die 0, so check the CE lines'
reads 4
said 'Both dies give the same'
said 'NOT read-only'
assert_never_written
