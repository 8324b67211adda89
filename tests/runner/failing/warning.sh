# SPDX-License-Identifier: GPL-2.0-only
# Reason: kernel: WARNING: CPU
# needs: runner/trouble
# shellcheck shell=dash

modprobe trouble kind=warning
