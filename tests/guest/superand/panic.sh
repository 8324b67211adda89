# SPDX-License-Identifier: GPL-2.0-only
# mtdoops records a panic on boards with few pins: asleep, mid-erase and mid-transfer.
# variants: x16-polled-nodse x8-noce-nand x8-cs-nowp-nodse-polled
# long: yes
# boots: 4
# needs: superand common
# shellcheck shell=dash

erase_and_write() {
	erase 0 && put sample "$MTD" 0
}

# panic_when busy|bus COMMAND...
panic_when() {
	local moment="$1"

	shift
	expect_warning "Kernel panic.*the chip is.* $moment"
	(while "$@"; do :; done) &
	sleep 0.2
	echo "$moment" >/sys/module/sim_restart/parameters/panic_when
	wait
	fail "$1 ended before the panic"
}

random_file sample $((4 * SECTOR))
load_chip "keep_at=$KEEP_ADDR" erase_size=16384
make_partition oops "$ERASE_SIZE" $((2 * ERASE_SIZE))
# Each panic fills the next record, and its report ends with this line.
for record in $(seq $((BOOT - 1))); do
	assert_match "$(slice "$MTD" $(((record - 1) * 4096)) 4096 | strings)" 'Kernel Offset'
done
assert_eq "$(sim_get spoiled)" '' 'spoiled sectors'
[ "$BOOT" != 4 ] || exit 0

modprobe mtdoops mtddev=oops
modprobe sim_restart "array=$SIM/array" "address=$((KEEP_ADDR + KEEP_SIZE - 4096))"
use_first_mtd
case $BOOT in
1)
	wait_until 2 chip_mode_is 'deep-standby-.*'
	panic_now
	;;
2) panic_when busy erase 0 ;;
3) panic_when bus erase_and_write ;;
esac
