# SPDX-License-Identifier: GPL-2.0-only
# A pin that its controller fails to move gives an error: never wrong data or a change
# elsewhere. The next request works.
# variants: x16-gpio
# guests: newest
# timeout: 300
# shellcheck shell=dash source=tests/guest/common/failing-gpio.inc
. /src/tests/guest/common/failing-gpio.inc

# Only DSE ends a half-sent command or an interrupted read.
allow_breach dse-low-outside-standby
load_chip "erase_size=$SECTOR"
stay_awake
preload kept 64
random_file new "$SECTOR"
next=0

read_kept() { slice "$MTD" 0 64 >seen; }
read_is_right() { cmp -s seen kept; }
kept_is_intact() { read_kept && read_is_right; }
next_sector() { next=$((next + SECTOR)); }
write_new() { put new "$MTD" "$next"; }
write_took() { slice "$SIM/array" "$next" "$SECTOR" | cmp -s - new; }

sweep_gpio_faults : read_kept read_is_right kept_is_intact
assert_log 'a GPIO failed'
log_clear
sweep_gpio_faults next_sector write_new write_took kept_is_intact

assert_fails with_gpio_fault 1 1000000 read_kept
assert_match "$(cat error)" 'Communication error'
assert kept_is_intact

# If R/B cannot be read, the status tells when an erase is over.
sim_set timing max
sim_set ready_unreadable 1
assert mtd_debug erase "$MTD" "$SECTOR" "$SECTOR"

# This erase outlasts its request, and DSE must wait for its end.
assert_fails with_gpio_fault 200 "$FAILURES" mtd_debug erase "$MTD" "$SECTOR" "$SECTOR"
assert_match "$(cat error)" 'Communication error'
assert kept_is_intact
