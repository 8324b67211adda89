# SPDX-License-Identifier: GPL-2.0-only
# A test can span a panic and a reboot, and keep a file and some RAM through them.
# needs: none
# guests: stock arm newest
# boots: 3
# shellcheck shell=dash

case $BOOT in
1)
	echo kept >file
	host_put file
	devmem "$KEEP_ADDR" 32 0x12345678
	panic_now
	;;
2)
	reboot -f
	;;
3)
	assert_fails test -e file
	host_get file
	assert_eq "$(cat file)" kept
	assert_eq "$(devmem "$KEEP_ADDR")" 0x12345678
	;;
esac
