# SPDX-License-Identifier: GPL-2.0-only
# Each file of superand and nor29 calls only the files that follow it in its Kbuild.
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

for driver in superand nor; do
	cd "$SRC/drivers/mtd/$driver" || exit
	files=$(sed -n '/-y :=/,/[^\\]$/p' Kbuild | grep -o '[a-z0-9-]*\.o' | sed 's/o$/c/')
	[ "$(echo "$files" | sort)" = "$(printf '%s\n' ./*.c | cut -c3- | sort)" ] ||
		fail "the Kbuild of $driver does not list its files"

	# A definition starts in the first column, and a call or a comment does not.
	# shellcheck disable=SC2086
	awk '/^[a-z]/ && !/^static/ && match($0, /[a-z0-9_]+\(/) {
		home[substr($0, RSTART, RLENGTH)] = FILENAME
	     }
	     /^\t/ && !/^\t+( \*|\/\*)/ {
		for (name in home)
			if (home[name] != FILENAME && index($0, name) &&
			    substr($0, index($0, name) - 1, 1) !~ /[a-z0-9_]/) {
				print FILENAME, "calls", name ") in", home[name]
				upwards = 1
			}
	     }
	     END { exit upwards || !length(home) }' $files || fail "these calls go back up"
done
