# SPDX-License-Identifier: GPL-2.0-only
# Give fresh AND chips their tables and keep those in the host's $TABLES. The
# first scan takes seconds, and a chip is loaded for each measurement.
# guests: mips
# shellcheck shell=dash

for PART in $AND_PARTS; do
	find_and_tails
	for bad in 0 327; do
		sim_load andsim "part=$PART" timing=none "factory_bad=$bad"
		for die in $DIES; do
			dd "if=$SIM/array" of=tail "bs=$TAIL" count=1 iflag=skip_bytes \
				"skip=$(tail_offset "$die")" status=none
			host_put tail "$TABLES/$PART-$bad-$die"
		done
		rmmod andsim
	done
done
