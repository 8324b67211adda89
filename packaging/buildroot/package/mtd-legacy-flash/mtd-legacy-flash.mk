# SPDX-License-Identifier: GPL-2.0-only
# The source is the checkout that holds this file.

MTD_LEGACY_FLASH_SITE = $(abspath $(BR2_EXTERNAL_MTD_LEGACY_FLASH_PATH)/../..)
MTD_LEGACY_FLASH_SITE_METHOD = local
MTD_LEGACY_FLASH_VERSION = $(shell sed -n 's/^.define LEGACY_FLASH_VERSION "\(.*\)"/\1/p' \
	$(MTD_LEGACY_FLASH_SITE)/include/legacy-flash-version.h)
MTD_LEGACY_FLASH_LICENSE = GPL-2.0
MTD_LEGACY_FLASH_LICENSE_FILES = COPYING

# MFD_SYSCON selects REGMAP_MMIO, which has no prompt. flash-reader needs DEBUG_FS.
define MTD_LEGACY_FLASH_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD)
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_OF_PARTS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_MTD_CMDLINE_PARTS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_GPIOLIB)
	$(call KCONFIG_ENABLE_OPT,CONFIG_CRC32)
	$(call KCONFIG_ENABLE_OPT,CONFIG_MFD_SYSCON)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DEBUG_FS)
endef

# Build in a new directory: the checkout may hold a flash-reader that was built for the host.
define MTD_LEGACY_FLASH_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(MAKE) $(TARGET_CONFIGURE_OPTS) -C $(@D)/tools \
		O=$(@D)/for-target $(@D)/for-target/flash-reader
endef

define MTD_LEGACY_FLASH_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 0755 $(@D)/for-target/flash-reader $(TARGET_DIR)/usr/bin/flash-reader
endef

$(eval $(kernel-module))
$(eval $(generic-package))
