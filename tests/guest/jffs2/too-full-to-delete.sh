# SPDX-License-Identifier: GPL-2.0-only
# A small JFFS2 that is full of small files has no room left to record their deletion.
# The mount option rp_size keeps room, from writers that are not root.
# variants: nandsim hn29w12814a
# needs: and
# long: yes
# timeout: 300
# shellcheck shell=dash source=tests/guest/jffs2/lib.sh disable=SC2119

# fill_and_empty [MOUNT-OPTION...]: a user namespace takes away root's right to the reserve
fill_and_empty() {
	erase_flash
	mount_and_settle "$@"
	# shellcheck disable=SC2016
	assert_fails_with 'No space left' unshare -Ur sh -c '
		i=0
		while true >"/mnt/$(((i += 1)))"; do :; done
		exit 1'
	rm /mnt/* 2>errors || true
	left=$(find /mnt -type f | wc -l)
	jffs2_umount
}

load_flash "$VARIANT" 12
fill_and_empty
assert_match "$(head -n 1 errors)" 'No space left'
note "$left files cannot be deleted"
fill_and_empty -o rp_size=32
assert_eq "$left" 0 'files that cannot be deleted with a reserve'
