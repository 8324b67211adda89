# SPDX-License-Identifier: GPL-2.0-only
# Reason: value is '1', expected '2'
# needs: none
# shellcheck shell=dash

assert_eq 1 2 &
wait
