# SPDX-License-Identifier: GPL-2.0-only
# Replace a module of the stock kernel with one that tests/runner/rebuilt.py has built.
# shellcheck shell=dash

STOCK_MODULES=/lib/stock-modules

# replace_module NAME FILE [PARAMETER...]: also for later calls of modprobe
replace_module() {
	local name="$1" file="$2" users

	shift 2
	users=$(ls "/sys/module/$name/holders" 2>/dev/null) || true
	# shellcheck disable=SC2086
	[ ! -e "/sys/module/$name" ] || rmmod $users "$name" || fail "cannot unload $name"
	mv "$file" "/lib/modules/$(uname -r)/kernel/$name.ko"
	modprobe "$name" "$@" || fail "cannot load $name"
	# shellcheck disable=SC2086
	[ -z "$users" ] || modprobe -a $users || fail "cannot load $users"
}

# use_rebuilt_module jffs2-patched|jffs2-no-summary|ubi-fastmap [PARAMETER...]: until the
# test ends or calls use_stock_modules. Nothing may be mounted with the module.
use_rebuilt_module() {
	local build="$1" name="${1%%-*}"

	shift
	[ "$GUEST" = stock ] || [ "$GUEST" = smp ] || fail "$build is not for the $GUEST guest"
	host_run "file=\$(\"\$SRC/tests/run\" --rebuilt $build) && cat \"\$file\"" >/tmp/rebuilt.ko ||
		fail "cannot build $build"
	mkdir -p $STOCK_MODULES
	[ -e "$STOCK_MODULES/$name" ] ||
		cp "/lib/modules/$(uname -r)/kernel/$name.ko" "$STOCK_MODULES/$name"
	replace_module "$name" /tmp/rebuilt.ko "$@"
}

use_stock_modules() {
	local file

	for file in "$STOCK_MODULES"/*; do
		[ ! -e "$file" ] || replace_module "${file##*/}" "$file"
	done
}
