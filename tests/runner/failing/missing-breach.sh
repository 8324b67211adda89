# SPDX-License-Identifier: GPL-2.0-only
# Reason: never logged
# needs: none
# shellcheck shell=dash

expect_breach some-rule
