# SPDX-License-Identifier: GPL-2.0-only
# Each allocation of the probe fails in turn: no crash, no leak, no write, and the next one works.
# variants: and-2die superand-x16 nor
# guests: arm
# long: yes
# timeout: 900
# shellcheck shell=dash

chip_load
add_partition data 0 1
write_sample
unbind
sim_set ops 0

for injector in failslab fail_page_alloc; do
	echo N >"/sys/kernel/debug/$injector/ignore-gfp-wait"
	echo 0 >"/sys/kernel/debug/$injector/verbose"
done
fail-each-allocation "$DRIVER" "${DEVICE##*/}" >counts || fail "a probe went wrong"
read -r allocations refusals <counts
note "$allocations allocations; $refusals of them end the probe"
assert_ge "$refusals" 5 "failed probes"
assert_eq "$(sim_get ops)" 0 "programs and erases"

bind
add_partition data 0 1
assert_sample
