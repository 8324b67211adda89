# SPDX-License-Identifier: GPL-2.0-only
# Reason: kernel: Kernel panic
# needs: none
# shellcheck shell=dash

echo c >/proc/sysrq-trigger
