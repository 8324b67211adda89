# SPDX-License-Identifier: GPL-2.0-only
# Unstable cuts do cost JFFS2 the file that it was changing, and `make torture` excuses that.
# variants: and-2die
# long: yes
# timeout: 900
# cmdline: init_on_alloc=1
# needs: and superand nor modules
# shellcheck shell=dash

torture jffs2 unstable 1001 400 >said || fail "$(grep FAILURE said)"
assert grep 'known limit.*JFFS2 lost' said
note "$(grep -c 'JFFS2 lost' said) of 400 cuts cost JFFS2 a file"
