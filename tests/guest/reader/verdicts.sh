# SPDX-License-Identifier: GPL-2.0-only
# The report's first line says what to do, and the rest blames nothing that is sound.
# variants: hy29lv320b
# shellcheck shell=dash disable=SC2034

# opens REGEX
opens() {
	head -n 1 said | grep -qE -- "$1" || fail "the first line is not '$1': $(cat said)"
}

unsaid() {
	! grep -E -- "$1" said || fail "'$1' is in: $(cat said)"
}

allow_breach .
fit_chip
load_read_only

# NOR has nothing but its contents to test the address lines with.
reads 5 chip.raw
opens '^SUSPECT: chip.raw.suspect .*reads as blank.* A0 to A20 with a meter'
said '^Wiring: not fully tested'
head -c 5000 /dev/urandom >firmware
put_cells 0 <firmware
put_cells 0x200000 <firmware
reads 5 chip.raw
opens '^SUSPECT: chip.raw.suspect-2 .* Check A20 with a meter'
assert_is_cells chip.raw.suspect-2
reads 5 --reads 1 chip.raw
opens 'if connected, the dump is still not verified'
sim_set miswire 'loose 3 1000003'
reads 5 chip.raw
opens 'if connected, the dump is good except for'
sim_set miswire none
rm chip.raw.*

echo differs | put_cells 0x300000
reads 0
opens '^READY: '
reads 0 chip.raw
opens '^GOOD: all 3 passes .* chip.raw\..* swapped or shorted wires'
reads 0 --reads 1 once.raw
opens '^NOT VERIFIED: once.raw '
sim_set miswire 'loose 3 1000003'
reads 3 loose.raw
opens '^USABLE: loose.raw is good except for [0-9]+ unstable bytes'
sim_set miswire none
rm ./*.raw*

sim_set outage 'a20 1 3000000'
reads 4 chip.raw
opens '^SUSPECT: .* from offset 0x1[0-9a-f]{5} on, and is not verified before that'
sim_set outage 'd11 0 3000000'
reads 4 --force chip.raw
opens '^SUSPECT: chip.raw may be wrong from offset 0x0 on.* DQ11'
sim_set outage none

# RedBoot's table gives partitions, and these leave most of the chip out.
{
	printf 'FIS directory\0\0\0\0\0\77\0\0\0\77\0\0\0\1\0'
	head -c 228 /dev/zero
} | put_cells 0x3f0000
rewire miswire none
reads 1 parts.raw
opens '^NO DUMP: .*partitions.*linux,part-probe'
head -c 256 /dev/zero | tr '\0' '\377' | put_cells 0x3f0000
rewire miswire none

# A NOR chip that has gone reads like a blank one.
sim_set dead_bus ff
reads 1
opens '^NOT READY: The chip has stopped answering'
said '^Wiring: FAULTY'
rmmod nor29sim

SIMULATOR=superandsim PART=hn29v128a0a
fit_chip
load_read_only
reads 0
said '^These faults cannot be detected by reading'
unsaid '^ +I/O[0-9]+ is '
# No chip on a Raspberry Pi, which pulls I/O13 up and the other data lines down.
sim_set miswire 'stuck 12 1'
rewire dead_bus 00
reads 4
opens '^NOT READY: The chip does not answer\. Switch off'
unsaid 'stuck|swapped'
rmmod superandsim

# Erased sectors have no marker, which is no trouble once the driver has its table.
SIMULATOR=andsim PART=hn29w6411a
fit_chip
driver_load andsim
sim_find
driver_unload andsim
head -c $((1000 * 528)) /dev/zero | tr '\0' '\377' | put_cells $((4000 * 528))
load_read_only
reads 0 --reads 1 table.raw
said 'of the rest, 1[0-9]{3} are blank'
unsaid 'erase-trust-blank'
rewire dead_bus 00
reads 4
opens '^NOT READY: The chip does not answer'
unsaid 'explains the answers'
