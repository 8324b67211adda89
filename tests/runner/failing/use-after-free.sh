# SPDX-License-Identifier: GPL-2.0-only
# Reason: kernel: BUG: KASAN
# needs: trouble
# guests: arm
# shellcheck shell=dash

modprobe trouble kind=use-after-free
