# SPDX-License-Identifier: GPL-2.0-only
# With the read-only property or parameter, nothing that changes the chip reaches it.
# In the ARM guest the device is a partition.
# variants: hy29lv320b+pins/property upd29f032202alt+pins/parameter upd29f032204alb+map/parameter
# guests: stock arm
# arm-variants: hy29lv320b/parameter
# needs: nor refusals
# shellcheck shell=dash

load_read_only() {
	case $VARIANT in
	*/property) nor_load "${VARIANT%/*}" read_only=1 ;;
	*) DRIVER_ARGS=read_only=1 nor_load "${VARIANT%/*}" ;;
	esac
}

refuses_changes() {
	assert_fails put 0 00
	assert_fails erase 0
	assert_fails flash_lock "$MTD"
	assert_fails flash_unlock "$MTD"
	printf X | assert_fails flash_otp_write -u "$MTD" 0
	assert modprobe mtd_refusals "dev=$MTD_NUM"
	assert rmmod mtd_refusals
}

load_read_only
assert_log 'nor29 .*, read-only$'
preload
sim_set protected "$BANK_EDGE"
locks=$(sim_get protected)
sim_set trace 1
assert_match "$(flash_otp_info -u "$MTD")" unlocked
assert_match "$(nor-io locks "$MTD")" "$locks"
sim_set trace 0
assert_eq "$(sim_get trace | grep -c 'pin wp 1' || true)" 0 "releases of WP#"
refuses_changes
nor-io read cells.bin 0 "$SECTOR" >start.bin
assert_holds 0 start.bin

assert_eq "$(sim_get ops)" 0 "programs and erases"
assert_count protect_pulses 0
assert_count unprotect_pulses 0
assert_eq "$(sim_get protected)" "$locks" "the protection"

# A suspended erase is neither resumed nor cut off.
unbind
quick_erases 20000
by_hand "$ERASE; $(cycle $((2 * SECTOR)) 30); wait 60000; $(cycle $((2 * SECTOR)) b0); wait 20000"
assert_fails try_bind
assert_log 'an erase is suspended at 0x20000, and the chip is read-only'
assert_eq "$(sim_get state)" suspended "the state"
assert_count resumes 0
assert_count hardware_resets 0
assert_cells_unchanged
