# SPDX-License-Identifier: GPL-2.0-only
# The AND sector code corrects up to its strength, and passes nothing beyond it.
# guests: arm
# needs: kunit
# timeout: 400
# shellcheck shell=dash

# modprobe waits for each case, and the longest takes just over the 120 s after which the
# kernel calls a task hung. KUnit gives up by itself at 300 s.
limit=/proc/sys/kernel/hung_task_timeout_secs
usual=$(cat $limit)
echo 300 >$limit
kunit_run and-ecc-test "seed=${SEED:-1}"
echo "$usual" >$limit
