# SPDX-License-Identifier: GPL-2.0-only
# A pin that its controller fails to move gives an error: never wrong data, a change
# elsewhere or a retired sector. The next request works.
# variants: hn29w12814a
# guests: newest
# timeout: 300
# shellcheck shell=dash source=tests/guest/common/failing-gpio.inc
. /src/tests/guest/common/failing-gpio.inc

# If WE will not rise, CE does, so that nothing is latched later.
allow_breach 'tCEH: CE rose with WE low'
and_load bus=gpio
random_file kept $((2 * PAGE))
random_file new $((2 * PAGE))
put 0 kept
next=$PAGES

# Raw, so that the ECC hides nothing.
read_kept() { get 0 2 raw >/dev/null; }
read_is_right() { cmp -s data.out kept; }
kept_is_intact() { read_kept && read_is_right; }
next_pair() { next=$((next + 2)); }
write_new() { put "$next" new; }
write_took() { get "$next" 2 >/dev/null && cmp -s data.out new; }

sweep_gpio_faults : read_kept read_is_right kept_is_intact
assert_log 'a GPIO failed'
log_clear
sweep_gpio_faults next_pair write_new write_took kept_is_intact

assert_fails with_gpio_fault 1 1000000 read_kept
assert_match "$(cat error)" 'Communication error'
assert kept_is_intact
assert_eq "$(health grown_bad)" 0 'retired sectors'
