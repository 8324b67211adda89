# SPDX-License-Identifier: GPL-2.0-only
# As table-cuts: a cut in each mode at every program and erase of every job.
# variants: hn29v25611a hn29w6411a hn29w12814a
# long: yes
# icount: 6
# timeout: 3000
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

cut_jobs 'first-format table-update mark-bad table-move failed-program failed-spare
	failed-erase restore' singles=4
cut_jobs format singles=1 some-pairs=4
