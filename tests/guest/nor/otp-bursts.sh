# SPDX-License-Identifier: GPL-2.0-only
# An OTP write of several bursts stays in the OTP area, and so does an erase after the lock check.
# variants: upd29f032204alb upd29f032202alt+x8+quirks upd29f032203alb+pair+pins
# shellcheck shell=dash

# otp_holds OFFSET FILE
otp_holds() {
	assert nor-io holds /sys/bus/nvmem/devices/user-otp*/nvmem $(($1)) "$2"
}

# The boot sectors are blank, so they would take the data without complaint.
nor_load "$VARIANT"
remember_cells
nor-io pattern 1 1600 >key.bin
assert flash_otp_write -u "$MTD" $((0x1f0)) <key.bin
assert_cells_unchanged "in an OTP write"
otp_holds 0x1f0 key.bin
assert_idle

preload
echo y | assert flash_otp_erase -u "$MTD" 0 "$OTP_SIZE"
assert_cells_unchanged "in an OTP erase"
nor-io repeat 0xff 1600 >blank.bin
otp_holds 0x1f0 blank.bin

# Zeros read back from a dead bus too.
sim_set dead_bus 00
nor-io repeat 0 600 | assert_fails flash_otp_write -u "$MTD" 0
sim_set dead_bus off

# A chip that knows no lock command is not taken for locked, before or after one.
sim_set quirks no-otp-lock
assert_match "$(flash_otp_info -u "$MTD")" unlocked
echo y | assert_fails flash_otp_lock -u "$MTD" 0 "$OTP_SIZE"
assert_log 'ignored the command to lock'
assert flash_otp_write -u "$MTD" 0 <key.bin
otp_holds 0 key.bin
assert_cells_unchanged
