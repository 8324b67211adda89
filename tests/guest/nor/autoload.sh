# SPDX-License-Identifier: GPL-2.0-only
# The module loads from the alias of its device.
# guests: stock arm
# shellcheck shell=dash

nor_insert upd29f032204alb
assert_fails grep '^nor29 ' /proc/modules

read -r alias <"$DEVICE/modalias"
[ "$GUEST" = stock ] || assert_match "$alias" '^of:.*Cnec,upd29f032204al$'
modprobe "$alias"
nor_find
