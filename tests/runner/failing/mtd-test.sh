# SPDX-License-Identifier: GPL-2.0-only
# Reason: mtd_oobtest failed
# needs: none
# shellcheck shell=dash

modprobe mtdram
use_mtd 'mtdram test device'
export MTD_NUM=9
mtd_test oobtest
