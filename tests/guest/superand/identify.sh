# SPDX-License-Identifier: GPL-2.0-only
# Each part is identified and has the documented geometry.
# variants: x8 x16 x8-1v8 x16-1v8
# shellcheck shell=dash

case $VARIANT in
x8) line='HN29V128A1A: 16 MiB, x8, 3.3 V' ;;
x16) line='HN29V128A0A: 16 MiB, x16, 3.3 V' ;;
x8-1v8) line='HN29A128A1A: 16 MiB, x8, 1.8 V' ;;
x16-1v8) line='HN29A128A0A: 16 MiB, x16, 1.8 V' ;;
esac

load_chip label=boot-flash
assert_log "$line, 128 KiB eraseblocks.*shown as NOR .*renesas,nand-mode or nand=1"
assert_eq "$(mtd_attr name) $(mtd_attr type) $(mtd_attr flags)" 'boot-flash nor 0x400'
assert_eq "$MTD_SIZE $ERASE_SIZE $WRITE_SIZE $(mtd_attr oobsize)" '16777216 131072 2048 0'
assert_eq "$(sim_get ops)" 0 'programs and erases'
assert_eq "$(sim_get wp)" 1 WP
