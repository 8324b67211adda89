# SPDX-License-Identifier: GPL-2.0-only
# As table-cuts: every program and erase of a job, with every one of its recovery.
# The modes take turns; SET=PLAN=pairs=16 tries all of them on each pair.
# variants: hn29v25611a hn29w6411a
# long: yes
# icount: 6
# timeout: 30000
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

cut_jobs 'table-update+worn mark-bad+worn table-move+worn failed-program+worn
	failed-erase+worn restore+worn first-format' pairs=1
