# SPDX-License-Identifier: GPL-2.0-only
# Reason: kernel: WARNING: CPU
# needs: trouble
# shellcheck shell=dash

modprobe trouble kind=warning
