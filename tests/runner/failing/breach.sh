# SPDX-License-Identifier: GPL-2.0-only
# Reason: kernel: .*BREACH
# needs: superand
# shellcheck shell=dash

sim_insert superandsim
sim_set bus "pin ce 0; w command 42"
