# SPDX-License-Identifier: GPL-2.0-only
# For the tests in which a GPIO controller fails, as an expander on I2C can.
# shellcheck shell=dash

# Three in a row outlast a driver's retries.
FAILURES=3

# with_gpio_fault N COUNT COMMAND...: from the Nth change of a pin, COUNT fail
with_gpio_fault() {
	local status=0

	sim_set gpio_fault "$1 $2"
	shift 2
	"$@" 2>error || status=$?
	read -r CHANGES <"$SIM/gpio_fault"
	sim_set gpio_fault '0 0'
	return "$status"
}

# sweep_gpio_faults PREPARE JOB DONE SAFE: four commands. The fault moves through the first
# and last cycles of JOB, every STRIDE changes, and visits its middle. If JOB succeeds DONE
# must, and SAFE must in any case. A lone failure of the last change costs nothing.
sweep_gpio_faults() {
	local total at failed=0 stride=${STRIDE:-4}

	$1
	assert with_gpio_fault 0 0 "$2"
	total=$CHANGES
	assert_no_log 'a GPIO failed'
	for at in $({
		seq 1 "$stride" 70
		seq $((total / 2)) $((total / 2 + 2))
		seq $((total > 40 ? total - 40 : 1)) "$stride" "$total"
	} | awk -v total="$total" '$1 > 0 && $1 <= total && !seen[$1]++'); do
		$1
		if with_gpio_fault "$at" "$FAILURES" "$2"; then
			$3 || fail "$2 passed, wrongly, with a fault at change $at of $total"
		else
			failed=$((failed + 1))
		fi
		$4 || fail "harm from $2 with a fault at change $at of $total"
	done
	assert_ge "$failed" 1 "failures of $2"

	$1
	assert with_gpio_fault "$total" 1 "$2"
	$3 || fail "$2 went wrong after a lone failure"
}
