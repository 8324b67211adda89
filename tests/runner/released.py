# SPDX-License-Identifier: GPL-2.0-only
"""Names that scripts written against a release use for things that have since moved."""

NEEDS = {"modules": "common", "bench/module": "bench", "runner/trouble": "trouble"}
SCRIPTS = {"tests/demo.sh": "tests/guest/demo.sh",
           "tests/torture/power-cuts.sh": "tests/guest/torture/power-cuts.sh"}
PROGRAMS = "tests/tools/*.c"
