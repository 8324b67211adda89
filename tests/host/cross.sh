# SPDX-License-Identifier: GPL-2.0-only
# The drivers build without a warning for SuperH and for big-endian PowerPC and MIPS.
# variants: sh powerpc mips
# long: yes
# timeout: 600
# packages: git bc bison flex
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

case $VARIANT in
sh) target=sh4-linux-gnu board=CONFIG_CPU_SUBTYPE_SH7786=y elf='little endian.*SuperH' ;;
powerpc) target=powerpc-linux-gnu board=CONFIG_PPC_BOOK3S_32=y elf='big endian.*PowerPC' ;;
mips) target=mips-linux-gnu board='CONFIG_ATH79=y CONFIG_CPU_BIG_ENDIAN=y' elf='big endian.*MIPS' ;;
esac
"$SRC/tests/run" --require "gcc-$target"
source=$("$SRC/tests/run" --source)
export ARCH="$VARIANT" CROSS_COMPILE="$target-"

{ cat "$SRC/tests/kernel/cross.config"; echo CONFIG_MMU=y; echo "$board" | tr ' ' '\n'; } >options
make -s -C "$source" O="$PWD/kernel" KCONFIG_ALLCONFIG="$PWD/options" allnoconfig
make -s -C kernel modules_prepare
# PowerPC links this object into every module.
[ "$VARIANT" != powerpc ] || make -s -C kernel arch/powerpc/lib/crtsavres.o

# The kernel itself is not built, so modpost has no symbols to check ours against.
copy_project tree
make -s -C tree KDIR="$PWD/kernel" W=1 KCFLAGS=-Werror KBUILD_MODPOST_WARN=1
assert_all_drivers tree
for module in tree/drivers/mtd/*/*.ko; do
	readelf -h "$module" | tr -d '\n' | grep -q "$elf" || fail "$module is for another machine"
	! "$target-nm" -u "$module" | grep -E '__u?(div|mod|divmod)di[34]' ||
		fail "$module divides 64-bit numbers with a routine that the kernel lacks"
done

# swaps_bytes OBJECT FUNCTION
swaps_bytes() {
	"$target-objdump" "--disassemble=$2" "$1" | grep -qw wsbh
}

# This board's writesw() swaps each pair of bytes. A read from the same window must swap them back.
if [ "$VARIANT" = mips ]; then
	make -s -C kernel drivers/base/regmap/regmap-mmio.o
	swaps_bytes kernel/drivers/base/regmap/regmap-mmio.o regmap_mmio_noinc_write ||
		fail "regmap does not swap what it writes, so this board shows nothing"
	swaps_bytes tree/drivers/mtd/superand/superand.ko superand_windows_read ||
		fail "an x16 superAND would read back each pair of bytes swapped"
fi
