# SPDX-License-Identifier: GPL-2.0-only
# ShellCheck has nothing to say.
# packages: git shellcheck
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

cd "$SRC" || exit
project_files '*.sh' .ci/run tests/guest/init tests/guest/serve tests/guest/leak-scan \
	'packaging/p*' tests/guest/install/root-init tests/guest/board/squashfs-init |
	xargs -r shellcheck -x -f gcc
