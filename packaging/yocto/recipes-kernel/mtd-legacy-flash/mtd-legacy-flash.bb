# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "MTD drivers for Hitachi AND, Renesas superAND and Hynix/NEC NOR flash"

require checkout.inc
CHECKOUT_PATHS = "COPYING Makefile Kbuild* drivers include"

inherit module

EXTRA_OEMAKE += "KDIR=${STAGING_KERNEL_DIR}"

RRECOMMENDS:${PN} += "flash-reader"
