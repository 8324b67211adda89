# SPDX-License-Identifier: GPL-2.0-only
# Reason: kmemleak found a leak
# needs: trouble
# guests: arm
# boots: 1
# shellcheck shell=dash

modprobe trouble kind=leak
