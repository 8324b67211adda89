# SPDX-License-Identifier: GPL-2.0-only
# No file is replaced, whatever happens during a dump, and a dump takes little memory.
# variants: hy29lv320b
# shellcheck shell=dash

# Starts a dump, and stops it in its first pass.
hold_dump() {
	flash-reader "$@" >said 2>&1 &
	reader=$!
	while kill -STOP $reader && [ -z "$(find . -name '*.partial-*' -size +0)" ]; do
		kill -CONT $reader
		usleep 1000
	done
}

# ends_with STATUS
ends_with() {
	local status=0

	kill -CONT $reader 2>/dev/null || true
	wait $reader || status=$?
	assert_eq $status "$1" "the status after: $(cat said)"
}

fit_chip
head -c 100000 /dev/urandom | put_cells 0
load_read_only
echo precious >earlier

ln -s earlier link.raw
ln -s nowhere dangling.raw
ln -s earlier listed.raw.unstable
for name in earlier link.raw dangling.raw listed.raw; do
	reads 1 $name
	said 'exists, and is never replaced'
done
assert test ! -e nowhere

# The name is taken while the chip is being read.
hold_dump late.raw
ln earlier late.raw
ends_with 1
said 'File exists. The file is kept as late.raw.partial-'
assert_is_cells late.raw.partial-*
assert_same late.raw earlier
rm late.raw*

hold_dump killed.raw
kill -KILL $reader
ends_with 137
assert_eq "$(echo killed.raw* | sed 's/......$//')" killed.raw.partial- 'what a killed run leaves'
reads 0 killed.raw
assert test -s killed.raw.partial-*
rm killed.raw*

ln -s earlier failed.raw.suspect
ln -s earlier failed.raw.suspect-2.unstable
sim_set outage 'd2 0 2000000'
reads 4 --data failed.img failed.raw
sim_set outage none
assert test -s failed.raw.suspect-3 -a -s failed.img.suspect-3
assert_eq "$(cat earlier)" precious 'the earlier file'

# No room at all shows at once. No room for the differences shows in the second pass.
mkdir small
mount -t tmpfs -o size=4200k tmpfs small
sim_set outage 'supply 0 100000000'
reads 1 --data small/chip.img small/chip.raw
said 'needs 4096 KiB: No space left'
assert_le "$(sim_get outage)" 2000000 'bytes read'
sim_set outage none
assert_eq "$(ls small)" '' 'what is left on the full disk'
sim_set miswire 'loose 2 5003'
reads 1 small/chip.raw
said 'No space left.*not finished'
assert test -s small/chip.raw.partial-* -a ! -e small/chip.raw
umount small

# With the most passes and a contact that fails, 1 MiB of data is enough for a chip of 4 MiB.
sim_set miswire 'loose 2 1000003'
(ulimit -d 1024 && reads 3 --reads 15 chip.raw)
assert_is_cells chip.raw
