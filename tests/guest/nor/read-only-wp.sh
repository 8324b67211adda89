# SPDX-License-Identifier: GPL-2.0-only
# The probe of a read-only chip never raises WP#. That of a writable one does.
# shellcheck shell=dash

wp_rises_in_probe() {
	unbind
	by_hand 'pin wp 0'
	sim_set trace 1
	bind
	sim_set trace 0
	sim_get trace | grep -q 'pin wp 1'
}

nor_load hy29lv320b+pins read_only=1
! wp_rises_in_probe || fail "WP# rose despite the property"
nor_unload

nor_load hy29lv320b+pins
assert wp_rises_in_probe

DRIVER_ARGS=read_only=1 driver_reload
! wp_rises_in_probe || fail "WP# rose despite the parameter"
