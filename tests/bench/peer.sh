# SPDX-License-Identifier: GPL-2.0-only
# For measure.sh: the kernel's raw NAND stack on nandsim, in the shape of an AND part.
# shellcheck shell=dash disable=SC2034

load_peer() {
	local id=0x20,0x73 blocks=512 strength=3

	case $PART in
	hn29v*) id=0x20,0xa2,0x00,0x15 blocks=64 strength=8 ;;
	esac
	modprobe nandsim "id_bytes=$id" "parts=$blocks"
	use_mtd 'NAND simulator partition 0'
	modprobe nandpeer "mtd=$MTD_NUM" "strength=$strength"
	SIMULATOR=nandsim SIM=/sys/kernel/debug/nandpeer
}

setup_peer_plain() {
	load_peer
	measure_write_and_erase and-read
}

setup_peer_small() {
	load_peer
	measure_small_reads
}

setup_peer_ubifs() {
	load_peer
	measure_ubifs
}

setup_peer_jffs2() {
	load_peer
	measure_jffs2
}
