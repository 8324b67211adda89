# SPDX-License-Identifier: GPL-2.0-only
# The tests of mtd-utils' runubitests.sh. ubi-threads.sh has the one that needs more room.
# variants: and and-2die superand superand-nand nor
# long: yes
# timeout: 300
# shellcheck shell=dash

# These fill all the room that there is, many times over. They need six free eraseblocks.
use_blocks 11
ubi_create
for program in mkvol_basic mkvol_bad mkvol_paral rsvol io_basic io_read io_update volrefcnt; do
	run "$program" /dev/ubi0
done
assert_no_damage
