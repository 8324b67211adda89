# SPDX-License-Identifier: GPL-2.0-only
# The same from an overlay's own node, at pin level. That is slow, so the chip is a small unknown one.
# variants: hn29w25611
# guests: arm
# files: Documentation/raspberry-pi.md
# needs: and
# overlays: tests/sim/and/pi-header.dts overlays/and-unknown.dts tests/sim/and/32-sectors.dts
# long: yes
# timeout: 900
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/reader/loose-chip.inc

fit_chip bus=gpio node=none sectors=32 factory_bad=0
for sector in 0 1 2 3; do
	dd if=theirs.jffs2 bs=2048 skip=$sector count=1 status=none | put_cells $((sector * 2112))
done

recover_files 'An AND part that is not listed'
