# SPDX-License-Identifier: GPL-2.0-only
# Through a loose contact, the voted dump is the cells to the bit, and lists each byte that wavered.
# variants: hn29w25611,sectors=512 hy29lv320t hn29v128a0a hn29w12814a upd29f032203alb,width=8
# long: hn29w12814a upd29f032203alb,width=8
# timeout: 300
# shellcheck shell=dash

fit_chip
case $SIMULATOR in
andsim)
	head -c 500 /dev/urandom | put_cells 4224
	line=5 name=I/O5
	;;
superandsim)
	head -c 1000000 /dev/urandom | put_cells 0
	line=13 name=I/O14
	;;
nor29sim)
	head -c 1000000 /dev/urandom | put_cells 0
	line=5 name=DQ5
	;;
esac
load_read_only

sim_set miswire "loose $line 100003"
reads 3 --progress chip.raw
assert_is_cells chip.raw
said '\[#{30}\] 100%'
said "^$name has ([0-9]+) of the \\1 unstable bits"
count=$(sed -n 's/^Unstable: *\([0-9]*\) bytes.*/\1/p' said)
assert_eq "$(grep -c '^0x[0-9a-f]* .. 20 8:1$' chip.raw.unstable)" "$count" 'bytes listed'
# shellcheck disable=SC2046
set -- $(sed -n 2p chip.raw.unstable)
assert_eq "$(hexdump -s $(($1)) -n 1 -e '/1 "%02x"' chip.raw)" "$2" 'the first byte listed'
case $PART in
hy*) said '^CFI table: +10: 51 52 59 02' && said '^ID: +ad 227e' ;;
upd*) said 'confirmed NEC gives a boot side' && said 'it says bottom' ;;
hn29v128*) said '^ID: +07 53' && said 'confirmed Page reads' ;;
esac
assert_never_written

# Neither an earlier dump nor the chip can be an output.
reads 1 chip.raw
said 'chip.raw exists'
reads 1 --data /dev/mtd0 other.raw
said '/dev/mtd0 exists'
reads 1 --chip nonesuch
said 'no driver has probed a device named nonesuch'
