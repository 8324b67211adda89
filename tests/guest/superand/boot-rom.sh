# SPDX-License-Identifier: GPL-2.0-only
# After the driver lets go of a sleeping chip, a boot ROM's auto read works.
# variants: x8 x8-noce
# shellcheck shell=dash

load_chip pre=1
printf BOOT >sector
put sector "$MTD" 0
wait_until 2 chip_mode_is 'deep-standby-.*'

unbind
assert_eq "$(sim_get mode) $(sim_get wp)" 'idle 1'
sim_set bus 'pin pre 0; wait 1000; pin pre 1; wait 2000000; pin ce 0; r data 4'
assert_eq "$(sim_get bus | xargs)" '42 4f 4f 54'
