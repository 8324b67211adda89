# SPDX-License-Identifier: GPL-2.0-only
# File systems that a release wrote open with all their files and can be written
# further. Every later release must pass this with the images unchanged.
# variants: hy29lv320b-ubifs hy29lv320b-jffs2 upd29f032202alt+x8-ubifs upd29f032202alt+x8-jffs2
# variants: upd29f032204alb+pair+big-ubifs upd29f032204alb+pair+big-jffs2
# variants: 9a6472c,hy29lv320b-ubifs 9a6472c,upd29f032202alt+x8-jffs2
# variants: 9a6472c,upd29f032204alb+pair+big-jffs2
# newest-variants: hy29lv320b-jffs2
# guests: stock newest s390x mips
# mips-variants: hy29lv320b-ubifs hy29lv320b-jffs2
# files: tests/golden/nor/*.facts tests/golden/*/nor/*.facts
# packages: xz-utils
# long: 9a6472c,upd29f032202alt+x8-jffs2 9a6472c,upd29f032204alb+pair+big-jffs2 mips
# shellcheck shell=dash source=tests/guest/common/golden.inc
. /src/tests/guest/common/golden.inc

golden_load nor
assert_released_geometry
assert_whole_and_writable
