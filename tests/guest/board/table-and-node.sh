# SPDX-License-Identifier: GPL-2.0-only
# A NOR node with no partitions gets those of RedBoot's table. One with partitions keeps them.
# variants: nor
# guests: arm
# long: yes
# needs: nor
# shellcheck shell=dash

chip_load node=whole
write_fis_directory
rebind
assert_eq "$(mtd_names)" 'boot root FIS directory' "the partitions from the table"
cp "$SIM/array" cells
rmmod "$SIM_NAME"

chip_load node=hy29lv320
unbind
cat cells >"$SIM/array"
bind
assert_eq "$(mtd_names)" 'data log' "the partitions from the node"
