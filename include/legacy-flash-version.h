/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The project's version. dkms.conf, tools/Makefile and the files in packaging/
 * read it from the line below, so keep the form of that line.
 */
#ifndef LEGACY_FLASH_VERSION_H
#define LEGACY_FLASH_VERSION_H

#define LEGACY_FLASH_VERSION "1.1"

#endif /* LEGACY_FLASH_VERSION_H */
