# SPDX-License-Identifier: GPL-2.0-only
# Bad sectors, a full disk, several chips and a missing raw device are each called by their name.
# variants: hn29v128a1a
# shellcheck shell=dash

fit_chip
head -c 100000 /dev/urandom | put_cells 0
load_read_only
sim_set spoil 3
reads 3 --reads 1 chip.raw
said '^Unreadable: 1 sectors'
said 'confirmed I/O1 is set'
assert grep -q '^0x00001800 unreadable, 2048 bytes as they came' chip.raw.unstable
assert_eq "$(tail -c +8193 chip.raw | head -c 90000 | md5sum)" \
	"$(tail -c +8193 "$SIM/array" | head -c 90000 | md5sum)" 'what follows the bad sector'

mkdir small
mount -t tmpfs -o size=64k tmpfs small
reads 1 --reads 1 small/chip.raw
said 'No space left'
assert test ! -e small/chip.raw
umount small

allow_breach .
sim_set die_after '500000 ff'
reads 1 --reads 1 dying.raw
said 'has stopped answering.*dying.raw.partial'
assert test ! -e dying.raw
assert_never_written

sim_load andsim part=hn29w6411a timing=none
reads 1
said 'choose a chip with --chip'
reads 1 --chip hitachi-and-mmio
said 'load hitachi-and with raw=1'
