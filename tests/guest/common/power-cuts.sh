# SPDX-License-Identifier: GPL-2.0-only
# A short form of `make torture`.
# variants: and and-2die superand-x16 superand-nand nor
# arm-variants: and-2die superand-x16 nor
# guests: stock arm
# long: arm and superand-x16
# timeout: 300
# needs: and superand nor common
# shellcheck shell=dash

torture mtd clean,done,torn,unstable 1 30 || fail "the driver broke its promise"
for fs in ubifs jffs2; do
	torture "$fs" clean,done,torn,failing,flips,sags 5 8 || fail "$fs lost synced data"
done
