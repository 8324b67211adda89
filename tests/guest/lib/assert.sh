# SPDX-License-Identifier: GPL-2.0-only
# Assertions, and what a test can tell the runner.
# shellcheck shell=dash

# The kernel log keeps these lines whole, and in order with the kernel's own.
tell_runner() {
	printf '<2>@@%s %.900s\n' "$1" "${2-}" >/dev/kmsg
}

# fail MESSAGE: counts even in a subshell, a pipeline or a background job
fail() {
	echo "FAIL: $*" >&2
	tell_runner fail "$(echo "$*" | tr '\n' ' ')"
	exit 1
}

# note MESSAGE: a line for the report, shown on success too
note() {
	tell_runner note "$*"
}

# assert COMMAND...
assert() {
	"$@" || fail "failed: $*"
}

# assert_eq ACTUAL EXPECTED [WHAT], and likewise the next three
assert_eq() {
	[ "$1" = "$2" ] || fail "${3:-value} is '$1', expected '$2'"
}

assert_ne() {
	[ "$1" != "$2" ] || fail "${3:-value} is '$1', expected something else"
}

assert_ge() {
	[ "$1" -ge "$2" ] || fail "${3:-value} is '$1', expected at least $2"
}

assert_le() {
	[ "$1" -le "$2" ] || fail "${3:-value} is '$1', expected at most $2"
}

# assert_match TEXT REGEX
assert_match() {
	printf '%s\n' "$1" | grep -qE -- "$2" || fail "no '$2' in: $1"
}

# assert_same FILE FILE
assert_same() {
	cmp "$1" "$2" || fail "$1 and $2 differ"
}

# assert_fails COMMAND...: leaves what the command printed in $OUTPUT
assert_fails() {
	local status=0

	OUTPUT=$("$@" 2>&1) || status=$?
	[ "$status" -ne 0 ] || fail "succeeded, but should not: $*"
	[ "$status" -ne 127 ] || fail "not found: $1"
}

# assert_fails_with REGEX COMMAND...
assert_fails_with() {
	local pattern="$1"

	shift
	assert_fails "$@"
	assert_match "$OUTPUT" "$pattern"
}

# The kernel's log since the test began, or since log_clear
kernel_log() {
	dmesg | grep -v '@@' || true
}

log_clear() {
	dmesg -c >/dev/null
}

# assert_log REGEX
assert_log() {
	kernel_log | grep -qE -- "$1" || fail "the kernel did not log '$1'"
}

# assert_no_log REGEX
assert_no_log() {
	! kernel_log | grep -E -- "$1" || fail "the kernel logged '$1'"
}

# wait_until SECONDS COMMAND...
wait_until() {
	local tries=$(($1 * 10))

	# That guest runs in real time, and the host may be busy.
	! has_two_cpus || tries=$((tries * 20))
	shift
	until "$@"; do
		tries=$((tries - 1))
		[ "$tries" -gt 0 ] || fail "never became true: $*"
		sleep 0.1
	done
}

# expect_breach RULE: from here on this breach is allowed, and it must happen
expect_breach() {
	tell_runner expect "(?=.*BREACH).*(?:$1)"
}

# allow_breach RULE: from here on this breach is allowed
allow_breach() {
	tell_runner allow "(?=.*BREACH).*(?:$1)"
}

# expect_warning REGEX: as expect_breach, for a kernel warning
expect_warning() {
	tell_runner expect "$1"
}

# Panic, in a test that has another boot to come.
panic_now() {
	expect_warning 'Kernel panic.*sysrq'
	echo c >/proc/sysrq-trigger
}

# host_run COMMAND: run it on the host, in a directory that lasts as long as
# the test. $SRC is the checkout there.
host_run() {
	hostcall "$*" </dev/null
}

# reboot_into HOST-KERNEL CMDLINE: start that kernel, with no initramfs. Its init
# has to talk to the runner, as tests/guest/serve does.
reboot_into() {
	host_run "mv '$1' next-kernel; echo '$2' >next-cmdline"
	reboot -f
}

# host_put FILE [HOST-FILE]
host_put() {
	hostcall "cat >\"${2:-${1##*/}}\"" <"$1"
}

# host_get HOST-FILE [FILE]
host_get() {
	host_run "cat \"$1\"" >"${2:-${1##*/}}"
}

# need_programs NAME...: fetch those that the guest boots without; see tests/runner/extras.py
need_programs() {
	local name

	mkdir -p /var/lock
	for name; do
		[ -e "/bin/$name" ] ||
			host_run "cat \"\$(\"\$SRC/tests/run\" --guest $GUEST --program $name)\"" | tar -xC /
		[ -x "/bin/$name" ] || fail "cannot get $name"
	done
}

# follow PAGE WORDS: run the shell block that contains them, from a page named in `files`
follow() {
	awk -v words="$2" '
		/^```./ { block = ""; shell = $0 == "```sh"; next }
		/^```$/ && shell && index(block, words) { printf "%s", block; exit }
		/^```$/ { shell = 0 }
		{ block = block $0 "\n" }' "/src/$1" >recipe
	assert test -s recipe
	# shellcheck disable=SC1091
	. ./recipe
}
