# SPDX-License-Identifier: GPL-2.0-only
# The runner fails each test in tests/runner/failing for the reason that the test
# names, and carries on with the next.
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

set -- "$SRC"/tests/runner/failing/*.sh
! "$SRC/tests/run" --jobs 1 "$@" >tap || fail "the runner's exit status is 0"
cat tap
for script; do
	reason=$(sed -n 's/^# Reason: //p' "$script")
	name=$(basename "$script" .sh)
	sed -n "\\,^not ok .* failing/${name}[ @],,/log: /p" tap | grep -qE "FAILED: .*$reason" ||
		fail "$name did not fail with '$reason'"
done
[ "$(tail -n 1 tap)" = "0 passed, $# failed" ] || fail "the closing line is wrong"

fails_with "no test matches 'nonsense'" "$SRC/tests/run" nonsense
printf '# timeout: soon\n' >bad.sh
fails_with 'timeout must be a number' "$SRC/tests/run" bad.sh
