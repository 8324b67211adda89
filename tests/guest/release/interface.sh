# SPDX-License-Identifier: GPL-2.0-only
# Every name that the first release offered is still there, with its type and mode, and a
# module written for that release builds and loads. tests/golden/interface has the list.
# needs: and superand nor released_api
# files: tests/golden/interface
# packages: python3-yaml
# shellcheck shell=dash source=/dev/null
. /src/tests/golden/interface/list.inc

released=/src/tests/golden/interface/release.txt
# shellcheck disable=SC2016
list_interface '$SRC/tests/golden/interface' >today

grep -v '^needs ' "$released" | grep -vxFf today | sed 's/^/lost: /' >broken
# With what a module or a binding needs it is the other way round: more breaks a board.
awk 'FILENAME != "today" { had[$0]; if (/^(module|binding) /) old[$2]; next }
	/^needs / && $2 in old && !($0 in had) { print "new:", $0 }' "$released" today >>broken
[ ! -s broken ] || fail "$(cat broken)"
note "$(wc -l <"$released") facts of the release hold"

assert modprobe released_api
