# SPDX-License-Identifier: GPL-2.0-only
# The superAND driver warns of the geometries in which a full JFFS2 never becomes idle,
# and of no others. jffs2/full and jffs2/endless-collection try the sizes.
# needs: superand
# shellcheck shell=dash

# probe_warns KIB|no PARAMETER...
probe_warns() {
	local limit="$1"

	shift
	log_clear
	sim_load superandsim timing=none "$@"
	if [ "$limit" = no ]; then
		assert_no_log JFFS2
	else
		assert_log "JFFS2 of more than $limit KiB"
	fi
	rmmod superandsim
}

probe_warns 608 erase_size=32768
probe_warns 3008 erase_size=65536
probe_warns 5664 erase_size=32768 rewrite_mode=1
probe_warns no
probe_warns no erase_size=65536 rewrite_mode=1
probe_warns no erase_size=32768 nand_mode=1
probe_warns no erase_size=32768 read_only=1
probe_warns no erase_size=4096
