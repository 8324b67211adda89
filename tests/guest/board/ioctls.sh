# SPDX-License-Identifier: GPL-2.0-only
# Each driver answers every request of /dev/mtdN as the kernel's driver of its type does,
# but for the differences in ioctl-differences.txt. Each of those must still be there.
# variants: and and-2die superand-nand superand nor
# long: and
# timeout: 40
# shellcheck shell=dash

LIST=/src/tests/guest/board/ioctl-differences.txt

# answers FILE: those of $MTD
answers() {
	mtd-ioctls "$MTD" >"$1" || fail "mtd-ioctls failed after: $(tail -n 1 "$1")"
}

chip_load
# nandsim shows its chip as one partition.
[ "$(mtd_attr type)" != nand ] || make_partition all 0 "$MTD_SIZE"
answers ours
rmmod "$SIM_NAME"

# The control has the same type, and if that is NAND the same size of page.
case $VARIANT in
and | superand-nand) assert modprobe nandsim id_bytes=0x20,0xa2,0x00,0x15 ;;
and-2die) assert modprobe nandsim id_bytes=0x20,0x33 ;;
*)
	allow_breach .
	assert modprobe -a cfi_probe cfi_cmdset_0002
	sim_insert nor29sim part=hy29lv320b timing=none chip_driver=cfi_probe
	;;
esac
use_mtd_number 0
answers kernels
assert_ge "$(wc -l <kernels)" 250 "the number of requests"

awk -F ': ' 'NF { answer[$1, FILENAME] = $2; asked[$1] }
	END {
		for (request in asked)
			if (answer[request, "ours"] != answer[request, "kernels"])
				print request " | " answer[request, "ours"] " | " \
					answer[request, "kernels"]
	}' ours kernels | sort >found

awk -v chip="$VARIANT" '
	/^$/ { reason = applies = 0; next }
	/^#/ { reason = 1; next }
	/^chips: / { applies = index($0 " ", " " chip " "); next }
	!reason { print "no reason is given for " $0 }
	applies' $LIST | sort >listed

diff -U 0 listed found >&2 || fail "- is listed but gone, + is not listed"
note "$VARIANT: $(grep -c . ours) requests, $(wc -l <found) listed differences"
