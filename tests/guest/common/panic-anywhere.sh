# SPDX-License-Identifier: GPL-2.0-only
# A panic write succeeds wherever in an erase, a write or a read the other CPU was stopped.
# variants: and-2die and-gpio superand-x16 superand-bare nor-2bank nor-acc
# guests: smp
# long: yes
# timeout: 400
# needs: and superand nor panic-drill
# shellcheck shell=dash

move_to_cpu 0
chip_load_plain
[ "$FAMILY" != nor ] || sim_set erase_us 5000
assert modprobe panic_drill "dev=$MTD_NUM"
surround_with_data 2
remember_array

for job in erase write read; do
	panic-sweep "$SIM" "$DRIVER" "${DEVICE##*/}" "$MTD" "$AREA" "$BLOCK" "$job" "${POINTS:-30}" \
		>"$job.log" || fail "the sweep of the $job failed"
	note "$job: held at $(wc -l <"$job.log") points: $(sort -u "$job.log" | xargs)"
	assert test -s "$job.log"
done
assert grep -qx busy erase.log write.log
assert grep -qvxE 'busy|idle' erase.log write.log read.log

assert_only_changed 2
assert_nothing_retired
