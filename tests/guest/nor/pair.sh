# SPDX-License-Identifier: GPL-2.0-only
# Two chips side by side may finish apart or fail alone, and one's data is not taken for status.
# variants: hy29lv320b+pair+bare upd29f032203alt+pair upd29f032202alb+pair+big+bare
# shellcheck shell=dash

# Both bytes of both chips run through the values of DQ7, DQ6, DQ5 and DQ2.
DATA=$(for byte in 00 20 40 60 80 a0 c0 e0 24 64 a4 fe; do printf %s "$byte$byte$byte$byte"; done)
DATA=${DATA}ffff2020a0a0ffff20ff20ffff20ff20

nor_load "$VARIANT"
quick_erases 10000
AT=$((2 * SECTOR))

for chips in 1 2; do
	sim_set faulty_chips "$chips"
	sim_set lag_percent 200
	assert erase "$AT"
	assert put "$AT" "$DATA"
	assert_bytes "$AT" "$DATA"
	# Suspends also arrive when one chip has finished and the other has not.
	race_until suspends 1 erase $((AT + SECTOR)) "$SECTOR" read="$AT" read=$((AT + SECTOR))
	assert_idle "with chip mask $chips late"
	sim_set lag_percent 0

	for silently in 0 1; do
		sim_set fail_silently "$silently"
		sim_set fail_program 2
		assert_fails put $((AT + 0x100 + 0x100 * silently)) 000000000000000000000000
		assert_idle "after a failed program in chip mask $chips"
	done
	for silently in 1 0; do
		sim_set fail_silently "$silently"
		sim_set fail_erase 1
		assert_fails erase "$AT"
		assert_idle "after a failed erase in chip mask $chips"
	done
	assert_usable "$AT"

	sim_set protected "$AT"
	rebind
	assert_fails put $((AT + 0x100)) 00000000
	assert_fails erase "$AT"
	assert_eq "$(nor-io locks "$MTD")" "$(sim_get protected)" "the locks with one chip protected"
	assert_idle
	sim_set protected none
	rebind
done
