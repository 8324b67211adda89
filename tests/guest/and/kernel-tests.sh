# SPDX-License-Identifier: GPL-2.0-only
# The kernel's MTD test modules pass on a partition that has factory-bad sectors.
# variants: hn29v25611a hn29w12814a
# newest-variants: hn29w12814a
# guests: stock newest
# long: hn29v25611a
# shellcheck shell=dash

and_load
first=$(awk -v pages="$PAGES" -v dies="$DIES" '{ print int($2 * dies / pages); exit }' \
	"$SIM/factory_bad")
make_partition small $((first * BLOCK)) $((3 * BLOCK))

mtd_test oobtest
mtd_test pagetest
mtd_test subpagetest
mtd_test readtest
mtd_test stresstest count=150
mtd_test torturetest eb=0 ebcnt=2 cycles_count=4
# This mode adds flips until a read fails, and never stays loaded.
assert_fails modprobe mtd_nandbiterrs "dev=$MTD_NUM" mode=0
assert_log "Successfully corrected $STRENGTH bit errors"
assert_log "After $((STRENGTH + 1)) biterrors per subpage, read reported error -74"
assert_log 'mtd_nandbiterrs: finished successfully'
mtd_test nandbiterrs mode=1
assert_eq "$(health grown_bad)" 0
