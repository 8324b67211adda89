# SPDX-License-Identifier: GPL-2.0-only
# For tests that also run on the guest with two CPUs. With one, nothing moves or repeats.
# shellcheck shell=dash

has_two_cpus() {
	[ "$GUEST" = smp ]
}

# move_to_cpu NUMBER: this shell or subshell, and what it starts from now on
move_to_cpu() {
	local pid

	has_two_cpus || return 0
	assert_eq "$(cat /sys/devices/system/cpu/online)" 0-1 "the CPUs that are online"
	read -r pid _ </proc/self/stat
	taskset -p $((1 << $1)) "$pid" >/dev/null || fail "cannot move to CPU $1"
}

# on_cpu NUMBER COMMAND...
on_cpu() (
	move_to_cpu "$1"
	shift
	"$@"
)

# repeat_until CONDITION COMMAND...: a busy host can keep two CPUs from meeting, but not
# for ever. The command must pass each time. With one CPU it runs once.
repeat_until() {
	local condition="$1"

	shift
	while :; do
		"$@" || fail "failed: $*"
		has_two_cpus || return 0
		! eval "$condition" || return 0
	done
}

# hold_cpu_1 ACCESSES STATE COMMAND...: run it there in the background, and return once the
# simulator holds it inside the driver; see its "hold" control. The caller is on CPU 0.
# With one CPU, the command is held on that one.
hold_cpu_1() {
	local state="$2"

	sim_set hold "$1 $2"
	shift 2
	on_cpu 1 "$@" &
	wait_until 5 grep -qx "$state" "$SIM/hold"
}
