# SPDX-License-Identifier: GPL-2.0-only
# Run the tools on a golden image, and leave all that they say in the host's directory $OUT.
# variants: hn29w6411a hn29v128a0a hy29lv320b
# packages: xz-utils
# timeout: 300
# shellcheck shell=dash source=tests/guest/reader/lib.sh disable=SC2119
. /src/tests/guest/reader/lib.sh

case $SIMULATOR in
andsim) image=$PART-v1 ;;
superandsim) image=superand/x16-ubifs ;;
nor29sim) image=nor/$PART-ubifs ;;
esac

# The report names the kernel and the CPU.
keep_report() {
	grep -v '^System:' said >>output
}

fit_chip
host_run "xz -dc \"\$SRC/tests/golden/$image.raw.xz\"" | put_cells 0
load_read_only
reads 0 --reads 1 chip.raw
assert_is_cells chip.raw
keep_report

if [ "$SIMULATOR" = andsim ]; then
	need_programs hitachi-and-image
	{
		hitachi-and-image info chip.raw
		hitachi-and-image table chip.raw
		hitachi-and-image save-table chip.raw table.bin
		hitachi-and-image extract --oob chip.raw image.bin

		# A flip in each of the first bytes of a page, for the decoder to find.
		unbind
		sim_set flip '0 2 0 9 18'
		hitachi-and-image extract --oob "$SIM/array" corrected.bin
		assert_same corrected.bin image.bin

		rmmod andsim
		sim_insert andsim "part=$PART" timing=none factory_bad=0
		# The junk in the simulator's own bad sectors has the CPU's byte order.
		head -c 528 /dev/zero | put_cells $((70 * 528))
		cat "$SIM/array" >fresh.bin
		hitachi-and-image build --oob fresh.bin image.bin built.bin
		md5sum ./*.bin
	} >>output 2>&1
else
	# A line in the upper byte must get the same name.
	rewire miswire 'stuck 9 1'
	reads 4
	keep_report
fi
host_put output "${OUT:?}/$PART"
