# SPDX-License-Identifier: GPL-2.0-only
# On each CPU and at each alignment, the AND sector code writes, passes and corrects what
# plain polynomial arithmetic says it should. $SEED changes the data and the errors.
# variants: x86-64 mips32 mips32-be armv5 sh4
# long: mips32-be armv5 sh4
# shellcheck shell=dash

python3 -B "$SRC/tests/host/ecc/compare.py" "$VARIANT" "${SEED:-1}"
