# SPDX-License-Identifier: GPL-2.0-only
# Reason: hang
# needs: none
# timeout: 1
# shellcheck shell=dash

sleep 1000000
