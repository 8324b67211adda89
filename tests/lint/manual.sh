# SPDX-License-Identifier: GPL-2.0-only
# The links, anchors, paths and test names in the Markdown files all lead somewhere.
# packages: git
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

"$SRC/tests/run" --list --long >tests
FILES='' project_files . >files
python3 -B "$SRC/tests/lint/references.py" "$SRC" files tests || fail "mend these references"
