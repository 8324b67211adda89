# SPDX-License-Identifier: GPL-2.0-only
# The programs that a guest fetches on request work.
# needs: none
# guests: stock arm
# long: arm
# shellcheck shell=dash

need_programs fw_setenv fw_printenv flashrom flash_eraseall
modprobe mtdram total_size=256 erase_size=64
use_mtd 'mtdram test device'

flash_eraseall -q -j "$MTD"
assert_match "$(od -An -tx2 -N4 "$MTD")" '1985 2003'

# The others take no RAM-backed device, so they get files.
random_file chip 131072
flashrom -p dummy:emulate=M25P10.RES,image=chip -r image
assert_same chip image

echo slot=0 >defaults
truncate -s 8192 environment
echo "$PWD/environment 0 0x2000" >config
fw_setenv -c config -f defaults slot 1
assert_eq "$(fw_printenv -c config slot)" slot=1
