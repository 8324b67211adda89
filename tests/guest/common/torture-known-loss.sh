# SPDX-License-Identifier: GPL-2.0-only
# Unstable cuts do cost JFFS2 a file, and `make torture` excuses that.
# variants: and-2die
# long: yes
# timeout: 180
# cmdline: init_on_alloc=1
# needs: and superand nor common
# shellcheck shell=dash

# Any change to the timing changes what a seed does, so there are several.
for seed in $(seq 2 21); do
	torture jffs2 unstable "$seed" 50 >said || fail "$(grep FAILURE said)"
	! grep 'known limit.*unstable bits' said || exit 0
done
fail "JFFS2 no longer loses a file, so it needs no excuse"
