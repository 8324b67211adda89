# SPDX-License-Identifier: GPL-2.0-only
# An unbind waits for a caller on the other CPU, and may come at any point of its open and close.
# variants: and-2die superand-x16 nor
# guests: smp
# long: yes
# shellcheck shell=dash

no_mtd_left() {
	! grep -q ^mtd /proc/mtd
}

waits_in_driver() {
	grep -qE '\[(hitachi_and|superand|nor29)\]' "/proc/$1/stack"
}

# Whatever it can read must be the sample.
read_nonstop() {
	while [ ! -e stop ]; do
		if dd if="$MTD" of=read bs=4096 count=1 2>/dev/null; then
			assert_same read sample
			: >has-read
		fi
	done
}

move_to_cpu 0
chip_load_plain
random_file sample 4096
assert flash_erase -q "$MTD" 0 1

sim_set timing typical
hold_cpu_1 1 busy dd if=sample of="$MTD" bs=4096 status=none
unbind &
remover=$!
wait_until 5 waits_in_driver "$remover"
sleep 0.3
assert waits_in_driver "$remover"
sim_set hold 0
assert wait "$remover"
wait
sim_set timing none
wait_until 5 no_mtd_left
bind
write_sample

on_cpu 1 read_nonstop &
reader=$!
for _ in $(seq 10); do
	rm -f has-read
	wait_until 5 test -e has-read
	unbind
	wait_until 5 no_mtd_left
	bind
done
: >stop
assert wait "$reader"
assert_sample
