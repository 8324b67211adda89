# SPDX-License-Identifier: GPL-2.0-only
# The source is the checkout that holds this layer.

LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://COPYING;md5=b234ee4d69f5fce4486a80fdaf4a4263"

def mtd_legacy_flash_version(d):
    import re
    header = d.expand("${MTD_LEGACY_FLASH_CHECKOUT}/include/legacy-flash-version.h")
    bb.parse.mark_dependency(d, header)
    with open(header) as file:
        return re.search(r'LEGACY_FLASH_VERSION "(.*)"', file.read()).group(1)

# The default S is a directory named ${BP}. Its parent differs between Yocto's releases.
def mtd_legacy_flash_sources(d):
    from pathlib import Path
    checkout = Path(d.getVar("MTD_LEGACY_FLASH_CHECKOUT"))
    return " ".join("file://%s;subdir=${BP}" % path.name
                    for pattern in d.getVar("CHECKOUT_PATHS").split()
                    for path in sorted(checkout.glob(pattern)))

PV := "${@mtd_legacy_flash_version(d)}"

# Each recipe sets CHECKOUT_PATHS to the files and directories that it needs.
FILESEXTRAPATHS:prepend := "${MTD_LEGACY_FLASH_CHECKOUT}:"
SRC_URI = "${@mtd_legacy_flash_sources(d)}"
