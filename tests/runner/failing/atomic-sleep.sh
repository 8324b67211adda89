# SPDX-License-Identifier: GPL-2.0-only
# Reason: kernel: BUG: sleeping function
# needs: trouble
# guests: arm
# shellcheck shell=dash

modprobe trouble kind=atomic-sleep
