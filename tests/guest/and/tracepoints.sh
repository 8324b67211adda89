# SPDX-License-Identifier: GPL-2.0-only
# Tracepoints show reads, programs, erases and replacements.
# variants: hn29v25611a
# shellcheck shell=dash

tracing=/sys/kernel/debug/tracing

and_load
random_file data "$PAGE"
place=$(locate 1)
sector="die=0 sector=${place#* }"
sim_set fail "$place program"

echo >$tracing/trace
echo 1 >$tracing/events/hitachi_and/enable
erase_blocks 0 1
put 1 data
assert_holds 1 data
echo 0 >$tracing/events/hitachi_and/enable
events=$(grep hitachi_and_ $tracing/trace)

spare=$(locate 1)
assert_match "$events" "hitachi_and_op: hitachi-and-mmio $sector op=erase outcome=passed"
assert_match "$events" "hitachi_and_op: .* $sector op=program2 outcome=failed"
assert_match "$events" "hitachi_and_replace: .* $sector spare=${spare#* }\$"
assert_match "$events" "hitachi_and_read: .* sector=${spare#* } oob_only=0"
