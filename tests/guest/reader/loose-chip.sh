# SPDX-License-Identifier: GPL-2.0-only
# From a miswired chip, through the diagnosis, to a voted dump and its files, by the commands of
# raspberry-pi.md alone. A chip that this driver wrote, on the faster of the buses.
# variants: hn29w6411a
# files: Documentation/raspberry-pi.md
# needs: and
# boots: 1
# timeout: 300
# shellcheck shell=dash source=/dev/null
. /src/tests/guest/reader/loose-chip.inc

need_programs hitachi-and-image
fit_chip bad_sectors=2
driver_load andsim
sim_find
assert nandwrite -q -p "$MTD" theirs.jffs2
driver_unload andsim
sim_set ops 0

recover_files 'A dump' 'A chip that these drivers wrote'
