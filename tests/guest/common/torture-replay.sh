# SPDX-License-Identifier: GPL-2.0-only
# A round of `make torture` run alone leaves the same bytes on flash as it does within a run.
# variants: superand-x16
# long: yes
# cmdline: init_on_alloc=1
# needs: and superand nor common
# shellcheck shell=dash

for fs in mtd jffs2; do
	assert torture "$fs" torn 4 60
	within_a_run=$FLASH_SUM
	assert torture "$fs" torn 5 10
	assert_eq "$FLASH_SUM" "$within_a_run" "the checksum of the replay under $fs"
	assert torture "$fs" torn 6 10
	assert_ne "$FLASH_SUM" "$within_a_run" "the checksum of another seed under $fs"
done
