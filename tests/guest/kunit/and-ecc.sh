# SPDX-License-Identifier: GPL-2.0-only
# The AND sector code corrects up to its strength, and passes nothing beyond it.
# guests: arm
# needs: kunit
# timeout: 400
# shellcheck shell=dash

kunit_run and-ecc-test "seed=${SEED:-1}"
