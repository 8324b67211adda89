# SPDX-License-Identifier: GPL-2.0-only
# On an x16 chip the first byte of each pair is on I/O1 to I/O8, whatever the CPU and the bus.
# variants: x16 x16-gpio
# guests: stock s390x
# long: yes
# shellcheck shell=dash disable=SC2046

# cycle WINDOW VALUE: the steps of a write cycle. Bit 0 of the value is I/O1, which is pin 10.
cycle() {
	local latch=

	if ! board_is gpio; then
		echo "w $1 $2"
		return
	fi
	[ "$1" != command ] || latch='pin cle 1;'
	[ "$1" != address ] || latch='pin ale 1;'
	printf '%s drive 3fffc00 %x; pin we 0; pin we 1; release 3fffc00; pin cle 0; pin ale 0\n' \
		"$latch" $((0x$2 << 10))
}

# bytes SOURCE OFFSET COUNT
bytes() {
	slice "$@" | hexdump -v -e '/1 "%02x"'
}

# With no driver, program the words 2211h and 4433h at the start of the chip.
sim_insert superandsim $(board_parameters "$VARIANT") timing=none
sim_set bus 'pin wp 1; pin dse 1; pin ce 0'
for step in 'command 80' 'address 0' 'address 0' 'address 0' 'address 0' \
	'data 2211' 'data 4433' 'command 10'; do
	# shellcheck disable=SC2086
	sim_set bus "$(cycle $step)"
done
sim_set bus 'pin ce 1'
assert_eq "$(bytes "$SIM/array" 0 6)" 11223344ffff 'the cells'

driver_load superandsim
sim_find
assert_eq "$(bytes "$MTD" 0 6)" 11223344ffff 'whole words'
assert_eq "$(bytes "$MTD" 1 2)" 2233 'the halves of two words'

printf '\125\146\167' >odd
put odd "$MTD" "$SECTOR"
assert_eq "$(bytes "$SIM/array" "$SECTOR" 4)" 556677ff 'the cells after a write'

random_file sectors $((2 * SECTOR))
put sectors "$MTD" $((2 * SECTOR))
assert_holds "$SIM/array" $((2 * SECTOR)) sectors
assert_holds "$MTD" $((2 * SECTOR)) sectors
