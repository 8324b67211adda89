# SPDX-License-Identifier: GPL-2.0-only
# The other file-system tests of mtd-utils, with sizes that fit a small partition.
# variants: and+ubifs and-2die+ubifs superand+ubifs superand-nand+ubifs nor+ubifs
# variants: and+jffs2 and-2die+jffs2 superand+jffs2 superand-nand+jffs2 nor+jffs2
# long: yes
# timeout: 300
# shellcheck shell=dash

fs_create
run test_1
run test_2
run ftrunc -z 100000
run orph
run stress_1 -z 100000 -e
run stress_2 -z 100000 -n 3
run stress_3 -z 10000000 -e
run fwrite00 -z 100000 -n 3 -s -o -u -c
run rndwrite00 -z 100000 -n 200 -e
run rndrm00 -z 100000
run rndrm99 -z 100000
run rmdir00 -z 0
assert_no_damage
