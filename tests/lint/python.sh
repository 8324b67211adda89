# SPDX-License-Identifier: GPL-2.0-only
# Flake8 has nothing to say.
# packages: git flake8
# shellcheck shell=dash source=tests/host/lib.sh
. "$SRC/tests/host/lib.sh"

cd "$SRC" || exit
project_files '*.py' tests/run tests/bench/run | xargs -r flake8 --max-line-length 100 --jobs 1
