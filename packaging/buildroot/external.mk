# SPDX-License-Identifier: GPL-2.0-only
include $(BR2_EXTERNAL_MTD_LEGACY_FLASH_PATH)/package/mtd-legacy-flash/mtd-legacy-flash.mk
