# SPDX-License-Identifier: GPL-2.0-only
# Power cuts while the table changes: acknowledged data survives, the map is the old
# or the new one and stays so, no factory verdict is lost, and no sector is retired.
# The long table-cuts-* tests do the rest. A failure's last line says how to replay it.
# variants: hn29v25611a hn29w6411a hn29w12814a
# long: hn29w6411a
# icount: 6
# timeout: 300
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/and/table.inc

case $PART in
hn29v25611a)
	cut_jobs 'mark-bad+worn failed-program+worn' singles=4 some-pairs=3
	;;
hn29w6411a)
	cut_jobs 'first-format table-update+worn table-move+worn failed-erase+worn restore+worn' \
		singles=1 some-pairs=2
	cut_jobs format some-singles=2
	;;
hn29w12814a)
	cut_jobs failed-program some-singles=6 some-pairs=3
	;;
esac
