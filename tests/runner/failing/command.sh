# SPDX-License-Identifier: GPL-2.0-only
# Reason: exit status 1
# needs: none
# shellcheck shell=dash

false
true
