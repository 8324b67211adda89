# SPDX-License-Identifier: GPL-2.0-only
# Where no access can be trapped, mapped=1 is refused, and the simulator still loads without it.
# needs: nor
# guests: arm
# long: yes
# shellcheck shell=dash

assert_fails modprobe nor29sim mapped=1
assert_log 'mapped=1 needs an x86-64 kernel with CONFIG_KRETPROBES'
sim_load nor29sim timing=none
