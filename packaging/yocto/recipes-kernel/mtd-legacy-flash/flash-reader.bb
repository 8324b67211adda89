# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Checks the wiring of an AND, superAND or NOR flash chip, and dumps it"

require checkout.inc
CHECKOUT_PATHS = "COPYING include tools"

# Build in a new directory: the checkout may hold a flash-reader that was built for the host.
B = "${WORKDIR}/build"

do_configure[noexec] = "1"

do_compile() {
    oe_runmake -C ${S}/tools O=${B} ${B}/flash-reader
}

do_install() {
    install -D -m 0755 ${B}/flash-reader ${D}${bindir}/flash-reader
}
