# SPDX-License-Identifier: GPL-2.0-only
# Every command of first-hardware.md works as written. The test only fits a chip and watches it.
# variants: hy29lv320b,vid_pin=1 hn29w6411a hn29v128a1a hn29v25611a hn29w12814a hn29v128a0a,nand_mode=1 upd29f032204alt,vid_pin=1
# long: hn29w6411a hn29v128a1a hn29v25611a hn29w12814a hn29v128a0a,nand_mode=1 upd29f032204alt,vid_pin=1
# files: Documentation/first-hardware.md
# boots: 1
# timeout: 600
# shellcheck shell=dash

page=Documentation/first-hardware.md
case $SIMULATOR in
andsim) family=AND && need_programs hitachi-and-image ;;
superandsim) family=superAND ;;
nor29sim) family=NOR ;;
esac

# The sections that the variants run hold all of the page's commands.
{
	blocks $page 'Before the first boot'
	for each in AND superAND NOR; do
		blocks $page "$each: reading"
		blocks $page "$each: writing"
	done
} >covered
awk '/^```$/ { code = 0 } code && NF; /^```./ { code = 1 }' "/src/$page" >all
assert_same covered all
# shellcheck disable=SC2016
for word in $(grep -o '`[a-z][a-z0-9_.-]* [^`]*`' "/src/$page" | tr -d '`' | cut -d' ' -f1); do
	[ ! -e "/bin/$word" ] || fail "the page runs $word outside a block"
done

fit_chip
[ "$family" = AND ] || head -c 4194304 /dev/urandom | put_cells 0
[ "$family" != superAND ] || head -c 131072 /dev/urandom | put_cells 0xfe0000
before=$(md5sum <"$SIM/array")

obey $page 'Before the first boot'
obey $page "$family: reading"
assert_never_written
assert_eq "$(md5sum <chip.raw)" "$before" 'the checksum of the dump'
assert grep -q '^Wiring: no fault found' report.txt

obey $page "$family: writing"
assert_ne "$(sim_get ops)" 0 'programs and erases'
[ "$family" = AND ] || assert_eq "$(md5sum <"$SIM/array")" "$before" 'the checksum of the cells'
