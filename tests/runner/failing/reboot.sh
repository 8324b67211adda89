# SPDX-License-Identifier: GPL-2.0-only
# Reason: the guest stopped
# needs: none
# shellcheck shell=dash

reboot -f
