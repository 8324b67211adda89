# SPDX-License-Identifier: GPL-2.0-only
# Every name that a release offered is still there, with its type and mode, and a module
# written for the releases builds and loads. tests/golden/interface has a list for each release.
# needs: and superand nor released_api
# files: tests/golden/interface
# packages: python3-yaml device-tree-compiler
# shellcheck shell=dash source=/dev/null
. /src/tests/golden/interface/list.inc

# shellcheck disable=SC2016
list_interface '$SRC/tests/golden/interface' >today

for released in /src/tests/golden/interface/*.txt; do
	grep -v '^needs ' "$released" | grep -vxFf today | sed 's/^/lost: /' >broken
	# With what a module or a binding needs it is the other way round: more breaks a board.
	awk 'FILENAME != "today" { had[$0]; if (/^(module|binding) /) old[$2]; next }
		/^needs / && $2 in old && !($0 in had) { print "new:", $0 }' "$released" today >>broken
	[ ! -s broken ] || fail "${released##*/}: $(cat broken)"
	note "${released##*/}: $(wc -l <"$released") facts hold"
done

assert modprobe released_api
