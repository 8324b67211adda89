# SPDX-License-Identifier: GPL-2.0-only
# For the tests of raspberry-pi.md: the chip's files, and an owner who follows the page.
# shellcheck shell=dash

page=Documentation/raspberry-pi.md
make_files theirs 3 3000
assert mkfs.jffs2 -r theirs -n -e 16KiB -o theirs.jffs2

# Stands for switching on, after which the Pi loads the driver by itself.
switch_on() {
	sim_set power 1
	modprobe -a hitachi-and-mmio hitachi-and-gpio
}

switch_off() {
	driver_unload andsim
	sim_set power 0
}

# recover_files HEADING...: the sections between the diagnosis and the files
recover_files() {
	local heading before

	before=$(md5sum <"$SIM/array")
	blocks $page 'Setting up' | grep modprobe.d >setup
	assert sh -e setup

	sim_set power 0
	sim_set miswire 'swap 0 3'
	switch_on
	blocks $page 'Checking the wiring' >check
	assert_fails_with '^  I/O0 is swapped with I/O3$' sh -e check
	assert_match "$OUTPUT" '^This explains'
	switch_off

	# Mended, but for a contact that fails now and then.
	sim_set miswire 'loose 6 50021'
	switch_on
	for heading; do
		blocks $page "$heading"
	done >commands
	# Unstable bytes end flash-reader with status 3, which would not stop a person.
	env -i PATH=/bin sh -x commands || assert_eq $? 3 status
	assert grep -q '^Wiring: no fault found' report.txt
	assert grep -q ' 40 8:1$' chip.raw.unstable
	assert_eq "$(md5sum <chip.raw)" "$before" 'the checksum of the dump'

	obey $page 'The files'
	assert_same_tree theirs files
	assert_never_written
	assert_eq "$(md5sum <"$SIM/array")" "$before" 'the checksum of the cells'
}
