# SPDX-License-Identifier: GPL-2.0-only
# With every pin on a GPIO the driver reads, writes, erases and sleeps, and keeps each cycle's times.
# variants: x8-gpio x16-gpio x16-1v8-gpio-polled x8-gpio-noce-nodse-nowp
# newest-variants: x16-gpio
# guests: stock newest
# icount: 0
# shellcheck shell=dash

load_chip "erase_size=$SECTOR" nand_mode=1
preload old $((2 * SECTOR))
assert_holds "$MTD" 0 old
slice old 1001 1500 >middle
assert_holds "$MTD" 1001 middle

random_file new 1001
erase "$SECTOR"
wait_until 2 grep -q suspended "$DEVICE/power/runtime_status"
put new "$MTD" "$SECTOR"
assert_holds "$SIM/array" "$SECTOR" new
assert_holds "$MTD" "$SECTOR" new

sim_set dead_bus ff
assert_fails slice "$MTD" 0 16
sim_set dead_bus off
assert_holds "$MTD" "$SECTOR" new

# A reset within a command cycle, with nothing to deselect the chip, leads to no command.
board_is noce || exit 0
unbind
allow_breach 'latch-changed-in-cycle|data-not-driven|unexpected-data'
sim_set bus 'pin cle 1; wait 1000; pin we 0; wait 1000'
bind
assert_holds "$MTD" "$SECTOR" new
